"""What Word and scanners make of a lab's pages: narrow cells, numbered columns, columns of text, stamps and logos."""

import pytest

from rfsym.review.readers import ocr
from rfsym.review.readers.geometry.shapes import Page
from tests.review.readers.samples import ROWS, TYPST_TABLE, at, drawn, prose, read, refusal, typeset

STROKES = ["0.5pt", "(y: 0.5pt)"]
picture = "q {} 0 0 {} {} {} cm BI /W 1 /H 1 /CS /G /BPC 8 ID x EI Q\n".format
LEFT = "The device is a mobile transmitter that is used no nearer than 20 cm to any person, and it sends 18.5 dBm."
RIGHT = "The limit for the general population is taken from the table of the rule, and there it is 1.0 mW for each."


@pytest.fixture
def recognised(monkeypatch):
    """The numbers of the pages that were given to OCR."""
    numbers = []

    def blank(picture, number):
        numbers.append(number)
        return Page(number, 0, 800, (), ocr=True)

    monkeypatch.setattr(ocr, "installed", lambda: True)
    monkeypatch.setattr(ocr, "recognised", blank)
    return numbers


@pytest.mark.parametrize("align", ["top", "horizon"])
@pytest.mark.parametrize("stroke", STROKES)
def test_numbers_that_wrap_in_narrow_cells_are_whole(stroke, align):
    source = f"""#table(columns: (1.6cm, 1.45cm, 1.3cm, 1.3cm), stroke: {stroke}, align: center + {align},
        [Mode], [Band], [EIRP], [Ratio],
        [LoRa], [902.3-\\ 927.7], [3981.\\ 07], [0.082\\ 9],
        [BLE], [2402-\\ 2480], [2.51], [0.000\\ 5])"""
    assert read(typeset(source)).tables[0].texts[1:] == [
        ["LoRa", "902.3-927.7", "3981.07", "0.0829"],
        ["BLE", "2402-2480", "2.51", "0.0005"],
    ]


def test_two_rows_of_figures_in_one_ruled_row_stay_two():
    source = "#table(columns: (2cm,) * 3, [Mode], [Power], [Gain], [BLE], [18.5\\ 17], [2.5\\ 3])"
    assert read(typeset(source)).tables[0].texts[1:] == [["BLE", "18.5", "2.5"], ["BLE", "17", "3"]]


@pytest.mark.parametrize("stroke", STROKES)
@pytest.mark.parametrize("numbers", [("1", "2", "1+2"), ("(1)", "(2)", "(3)")])
@pytest.mark.parametrize("above", [True, False])
def test_a_header_that_numbers_its_columns_holds_no_figures(stroke, numbers, above):
    header = [("", *numbers), ("Position", "WWAN (W/kg)", "WLAN (W/kg)", "Sum (W/kg)")]
    rows = [*(header if above else header[::-1]), ("Front", "1", "2", "3"), ("Back", "0.91", "0.38", "1.29")]
    cells = ", ".join(f'"{cell}"' for row in rows for cell in row)
    (table,) = read(typeset(f"#table(columns: 4, inset: 7pt, stroke: {stroke}, {cells})")).tables
    assert table.texts[-2:] == [list(row) for row in rows[-2:]]
    assert [cell.text for cell in table.cells if cell.numbering] == list(numbers)


def test_two_columns_of_text_are_read_one_after_the_other():
    report = read(typeset(f"#set page(columns: 2)\n{LEFT} {LEFT}\n#colbreak()\n{RIGHT} {RIGHT}"))
    assert " ".join(prose(report).split()) == f"{LEFT} {LEFT} {RIGHT} {RIGHT}"


def test_a_table_stays_in_its_column_and_a_title_above_both():
    table = f"#text(size: 6pt, table(columns: 5, {TYPST_TABLE}))"
    columns = f"#columns(2)[{LEFT} {LEFT}\n\n{table}\n\n{LEFT}\n#colbreak()\n{RIGHT} {RIGHT} {RIGHT} {RIGHT}]"
    report = read(typeset(f"#align(center)[= Exposure evaluation of the gateway]\n{columns}"))
    assert report.tables[0].texts == ROWS
    assert " ".join(prose(report).split()) == " ".join(
        ["Exposure evaluation of the gateway", *[LEFT] * 3, *[RIGHT] * 4]
    )


@pytest.mark.parametrize("stamp", ["7", "Page 2 of 2", "Report No. 2024-117    Page 2 of 2    FCC ID: 2ABCD-GW1"])
def test_a_scan_with_a_typed_page_number_is_a_scan(recognised, stamp):
    scan = picture(520, 700, 40, 60) + at(100, 30, stamp)
    read(drawn(at(100, 700, "RF exposure: the limit is 1 mW/cm2"), scan))
    assert recognised == [2]
    refusal(drawn(scan))  # as the stand-in for OCR finds no text
    assert recognised == [2, 1]


def test_a_test_report_without_exposure_is_refused_and_its_screenshots_are_not_recognised(recognised):
    typed = at(100, 700, "Radiated spurious emissions were 41.25 and 39.10 dBuV/m. " * 3, size=5)
    screenshot = picture(500, 600, 50, 100) + at(100, 740, "6 dB bandwidth, channel 1")
    assert "speaks of RF exposure" in refusal(drawn(typed, typed, screenshot, screenshot, screenshot))
    assert recognised == []


@pytest.mark.parametrize(
    ("place", "notes"), [((120, 50, 60, 735), 0), ((90, 40, 450, 20), 0), ((200, 50, 100, 500), 1)]
)
def test_a_logo_is_not_worth_a_note_but_a_picture_in_the_text_is(place, notes):
    text = at(60, 700, f"RF exposure. {LEFT}", size=8) + at(60, 300, RIGHT, size=8)
    assert len(read(drawn(picture(*place) + text)).notes) == notes
