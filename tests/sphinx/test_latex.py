"""The extension in someone else's project, built as LaTeX and compiled."""

import subprocess

import pypdfium2
import pytest

from tests import needs
from tests.sphinx.projects import DEVICE
from tests.sphinx.test_html import ALL_THREE, HOSTILE, hostile_device


def compiled(project):
    """The words of the PDF, without spaces, and the log."""
    [source] = (project.folder / "latex").glob("*.tex")
    for _ in range(2):
        command = [needs.program("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", source.name]
        run = subprocess.run(command, cwd=source.parent, capture_output=True, encoding="latin-1")
        assert run.returncode == 0, run.stdout[-2000:]
    with pypdfium2.PdfDocument(source.with_suffix(".pdf")) as pdf:
        return "".join("".join(page.get_textpage().get_text_range().split()) for page in pdf), run.stdout


def test_all_directives_compile_with_their_clauses_and_with_names_as_text(project):
    project.index(
        f":rfsym-formula:`fcc.sar_exemption_threshold`, :rfsym-formula:`physics.near_field_distance`.\n{ALL_THREE}\n"
        ".. rfsym-formula:: fcc.exemption_sum\n\n"
        ".. note::\n\n   .. rfsym-formula:: physics.wavelength\n\n"
        ".. toctree::\n\n   whole\n   names"
    )
    greek = ("physics.near_field_distance", "physics.field_from_level")  # their titles have λ, π and µ
    project.write("whole.rst", "".join(f".. rfsym-formula:: {id}\n   :page:\n\n" for id in greek))
    project.write("names.rst", ".. rfsym-assessment:: hostile.toml\n   :page:\n")
    project.write("device.toml", DEVICE)
    project.write("hostile.toml", hostile_device())
    assert project.build("latex") == ""
    text, log = compiled(project)
    for expected in ("47 CFR 1.1307(b)(3)(i)(B)", "3060", "0.282", "54.05 mW", "Worked example", *HOSTILE):
        assert expected.replace(" ", "") in text
    assert "multiply defined" not in log and "undefined" not in log


@pytest.mark.parametrize("option", ["", "   :page:\n"])
def test_a_character_that_pdflatex_lacks_gives_a_warning_and_its_code_point(project, option):
    project.index(f".. rfsym-assessment:: device.toml\n{option}")
    project.write("device.toml", DEVICE.replace("Sensor", "耳机"))
    [warning] = project.build("latex").splitlines()
    assert "index.rst:4" in warning and "U+8033" in warning and "[rfsym.characters]" in warning
    assert "U+8033" in compiled(project)[0]
