"""What a formula's page offers to copy, and what it plots."""

import re
import shlex

import pytest

from rfsym.documents.model import Stroke
from rfsym.rules import catalogue
from rfsym.units import UNITS, Quantity
from tests import needs


@pytest.fixture(scope="module")
def traces():
    needs.module("sphinx")
    from rfsym.sphinx.formula.inputs import typical

    return [typical(each) for each in catalogue.entries().values()]


def test_every_command_and_python_call_gives_the_worked_example(traces, cli, capsys):
    from rfsym.sphinx.formula.example import to_copy

    for trace in traces:
        *_, commands, python = (getattr(each, "text", "") for each in to_copy(trace))
        assert re.fullmatch(r"[\w .=/\n-]+", commands, re.ASCII), "no shell may need quotes"
        total = sum(cli(*shlex.split(each)[1:], "--format", "json").json["value"] for each in commands.split("\n"))
        assert total == pytest.approx(float(trace.value)), commands
        exec(python, {})
        assert float(capsys.readouterr().out.split()[0]) == pytest.approx(float(trace.value), rel=1e-3), python


def test_every_plot_stays_within_its_frame(traces):
    from rfsym.sphinx.formula.plots import plots

    for trace in traces:
        for figure in plots(trace):
            points = [point for mark in figure.marks if isinstance(mark, Stroke) for point in mark.points]
            assert all(0 <= x <= figure.width and 0 <= y <= figure.height for x, y in points), trace.formula.id


def test_a_curve_shows_a_jump_and_stops_where_the_formula_does():
    needs.module("sphinx")
    from rfsym.sphinx.plotting import Sweep, curve

    sweep, formula = Sweep("distance", UNITS["cm"], 0.5, 30), catalogue.formula("rss102_i5.sar_exemption_limit")
    [piece] = curve("", formula, sweep, {"frequency": Quantity.of(2450, "MHz")}, UNITS["W"]).pieces
    # Table 1 has 4 mW at 5 mm, 7 mW at 10 mm and 309 mW from 50 mm on. It ends at 20 cm.
    assert [value for at, value in piece if at == pytest.approx(1)] == pytest.approx([0.004, 0.007, 0.007])
    assert piece[-1] == pytest.approx((20, 0.309))
