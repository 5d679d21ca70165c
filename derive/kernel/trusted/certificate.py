"""Replay of certificates: the only place where algebra becomes a proof.

A certificate is a graph of lines. Each says that a polynomial is zero, or is not, and is
either a hypothesis or follows from other lines by an identity that is checked here by
multiplying and adding. How the lines were found does not matter.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from operator import mul, sub

from derive.kernel.algebra.lines import Line
from derive.kernel.algebra.polynomial import Poly


class InvalidCertificate(Exception):
    pass


def replay(last: Line, goal: Poly, zeros: Sequence[Poly], nonzeros: Sequence[Poly]) -> list[Poly]:
    """Check that `last` shows goal = 0. Returns what it also supposes not to be zero."""
    if not last.zero or last.poly != goal:
        raise InvalidCertificate("it proves something else")
    conditions: list[Poly] = []
    checked: set[Line] = set()
    open_lines: set[Line] = set()
    stack = [last]
    while stack:
        line = stack[-1]
        if line in checked or line in open_lines:
            checked.add(stack.pop())
            open_lines.discard(line)
            continue
        open_lines.add(line)
        if line.cofactor is not None:
            _check_identity(line, line.cofactor)
        elif line.zero and line.poly not in zeros:
            raise InvalidCertificate("it uses an equation that is not given")
        elif not line.zero and line.poly not in nonzeros and line.poly not in conditions:
            conditions.append(line.poly)
        sources = [*line.nonzeros, *(source for _, source in line.zeros)]
        if any(source in open_lines for source in sources):
            raise InvalidCertificate("it is circular")
        stack += sources
    return conditions


def _check_identity(line: Line, cofactor: Poly) -> None:
    if any(source.zero for source in line.nonzeros) or not all(z.zero for _, z in line.zeros):
        raise InvalidCertificate("a line is used for the opposite of what it says")
    sums = [weight * source.poly for weight, source in line.zeros]
    factors = [source.poly for source in line.nonzeros]
    if line.zero:
        is_a_number = len(cofactor) == 1 and (cofactor.is_one() or cofactor.is_constant())
        left = reduce(mul, [*factors, *[line.poly] * line.power], cofactor)
        valid = is_a_number and line.power >= 1 and reduce(sub, sums, left).is_zero()
    else:
        product = reduce(mul, factors) if factors else 1
        valid = reduce(sub, sums, cofactor * line.poly - product).is_zero()
    if not valid:
        raise InvalidCertificate("an identity does not hold")
