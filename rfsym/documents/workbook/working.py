"""The sheet of working: one row for each step, printed from the catalogue's formulas along the routes' own chains."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction

from rfsym.assess.results import TransmitterResult
from rfsym.assess.routes import MHZ, Link, Method, Route
from rfsym.assess.search import _breakpoints, _candidates
from rfsym.core import Formula, Given, Interval, Trace
from rfsym.core.claims import Stationary
from rfsym.core.code.excel import ExcelPrinter, in_unit
from rfsym.core.symbols import Input
from rfsym.core.tables import doubts_in
from rfsym.documents.workbook.cells import NONE, NOT_APPLYING, Book, both, either, first_of, number, of_all, words
from rfsym.documents.workbook.inputs import Inputs, Source
from rfsym.rules import fcc
from rfsym.rules.symbols import f
from rfsym.units import UNITS, Quantity, Unit, significant

Named = Mapping[str, Source]

_HEADINGS = {
    "Transmitter": 22,
    "For": 40,
    "Quantity": 44,
    "Symbol": 11,
    "Value": 14,
    "Unit": 9,
    "Formula": 36,
    "Source": 44,
}
_VALUE = 5
_MM, _ONE = UNITS["mm"], UNITS["1"]


class _Printer(ExcelPrinter):
    def call(self, function: str, *arguments: str) -> str:
        if function == "nearest":  # a float can fall just short of a tie, which must go up
            return f"ROUND(({arguments[0]})*(1+1E-13),{arguments[1]})"
        return super().call(function, *arguments)


def _within(valid: Input, source: Source) -> str:
    notation = valid.symbol.notation
    return _Printer({notation: in_unit(source.cell, source.unit, valid.symbol.unit)}).in_range(valid)


class Working:
    def __init__(self, book: Book) -> None:
        self.sheet = book.sheet("Working", list(_HEADINGS.values()))
        self.sheet.prose("Working", "title")
        self.sheet.prose(
            "Each value is a cell formula, generated from the same definition that rfsym calculates with. "
            f'"{NONE}" means that a formula does not hold for these inputs.'
        )
        self.sheet.frozen = self.sheet.line(*_HEADINGS, style="heading")
        self.formulas: dict[Formula, None] = {}

    @property
    def doubts(self) -> Iterator[str]:
        """All that is unconfirmed in any cell."""
        for formula in self.formulas:
            yield from [formula.doubt] if formula.source.evidence == "unconfirmed" else []
            yield from (doubt for _, defined in formula.steps for doubt in doubts_in(defined))


class Chains:
    """One transmitter's rows. A step that two routes or rule sets share is written once."""

    def __init__(self, working: Working, name: str, inputs: Inputs) -> None:
        self.working, self.name, self.inputs = working, name, inputs
        self.purpose = ""
        self._written: dict[str, str] = {}

    def row(self, meaning: str, formula: str, unit: Unit = _ONE, symbol: str = "", of: Formula | None = None) -> Source:
        if formula not in self._written:
            self._written[formula] = self.new_row(meaning, formula, unit, symbol, of)
        return Source(self._written[formula], unit)

    def new_row(
        self, meaning: str, formula: str, unit: Unit = _ONE, symbol: str = "", of: Formula | None = None
    ) -> str:
        sheet, cited = self.working.sheet, (of.id, of.source.citation) if of else ()
        row = sheet.line(self.name, self.purpose, meaning, symbol, "", unit.suffix.strip(), *cited)
        return sheet.compute(row, _VALUE, formula)

    def constant(self, meaning: str, value: Quantity) -> Source:
        return self.row(meaning, number(value.value), value.unit)

    def declared(self, key: str) -> Source:
        own = self.inputs.cells[key]
        # In whole nanometres, a distance that lies on an edge of a rule is on it as a float too.
        cell, unit = (
            (f"ROUND({in_unit(own.cell, own.unit, _MM)},9)", _MM) if key == "distance" else (own.cell, own.unit)
        )
        return self.row(f"declared {key}", f"IF({self.inputs.unusable},{words(NONE)},{cell})", unit)

    def _printer(self, link: Link, named: Named, options: Mapping[str, str]) -> ExcelPrinter:
        formula = link.formula
        sources = {each.symbol: named[link.takes.get(each.name, each.name)] for each in formula.inputs}
        cells = {symbol.notation: in_unit(each.cell, each.unit, symbol.unit) for symbol, each in sources.items()}
        return _Printer.of(formula, cells, options={**options, **link.options})

    def run(self, link: Link, named: Named, options: Mapping[str, str]) -> Source:
        formula, printer = link.formula, self._printer(link, named, options)
        self.working.formulas[formula] = None
        valid = printer.valid(formula)
        for symbol, defined in formula.steps:
            text = first_of([(valid, printer.definition(defined))], words(NONE))
            result = self.row(symbol.meaning, text, symbol.unit, symbol.notation, formula)
            printer = replace(printer, variables={**printer.variables, symbol.notation: result.cell})
            valid = f"ISNUMBER({result.cell})"
        return result

    def through(self, links: tuple[Link, ...], start: Named, options: Mapping[str, str]) -> Source:
        named = dict(start)
        for link in links:
            named[link.result_name] = result = self.run(link, named, options)
        return result

    def start(self, result: TransmitterResult) -> dict[str, Source]:
        """What every route starts from, by the very calculations that the assessment made."""
        self.purpose, powers = "Power", result.powers
        several = isinstance(result.transmitter.gain, tuple)

        def source(given: Given, meaning: str) -> Source:
            if given.key in self.inputs.cells or (several and given is powers.gain):
                return self.declared(given.key or "gain")
            return worked(given.trace) if isinstance(given.trace, Trace) else self.constant(meaning, given.quantity)

        def worked(trace: Trace) -> Source:
            named = {each.symbol.name: source(each.given, each.symbol.meaning) for each in trace.inputs}
            return self.run(Link(trace.formula), named, dict(trace.options))

        named = {"power": worked(powers.power), "eirp": worked(powers.eirp), "erp": worked(powers.erp)}
        named["duty"] = source(powers.duty, "duty cycle")
        return named | ({"distance": self.declared("distance")} if "distance" in self.inputs.cells else {})

    def portable(self, named: Named) -> str:
        return _within(fcc.PORTABLE_USE, named["distance"]) if "distance" in named else "TRUE"

    def floored(self, route: Route, named: Named) -> Named:
        if route.floor is None or "distance" not in named:
            return named
        return {**named, "distance": self.run(Link(route.floor), named, {})}

    def frequency(self, megahertz: Fraction) -> Source:
        return self.constant("frequency", Quantity(megahertz, MHZ))

    def route(
        self, route: Route, result: TransmitterResult, start: Named, options: Mapping[str, str], rules: str
    ) -> str:
        """The formula of a route's ratio: the greatest over every frequency that could be the worst."""
        own = result.transmitter
        if route.barred or any(getattr(own, key) is None for key in route.needs.values()):
            return words(NOT_APPLYING)
        bands = [Interval(each.low.magnitude(MHZ), each.high.magnitude(MHZ)) for each in own.frequency]
        parts = [part for band in bands if (part := band & (route.part or band))]
        edges = {point for method in route.methods for point in _breakpoints(method)}
        fixed = {each.megahertz: each for part in parts for each in _candidates(part, edges)}
        if not all(any(at in method.frequencies for method in route.methods) for at in fixed):
            return words(NOT_APPLYING)
        self.purpose = lead = f"{rules}, {route.name}"
        named = dict(self.floored(route, start))
        for name, key in route.needs.items():
            value = getattr(own, key)
            value = value if isinstance(value, Quantity) else Quantity.of(value, "1")
            named[name] = self.declared(key) if key in self.inputs.cells else self.constant(key, value)
        points = []
        for at, candidate in sorted(fixed.items()):
            where = candidate.where if candidate.nudged else f"at {significant(at, 8)} MHz"
            self.purpose = f"{lead}, {where}"
            methods = {each: "TRUE" for each in route.methods if at in each.frequencies}
            points.append((where, self._point(route, methods, {**named, "frequency": self.frequency(at)}, options)))
        self.purpose = f"{lead}, inside the band"
        for turn in (turn for part in parts for turn in self._turns(route, part, named, options)):
            methods = {each: _within(f.within(each.frequencies), turn) for each in route.methods}
            points.append(
                ("where the threshold is lowest", self._point(route, methods, {**named, "frequency": turn}, options))
            )
        self.purpose, sheet = lead, self.working.sheet
        for where, formula in points:
            self.new_row(f"ratio {where}", formula)
        return of_all("MAX", sheet.at(sheet.rows - len(points) + 1, _VALUE, sheet.rows), len(points), NOT_APPLYING)

    def _holds(self, method: Method, named: Named) -> str:
        portable = self.portable(named)
        use = {None: "TRUE", "portable": portable, "mobile": f"NOT({portable})"}[method.use]
        return both([use, _within(method.distances, named["distance"]) if method.distances else "TRUE"])

    def _point(self, route: Route, methods: Mapping[Method, str], named: Named, options: Mapping[str, str]) -> str:
        """The ratio at one frequency. Each method comes with the test that it covers that frequency."""
        cases = [
            (both([covers, self._holds(method, named)]), self.through(method.links, named, options).cell)
            for method, covers in methods.items()
        ]
        if route.exclusive or len(cases) == 1:
            return first_of(cases, words(NONE))
        ratios: dict[str, list[str]] = {}
        for holds, cell in cases:
            ratios.setdefault(holds, []).append(cell)
        # Adding 0 makes an error of a ratio that is text, where MAX would pass over it.
        each = (first_of([(holds, f"MAX({'+0,'.join(cells)}+0)")], "0") for holds, cells in ratios.items())
        return first_of([(either(ratios), f"IFERROR(MAX({','.join(each)}),{words(NONE)})")], words(NONE))

    def _turns(self, route: Route, band: Interval, named: Named, options: Mapping[str, str]) -> Iterator[Source]:
        """The stationary points, which move with the distance, each held inside the band."""
        if band.low == band.high:
            return
        for link in (link for method in route.methods for link in method.links):
            for claim in link.formula.claims:
                if isinstance(claim, Stationary) and claim.symbol.name == "frequency":
                    low, high = (self.frequency(each) for each in band.ends)
                    printer = self._printer(link, {**named, "frequency": low}, options)
                    for symbol, defined in link.formula.steps:
                        step = f"({printer.definition(defined)})"
                        printer = replace(printer, variables={**printer.variables, symbol.notation: step})
                    at = in_unit(f"({printer.expression(claim.at.expression)})", claim.symbol.unit, MHZ)
                    formula = f"MEDIAN({low.cell},IFERROR({at},{low.cell}),{high.cell})"
                    yield self.row("frequency at which the threshold turns round", formula, MHZ, "f", link.formula)
