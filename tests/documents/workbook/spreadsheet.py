"""Uses a workbook as a lab would: types into its inputs, has LibreOffice recalculate it, and reads what it shows."""

import copy
import io
import subprocess
from functools import cache

import openpyxl
import pytest

import rfsym
from rfsym.documents.workbook import workbook
from rfsym.documents.workbook.book import written
from rfsym.documents.workbook.pages import laid_out
from tests import needs

AGAIN, CHECK, MEASURE = "run rfsym again", "check the inputs", "measure again"
HEADINGS = {
    **dict.fromkeys(("power", "eirp", "erp", "field"), "Power"),
    "tolerance": "Tolerance (dB)",
    "gain": "Gain",
    "loss": "Cable loss (dB)",
    "duty": "Duty cycle",
    "distance": "Distance",
    "sar_1g": "SAR 1 g (W/kg)",
    "sar_10g": "SAR 10 g (W/kg)",
    "measured_e": "Measured E (V/m)",
    "measured_h": "Measured H",
    "measured_density": "Measured S (W/m²)",
}
HEADING_ROW = 3


def book_of(device):
    """Without the headroom, which is slow and does not follow changes."""
    return written(laid_out(rfsym.evaluate(device), None), "", None)


def whole_book(device, record=b"{}"):
    assessment = rfsym.evaluate(device)
    return workbook(assessment, lambda book: record, assessment.headroom())


def typed(content, edits=()):
    """With each (transmitter's index, key, value) typed in. openpyxl stores no results, so all must be recalculated."""
    book = openpyxl.load_workbook(io.BytesIO(content))
    sheet = book["Inputs"]
    headings = [cell.value for cell in sheet[HEADING_ROW]]
    for index, key, value in edits:
        cell = sheet.cell(HEADING_ROW + 1 + index, 1 + headings.index(HEADINGS[key]))
        assert not cell.protection.locked, f"{cell.coordinate} cannot be typed in"
        cell.value = value
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def changed(device, edits):
    """The device with the same edits, each in the unit that its cell is in."""
    device = copy.deepcopy(device)
    for index, key, value in edits:
        keys = device["transmitter"][index]
        if key == "gain" and not isinstance(keys.get("gain"), str):
            keys["gain"] = "0 dBi"
            keys.pop("correlated", None)
        was = {"tolerance": "0 dB", "loss": "0 dB", "duty": "1 linear"}.get(key) or keys.get(key) or device[key]
        keys[key] = f"{value} {was.split(' ', 1)[1]}"
    return device


def saved_by_libreoffice(contents, folder, ending="xlsx"):
    """All in one run, as the program is slow to start."""
    program = needs.program("soffice", "libreoffice")
    names = [f"{number}.xlsx" for number in range(len(contents))]
    for name, content in zip(names, contents, strict=True):
        (folder / name).write_bytes(content)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [program, profile, "--headless", "--convert-to", ending, "--outdir", "saved", *names]
    subprocess.run(command, cwd=folder, check=True, capture_output=True, timeout=600)
    return [(folder / "saved" / name).with_suffix(f".{ending}").read_bytes() for name in names]


@cache
def shown(content):
    """Each sheet's rows of values."""
    book = openpyxl.load_workbook(io.BytesIO(content), data_only=True, read_only=True)
    return {sheet.title: list(sheet.iter_rows(values_only=True, max_col=26)) for sheet in book}


def headline(sheets):
    """It follows the title, the cover's fields and an empty row."""
    column = [row[0] for row in sheets["Summary"]]
    return column[column.index(None) + 1]


def results(sheets, rules):
    """The rows of a rule set, by heading: its transmitters, and then its sums."""
    headings, *rows = sheets[rules][HEADING_ROW - 1 :]
    return [dict(zip(headings, row, strict=True)) for row in rows if row[1]]


def _ratio(value, none):
    return none if value is None else pytest.approx(value, rel=1e-9)


def _assert_route(row, part):
    assert row["Rests on"] == (part["route"] or "n/a")
    for route in part["routes"]:
        assert row[route["route"]] == _ratio(route.get("ratio"), "does not apply")
        if route["route"] == part["route"] and route["applies"]:
            quotient, is_field = row["Value"] / row["Limit"], row["Unit"] in ("V/m", "A/m")
            is_same = row["Unit"] == route["limit"]["unit"]
            assert quotient ** (2 if (route["squared"] if is_same else is_field) else 1) == pytest.approx(
                route["ratio"]
            )
            if (row["Unit"] or "1") == route["limit"]["unit"]:  # S, E and H can tie
                assert row["Limit"] == pytest.approx(route["limit"]["value"])
                assert row["Frequency (MHz)"] == pytest.approx(route["frequency"]["value"])


def assert_follows(sheets, device, undecided=()):
    """`undecided` are the words that may stand in the place of a verdict."""
    expected = rfsym.evaluate(device).to_dict()
    for rules in expected["assessments"]:
        parts = [*rules["transmitters"], *rules["simultaneous"]]
        for row, part in zip(results(sheets, rules["rules"]), parts, strict=True):
            assert row["Verdict"] in (part["verdict"], *undecided), (rules["rules"], row)
            if row["Verdict"] != AGAIN:
                assert row["Ratio"] == _ratio(part["ratio"], "n/a"), (rules["rules"], row)
            if "routes" in part:
                _assert_route(row, part)
    assert headline(sheets) in (expected["verdict"], *undecided)
    assert not [cell for rows in sheets.values() for row in rows for cell in row if str(cell).startswith("#")]
