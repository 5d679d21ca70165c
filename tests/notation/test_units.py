"""Units: their names, their values and their spellings."""

import subprocess
import sys
from fractions import Fraction

import pint
import pytest

from derive.notation.lexing.unit_text import unit_of
from derive.notation.unit_names import COMMON_UNITS, is_unit
from derive.notation.units import unit
from derive.terms.operators import Op
from derive.terms.term import rational_value


def spelled_out(text, rare=True):
    term = unit_of(text, rare)
    if term is None:
        return None
    factors = term.args if term.op == Op.MUL else [term]
    return " ".join(
        f"{each.args[0].data}^{rational_value(each.args[1])}" if each.args else each.data
        for each in factors
    )


def test_values_agree_with_pints_own_conversions():
    registry = pint.UnitRegistry()
    names = [name for name in registry if is_unit(name)]
    assert len(names) > 800
    redefined = {"gauss", "maxwell", "oersted", "absorbance_unit", "rads"}
    for name in names:
        value = unit(name)
        if not (value.is_logarithmic or value.offset or registry.get_name(name) in redefined):
            expected = registry.Quantity(1.0, registry.get_name(name)).to_base_units().magnitude
            found = float(value.factor) * 3.141592653589793**value.pi_power
            assert found == pytest.approx(expected, rel=1e-12, abs=0), name


def test_every_common_unit_has_a_value():
    assert all(unit(name).factor > 0 for name in COMMON_UNITS)


@pytest.mark.parametrize(
    ("count", "small", "large"),
    [
        (760, "torr", "atm"), (12, "in", "ft"), (24, "heures", "jour"), (1000, "kg", "t"),
        (1000, "mM", "M"), (10**4, "G", "T"), (1000, "mcd", "cd"), (1024, "KiB", "MiB"),
        (1000, "mètres", "kilomètre"), (10**30, "qm", "m"), (60, "arcmin", "°"), (10, "‰", "%"),
        (60, "rpm", "rps"), (1, "tour", "rev"), (1000, "litres", "kL"), (1, "AU", "au"),
    ],
)  # fmt: skip
def test_factors_are_exact(count, small, large):
    assert count * unit(small).factor == unit(large).factor
    assert unit(small).dimension == unit(large).dimension
    assert unit(small).pi_power == unit(large).pi_power


def test_scales_angles_and_levels_are_marked():
    assert (
        unit("°F").offset + 32 * unit("°F").factor == unit("celsius").offset == Fraction("273.15")
    )
    assert (unit("rpm").turns, unit("rpm").radians, unit("rpm").pi_power) == (1, 0, 1)
    assert (unit("mrad").turns, unit("mrad").radians, unit("Hz").radians) == (0, 1, 0)
    assert all(unit(name).is_logarithmic for name in ("dB", "dBm", "Np", "octave"))
    assert unit("statC").dimension["kg"] == Fraction(1, 2)


@pytest.mark.parametrize("name", "c e k g_0 R pi hbar m_e alpha units peu pin cas dt Kg".split())
def test_constants_and_words_are_no_units(name):
    assert not is_unit(name)


@pytest.mark.parametrize(
    ("text", "factors"),
    [
        ("ms^-1", "m s^-1"), ("ms", "ms"), ("mm^-1", "mm^-1"), ("kWh", "kWh"), ("Nm", "N m"),
        ("mN", "mN"), ("\u00b5F", "μF"), ("uA", "μA"), ("° F", "°F"), ("degrees Celsius", "°C"),
        ("J/mol·K", "J mol^-1 K^-1"), ("Jkg^{-1}K^{-1}", "J kg^-1 K^-1"), ("W/mK", "W m^-1 K^-1"),
        ("(m/s)^2", "m^2 s^-2"), ("V Hz^{-1/2}", "V Hz^-1/2"), ("m^2/s", "m^2 s^-1"),
        ("m^{0.5}", "m^1/2"), ("km per hour", "km hour^-1"), ("light years", "light_years"),
        ("in/s", "in s^-1"), (" in", "in"), ("mm Hg", "mmHg"), ("kgms^{-2}", "kg m s^-2"),
    ],
)  # fmt: skip
def test_spellings(text, factors):
    assert spelled_out(text) == factors


@pytest.mark.parametrize(
    "text",
    [" if ", " and ", " at ", " as ", " in ", " a ", " in m", "m)", "(m", "m^{2", "m/", "m^x",
     "J/mol·K^-1", "kg/ms", "a.m.", ""],
)  # fmt: skip
def test_prose_and_doubtful_spellings_are_refused(text):
    assert spelled_out(text) is None


def test_rare_units_can_be_left_out():
    assert [spelled_out(text, rare=False) for text in ("t", "Btu", "km")] == [None, None, "km"]


def test_names_are_known_without_loading_pint():
    code = (
        "import sys, derive.notation.units; from derive.notation.unit_names import is_unit;"
        "assert is_unit('Btu') and not is_unit('where') and 'pint' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
