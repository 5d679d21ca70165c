"""Notation and prose that plain real algebra would get wrong (model-labelled)."""

import pytest

NOT_PROVED = {"assumed", "undecided", "refuted"}


@pytest.mark.parametrize(
    ("text", "statuses"),
    [
        (r"Let $f(x) = 2x$. Then $f^{-1}(x) = x/2$, so $f^{-1}(f(x)) = x$.", {"proved"}),
        (r"Let $f(x) = 2x$. Then $f^{-1}(x) = 1/2$.", {"assumed"}),
        (r"Let $f(x) = x + 1$. Then $f^2(x) = x^2 + 2x + 1$.", {"proved"}),
        (r"Let $f(x) = x + 1$. Then $f^2(x) = x + 2$.", {"undecided"}),
        (r"Let $r(t) = 2t$. Then $r^2(t) = 4t^2$.", {"proved"}),
        (r"On a $i(0^-) = 0$. Donc $i(0^+) = i(0^-)$.", {"assumed", "undecided"}),
        (r"Let $x = \sqrt2$. So $x \in \mathbb{Q}$.", {"assumed"}),
        (r"Let $x = 2$. So $x \in \mathbb{R}^-$.", NOT_PROVED),
        (r"Let $x \in \mathbb{R}^-$. Then $|x| = -x$.", {"proved"}),
        (r"Let $x \in \mathbb{R} \setminus \{0\}$ and $x y = x$. Then $y = 1$.", {"proved"}),
        (r"Let $s_{\bar x} = s_x/n$. So $s_{\bar x} = s_x$.", {"undecided", "refuted"}),
        (r"Let $M_\odot = 2$ and $M_\oplus = 3$. So $M_\odot + M_\oplus = 5$.", {"proved"}),
        (r"So $0.9 \times 3 = 2$.", {"refuted"}),
        (r"So $0.9 \times 3 = 3$.", {"proved"}),
        (r"So $\arctan 1 = 45$.", {"proved"}),
        (r"So $\log 8 = 3$.", {"undecided"}),
        (r"So $1/2 = 0.5\%$.", {"refuted"}),
        (r"So $\frac12 \times 100 = 50\%$.", {"proved"}),
        (r"Soit $j = e^{2i\pi/3}$. Alors $j^2 = -1$.", NOT_PROVED),
        (r"Let $z = 1 + i$. Then $|z|^2 = z^2$.", NOT_PROVED),
        (r"Let $z = 1 + i$. Then $|z|^2 = 2$.", {"proved"}),
        (r"Soit $z \in \mathbb{C}$. Alors $|z|^2 = z^2$.", NOT_PROVED),
        (r"Let $z$ be complex with $z^3 = 1$. Then $z = 1$.", NOT_PROVED),
        (r"If $a = 0$ then $ab = 0$. Otherwise $ab = 0$.", {"assumed", "undecided"}),
        (
            r"Suppose $x > 2$. Now suppose $x < 0$. Then $x^2 > 4$.",
            NOT_PROVED,
        ),
        (
            r"Suppose $x > 2$. Then $x^2 > 4$. Now suppose $x < 0$. Then $x^2 > 4$.",
            NOT_PROVED,
        ),
        (r"So $\frac{d}{dx}(x+1)(x+2) = 2x + 3$.", {"proved"}),
        (r"So $\sum_{k=1}^3 k + 1 = 9$.", {"undecided"}),
        (r"So $\ln(2)^3 = 3 \ln 2$.", {"undecided"}),
        (r"So $340 \times 3.7 = 1300\,\mathrm{m}$.", {"proved"}),
        (r"So $340 \times 3.7 = 1400\,\mathrm{m}$.", {"refuted"}),
        (r"So $365 \times 24 \times 3600 \approx 10^7$.", {"undecided"}),
        (r"So $365 \times 24 \times 3600 \approx 10^6$.", {"refuted"}),
        (r"So $1\,\mathrm{Hz} = 2\pi\,\mathrm{rad/s}$.", {"undecided"}),
        (r"In spherical coordinates we get $\vec e_r \cdot \vec e_z = 0$.", {"undecided"}),
        (r"So $4.0 \times 6 = 20\,\mathrm{m}$.", {"undecided"}),
        (r"Let $v^2 = 2gh$. Neglecting friction, we get $h = v^2/g$.", {"refuted"}),
        (
            r"Let $A = (L + h)^2$. Neglecting $h^2$, we get $A = L^2 + 2Lh$.",
            {"assumed", "undecided"},
        ),
        (r"$$\int c\,dx = c x = c x + 3$$", NOT_PROVED),
        (r"Let $z = 1 + i$. So $z \in \mathbb{R}$.", NOT_PROVED),
        (r"Let $x = 2$. So $x \in \mathbb{R}$.", {"proved"}),
        (r"En binaire, $1 + 1 = 10$.", {"undecided"}),
        (r"These are matrices, so $(A + B)^2 = A^2 + 2AB + B^2$.", {"undecided"}),
        (r"These are matrices, so $AB \neq BA$.", {"undecided"}),
        (r"These are matrices, so $A(B + C) = AB + AC$.", {"proved"}),
    ],
)
def test_notation_that_looks_like_plain_algebra(check, text, statuses):
    assert check(text)[-1].status in statuses


@pytest.mark.parametrize(("value", "status"), [("-A", "proved"), ("A", "undecided")])
def test_a_density_may_count_its_differentials_as_positive(check, value, status):
    text = r"Let $dN = A\sin\theta\,d\theta$. So $$\frac{dN}{d\cos\theta} = " + value + "$$"
    assert check(text)[-1].status == status
