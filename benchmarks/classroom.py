"""A class's copies: the gain from a second job, and memory against the number of copies.

Usage: classroom.py [COPIES FOR THE MEMORY RUN]
"""

import sys
import tempfile
from pathlib import Path

from timing import derivation, run


def mark(folder: Path, copies: int, jobs: int) -> tuple[float, float]:
    (pile := folder / str(copies)).mkdir(exist_ok=True)
    for seed in range(copies):
        (pile / f"{seed}.txt").write_text(derivation(seed))
    return run(
        "-m",
        "derive",
        "check",
        "--task",
        folder / "task.txt",
        pile,
        "--format",
        "csv",
        "--jobs",
        jobs,
    )


if __name__ == "__main__":
    many = int(sys.argv[1]) if len(sys.argv) > 1 else 5000
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "task.txt").write_text("a > 0\na x + b = c\n# derive: goal x = (c - b)/a\n")
        one, two = mark(folder, 500, 1), mark(folder, 500, 2)
        print(
            f"500 copies: {one[0]:.0f} s with one job; two are {one[0] / two[0]:.2f} times as fast",
            flush=True,
        )
        print(
            f"{many} copies take {mark(folder, many, 2)[1] / two[1]:.2f} times the memory of 500 ({two[1]:.0f} MB)"
        )
