from fractions import Fraction

import pint
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from rfsym import UnitError
from rfsym.units import UNITS, Quantity, read_band, read_quantity


@pytest.mark.parametrize(
    ("text", "value", "unit"),
    [
        ("−2.2 dBm", "-2.2", "dBm"),
        ("– 2.2dbm", "-2.2", "dBm"),
        ("+15 DBM", "15", "dBm"),
        ("2,45 GHz", "2.45", "GHz"),
        ("0,450 GHz", "0.45", "GHz"),
        ("2450MHZ", "2450", "MHz"),
        ("100 000 MHz", "100000", "MHz"),
        ("1,234.5 mW", "1234.5", "mW"),
        ("1.234,5 mw", "1234.5", "mW"),
        ("20\u00a0cm", "20", "cm"),
        ("２０ ｃｍ", "20", "cm"),
        (".5 W", "0.5", "W"),
        ("1.31 × 10⁻² W", "0.0131", "W"),
        ("8.5E-5 mW", "0.000085", "mW"),
        ("94.93 dBuV/m", "94.93", "dBµV/m"),
        ("94.93 dB\u00b5V/m", "94.93", "dBµV/m"),
        ("94.93 dB\u03bcV/m", "94.93", "dBµV/m"),
        ("94.93 dB(uV/m)", "94.93", "dBµV/m"),
        ("1 mW/cm2", "1", "mW/cm²"),
        ("1 mW/cm^2", "1", "mW/cm²"),
        ("1 mW/cm 2", "1", "mW/cm²"),
        ("50%", "50", "%"),
    ],
)
def test_what_people_type(text, value, unit):
    assert read_quantity(text) == Quantity.of(value, unit)


@pytest.mark.parametrize(
    ("text", "like", "cause"),
    [
        ("2,450 MHz", "MHz", "ambiguous.*2450 or 2.450"),
        ("5 MW", "mW", "ambiguous.*mega"),
        ("5 mHz", "MHz", "ambiguous.*milli"),
        ("3 dB", "dBi", "dBi.*dBd"),
        ("10 %", "dB", "cannot stand for dB"),
        ("15", "mW", "no unit"),
        ("15 MHz", "mW", "frequency, not of power"),
        ("15 furlongs", "cm", "not a unit"),
        ("nan mW", "mW", "not a finite number"),
        ("-inf dBm", "mW", "not a finite number"),
        ("≤5 mm", "mm", "bound"),
        ("5±1 mW", "mW", "tolerance"),
        ("1.2.3 mW", "mW", "too many points"),
        ("mW", "mW", "does not start with a number"),
        ("9**9**9 mW", "mW", "not one number"),
        ("1 mW**9**9**9", "mW", "not a unit"),
        ("1e999999999 mW", "mW", "absurd"),
        ("1e9 dBm", "mW", "absurd"),
        ("1" * 500 + " mW", "mW", "too long"),
    ],
)
def test_refusals_name_the_cause(text, like, cause):
    with pytest.raises(UnitError, match=cause):
        read_quantity(text, UNITS[like])


@pytest.mark.parametrize(
    "text", ["2402-2480 MHz", "2402–2480MHZ", "2402 MHz - 2480 MHz", "2402 ~ 2480 MHz", "2.402 GHz to 2480 MHz"]
)
def test_bands(text):
    band = read_band(text)
    assert (band.low.magnitude("MHz"), band.high.magnitude("MHz")) == (2402, 2480)


@pytest.mark.parametrize(
    ("text", "cause"),
    [("2480-2402 MHz", "reversed"), ("0 MHz", "above zero"), ("-5 MHz", "above zero"), ("1-2", "unit")],
)
def test_bad_bands(text, cause):
    with pytest.raises(UnitError, match=cause):
        read_band(text)


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("30 dBm", "mW", 1000),
        ("-30 dBW", "dBm", 0),
        ("29 mm", "cm", Fraction(29, 10)),
        ("0 dBd", "dBi", Fraction(215, 100)),
        ("120 dBµV/m", "V/m", 1),
        ("1 mW/cm²", "W/m²", 10),
        ("100 numeric", "dBi", 20),
    ],
)
def test_conversions_are_exact(text, unit, value):
    assert read_quantity(text).magnitude(unit) == value


def test_every_factor_and_dimension_is_pints():
    registry, dimensions = pint.UnitRegistry(), {}
    for unit in UNITS.values():
        base = registry.Quantity(1.0, unit.pint).to_base_units()
        assert dimensions.setdefault(unit.dimension, base.dimensionality) == base.dimensionality
        assert unit.dimension == "angle" or base.magnitude == approx(float(unit.scale), rel=1e-12), unit


@settings(max_examples=400, derandomize=True, database=None)
@given(st.lists(st.sampled_from([*"0123456789.,-+e ^×²⁻%/~", "10", "mW", "dBm", "MHz", "to", "\0"])).map("".join))
def test_any_text_is_read_or_refused(text):
    try:
        quantity = read_quantity(text)
    except UnitError as error:
        assert str(error).isprintable()
    else:
        assert read_quantity(str(quantity), quantity.unit) == quantity


@pytest.mark.parametrize("text", ["5180,5825 MHz", "915,2450 MHz", "1900,850 MHz", "2402,2440-2480 MHz"])
def test_channels_joined_by_a_comma_are_not_taken_for_a_decimal(text):
    with pytest.raises(UnitError, match="one frequency or two"):
        read_band(text)


@pytest.mark.parametrize(("text", "megahertz"), [("2483,5 MHz", "2483.5"), ("2,450,000 kHz", "2450")])
def test_other_commas_in_a_frequency_are_read(text, megahertz):
    assert read_band(text).high.magnitude(UNITS["MHz"]) == Fraction(megahertz)


def test_a_prefix_that_is_spelled_out_may_be_in_capitals():
    assert read_quantity("1 MILLIWATT").unit is UNITS["mW"]


def test_the_advice_for_an_ambiguous_comma_keeps_the_sign():
    with pytest.raises(UnitError, match=r"Write -1125 or -1\.125"):
        read_quantity("-1,125 dBm")
