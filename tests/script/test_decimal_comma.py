import pytest

from derive import Derivation, ReadError


def test_a_decimal_comma_is_not_read_as_two_solutions():
    with pytest.raises(ReadError, match="decimal"):
        Derivation("ohm", "Ohm's law").assume("U = 9,4 V")
