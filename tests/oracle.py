"""Random steps, and an opinion on each that shares no code with the kernel.

For a long run: python tests/oracle.py COUNT [FIRST SEED]
"""

import random
import sys
from collections import Counter

import oracle_calculus
import oracle_identities
import oracle_systems

import derive

FAMILIES = [oracle_identities] * 5 + [oracle_systems] * 3 + [oracle_calculus] * 2


def disagreement(seed):
    """The step's family, the verdict's status, and what is wrong with it, if anything."""
    family = FAMILIES[seed % len(FAMILIES)]
    claim, givens, *truth = family.step(random.Random(seed))
    verdict = derive.decide(claim, givens)
    fault = verdict.reason if "bug" in verdict.reason else ""
    fault = fault or family.fault(claim, givens, verdict, *truth)
    return family.__name__, verdict.status.value, fault and f"{claim} under {givens}: {fault}"


if __name__ == "__main__":
    first, tally = int(sys.argv[2]) if len(sys.argv) > 2 else 0, Counter()
    for seed in range(first, first + int(sys.argv[1])):
        family, status, fault = disagreement(seed)
        tally[family, "disagreement" if fault else status] += 1
        if fault:
            print(seed, status, fault, flush=True)
    for key, count in sorted(tally.items()):
        print(*key, count)
    sys.exit(any(status == "disagreement" for _, status in tally))
