"""Running a command, and measuring its time and memory."""

import os
import statistics
import subprocess
import sys
import time


def run(*arguments: object) -> tuple[float, float]:
    """Seconds, and the peak memory in MB of the largest process, of `python ARGUMENTS`."""
    start = time.perf_counter()
    process = subprocess.Popen([sys.executable, *map(str, arguments)], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) not in (0, 1):
        raise SystemExit(f"{arguments} failed")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def median(*arguments: object, repeats: int = 5) -> float:
    return statistics.median(run(*arguments)[0] for _ in range(repeats))


def derivation(seed: int, steps: int = 20) -> str:
    """A distinct run of right steps that solves a x + b = c, with one slip in every fourth."""
    lines = ["a x + b = c"]
    for step in range(1, steps - 1):
        scale, shift = 2 + (seed + step) % 7, 1 + seed + 3 * step
        slip = int(seed % 4 == 3 and step == steps - 2)
        lines.append(f"{scale}(a x + b + {shift}) = {scale} c {'+-'[slip]} {scale * shift}")
    return "\n".join([*lines, "x = (c - b)/a"]) + "\n"
