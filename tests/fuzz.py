"""Coverage-guided fuzzing of the readers and the printers. It needs the `fuzz` extra.

    python tests/fuzz.py FOLDER -max_total_time=3600 -timeout=10 -max_len=600

The folder keeps the inputs between runs. A traceback or a hang stops the run and saves its input.
"""

import re
import sys
from pathlib import Path

import atheris
from labelled import labelled

with atheris.instrument_imports(include=["derive.notation", "derive.document"]):
    from derive.document.discourse.links import Link
    from derive.document.formats.errors import UnreadableFile
    from derive.document.formats.source import decode, from_text
    from derive.document.options import Options
    from derive.document.sections import Document
    from derive.notation.printing.mathml import mathml
    from derive.notation.printing.plain import plain

DATA = Path(__file__).parent / "data"
KINDS = ("text", "markdown", "latex")


def read(data):
    try:
        text = decode(data)
    except UnreadableFile:
        return
    document = Document(from_text(text, KINDS[len(data) % 3]), Options())
    for part in (part for section in document.sections() for part in section.parts):
        for link in (entry for entry in part.entries if isinstance(entry, Link)):
            plain(link.claim, document.is_french)
            mathml(link.claim, document.is_french)


def seeds():
    yield from (path.read_text("utf-8") for path in sorted((DATA / "homework").iterdir()))
    yield from (DATA / "samples.txt").read_text("utf-8").split("\n----\n")
    for step in labelled():
        yield "\n".join(f"${formula}$" for formula in (step.claim, *step.givens))


def words():
    """Every command that the readers' own source names, for libFuzzer's dictionary."""
    source = "".join(
        path.read_text("utf-8") for path in DATA.parents[1].glob("derive/[dn]*/**/*.py")
    )
    for word in sorted(set(re.findall(r"\\[A-Za-z]{2,}|[^\x00-\x7f]", source))):
        yield '"' + "".join(f"\\x{byte:02x}" for byte in word.encode()) + '"'


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    folder.mkdir(exist_ok=True)
    for number, seed in enumerate(seeds()):
        (folder / f"seed-{number}").write_text(seed, "utf-8")
    (folder / "words").write_text("\n".join(words()))
    atheris.Setup([*sys.argv, f"-dict={folder / 'words'}"], read)
    atheris.Fuzz()
