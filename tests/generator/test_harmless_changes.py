"""Prose, another order, other spacing, another format and a second device change no finding of the checker.

`python -m tests.generator --show SEED --change CHANGE` prints a changed report, and `--invariance` tries many more.
"""

from functools import cache
from itertools import cycle

import pytest

from tests.generator import harmless
from tests.generator.methods import METHODS
from tests.generator.reports import make_report

_FIRST_SEED = 7000
_CASES = list(zip(2 * [*METHODS], cycle(harmless.CHANGES)))
"""Two changes for each method, in turn, to keep this quick."""


@cache
def report_and_findings(method):
    report = harmless.undamaged(make_report(_FIRST_SEED + [*METHODS].index(method), method))
    return report, harmless.findings(report, report.unplaced)


@pytest.mark.parametrize(("method", "change"), _CASES)
def test_a_harmless_change_leaves_the_findings_alone(method, change):
    report, before = report_and_findings(method)
    assert harmless.differences(report, change, before) == []


def test_there_are_findings_to_leave_alone():
    """A checker that says nothing would pass the test above."""
    outcomes = [{outcome for _, outcome in report_and_findings(method)[1]} for method in METHODS]
    assert sum("confirmed" in found for found in outcomes) > len(METHODS) / 2
    assert any("accused" in found for found in outcomes)
