"""The extension in someone else's project, built as HTML."""

import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests import needs
from tests.docs.test_examples import examples
from tests.sphinx.projects import DEVICE, dead_anchors, loaded, words

ALL_THREE = """
.. rfsym-formula:: fcc.sar_exemption_threshold

.. rfsym-derivation:: physics.safe_distance_db

.. rfsym-assessment:: device.toml
"""
HOSTILE = (
    "<script>alert(1)</script><img src=x onerror=alert(1)>",
    "`x <https://example.com>`_ *bold* |sub| :math:`x` [1]_",
    r"\input{secret} $x^2$ 50% #1 & _ ~ {{ page }}",
    '"quoted" -- it\'s ... </svg></text>',
)


def hostile_device():
    head, _, transmitter = DEVICE.partition("[[transmitter]]")
    named = ("[[transmitter]]" + transmitter.replace('"Wi-Fi"', json.dumps(name)) for name in HOSTILE)
    return head.replace('"Sensor"', json.dumps(HOSTILE[0])) + "".join(named)


def test_the_three_directives_show_their_clauses_as_mathml_and_load_nothing(project):
    project.index(ALL_THREE)
    project.write("device.toml", DEVICE)
    assert project.build() == ""
    page = project.page()
    formula, derivation, assessment = page.find_class("rfsym-part")
    assert "47 CFR 1.1307(b)(3)(i)(B)" in words(formula) and "3060" in formula.xpath(".//math//mn/text()")
    assert "https://www.ecfr.gov/current/title-47/section-1.1307" in formula.xpath(".//a/@href")
    assert "KDB 412172" in words(derivation) and "0.282" in derivation.xpath(".//math//mn/text()")
    # 3060 × (2.9 / 20)^2.0902 = 54.05 mW
    assert "1.1307(b)(3)(i)(B)" in words(assessment) and "54.05 mW" in words(assessment)
    assert assessment.xpath(".//svg")
    assert all(each.startswith("_static/") and "mathjax" not in each.lower() for each in loaded(page))
    assert dead_anchors(page) == []


def test_the_projects_own_mathematics_is_left_alone(project):
    project.index(".. rfsym-formula:: physics.erp\n\nMine is :math:`a^2`.")
    assert project.build() == ""
    assert words(project.page().find_class("math")[0]) == r"\(a^2\)"


@pytest.mark.parametrize(
    ("id", "said"),
    [
        ("rss102_i6.sar_exemption_limit", ["Unconfirmed."]),
        ("rss102_i5.sar_exemption_limit", ["Partly unconfirmed.", "Superseded."]),
        ("fcc.mpe_power_density", []),
    ],
)
def test_a_formula_says_what_is_unconfirmed(project, id, said):
    project.index(f".. rfsym-formula:: {id}")
    assert project.build() == ""
    assert project.page().xpath("//*[contains(@class, 'rfsym-callout')]//strong/text()") == said


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (".. rfsym-formula:: fcc.sar_exemption_treshold", 'Did you mean "fcc.sar_exemption_threshold"?'),
        (".. rfsym-derivation:: physics.safe_distanse_db", 'Did you mean "physics.safe_distance_db"?'),
        ("See :rfsym-formula:`fcc.mpe_powerdensity`.", 'Did you mean "fcc.mpe_power_density"?'),
        (".. rfsym-formula:: physics.safe_distance_db", "Use rfsym-derivation."),
        (".. rfsym-derivation:: physics.safe_distance", "physics.safe_distance_db"),
        (".. rfsym-formula:: %s %(x)d", "there is no formula"),
        (".. rfsym-assessment:: absent.toml", "absent.toml"),
    ],
)
def test_a_wrong_name_gives_one_warning_with_its_line(project, text, said):
    project.index(f"{text}\n\nThe page goes on.")
    [warning] = project.build().splitlines()
    assert "index.rst:4: WARNING" in warning and said in warning
    assert "The page goes on." in words(project.page())


def test_a_changed_device_file_rebuilds_its_page_and_no_other(project):
    project.index(".. toctree::\n\n   notes/radio\n   other")
    project.write("notes/radio.rst", "Radio\n=====\n\n.. rfsym-assessment:: device.toml\n")
    project.write("other.rst", "Other\n=====\n")
    project.write("notes/device.toml", DEVICE)
    assert project.build() == ""
    assert "54.05 mW" in words(project.page("notes/radio"))
    written = (project.folder / "html/other.html").stat().st_mtime_ns
    project.change("notes/device.toml", DEVICE.replace("5180-5825", "5180"))
    assert project.build() == ""
    after = words(project.page("notes/radio"))
    assert "56.78 mW" in after and "54.05 mW" not in after
    assert (project.folder / "html/other.html").stat().st_mtime_ns == written


def test_a_broken_device_file_leaves_no_old_verdict_and_warns_until_it_is_mended(project):
    project.index(".. rfsym-assessment:: /device.toml")
    project.write("device.toml", DEVICE.replace("15 dBm", "15"))
    for _ in range(2):
        assert re.search(r"index.rst:4: WARNING: .*device.toml.*has no unit.*\[rfsym.device\]", project.build())
        assert not project.page().find_class("rfsym-part")
    project.change("device.toml", DEVICE)
    assert project.build() == ""
    assert project.page().find_class("rfsym-part")


def test_the_options_of_an_assessment(project):
    options = ("", "   :rules: eu, ised-6\n", "   :detail: full\n")
    project.index("\n".join(f".. rfsym-assessment:: device.toml\n{each}" for each in options))
    project.write("device.toml", DEVICE)
    assert project.build() == ""
    page = project.page()
    plain, others, full = map(words, page.find_class("rfsym-part"))
    assert "RSS-102 Issue 6" in others and "SAR-based exemption" not in others and "RSS-102" not in plain
    assert len(full) > len(plain)
    ids = page.xpath("//@id")
    assert len(ids) == len(set(ids)) and dead_anchors(page) == []


def test_names_stay_text(project):
    project.index(".. rfsym-assessment:: device.toml\n   :detail: full\n   :page:")
    project.write("device.toml", hostile_device())
    assert project.build() == ""
    page = project.page()
    [part] = page.find_class("rfsym-part")
    cells = [words(each) for each in part.xpath(".//td")]
    assert all(name in cells for name in HOSTILE)
    assert not page.xpath("//*[@onerror] | //script[contains(., 'alert')] | //a[contains(@href, 'example.com')]")


def test_a_role_links_to_the_formulas_own_page_or_else_to_its_regulation(project):
    project.index(
        ".. toctree::\n\n   brief\n   whole\n\n"
        "* :rfsym-formula:`fcc.mpe_power_density`\n"
        "* :rfsym-formula:`the field <fcc.mpe_e_field>`\n"
        "* :rfsym-formula:`fcc.mpe_h_field`\n"
        "* :rfsym-derivation:`physics.dipole_gain`\n"
    )
    shown = ".. rfsym-formula:: fcc.mpe_power_density\n"
    project.write("brief.rst", f"Brief\n=====\n\n{shown}\n.. note::\n\n   .. rfsym-formula:: fcc.mpe_e_field\n")
    project.write("whole.rst", f"{shown}   :page:\n")
    assert project.build(confoverrides={"nitpicky": True}) == ""
    items = project.page().xpath("//ul[@class='simple']/li")
    assert [each.xpath(".//a/@href") for each in items] == [
        ["whole.html#rfsym-fcc-mpe-power-density"],
        ["brief.html#rfsym-fcc-mpe-e-field"],
        ["https://www.ecfr.gov/current/title-47/section-1.1310"],
        [],
    ]
    assert words(items[0]).startswith("MPE limit: power density (47 CFR 1.1310") and words(items[1]) == "the field"
    assert project.page("brief").get_element_by_id("rfsym-fcc-mpe-e-field") is not None
    assert project.page("whole").find_class("rfsym-calculator")
    assert not any("rfsym.js" in each for each in loaded(project.page("brief")))


def test_links_survive_a_parallel_build_and_follow_a_formula_that_moves(project):
    names = [f"page{number}" for number in range(6)]
    project.index(":rfsym-formula:`physics.erp`\n\n.. toctree::\n   :hidden:\n   :glob:\n\n   page*")
    for name in names:
        project.write(f"{name}.rst", "Page\n====\n\n" + ".. rfsym-formula:: physics.erp\n" * (name == "page3"))
    assert project.build(parallel=2) == ""
    assert "page3.html#rfsym-physics-erp" in project.page().xpath("//a/@href")
    project.change("page3.rst", "Page\n====\n")
    project.change("page5.rst", "Page\n====\n\n.. rfsym-formula:: physics.erp\n")
    assert project.build() == ""
    assert "page5.html#rfsym-physics-erp" in project.page().xpath("//a/@href")


@pytest.mark.parametrize(("builder", "file"), [("singlehtml", "index.html"), ("text", "index.txt")])
def test_other_builders_get_the_formula_too(project, builder, file):
    project.index(".. rfsym-formula:: fcc.sar_exemption_threshold\n   :page:")
    assert project.build(builder) == ""
    assert "2040" in (project.folder / builder / file).read_text("utf-8")


def test_the_text_builder_keeps_the_words_of_a_table_whole(project):
    project.index(".. rfsym-formula:: fcc.sar_exemption_threshold")
    assert project.build("text") == ""
    rows = [line for line in (project.folder / "text/index.txt").read_text("utf-8").splitlines() if "|" in line]
    assert any("Frequency" in row for row in rows)


def test_the_manuals_example_builds(project, cli):
    for name, _, text in examples(Path(__file__).parents[2] / "docs/sphinx.md"):
        if name:
            source = project.write(name, text).parent
    assert cli("init", source / "device.toml", "--example", "earbud").status == 0
    assert project.build() == ""
    assert len(project.page().find_class("rfsym-part")) == 3


def test_without_sphinx_the_message_names_the_extra():
    needs.module("sphinx")
    code = "import sys; sys.modules['sphinx'] = None; import rfsym.sphinx"
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert run.returncode == 1 and '"docs" extra. Install it' in run.stderr
