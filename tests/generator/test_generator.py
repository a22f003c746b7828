"""The generator against outside figures, and the scoring against checkers whose answers are known."""

import io
import json
import random
import re
import subprocess
import sys
from dataclasses import replace
from functools import cache
from pathlib import Path

import docx
import openpyxl
import pypdfium2
import pytest

from rfsym.review.findings import Check, Review
from rfsym.review.report import Line, Place
from tests.generator import harmless, regulations, scoring
from tests.generator.__main__ import main
from tests.generator.document import MARK, numbers_in, passages, unmarked
from tests.generator.figures import Sheet, converted
from tests.generator.formats import DAMAGE, FORMATS
from tests.generator.methods import METHODS
from tests.generator.methods.far_field import density
from tests.generator.reports import make_report
from tests.generator.slips import Marker
from tests.generator.style import Style


@cache
def reports():
    return [make_report(seed, method) for seed, method in enumerate([*METHODS] * 4)]


@pytest.mark.parametrize(
    ("value", "published"),
    [
        (regulations.fcc_limit(699), 0.466),
        (regulations.fcc_limit(848.8, occupational=True), 2.83),
        (regulations.fcc_limit(3.75), 12.8),
        (regulations.ised_limit(900), 2.74),
        (regulations.ised_limit(2450, occupational=True), 31.95),
        (regulations.eu_limit(900), 4.5),
        (regulations.eu_field_limit(900), 41.25),
        (regulations.sar_based_threshold(2480, 0.5), 2.72),
        (regulations.sar_based_threshold(5180, 2.9), 56.78),
        (regulations.erp_threshold(2450, 0.2), 0.768),
        (regulations.exclusion_power(2480, 5, 3.0), 9.525),
        (regulations.exclusion_power(2450, 60, 3.0), 196),
        (regulations.ised_eirp_threshold(2402), 2.68),
        (regulations.ised_exemption(2402, 5), 4.262),
        (regulations.correlated_gain(1.41, 1.41, 1.41, 0.86), 7.30),
        (regulations.uncorrelated_gain(2.66, 2.76), 2.71),
    ],
)
def test_the_arithmetic_gives_published_figures(value, published):
    assert value == pytest.approx(published, rel=0.002)


def test_a_seed_gives_the_same_files_in_another_process_without_rfsym(tmp_path):
    program = (
        "import sys; from tests.generator.__main__ import main; main(sys.argv[1:]); assert 'rfsym' not in sys.modules"
    )
    arguments = ["--count", "12", "--no-score", "--write", str(tmp_path)]
    subprocess.run([sys.executable, "-c", program, *arguments], check=True, cwd=Path(__file__).parents[2])
    for report in map(make_report, range(12)):
        assert (tmp_path / report.name).read_bytes() == report.content
        saved = json.loads((tmp_path / report.name).with_suffix(".json").read_text("utf-8"))
        assert saved == json.loads(json.dumps(report.to_dict()))


@pytest.mark.parametrize(
    ("suffix", "damage"),
    [(suffix, damage) for suffix in ("txt", "md", "html", "csv") for damage in ("", *DAMAGE.get(suffix, ()))],
)
def test_labels_stand_on_their_lines(suffix, damage):
    for report in reports()[: len(METHODS)]:
        copy = replace(report, format=suffix, damage=damage)
        lines = copy.content.decode().split("\n")
        assert copy.labels.keys() == copy.unplaced.keys()
        for label in copy.labels.values():
            if label.label != "given" and label.what != "verdict":
                assert re.search(
                    rf"(?<![\d.]){re.escape(label.printed.split()[0].partition('e')[0].partition('E')[0])}(?!\d)",
                    lines[label.line - 1],
                )


def results_of(report):
    return [label for label in report.labels.values() if label.label in ("ok", "error") and label.what != "verdict"]


def test_labels_stand_in_their_rows_of_a_workbook():
    for report in reports()[:6]:
        copy = replace(report, format="xlsx")
        workbook = openpyxl.load_workbook(io.BytesIO(copy.content))
        for label in results_of(copy):
            cells = [cell for cell in workbook[label.sheet][label.line] if cell.value is not None]
            shown = [
                cell.value if cell.data_type == "s" else f"{cell.value:.{len(cell.number_format[2:])}f}"
                for cell in cells
            ]
            assert label.printed in " ".join(shown)


def test_labels_stand_beside_their_neighbours_in_word():
    for report in reports()[:6]:
        copy = replace(report, format="docx")
        document = docx.Document(io.BytesIO(copy.content))
        rows = [" ".join(cell.text for cell in row.cells) for table in document.tables for row in table.rows]
        texts = [*rows, *(paragraph.text for paragraph in document.paragraphs)]
        for label in results_of(copy):
            assert any(label.printed in text and {*label.beside} <= {*numbers_in(text)} for text in texts)


def test_labels_stand_on_their_pages():
    for report in reports()[:4]:
        copy = replace(report, format="pdf", damage="")
        pages = [page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(copy.content)]
        for label in results_of(copy):
            assert numbers_in(label.printed)[0] in numbers_in(pages[label.page - 1])


def test_a_report_has_an_error_if_and_only_if_it_has_a_slip():
    assert {bool(report.slip) for report in reports()} == {True, False}
    for report in reports():
        kinds = {label.label for label in report.unplaced.values()}
        assert "error" in kinds if report.slip else kinds <= {"ok", "given"}


def test_errors_are_clear_and_right_results_are_right():
    for report in reports():
        for label in results_of(replace(report, format="md")):
            digits = numbers_in(label.printed)[0].replace(",", "." if report.style.decimal_comma else "")
            exponent = re.search(r"10\^?\(?(-\d+)", label.printed.partition(" ")[2])
            value = float(digits) * (10 ** int(exponent[1]) if exponent else 1)
            factor = 10 ** ((value - label.right) / 10) if label.unit.startswith("dB") else value / label.right
            if label.label == "error":
                assert not 1 / 1.08 < factor < 1.08
            elif len(digits.replace(".", "").lstrip("-0")) >= 3 and "E" not in digits.upper():
                assert factor == pytest.approx(1, abs=0.012)


@pytest.mark.parametrize(
    ("key", "unit", "names"),
    [
        ("power_dbm", "dBm", ("power", "top power", "total power")),
        ("gain_dbi", "dBi", ("gain", "directional gain")),
        ("distance_cm", "cm", ("distance",)),
        ("duty_percent", "%", ("duty",)),
    ],
)
def test_the_device_is_the_one_that_the_report_states(key, unit, names):
    for report in reports():
        device, labels = report.device.to_dict(), report.unplaced.values()
        printed = [converted(label.right, label.unit, unit) for label in labels if label.what in names]
        assert not (printed and key in device["unstated"])
        for transmitter in device["transmitters"] if printed else ():
            assert pytest.approx(transmitter[key], abs=0.02) in printed


def small_sheet(printed):
    """100 mW at 20 cm, which is 0.0199 mW/cm²."""
    sheet = Sheet(random.Random(0), Style(0))
    figures = {"dbm": sheet.given("eirp", "dBm", 20), "distance": sheet.given("distance", "cm", 20)}
    figures["mw"] = sheet.convert(figures["dbm"], "mW")
    figures["density"] = density(sheet, figures["mw"], figures["distance"], "mW/cm²")
    for name in printed:
        sheet.show(figures[name])
    sheet.planned_slip = (figures["mw"], "decibels taken as linear")
    return Marker(sheet), figures


def test_a_result_is_labelled_only_if_its_inputs_are_printed():
    marker, figures = small_sheet(["dbm", "distance", "density"])
    assert figures["density"].value == pytest.approx(0.019894, rel=1e-4)
    assert marker.without_slip().labels[figures["density"]] == "ok"
    marker, figures = small_sheet(["dbm", "density"])
    assert marker.without_slip().labels[figures["density"]] == "given"


def test_the_first_wrong_figure_that_is_printed_is_the_error():
    marker, figures = small_sheet(["dbm", "distance", "mw", "density"])
    labels = marker.with_slip().labels
    assert (labels[figures["mw"]], labels[figures["density"]]) == ("error", "carried")
    marker, figures = small_sheet(["dbm", "distance", "density"])
    assert marker.with_slip().labels[figures["density"]] == "error"


def answered(report, statuses):
    """The review of a checker that gives each kind of label one status."""
    texts = list(passages(report.blocks))
    labels = {found: (index, report.labels[found]) for index, text in enumerate(texts) for found in MARK.findall(text)}
    checks = [
        Check("number", Place(index, label.line, label.page), label.printed, statuses[label.label], "")
        for index, label in labels.values()
        if label.label in statuses
    ]
    lines = [Line(unmarked(text), Place(index)) for index, text in enumerate(texts)]
    return Review(report.name, tuple(checks), lines=tuple(lines))


def total(suffix, statuses):
    whole = scoring.Score()
    for report in reports()[: 2 * len(METHODS)]:
        copy = replace(report, format=suffix, damage="")
        whole.add(scoring.score(copy, answered(copy, statuses)))
    return {measure: whole.hits[measure] / (whole.totals[measure] or 1) for measure in scoring.MEASURES}


@pytest.mark.parametrize("suffix", ["md", "docx"])
def test_the_scores_of_checkers_whose_answers_are_known(suffix):
    assert list(total(suffix, {"ok": "agrees", "error": "error", "carried": "error"}).values()) == [1, 1, 1, 0, 0, 0]
    assert list(total(suffix, {}).values()) == [0, 0, 0, 0, 0, 0]
    credulous = total(suffix, dict.fromkeys(("ok", "error", "carried", "given"), "agrees"))
    assert (credulous[scoring.CAUGHT], credulous[scoring.CALLED_RIGHT] > 0.85) == (0, True)
    assert total(suffix, {"ok": "error"})[scoring.FALSE_ALARMS] > 0.9


@pytest.mark.parametrize("change", harmless.CHANGES)
def test_a_harmless_change_alters_the_file_and_keeps_every_figure(change):
    originals = [replace(report, format="txt", damage="") for report in reports()[: len(METHODS)]]
    copies = [harmless.changed(report, change) for report in originals]
    for original, copy in zip(originals, copies, strict=True):
        assert original.unplaced.items() <= copy.unplaced.items()
        assert {*MARK.findall("".join(passages(copy.blocks)))} == copy.unplaced.keys()
    unchanged = [
        copy
        for original, copy in zip(originals, copies, strict=True)
        if copy.format == "txt" and copy.content == original.content
    ]
    assert len(unchanged) < len(copies) / 2
    assert {copy.format for copy in copies} <= FORMATS.keys()


def test_the_command_scores_the_checker(capsys):
    main(["--count", "1", "--only", "low-power", "--only", "md"])
    assert re.search(r"^numbers confirmed: [1-9]\d* of", capsys.readouterr().out, re.MULTILINE)
