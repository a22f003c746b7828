"""Derivations as documents, and the generated folder `derivations`."""

import re
import subprocess
from pathlib import Path

import pypdfium2
import pytest

from rfsym.core.derivation import Derivation, Rearrange, Start
from rfsym.documents.derivation import collection, derivation_blocks, render
from rfsym.documents.model import Equation, Heading, Table
from rfsym.errors import DeclarationError
from rfsym.rules import physics
from rfsym.rules.derivations import derivation, derivations
from tests import needs

FOLDER = Path(__file__).parents[2] / "derivations"


def words(pdf):
    document = pypdfium2.PdfDocument(pdf)
    try:
        return " ".join(word for page in document for word in page.get_textpage().get_text_range().split())
    finally:
        document.close()


def compile_latex(source, folder):
    command = [needs.program("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape"]
    (folder / "it.tex").write_bytes(source)
    run = subprocess.run([*command, "it.tex"], cwd=folder, capture_output=True, text=True, errors="replace")
    assert run.returncode == 0, run.stdout[-2000:]


@pytest.mark.generated
def test_the_folder_is_not_stale():
    fresh = collection(derivations().values())
    stored = {path.name: path.read_bytes() for path in FOLDER.iterdir() if path.suffix in (".tex", ".md")}
    stale = sorted(name for name in fresh.keys() | stored.keys() if fresh.get(name) != stored.get(name))
    assert not stale, 'Run "rfsym derive --all derivations", and delete the file of any derivation that is gone.'


@pytest.mark.generated
@pytest.mark.parametrize("id", derivations())
def test_latex_compiles_the_stored_file(id, tmp_path):
    compile_latex((FOLDER / f"{id}.tex").read_bytes(), tmp_path)
    log = (tmp_path / "it.log").read_text(errors="replace")
    assert not re.findall(r"Overfull \\hbox.*|Missing character.*", log)
    assert f"each of the {len(derivation(id).moves)} steps" in words(tmp_path / "it.pdf")


def test_latex_compiles_the_equations_alone(tmp_path):
    single = Derivation("test.single", "One step", moves=[Start("Start.", physics.h_field)])
    body = "\n".join(rf"\[{each.latex()}\]" for each in (*derivations().values(), single))
    source = r"\documentclass{article}\usepackage{amsmath}\begin{document}" + body + r"\end{document}"
    compile_latex(source.encode("ascii"), tmp_path)
    assert "[dBm]" in words(tmp_path / "it.pdf")


@pytest.mark.parametrize(
    ("id", "figures"),
    [
        ("physics.safe_distance_db", ["0.282", "0.2820914", "3770", "0.032"]),
        ("physics.safe_distance_of_several", ["∑"]),
        ("fcc.erp_thresholds_from_mpe", ["19.156", "19.2", "3450", "0.23"]),
    ],
)
def test_the_pdf_shows_the_figures(id, figures):
    rendered = render(derivation(id), ".pdf")
    assert rendered.warnings == ()
    assert [each for each in figures if each not in words(rendered.content)] == []


def test_a_section_has_its_headings_below_the_title():
    blocks = derivation_blocks(derivation("fcc.erp_thresholds_from_mpe"), level=2)
    headings = [(each.text, each.level) for each in blocks if isinstance(each, Heading)]
    assert headings == [("The ERP thresholds from the MPE limits", 2), ("Result", 3), ("Steps", 3), ("Symbols", 3)]
    assert [len(each.rows) for each in blocks if isinstance(each, Table)] == [5]
    assert Equation(("S", r"= \frac{\text{EIRP}}{\pi\,R^{2}}")) in blocks


def test_no_page_is_made_of_a_wrong_derivation():
    start = Start("Start.", physics.h_field)
    wrong = Derivation("test.wrong", "Wrong", moves=[start, Rearrange("Go.", start, gives=physics.E / 3770)])
    with pytest.raises(DeclarationError, match="Step 2"):
        derivation_blocks(wrong)


def test_sentences_stay_text():
    hostile = r"\input{secret} <script> 100 % of #1 & $5."
    declared = Derivation("test.text", hostile, summary=hostile, moves=[Start(hostile, physics.h_field)])
    assert rb"\input{" not in render(declared, ".tex").content
    assert b"<script>" not in render(declared, ".html").content
    assert words(render(declared, ".pdf").content).count("#1 & $5.") == 3
