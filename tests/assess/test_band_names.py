"""Bands by name, and the other words that a product's own terms need, in device files."""

import pytest

import rfsym


def transmitter(**keys):
    return rfsym.Transmitter(**{"name": "A", "power": "24 dBm", "gain": "3.5 dBi"} | keys)


def assessed(**keys):
    return rfsym.evaluate({"rules": ["fcc"], "distance": "20 cm", "route": "mpe", "transmitter": [transmitter(**keys)]})


@pytest.mark.parametrize(
    ("given", "read"),
    [
        ("LTE B13", ["LTE B13 (777-787 MHz)"]),
        ("nfc", ["NFC (13.56 MHz)"]),
        ("802.11b", ["Wi-Fi 2.4 GHz (2400-2483.5 MHz)"]),
        ("5G NR n71", ["NR n71 (663-698 MHz)"]),
        ("5 GHz WLAN", ["Wi-Fi 5 GHz (5150-5350 MHz)", "Wi-Fi 5 GHz (5470-5895 MHz)"]),
        ("GSM 850 MHz", ["GSM 850 (824-849 MHz)"]),
        ("2.4 GHz", ["2.4 GHz"]),
        (["n71", "902-928 MHz"], ["NR n71 (663-698 MHz)", "902-928 MHz"]),
        ("NR n78 (3450-3550 MHz)", ["NR n78 (3450-3550 MHz)"]),
        ("LTE Band 4, 1710.7 – 1754.3 MHz", ["LTE B4 (1710.7-1754.3 MHz)"]),
        ("2.4G WLAN 2412-2462 MHz", ["Wi-Fi 2.4 GHz (2412-2462 MHz)"]),
        ("NFC 13.56 MHz", ["NFC (13.56 MHz)"]),
    ],
)
def test_a_name_is_recorded_with_the_range_that_it_stood_for(given, read):
    recorded = transmitter(frequency=given).to_dict()
    assert recorded["frequency"] == read
    assert rfsym.Transmitter(**recorded) == transmitter(frequency=given)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ("LTE B29", "has no uplink.*LTE B1, B2"),
        ("Wi-Fi", "several bands.*Wi-Fi 2.4 GHz.*Wi-Fi 5 GHz.*Wi-Fi 6 GHz"),
        ("802.11n", "several bands"),
        ("Zigbee", "not the name of a band.*rfsym bands"),
        ("LTE B13 (746-756 MHz)", "is not in LTE B13, whose transmitters use 777-787 MHz"),
        ("2.4G", '"G" is not a unit'),
        ("2480-2402 MHz", "reversed"),
    ],
)
def test_a_name_that_is_not_one_band_is_refused(given, words):
    with pytest.raises(rfsym.DeviceError, match=words):
        transmitter(frequency=given)


def test_a_name_gives_the_result_of_its_range():
    [named], [typed] = (assessed(frequency=given).to_dict()["assessments"] for given in ("LTE B13", "777-787 MHz"))
    assert named["transmitters"] == typed["transmitters"]
    assert named["transmitters"][0]["ratio"] == pytest.approx(0.11187 / 0.518, rel=1e-4)


def test_the_appendix_prints_the_range_of_a_name(tmp_path):
    assessed(frequency="UNII-3").write(tmp_path / "a.md")
    assert "U-NII-3 (5725–5850" in (tmp_path / "a.md").read_text("utf-8")


@pytest.mark.parametrize(
    ("keys", "unlicensed"),
    [
        ({"frequency": "BLE"}, True),
        ({"frequency": "U-NII-1"}, True),
        ({"frequency": "Wi-Fi 2.4 GHz", "unlicensed": False}, False),
        ({"frequency": "LTE B13"}, None),
        ({"frequency": "2402-2480 MHz"}, None),
    ],
)
def test_some_names_imply_an_unlicensed_device(keys, unlicensed):
    assert transmitter(**keys).is_unlicensed is unlicensed


@pytest.mark.parametrize("mode", ["FT8", "js8", "psk31", "dmr"])
def test_a_digital_mode_is_a_full_carrier_and_keeps_its_name(mode):
    digital, carrier = (assessed(frequency="146 MHz", emission=given) for given in (mode, "carrier"))
    assert digital.assessments[0].transmitters[0].ratio == carrier.assessments[0].transmitters[0].ratio
    assert digital.device.transmitters[0].emission == mode.lower()


def test_a_gain_in_dbic_counts_as_that_in_dbi():
    circular, linear = (assessed(frequency="915 MHz", gain=gain) for gain in ("6 dBic", "6 dBi"))
    assert circular.assessments[0].transmitters[0].ratio == linear.assessments[0].transmitters[0].ratio
