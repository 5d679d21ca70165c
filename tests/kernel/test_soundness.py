import pytest

from derive.kernel.algebra.lines import Line
from derive.kernel.algebra.polynomial import ring
from derive.kernel.trusted.certificate import InvalidCertificate, replay

x, y, m = ring(16)[1][:3]
ONE = x * 0 + 1


def cancelling_m(weight=ONE, given=m * (x - y), cofactor=ONE, power=1):
    return Line(x - y, True, cofactor, [Line(m, False)], [(weight, Line(given, True))], power)


def test_replay_lists_what_it_supposes():
    assert replay(cancelling_m(), x - y, [m * (x - y)], []) == [m]
    assert replay(cancelling_m(), x - y, [m * (x - y)], [m]) == []


def circular():
    line = Line(x - y, True, ONE)
    line.zeros = [(ONE, line)]
    return line


@pytest.mark.parametrize(
    "tampered",
    [
        cancelling_m(weight=2 * ONE),
        cancelling_m(weight=0 * ONE, cofactor=0 * ONE),
        cancelling_m(weight=x, cofactor=x),
        cancelling_m(weight=ONE, given=m * (x - y) ** 2, power=2),
        Line(x - y, True),
        Line(x - y, False),
        Line(m * (x - y), True),
        Line(x - y, True, ONE, [], [(ONE, Line(x - y, False))]),
        circular(),
    ],
)
def test_a_tampered_certificate_is_rejected(tampered):
    with pytest.raises(InvalidCertificate):
        replay(tampered, x - y, [m * (x - y)], [])
