"""The sheet of working: one row for each step, printed from the catalogue's formulas along the routes' own chains."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction

from rfsym.assess.items import items_in
from rfsym.assess.results import TransmitterResult
from rfsym.assess.routes import MHZ, Link, Route
from rfsym.core import Doubt, Formula, Given, Interval, Trace
from rfsym.core.claims import Stationary
from rfsym.core.code.excel import ExcelPrinter, in_unit
from rfsym.core.symbols import Input
from rfsym.documents.workbook.cells import NONE, Book, first_of, number, words
from rfsym.documents.workbook.inputs import Inputs, QuantityCell
from rfsym.rules import fcc
from rfsym.units import UNITS, Quantity, Unit

Named = Mapping[str, QuantityCell]

_HEADINGS = {
    "Transmitter": 22,
    "For": 40,
    "Quantity": 44,
    "Symbol": 11,
    "Value": 14,
    "Unit": 11,
    "Formula": 40,
    "Source": 44,
}
_VALUE = 5
_MM, _ONE = UNITS["mm"], UNITS["1"]


class _Printer(ExcelPrinter):
    def call(self, function: str, *arguments: str) -> str:
        if function == "nearest":  # a float can fall just short of a tie, which must go up
            return f"ROUND(({arguments[0]})*(1+1E-13),{arguments[1]})"
        return super().call(function, *arguments)


def within(valid: Input, source: QuantityCell) -> str:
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
    def doubts(self) -> Iterator[Doubt]:
        """All that is unconfirmed in any cell."""
        return (item.doubt for formula in self.formulas for item in items_in(formula))


class Chains:
    """One transmitter's rows. A step that two routes or rule sets share is written once."""

    def __init__(self, working: Working, name: str, inputs: Inputs) -> None:
        self.working, self.name, self.inputs = working, name, inputs
        self.purpose = ""
        self._written: dict[str, str] = {}

    def row(
        self, meaning: str, formula: str, unit: Unit = _ONE, symbol: str = "", of: Formula | None = None
    ) -> QuantityCell:
        if formula not in self._written:
            sheet, cited = self.working.sheet, (of.id, of.source.citation) if of else ()
            row = sheet.line(self.name, self.purpose, meaning, symbol, "", "", *cited)
            sheet.put(row, _VALUE + 1, unit.suffix.strip(), "unit")
            self._written[formula] = sheet.compute(row, _VALUE, formula)
        return QuantityCell(self._written[formula], unit)

    def constant(self, meaning: str, value: Quantity) -> QuantityCell:
        return self.row(meaning, number(value.value), value.unit)

    def declared(self, key: str) -> QuantityCell:
        own = self.inputs.cells[key]
        # In whole nanometres, a distance that lies on an edge of a rule is on it as a float too.
        cell, unit = (
            (f"ROUND({in_unit(own.cell, own.unit, _MM)},9)", _MM) if key == "distance" else (own.cell, own.unit)
        )
        return self.row(f"declared {key}", f"IF({self.inputs.unusable},{words(NONE)},{cell})", unit)

    def _printer(self, link: Link, named: Named, options: Mapping[str, str]) -> ExcelPrinter:
        formula = link.formula
        sources = {declared.symbol: named[link.takes.get(declared.name, declared.name)] for declared in formula.inputs}
        cells = {symbol.notation: in_unit(source.cell, source.unit, symbol.unit) for symbol, source in sources.items()}
        return _Printer.of(formula, cells, options={**options, **link.options})

    def run(self, link: Link, named: Named, options: Mapping[str, str]) -> QuantityCell:
        return self.through((link,), named, options)[link.formula.result.name]

    def through(self, links: tuple[Link, ...], start: Named, options: Mapping[str, str]) -> Named:
        """Writes a chain, and gives the inputs and the steps of its last formula."""
        named = dict(start)
        for link in links:
            formula, printer = link.formula, self._printer(link, named, options)
            self.working.formulas[formula] = None
            symbols = (declared.symbol for declared in formula.inputs)
            own = {symbol.name: QuantityCell(printer.variables[symbol.notation], symbol.unit) for symbol in symbols}
            valid = printer.valid(formula)
            for symbol, defined in formula.steps:
                text = first_of([(valid, printer.definition(defined))], words(NONE))
                own[symbol.name] = step = self.row(symbol.meaning, text, symbol.unit, symbol.notation, formula)
                printer = replace(printer, variables={**printer.variables, symbol.notation: step.cell})
                valid = f"ISNUMBER({step.cell})"
            named[link.result_name] = own[formula.result.name]
        return own

    def start(self, result: TransmitterResult) -> dict[str, QuantityCell]:
        """What every route starts from, by the very calculations that the assessment made."""
        self.purpose, powers = "Power", result.powers
        several = isinstance(result.transmitter.gain, tuple)

        def source(given: Given, meaning: str) -> QuantityCell:
            if given.key in self.inputs.cells or (several and given is powers.gain):
                return self.declared(given.key or "gain")
            return worked(given.trace) if isinstance(given.trace, Trace) else self.constant(meaning, given.quantity)

        def worked(trace: Trace) -> QuantityCell:
            named = {entered.symbol.name: source(entered.given, entered.symbol.meaning) for entered in trace.inputs}
            return self.run(Link(trace.formula), named, dict(trace.options))

        named = {name: worked(trace) for name, trace in powers.by_name.items()}
        named |= {"gain": source(powers.gain, "gain")} if powers.eirp else {}
        named["duty"] = source(powers.duty, "duty cycle")
        return named | ({"distance": self.declared("distance")} if "distance" in self.inputs.cells else {})

    def portable(self, named: Named) -> str:
        return within(fcc.PORTABLE_USE, named["distance"]) if "distance" in named else "TRUE"

    def floored(self, route: Route, named: Named) -> Named:
        if route.floor is None or "distance" not in named:
            return named
        return {**named, "distance": self.run(Link(route.floor), named, {})}

    def frequency(self, megahertz: Fraction) -> QuantityCell:
        return self.constant("frequency", Quantity(megahertz, MHZ))

    def turns(self, route: Route, band: Interval, named: Named, options: Mapping[str, str]) -> Iterator[QuantityCell]:
        """The stationary points, which move with the distance, each held inside the band."""
        if band.low == band.high:
            return
        for link in (link for method in route.methods for link in method.links):
            for claim in link.formula.claims:
                if isinstance(claim, Stationary) and claim.symbol.name == "frequency":
                    low, high = (self.frequency(end) for end in band.ends)
                    printer = self._printer(link, {**named, "frequency": low}, options)
                    for symbol, defined in link.formula.steps:
                        step = f"({printer.definition(defined)})"
                        printer = replace(printer, variables={**printer.variables, symbol.notation: step})
                    at = in_unit(f"({printer.expression(claim.at.expression)})", claim.symbol.unit, MHZ)
                    formula = f"MEDIAN({low.cell},IFERROR({at},{low.cell}),{high.cell})"
                    yield self.row("frequency at which the threshold turns round", formula, MHZ, "f", link.formula)
