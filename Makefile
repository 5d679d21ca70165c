PYTHON ?= python3
BIN := .venv/bin

.PHONY: handout test lint benchmarks

handout: .venv/.installed
	$(BIN)/derive build

test: .venv/.test
	$(BIN)/pytest -q -n auto --dist loadgroup

lint: .venv/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

benchmarks: .venv/.installed
	$(BIN)/python benchmarks/steps.py
	$(BIN)/python benchmarks/commands.py
	$(BIN)/python benchmarks/classroom.py
	$(BIN)/python benchmarks/memory.py

.venv/.installed: pyproject.toml
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/.test .venv/.lint: .venv/.%: .venv/.installed
	$(BIN)/pip install --quiet --editable '.[$*]'
	touch $@
