"""`derive init`: a course to start from."""

from __future__ import annotations

import json
import os
from importlib import metadata
from pathlib import Path
from urllib.parse import urlsplit

import click

from derive import files
from derive.frontends.settings import Unusable

_WORKFLOW = ".github/workflows/derive.yml"
_STARTER = {
    "derive.toml": "derive.toml",
    "fall.py": "proofs/fall.py",
    "notes.md": "notes/example.md",
    "workflow.yml": _WORKFLOW,
}
_BLANK = "DERIVE_SOURCE"


def public_source(record: str | None) -> str | None:
    """Where pip says that derive came from (PEP 610), if a runner can fetch it too."""
    origin = json.loads(record or "{}")
    address = urlsplit(origin.get("url", ""))
    if address.scheme != "https" or address.username or address.query:
        return None
    if vcs := origin.get("vcs_info"):
        return f"{vcs['vcs']}+{address.geturl()}@{vcs['commit_id']}"
    return str(address.geturl())


def _own_source() -> str | None:
    try:
        return public_source(metadata.distribution("derive-proofs").read_text("direct_url.json"))
    except (metadata.PackageNotFoundError, ValueError, KeyError):
        return None


def write_starter(folder: Path) -> None:
    starter, source = Path(__file__).with_name("starter"), _own_source()
    contents = {
        folder / target: (starter / f"{name}.txt").read_bytes() for name, target in _STARTER.items()
    }
    if taken := [str(path) for path in contents if os.path.lexists(path)]:
        raise Unusable(f"nothing was written, because this exists already: {', '.join(taken)}")
    workflow = folder / _WORKFLOW
    if source:
        contents[workflow] = contents[workflow].replace(
            _BLANK.encode(), json.dumps(source).encode()
        )
    files.write_all(contents)
    click.echo("\n".join([*map(str, contents), f"Now run “derive build” in {folder}"]))
    if not source:
        click.echo(
            f"For CI, one thing is left: in {workflow}, replace {_BLANK} by the git+https://… address of derive"
        )
