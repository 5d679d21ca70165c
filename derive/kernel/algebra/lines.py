"""The lines of a certificate. A search writes them, and `trusted/certificate.py` replays them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from derive.kernel.algebra.polynomial import Poly


@dataclass(eq=False, slots=True)
class Line:
    """With S = Σ weight × zero line and P = Π non-zero lines:

    - a zero line is justified by  cofactor × P × poly^power = S, the cofactor a non-zero number;
    - a non-zero line by  cofactor × poly = P + S.

    A line without a cofactor is a hypothesis, or else a condition if it is a non-zero line.
    """

    poly: Poly
    zero: bool
    cofactor: Poly | None = None
    nonzeros: Sequence[Line] = ()
    zeros: Sequence[tuple[Poly, Line]] = ()
    power: int = 1


def premises(last: Line) -> list[Line]:
    """The lines that it rests on. Of a product that is not zero, only the factors that are used."""
    found, seen, stack = [], {last}, [last]
    while stack:
        line = stack.pop()
        if line.cofactor is None or not (line.zero or line.zeros):
            found.append(line)
            continue
        for source in (*line.nonzeros, *[each for weight, each in line.zeros if weight]):
            if source not in seen:
                seen.add(source)
                stack.append(source)
    return found
