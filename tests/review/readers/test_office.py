import io

import docx
import pytest

from rfsym.review.readers import limits
from rfsym.spreadsheets.number_formats import displayed
from tests.documents.workbook.spreadsheet import saved_by_libreoffice
from tests.review.readers.samples import ROWS, converted, parted, prose, read, refusal, word, word_table, workbook


def test_a_word_table():
    assert read(word_table()).tables[0].texts == ROWS


def test_merged_cells_and_scripts_in_word():
    document, content = docx.Document(), io.BytesIO()
    table = document.add_table(3, 3)
    table.cell(0, 0).merge(table.cell(1, 0)).text = "Mode"
    table.cell(0, 1).merge(table.cell(0, 2)).paragraphs[0].add_run("mW/cm")
    table.cell(0, 1).paragraphs[0].add_run("2").font.superscript = True
    for (row, column), text in {(1, 1): "S", (1, 2): "Limit", (2, 0): "BLE", (2, 1): "0.1", (2, 2): "1"}.items():
        table.cell(row, column).text = text
    document.save(content)
    assert read(content.getvalue()).tables[0].texts == [
        ["Mode", "mW/cm^{2}", "mW/cm^{2}"],
        ["Mode", "S", "Limit"],
        ["BLE", "0.1", "1"],
    ]


def test_word_reads_as_with_changes_accepted():
    body = """<w:p><w:del><w:r><w:delText>9</w:delText></w:r></w:del><w:ins><w:r><w:t>4</w:t></w:r></w:ins>
        <w:r><w:rPr><w:vanish/></w:rPr><w:t>7</w:t></w:r><w:r><w:sym w:font="Symbol" w:char="F070"/></w:r>
        <w:r><w:object/></w:r></w:p>"""
    report = read(word(body))
    assert prose(report) == "4π" and "Equation Editor" in report.notes[0]


def test_a_number_set_as_an_equation_is_a_number(tmp_path):
    assert prose(read(converted("$-1.5$ dBi", "docx", tmp_path))) == "-1.5 dBi"


@pytest.mark.parametrize("name", ["a.csv", "a.txt"])
@pytest.mark.parametrize(("separator", "mark"), [(",", "."), (";", ","), ("\t", ","), ('","', ",")])
def test_csv(separator, mark, name):
    rows = [[cell.replace(".", mark) for cell in row] for row in ROWS]
    quote = '"' * ('"' in separator)
    assert read(parted(separator, quote, quote, rows), name).tables[0].texts == rows


def test_a_title_and_a_note_round_a_csv_table():
    report = read(f"sep=;\nExposure at 20 cm;;;;\n;;;;\n{parted(';')}All pass;;;;\n", "a.csv")
    assert report.tables[0].texts == ROWS and prose(report) == "Exposure at 20 cm\nAll pass"
    assert report.tables[0].rows[1][0].place.line == 5


def test_excel_shows_the_digits_of_its_formats():
    def change(sheet):
        sheet.merge_cells("B1:C1")
        sheet["C2"].number_format = "0.00"
        sheet.parent.create_sheet("Old").sheet_state = "hidden"

    report = read(workbook([["Mode", "Power"], ["BLE", 4, 2.51188643, "=B2"]], change))
    assert report.tables[0].texts == [["Mode", "Power", "Power"], ["BLE", "4", "2.51"]]
    place = report.tables[0].rows[1][2].place
    assert (place.sheet, place.line) == ("Sheet", 2)
    assert "without a stored result" in report.notes[0] and "Hidden" in report.notes[1]


@pytest.mark.parametrize(
    ("number", "format", "shown"),
    [
        (0.1 + 0.2, "General", "0.3"),
        (2.675, "0.00", "2.68"),
        (-0.001, "0.00", "0.00"),
        (0.00001234, "0.00E+00", "1.23E-05"),
        (9.999e-4, "0.0E+00", "1.0E-03"),
        (0.256, "0.0%", "25.6%"),
        (100000, "#,##0", "100,000"),
        (-2.5, "0.0_);[Red](0.0)", "-2.5"),
        (20, '0" cm"', "20 cm"),
    ],
)
def test_number_formats(number, format, shown):
    assert displayed(number, format) == shown


@pytest.mark.parametrize("ending", ["xls", "ods"])
def test_other_workbooks_show_their_digits_too(ending, tmp_path, monkeypatch):
    def two_decimals(sheet):
        sheet["C2"].number_format = "0.00"

    rows = [ROWS[0], ["BLE", 2402, "=4+0.5", -1.5, 0.0004]]
    (content,) = saved_by_libreoffice([workbook(rows, two_decimals)], tmp_path, ending)
    (table,) = read(content, f"report.{ending}").tables
    assert [[cell.text for cell in row] for row in table.rows][1] == ROWS[1]
    monkeypatch.setattr(limits, "CELLS", 9)
    assert "limit of 9 table cells" in refusal(content, f"report.{ending}")
