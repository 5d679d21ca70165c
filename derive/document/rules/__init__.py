"""The rules, from the strongest evidence to the weakest. The first that applies names the step."""

from __future__ import annotations

from derive.document.rules import (
    arithmetic,
    chain_recovers,
    data,
    dimensions,
    doubtful_premise,
    evaluation,
    identity,
    miscopied,
    misquotation,
    near_miss,
    other_value,
    rearrangement,
    rewriting,
    same_side,
    series,
    small_edit,
    solving,
    undefined,
)

OF_THE_STEP = (
    arithmetic.RULE,
    chain_recovers.RULE,
    evaluation.RULE,
    rewriting.RULE,
    solving.RULE,
    data.RULE,
    small_edit.RULE,
    rearrangement.RULE,
    same_side.RULE,
    identity.RULE,
    miscopied.RULE,
    series.RULE,
    near_miss.RULE,
    other_value.RULE,
    misquotation.RULE,
    dimensions.RULE,
    undefined.RULE,
)
OF_A_PREMISE = (doubtful_premise.RULE,)
RULES = OF_THE_STEP + OF_A_PREMISE
