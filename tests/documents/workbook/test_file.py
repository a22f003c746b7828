"""The workbook as a file: its bytes, its text, its formulas and its record."""

import io
import os
import re
import subprocess
import sys
import zipfile

import openpyxl
import pytest
from lxml import etree

import rfsym
from rfsym.documents.workbook import changed_inputs, record_in
from rfsym.examples import EXAMPLES
from tests.assess import random_devices
from tests.assess.devices import radio
from tests.documents.workbook import spreadsheet

# Each is in Excel 2007 already, and needs no prefix.
OLD_FUNCTIONS = {
    *("ABS", "INT", "LOG10", "MAX", "MEDIAN", "MIN", "PI", "ROUND", "SQRT", "SUM", "COUNT", "COUNTIF"),
    *("AND", "IF", "IFERROR", "ISNUMBER", "NA", "NOT", "OR", "INDEX", "LOOKUP", "MATCH"),
}
NAMES = [
    r'=1+1 <script>x</script> \input{a} #read("a") $_{&%',
    "蓝牙低功耗",
    "<r><t>x</t></r>",
    "{=1+1}",
    "@SUM(A1)",
    "http://example.com",
    "007",
    "#N/A",
    "'Inputs'!E4",
]
SIMPLE = {"rules": ["fcc"], "distance": "20 cm", "transmitter": [radio(power="20 dBm")]}


def cells(content, **keys):
    book = openpyxl.load_workbook(io.BytesIO(content), **keys)
    return [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.value is not None]


@pytest.mark.parametrize("example", EXAMPLES)
def test_an_example_shows_its_results_without_being_recalculated(example):
    device = rfsym.evaluate(EXAMPLES[example]).device
    spreadsheet.assert_follows(spreadsheet.shown(spreadsheet.book_of(device)), device)


@pytest.mark.parametrize("seed", range(49))
def test_the_cells_agree_with_rfsym_whatever_the_keys(seed):
    device = random_devices.full_device(seed, ["fcc", "ised-6", "eu"] if seed % 10 == 0 else None)
    spreadsheet.assert_follows(spreadsheet.shown(spreadsheet.book_of(device)), device)


def test_a_formula_that_disagrees_with_rfsym_is_never_written(monkeypatch):
    monkeypatch.setattr("rfsym.documents.workbook.picks.passes", lambda cell: f"{cell}>1")
    with pytest.raises(rfsym.RfsymError, match="where rfsym finds exempt"):
        spreadsheet.book_of(SIMPLE)


def test_the_same_device_gives_the_same_bytes_in_another_process(tmp_path):
    rfsym.evaluate(EXAMPLES["gateway"]).write(tmp_path / "one.xlsx")
    command = [sys.executable, "-m", "rfsym", "evaluate", EXAMPLES["gateway"], "-o", tmp_path / "other.xlsx"]
    subprocess.run(command, check=True, capture_output=True, env=os.environ | {"PYTHONHASHSEED": "7", "TZ": "JST-9"})
    assert (tmp_path / "one.xlsx").read_bytes() == (tmp_path / "other.xlsx").read_bytes()


def test_names_stay_text():
    device = SIMPLE | {"name": NAMES[0], "transmitter": [radio(name, power="1 dBm") for name in NAMES]}
    found = cells(spreadsheet.whole_book(device))
    for sheet in ("Inputs", "fcc", "Sums", "Headroom", "Routes", "Working"):
        texts = {each.value for each in found if each.parent.title == sheet and each.data_type == "s"}
        assert texts >= set(NAMES), sheet
    assert not [each for each in found if each.hyperlink or (each.data_type == "f" and "1+1" in each.value[:5])]
    assert not [each for each in found if each.data_type == "f" and ("script" in each.value or "蓝" in each.value)]


def test_characters_that_xml_cannot_hold_are_spelled_out():
    name = "a\x07b\uffff"
    content = spreadsheet.whole_book(SIMPLE | {"name": name, "transmitter": [radio(name, power="1 W")]})
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        for part in archive.namelist():
            etree.fromstring(archive.read(part))
    assert spreadsheet.results(spreadsheet.shown(content), "fcc")[0]["Transmitter"] == r"a\x07b\uffff"


def deepest(formula):
    depth = most = 0
    for each in formula:
        depth += {"(": 1, ")": -1}.get(each, 0)
        most = max(most, depth)
    return most


@pytest.mark.parametrize(
    "device",
    [
        random_devices.device(3, random_devices.RULES, 5) | {"interpolate": True},
        SIMPLE | {"transmitter": [radio(str(n), eirp="1 mW", radio="modes" if n else "other") for n in range(260)]},
    ],
    ids=["every rule set", "more modes than a function takes"],
)
def test_formulas_keep_within_what_excel_takes(device):
    content = spreadsheet.book_of(device)
    for formula in {each.value for each in cells(content) if each.data_type == "f"}:
        bare = re.sub(r'"[^"]{0,255}"|\{[^}]*\}', "", formula)
        assert set(re.findall(r"([\w.]+)\(", bare)) <= OLD_FUNCTIONS
        assert '"' not in bare
        assert len(formula) < 8192
        assert deepest(bare) <= 64
        assert all(len(arguments.split(",")) <= 255 for arguments in re.split("[()]", bare))
    spreadsheet.assert_follows(spreadsheet.shown(content), device)


def test_only_the_inputs_can_be_typed_in():
    found = cells(spreadsheet.book_of(SIMPLE))
    assert all(each.parent.protection.sheet and not each.parent.protection.password for each in found)
    assert [(each.parent.title, each.value) for each in found if not each.protection.locked] == [
        ("Inputs", value) for value in (20, 0, 0, 0, 1, 20)
    ]


def test_a_failing_device_is_told_what_would_make_it_pass(tmp_path):
    device = SIMPLE | {"transmitter": [radio(power="10 W", route="mpe")], "appendix": {"fcc_id": "ABC-1"}}
    rfsym.evaluate(device).write(tmp_path / "a.xlsx")
    texts = " ".join(str(each.value) for each in cells((tmp_path / "a.xlsx").read_bytes(), data_only=True))
    assert "FCC ID: ABC-1" in texts
    assert "every antenna at 28.3 cm or more" in texts  # √(10 000 mW / 4π / 1 mW/cm²) = 28.21 cm


def test_a_long_record_comes_back():
    record = b"".join(hash((n, 0.5)).to_bytes(8, signed=True) for n in range(20_000))
    assert record_in(spreadsheet.whole_book(SIMPLE, record)) == record


def test_a_workbook_without_a_record_has_none():
    assert record_in(spreadsheet.book_of(SIMPLE)) is None


def test_a_damaged_record_or_file_is_refused():
    content = spreadsheet.whole_book(SIMPLE)
    book = openpyxl.load_workbook(io.BytesIO(content))
    book["Record"]["A2"] = book["Record"]["A2"].value[:-4]
    book.save(cut := io.BytesIO())
    with pytest.raises(rfsym.RfsymError, match="changed or damaged"):
        record_in(cut.getvalue())
    with pytest.raises(rfsym.RfsymError, match="cut short or damaged"):
        record_in(content[:2000])


def test_changed_inputs_are_named():
    content = spreadsheet.typed(spreadsheet.book_of(SIMPLE), [(0, "power", 23), (0, "gain", None)])
    power, gain = changed_inputs(content, rfsym.evaluate(SIMPLE))
    assert re.fullmatch(r'Inputs!E4, the power of "A", holds "23", and the record has 20 dBm\.', power)
    assert "is empty" in gain
