"""The workbook's formulas, as LibreOffice works them out, against rfsym and against arithmetic."""

import math

import pytest

import rfsym
from rfsym.documents.workbook import changed_inputs, record_in
from tests.assess import random_devices
from tests.assess.devices import radio
from tests.documents.workbook import spreadsheet
from tests.documents.workbook.spreadsheet import AGAIN, CHECK, MEASURE, headline, results


def device(rules, distance, *transmitters, **keys):
    return {"rules": rules, "distance": distance, "transmitter": list(transmitters), **keys}


EVERY_RULE_SET = device(
    random_devices.RULES,
    "25 cm",
    radio("2.4 GHz", "2412-2462 MHz", power="17 dBm", tolerance="1 dB", radio="Wi-Fi"),
    radio("5 GHz", "5180-5825 MHz", power="40 mW", gain=["2 dBi", "3 dBi"], correlated=True, radio="Wi-Fi"),
    radio("LoRa", "902-928 MHz", erp="0.02 W", gain="1 dBd", duty="10 %"),
    radio("NFC", "13.56 MHz", field="54.5 dBµV/m @ 3 m"),
)
COIL = {"coil_turns": 10, "coil_current": "0.1 A", "coil_size": "40 mm"}
ONE = device(["fcc"], "20 cm", radio(power="20 dBm", route="mpe"))
TWO = device(["fcc"], "20 cm", radio("A", power="20 dBm", duty="50 %"), radio("B", power="10 mW"))
SMALL = device(["fcc"], "0 mm", radio("A", "10 GHz", power="0.3 mW"), radio("B", "10 GHz", power="-5 dBm"))
HANDSET = device(["fcc-v06"], "5 mm", radio("LTE", power="23 dBm", sar_1g="1.1 W/kg"), radio("BT", power="2 mW"))
PEAKS = device(
    ["fcc-v06"],
    "5 mm",
    radio("A", power="23 dBm", sar_1g="1.1 W/kg", sar_peak=["0 mm", "0 mm", "0 mm"]),
    radio("B", power="23 dBm", sar_1g="1.0 W/kg", sar_peak=["100 mm", "0 mm", "0 mm"]),
)
WIFI_6E = device(["fcc", "ised-6"], "20 cm", radio("A", "5925-7125 MHz", power="2 mW"), radio("B", power="0.8 mW"))
LOOP = device(["fcc", "eu"], "4 m", radio("A", "7 MHz", power="1 W", gain="1.75 dBi", antenna="loop"))
FIELDS = {"measured_e": "10 V/m", "measured_h": "0.3 A/m"}
CHARGERS = device(["fcc", "eu", "icnirp-2020"], "25 cm", *(radio(name, "111-148 kHz", **FIELDS) for name in "AB"))
DISH = device(["fcc"], "20 m", radio("A", "14-14.5 GHz", power="4 W", gain="43.2 dBi", antenna_diameter="1.2 m"))
PAUSING = device(["fcc"], "30 cm", radio(power="1 W", on_time="1 s", off_time="99 s"))
SHARING = device(
    ["fcc", "ised-6"],
    "5 mm",
    *(radio(name, power="2 mW", duty="45 %", radio="SoC", shares_time=name != "C") for name in "ABC"),
)


def moved(distance, count=4):
    return [(index, "distance", distance) for index in range(count)]


FOLLOWING = {
    "as assessed": (EVERY_RULE_SET, []),
    "more power": (EVERY_RULE_SET, [(0, "power", 32), (0, "tolerance", 3.5), (2, "erp", 0.3), (2, "duty", 1)]),
    "far too much gain": (EVERY_RULE_SET, [(1, "gain", 29), (1, "loss", 2), (3, "field", 120)]),
    "touching": (EVERY_RULE_SET, [*moved(0), (0, "power", -3), (1, "power", 0.2)]),
    "portable": (EVERY_RULE_SET, moved(4.2)),
    "on the edges of routes": (EVERY_RULE_SET, [(n, "distance", at) for n, at in enumerate((19.9999, 20, 40, 40.1))]),
    "as workers": (EVERY_RULE_SET | {"tier": "occupational", "ground_reflection": True}, [(0, "power", 37)]),
    "on a limb": (EVERY_RULE_SET | {"body": "limb", "interpolate": True}, moved(2.7)),
    "a turning point": (device(["fcc-v06"], "60 mm", radio("A", "150-1400 MHz", power="1 W")), [(0, "distance", 90)]),
    "a tie in the rounding": (device(["fcc-v06"], "5 mm", radio(power="1 mW")), [(0, "power", 10.5)]),
    "coils": (
        device(["ised-6", "eu"], "30 cm", *(radio(name, "150 kHz", eirp="1 mW", **COIL) for name in "AB")),
        moved(1.5, 2),
    ),
    "pauses": (
        device(["fcc", "eu"], "3 m", radio("A", "29 MHz", power="100 W", on_time="2 min", off_time="3 min")),
        [(0, "power", 1500)],
    ),
    "under 1 mW together": (SMALL, [(0, "power", 0.6)]),
    "over 1 mW together": (SMALL, [(0, "power", 0.7)]),
    "1 mW each, far apart": (SMALL | {"antenna_spacing": "2 cm"}, [(0, "power", 0.9)]),
    "an implant": (SMALL | {"body": "implant", "rules": ["fcc", "ised-6"]}, [(0, "power", 1.1)]),
    "less power than was measured": (HANDSET, [(0, "power", 20)]),
    "a new measurement": (HANDSET, [(0, "power", 24), (0, "sar_1g", 1.4)]),
    "a failing measurement": (HANDSET, [(0, "power", 24), (0, "sar_1g", 1.7)]),
    "a local SAR beside a failing far field": (
        device(["fcc", "ised-6"], "30 cm", radio(power="50 W", sar_1g="1 W/kg")),
        [(0, "power", 40)],
    ),
    "peaks as assessed": (PEAKS, []),
    "on the limit as assessed": (device(["fcc"], "0 mm", radio("A", "10 GHz", power="-3 dBm", tolerance="3 dB")), []),
    "a hair over the limit": (device(["fcc"], "0 mm", radio("A", "10 GHz", power="1.0000000000000000001 mW")), []),
    "across 6 GHz, from mobile to portable": (WIFI_6E, [(0, "distance", 1), (1, "distance", 1.5)]),
    "across 6 GHz, with a failing upper part": (WIFI_6E, [(0, "distance", 0.5), (0, "gain", 9)]),
    "a loop that comes near": (LOOP, [(0, "distance", 1.5)]),
    "a loop beyond λ/2π": (LOOP, [(0, "distance", 7)]),
    "measured fields, summed apart": (CHARGERS, [(0, "measured_h", 3), (1, "measured_e", 60)]),
    "measured fields over their limits": (CHARGERS, [(0, "measured_h", 22), (0, "duty", 0.01)]),
    "a dish, into its far field": (DISH, [(0, "distance", 130), (0, "power", 90)]),
    "a dish, into its near field": (DISH, [(0, "distance", 2)]),
    "modes that share time": (SHARING, [(0, "duty", 0.3), (2, "power", 4)]),
    **{f"every key {seed}": (random_devices.full_device(seed, count=3), []) for seed in range(7)},
    **{
        f"random device {seed}": (random_devices.device(seed, count=3), [(0, "tolerance", 4), (1, "duty", 0.2)])
        for seed in (0, 7, 14, 21, 28, 35)
    },
}
UNUSABLE = {
    "text": [(0, "power", "20 dBm")],
    "a number as text": [(0, "gain", "3")],
    "an empty cell": [(0, "gain", None)],
    "an error": [(0, "power", "=1/0")],
    "a negative power": [(1, "power", -10)],
    "no power": [(1, "power", 0)],
    "a negative distance": [(0, "distance", -20)],
    "a negative tolerance": [(0, "tolerance", -3)],
    "no duty": [(0, "duty", 0)],
    "a duty over 100 %": [(0, "duty", 50)],
    "a level that underflows": [(0, "power", -4000)],
}
OTHERS = {
    "one watt": (ONE, [(0, "power", 30), (0, "gain", 3), (0, "distance", 25)]),
    "too near": (ONE, [(0, "distance", 19)]),
    "onto the limit": (SMALL, [(0, "power", 1)]),
    "peaks changed": (PEAKS, [(0, "sar_1g", 1.5)]),
    "more power than was measured": (HANDSET, [(0, "power", 26)]),
    "nearer than was measured": (HANDSET, [(0, "distance", 0)]),
    "nearer than the fields were measured": (CHARGERS, [(0, "distance", 21)]),
    "pauses, from mobile to portable": (PAUSING, [(0, "distance", 5)]),
    "text beside a measurement": (HANDSET, [(0, "power", "=NA()")]),
    **{name: (TWO, edits) for name, edits in UNUSABLE.items()},
}
RECORD = b'{"a": "' + bytes(range(256)).hex().encode() + b'"}'


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    cases, books = FOLLOWING | OTHERS, {}
    for each, _ in cases.values():
        books[id(each)] = books.get(id(each)) or spreadsheet.book_of(each)
    files = {name: spreadsheet.typed(books[id(each)], edits) for name, (each, edits) in cases.items()}
    files["whole"] = spreadsheet.whole_book(TWO, RECORD)
    contents = spreadsheet.saved_by_libreoffice(list(files.values()), tmp_path_factory.mktemp("books"))
    return dict(zip(files, contents, strict=True))


def verdicts(content, rules):
    sheets = spreadsheet.shown(content)
    return headline(sheets), [row["Verdict"] for row in results(sheets, rules)]


@pytest.mark.parametrize("name", FOLLOWING)
def test_the_cells_follow_rfsym(saved, name):
    spreadsheet.assert_follows(spreadsheet.shown(saved[name]), spreadsheet.changed(*FOLLOWING[name]))


def test_the_cases_reach_every_verdict_alone_and_in_a_sum(saved):
    rows = [
        row
        for name, (each, _) in FOLLOWING.items()
        if each is EVERY_RULE_SET
        for sheets in [spreadsheet.shown(saved[name])]
        for rules in each["rules"]
        for row in results(sheets, rules)
    ]
    assert len({(row["Transmitter"].startswith("Together"), row["Verdict"]) for row in rows}) == 2 * 4


def test_the_stored_values_are_those_that_are_recalculated(saved):
    """A preview shows the stored values, which are worked out without a spreadsheet program."""
    stored = spreadsheet.shown(spreadsheet.book_of(EVERY_RULE_SET))
    for name, rows in spreadsheet.shown(saved["as assessed"]).items():
        for recalculated, row in zip(rows, stored[name], strict=True):
            for cell, expected in zip(row, recalculated, strict=True):
                assert (cell or None) == (
                    pytest.approx(expected) if cell and not isinstance(cell, str) else expected or None
                )


def test_a_changed_row_against_arithmetic(saved):
    sheets = spreadsheet.shown(saved["one watt"])
    (row,), density = results(sheets, "fcc"), 1000 * 10**0.3 / (4 * math.pi * 25**2)
    assert (row["Value"], row["Limit"], row["Unit"]) == (pytest.approx(density), 1, "mW/cm²")
    assert sheets["Summary"][7][1:5] == ("complies", pytest.approx(density), 5.95, "A")
    assert "have been changed" in sheets["Summary"][4][0]


def test_a_route_that_no_longer_applies_says_so(saved):
    (row,) = results(spreadsheet.shown(saved["too near"]), "fcc")
    assert (row["mpe"], row["Ratio"], row["Verdict"]) == ("does not apply", "n/a", "evaluation-required")


@pytest.mark.parametrize("name", UNUSABLE)
def test_an_unusable_input_gives_no_verdict(saved, name):
    alone = [CHECK, "exempt"] if UNUSABLE[name][0][0] == 0 else ["exempt", CHECK]
    assert verdicts(saved[name], "fcc") == (CHECK, [*alone, CHECK])


@pytest.mark.parametrize(
    ("name", "rules", "expected"),
    [
        ("onto the limit", "fcc", (AGAIN, [AGAIN, "exempt", AGAIN])),
        ("peaks changed", "fcc-v06", (AGAIN, ["complies", "complies", AGAIN])),
        ("more power than was measured", "fcc-v06", (MEASURE, [MEASURE, "exempt", MEASURE])),
        ("nearer than was measured", "fcc-v06", (MEASURE, [MEASURE, "exempt", MEASURE])),
        ("nearer than the fields were measured", "fcc", (MEASURE, [MEASURE, "complies", MEASURE])),
        ("pauses, from mobile to portable", "fcc", (AGAIN, [AGAIN])),
        ("text beside a measurement", "fcc-v06", (CHECK, [CHECK, "exempt", CHECK])),
    ],
)
def test_what_cells_cannot_decide_is_no_pass(saved, name, rules, expected):
    assert verdicts(saved[name], rules) == expected


def test_the_record_survives_saving(saved):
    assert record_in(saved["whole"]) == RECORD
    assert changed_inputs(saved["whole"], rfsym.evaluate(TWO)) == ()
