import pytest

from tests.review.readers.samples import ROWS, aligned, html, latex, markdown, parted, prose, read

LAYOUTS = {
    "aligned": aligned(),
    "tabs": parted("\t"),
    "markdown": markdown(),
    "bars": parted(" | "),
    "box": parted(" │ ", "│ ", " │"),
    "html": html().removeprefix("<html><body>") + "\n",
    "latex": latex(),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_table_within_prose(layout):
    report = read(f"The results of the evaluation follow.\n\n{LAYOUTS[layout]}\nThe device complies at 20 cm.\n")
    assert [table.texts for table in report.tables] == [ROWS]
    assert prose(report) == "The results of the evaluation follow.\nThe device complies at 20 cm."
    for cell in report.tables[0].cells:
        assert cell.text in report.lines[cell.place.index].text and cell.place.line == cell.place.index + 1


def test_a_blank_cell_shifts_no_column():
    rows = [*ROWS[:2], ["802.11b", "2437", "", "2.0", "0.0199"], ROWS[3]]
    assert read(aligned(rows)).tables[0].texts == rows


@pytest.mark.parametrize(
    "text",
    [
        "Output power:      20.37   (dBm)\nAntenna gain:      2       (dBi)",
        "1.\tThe power is 10 mW.\n2.\tThe gain is 2 dBi.",
        "S = P*G/(4*pi*R**2) = 2*3*4",
        r"$S = |E|^2 / 377$ and $P_{a} * G_{b}$",
    ],
)
def test_what_is_no_table_and_no_markup_stays(text):
    report = read(text)
    assert not report.tables and prose(report) == text


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("**Limit:** 1 mW/cm<sup>2</sup> &le; P~th~", "Limit: 1 mW/cm^{2} ≤ P_{th}"),
        ("S = 0.5 mW/cm\n2\nat most", "S = 0.5 mW/cm^{2}\nat most"),
        ("              2\nS = 0.27 mW/cm", "S = 0.27 mW/cm²"),
        ("4\uf070R \uf0a3 １２\u00a0𝑃", "4πR ≤ 12 P"),
        (r"so \(E = 3\)", "so $E = 3$"),
    ],
)
def test_scripts_markup_and_symbols(text, expected):
    assert prose(read(text)) == expected


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp437"]
)
def test_encodings_and_line_ends(encoding, newline):
    text = "Field 54 dBµV/m ± 2 dB\nLimit 1 mW/cm² at 25 °C"
    report = read(text.replace("\n", newline).encode(encoding))
    assert prose(report) == text and report.blocks[0].lines[1].place.line == 2


@pytest.mark.parametrize("encoding", ["gb18030", "cp932", "cp949", "mac-roman"])
def test_a_guessed_code_page_is_stated(encoding):
    text = "S = PG/4πR, with power 8±1 dBm and 4π = 12.57"
    report = read(text.encode(encoding))
    assert prose(report) == text and "does not name its encoding" in report.notes[0]


def test_colour_codes_and_a_stray_zero_byte():
    assert prose(read("\x1b[32mPASS\x1b[0m at 20 cm\0 or more")) == "PASS at 20 cm or more"
