"""Which of a transmitter's ratios counts, as data.

A pick gives one ratio or none, and a test says yes or no. The assessment works them out exactly, in `member`, and the
workbook prints them as cell formulas.
"""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from rfsym.assess.routes import Route


@dataclass(frozen=True, eq=False)
class Ratio:
    """That of a route, if the route applies."""

    route: Route


@dataclass(frozen=True, eq=False)
class Estimate:
    """The `estimate` of an exemption, if the source meets it."""

    route: Route


@dataclass(frozen=True, eq=False)
class Among:
    """One of the picks that give a ratio. `every` is the greatest, and none unless all give one."""

    rule: Literal["first", "least", "greatest", "every"]
    picks: tuple["Pick", ...]


@dataclass(frozen=True, eq=False)
class When:
    test: "Test"
    pick: "Pick"


@dataclass(frozen=True, eq=False)
class Is:
    """A pick that gives no ratio is none of these."""

    pick: "Pick"
    state: Literal["given", "passing", "over"]


@dataclass(frozen=True, eq=False)
class Portable:
    pass


@dataclass(frozen=True, eq=False)
class Not:
    test: "Test"


@dataclass(frozen=True, eq=False)
class All:
    tests: tuple["Test", ...]


Pick: TypeAlias = Ratio | Estimate | Among | When
Test: TypeAlias = Is | Portable | Not | All

NOTHING = Among("first", ())
ALWAYS = All(())
NEVER = Not(ALWAYS)
PORTABLE = Portable()
MOBILE = Not(PORTABLE)


# These leave out what can never count, so that an ordinary transmitter has short formulas in the workbook.


def _among(rule: Literal["first", "least", "greatest"], picks: tuple[Pick, ...]) -> Pick:
    left = tuple(dict.fromkeys(pick for pick in picks if pick is not NOTHING))
    return Among(rule, left) if len(left) > 1 else left[0] if left else NOTHING


def first(*picks: Pick) -> Pick:
    return _among("first", picks)


def least(*picks: Pick) -> Pick:
    return _among("least", picks)


def greatest(*picks: Pick) -> Pick:
    return _among("greatest", picks)


def every(*picks: Pick) -> Pick:
    return NOTHING if NOTHING in picks else Among("every", picks) if len(picks) > 1 else picks[0]


def when(test: Test, pick: Pick) -> Pick:
    return NOTHING if test is NEVER or pick is NOTHING else pick if test is ALWAYS else When(test, pick)


def given(pick: Pick) -> Test:
    return NEVER if pick is NOTHING else Is(pick, "given")


def passing(pick: Pick) -> Test:
    return NEVER if pick is NOTHING else Is(pick, "passing")


def over(pick: Pick) -> Test:
    return NEVER if pick is NOTHING else Is(pick, "over")


def negated(test: Test) -> Test:
    return NEVER if test is ALWAYS else test.test if isinstance(test, Not) else Not(test)


def all_true(*tests: Test) -> Test:
    left = tuple(test for test in tests if test is not ALWAYS)
    return NEVER if NEVER in left else All(left) if len(left) > 1 else left[0] if left else ALWAYS
