"""Which given brought each hypothesis, and what lowering it relied on."""

from __future__ import annotations

from collections import defaultdict

from derive.kernel.algebra.polynomial import Constraint, Logic
from derive.kernel.algebra.ring import Algebra

Origin = int | None  # None for the claim, and for what nobody stated


class Provenance:
    def __init__(self, algebra: Algebra) -> None:
        self._algebra = algebra
        self.said: dict[Origin, list[Logic]] = defaultdict(list)  # with its domain
        self.signs_used: dict[Origin, list[Constraint]] = defaultdict(list)
        self.hypotheses_used: dict[Origin, list[Logic]] = defaultdict(list)
        self._asked = self._relied_on = 0

    def credit(self, origin: Origin) -> None:
        """All that was assumed or used since the last call is due to this origin."""
        algebra = self._algebra
        self.said[origin] += algebra.known.asked[self._asked :]
        self.signs_used[origin] += algebra.relied_on[self._relied_on :] + algebra.signs_used
        self.hypotheses_used[origin] += algebra.hypotheses_used
        self._asked, self._relied_on = len(algebra.known.asked), len(algebra.relied_on)
        algebra.signs_used, algebra.hypotheses_used = [], []

    def pass_over(self) -> None:
        """What was just assumed follows from the rest, and is due to nobody."""
        self._asked = len(self._algebra.known.asked)
