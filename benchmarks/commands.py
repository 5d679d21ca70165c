"""The commands' times, as multiples of the time of `python -c "import sympy"` in the same run."""

import json
import subprocess
import sys
import tempfile
import time
import urllib.request
from pathlib import Path

from timing import derivation, median, run

EXERCISE = r"""
## Exercise @
With $\frac12 m v^2 = @ m g h$ we get $v^2 = 2 \cdot @ g h$. Let $w = (x + @)^2 - (x - @)^2$. Then
$$\begin{aligned} w &= (x^2 + 2 \cdot @ x + @^2) - (x - @)^2 \\ &= 4 \cdot @ x \end{aligned}$$
Solve $3y + @ = y - 1$, so $2y = -1 - @$ and hence $y = -\frac{@ + 1}{2}$.
Finally $\frac{d}{dt}\sin(@ t) = @\cos(@ t)$ and $\frac{1}{@} + \frac{1}{@} = \frac{2}{@}$.
"""  # ten formulas


def chapter(formulas: int) -> str:
    return "".join(EXERCISE.replace("@", str(n)) for n in range(2, 2 + formulas // 10))


def warm_request() -> float:
    command = [sys.executable, "-m", "derive", "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            address, times = server.stdout.readline().strip() + "api/check", []
            local = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            time.sleep(4)
            for seed in range(0, 60, 4):
                body = json.dumps({"text": derivation(seed)}).encode()
                start = time.perf_counter()
                local.open(
                    urllib.request.Request(address, body, {"Content-Type": "application/json"})
                ).read()
                times.append(time.perf_counter() - start)
            return sorted(times)[len(times) // 2]
        finally:
            server.terminate()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for file, text in {
            "short.txt": derivation(3),
            "1000.md": chapter(1000),
            "10000.md": chapter(10_000),
        }.items():
            (folder / file).write_text(text)
        unit = median("-c", "import sympy", repeats=9)
        print(f"import sympy: {unit:.2f} s")
        print(f"--help: {median('-m', 'derive', '--help') / unit:.2f}")
        print(
            f"check, 20 lines: {median('-m', 'derive', 'check', '--no-cache', folder / 'short.txt') / unit:.2f}"
        )
        print(f"warm request, 20 steps: {warm_request() / unit:.2f}")
        print(
            f"verify, the course: {median('-m', 'derive', 'verify', Path(__file__).parents[1] / 'proofs', repeats=3) / unit:.1f}"
        )
        small, large = (
            run("-m", "derive", "check", "--no-cache", folder / file)
            for file in ("1000.md", "10000.md")
        )
        print(f"check, 1,000 formulas: {small[0] / unit:.1f}")
        print(
            f"ten times the text: {large[0] / small[0]:.1f} times the time, {large[1] / small[1]:.1f} times the memory"
        )
