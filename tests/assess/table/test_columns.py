"""What headings, cells and rows are taken for, and what is refused rather than guessed."""

import math

import pytest

import rfsym
from tests.assess.table.tables import HEADING, csv_file, excel_file, read, transmitters

POWER = {"power": "10 dBm", "gain": "2 dBi"}


def one_row(folder, headings, cells):
    return csv_file(folder, f"Name,f (MHz),{headings}\nA,2450,{cells}\n")


@pytest.mark.parametrize(
    ("headings", "cells", "expected"),
    [
        ("Tune-up (dBm),Ant. Gain", "10,2 dBi", POWER),
        ("power_dbm,gain_dbi", "10,2", POWER),
        ("TX power / dBm,Antenna (dBi)", "10,2", POWER),
        ("Max. Output Power¹ [dBm],Peak Antenna Gain(dBi) (Note 2)", "10,2", POWER),
        ("Power (mW),Gain (dBd)", "10 dBm,2 dBi", POWER),
        ("Target (dBm),Tolerance ± (dB),G (dBi)", "10,±1,2", POWER | {"tolerance": "1 dB"}),
        ("Tune up tolerance (dBm),G (dBi)", "10±1,2", POWER | {"tolerance": "1 dB"}),
        ("Power (dBm),Tune-up (dB),G (dBi)", "10,1,2", POWER | {"tolerance": "1 dB"}),
        ("Measured power (dBm),Tune-up (dBm),G (dBi)", "9.2,10,2", POWER),
        ("Target power (dBm),Tolerance (dB),Tune-up (dBm),G (dBi)", "9,1,10,2", POWER),
        ("Output power to antenna (adjusted for tune-up tolerance dBm),Tol. (dB),G (dBi)", "10,1,2", POWER),
        ("Power (mW),Power (dBm),Gain (numeric),Gain (dBi)", "10.00,10,1.58,2", POWER),
        ("Power (dBm),Gain (dBi),EIRP (dBm),ERP (mW)", "10,2,12,9.66", POWER),
        ("Power (dBm),Gain (dBi),S (mW/cm²),Limit,Result,Bandwidth (MHz)", "10,2,0.003,1,Pass,20", POWER),
        ("Power (dBm),Gain (dBi),Cable loss (dB),Duty (%)", "10,2,-,N/A", POWER),
        ("Power (dBm),Gain (dBi),Rx frequency (MHz)", "10,2,869-894", POWER),
        ("Power (dBm),Gain (dBi),Separation (mm)", "10,2,<5", POWER | {"distance": "5 mm"}),
        (
            "P (dBm),G (dBi),Tier,Unlicensed,Shares time,Antenna,Rules",
            "10,2,Controlled,yes,no,Dipole,fcc",
            POWER
            | {"tier": "occupational", "unlicensed": True, "shares_time": False, "antenna": "dipole", "rules": ["fcc"]},
        ),
        (
            "P (dBm),G (dBi),Dish diameter (m),Aperture efficiency (%)",
            "10,20,0.6,50",
            POWER | {"gain": "20 dBi", "antenna_diameter": "0.6 m", "aperture_efficiency": "50 %"},
        ),
        (
            "P (dBm),G (dBi),Measured E (V/m),Measured H (A/m),Measured power density (W/m²)",
            "10,2,4.1,0.35,6.1",
            POWER | {"measured_e": "4.1 V/m", "measured_h": "0.35 A/m", "measured_density": "6.1 W/m²"},
        ),
        ("E.I.R.P. (W),Tolerance (dB)", "0.1,1", {"eirp": "0.1 W", "tolerance": "1 dB"}),
        ("EIRP incl. tune-up (dBm),Tolerance (dB)", "20,1", {"eirp": "20 dBm"}),
        ("Field strength (dBuV/m @3m)", "94.9", {"field": "94.9 dBµV/m @ 3 m"}),
        ("E (dBµV/m),Measuring distance (m)", "94.9,10", {"field": "94.9 dBµV/m @ 10 m"}),
        ("P (dBm),G (dBi),Correlated", "10,2 / 3,yes", POWER | {"gain": ["2 dBi", "3 dBi"], "correlated": True}),
        (
            "P (dBm),G (dBi),Distances (mm),Exposure condition,1-g SAR (W/kg)",
            "10,2,5,Extremity,0.8",
            POWER | {"distance": "5 mm", "body": "limb", "sar_1g": "0.8 W/kg"},
        ),
    ],
)
def test_columns_as_labs_head_them(tmp_path, headings, cells, expected):
    assessment = read(one_row(tmp_path, headings, cells))
    assert assessment.device.to_dict()["transmitter"] == [{"name": "A", "frequency": ["2450 MHz"], **expected}]
    letters = [said.split()[1] for said in assessment.columns if said.startswith("Column")]
    assert letters == list("ABCDEFGHIJ"[: 2 + len(headings.split(","))]), "it says how it read each column"


@pytest.mark.parametrize(
    ("headings", "cells", "cause"),
    [
        ("P (dBm),G (dBi),Boost (dB)", "10,2,3", r'column E \("Boost \(dB\)"\): rfsym does not know.*"E=ignore"'),
        ("P (dBm),G (dBi),Foo,Bar", "10,2,3,4", r'"Foo".*\nAlso, row 1, column F \("Bar"\)'),
        ("P (dBm),G (dBi),Power without tolerance (dBm)", "10,2,7", "does not know"),
        ("P (dBm),G (dBi),SAR (W/kg)", "10,2,0.8", "1 g or 10 g"),
        ("P (dBm),Ant 1 gain (dBi),Ant 2 gain (dBi)", "10,2,2", "one antenna of several"),
        ("P (dBm),G (dBi),Beamforming gain (dB)", "10,2,3", "on top of the antenna's"),
        ("P (dBm),G (dBi),PSD (dBm/MHz)", "10,2,3", "does not know(?!.*=frequency)"),
        ("P (dBm),G (dBi),Separation (cm)", "10,2,<20", "only an upper bound"),
        ("P (dBm),G (dBi),D (m)", "10,2,0.2", "diameter of a dish"),
        ("Power,G (dBi)", "10,2", r"column C.*has no unit"),
        ("P (dBm),Gain (dB)", "10,2", "dBi"),
        ("P (MW),G (dBi)", "10,2", "MW"),
        ("P (dBm),G (dBi),Duty cycle", "10,2,0.5", "has no unit"),
        ("P (dBm),P (dBm),G (dBi)", "10,10,2", "a second time"),
        ("P (dBm),P (mW),G (dBi)", "10,20,2", "does not agree"),
        ("P (dBm),Tune-up (dBm),G (dBi)", "11,10,2", "above the tune-up limit"),
        ("Tune-up (dBm),Tolerance (dB),G (dBi)", "10,1,2", "not clear whether this includes"),
        ("Tune-up EIRP (dBm),Tolerance (dB)", "10,1", "not clear whether this includes"),
        ("P (dBm),Tolerance (dBm),G (dBi)", "10,1,2", "ambiguous"),
        ("P (mW),G (dBi)", "10±1,2", "not in dB"),
        ("P (dBm),G (dBi),EIRP (dBm)", "10,2,15", "is more than the 12 dBm"),
        ("P (dBm),G (dBi)", "10,", "needs the antenna gain"),
        ("P (dBm),G (dBi)", "TBD,2", 'row 2, column C.*"TBD"'),
        ("P (dBm),G (dBi)", "10,5,2", "row 2, column E: it has no heading"),
    ],
)
def test_a_doubtful_column_is_named(tmp_path, headings, cells, cause):
    with pytest.raises(rfsym.RfsymError, match=cause):
        read(one_row(tmp_path, headings, cells))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Frequency (MHz)\n2402~2480", ["2402-2480 MHz"]),
        ("Channel (MHz)\n2402/2441", ["2402 MHz", "2441 MHz"]),
        ('Frequency\n"2.4-2.5, 5.8 GHz"', ["2.4-2.5 GHz", "5.8 GHz"]),
        ("Band\n902-928 MHz", ["902-928 MHz"]),
        ("Uplink (MHz)\n824-849", ["824-849 MHz"]),
        ("Channel\nLowest (2412MHz)", ["2412 MHz"]),
        ("Frequency\nLTE B2/B13", ["LTE B2 (1850-1910 MHz)", "LTE B13 (777-787 MHz)"]),
        ("Technology,Band\nGSM,850", ["GSM 850 (824-849 MHz)"]),
        ("Mode\nBLE", ["Bluetooth (2402-2480 MHz)"]),
        ("Low freq (MHz),High freq (MHz)\n902,928", ["902-928 MHz"]),
    ],
)
def test_frequencies(tmp_path, text, expected):
    heading, row = text.split("\n")
    assert transmitters(csv_file(tmp_path, f"EIRP (mW),{heading}\n1,{row}"))[0]["frequency"] == expected


def test_a_heading_of_two_rows_as_csv_keeps_it(tmp_path):
    text = "Mode,Frequency (MHz),,Antenna Gain,,Output power,\n,Low,High,(dBi),(numeric),(dBm),(mW)\n"
    found = transmitters(csv_file(tmp_path, text + "BLE,2402,2480,2,1.58,10,10.0"))
    assert found == [{"name": "BLE", "frequency": ["2402-2480 MHz"], **POWER}]


def test_a_row_of_units_may_repeat_the_headings_but_not_contradict_them(tmp_path):
    assert transmitters(csv_file(tmp_path, f"{HEADING}\n-,MHz,dBm,dBi\nA,2450,10,2"))[0]["power"] == "10 dBm"
    with pytest.raises(rfsym.RfsymError, match="column C"):
        read(csv_file(tmp_path, f"{HEADING}\n,MHz,mW,dBi\nA,2450,10,2"))


def test_titles_sections_totals_and_notes_are_named(tmp_path):
    text = f"ACME radios\n\n{HEADING},Ratio\nIndoor\nA,2450,10,2,0.1\n{HEADING},Ratio\nB,915,10,2,0.2\nTotal,,,,0.3\n"
    assessment = read(csv_file(tmp_path, text + '"Note: channels 1, 6, 11, 13"\n# Distance: 5 mm\n'))
    assert [each.name for each in assessment.device.transmitters] == ["A", "B"]
    said = " ".join(assessment.columns)
    assert all(each in said for each in ('1 ("ACME radios")', '4 ("Indoor")', '8 ("Total")', '9 ("Note'))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"{HEADING}\nA,2450,10,2\nB;2450;30;2", "row 3.*a whole row in one cell"),
        (f'{HEADING}\nA,2450,10,2\n"B,2450,30,2\nC,2450,30,2', "row 3.*stray quotation mark"),
        (f'{HEADING},Notes\nA,2450,10,2,"rod\nB, 2450, 30, 2,', "row 2.*stray quotation mark"),
        (f"{HEADING}\nA,2450,10,2\nDistance: 5 mm", "row 3.*Move it above the headings"),
        (f"Typ,Frequenz,Leistung\nB,2450,30\n{HEADING}\nA,2450,10,2", "row 2.*above the headings"),
        (f"Tolerance,2 dB\n{HEADING}\nA,2450,10,2", "row 1.*give it a column"),
        (f"Ground reflexion,yes\n{HEADING}\nA,2450,10,2", 'Did you mean "ground reflection"'),
        (f"{HEADING}\nA,2450,10,2\n,2480,12,2", "row 3.*if the cell was merged"),
        (f"{HEADING}\n", "no transmitter"),
    ],
)
def test_no_input_passes_for_a_remark(tmp_path, text, cause):
    with pytest.raises(rfsym.RfsymError, match=cause):
        read(csv_file(tmp_path, text))


def test_an_empty_cell_is_pointed_out(tmp_path):
    said = read(csv_file(tmp_path, f"{HEADING},Tolerance (dB)\nA,2450,10,2,1\nB,2450,10,2,")).columns
    assert said[-1].endswith("It is empty in row 3, where no tolerance is added.")


def test_a_sum_takes_the_worst_mode_of_each_radio(tmp_path):
    rows = "Wi-Fi,b,2437,1000\nWi-Fi,g,2437,2000\nLTE,B2,1900,500\nLTE,B7,2550,250"
    (together,) = read(csv_file(tmp_path, f"Radio,Mode,f (MHz),EIRP (mW)\n{rows}"), route="mpe").assessments[0].sums
    assert together.ratio == pytest.approx((2000 + 500) / (4 * math.pi * 20**2))


def test_rows_of_one_name_are_not_taken_for_modes(tmp_path):
    assessment = read(csv_file(tmp_path, f"{HEADING}\nBT,2402,10,2\nBT,2480,10,2"))
    assert assessment.assessments[0].sums[0].transmitters == ("BT (2402 MHz)", "BT (2480 MHz)")
    assert "count as separate transmitters" in assessment.columns[-1]


def test_names_stay_as_typed_but_on_one_line(tmp_path):
    names = [r'+1 <script>x</script> \input{a} #read("a") $_{&%', "蓝牙", "Wi-Fi\n5\xa0GHz", 7]
    path = excel_file(tmp_path, [HEADING.split(","), *([name, 2450, 10, 2] for name in names)])
    assert [each["name"] for each in transmitters(path)] == [*names[:2], "Wi-Fi 5 GHz", "7"]


def test_a_name_in_csv_is_never_a_formula(tmp_path):
    name = r'=1+1 <script>x</script> \input{a} #read("a") $_{&%'
    assert transmitters(csv_file(tmp_path, f"{HEADING}\n{name},2450,10,2"))[0]["name"] == name


def test_flags_give_what_the_table_lacks(cli, tmp_path):
    path = csv_file(tmp_path, "Name,频率,Level,Gain (dBi),Who\nA,2450,10,2,Kim\nB,2450,10,2,Lee")
    flags = ["--column", "频率=frequency MHz", "--column", "C=power dBm", "--column", "who=ignore"]
    assert "--rules" in cli("evaluate", path, *flags).err
    assert "--distance" in cli("evaluate", path, *flags, "--rules", "fcc").err
    flags += ["--rules", "fcc", "--distance", "20 cm", "--simultaneous", "none", "--route", "mpe"]
    run = cli("evaluate", path, *flags, "--format", "json")
    (found,) = run.json["assessments"]
    assert found["transmitters"][0]["ratio"] == pytest.approx(10**1.2 / (4 * math.pi * 20**2))
    assert found["simultaneous"] == []
    assert 'Column E ("Who") is not used, as you asked.' in run.err


@pytest.mark.parametrize(
    ("columns", "cause"), [({"Powr (dBm)": "eirp"}, "no such column"), ({"C": "powr"}, 'Did you mean "power"')]
)
def test_a_wrong_answer_about_a_column_is_refused(tmp_path, columns, cause):
    with pytest.raises(rfsym.RfsymError, match=cause):
        read(csv_file(tmp_path, f"{HEADING}\nA,2450,10,2"), columns=columns)


def test_rows_above_the_table_give_the_devices_keys_and_flags_replace_them(tmp_path):
    above = "Rules: eu\nSeparation (mm),5\nTier,Controlled\nSimultaneous,A + B\nFCC ID,ABC-1\n"
    path = csv_file(tmp_path, f"{above}{HEADING}\nA,2450,10,2\nB,2450,10,2\nC,2450,10,2")
    keys = rfsym.evaluate(path).device.to_dict()
    assert [keys[each] for each in ("rules", "distance", "tier")] == [["eu"], "5 mm", "occupational"]
    assert (keys["simultaneous"], keys["appendix"]) == ([["A", "B"]], {"fcc_id": "ABC-1"})
    assert read(path).device.to_dict() == keys | {"rules": ["fcc"], "distance": "20 cm"}


@pytest.mark.parametrize(("row", "key", "value"), [("Route,mpe", "route", "mpe"), ("Name,Radio", "name", "Radio")])
def test_a_key_right_above_the_headings_is_no_heading(tmp_path, row, key, value):
    assert read(csv_file(tmp_path, f"{row}\n{HEADING}\nA,2450,10,2")).device.to_dict()[key] == value
