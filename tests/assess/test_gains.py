"""The greatest antenna gains, against a maker's published table and arithmetic in decibels."""

import math

import pytest

import rfsym
from rfsym.assess.headroom import gains

# Telit FN990 hardware design guide 1VV0301752 rev. 3, Tables 51 and 52, which 24 dBm reproduces.
PUBLISHED = {13: 10.2, 14: 10.2, 17: 9.7, 25: 9.0, 26: 10.4, 38: 9.0, 66: 6.0}
WI_FI = {"name": "Wi-Fi", "frequency": "Wi-Fi 2.4 GHz", "power": "30 dBm", "gain": "3 dBi"}


def band(number, **keys):
    own = {"name": f"B{number}", "radio": "LTE", "frequency": f"LTE B{number}", "power": "24 dBm", "gain": "0 dBi"}
    return {key: value for key, value in (own | keys).items() if value is not None}


def module(*transmitters, **keys):
    return rfsym.evaluate({"rules": ["fcc"], "distance": "20 cm", "transmitter": list(transmitters)} | keys)


def table(assessment):
    return {row["transmitter"]: row for row in assessment.headroom().to_dict()["allowed_gain"]}


def warnings(assessment):
    return [warning.text for result in assessment.assessments for warning in result.warnings]


@pytest.mark.parametrize("keys", [{"route": "mpe"}, {}, {"rules": ["fcc-v06"]}])
def test_the_published_gains_are_reproduced_and_never_overstated(keys):
    rows = table(module(*map(band, PUBLISHED), **keys))
    for number, printed in PUBLISHED.items():
        assert rows[f"B{number}"]["allowed"]["unit"] == "dBi"
        assert -1e-9 <= printed - rows[f"B{number}"]["allowed"]["value"] <= 0.1 + 1e-9


@pytest.mark.parametrize(
    ("keys", "service"),
    [
        ({}, 6.0),
        ({"tolerance": "1.5 dB"}, 4.5),
        ({"loss": "2 dB"}, 8.0),
        ({"duty": "10 %"}, 6.0),
        ({"gain": "0 dBd"}, 6.0),
        ({"power": "200 mW"}, 6.9),
        ({"gain": ["1 dBi", "2 dBi"], "correlated": True}, 2.9),
        ({"gain": ["1 dBi", "2 dBi"], "correlated": False}, 6.0),
    ],
)
def test_the_service_limit_counts_the_power_while_transmitting(keys, service):
    row = table(module(band(66, **keys)))["B66"]
    assert row["service"] == row["allowed"] == {"value": service, "unit": "dBi"}


@pytest.mark.parametrize("declared", ["0 dBi", "12 dBi"])
def test_other_radios_take_their_share_and_other_bands_of_the_same_radio_do_not(declared):
    rows = table(module(band(13, gain=declared), band(17, gain=declared), WI_FI, route="mpe"))
    sphere = 4 * math.pi * 20**2
    left = 1 - 10**3.3 / sphere
    for name, megahertz in (("B13", 777), ("B17", 704)):
        alone = 10 * math.log10(megahertz / 1500 * sphere) - 24
        assert rows[name]["exposure_alone"]["value"] == math.floor(10 * alone) / 10
        assert rows[name]["allowed"]["value"] == math.floor(10 * (alone + 10 * math.log10(left))) / 10
    assert "Wi-Fi" not in rows


def test_no_gain_is_allowed_where_none_passes():
    row = table(module(band(66), distance="5 mm"))["B66"]
    assert (row["allowed"], row["exposure_kind"], row["service"]["value"]) == (None, "none", 6.0)


def test_a_radiated_figure_gives_no_gain():
    assessment = module(band(66, power=None, gain=None, eirp="31 dBm"))
    assert table(assessment)["B66"]["allowed"] is None
    assert any("over the service limit" in text for text in warnings(assessment))


def test_a_gain_over_the_service_limit_warns_and_changes_no_verdict():
    assert warnings(module(band(66, gain="6 dBi"))) == []
    over = module(band(66, gain="6.01 dBi", duty="50 %"))
    assert over.verdict == "exempt"
    [text] = warnings(over)
    assert "EIRP of 1.002 W is over the service limit" in text
    assert "1 W EIRP, 47 CFR 27.50(d)(4)" in text
    assert warnings(module(band(66, gain="8 dBi"), rules=["eu"])) == []


def test_an_output_power_over_its_limit_warns():
    [text] = warnings(module(band(41, power="34 dBm", gain="-2 dBi")))
    assert "output power of 2.512 W" in text


@pytest.mark.parametrize(
    ("frequency", "service", "partly"),
    [("NR n78 (3450-3550 MHz)", 6.0, False), ("NR n78", -1.0, True), ("LTE B26", 16.5, True), ("GSM 850", 16.5, False)],
)
def test_a_limit_for_a_part_of_a_band_holds_where_the_transmitter_reaches_it(frequency, service, partly):
    row = table(module(band(0, frequency=frequency)))["B0"]
    assert row["service"]["value"] == pytest.approx(service, abs=0.11)
    assert (gains.PART_OF_THE_BAND in row["notes"]) == partly


@pytest.mark.parametrize(
    ("frequency", "rules", "note"),
    [
        ("LTE B66", "fcc", gains.SERVICE_ALLOWS_LESS),
        ("1710-1780 MHz", "fcc", gains.NAME_THE_BAND),
        ("LTE B66", "ised-6", gains.EXPOSURE_ALONE),
        ("LTE B3", "fcc", gains.EXPOSURE_ALONE),
        ("LTE B13", "fcc", None),
    ],
)
def test_the_headroom_says_where_its_gain_is_for_exposure_alone(frequency, rules, note):
    room = module(band(0, frequency=frequency), rules=[rules]).headroom()
    assert room.rule_sets[0].transmitters[0].alone.gain.notes == ((note,) if note else ())


def test_the_appendix_holds_the_table_and_the_checker_finds_no_error_in_it(tmp_path):
    module(band(13), band(66), WI_FI).write(tmp_path / "a.md")
    rows = [[cell.strip() for cell in line.split("|")] for line in (tmp_path / "a.md").read_text("utf-8").splitlines()]
    assert ["", "B66", "LTE B66", "1 W EIRP, 47 CFR 27.50(d)(4)", "13.0", "10.8", "6.0", "**6.0**", ""] in rows
    checks = rfsym.check(tmp_path / "a.md").to_dict()["checks"]
    assert checks
    assert not [found for found in checks if found["status"] == "error"]
