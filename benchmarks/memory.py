"""Memory over many calls of derive.decide in one process. Usage: memory.py [CALLS]

Exits with 1 unless it stays flat once the first fifth of the calls have loaded the libraries.
"""

import resource
import sys

import derive

MOST_GROWTH_MB = 10
# Each uses another part of the kernel. With n in it, no cache has seen it before.
STEPS = [
    ("(x + {n})^2 = x^2 + 2*{n}*x + {n}^2", []),
    ("T^2/a^3 = {n}^2*pi^2/k", ["T = {n}*pi*a*b/C", "b^2 = p*a", "p = C^2/k", "w = a + {n}"]),
    ("(x + {n})^2 = x^2 + {n}^2", []),
    ("v = sqrt({n}*g*h)", ["v^2 = {n}*g*h"]),
    ("x^2 + {n}*y^2 >= 2*x*y", []),
    ("sin(2*x) + {n} = 2*sin(x)*cos(x) + {n}", []),
    (r"\ddot x = -{n} x", [r"\dot x = y", r"\dot y = -{n} x"]),
    ("int({n}*x*exp(x), x, 0, 1) = {n}", []),
    ("limit(sin({n}*x)/x, x, 0) = {n}", []),
    (r"{n}\,\mathrm{{km}} = {n}000\,\mathrm{{m}}", []),
]


def peak_mb() -> float:
    unit = 2**20 if sys.platform == "darwin" else 2**10
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / unit


def main(calls: int) -> None:
    peaks = []
    for fifth in range(5):
        for call in range(fifth * calls // 5, (fifth + 1) * calls // 5):
            claim, givens = STEPS[call % len(STEPS)]
            n = call + 2
            verdict = derive.decide(claim.format(n=n), [given.format(n=n) for given in givens])
            if verdict.status == "undecided":
                raise SystemExit(f"{claim} was not decided with n = {n}: {verdict.reason}")
        peaks.append(peak_mb())
        print(f"{(fifth + 1) * calls // 5:>7} calls: {peaks[-1]:.1f} MB", flush=True)
    if peaks[-1] - peaks[0] > MOST_GROWTH_MB:
        raise SystemExit(f"memory grew by {peaks[-1] - peaks[0]:.0f} MB")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 100_000)
