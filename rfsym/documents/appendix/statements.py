"""Formulas without their values, each stated once, for the brief exhibit."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from rfsym.assess.results import once
from rfsym.core import Symbol, TotalTrace, Trace
from rfsym.core.notation import LATEX
from rfsym.core.trace import Step
from rfsym.documents.appendix.working import Working, conditions_of, needed_steps, unchanged_input
from rfsym.documents.model import Block, Equation, Math, Paragraph, Strong, Text, joined
from rfsym.rules import physics


def _key(trace: Trace, step: Step) -> tuple[str, tuple[str, ...], tuple[str, ...]]:
    """The formula, the two sides of the step, and what chose its row."""
    return trace.formula.id, tuple(trace.working(step)[:2]), conditions_of([step])


def _is_plain_ratio(step: Step) -> bool:
    """Whether it only divides a value by its limit, as the table of results does."""
    return step.symbol.name == "ratio" and len(step.selection.expression.free_symbols) == 2


@dataclass(frozen=True)
class Statements:
    working: Working
    _stated: set[object] = field(default_factory=set)
    _symbols: dict[tuple[str, str, str], None] = field(default_factory=dict)  # notation, meaning and unit

    def of(self, traces: Sequence[Trace]) -> Iterator[Block]:
        """Those that are not yet stated, with only the rows of their tables that were taken."""
        for trace in traces:
            steps = [step for step in needed_steps(trace) if not step.selection.grid and not _is_plain_ratio(step)]
            keys = {step_key: step for step in steps if (step_key := _key(trace, step)) not in self._stated}
            if not keys or trace.formula is physics.milliwatts or unchanged_input(trace):
                continue
            self._stated.update(keys)
            worked = list(keys.values())
            lines, conditions = [sides for _, sides, _ in keys], conditions_of(worked)
            used = {symbol.name for step in worked for symbol in step.selection.expression.free_symbols}
            symbols = [symbol for symbol in trace.formula.symbols if symbol.notation in used]
            self._explain([*symbols, *(step.symbol for step in worked)], trace)
            displayed = [line for line in lines if r"\frac" in line[-1]]
            inline = joined((Math(" = ".join(line)) for line in lines if line not in displayed), "; ")
            yield Paragraph([self.working.title(trace, conditions), ": ", inline], "lead" if displayed else "body")
            yield from (Equation((left, f"= {right}")) for left, right in displayed)

    def of_sums(self, totals: Sequence[TotalTrace]) -> Iterator[Block]:
        forms = {(total.formula, total.working()[0]): total for total in totals}
        for (formula, written), total in forms.items():
            yield Paragraph([self.working.title(total), ": ", Math(f"{written} {LATEX.relation(formula.relation)} 1")])

    def _explain(self, symbols: Sequence[Symbol], trace: Trace) -> None:
        """An empirical formula holds only in its own units."""
        for symbol in symbols:
            is_empirical = trace.formula.nature != "law" and not trace.formula.id.startswith("physics.")
            unit = symbol.unit.suffix if is_empirical or symbol.unit.decibels else ""
            self._symbols[symbol.notation, symbol.meaning.split(";")[0], unit] = None

    def legend(self) -> Iterator[Block]:
        found: dict[str, list[tuple[str, str]]] = {}
        for notation, meaning, unit in self._symbols:
            found.setdefault(notation, []).append((meaning, unit))
        entries: list[Text] = []
        for notation, uses in found.items():
            meanings, units = (once(filter(None, column)) for column in zip(*uses, strict=True))
            counted = f", in{' or'.join(units)}" if units else ""
            entries.append([Math(LATEX.symbol(notation)), f": {', or '.join(meanings)}{counted}"])
        if entries:
            yield Paragraph([Strong("Symbols. "), joined(entries, "; "), "."], "note")
