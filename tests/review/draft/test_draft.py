"""The draft of a report, the second opinion, and the note on radios that are never summed."""

import tomllib

import pytest

import rfsym
from rfsym.errors import DeviceError, FileError
from tests.generator.drafts import RIGHT, WRONG, score_draft
from tests.generator.reports import make_report
from tests.generator.scoring import review_of

DUAL_BAND = """RF exposure by FCC 1.1307(b)(3)(i)(C)

Band\tFreq (MHz)\tTune-up Power (dBm)\tAnt Gain (dBi)\tDistance (mm)\tERP (dBm)\tERP (mW)
BT\t2402-2480\t11\t4.94\t200\t13.79\t23.93
WIFI 2.4GHz\t2412-2462\t19\t4.94\t200\t21.79\t151.01
WIFI 5GHz\t5180-5825\t16.5\t3.43\t200\t17.78\t59.98

Band\tFreq (MHz)\tERP Limit (mW)\tResult
BT\t2402\t768.00\texempt
WIFI 2.4GHz\t2412\t768.00\texempt
WIFI 5GHz\t5180\t768.00\texempt

"""
TOGETHER = "The BT and Wi-Fi can transmit simultaneously.\n"
SUM = "Sum of ratios = 23.93/768 + 151.01/768 = 0.23 < 1.0\n"


def mpe(*rows, columns="Power (dBm) | Gain (dBi)"):
    """Each row is its cells as far as the gain, and its power density at 20 cm."""
    head = f"| Mode | Frequency (MHz) | {columns} | Separation (cm) | Power density (mW/cm²) | Result |"
    body = [f"| {cells} | 20 | {density} | Pass |" for cells, density in rows]
    return "\n".join(["RF exposure, FCC 1.1310", "", head, "|---" * (head.count("|") - 1) + "|", *body, "", ""])


@pytest.fixture
def check(tmp_path):
    def checked(text, **known):
        (tmp_path / "report.txt").write_text(text, "utf-8")
        return rfsym.check(tmp_path / "report.txt", **known)

    return checked


@pytest.fixture
def drafted(check, tmp_path):
    def keys(text, **known):
        check(text, **known).write_draft(tmp_path / "draft.toml")
        return tomllib.loads((tmp_path / "draft.toml").read_text("utf-8"))

    return keys


def notes(review, topic):
    return [note.message for note in review.notes if note.topic == topic]


def test_the_draft_evaluates_to_the_report_s_ratios_and_every_sum(drafted, tmp_path):
    keys = drafted(DUAL_BAND + TOGETHER + SUM)
    assert (keys["rules"], keys["route"], keys["distance"]) == (["fcc"], "erp-based", "200 mm")
    assert 'power = "19 dBm"  # line 5\n' in (tmp_path / "draft.toml").read_text("utf-8")
    (result,) = rfsym.evaluate(tmp_path / "draft.toml").to_dict()["assessments"]
    routes = [route for each in result["transmitters"] for route in each["routes"] if route["route"] == "erp-based"]
    assert [route["ratio"] for route in routes] == pytest.approx([23.93 / 768, 151.01 / 768, 59.98 / 768], rel=1e-3)
    assert [group["ratio"] for group in result["simultaneous"]] == pytest.approx([(23.93 + 151.01) / 768], rel=1e-3)


def test_channels_are_one_transmitter_at_the_greatest_power(drafted):
    # 20, 21 and 19 dBm into 3 dBi, over 4π × 400 cm².
    rows = [
        ("LoRa Low | 902.3 | 20 | 3", 0.0397),
        ("LoRa Mid | 915 | 21 | 3", 0.04997),
        ("LoRa High | 927.7 | 19 | 3", 0.0315),
    ]
    assert drafted(mpe(*rows))["transmitter"] == [
        {"name": "LoRa", "frequency": "902.3-927.7 MHz", "power": "21 dBm", "gain": "3 dBi"}
    ]


def test_the_inputs_are_drafted_and_not_a_wrong_result_of_them(drafted):
    columns = "Target power (dBm) | Tolerance (dB) | Duty cycle (%) | Gain (dBi) | Average EIRP (mW)"
    # 19 + 1 + 3 dBm is 199.5 mW, and half of it 99.8 mW. The last row forgets the duty cycle.
    rows = [(f"{name} | 2437 | 19 | 1 | 50 | 3 | 99.76", 0.01985) for name in ("802.11b", "802.11g")]
    last = drafted(mpe(*rows, ("802.11n | 2437 | 19 | 1 | 50 | 3 | 199.5", 0.0397), columns=columns))["transmitter"][-1]
    assert [last[key] for key in ("power", "tolerance", "duty", "gain")] == ["19 dBm", "1 dB", "50 %", "3 dBi"]


def test_an_unstated_distance_is_a_blank_that_evaluate_refuses_and_the_flag_fills(check, drafted, tmp_path):
    text = "FCC 1.1310\nFrequency: 2437 MHz\nOutput power: 20 dBm\nAntenna gain: 3 dBi\nPower density: 0.0397 mW/cm²\n"
    assert check(text).write_draft(tmp_path / "blank.toml") == ("The draft leaves distance for you to fill in.",)
    assert not notes(check(text), "second-opinion")
    with pytest.raises(DeviceError, match=r"line \d+: distance"):
        rfsym.evaluate(tmp_path / "blank.toml")
    assert drafted(text, distance="20 cm")["distance"] == "20 cm"


@pytest.mark.parametrize(
    "key", ["rules", "tier", "body", "simultaneous", "tolerance", "loss", "duty", "gain", "frequency"]
)
def test_no_blank_passes_for_a_default(key):
    transmitter = {"name": "A", "frequency": "2437 MHz", "power": "1 mW", "gain": "0 dBi"}
    device = {"rules": ["fcc"], "distance": "20 cm", "transmitter": [transmitter]}
    (device if key in ("rules", "tier", "body", "simultaneous") else transmitter)[key] = ""
    with pytest.raises(DeviceError, match=key):
        rfsym.evaluate(device)


def test_a_frequency_outside_the_named_band_is_left_blank(drafted):
    assert drafted(mpe(("LTE Band 4 | 824 | 20 | 3", 0.0397)))["transmitter"][0]["frequency"] == ""


def test_the_second_opinion_takes_the_worst_frequency_of_the_band(check):
    # 34.1 dBm gives 0.5114 mW/cm², over the 0.466 at 699 MHz. Its ERP, 1567 mW, is under Pth = 2040 × 0.824 mW.
    passing, failing = (mpe((f"{band} | 31.1 | 3", 0.5114)) for band in ("LTE Band 5 | 849", "LTE Band 12 | 716"))
    assert notes(check(passing), "second-opinion") == [
        'From the report\'s inputs for one transmitter, rfsym finds "exempt" under fcc. The report passes the device.'
    ]
    assert '"exceeds" under fcc (for LTE Band 12). The report passes' in notes(check(failing), "second-opinion")[0]


def test_radios_that_are_never_summed_are_noted_and_summed(check):
    # Each has 0.6 mW/cm² of a limit of 1.
    text = mpe(("Bluetooth | 2402 | 31.8 | 3", 0.6008), ("Wi-Fi | 2437 | 31.8 | 3", 0.6008))
    assert "2 transmitters, each alone" in notes(check(text), "second-opinion")[0]
    review = check(text + TOGETHER)
    assert notes(review, "not-summed") == [
        "The report says that Bluetooth and Wi-Fi transmit together, but it has no sum of their exposures."
    ]
    assert '"exceeds" under fcc (for a sum)' in notes(review, "second-opinion")[0]


@pytest.mark.parametrize(
    "ending",
    [
        TOGETHER + SUM,
        TOGETHER + "(23.93/768) +(151.01/768) =0.23\n",
        "The BT and Wi-Fi cannot transmit simultaneously.\n",
        "If BT and Wi-Fi transmit simultaneously, their ratios are added.\n",
    ],
)
def test_a_sum_a_denial_or_a_rule_gets_no_such_note(check, ending):
    assert not notes(check(DUAL_BAND + ending), "not-summed")


def test_a_denial_gives_no_groups(drafted):
    assert drafted(DUAL_BAND + "The BT and Wi-Fi cannot transmit simultaneously.\n")["simultaneous"] == []


def test_the_report_s_text_stays_text(drafted):
    name = 'Wi-Fi "a" # [x] = \\t'
    keys = drafted(mpe((f"{name} | 2437 | 20 | 3", 0.0397)))
    assert keys["transmitter"][0]["name"].startswith('Wi-Fi "a" # [x] =')
    assert keys["transmitter"][0]["power"] == "20 dBm"


def test_a_draft_replaces_no_file_and_needs_a_transmitter(check, tmp_path):
    (tmp_path / "mine.toml").write_text("mine")
    with pytest.raises(FileError, match="it exists"):
        check(DUAL_BAND).write_draft(tmp_path / "mine.toml")
    with pytest.raises(FileError, match=r"ends in \.toml"):
        check(DUAL_BAND).write_draft(tmp_path / "draft.txt")
    with pytest.raises(FileError, match="no transmitter"):
        check("RF exposure, FCC 1.1310\n").write_draft(tmp_path / "draft.toml")
    assert ((tmp_path / "mine.toml").read_text(), (tmp_path / "draft.toml").exists()) == ("mine", False)


def test_the_score_tells_a_right_draft_from_one_of_another_device():
    reports = [report for report in map(make_report, range(30)) if report.format == "html" and not report.slip][:2]
    drafts = [review_of(report).draft for report in reports]
    assert [score_draft(*pair).hits for pair in zip(reports, drafts, strict=True)] == [{RIGHT: 1}] * 2
    assert score_draft(reports[0], drafts[1]).hits == {WRONG: 1}
