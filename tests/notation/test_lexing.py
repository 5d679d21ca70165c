"""What is written keeps its meaning, or is refused by name."""

import pytest

from derive.locales.messages import has_wording
from derive.notation.context import Context, Hints
from derive.notation.errors import ReadError
from derive.notation.lexing.cleanup import prepare
from derive.notation.lexing.unit_text import unit_of
from derive.notation.parsing.clauses import link_term, read_clauses
from derive.terms.operators import Op


def is_latex(text):
    return "\\" in text or "{" in text


def tokens(text, french=None):
    return prepare(text, Context(french=french), Hints(), is_latex(text))


def spelled(text, french=None):
    return " ".join(token.text.strip() for token in tokens(text, french))


def clauses(text, french=None):
    found = read_clauses(text, Context(french=french), Hints(), is_latex(text))
    for clause in found:
        for side in clause.sides:
            if side.error:
                raise side.error
    return found


def meaning(text):
    return [
        (clause.link, [side.term for side in clause.sides], [sign.op for sign in clause.signs])
        for clause in clauses(text)
    ]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"0.\dot3", "( 1 / 3 )"), (r"0.\dot1\dot8", "( 2 / 11 )"), (r"0.\overline{6}", "( 2 / 3 )"),
        (r"1.1\overline6", "( 7 / 6 )"), (r"0.\bar3", "( 1 / 3 )"), ("0.(6)", "( 2 / 3 )"),
        ("12.(3)", "( 37 / 3 )"), ("0,(6)", "( 2 / 3 )"), (r"0{,}1\overline{6}", "( 1 / 6 )"),
        (r"0.\dot{1}4285\dot{7}", "( 1 / 7 )"), ("0.1\u03058\u0305", "( 2 / 11 )"),
        (r".\overline{09}", "( 1 / 11 )"), (r"0.\overline9", "( 1 / 1 )"), ("0.1(6)", "0.1 ( 6 )"),
        (r"2.\dot x", r"2 . \dot x"),
        ("1 1/2", "( 1 + 1 / 2 )"), ("-2¾", "- ( 2 + 3 / 4 )"), ("3 ⅛", "( 3 + 1 / 8 )"),
        ("⅒", r"\frac { 1 } { 10 }"), ("x^2 1/2", "x ^ 2 1 / 2"), ("1 3/2", "1 3 / 2"),
        ("3.0 x 10^8", "3.0 × 10 ^ 8"), ("246.0x10^-3", "246.0 × 10 ^ - 3"),
        ("3X10^{8}", "3 × 10 ^ { 8 }"), ("3x10⁸", "3 × 10 ^ { 8 }"), ("4 x 5", "4 × 5"),
        ("3x^10", "3 x ^ 10"),
        (r"60\deg", "60 °"), ("30^o", "30 °"), ("30^{o}", "30 °"), (r"30^\mathrm{o}", "30 °"),
        ("20^oC", "20 ° C"), ("x^o", "x ^ o"), (r"68^\circ\mathrm{F}", "68 ° F"), ("20℃", "20 ° C"),
        (r"\sin 0.\dot3 x", r"sin \frac { 1 } { 3 } x"), ("f″", "f ' '"), ("eˣ", "e ^ { x }"),
        ("1 000 000", "1000000"), (r"10,\!080", "10080"), ("1,234,567.5", "1234567.5"),
        ("10{,}000", "10000"), (r"3.141\,59", "3.14159"), ("0,500", "0.500"), ("1234,567", "1234.567"),
        ("1,500 + 0.5", "1500 + 0.5"), ("9{,}807 + 1{,}5", "9.807 + 1.5"), ("1,2,3", "1 , 2 , 3"),
        ("sqrt(2,25)", "sqrt ( 2.25 )"), ("(1,5; 2)", "( 1.5 ; 2 )"), ("max(1,2)", "max ( 1 , 2 )"),
        ("5!=120", "5 ! = 120"), ("x!=3", "x ≠ 3"), ("x+1!=3", "x + 1 ≠ 3"), ("5 != 3", "5 ≠ 3"),
        (r"\theta != 1", "θ ≠ 1"), ("x = +-2", "x = ± 2"), ("3+-2", "3 + - 2"),
        (r"x \not< 1", "x ≥ 1"), (r"f(a,\!b)", "f ( a , b )"), (r"\left<x\right>", "⟨ x ⟩"),
        (r"f^2\circ g", r"f ^ 2 \circ g"), ("𝐯", r"\mathbf v"), ("a ⇐⇒ b", "a ⇔ b"),
    ],
)  # fmt: skip
def test_tokens(text, expected):
    assert spelled(text) == expected
    assert all(0 <= token.start <= token.end <= len(text) for token in tokens(text))


def test_the_language_settles_commas_and_points():
    assert spelled("(1,2)", french=True) == "( 1.2 )"
    assert spelled("(1,2)", french=False) == "( 1 , 2 )"
    assert spelled("3.10^8", french=True) == "3 . 10 ^ 8"
    assert spelled("1,500", french=False) == "1500"


def test_a_fraction_spans_what_was_written():
    assert clauses(r"x = 1.1\overline6 ")[0].sides[1].span == (4, 17)


def test_double_struck_letters_are_upright():
    assert [token[:2] for token in tokens("ⅆⅇⅈ")] == [("upright", letter) for letter in "dei"]


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        (r"\mathrm{k}\Omega", "kΩ"), (r"\text{M}\Omega", "MΩ"), (r"\mu\mathrm{F}", "μF"),
        (r"\mathrm{k\Omega}", "kΩ"), (r"\text{k}\,\Omega", "kΩ"), (r"\mathrm{k \Omega}", "kΩ"),
        (r"\text{$\mu$m}", "μm"), (r"\upmu\text{s}", "μs"), (r"\text{ m$^2$}", "m^2"),
        (r"\si{\kilo\ohm}", "kΩ"), (r"\si{\joule\per\mole\per\kelvin}", "J/mol/K"),
        (r"\si{\per\second\metre}", "s^-1 m"), (r"\si{\per\milli\second}", "(ms)^-1"),
        (r"\si{\kilo\gram\per\cubic\deci\metre}", "kg/dm^3"), (r"\si{\metre\per\second\squared}", "m/s^2"),
        (r"\si{\volt\per\hertz\tothe{0.5}}", "V Hz^{-1/2}"), (r"\si{\raiseto{4}\kelvin}", "K^4"),
        (r"\si{m.s^{-1}}", "m/s"), (r"\si{\micro m}", "μm"), (r"\si{\kWh}", "kWh"), (r"\si{\uA}", "μA"),
        (r"\si{\peta\becquerel}", "PBq"), (r"\si{\joule\per\degreeCelsius}", "J/°C"),
        (r"\si{\percent}", "%"), (r"\si{\kibi\byte}", "KiB"),
    ],
)  # fmt: skip
def test_a_unit_is_one_word(text, unit):
    _, word = tokens(rf"2\,{text}")
    assert unit_of(word.text) == unit_of(unit) is not None


@pytest.mark.parametrize(
    ("text", "same"),
    [
        (r"a \textcolor{red}{+ b}", "a + b"), (r"a {\color{red} - b}", "a - b"), ("a{-}b", "a - b"),
        (r"x^\textcolor{red}{a+b}", "x^(a+b)"), (r"a \overset{\text{def}}{=} b", "a = b"),
        (r"\overset{\rightarrow}{v}", r"\vec v"), (r"\underset{x\to0}{\lim} x", r"\lim_{x\to0} x"),
        (r"\cancel{m} a", "m a"), (r"x^{}_1", "x_1"), (r"\$5 + \$3", "5 + 3"),
        (r"x = \mathrm{5\,kg}", r"x = 5\,\mathrm{kg}"), ("1/2 ÷ 3/4", "(1/2)/(3/4)"),
        (r"x > 0 \land y > 0", r"x > 0 \text{ and } y > 0"), (r"\ang{12;30;}", "12°30'0''"),
        ("17 ≡ 2 (mod 5)", r"17 \equiv 2 \pmod 5"), (r"17 \equiv 2 \bmod 5", "17 ≡ 2 [5]"),
        (r"17 \equiv 2 \quad (\text{mod } 5)", "17 ≡ 2 mod 5"), ("17 mod 5 = 2", r"17 \bmod 5 = 2"),
        (r"a &= 1 & -b &= 2", "a = 1, -b = 2"), (r"\qty[mode=text]{2}{\metre}", r"2\,\mathrm{m}"),
        (r"x \in ]-\frac{\pi}{2}, \frac{\pi}{2}[", "x ∈ (-π/2, π/2)"), ("x ∈ [0,1]", "x ∈ [0; 1]"),
    ],
)  # fmt: skip
def test_spellings_of_one_meaning(text, same):
    assert meaning(text) == meaning(same)


@pytest.mark.parametrize(
    ("text", "key"),
    [
        (r"x \not\equiv 1", "no reading"), (r"x = 1 \Leftarrow y = 2", "no reading"),
        (r"\nexists x, x^2 = 4", "no reading"), (r"a \overset{?}{=} b", "label"),
        (r"f \overset{x=2}{=} 4", "label"), (r"f \underset{a}{=} x", "label"),
        (r"\overset{\circ}{x} = 1", "label"), (r"a + \cancelto{0}{b} = a", "replaced"),
        (r"\frac{\cancel{6}^3}{2} = 3", "replaced"), (r"5\euro = 5\$", "currencies"),
        (r"\bar{} x = 1", "empty group"), (r"\frac{1}{} 2 = 1", "empty group"),
        (r"5 \text{ dozen} = 60", "word in a formula"), ("x = 2)", "unexpected"),
        ("a:b = c:d", "ratio"), ("x = a : b", "ratio"), ("6 : 2 = 3", "ratio"),
        ("1 ÷ a/b/c = 1", "divisor"), (r"x = a - \\ - b", "repeated minus"),
        (r"(a \\ b) = 1", "unexpected"), ("7 = 17 mod 5", "mod"), ("17 ≡ 2", "no modulus"),
        ("n!=n*(n-1)!", "factorial or unequal"), (r"x \in [\infty, 0]", "set"),
        ("(1,2) + (3,9) = x", "comma in brackets"), ("x = 9{,}807", "comma"), ("x = 1,000", "comma"),
        ("c = 3.10^8", "point before ten"), ("x = 1.000.000", "two points"),
        ("x = 0.333...", "unfinished decimal"), (r"x = 0.\overline{3}4", "period"),
        (r"x = \num{1.23(4)}", "no reading"),
        ("x = 4 x 5", "x or times"), (r"x = \SI{2}{\furlongs\foo}", "unknown unit macro"),
    ],
)  # fmt: skip
def test_refusals(text, key):
    with pytest.raises(ReadError) as raised:
        clauses(text)
    assert raised.value.key == key
    assert has_wording(key)
    assert 0 <= raised.value.start < raised.value.end <= len(text)


@pytest.mark.parametrize("word", ["if", "at", "as", "in", "a", "apples", "at a point"])
@pytest.mark.parametrize("rest", ["", "t > 0"])
def test_words_reach_the_clause(word, rest):
    first, second = clauses(rf"x = 2 \text{{ {word} }} {rest}")
    assert (first.sides[1].term.data, second.link, second.words) == ("2", "words", word)


def test_a_remark_in_brackets_is_no_factor():
    assert clauses(r"x = 2 (\text{by symmetry})")[1].words == "(by symmetry)"
    assert clauses(r"x = 2 \text{ (since } k < 0)")[1].signs[0].op == Op.LT


@pytest.mark.parametrize(
    ("text", "link"),
    [("x = 2, 3", "comma"), ("θ = 45°, 225°", "comma"), (r"x = 2 \quad (1)", "row")],
)
def test_only_a_comma_lists_solutions(text, link):
    first, second = clauses(text)
    assert (len(first.signs), second.link, second.signs) == (1, link, [])


@pytest.mark.parametrize(
    ("text", "same"), [(r"x \in [0, \infty]", "0 ≤ x"), (r"x \in ]-\infty, 2[", "x < 2")]
)
def test_an_infinite_end_is_no_bound(text, same):
    def relation(text):
        ((_, (left, right), (op,)),) = meaning(text)
        return link_term(left, op, right)

    assert relation(text) == relation(same)
    assert relation(r"x \in \mathbb Q").op == Op.IN


@pytest.mark.parametrize(
    "rest", ["", r" \text{ and } y = 1", r" \iff y = 1", r" \quad y = 1", " = y"]
)
@pytest.mark.parametrize("unit", [r"\,\mathrm{au}", r"\text{ in}", r"\,\mathrm{arcsec}"])
def test_a_unit_that_is_also_a_word_ends_a_quantity(unit, rest):
    assert clauses(f"x = 2{unit}{rest}")[0].sides[1].term.op == Op.QUANTITY
