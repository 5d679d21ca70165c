import pytest

from derive.steps import explain

ROOT = r"\sqrt{a^2+x} \approx "


@pytest.mark.parametrize(
    ("setting", "formula", "status"),
    [
        (r"$x \ll 1$", r"\sqrt{1+x} \approx 1 + \frac{x}{2}", "proved"),
        (r"$x \gg 1$", r"\sqrt{1+x} \approx 1 + \frac{x}{2}", "assumed"),
        (r"$x \ll 1$", ROOT + r"a + \frac{x}{2a}", "conditional"),
        (r"$x \ll 1$ and $a > 0$", ROOT + r"a + \frac{x}{2a}", "proved"),
        (r"$x \ll 1$ and $a < 0$", ROOT + r"-a - \frac{x}{2a}", "proved"),
        (r"$x \ll 1$ and $a < 0$", ROOT + r"a + \frac{x}{2a}", "refuted"),
        (r"$x \ll 1$ and $n = 2$", r"(1+x)^n \approx 1 + 2x", "proved"),
        (r"$x \ll 1$ and $n = 2$", r"(1+x)^n \approx 1 - 2x", "refuted"),
        (r"$x \ll 1$ and $x = 0.01$", r"e^x \approx 1 + x", "proved"),
    ],
)
def test_a_series_is_judged_under_what_is_known(check, setting, formula, status):
    assert check(f"Let {setting}. Then\n\n$${formula}$$\n")[-1].status == status


def test_the_message_names_the_condition_of_a_series(check):
    step = check(rf"For $x \ll 1$, $${ROOT}a + \frac{{x}}{{2a}}$$")[-1]
    assert explain(step.judgement, "en").endswith("provided that a > 0")
