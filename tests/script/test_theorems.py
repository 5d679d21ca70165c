import re
from pathlib import Path

import pytest
import sympy as sp

from derive import Chapter, Course, Derivation, StepError
from derive.notation.printing.plain import plain
from derive.script.errors import ScriptError
from derive.script.grounds import Grounds
from derive.script.theorem import Theorem
from derive.terms.term import ZERO

SCRIPTS = Path(__file__).parents[1] / "data" / "scripts"


def scripts(name):
    pattern = r"^## (.*?)(?: → (.*))?\n((?:.+\n)+)"
    found = re.findall(pattern, (SCRIPTS / name).read_text("utf-8"), re.M)
    return [pytest.param(source, failure, id=title) for title, failure, source in found]


def run(source):
    exec(
        source,
        {"__name__": "script", "sp": sp} | {c.__name__: c for c in (Chapter, Course, Derivation)},
    )


@pytest.mark.parametrize(("source", "failure"), scripts("false.txt"))
def test_a_false_script_fails_for_its_reason(source, failure):
    with pytest.raises((StepError, ScriptError), match=failure):
        run(source)


@pytest.mark.parametrize(("source", "_"), scripts("right.txt"))
def test_a_right_script_raises_nothing(source, _):
    run(source)


def test_only_the_rules_make_a_theorem():
    with pytest.raises(TypeError, match="only the rules"):
        Theorem(object(), ZERO, Grounds())


def test_a_result_shows_its_formula():
    assert (
        repr(Derivation("sum", "Sum").conclude("a + b = b + a")) == "<Result of sum: a + b = b + a>"
    )


def test_a_box_states_the_domain_of_a_definition_that_it_does_not_show():
    d = Derivation("root", "Root")
    d.define("y = sqrt(x)")
    assert d.conclude("y^2 = x")._display.conditions == ()
    (condition,) = d.conclude("x >= 0")._display.conditions
    assert condition == d._blocks[-1].rows[0].relation


def test_a_value_put_for_a_defined_symbol_is_a_condition_of_the_box():
    first = Derivation("square", "Square")
    first.define("y = x^2")
    second = Derivation("difference", "Difference")
    second.use(first.conclude("y >= 0"), where={"y": "a - b"})
    (condition,) = second.conclude("a >= b")._display.conditions
    assert plain(condition) == "a - b = x^2"


def decay():
    d = Derivation("decay", "Decay", functions="x(t)")
    d.law(r"\dot x = -x")
    d.solve("x = A exp(-t)", ["A"], "t")
    return d


def test_a_definition_that_chooses_a_constant_is_a_condition_of_the_box():
    d = decay()
    d.define("A = 0")
    assert len(d.conclude("x = 0")._display.conditions) == 1


def test_a_hidden_constant_is_not_the_users_symbol_of_that_name():
    first = decay()
    first.assume("A > 0")
    second = Derivation("area", "Area", functions="x(t)")
    second.define("A = 3")
    second.use(first.conclude("x > 0"))
    assert len(second.conclude("x > 0")._display.conditions) == 1


def test_a_step_names_the_lines_that_it_used():
    d = Derivation("lines", "Lines")
    d.law("a = 2 b")
    d.define("c = 7")
    d.step("a - b = b")
    assert d._steps[-1].uses == (d._steps[0].line,)
