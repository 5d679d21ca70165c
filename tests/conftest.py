import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import settings

from derive.document.formats.pandoc import usable_pandoc
from derive.document.formats.source import from_text
from derive.document.options import Options
from derive.files import scripts_under
from derive.frontends.batch import check_source
from derive.script.loader import load

ROOT = Path(__file__).parents[1]
pytest_plugins = ["pytester"]
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def own_cache(tmp_path_factory, monkeypatch, request):
    folder = tmp_path_factory.getbasetemp() / "caches" / str(abs(hash(request.node.nodeid)))
    monkeypatch.setenv("DERIVE_CACHE", str(folder))
    return folder


@pytest.fixture(scope="session")
def course():
    return load(scripts_under([ROOT / "proofs"]))


@pytest.fixture
def check():
    """The steps of a text."""
    return lambda text, kind=None, **options: (
        check_source(from_text(text, kind), "-", Options(**options), None).steps
    )


@pytest.fixture
def derive_in(tmp_path):
    """Runs the command in a scratch folder, after writing the files given as {name: text}."""

    def run(*arguments, files=None, **options):
        for name, text in (files or {}).items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        command = [sys.executable, "-m", "derive", *map(str, arguments)]
        return subprocess.run(
            command,
            cwd=tmp_path,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            check=False,
            **options,
        )

    return run


@pytest.fixture
def pandoc():
    """The pandoc that derive would use."""
    return usable_pandoc() or pytest.skip("pandoc 2.19 or later is not installed")
