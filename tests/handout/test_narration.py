"""What a handout says around its formulas, and in which language."""

import pytest

from derive import Chapter, Course, Derivation, StepError
from derive.handout.build import BuildError, handout_files


def built(derivations, language="en", worksheet=False):
    files = handout_files(derivations, "notes", ["md"], [language], worksheet)
    return next(iter(files.values())).decode()


def translated(tmp_path, entries):
    path = tmp_path / "fr.po"
    path.write_text(
        "\n".join(f'msgid "{en}"\nmsgstr "{fr}"\n' for en, fr in entries.items()), "utf-8"
    )
    return Derivation("fall", "Fall", Chapter(1, "Fall", Course("Fall", french=path)))


def test_french_comes_from_the_catalogue(tmp_path):
    d = translated(tmp_path, {"Fall": "Chute", "Clearly": "Évidemment"})
    d.step("1 + 1 = 2", "Clearly")
    assert "Évidemment" in built([d], "fr")


def test_a_missing_translation_fails_the_french_build_only(tmp_path):
    d = translated(tmp_path, {"Fall": "Chute"})
    d.step("1 + 1 = 2", "Clearly")
    assert "Clearly" in built([d])
    with pytest.raises(BuildError, match='msgid "Clearly"'):
        built([d], "fr")


def test_a_formula_in_a_translation_is_checked(tmp_path):
    d = translated(tmp_path, {"So $1 + 1 = 2$.": "Donc $1 + 1 = 3$."})
    with pytest.raises(StepError):
        d.say("So $1 + 1 = 2$.")


def test_a_result_is_cited_once_by_its_whole_name():
    first, second = Derivation("one", "One"), Derivation("two", "Two")
    law = first.law("y = 2x", name="the line")
    slope = first.conclude("y/2 = x", name="the line halved")
    second.use(law, slope)
    second.step("y^2 = 4x^2", "Squaring the line halved, or the line,")
    assert "the line halved\u00a0[(1.2)](#eq-1-2), or the line\u00a0[(1.1)](#eq-1-1)," in built(
        [first, second]
    )


def test_a_worksheet_does_not_print_the_answer_below_its_blank():
    d = Derivation("square", "Square")
    d.step("(a + 7)^2 = a^2 + 14a + 49", blank=True)
    d.conclude("(a + 7)^2 - a^2 = 14a + 49", name="the gap")
    assert "49" in built([d]) and "49" not in built([d], worksheet=True)
