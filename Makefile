PYTHON ?= python3
BIN := .venv/bin

.PHONY: handout test lint benchmarks locales rules vscode

handout: .venv/.installed
	$(BIN)/derive build

test: .venv/.test
	$(BIN)/pytest -q -n auto --dist loadgroup

lint: .venv/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

locales: .venv/.test
	for language in en fr; do \
	  $(BIN)/pybabel -q compile -f -l $$language -i derive/locales/$$language/derive.po -o derive/locales/$$language/derive.mo; \
	done

rules: .venv/.installed
	$(BIN)/python -m derive.document.rules.listing > docs/rules.md

vscode:
	build=$$(mktemp -d) && trap 'rm -rf "$$build"' EXIT && cp derive/frontends/editor/vscode/* "$$build" && cd "$$build" \
	  && npm install --silent --no-package-lock --ignore-scripts \
	  && npx vsce package --allow-missing-repository --skip-license --out "$(CURDIR)/derive.vsix"

benchmarks: .venv/.installed
	$(BIN)/python benchmarks/steps.py
	$(BIN)/python benchmarks/commands.py
	$(BIN)/python benchmarks/editor.py
	$(BIN)/python benchmarks/classroom.py
	$(BIN)/python benchmarks/memory.py

.venv/.installed: pyproject.toml
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/.test .venv/.lint: .venv/.%: .venv/.installed
	$(BIN)/pip install --quiet --editable '.[$*]'
	touch $@
