"""Calculations line by line: the clause, the formula, the formula with its values, and the result."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import count, takewhile

from rfsym.assess.assessment import DeviceResult
from rfsym.assess.confirmations import confirmations_of
from rfsym.assess.results import once
from rfsym.core import Symbol, TotalTrace, Trace
from rfsym.core.notation import LATEX
from rfsym.core.tables import Bands
from rfsym.core.trace import AnyTrace, Binding, Step, lineage
from rfsym.documents.appendix.wording import signed
from rfsym.documents.model import Block, Equation, Link, Math, Paragraph, Quiet, Text, joined
from rfsym.documents.writers.measure import math_width
from rfsym.rules import exposure, physics
from rfsym.units import Quantity, significant
from rfsym.units.figures import DIGITS, digits_apart

DEFINITIONS = (exposure.RATIOS, physics.DECIBELS)  # sources that are no documents
_MOST_TERMS = 40  # in the line of a sum; a table holds them all
_WIDEST_INLINE = 24  # em
_OPTIONS = {
    "tier: general": "general population",
    "tier: occupational": "occupational",
    "body: head-body": "head or body",
    "body: limb": "limb",
}


class Working:
    """Sets out each calculation once, and knows where it stands, so that any figure can link to it."""

    def __init__(self, result: DeviceResult) -> None:
        self._digits = _close_calls(result)
        self.confirmations = confirmations_of(result.device)
        self.meanings: dict[str, dict[str, None]] = {}  # of the symbols printed, by notation
        self._anchors: dict[int, str] = {}
        self._numbers = count(1)
        self._shown: set[int] = set()

    def digits(self, trace: "AnyTrace | None") -> int:
        """The significant figures of its results."""
        return self._digits.get((trace.formula.id, trace.value), DIGITS) if trace and self._digits else DIGITS

    def result(self, quantity: Quantity, unit: str, trace: "AnyTrace | None") -> Text:
        """The digits of what a calculation gave, linked to it."""
        return self.link(signed(significant(quantity.magnitude(unit), self.digits(trace))), trace)

    def anchor(self, trace: AnyTrace) -> str:
        if id(trace) not in self._anchors:
            self._anchors[id(trace)] = f"step-{next(self._numbers)}"
        return self._anchors[id(trace)]

    def link(self, text: Text, trace: "AnyTrace | None") -> Text:
        return Link(text, f"#{self.anchor(trace)}") if trace else text

    def figure(self, text: Text, trace: Trace, name: str) -> Text:
        """Linked to where an input or a step of a calculation was made."""
        given = next((entered.given for entered in trace.inputs if entered.symbol.name == name), None)
        return self.link(text, given.trace if given else trace)

    def stands_for(self, trace: AnyTrace, other: AnyTrace, *, shown: bool = True) -> None:
        """`other` gives the same figure, and needs no line of its own."""
        self._anchors[id(other)] = self.anchor(trace)
        if shown:
            self._shown.add(id(other))

    def is_shown(self, trace: AnyTrace) -> bool:
        return id(trace) in self._shown

    def chain(self, traces: Sequence[AnyTrace], *, ratio: Trace | None = None) -> list[Block]:
        """Those that are not yet shown. A result is called, and counted, as the first formula that takes it has it."""
        taken: dict[int, Binding] = {}
        for trace in traces:
            for entered in trace.inputs if isinstance(trace, Trace) else ():
                taken.setdefault(id(entered.given.trace), entered)
        blocks: list[Block] = []
        for trace in traces:
            if self.is_shown(trace):
                continue
            self._shown.add(id(trace))
            if isinstance(trace, TotalTrace):
                blocks += self._total(trace)
                continue
            use = taken.get(id(trace))
            symbol = use.symbol if use else trace.symbol
            follower = next((earlier for earlier in traces if _only_renames(earlier, trace)), None)
            if follower:
                self.stands_for(trace, follower)
                symbol = follower.symbol
            blocks += self._trace(trace, symbol, is_ratio=trace is ratio)
        return blocks

    def title(self, trace: AnyTrace, conditions: Sequence[str] = ()) -> Text:
        """Of its formula, with the clause, the rows that were taken, and how well they are known."""
        source = trace.formula.source
        remarks = [] if source in DEFINITIONS else [source.citation]
        signers = self.confirmations.signers(trace.doubts)
        remarks += [*conditions, *([f"confirmed {signers}" if signers else "unconfirmed"] if trace.doubts else [])]
        return [trace.formula.title, (" ", Quiet(f"({'; '.join(remarks)})")) if remarks else ""]

    def _lead(
        self, trace: AnyTrace, conditions: Sequence[str] = (), inline: Text = "", goes_on: bool = True
    ) -> Paragraph:
        words: Text = [self.title(trace, conditions), ":"]
        return Paragraph([words, " ", inline] if inline else words, "lead" if goes_on else "body", self.anchor(trace))

    def _trace(self, trace: Trace, called: Symbol, *, is_ratio: bool) -> Iterator[Block]:
        steps = needed_steps(trace)
        lines = [_sides(trace, step, self.digits(trace)) for step in steps]
        last, printed = lines[-1], [step.symbol for step in steps[:-1]]
        if source := unchanged_input(trace):
            last[1:-1] = [LATEX.symbol(source.symbol.notation)] if source.symbol.kind != trace.symbol.kind else []
        else:
            used = {symbol.name for step in steps for symbol in step.selection.expression.free_symbols}
            printed += [entered.symbol for entered in trace.inputs if entered.symbol.notation in used]
        if called.notation not in {symbol.notation for symbol in trace.formula.symbols}:
            if trace.formula.source in DEFINITIONS:
                last[0] = LATEX.symbol(called.notation)
            elif called.notation != trace.symbol.notation:
                last.insert(0, LATEX.symbol(called.notation))
                printed.append(trace.symbol)
        else:
            printed.append(trace.symbol)
        if called.unit is not trace.symbol.unit and called.unit.suffix and trace.symbol.unit.suffix:
            last.append(LATEX.number(significant(trace.result.magnitude(called.unit), self.digits(trace)), called.unit))
        for symbol in (*printed, called):
            self.meanings.setdefault(symbol.notation, {})[symbol.meaning.split(";")[0]] = None
        conditions = conditions_of(steps)
        # What is only looked up, handed on or converted stands in the line of its title.
        converts = len(lines) == 1 and trace.formula.source == physics.DECIBELS and _is_small(last)
        fixed = list(takewhile(lambda step: not step.selection.expression.args, steps))
        inline = lines if converts or source else lines[: len(fixed)]
        yield self._lead(
            trace, conditions, joined((Math(" = ".join(line)) for line in inline), "; "), len(inline) < len(lines)
        )
        for line in lines[len(inline) :]:
            yield _equation(line, _against_one(trace.value) if is_ratio and line is last else "")

    def _total(self, total: TotalTrace) -> Iterator[Block]:
        formula, terms, result = total.working()
        sides = [formula, *([terms] if 1 < len(total.terms) <= _MOST_TERMS else []), result]
        yield self._lead(total)
        if not total.formula.relation:
            yield _equation([LATEX.symbol(total.symbol.notation), *sides])
        elif total.formula.relation == "<":
            yield _equation(sides, "< 1" if total.passes else r"\ge 1")
        else:
            yield _equation(sides, _against_one(total.value))


def _close_calls(result: DeviceResult) -> dict[tuple[str, Fraction], int]:
    """Where four figures do not tell a value from its limit, all that leads to the two is printed with more."""
    found: dict[tuple[str, Fraction], int] = {}
    for assessed in result.assessments:
        calls: list[tuple[AnyTrace, int]] = []
        for transmitter in assessed.transmitters:
            for point in filter(None, (route.worst for route in transmitter.routes)):
                digits = digits_apart(point.value.magnitude(point.limit.unit), point.limit.value)
                calls += [(point.trace, digits), *((e, digits) for e in transmitter.powers.traces if digits > DIGITS)]
        for attempt in (attempt for group in assessed.sums for attempt in (*group.attempts, *group.relied_on)):
            calls += ((e, DIGITS) for e in (*(term.trace for term in attempt.terms), attempt.total) if e)
        for last, least in calls:
            digits = max(least, digits_apart(last.value, Fraction(1)))
            for trace in lineage(last) if digits > DIGITS else ():
                key = (trace.formula.id, trace.value)
                found[key] = max(found.get(key, DIGITS), digits)
    return found


def conditions_of(steps: Sequence[Step]) -> tuple[str, ...]:
    """What chose their rows."""
    return once(_OPTIONS.get(words, words) for step in steps for words in (*step.labels, *step.conditions()))


def needed_steps(trace: Trace) -> list[Step]:
    """Without the steps that only another row of a table would use."""
    steps: list[Step] = []
    wanted = {trace.symbol.notation}
    for step in reversed(trace.steps):
        if step.symbol.notation in wanted:
            steps.insert(0, step)
            wanted |= {symbol.name for symbol in step.selection.expression.free_symbols}
            wanted |= {e.table.symbol.notation for e in step.selection.conditions if isinstance(e.table, Bands)}
    return steps


def _sides(trace: Trace, step: Step, digits: int) -> list[str]:
    """Whole digits are all printed, so a calculator must give them all."""
    whole = significant(abs(step.selection.value), digits)
    return trace.working(step, digits=max(digits, len(whole)) if whole.isdigit() else digits)


def _is_small(sides: Sequence[str]) -> bool:
    """Whether it can stand in the line of its title."""
    line = " = ".join(sides)
    return r"\frac" not in line and math_width(line) <= _WIDEST_INLINE


def _against_one(ratio: Fraction) -> str:
    return r"\le 1" if ratio <= 1 else "> 1"


def _equation(sides: Sequence[str], comparison: str = "") -> Equation:
    left, *rights, result = sides
    return Equation((left, *(f"= {side}" for side in rights), f"= {result} {comparison}".rstrip()))


def unchanged_input(trace: AnyTrace) -> Binding | None:
    """The input that a calculation hands on as it is, all its other inputs being 0 dB or 100 %."""
    if not isinstance(trace, Trace) or len(trace.steps) > 1:
        return None
    active = [entered for entered in trace.inputs if not _is_neutral(entered)]
    return active[0] if len(active) == 1 < len(trace.inputs) and active[0].quantity == trace.result else None


def _is_neutral(binding: Binding) -> bool:
    unit = binding.symbol.unit
    return unit.dimension in ("ratio", "gain") and binding.value == (0 if unit.decibels else 1)


def _only_renames(trace: AnyTrace, earlier: Trace) -> bool:
    source = unchanged_input(trace)
    return source is not None and source.given.trace is earlier and source.symbol.kind == trace.symbol.kind
