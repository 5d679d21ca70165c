"""The labelled steps of data/steps/. A line reads `truth status :: claim :: given :: given ...`.

The truth is `true`, `false`, `trap` (anything but proved is right) or `right` (anything but
refuted is). The status is the one that the step gets today, so that a lost proof shows.
"""

from pathlib import Path
from typing import NamedTuple

FOLDER = Path(__file__).parent / "data" / "steps"


class Labelled(NamedTuple):
    place: str
    truth: str
    status: str
    claim: str
    givens: list


def labelled(*names):
    """The steps of these files, or of all."""
    paths = [FOLDER / f"{name}.txt" for name in names] or sorted(FOLDER.glob("*.txt"))
    for path in paths:
        for number, line in enumerate(path.read_text("utf-8").splitlines(), 1):
            if not line.startswith("#"):
                label, claim, *givens = line.split(" :: ")
                yield Labelled(f"{path.stem}:{number}", *label.split(), claim, givens)
