"""A class's copies: the gain from a second job, and memory against the number of copies."""

import tempfile
from pathlib import Path

from timing import derivation, run


def mark(folder: Path, copies: int, jobs: int, steps: int = 20) -> tuple[float, float]:
    (pile := folder / f"{copies}x{steps}").mkdir(exist_ok=True)
    for seed in range(copies):
        (pile / f"{seed}.txt").write_text(derivation(seed, steps))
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
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "task.txt").write_text("a > 0\na x + b = c\n# derive: goal x = (c - b)/a\n")
        one, two = mark(folder, 500, 1), mark(folder, 500, 2)
        print(
            f"500 copies: {one[0]:.0f} s with one job; two are {one[0] / two[0]:.2f} times as fast",
            flush=True,
        )
        few, many = (mark(folder, copies, 2, steps=5)[1] for copies in (500, 5000))
        print(f"5,000 short copies take {many / few:.2f} times the memory of 500 ({few:.0f} MB)")
