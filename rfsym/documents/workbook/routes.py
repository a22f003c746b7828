"""The sheet of routes: the value, the limit and the ratio at every frequency that could be a route's worst."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from rfsym.assess.power import needed
from rfsym.assess.results import TransmitterResult
from rfsym.assess.routes import Method, Route, Use
from rfsym.assess.search import bands_of, breakpoints_of, candidates_in
from rfsym.core import Interval
from rfsym.documents.workbook.cells import (
    NONE,
    NOT_APPLYING,
    Book,
    Sheet,
    both,
    either,
    first_of,
    is_close,
    is_over,
    negated,
    of_all,
    words,
)
from rfsym.documents.workbook.inputs import QuantityCell
from rfsym.documents.workbook.working import Chains, Named, within
from rfsym.rules.symbols import f
from rfsym.units import significant

SHEET = "Routes"
# The columns that a rule set's sheet repeats for the worst frequency, with their widths and styles.
SHOWN = {
    "Frequency (MHz)": (12, "number"),
    "Value": (13, "figure"),
    "Limit": (13, "figure"),
    "Unit": (11, "unit"),
}
_USES: tuple[Use, ...] = ("mobile", "portable")  # the rows of the whole band come first
_FIRST_SHOWN = 4
_RATIO = _FIRST_SHOWN + len(SHOWN)


def routes_sheet(book: Book) -> Sheet:
    sheet = book.sheet(SHEET, (30, 13, 18, *(width for width, _ in SHOWN.values()), 14, 32))
    sheet.prose("Routes", "title")
    sheet.prose(
        "Each route at every frequency that could be its worst. The ratio is the value over the limit, squared if "
        f'they are fields. "{NONE}" means that the route does not hold there.'
    )
    sheet.frozen = sheet.line("Transmitter", "Rule set", "Route", *SHOWN, "Ratio", "Where", style="heading")
    return sheet


@dataclass(frozen=True)
class Points:
    """One route's rows."""

    sheet: Sheet
    first: int
    count: int = 0  # none if no input could make the route apply
    ratio: str = words(NOT_APPLYING)
    close: str = "FALSE"  # the test that floats cannot tell whether the route applies

    def _column(self, column: int) -> str:
        return self.sheet.at(self.first, column, self.first + self.count - 1)

    def at_worst(self, ratio: str) -> list[str]:
        """A formula for each of the `SHOWN` columns, from the cell that holds the route's ratio."""
        row = f"MATCH({ratio},{self._column(_RATIO)},0)"
        return [f"INDEX({self._column(column)},{row})" for column in range(_FIRST_SHOWN, _RATIO)]


@dataclass(frozen=True)
class _Case:
    """One method at one frequency."""

    holds: str
    ratio: str
    value: QuantityCell
    limit: QuantityCell


def route_rows(
    chains: Chains, route: Route, result: TransmitterResult, start: Named, options: Mapping[str, str], rules: str
) -> Points:
    own, sheet = result.transmitter, chains.working.sheet.book.sheets[SHEET]
    first = sheet.rows + 1
    if route.barred or any(getattr(own, key) is None for key in route.needs.values()):
        return Points(sheet, first)
    bands, edges = bands_of(own), {point for method in route.methods for point in breakpoints_of(method)}
    # The two uses judge different parts only of a band on both sides of 6 GHz.
    uses: dict[tuple[Interval, ...], Use] = {tuple(route.parts_of(bands, use)): use for use in _USES}
    found = {parts: {c.megahertz: c for part in parts for c in candidates_in(part, edges, bands)} for parts in uses}
    covered = [parts for parts in uses if all(any(at in m.frequencies for m in route.methods) for at in found[parts])]
    if not covered:
        return Points(sheet, first)
    chains.purpose = lead = f"{rules}, {route.name}"
    named = dict(chains.floored(route, start))
    for name, given in needed(own, route.needs).items():
        key = route.needs[name]
        named[name] = chains.declared(key) if key in chains.inputs.cells else chains.constant(key, given.quantity)

    def point(frequency: QuantityCell, covering: Mapping[Method, str], where: str) -> None:
        cases = list(_cases(chains, covering, {**named, "frequency": frequency}, options))
        row = sheet.line(own.name, rules, route.name)
        _row(sheet, row, frequency, cases, route.exclusive)
        sheet.put(row, _RATIO + 1, where, "unit")

    ratios = []
    for parts in covered:
        top = sheet.rows + 1
        # Of equal ratios, the first row is shown as the worst.
        ordered = sorted(found[parts].items(), reverse=any(method.prefers_top for method in route.methods))
        for at, candidate in sorted(ordered, key=lambda pair: pair[1].nudged):
            chains.purpose = f"{lead}, {candidate.where if candidate.nudged else f'at {significant(at, 8)} MHz'}"
            point(chains.frequency(at), {m: "TRUE" for m in route.methods if at in m.frequencies}, candidate.where)
        chains.purpose = f"{lead}, inside the band"
        for turn in (turn for part in parts for turn in chains.turns(route, part, named, options)):
            covering = {method: within(f.within(method.frequencies), turn) for method in route.methods}
            point(turn, covering, "where the threshold is lowest")
        worst = of_all("MAX", sheet.at(top, _RATIO, sheet.rows), sheet.rows + 1 - top, NOT_APPLYING)
        ratios.append((_in_use(chains, start, uses[parts] if len(uses) > 1 else None), worst))
    ratio, close = first_of(ratios, words(NOT_APPLYING)), "FALSE"
    if route.only_fails:
        cell = chains.row("ratio, which counts only over its limit", ratio).cell
        ratio, close = first_of([(is_over(cell), cell)], words(NOT_APPLYING)), is_close(cell)
    return Points(sheet, first, sheet.rows + 1 - first, ratio, close)


def _in_use(chains: Chains, named: Named, use: Use | None) -> str:
    return {None: "TRUE", "portable": chains.portable(named), "mobile": negated(chains.portable(named))}[use]


def _cases(chains: Chains, covering: Mapping[Method, str], named: Named, options: Mapping[str, str]) -> Iterator[_Case]:
    """Each method comes with the test that it covers the frequency."""
    for method, covers in covering.items():
        use = _in_use(chains, named, method.use)
        holds = both([covers, use, within(method.distances, named["distance"]) if method.distances else "TRUE"])
        last = chains.through(method.links, named, options)
        ratio = last[method.links[-1].formula.result.name].cell
        holds = both([holds, f"ISNUMBER({ratio})" if method.optional else "TRUE"])
        yield _Case(holds, ratio, last[method.value], last[method.limit])


def _row(sheet: Sheet, row: int, frequency: QuantityCell, cases: Sequence[_Case], exclusive: bool) -> None:
    ratio = sheet.compute(row, _RATIO, _ratio(cases, exclusive), "ratio")
    columns = (
        [case.value.cell for case in cases],
        [case.limit.cell for case in cases],
        [words(case.limit.unit.suffix.strip()) for case in cases],
    )
    decides = [both([case.holds, f"{case.ratio}={ratio}"]) for case in cases[:-1]] + ["TRUE"]
    formulas = (
        first_of([(f"ISNUMBER({ratio})", first_of(zip(decides, column, strict=True), ""))], words(none))
        for column, none in zip(columns, (NONE, NONE, ""), strict=True)
    )
    for column, (formula, (_, style)) in enumerate(zip((frequency.cell, *formulas), SHOWN.values(), strict=True)):
        sheet.compute(row, _FIRST_SHOWN + column, formula, style)


def _ratio(cases: Sequence[_Case], exclusive: bool) -> str:
    if exclusive or len(cases) == 1:
        return first_of(((case.holds, case.ratio) for case in cases), words(NONE))
    ratios: dict[str, list[str]] = {}
    for case in cases:
        ratios.setdefault(case.holds, []).append(case.ratio)
    # Adding 0 makes an error of a ratio that is text, where MAX would pass over it.
    greatest = (first_of([(holds, f"MAX({'+0,'.join(cells)}+0)")], "0") for holds, cells in ratios.items())
    return first_of([(either(ratios), f"IFERROR(MAX({','.join(greatest)}),{words(NONE)})")], words(NONE))
