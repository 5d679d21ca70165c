import random

import pytest

from derive.document import rechecking
from derive.document.formats.source import from_text
from derive.document.options import Options
from derive.document.rechecking import Rechecker

FILLER = "Words. " * 260
BLOCKS = [
    "# Period\n\nThe period is $$T = \\frac{4\\pi r}{v}$$",
    "# Use\n\nWith $v = \\omega r$, we get $T = 2\\pi/\\omega$.",
    "# Energy\n\n$$E = \\frac12 m w^2 + m g h$$",
    "# At rest\n\nWith $w = 0$, we get $E = 2 m g h$.",
    "# Squares\n\n$$(a+b)^2 = (a+b)(a+b)\n= a^2 + b^2\n= b^2 + a^2$$",
    "<!-- derive: assume k > 0 -->",
    "<!-- derive: ignore -->",
    "<!-- derive: reset -->",
    "So $\\sqrt{k^2} = k$ and $2 + 2 = 5$.",
    FILLER,
    "",
]


def last_view(rechecker, text, is_stale=lambda: False):
    views = list(rechecker.views(from_text(text, "markdown"), Options(), is_stale))
    return views[-1] if views else None


@pytest.fixture
def checked(monkeypatch):
    """The sections that get checked."""
    calls, check_section = [], rechecking.check_section
    monkeypatch.setattr(
        rechecking, "check_section", lambda *a: calls.append(a) or check_section(*a)
    )
    return calls


@pytest.mark.parametrize("seed", range(4))
def test_any_edits_end_as_a_whole_check_does(seed, check):
    draw, blocks, rechecker = random.Random(seed), BLOCKS[:5], Rechecker()
    for _ in range(12):
        place = draw.randrange(len(blocks) + 1)
        blocks[place : place + (draw.random() < 0.3)] = [draw.choice(BLOCKS)]
        text = "\n\n".join(blocks)
        view, whole = last_view(rechecker, text), check(text, "markdown")
        assert [view.at(step.span[1]) for step in whole if step.claim] == [
            s for s in whole if s.claim
        ]
        assert view.flagged() == [s for s in whole if s.status == "refuted" or s.is_warning]


def test_an_edit_rechecks_only_what_depends_on_it(checked):
    text = f"\n\n{FILLER}\n\n".join([*BLOCKS[:4], "# Other\n\n$(a+b)^2 = a^2 + 2ab + b^2$"])
    text, rechecker = text.replace("# Energy", f"# Energy\n{FILLER}"), Rechecker()
    last_view(rechecker, text)
    checked.clear()
    view = last_view(rechecker, text.replace("+ m g h", "\n+ 2 m g h"))
    assert len(checked) == 2
    assert view.at(text.index("E = 2 m") + 6).status == "proved"


def test_stale_work_stops_and_is_taken_up_again(checked):
    text, rechecker = "\n\n".join(BLOCKS[:5]), Rechecker()
    assert not last_view(rechecker, text, lambda: len(checked) > 2).is_whole
    assert last_view(rechecker, text).is_whole
    assert len(checked) == 6
