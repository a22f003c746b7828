import pytest

from tests.review.readers.samples import ROWS, converted, html, latex, prose, read

MERGED = [["Mode", "Power", "Power"], ["Mode", "dBm", "mW"], ["BLE", "4.0", "2.51"]]


def test_plain_tables():
    assert read(html(), "a.html").tables[0].texts == read(latex(), "a.tex").tables[0].texts == ROWS


def test_merged_cells_in_html_without_closing_tags():
    source = "<table><tr><th rowspan=2>Mode<th colspan=2>Power<tr><th>dBm<th>mW<tr><td>BLE<td>4.0<td>2.51"
    assert read(source, "a.htm").tables[0].texts == MERGED


def test_merged_cells_in_latex():
    source = r"""\begin{tabular}{|l|r|r|} \multirow{2}{*}{Mode} & \multicolumn{2}{c}{\textbf{Power}} \\ \cline{2-3}
        & dBm & mW \\ BLE & $4.0$ & \num{2.51} \\ \end{tabular}"""
    assert read(source, "a.tex").tables[0].texts == MERGED


def test_html_reads_as_it_shows():
    source = """<html><head><title>9</title><script>var p = 7</script></head><body><!-- 8 -->
        <p>4<font face="Symbol">p</font>R<sup>2</sup> &lt; 10<sup>-</sup><sup>2</sup> <del>5</del>
        <s>6</s><span style="display: none">3</span></p>"""
    report = read(source)
    assert (report.format, prose(report), report.blocks[0].place.line) == ("html", "4πR^{2} < 10^{-2}", 2)


@pytest.mark.parametrize("format", ["html", "docx"])
@pytest.mark.parametrize(
    "equation",
    [r"S=\frac{PG}{4\pi R^{2}}", r"E=\frac{\sqrt{30P}}{d}", r"L=10\log_{10}(P)", r"\sum_{i=1}^{n}r_{i}\le 1"],
)
def test_equations_of_mathml_and_word(equation, format, tmp_path):
    report = read(converted(f"So $${equation}$$", format, tmp_path), f"a.{format}")
    assert prose(report).replace(" ", "").replace("\n", "") == f"So${equation}$".replace(" ", "")


def test_latex_macros_units_and_comments():
    source = r"""\documentclass{article}\newcommand{\power}{18.5}
        \begin{document}
        It is \SI{\power}{dBm}, 50\% of \qty{1}{\milli\watt\per\centi\meter\squared}. % was 19
        \input{other}
        \begin{equation}S = \frac{P}{A}\label{s}\end{equation}
        \end{document}"""
    report = read(source, "a.tex")
    assert prose(report) == "It is 18.5 dBm, 50% of 1 mW/cm^{2}.\n$S = \\frac{P}{A}$"
    assert report.blocks[0].place.line == 3 and "other files" in report.notes[0]
