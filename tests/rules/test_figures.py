"""Every formula against its figures in data/. Each test looks its formula up as it runs, for the mutation run."""

from fractions import Fraction

import pytest

from rfsym.core import Interval
from rfsym.errors import RangeError
from rfsym.proof.strategies import edges
from rfsym.rules import catalogue
from rfsym.units import Quantity
from tests.rules.figures import SECTIONS, arguments, arithmetic, interval, last_digit, printed

NUDGE = Fraction(1, 10**6)


def having(key):
    return [id for id, section in SECTIONS.items() if key in section]


def each(key, marked):
    """One case for each item under a key, with whether it is unconfirmed."""
    for id in having(key):
        for number, item in enumerate(SECTIONS[id][key], 1):
            doubted = SECTIONS[id]["evidence"] == "unconfirmed" or marked(item)
            yield pytest.param(id, item, doubted, id=f"{id}-{number}{'-second-transcription' * doubted}")


def test_every_formula_has_figures_from_outside_the_code():
    tested = {id for key in ("worked", "tables", "values", "terms") for id in having(key)}
    assert tested == set(catalogue.entries())


@pytest.mark.parametrize("id", SECTIONS)
def test_evidence(id):
    assert catalogue.entry(id).source.evidence == SECTIONS[id]["evidence"]


@pytest.mark.parametrize("id", having("terms"))
def test_sum(id):
    total = catalogue.entry(id)
    assert ([term.id for term in total.terms], total.relation) == (SECTIONS[id]["terms"], SECTIONS[id]["relation"])


@pytest.mark.parametrize("id", [id for id in SECTIONS if id not in having("terms")])
def test_ranges(id):
    inputs = catalogue.formula(id).inputs
    usual = {
        each.name: Interval() if each.symbol.unit.decibels else Interval(Fraction(0), None, False) for each in inputs
    }
    stated = {name: interval(text) for name, text in SECTIONS[id].get("ranges", {}).items()}
    assert {each.name: each.interval for each in inputs} == usual | {name: each[0] for name, each in stated.items()}
    for name, (_, unit) in stated.items():
        assert catalogue.formula(id).input(name).symbol.unit is unit


@pytest.mark.parametrize("id", having("edges"))
def test_edges(id):
    formula = catalogue.formula(id)
    for name, stated in SECTIONS[id]["edges"].items():
        assert edges(formula, formula.input(name)) == [Fraction(str(edge)) for edge in stated]


@pytest.mark.parametrize("id", having("refuses"))
def test_refusals(id):
    for given in SECTIONS[id]["refuses"]:
        with pytest.raises(RangeError, match="needs"):
            catalogue.formula(id).trace(**arguments(given))


@pytest.mark.parametrize(("id", "case", "doubted"), list(each("worked", lambda case: "unconfirmed" in case)))
def test_worked(id, case, doubted):
    trace = catalogue.formula(id).trace(**arguments(case[0]))
    worked, _, unit = case[1].partition(" ")
    assert float(trace.result.magnitude(unit or "1")) == pytest.approx(arithmetic(worked), rel=1e-12, abs=0)
    assert bool(trace.doubts) == doubted


@pytest.mark.parametrize(("id", "table", "doubted"), list(each("values", lambda table: "unconfirmed" in table)))
def test_values(id, table, doubted):
    for given, digits in printed(table):
        trace = catalogue.formula(id).trace(**given)
        excess = trace.result.magnitude(table["unit"]) - Fraction(digits)
        if "within" in table:
            assert abs(excess) <= Fraction(digits) * Fraction(table["within"].removesuffix(" %")) / 100, given
        elif table.get("rounded_down"):
            assert 0 <= excess < last_digit(digits), given
        else:
            assert abs(excess) <= last_digit(digits) / 2, given
        assert bool(trace.doubts) == doubted, given


def all_marked(table):
    return all("unconfirmed" in row for row in table["rows"])


@pytest.mark.parametrize(("id", "table", "doubted"), list(each("tables", all_marked)))
def test_rows(id, table, doubted):
    """Inside each row, at each edge and on both sides of it. An edge that two rows share takes the lower value."""
    formula = catalogue.formula(id)
    rows = [(interval(span)[0], text, doubted or bool(mark)) for span, text, *mark in table["rows"]]
    ends = {end for span, *_ in rows for end in span.ends}
    places = {end * (1 + side * NUDGE) for end in ends for side in (-1, 0, 1)} | {
        sum(span.ends) / 2 for span, *_ in rows
    }
    for megahertz in sorted(places):
        given = arguments(table.get("given", "")) | {"frequency": Quantity.of(megahertz, "MHz")}
        holding = [(arithmetic(text, f=float(megahertz)), mark) for span, text, mark in rows if megahertz in span]
        if not holding:
            with pytest.raises(RangeError):
                formula.trace(**given)
            continue
        trace, (value, mark) = formula.trace(**given), min(holding)
        assert float(trace.result.magnitude(table["unit"])) == pytest.approx(value, rel=1e-12, abs=0), given
        if megahertz not in ends:
            assert bool(trace.doubts) == mark, given


@pytest.mark.parametrize("id", having("tables"))
def test_no_edge_but_those_printed(id):
    formula = catalogue.formula(id)
    frequency = formula.input("frequency")
    stated = {end for table in SECTIONS[id]["tables"] for row in table["rows"] for end in interval(row[0])[0].ends}
    assert {frequency.symbol.quantity(edge).magnitude("MHz") for edge in edges(formula, frequency)} <= stated
