"""A bound on SymPy's work that counts its function calls, so that load cannot change a verdict."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Callable
from inspect import CO_GENERATOR
from types import FrameType
from typing import Any

from derive.kernel.budget import Budget
from derive.kernel.judgement import GiveUp
from derive.kernel.reasons import Reason

CALLS_PER_UNIT = 150  # of the step's own budget
_IMPORT = "_find_and_load"


class TooManyCalls(GiveUp):
    """One question took all that it may; the step may have work left for other methods."""

    def __init__(self) -> None:
        super().__init__(Reason.LIMIT, "work for one question to SymPy")


class _Interruption(BaseException):
    """Raised inside SymPy, so it must pass its `except Exception`."""

    def __init__(self, cause: GiveUp) -> None:
        super().__init__(cause)
        self.cause = cause


class _Meter:
    """A profile function that charges calls to a budget. Importing a module is free."""

    def __init__(self, budget: Budget, calls: int) -> None:
        self.budget, self.allowed = budget, int(calls * budget.effort)
        self.calls = 0
        self.imports = 0  # under way

    def observe(self, frame: FrameType, event: str, _: object) -> None:
        if event == "call":
            code = frame.f_code
            if code.co_name == _IMPORT:
                self.imports += 1
            elif not self.imports and not code.co_flags & CO_GENERATOR:
                # Python drops an exception raised as a generator closes, and the meter with it.
                self.calls += 1
                if self.calls % CALLS_PER_UNIT == 0:
                    self._charge()
        elif self.imports and event == "return" and frame.f_code.co_name == _IMPORT:
            self.imports -= 1

    def _charge(self) -> None:
        if self.calls > self.allowed:
            raise _Interruption(TooManyCalls())
        try:
            self.budget.spend(1)
        except GiveUp as exhausted:
            raise _Interruption(exhausted) from None


def ask_sympy(budget: Budget, question: Callable[[], Any], calls: int) -> Any:
    """SymPy's answer, or None if it has none. At an effort of 1, it gives up after so many calls."""
    with budget.paused():
        from sympy.core import cache, random

    # What earlier questions left in the cache, or a shuffle, would change the count.
    cache.clear_cache()
    random._assumptions_rng.seed(0)
    outer = sys.getprofile()
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            sys.setprofile(_Meter(budget, calls).observe)
            try:
                return question()
            finally:
                sys.setprofile(outer if callable(outer) else None)
    except _Interruption as interruption:
        raise interruption.cause from None
    except GiveUp:
        raise
    except Exception:  # SymPy reports "I cannot" by many exception types
        return None
