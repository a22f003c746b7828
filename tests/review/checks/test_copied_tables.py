"""Copied tables of limits, typed here from the regulations, in the layouts that extraction leaves."""

import re

import pytest

from tests.review.checks.printed_reports import checks

FCC = """\
Frequency range (MHz)|Electric field (V/m)|Magnetic field (A/m)|Power density (mW/cm2)|Averaging time (minutes)
(A) Limits for Occupational/Controlled Exposure
0.3-3.0|614|1.63|*(100)|6
3.0-30|1842/f|4.89/f|*(900/f2)|6
30-300|61.4|0.163|1.0|6
300-1,500|--|--|f/300|6
1,500-100,000|--|--|5|6
(B) Limits for General Population/Uncontrolled Exposure
0.3-1.34|614|1.63|*(100)|30
1.34-30|824/f|2.19/f|*(180/f2)|30
30-300|27.5|0.073|0.2|30
300-1,500|--|--|f/1500|30
1,500-100,000|--|--|1.0|30"""

ERP = """\
RF source frequency (MHz)|Threshold ERP (watts)
0.3-1.34|1,920 R2
1.34-30|3,450 R2/f2
30-300|3.83 R2
300-1,500|0.0128 R2f
1,500-100,000|19.2R2"""

SAFETY_CODE = """\
Frequency range (MHz)|Electric field (V/m rms)|Magnetic field (A/m rms)|Power density (W/m2)|Reference period (minutes)
0.003-10|83|90|-|Instantaneous*
0.1-10|-|0.73/ f|-|6**
1.1-10|87/ f 0.5|-|-|6**
10-20|27.46|0.0728|2|6
20-48|58.07/ f 0.25|0.1540/ f 0.25|8.944/ f 0.5|6
48-300|22.06|0.05852|1.291|6
300-6000|3.142 f 0.3417|0.008335 f 0.3417|0.02619f0.6834|6
6000-15000|61.4|0.163|10|6
15000-150000|61.4|0.163|10|616000/ f 1.2
150000-300000|0.158 f 0.5|4.21 x 10-4 f 0.5|6.67 x 10-5 f|616000/ f 1.2"""

EUROPE = """\
Frequency range|E-field strength (V/m)|H-field strength (A/m)|B-field (μT)|Equivalent power density Seq (W/m2)
0-1 Hz|-|3,2 × 104|4 × 104|-
1-8 Hz|10 000|3,2 × 104/f2|4 × 104/f2|-
0,8-3 kHz|250/f|5|6,25|-
3-150 kHz|87|5|6,25|-
0,15-1 MHz|87|0,73/f|0,92/f|-
1-10 MHz|87/f1/2|0,73/f|0,92/f|-
10-400 MHz|28|0,073|0,092|2
400-2 000 MHz|1,375 f1/2|0,0037 f1/2|0,0046 f1/2|f/200
2-300 GHz|61|0,16|0,20|10"""

ISSUE_4 = """\
Frequency range (MHz)|Electric field (V/m rms)|Magnetic field (A/m rms)|Power density (W/m2)|Averaging time (minutes)
0.003-1|280|2.19|-|6
1-10|280/f|2.19/f|-|6
10-30|28|2.19/f|-|6
30-300|28|0.073|2|6
300-1500|1.585 f0.5|0.0042 f0.5|f/150|6
1500-15000|61.4|0.163|10|6
15000-150000|61.4|0.163|10|616000/f1.2"""

SHORT = """\
Frequency range (MHz)|Power density (mW/cm2)
300 – 1500|F/1500
1500 – 100000|1.0"""

APPENDIX_A = """\
MHz|5|10|15|20|25|mm
150|39|77|116|155|194|SAR Test Exclusion Threshold (mW)
300|27|55|82|110|137|
450|22|45|67|89|112|
2450|10|19|29|38|48|
5800|6|12|19|25|31|"""

APPENDIX_B = """\
MHz|50|60|70|80|90|100|mm
100|474|481|487|494|501|507|mW
835|164|220|275|331|387|442|
2450|96|196|296|396|496|596|"""

APPENDIX_C = """\
MHz|< 50|50|60|70|80|mm
100|237|474|481|487|494|mW
50|308|617|625|634|643|
10|474|948|961|975|988|
1|711|1422|1442|1462|1482|"""

D04 = """\
Frequency (MHz)|Distance (mm)
|5|10|15|20|25|30
300|39|65|88|110|129|148
450|22|44|67|89|112|135
2450|3|10|22|38|59|83
5800|1|6|14|25|40|58"""

RSS = """\
Frequency (MHz)|At a distance of ≤5 mm|At a distance of 10 mm|At a distance of 15 mm|At a distance of 20 mm
≤300|71 mW|101 mW|132 mW|162 mW
450|52 mW|70 mW|88 mW|106 mW
2450|4 mW|7 mW|15 mW|30 mW"""

TURNED = """\
Distance (mm)|450|835|1900|2450|5800
5|52|17|7|4|1
10|70|30|10|7|6
15|88|42|18|15|15"""

ISSUE_6 = """\
Frequency (MHz)|≤ 5 mm|10 mm|15 mm|20 mm|25 mm
≤ 300|45|116|139|163|189
450|32|71|87|104|124
2450|3|7|16|32|56"""

PROSE = """\
- below 20 MHz and the e.i.r.p. is equal to or less than 1 W (adjusted for tune-up tolerance);
- at or above 20 MHz and below 48 MHz and the e.i.r.p. is equal to or less than 4.49/f0.5 W, where f is in MHz;
- at or above 48 MHz and below 300 MHz and the e.i.r.p. is equal to or
  less than 0.6 W (adjusted for tune-up tolerance);
- at or above 300 MHz and below 6 GHz and the e.i.r.p. is equal to or less than 1.31 x 10-2 f0.6834 W;
- at or above 6 GHz and the e.i.r.p. is equal to or less than 5 W (adjusted for tune-up tolerance)."""


def aligned(table):
    return "\n".join(
        "".join(cell.ljust(max(22, len(cell) + 3)) for cell in row.split("|")) for row in table.split("\n")
    )


LAYOUTS = {
    "tabs": lambda table: table.replace("|", "\t"),
    "bars": lambda table: "\n".join(f"| {row.replace('|', ' | ')} |" for row in table.split("\n")),
    "aligned": aligned,
    "single spaces": lambda table: table.replace("|", " "),
    "a cell a line": lambda table: table.replace("|", "\n"),
    "one line": lambda table: re.sub(r"[|\n]", " ", table),
}
# Each table, its number of cells within rfsym's range, one cell, and a wrong copy of that cell.
TABLES = {
    "1.1310": (FCC, 32, "|27.5|", "|57.5|"),
    "1.1307": (ERP, 5, "|3.83 R2", "|6.83 R2"),
    "Safety Code 6": (SAFETY_CODE, 34, "|1.291|", "|4.291|"),
    "1999/519/EC": (EUROPE, 21, "|f/200", "|f/500"),
    "Appendix A": (APPENDIX_A, 25, "|67|", "|97|"),
    "Appendix B": (APPENDIX_B, 18, "|331|", "|631|"),
    "Appendix C": (APPENDIX_C, 20, "|961|", "|661|"),
    "D04": (D04, 24, "|59|", "|29|"),
    "RSS-102": (RSS, 12, "|88 mW|", "|58 mW|"),
    "turned": (TURNED, 15, "|42|", "|72|"),
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("name", TABLES)
def test_every_cell_of_a_true_copy_is_confirmed(name, layout):
    table, cells, _, _ = TABLES[name]
    found = checks(LAYOUTS[layout](table))
    assert [(check.printed, check.message) for check in found if check.status in ("error", "unchecked")] == []
    assert sum(check.kind == "table" for check in found) == cells


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("name", TABLES)
def test_one_wrong_cell_is_the_one_error(name, layout):
    table, _, right, wrong = TABLES[name]
    found = checks(LAYOUTS[layout](table.replace(right, wrong)))
    errors = [check.printed for check in found if check.status == "error"]
    assert errors == [wrong.strip("|").removesuffix(" mW")]


@pytest.mark.parametrize(
    ("right", "wrong", "printed", "words"),
    [
        ("*(180/f2)", "*(180/f)", "180/f", "An exponent is missing"),
        ("f/1500", "f/300", "f/300", "that of the occupational tier"),
        ("0.073", "0.73", "0.73", "0.073 A/m"),
        ("--|1.0|30", "--|5|30", "5", "that of the occupational tier"),
        ("1.34-30|824", "1.34-300|824", "1.34-300", "from 1.34 to 30 MHz"),
    ],
)
def test_a_miscopied_limit_is_explained(right, wrong, printed, words):
    found = checks(LAYOUTS["tabs"](FCC.replace(right, wrong)))
    (error,) = (check for check in found if check.status == "error")
    assert (error.kind, error.printed) == ("table", printed)
    assert words in error.message
    assert not [
        check for check in found if check.kind == "formula" and check.place == error.place and printed in check.printed
    ]


def test_workers_limits_under_the_heading_for_the_public_are_an_error():
    table = FCC.split("\n(B)")[0].replace("Occupational/Controlled", "General Population/Uncontrolled")
    found = checks(LAYOUTS["tabs"](table), "table")
    assert [check.status for check in found].count("error") == 1
    assert "agrees" not in {check.status for check in found}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_table_of_another_edition_raises_no_alarm(layout):
    assert {check.status for check in checks(LAYOUTS[layout](ISSUE_4), "table")} <= {"unchecked"}


def test_two_rows_are_enough_to_confirm():
    assert [check.printed for check in checks(LAYOUTS["tabs"](SHORT), "table")] == ["F/1500", "1.0"]


def test_an_unconfirmed_table_makes_no_error():
    found = checks(LAYOUTS["tabs"](ISSUE_6.replace("|87|", "|57|")))
    assert [(check.printed, check.status) for check in found if check.status != "agrees"] == [("57", "unchecked")]


def test_limits_in_prose_are_checked_row_by_row():
    assert [check.status for check in checks(PROSE, "table")] == ["agrees"] * 5
    errors = [check for check in checks(PROSE.replace("0.6 W", "6 W")) if check.status == "error"]
    assert [(check.printed, check.place.line, str(check.recomputed)) for check in errors] == [("6", 6, "0.6 W")]


def test_a_table_of_results_is_not_taken_for_a_copy():
    results = "Band (MHz)|Power (mW)|Density (mW/cm2)|Limit\n"
    results += "2402-2480|10|0.002|1.0\n300-1500|20|0.004|0.2\n5150-5850|30|0.006|1.0"
    assert checks(LAYOUTS["tabs"](results), "table") == []
