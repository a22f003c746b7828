"""The same device gives the same result as TOML, CSV and Excel, however it was saved."""

import datetime
import zipfile

import pytest

import rfsym
from rfsym.examples import EXAMPLES
from tests.assess.table.tables import csv_file, excel_file, read, transmitters
from tests.documents.workbook.spreadsheet import saved_by_libreoffice
from tests.review.readers.samples import open_document

TOML = """
name = "Router"
rules = ["fcc", "ised-6"]
distance = "20 cm"
transmitter = [
  {name="Wi-Fi 2.4 GHz", radio="Wi-Fi", frequency="2412-2462 MHz", power="19.5 dBm", gain="2.25 dBi", duty="98 %"},
  {name="Wi-Fi 5 GHz", radio="Wi-Fi", frequency="5180-5825 MHz", power="21 dBm", gain="3.4 dBi", duty="98 %"},
  {name="Zigbee é", frequency="2405.5 MHz", power="-1.5 dBm", gain="-0.5 dBi", duty="12.5 %"},
]
"""
ROWS = [
    ["RF exposure inputs"],
    ["Device", "Router"],
    ["Rules", "fcc", "ised-6"],
    ["Distance (cm)", 20],
    [],
    ["Radio", "Mode", "Freq. (MHz)", "Tune-up (dBm)", "Ant. Gain (dBi)", "Duty cycle (%)"],
    ["Wi-Fi", "2.4 GHz", "2412-2462", 19.5, 2.25, 98],
    ["Wi-Fi", "5 GHz", "5180-5825", 21, 3.4, 98],
    [],
    ["Zigbee é", None, 2405.5, -1.5, -0.5, 12.5],
]
HEADINGS = ["Name", "Frequency (MHz)", "Power (dBm)", "Gain (dBi)"]


def text(separator=",", decimal=".", end="\n", quote="", pad=False):
    def cell(value):
        spelled = str(value).replace(".", decimal) if isinstance(value, float) else "" if value is None else str(value)
        return f"{quote}{spelled}{quote}"

    return "".join(separator.join(map(cell, row + [None] * (6 - len(row)) * pad)) + end for row in ROWS)


@pytest.fixture(scope="module")
def expected(tmp_path_factory):
    (path := tmp_path_factory.mktemp("toml") / "router.toml").write_text(TOML, "utf-8")
    return rfsym.evaluate(path).to_dict()


SAVED = {
    "plain": (text(), "utf-8"),
    "Excel's CSV UTF-8": (text(end="\r\n", pad=True), "utf-8-sig"),
    "a German Excel": (text(";", ",", "\r\n", pad=True), "cp1252"),
    "Excel's Unicode text": (text("\t", end="\r\n", pad=True), "utf-16"),
    "an old Mac": (text(end="\r"), "utf-8"),
    "all in quotes, with decimal commas": (text(",", ",", quote='"'), "utf-8"),
    "a line that names the separator": ("sep=;\n" + text(";"), "utf-8"),
    "typed with spaces": (text(", "), "utf-8"),
    "typeset dashes": (text().replace(",-", ",−").replace("2-2", "2 – 2"), "utf-8"),
}


@pytest.mark.parametrize("how", SAVED)
def test_csv(tmp_path, expected, how):
    assert rfsym.evaluate(csv_file(tmp_path, *SAVED[how])).to_dict() == expected


def test_excel_with_numbers_or_with_text(tmp_path, expected):
    assert rfsym.evaluate(excel_file(tmp_path, ROWS)).to_dict() == expected
    as_text = [[None, *(each and str(each) for each in row)] for row in ROWS]
    assert rfsym.evaluate(excel_file(tmp_path, as_text)).to_dict() == expected


@pytest.mark.parametrize(
    ("encoding", "name", "headings"),
    [
        ("gbk", "蓝牙低功耗", "模式,频率 (MHz),最大输出功率 (dBm),天线增益 (dBi)"),
        ("big5", "低功耗藍牙", "模式,頻率 (MHz),最大輸出功率 (dBm),天線增益 (dBi)"),
        ("cp932", "ブルートゥース", "モード,周波数 (MHz),最大出力 (dBm),アンテナ利得 (dBi)"),
        ("cp949", "블루투스", "모드,주파수 (MHz),최대 출력 (dBm),안테나 이득 (dBi)"),
        *((encoding, "BLE", ",".join(HEADINGS)) for encoding in ("gbk", "big5", "cp932", "cp949", "cp1252")),
    ],
)
def test_the_code_pages_of_east_asia(tmp_path, encoding, name, headings):
    found = transmitters(csv_file(tmp_path, f"{headings}\r\n{name},2440,7±1,2\r\n", encoding))
    assert found == [{"name": name, "frequency": ["2440 MHz"], "power": "7 dBm", "tolerance": "1 dB", "gain": "2 dBi"}]


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_a_workbook_with_merged_cells_formulas_and_formats(tmp_path, expected, ending):
    rows = [
        *ROWS[:5],
        ["Radio", "Mode", "Frequency", "Tune-up", "Antenna", "Duty cycle"],
        [None, None, "(MHz)", None, "Gain (dBi)", None],
        ["Wi-Fi", "2.4 GHz", "2412-2462", "=18+1.5", 2.25, 0.98],
        [None, "5 GHz", "5180-5825", 21, "=3.3+0.1", None],
        ["Other radios"],
        ["Zigbee é", None, 2405.5, -1.5, -0.5, 0.125],
    ]
    merged = ["A1:F1", "A6:A7", "B6:B7", "D6:D7", "F6:F7", "A8:A9", "F8:F9", "A10:F10"]
    formats = {"F8": "0%", "F11": "0%", "E8": "0"} | dict.fromkeys(("D8", "D9", "D11"), '0.0" dBm"')
    path = excel_file(tmp_path, rows, merged, formats)
    with pytest.raises(rfsym.RfsymError, match=r"row 8, column D.*no stored result"):
        rfsym.evaluate(path)
    (saved := path.with_suffix(f".{ending}")).write_bytes(*saved_by_libreoffice([path.read_bytes()], tmp_path, ending))
    assert rfsym.evaluate(saved).to_dict() == expected


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
@pytest.mark.parametrize("example", EXAMPLES)
def test_a_template_is_its_example(cli, tmp_path, example, ending):
    assert cli("init", path := tmp_path / f"device.{ending}", "--example", example).status == 0
    assert rfsym.evaluate(path).to_dict() == rfsym.evaluate(EXAMPLES[example]).to_dict()


@pytest.mark.parametrize(
    ("frequency", "gain", "expected"),
    [("2,412", "1,5", "2.412 GHz"), ("2.412", "1.5", "2.412 GHz"), ("2,4120", "2", "2.412 GHz")],
)
def test_other_cells_settle_a_decimal_mark(tmp_path, frequency, gain, expected):
    path = csv_file(tmp_path, f"Name;f (GHz);Power (dBm);Gain (dBi)\nA;{frequency};10;{gain}")
    assert transmitters(path)[0]["frequency"] == [expected]


@pytest.mark.parametrize("row", ["A;2.412;10;1,5", "A;2.412;10;2", "A;2,412;10;2", "A;2,412;10;1.5", 'A,"2,412",10,2'])
def test_a_mark_that_could_be_for_thousands_is_refused(tmp_path, row):
    with pytest.raises(rfsym.RfsymError, match=r"row 2, column B.*is ambiguous"):
        read(csv_file(tmp_path, f"{row[1].join(HEADINGS)}\n{row}"))


@pytest.mark.parametrize(
    ("cell", "cause"), [(datetime.date(2026, 3, 5), "Excel has made a date"), ("#REF!", "holds the error")]
)
def test_a_cell_that_excel_has_spoilt_is_refused(tmp_path, cell, cause):
    with pytest.raises(rfsym.RfsymError, match=f"row 2, column B.*{cause}"):
        read(excel_file(tmp_path, [HEADINGS, ["A", cell, 10, 0]]))


def test_a_number_merged_across_columns_is_refused(tmp_path):
    with pytest.raises(rfsym.RfsymError, match="merged across columns"):
        read(excel_file(tmp_path, [HEADINGS, ["A", 2450, 10]], ["C2:D2"]))


def test_one_sheet_is_read_and_the_others_are_named(tmp_path):
    table = [HEADINGS, ["A", 2450, 10, 0]]
    assert 'not "Cover"' in read(excel_file(tmp_path, table, more={"Cover": [["Report"]]})).columns[0]
    path = excel_file(tmp_path, table, more={"Rev B": [HEADINGS, ["B", 2450, 12, 0]]})
    with pytest.raises(rfsym.RfsymError, match=r"each hold a table.*--sheet"):
        read(path)
    assert transmitters(path, sheet="rev b")[0]["name"] == "B"
    with pytest.raises(rfsym.RfsymError, match='no sheet "C"'):
        read(path, sheet="C")


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.csv", b"", "no table of transmitters"),
        ("a.csv", bytes(range(256)), "not text"),
        ("a.xlsx", b"PK\x03\x04 cut short", "damaged"),
        ("a.xls", b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        ("a.csv", b"," * 600_000, "more than the limit of 500,000 cells"),
    ],
    ids=["empty", "binary", "cut short", "old Excel", "too many cells"],
)
def test_a_file_that_is_no_table_is_refused(cli, tmp_path, name, content, cause):
    (tmp_path / name).write_bytes(content)
    run = cli("evaluate", tmp_path / name, "--rules", "fcc")
    assert run.status == 2
    assert cause in " ".join(run.err.split())


@pytest.mark.parametrize(
    ("content", "cause"), [(b" " * 41_000_000, "when unpacked"), (b"<!DOCTYPE x>", "XML entities")], ids=["size", "XML"]
)
def test_a_workbook_that_is_unsafe_to_unpack_is_refused(tmp_path, content, cause):
    path = excel_file(tmp_path, [HEADINGS, ["A", 2450, 10, 0]])
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive, pytest.warns(match="Duplicate name"):
        archive.writestr("xl/styles.xml", content)
    with pytest.raises(rfsym.RfsymError, match=cause):
        read(path)


def test_an_ods_file_that_repeats_its_cells_beyond_the_limit_is_refused(tmp_path):
    (path := tmp_path / "radios.ods").write_bytes(open_document([["A", "B"]], repeats=1_000_000))
    with pytest.raises(rfsym.RfsymError, match="more than the limit of 500,000 table cells"):
        read(path)


def test_an_appendix_is_not_taken_for_a_table(tmp_path):
    rfsym.evaluate(excel_file(tmp_path, ROWS), rules=["fcc"]).write(tmp_path / "appendix.xlsx")
    with pytest.raises(rfsym.RfsymError, match="an appendix, not a device"):
        read(tmp_path / "appendix.xlsx")


def test_the_table_is_never_overwritten_by_its_appendix(cli, tmp_path):
    before = (path := excel_file(tmp_path, ROWS)).read_bytes()
    assert cli("evaluate", path, "-o", path).status == 2
    assert path.read_bytes() == before
