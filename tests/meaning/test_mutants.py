import pytest

from derive.document.edits import edits
from derive.kernel.trusted import decision
from derive.kernel.trusted.attempt import Rigour
from derive.meaning.settling import settle
from derive.notation.printing.printer import latex
from derive.terms.operators import Op
from derive.terms.term import ZERO, Term, make

pytestmark = pytest.mark.xdist_group("course")


def changed(claim, turn):
    """The claim with a sign, a factor or an exponent changed, and the two versions of that side."""
    side = int(claim.args[1] != ZERO)
    options = [
        edit for edit in edits(claim.args[side], []) if edit.kind in ("sign", "factor", "exponent")
    ]
    options = [
        edit for edit in options if edit.kind == ("sign", "factor", "exponent")[turn % 3]
    ] or options
    result = options[turn % len(options)].result
    return (
        Term(claim.op, (claim.args[0], result) if side else (result, claim.args[1])),
        claim.args[side],
        result,
    )


def test_no_changed_step_that_is_false_is_accepted(course):
    checked = [pair for each in course.derivations for pair in each._facts.checked]
    accepted = []
    for turn, (claim, givens) in enumerate(checked):
        mutant, before, after = changed(claim, turn)
        if decision.decide(settle(mutant, givens), Rigour.DEFINED).status == "proved":
            accepted.append(mutant)
            # The change may happen to keep the step true; then no point can show otherwise.
            denial = make(
                {"eq": "ne", "ne": "eq", "lt": "ge", "le": "gt", "gt": "le", "ge": "lt"}.get(
                    claim.op, "ne"
                ),
                *mutant.args,
            )
            assert decision.decide(settle(denial, givens)).status != "proved", latex(mutant)
            if claim.op == Op.EQ:
                assert (
                    decision.decide(settle(make(Op.EQ, before, after), givens)).status == "proved"
                ), latex(mutant)
    assert len(checked) > 280
    assert len([mutant for mutant in accepted if mutant.op == Op.EQ]) < len(checked) / 10
