"""A long run, from the folder of the tests: python -m oracle COUNT [FIRST]"""

import sys
from collections import Counter

from oracle.judging import ROUND, outcome

COLUMNS = ["proved", "conditional", "refuted", "undecided", "unreadable", "checked", "faults"]


def main(count, first=0):
    tally = Counter()
    for seed in range(first, first + count):
        found = outcome(seed)
        columns = [found.status, *["checked"] * found.is_checked, *["faults"] * bool(found.fault)]
        tally.update((row, column) for row in (found.topic, "all") for column in columns)
        if found.fault:
            print(f"{seed} {found.status}: {found.text}\n    {found.fault}", flush=True)
    print(" " * 14, *(f"{column:>11}" for column in COLUMNS))
    for row in [*dict.fromkeys(ROUND), "all"]:
        print(f"{row:14}", *(f"{tally[row, column]:11}" for column in COLUMNS))
    return bool(tally["all", "faults"])


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:3])))
