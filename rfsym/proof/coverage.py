"""A table's rows cover their range, and which row is lower at a shared edge does not depend on the other inputs."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise

from rfsym.core import Formula, Interval, Symbol
from rfsym.core.arithmetic import owned_intervals
from rfsym.core.expression import Expr
from rfsym.core.tables import Bands, Choice, Definition, Grid, parts
from rfsym.proof.algebra import apart, equal, evaluated, never_negative, value_at
from rfsym.proof.cases import Case, whole_range
from rfsym.proof.enclosure import is_point
from rfsym.proof.outcome import Refuted, Undecided, weakest
from rfsym.proof.region import Point, Region, middle
from rfsym.proof.result import Method


def tables(formula: Formula) -> list[Bands | Grid]:
    return [part for _, defined in formula.steps for part in parts(defined) if isinstance(part, Bands | Grid)]


def covered(formula: Formula) -> Method:
    for region in whole_range(formula):
        for _, defined in formula.steps:
            _cover(defined, region)
    return "symbolic"


def _cover(defined: Definition, region: Region) -> None:
    if isinstance(defined, Choice):
        _cover(defined.row(region.options[defined.option.name]).then, region)
    elif isinstance(defined, Grid):
        for symbol, nodes in ((defined.down, tuple(defined.cells)), (defined.across, defined.columns)):
            for low, high in pairwise(nodes):
                if low >= high:
                    raise _wrong("The grid is not in rising order.", symbol, high, region)
        _cover(defined.bands, region)
    elif isinstance(defined, Bands):
        _cover_rows(defined, region)


def _cover_rows(table: Bands, region: Region) -> None:
    symbol = table.symbol
    if symbol.notation not in region.box:
        raise Undecided(f"A table goes by the step {symbol.notation}. Only tables by an input are proved.")
    for interval in table.intervals:
        if not interval:
            raise _wrong("A row's range is empty.", symbol, interval.ends[0], region)
    for below, above in pairwise(table.intervals):
        if (overlap := below & above) and not is_point(overlap):
            raise _wrong("Two rows overlap.", symbol, middle(overlap), region)
        if below.high is None or above.low is None or below.high > above.low:
            raise _wrong("The rows are not in rising order.", symbol, middle(above), region)
    for gap in _gaps(table.intervals):
        if (bare := region.cut({symbol.notation: gap})) is not None:
            raise Refuted("No row holds here.", bare.place(next(bare.samples(1), bare.centre)))
    for row, interval in zip(table.rows, table.intervals, strict=True):
        if part := region.cut({symbol.notation: interval}):
            _cover(row.then, part)


def _gaps(rows: Sequence[Interval]) -> Iterator[Interval]:
    """What lies before, between and after rows in rising order. Most of it is empty."""
    before = [Interval(None, row.low, True, not row.includes_low) if row.low is not None else None for row in rows]
    after = [Interval(row.high, None, not row.includes_high) if row.high is not None else None for row in rows]
    for low, high in zip([Interval(), *after], [*before, Interval()], strict=True):
        if low is not None and high is not None:
            yield low & high


def _wrong(reason: str, symbol: Symbol, value: Fraction, region: Region) -> Refuted:
    return Refuted(reason, region.place({**region.centre, symbol.notation: value}))


def shared_edges(table: Bands | Grid) -> Iterator[tuple[int, Fraction]]:
    """Each edge that two rows share, with the index of the row below it."""
    for index, (below, above) in enumerate(pairwise(table.intervals if isinstance(table, Bands) else ())):
        if below & above and below.high is not None:
            yield index, below.high


def lower_row_owns_edges(found: Sequence[Case]) -> Method:
    """The exact evaluator takes the lower row point by point, and generated code gives the edge to one row for good."""
    methods = []
    for case in found:
        for taken in case.rows:
            table = taken.table
            assert isinstance(table, Bands)
            notation, own = table.symbol.notation, table.rows.index(taken.row)
            for index, edge in shared_edges(table):
                if edge in owned_intervals(table)[own] and edge in case.region.box[notation]:
                    rows = table.rows[own], table.rows[index + 1 if own == index else index]
                    owner, other = (evaluated(row.then, case.values, case.region.box) for row in rows)
                    methods.append(_at_most(owner, other, case.region.at(notation, edge)))
    return weakest(methods)


def _at_most(owner: Expr, other: Expr, region: Region) -> Method:
    def refutes(at: Point) -> str:
        taken, lower = value_at(owner, at), value_at(other, at)
        if taken is None or lower is None or taken.ends[0] <= lower.ends[1]:
            return ""
        return "Generated code takes {} here, but the other row gives {}. Give the edge to one row.".format(
            *apart(taken, lower)
        )

    try:
        return equal(owner, other, region)
    except Refuted:
        return region.everywhere(never_negative(other - owner), refutes)
