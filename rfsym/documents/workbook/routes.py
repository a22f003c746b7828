"""The sheet of routes: the value, the limit and the ratio at every frequency that could be a route's worst."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from rfsym.assess.results import TransmitterResult
from rfsym.assess.routes import MHZ, Method, Route
from rfsym.assess.search import breakpoints_of, candidates_in
from rfsym.core import Interval
from rfsym.documents.workbook.cells import NONE, NOT_APPLYING, Book, Sheet, both, either, first_of, of_all, words
from rfsym.documents.workbook.inputs import Source
from rfsym.documents.workbook.working import Chains, Named, within
from rfsym.rules.symbols import f
from rfsym.units import Quantity, significant

SHEET = "Routes"
# The columns that a rule set's sheet repeats for the worst frequency, with their widths and styles.
SHOWN = {
    "Frequency (MHz)": (12, "number"),
    "Value": (13, "figure"),
    "Limit": (13, "figure"),
    "Unit": (11, "unit"),
}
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

    def _column(self, column: int) -> str:
        return self.sheet.at(self.first, column, self.first + self.count - 1)

    @property
    def ratio(self) -> str:
        return of_all("MAX", self._column(_RATIO), self.count, NOT_APPLYING) if self.count else words(NOT_APPLYING)

    def at_worst(self, ratio: str) -> list[str]:
        """A formula for each of the `SHOWN` columns, from the cell that holds the route's ratio."""
        row = f"MATCH({ratio},{self._column(_RATIO)},0)"
        return [f"INDEX({self._column(column)},{row})" for column in range(_FIRST_SHOWN, _RATIO)]


@dataclass(frozen=True)
class _Case:
    """One method at one frequency."""

    holds: str
    ratio: str
    value: Source
    limit: Source


def route_rows(
    chains: Chains, route: Route, result: TransmitterResult, start: Named, options: Mapping[str, str], rules: str
) -> Points:
    own, sheet = result.transmitter, chains.working.sheet.book.sheets[SHEET]
    first = sheet.rows + 1
    if route.barred or any(getattr(own, key) is None for key in route.needs.values()):
        return Points(sheet, first)
    bands = [Interval(each.low.magnitude(MHZ), each.high.magnitude(MHZ)) for each in own.frequency]
    parts = [part for band in bands if (part := band & (route.part or band))]
    edges = {point for method in route.methods for point in breakpoints_of(method)}
    fixed = {each.megahertz: each for part in parts for each in candidates_in(part, edges)}
    if not all(any(at in method.frequencies for method in route.methods) for at in fixed):
        return Points(sheet, first)
    chains.purpose = lead = f"{rules}, {route.name}"
    named = dict(chains.floored(route, start))
    for name, key in route.needs.items():
        value = getattr(own, key)
        value = value if isinstance(value, Quantity) else Quantity.of(value, "1")
        named[name] = chains.declared(key) if key in chains.inputs.cells else chains.constant(key, value)

    def point(frequency: Source, covering: Mapping[Method, str], where: str) -> None:
        cases = list(_cases(chains, covering, {**named, "frequency": frequency}, options))
        row = sheet.line(own.name, rules, route.name)
        _row(sheet, row, frequency, cases, route.exclusive)
        sheet.put(row, _RATIO + 1, where, "unit")

    # Of equal ratios, the first row is shown as the worst.
    for at, candidate in sorted(fixed.items(), reverse=any(each.prefers_top for each in route.methods)):
        chains.purpose = f"{lead}, {candidate.where if candidate.nudged else f'at {significant(at, 8)} MHz'}"
        point(chains.frequency(at), {each: "TRUE" for each in route.methods if at in each.frequencies}, candidate.where)
    chains.purpose = f"{lead}, inside the band"
    for turn in (turn for part in parts for turn in chains.turns(route, part, named, options)):
        covering = {each: within(f.within(each.frequencies), turn) for each in route.methods}
        point(turn, covering, "where the threshold is lowest")
    return Points(sheet, first, sheet.rows + 1 - first)


def _cases(chains: Chains, covering: Mapping[Method, str], named: Named, options: Mapping[str, str]) -> Iterator[_Case]:
    """Each method comes with the test that it covers the frequency."""
    portable = chains.portable(named)
    for method, covers in covering.items():
        use = {None: "TRUE", "portable": portable, "mobile": f"NOT({portable})"}[method.use]
        holds = both([covers, use, within(method.distances, named["distance"]) if method.distances else "TRUE"])
        last = chains.through(method.links, named, options)
        yield _Case(holds, last[method.links[-1].formula.result.name].cell, last[method.value], last[method.limit])


def _row(sheet: Sheet, row: int, frequency: Source, cases: Sequence[_Case], exclusive: bool) -> None:
    ratio = sheet.compute(row, _RATIO, _ratio(cases, exclusive), "ratio")
    columns = (
        [each.value.cell for each in cases],
        [each.limit.cell for each in cases],
        [words(each.limit.unit.suffix.strip()) for each in cases],
    )
    decides = [both([each.holds, f"{each.ratio}={ratio}"]) for each in cases[:-1]] + ["TRUE"]
    formulas = (
        first_of([(f"ISNUMBER({ratio})", first_of(zip(decides, column, strict=True), ""))], words(none))
        for column, none in zip(columns, (NONE, NONE, ""), strict=True)
    )
    for column, (formula, (_, style)) in enumerate(zip((frequency.cell, *formulas), SHOWN.values(), strict=True)):
        sheet.compute(row, _FIRST_SHOWN + column, formula, style)


def _ratio(cases: Sequence[_Case], exclusive: bool) -> str:
    if exclusive or len(cases) == 1:
        return first_of(((each.holds, each.ratio) for each in cases), words(NONE))
    ratios: dict[str, list[str]] = {}
    for each in cases:
        ratios.setdefault(each.holds, []).append(each.ratio)
    # Adding 0 makes an error of a ratio that is text, where MAX would pass over it.
    greatest = (first_of([(holds, f"MAX({'+0,'.join(cells)}+0)")], "0") for holds, cells in ratios.items())
    return first_of([(either(ratios), f"IFERROR(MAX({','.join(greatest)}),{words(NONE)})")], words(NONE))
