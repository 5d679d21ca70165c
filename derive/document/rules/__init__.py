"""The rules, from the strongest evidence to the weakest. The first that applies names the step."""

from __future__ import annotations

from derive.document.rules import (
    against_the_task,
    antiderivative,
    arithmetic,
    both_sides,
    chain_recovers,
    conversion,
    data,
    dimensions,
    doubtful_premise,
    evaluation,
    identity,
    misconception,
    miscopied,
    misquotation,
    near_miss,
    other_value,
    pattern,
    rearrangement,
    rewriting,
    roots,
    same_side,
    series,
    small_edit,
    solving,
    undefined,
    wider_bound,
)

OF_THE_STEP = (
    arithmetic.RULE,
    chain_recovers.RULE,
    evaluation.RULE,
    antiderivative.RULE,
    misconception.RULE,
    rewriting.RULE,
    solving.RULE,
    roots.RULE,
    data.RULE,
    small_edit.RULE,
    rearrangement.RULE,
    same_side.RULE,
    both_sides.RULE,
    identity.RULE,
    against_the_task.RULE,
    miscopied.RULE,
    series.RULE,
    near_miss.RULE,
    other_value.RULE,
    misquotation.RULE,
    dimensions.RULE,
    undefined.RULE,
)
OF_A_PREMISE = (doubtful_premise.RULE,)
OF_A_RESULT = (conversion.RULE, wider_bound.RULE)  # which follows from the line before
WITHOUT_THE_MODEL = (pattern.RULE,)
RULES = OF_THE_STEP + OF_A_PREMISE + OF_A_RESULT + WITHOUT_THE_MODEL
