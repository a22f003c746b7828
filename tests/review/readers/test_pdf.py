import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest

from rfsym.review.readers import limits
from tests import needs
from tests.review.readers.samples import ROWS, TYPST_TABLE, at, drawn, line, prose, read, refusal, typeset

STROKES = {
    "grid": "0.5pt",
    "level": "(y: 0.5pt)",
    "book": "(x, y) => (top: if y < 2 { 0.5pt }, bottom: if y == 3 { 0.5pt })",
    "open sides": "(x, y) => (y: 0.5pt, left: if x > 0 { 0.5pt })",
    "no rules between rows": "(x, y) => (x: 0.5pt, top: if y < 2 { 0.5pt }, bottom: if y == 3 { 0.5pt })",
    "none": "none",
}
EMISSIONS = "Radiated spurious emissions were 41.25, 39.10 and 44.71 dBuV/m.\n#pagebreak()\n"


@pytest.mark.parametrize("align", ["left", "center", "right"])
@pytest.mark.parametrize("rules", STROKES)
def test_a_table_is_found_however_it_is_ruled(rules, align):
    table = f"#table(columns: 5, align: {align}, inset: (x: 7pt, y: 5pt), stroke: {STROKES[rules]}, {TYPST_TABLE})"
    report = read(typeset(f"The results of the evaluation are as follows.\n{table}\nThe device complies."))
    assert [table.texts for table in report.tables] == [ROWS]
    assert report.tables[0].inferred == (rules == "none")
    assert prose(report) == "The results of the evaluation are as follows.\nThe device complies."


def test_merged_and_wrapped_cells():
    source = """#table(columns: (2.2cm, 2cm, 2cm, 2.4cm), table.cell(rowspan: 2)[Band (MHz)],
        table.cell(colspan: 2)[Tune-up power], table.cell(rowspan: 2)[Power density (mW/cm#super[2])], [dBm], [mW],
        table.cell(rowspan: 2)[2402-\\ 2480], [4.0], [2.51], [0.0005], [5.0], [3.16], [0.0006])"""
    (table,) = read(typeset(source)).tables
    assert table.texts == [
        ["Band (MHz)", "Tune-up power", "Tune-up power", "Power density (mW/cm^{2})"],
        ["Band (MHz)", "dBm", "mW", "Power density (mW/cm^{2})"],
        ["2402-2480", "4.0", "2.51", "0.0005"],
        ["2402-2480", "5.0", "3.16", "0.0006"],
    ]
    assert table.rows[2][0] is table.rows[3][0] and table.rows[0][1].column_span == 2


def test_wrapped_cells_between_level_rules():
    source = """#table(columns: (3cm, 2.2cm, 2.2cm), stroke: none, table.hline(), [Route], [Power (mW)], [Limit (mW)],
        table.hline(), [Exemption based on the SAR], [2.51], [3060], [Exemption], [1.00], [768], table.hline())"""
    assert read(typeset(source)).tables[0].texts == [
        ["Route", "Power (mW)", "Limit (mW)"],
        ["Exemption based on the SAR", "2.51", "3060"],
        ["Exemption", "1.00", "768"],
    ]


@pytest.mark.parametrize("repeat", ["true", "false"])
@pytest.mark.parametrize("stroke", ["0.5pt", "(y: 0.5pt)"])
def test_a_table_runs_on_over_pages_past_headers_and_footers(stroke, repeat):
    rows = [[f"Ch {n}", f"{2400 + n}", f"{n}.25"] for n in range(90)]
    cells = ", ".join(f'"{cell}"' for row in rows for cell in row)
    report = read(
        typeset(f"""#set page(header: [Report 17], footer: context [Page #here().page() of 3])
        #table(columns: 3, stroke: {stroke}, table.header(repeat: {repeat}, [Channel], [MHz], [dBm]), {cells})""")
    )
    (table,) = report.tables
    assert table.texts == [["Channel", "MHz", "dBm"], *rows]
    assert (table.rows[1][0].place.page, table.rows[-1][0].place.page) == (1, 3)
    assert report.lines[table.rows[-1][0].place.index].text == "Ch 89\t2489\t89.25"
    assert prose(report) == "Report 17"


def test_another_table_at_the_top_of_a_page_is_its_own():
    table = "#table(columns: (3cm, 3cm), [{}], [{}], [1.5], [2.5])".format
    report = read(typeset(f"{table('dBm', 'mW')}#pagebreak(){table('dBi', 'Numeric')}"))
    assert [table.texts[0] for table in report.tables] == [["dBm", "mW"], ["dBi", "Numeric"]]


def test_a_frame_round_a_table_is_no_table():
    inner = f"table(columns: 5, {TYPST_TABLE})"
    report = read(typeset(f"#table(columns: (1fr, 1fr), [Lab], [Report 17], table.cell(colspan: 2, {inner}))"))
    assert [table.texts for table in report.tables] == [[["Lab", "Report 17"]], ROWS]


@pytest.mark.parametrize("angle", [90, 180, 270])
def test_a_turned_page(angle):
    assert read(typeset(f"#rotate({angle}deg, reflow: true, table(columns: 5, {TYPST_TABLE}))")).tables[0].texts == ROWS


def test_a_turned_heading_and_a_slanted_watermark():
    source = """#set page(background: place(top + left, dx: 2.5cm, dy: 3.5cm, rotate(-30deg, text(20pt)[DRAFT 17])))
        #table(columns: 2, rotate(-90deg, reflow: true)[Gain (dBi)], [Power (dBm)], [2.0], [18.5])"""
    report = read(typeset(source))
    assert report.tables[0].texts == [["Gain (dBi)", "Power (dBm)"], ["2.0", "18.5"]] and not prose(report)


@pytest.mark.parametrize("own_glyphs", ["true", "false"])
def test_scripts(own_glyphs):
    source = f"""#set super(typographic: {own_glyphs})\n#set sub(typographic: {own_glyphs})
        1.31 × 10#super[−2] f#super[0.6834] W, P#sub[20] and R#super[2]."""
    assert prose(read(typeset(source))) == "1.31 × 10^{−2} f^{0.6834} W, P_{20} and R^{2}."


@pytest.mark.parametrize("inline", [False, True])
@pytest.mark.parametrize(
    ("typst", "latex"),
    [
        ("S = (P G)/(4 pi R^2)", r"S=\frac{PG}{4πR^{2}}"),
        ("R = sqrt((P G)/(4 pi S))", r"R=\sqrt{\frac{PG}{4πS}}"),
        ("E = sqrt(30 P G)/d", r"E=\frac{\sqrt{30PG}}{d}"),
        ("x = -log_10 (60/(E_(20) sqrt(f)))", r"x=−\log_{10}(\frac{60}{E_{20}\sqrt{f}})"),
        ('P_"th" = 3060 (d/20)^x', r"P_{\text{th}}=3060(\frac{d}{20})^{x}"),
        ("P = 10^(L/10)", r"P=10^{\frac{L}{10}}"),
        (r"d = 0.282 dot 10^((P + G)\/20)", r"d=0.282·10^{(P+G)/20}"),
        ("r = E_i^2/E_L^2", r"r=\frac{E_{i}^{2}}{E_{L}^{2}}"),
        ("sum_(i=1)^n P_i/L_i <= 1", r"\sum_{i=1}^{n}\frac{P_{i}}{L_{i}}≤1"),
        ("y = (a/b)/(c + 1)", r"y=\frac{\frac{a}{b}}{c+1}"),
        ("y = root(3, 10 x)", r"y=\sqrt[3]{10x}"),
        ("y = (sqrt((a/b)/(c/d))/(e/f))^2", r"y=(\frac{\sqrt{\frac{\frac{a}{b}}{\frac{c}{d}}}}{\frac{e}{f}})^{2}"),
        ("v = 9/5 sqrt(2.48)", r"v=\frac{9}{5}\sqrt{2.48}"),
        ('S = 3.1 times 10^(-4) "mW/cm"^2', r"S=3.1×10^{−4}\text{mW/cm}^{2}"),
    ],
)
def test_typeset_mathematics(typst, latex, inline):
    filler = "Lines of text lie close above and below it, as they do in any paragraph."
    text = prose(read(typeset(f"{filler}\\\nThen ${typst if inline else f' {typst} '}$ holds.\\\n{filler}")))
    before, equation, after = text.split("$")
    assert equation.replace(" ", "") == latex
    assert (before.split(), after.split()) == ([*filler.split(), "Then"], ["holds.", *filler.split()])


def test_cases_and_an_equation_over_two_lines():
    source = """$ L = cases(180/f^2 quad & f < 30, 0.2 & f < 300, f/1500 & f < 1500, 1 & f <= 100000) $
        $ S &= P/A \\ &= 8/4 = 2 $"""
    assert prose(read(typeset(source))).replace(" ", "").split("\n") == [
        r"$L=\begin{cases}\frac{180}{f^{2}}&f<30\\0.2&f<300\\\frac{f}{1500}&f<1500\\1&f≤100000\end{cases}$",
        r"$S=\frac{P}{A}=\frac{8}{4}=2$",
    ]


def test_mathematics_from_tex(tmp_path):
    (tmp_path / "a.tex").write_text(
        r"\documentclass{article}\pagestyle{empty}\begin{document}"
        r"\[x=-\log_{10}\left(\frac{60}{P_{t}\sqrt{f}}\right)\] \[R=\sqrt{\frac{PG}{4\pi S}}\]\end{document}"
    )
    subprocess.run([needs.program("pdflatex"), "-interaction=batchmode", "a.tex"], cwd=tmp_path, check=True)
    assert prose(read((tmp_path / "a.pdf").read_bytes())).replace(" ", "").split("\n") == [
        r"$x=−\log_{10}(\frac{60}{P_{t}\sqrt{f}})$",
        r"$R=\sqrt{\frac{PG}{4πS}}$",
    ]


@pytest.mark.parametrize("font", ["S", "P"])
def test_pi_in_a_symbol_font(font):
    page = at(100, 700, "S = PG/4") + at(141, 700, "p", font=font) + at(146.6, 700, "R") + at(154, 704, "2", 6.5)
    assert prose(read(drawn(page))) == "S = PG/4πR^{2}"


def test_a_fraction_typed_with_an_underline():
    page = at(100, 700, "S =") + at(122, 700, "30PG") + line(122, 698.7, 148, 698.7) + at(126, 688, "377")
    assert prose(read(drawn(page))) == r"$S = \frac{30PG}{377}$"


def test_a_root_that_is_drawn():
    sign = line(119, 703, 121, 698) + line(121, 698, 124, 710) + line(124, 710, 147, 710)
    assert prose(read(drawn(at(100, 700, "v =") + sign + at(126, 700, "2.48")))) == r"$v = \sqrt{2.48}$"


def test_underlined_values_are_no_fractions():
    rows = (("Power =", "2462", 700), ("Gain =", "1778", 688))
    page = "".join(at(100, y, name) + at(142, y, value) + line(142, y - 1.3, 164, y - 1.3) for name, value, y in rows)
    assert prose(read(drawn(page))).split() == ["Power", "=", "2462", "Gain", "=", "1778"]


def test_type_made_bold_by_printing_it_twice():
    assert prose(read(drawn(at(100, 700, "1100 mW") + at(100.3, 700, "1100 mW")))) == "1100 mW"


def test_only_the_exposure_pages_of_a_long_report_are_read():
    contents = "".join(f"{n} RF exposure (MPE) {'.' * 30}{n}\n\n" for n in range(9)) + "#pagebreak()\n"
    section = "RF exposure: the limit is 1 mW/cm².\n#pagebreak()\nBLE 4.50 2.82 0.0006\n#pagebreak()\n"
    report = read(typeset(contents + EMISSIONS * 9 + section + EMISSIONS * 9 + "End"))
    assert (report.pages.count, report.pages.read) == (22, (11, 12))
    assert "41.25" not in prose(report)
    assert len(report.notes) == 1 and "pages 11-12" in report.notes[0]


def test_a_long_report_on_something_else_is_refused():
    assert "none of its 21 pages speaks of RF exposure" in refusal(typeset(EMISSIONS * 20 + "End"))


def test_a_picture_is_reported_unless_it_is_on_every_page():
    picture = "q 200 0 0 50 100 {} cm BI /W 1 /H 1 /CS /G /BPC 8 ID x EI Q\n".format
    report = read(drawn(picture(740) + at(100, 700, "One"), picture(740) + picture(300) + at(100, 600, "Two")))
    assert len(report.notes) == 1 and report.notes[0].endswith(": page 2.")


def test_text_hidden_by_a_scanner_counts_as_ocr():
    report = read(drawn("3 Tr " + at(100, 700, "Power 18.5 dBm")))
    assert report.ocr and report.blocks[0].place.ocr


def test_encrypted_cut_and_blank_files():
    page, key = at(100, 700, "Power 18.5 dBm"), "<" + "ab" * 32 + ">"
    lock = f"/ID[<01><01>]/Encrypt<</Filter/Standard/V 1/R 2/P -4/O{key}/U{key}>>"
    assert "encrypted with a password" in refusal(drawn(page, trailer=lock))
    assert "cut short" in refusal(drawn(page)[:300])
    assert "holds no text" in refusal(drawn(""))


@pytest.mark.parametrize(("limit", "words"), [("PAGES", "pages"), ("PAGE_CHARACTERS", "characters on page 1")])
def test_limits(monkeypatch, limit, words):
    monkeypatch.setattr(limits, limit, 2)
    assert f"limit of 2 {words}" in refusal(drawn(*[at(100, 700, "Power")] * 3))


def test_threads_may_read_at_once():
    content = typeset(f"#table(columns: 5, {TYPST_TABLE})")
    with ThreadPoolExecutor(4) as threads:
        assert all(report.tables[0].texts == ROWS for report in threads.map(read, [content] * 12))


def test_a_condition_that_touches_its_case():
    text = prose(read(typeset("$ L = cases(1 & f < 20, 131 f^0.68&300 < f) $")))
    assert text.replace(" ", "") == r"$L=\begin{cases}1&f<20\\131f^{0.68}&300<f\end{cases}$"


def test_a_subheading_across_columns_between_level_rules():
    source = """#table(columns: 3, stroke: (y: 0.5pt), [Range (MHz)], [Field (V/m)], [Time (min)],
        table.cell(colspan: 3)[Limits for the general population], [30-300], [27.5], [30], [0.3-1.34], [614], [30])"""
    assert read(typeset(source)).tables[0].texts == [
        ["Range (MHz)", "Field (V/m)", "Time (min)"],
        ["Limits for the general population"] * 3,
        ["30-300", "27.5", "30"],
        ["0.3-1.34", "614", "30"],
    ]


def test_cells_of_two_lines_between_level_rules():
    source = """#table(columns: 3, stroke: (y: 0.5pt), [Transmitter], [USA], [Canada],
        [LoRa], [Exempt\\ 0.2952], [Exempt\\ 0.6503], [Wi-Fi], [Exempt\\ 0.0231], [Exempt\\ 0.0418])"""
    assert read(typeset(source)).tables[0].texts == [
        ["Transmitter", "USA", "Canada"],
        ["LoRa", "Exempt 0.2952", "Exempt 0.6503"],
        ["Wi-Fi", "Exempt 0.0231", "Exempt 0.0418"],
    ]


def test_a_total_whose_label_spans_columns_between_level_rules():
    source = """#table(columns: 4, stroke: (y: 0.5pt), [Route], [Frequency], [Ratio], [Margin],
        [Exemption], [902], [0.29], [5.3], table.cell(colspan: 2)[All sources together], [0.31], [4.9])"""
    assert read(typeset(source)).tables[0].texts == [
        ["Route", "Frequency", "Ratio", "Margin"],
        ["Exemption", "902", "0.29", "5.3"],
        ["All sources together", "All sources together", "0.31", "4.9"],
    ]
