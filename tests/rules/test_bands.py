import pickle
import random
from fractions import Fraction

import pytest

from rfsym.errors import UnitError
from rfsym.rules.band_names import bands_named, read_band
from rfsym.rules.bands import BANDS, overlap
from rfsym.units import read_band as read_range

# A second transcription of the published tables, as "number:uplink".
UPLINKS = """
1:1920-1980 2:1850-1910 3:1710-1785 4:1710-1755 5:824-849 7:2500-2570 8:880-915 11:1427.9-1447.9 12:699-716
13:777-787 14:788-798 17:704-716 18:815-830 19:830-845 20:832-862 21:1447.9-1462.9 25:1850-1915 26:814-849 27:807-824
28:703-748 30:2305-2315 31:452.5-457.5 34:2010-2025 38:2570-2620 39:1880-1920 40:2300-2400 41:2496-2690 42:3400-3600
43:3600-3800 46:5150-5925 48:3550-3700 53:2483.5-2495 65:1920-2010 66:1710-1780 70:1695-1710 71:663-698 72:451-456
73:450-455 85:698-716 87:410-415 88:412-417 103:787-788 106:896-901
"""


def test_the_lte_bands_are_the_published_ones():
    published = {f"LTE B{cell.split(':')[0]}": f"{cell.split(':')[1]} MHz" for cell in UPLINKS.split()}
    assert {name: band.range_words for name, band in BANDS.items() if name.startswith("LTE")} == published


@pytest.mark.parametrize(
    ("name", "ranges"),
    [
        ("NR n71", "663-698 MHz"),
        ("NR n77", "3300-4200 MHz"),
        ("NR n78", "3300-3800 MHz"),
        ("NR n79", "4400-5000 MHz"),
        ("NR n96", "5925-7125 MHz"),
        ("GSM 850", "824-849 MHz"),
        ("GSM 900", "880-915 MHz"),
        ("GSM 1800", "1710-1785 MHz"),
        ("GSM 1900", "1850-1910 MHz"),
        ("WCDMA IV", "1710-1755 MHz"),
        ("WCDMA VI", "830-840 MHz"),
        ("WCDMA IX", "1749.9-1784.9 MHz"),
        ("U-NII-2C", "5470-5725 MHz"),
        ("U-NII-7", "6525-6875 MHz"),
        ("Wi-Fi 2.4 GHz", "2400-2483.5 MHz"),
        ("Wi-Fi 5 GHz", "5150-5350 MHz and 5470-5895 MHz"),
        ("Wi-Fi 6 GHz", "5925-7125 MHz"),
        ("Bluetooth", "2402-2480 MHz"),
        ("NFC", "13.56 MHz"),
    ],
)
def test_the_other_bands_are_the_published_ones(name, ranges):
    assert BANDS[name].range_words == ranges


@pytest.mark.parametrize(
    ("names", "limits"),
    [
        ("LTE B5|NR n5|WCDMA V|GSM 850", "22.913(a)(2): 7 W ERP"),
        ("LTE B2|LTE B25|NR n25|WCDMA II|GSM 1900", "24.232(c): 2 W EIRP"),
        ("LTE B30", "27.50(a)(3)(i): 250 mW EIRP in any 5 MHz"),
        ("LTE B13", "27.50(b)(10): 3 W ERP|27.50(b)(9): 30 W ERP"),
        ("LTE B12|LTE B17|LTE B85", "27.50(c)(10): 3 W ERP|27.50(c)(9): 30 W ERP"),
        ("LTE B71|NR n71", "27.50(c)(10): 3 W ERP"),
        ("LTE B4|LTE B66|LTE B70|WCDMA IV", "27.50(d)(4): 1 W EIRP"),
        ("LTE B7|LTE B38|LTE B41", "27.50(h)(2): 2 W EIRP|27.50(h)(2): 2 W output"),
        ("NR n77", "27.50(k)(3): 1 W EIRP|27.50(j)(3): 1 W EIRP"),
        ("LTE B14", "90.542(a)(7): 3 W ERP|90.542(a)(6): 30 W ERP"),
        ("LTE B26", "22.913(a)(2): 7 W ERP|90.635(b): 100 W output"),
        ("LTE B48", "96.41(b): 23 dBm EIRP in any 10 MHz"),
        ("LTE B1|LTE B20|GSM 900|GSM 1800|WCDMA VI|Bluetooth|U-NII-1", ""),
    ],
)
def test_the_service_limits_are_those_of_47_cfr(names, limits):
    for name in names.split("|"):
        assert "|".join(f"{limit.source.citation[7:]}: {limit}" for limit in BANDS[name].limits) == limits


def test_a_limit_for_part_of_a_band_lies_in_that_band():
    parts = [(band, limit.part) for band in BANDS.values() for limit in band.limits if limit.part]
    assert parts
    assert all(overlap(band.ranges[0], part) for band, part in parts)


def test_only_the_recalled_limit_is_unconfirmed():
    sources = {limit.source for band in BANDS.values() for limit in band.limits} | {b.source for b in BANDS.values()}
    assert [source.citation for source in sources if source.evidence == "unconfirmed"] == ["47 CFR 27.50(j)(3)"]


def test_the_names_of_wi_fi_and_bluetooth_imply_an_unlicensed_device():
    assert {name.split()[0][:5] for name, band in BANDS.items() if band.unlicensed} == {"Wi-Fi", "U-NII", "Bluet"}


def test_a_band_covers_its_edges_and_not_its_gap():
    assert BANDS["LTE B11"].covers(1427.9) and BANDS["LTE B11"].covers(Fraction("1447.9"))
    assert not BANDS["LTE B11"].covers(1448) and not BANDS["Wi-Fi 5 GHz"].covers(5400)


def test_ranges_that_only_touch_do_not_overlap():
    assert not overlap(read_range("814-824 MHz"), read_range("824-849 MHz"))
    assert overlap(read_range("824 MHz"), read_range("0.824-0.849 GHz"))


def test_every_band_is_read_from_its_own_name_and_survives_pickling():
    for name, band in BANDS.items():
        assert read_band(name) is band
        assert band in bands_named(name)
        assert pickle.loads(pickle.dumps(band)) == band


SPELLINGS = {
    "LTE B13": "FDD B13|B13|Band 13|LTE 13|LTEB13|lte_band_13|LTE FDD Band 13|Band 13 LTE|LTE Band XIII|ＬＴＥ Ｂ１３",
    "LTE B4": "eMTC Band 4|LTE-M band 4|LTE Cat-M1 B4|NB-IoT B4|Cat NB2 Band4|4G B4|LTE Cat 1 B4|LTE Band 4 (uplink)",
    "LTE B41": "TDD Band 41|TD-LTE B41|LTE CA_41C",
    "NR n71": "n71|5G NR n71|5G n71|NR Band 71|NR Band n71|FR1 n71|NRn71",
    "WCDMA V": "WCDMA Band V|UMTS Band 5|WCDMA B5|UMTS850|WCDMA FDD V|HSPA+ Band V|W-CDMA 850|WCDMA 850 Band V",
    "GSM 850": "GSM850|GPRS 850|EDGE850|GSM 850 MHz|GSM Band 850",
    "GSM 900": "EGSM900|E-GSM 900",
    "GSM 1800": "DCS1800|DCS 1800",
    "GSM 1900": "PCS 1900|PCS1900",
    "Bluetooth": "BLE|BT|BT EDR|BT 5.2|Bluetooth LE|Bluetooth (BR/EDR)|Bluetooth Low Energy|BLE 2.4G|2.4 GHz Bluetooth",
    "Wi-Fi 2.4 GHz": "2.4G WLAN|802.11b|IEEE 802.11g|802.11b/g/n|WiFi2.4G|WLAN 2.4|Wi‑Fi 2,4 GHz|802.11n(HT40) 2.4GHz",
    "Wi-Fi 5 GHz": "5G Wi-Fi|WLAN 5|WLAN5GHz|802.11a|802.11a/n/ac|802.11ac VHT80|5 GHz RLAN",
    "Wi-Fi 6 GHz": "Wi-Fi 6E|6 GHz WLAN|802.11ax 6GHz",
    "U-NII-1": "UNII-1|UNII1|5G WIFI B1|5.2G Wi-Fi|U-NII Band I|802.11a UNII-1",
    "U-NII-2A": "UNII-2A|U-NII 2a|WLAN 5.3 GHz",
    "U-NII-2C": "UNII-2C|UNII 2 Ext|UNII-2e|5.6G WLAN",
    "U-NII-3": "UNII3|5.8G WiFi",
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_the_usual_spellings_are_read(name):
    for spelling in SPELLINGS[name].split("|"):
        assert read_band(spelling).name == name, spelling
        assert BANDS[name] in bands_named(spelling), spelling


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("LTE B29", "has no uplink.*LTE B1, B2, B3"),
        ("n75", "has no uplink"),
        ("LTE B24", "does not know the range of LTE band 24"),
        ("NR n258", "does not know the range of NR band 258"),
        ("802.11ah", "does not know"),
        ("Wi-Fi HaLow", "does not know"),
        ("Wi-Fi", r"several bands.*Wi-Fi 2.4 GHz \(2400-2483.5 MHz\), Wi-Fi 5 GHz.*Wi-Fi 6 GHz"),
        ("Wi-Fi 6", "several bands"),
        ("802.11n", "several bands"),
        ("Band 4", "several bands.*LTE B4.*U-NII-3"),
        ("U-NII-2", "several bands.*U-NII-2A.*U-NII-2C"),
        ("GSM", "several bands.*GSM 850.*GSM 1900"),
        ("LTE", "several bands"),
        ("LTE 700", "several bands.*LTE B12.*LTE B13"),
        ("LTE B2/B4", "several bands"),
        ("LTE B13 downlink", "not the name of a band"),
        ("2.4 GHz", "not the name of a band"),
        ("Bluetoth", 'Did you mean "Bluetooth"'),
        ("", "not the name of a band"),
        ("LTE B13" + " " * 200 + "x", "not the name of a band"),
    ],
)
def test_a_name_that_is_not_one_band_is_refused_with_the_choices(text, words):
    with pytest.raises(UnitError, match=words):
        read_band(text)


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("LTE Band 4, 20 MHz QPSK", "LTE B4"),
        ("LTE B4/1.4MHz", "LTE B4"),
        ("LTE Band 5 850 MHz", "LTE B5"),
        ("LTE 700 B12", "LTE B12"),
        ("LTE Band 2/4/12", "LTE B2|LTE B4|LTE B12"),
        ("LTE Band 12(17)", "LTE B12|LTE B17"),
        ("Band 4", "LTE B4|WCDMA IV|U-NII-3|U-NII-4"),
        ("WLAN 5 GHz Band 3", "U-NII-2C|U-NII-3"),
        ("GPRS850 2 slots", "GSM 850"),
        ("LTE Band 2 + WLAN 2.4G", "LTE B2|Wi-Fi 2.4 GHz"),
        ("BT + 2.4G Wi-Fi", "Bluetooth|Wi-Fi 2.4 GHz"),
        ("BT 2.4G Wi-Fi", "Bluetooth|Wi-Fi 2.4 GHz"),
        ("802.11 n20", "Wi-Fi 2.4 GHz|Wi-Fi 5 GHz"),
        ("n40", "NR n40|Wi-Fi 2.4 GHz|Wi-Fi 5 GHz"),
        ("Wi-Fi channel 6, antenna 5", "Wi-Fi 2.4 GHz|Wi-Fi 5 GHz|Wi-Fi 6 GHz"),
        ("WLAN 2.4 dBi", "Wi-Fi 2.4 GHz|Wi-Fi 5 GHz|Wi-Fi 6 GHz"),
        ("NFC 13.56 MHz", "NFC"),
    ],
)
def test_a_label_names_every_band_that_it_may_mean(text, names):
    assert "|".join(band.name for band in bands_named(text)) == names


@pytest.mark.parametrize(
    "text",
    ["LTE", "LTE 5 MHz", "LTE 16QAM", "LTE B29", "5G", "2.4 GHz", "Table B.2", "band edge 2400", "Band 2402-2480",
     "the band is", "subtracted", "table", "10 pcs", "Zigbee", "802.11ah", "ANT1", "13 dB2", "Antenna B 2"],
)  # fmt: skip
def test_other_text_names_no_band(text):
    assert bands_named(text) == ()


def test_any_mixture_of_the_words_is_read_or_refused():
    pieces = [*"|".join(SPELLINGS.values()).replace("|", " ").split(), *"/,()+ 0259ixvbn", "999", "and", "u-nii", "CA"]
    chance = random.Random(1)
    read = 0
    for _ in range(3000):
        text = chance.choice(("", " ")).join(chance.choices(pieces, k=chance.randint(1, 4)))
        named = bands_named(text)
        try:
            band = read_band(text)
        except UnitError:
            continue
        read += 1
        assert band in named or not named or any(band.covers(part.low) for part in named), text
    assert read > 100
