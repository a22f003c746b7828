"""The calculators, in a real browser, against rfsym's exact arithmetic."""

import json
from fractions import Fraction
from html import escape
from importlib import resources

import pytest

from rfsym.documents.export import export
from rfsym.errors import RangeError
from rfsym.rules import catalogue
from rfsym.units import UNITS, Quantity, against, significant
from rfsym.units.figures import in_full
from tests import needs
from tests.sphinx import browsing
from tests.sphinx.browsing import enter

browser, tab = browsing.browser, browsing.tab

# Fills in a calculator as typing would, for each case in turn, and gives what it shows.
TRY_ALL = """(cases) => cases.map(([id, fields, to]) => {
  const place = document.getElementById(id);
  for (const [name, value, unit] of fields) {
    place.querySelector(`[name=${name}]`).value = value;
    const units = place.querySelector(`.rfsym-field [aria-label="Unit of ${name}"]`);
    if (units) units.value = unit;
  }
  const units = place.querySelector(".rfsym-answer select");
  if (units) units.value = to;
  place.querySelector("output").dispatchEvent(new Event("input", { bubbles: true }));
  return place.querySelector("output").textContent;
})"""


@pytest.fixture(scope="module")
def typical():
    needs.module("sphinx")
    from rfsym.sphinx.formula.inputs import typical

    return {id: typical(entry) for id, entry in catalogue.entries().items()}


@pytest.fixture(scope="module")
def described(typical):
    from rfsym.sphinx.formula.calculator import calculator

    return {id: calculator(trace).data for id, trace in typical.items()}


@pytest.fixture(scope="module")
def scripts():
    return export("script"), resources.files("rfsym.sphinx").joinpath("static/rfsym.js").read_text("utf-8")


@pytest.fixture
def calculators(tab, described, scripts):
    def show(*ids):
        data = {id: escape(json.dumps(described[id])) for id in ids}
        tab.set_content(
            "".join(f'<div class="rfsym-calculator" id="{id}" data-rfsym="{data[id]}"></div>' for id in ids)
        )
        for script in scripts:
            tab.add_script_tag(content=script)
        return tab

    return show


def printed(value, unit):
    return against(value) if unit == "1" else significant(value)


def test_each_opens_with_its_worked_example(calculators, typical):
    shown = calculators(*typical).locator("output").all_inner_texts()
    assert shown == [printed(each.value, each.symbol.unit.name) for each in typical.values()]


def variations(trace, data):
    """The example with one thing changed: an option, a unit, or an input put on or beside a boundary."""
    formula, own = trace.formula, trace.symbol.unit.name
    given = {each.symbol.name: each.given.quantity for each in trace.inputs} | dict(trace.options)
    yield from ((given, unit) for unit in data["result"]["units"])
    yield from ((given | {each.name: choice}, own) for each in formula.options for choice in each.choices)
    for declared, field in zip(formula.inputs, data["forms"][0]["inputs"], strict=True):
        for unit in map(UNITS.get, field["units"]):
            yield (
                given | {declared.name: Quantity(Fraction(significant(given[declared.name].magnitude(unit))), unit)},
                own,
            )
            for edge in (*formula.breakpoints(declared.name), *declared.interval.ends) if not unit.decibels else ():
                near = Fraction(significant(declared.symbol.quantity(edge).magnitude(unit), 8))
                for side in (0, Fraction(1, 10**5), -Fraction(1, 10**5)):
                    yield given | {declared.name: Quantity(near * (1 + side), unit)}, own


def test_each_agrees_with_the_exact_trace_in_every_unit_and_at_every_boundary(calculators, typical, described):
    cases, expected = [], []
    for id, formula in catalogue.formulas().items():
        for given, unit in variations(typical[id], described[id]):
            fields = [
                (n, v, "") if isinstance(v, str) else (n, in_full(v.value), v.unit.name) for n, v in given.items()
            ]
            cases.append((id, fields, unit))
            try:
                expected.append(printed(formula.trace(**given).result.magnitude(unit), unit))
            except RangeError:
                expected.append("—")
    shown = calculators(*catalogue.formulas()).evaluate(TRY_ALL, cases)
    differing = [
        (case, found, right)
        for case, found, right in zip(cases, shown, expected, strict=True)
        # Floats cannot tell whether 3 is exact, or 3.000 rounded.
        if found != right and ("—" in (found, right) or Fraction(found) != Fraction(right))
    ]
    assert differing == [] and "—" in expected


def test_decibels_and_choices(calculators):
    page = calculators("physics.power_density")
    enter(page, power="30 dBm", gain="0 dBd", distance="1 m")
    page.get_by_label("Unit of power_density").select_option("W/m²")
    assert page.inner_text("output") == "0.1306"  # 1 W × 10^0.215 / 4π
    page = calculators("fcc.mpe_power_density")
    enter(page, frequency="900 MHz", tier="occupational")
    assert page.inner_text("output") == "3"  # 900 / 300


@pytest.mark.parametrize(
    ("typed", "shown"), [("1,5", "1.5"), ("1,000.5", "1001"), (" .5e1 ", "5"), ("1,000,000", "1000000")]
)
def test_numbers_are_read_as_rfsym_reads_them(calculators, typed, shown):
    page = calculators("kdb447498_d04.limb_threshold")
    enter(page, threshold=f"{typed} mW")
    factor = catalogue.formula("kdb447498_d04.limb_threshold").trace(threshold="1 mW").value
    assert significant(Fraction(page.get_attribute("output", "title")) / factor) == shown


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ("7000 MHz", "Frequency: 7000 MHz is outside the range of 47 CFR 1.1307(b)(3)(i)(B): 0.3 to 6 GHz."),
        ("-1 GHz", "outside the range"),
        ("2,440 MHz", "ambiguous"),
        ("2402-2480 MHz", "not a number"),
        ("2.4 GHz MHz", "without its unit"),
        ("0x900 MHz", "not a number"),
        ("Infinity MHz", "not a number"),
        ("1.2.3 GHz", "not a number"),
        ("<img src=x> GHz", '"<img src=x>" is not a number'),
        ("1e999 GHz", "absurd"),
        ("6.0000000000000000001 GHz", "more than 15 digits"),
        (" GHz", "Give a number"),
    ],
)
def test_bad_input_is_refused_and_leaves_no_old_result(calculators, typed, said):
    page = calculators("fcc.sar_exemption_threshold")
    enter(page, frequency=typed)
    assert said in page.inner_text(".rfsym-message")
    assert page.inner_text("output") == "—" and page.get_attribute("output", "title") is None
    assert page.get_attribute("[aria-invalid]", "name") == "frequency"
    enter(page, frequency="2 GHz", distance="30 cm")
    assert page.inner_text("output") == "3060" and not page.locator("[aria-invalid]").count()


def test_a_condition_between_inputs_is_kept(calculators):
    page = calculators("fcc.erp_exemption_threshold")
    enter(page, frequency="10 MHz", distance="4 m")  # λ/2π is 4.77 m
    assert page.inner_text("output") == "—" and "λ/2π" in page.inner_text(".rfsym-message")


def test_an_unconfirmed_formula_says_so_beside_its_result(calculators):
    assert "unconfirmed" in calculators("rss102_i6.sar_exemption_limit").inner_text(".rfsym-standing")


def test_a_sum_takes_any_number_of_sources_of_any_kind(calculators):
    page = calculators("fcc.exemption_sum")
    source = page.get_by_role("group").nth
    enter(source(0), power="10 dBm", erp="20 mW", threshold="50 mW")
    enter(source(1), sar="0.4 W/kg", limit="1.6 W/kg")
    assert page.inner_text("output") == "0.65" and "and passes" in page.inner_text(".rfsym-message")
    page.get_by_text("Add a source").click()
    source(2).get_by_label("Kind of term").select_option(label="MPE ratio")
    enter(source(2), power_density="3.5004 W/m²", limit="1 mW/cm²")
    assert page.inner_text("output") == "1.00004" and "does not pass" in page.inner_text(".rfsym-message")
    enter(source(2), power_density="3.5 W/m²")
    assert "pass" not in page.inner_text(".rfsym-message")  # floats cannot judge it
    enter(source(2), limit="0 mW/cm²")
    assert page.inner_text(".rfsym-message").startswith("Source 3.")
    for shown in ("0.65", "0.4", "—"):
        page.get_by_text("Remove").last.click()
        assert page.inner_text("output") == shown
