"""What a rule is: a named reason to blame a step that does not follow."""

from __future__ import annotations

import sys
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from derive.document.attempts import Attempt
from derive.document.facts import Fact
from derive.document.inquiry import Inquiry
from derive.document.repair.repair import Repair
from derive.kernel.judgement import Judgement


class Tier(StrEnum):
    ERROR = "error"  # right nine times in ten: it refutes
    WARNING = "warning"  # right half the time: it makes the step suspect
    OFF = "off"


class Accusation(NamedTuple):
    attempt: Attempt  # in which the step fails
    repair: Repair | None = None
    premise: Fact | None = None  # the earlier formula to blame, if not the step itself
    judgement: Judgement | None = None  # if the rule needs no counterexample to the attempt
    misconception: str | None = None
    hint: str = ""  # for the blank in its wording


@dataclass(frozen=True)
class Rule:
    name: str
    tier: Tier
    weigh: Callable[[Inquiry], Accusation | None]
    flags: tuple[str, ...]  # texts that it must flag
    spares: tuple[str, ...]  # texts that no rule may flag
    task: str = ""  # if those texts are copies, what they answer
    precision: tuple[int, int] = (0, 0)  # its flags that were slips, and all its flags, as measured

    @property
    def reason(self) -> str:
        return sys.modules[self.weigh.__module__].__doc__ or ""
