"""A derivation in words and formulas, worded once for the terminal, for Jupyter and for documents."""

import re
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING, TypeAlias

from rfsym import prose
from rfsym.core.derivation.citing import doubts_within, is_settled, joined, scope_of
from rfsym.core.derivation.moves import ChangeUnits, Compare, Put, Round, Start, Substitute, Tabulate, ToDecibels
from rfsym.core.derivation.rewriting import notations, printed, without_units
from rfsym.core.derivation.steps import Equation, Exact, Rounding, Scope, Step
from rfsym.core.expression import Constant
from rfsym.core.formula import Formula
from rfsym.core.interval import Interval
from rfsym.core.notation import Notation
from rfsym.core.source import EVIDENCE_WORDS
from rfsym.core.summation import INDEX, is_per_source
from rfsym.core.symbols import Input, Symbol
from rfsym.core.total import Total
from rfsym.prose import Break, Code, Heading, Math, Paragraph, Quiet, Strong, Table, Text
from rfsym.prose import Equation as Display
from rfsym.units import exact, significant
from rfsym.units.figures import digits_apart, in_full, rounded

if TYPE_CHECKING:
    from rfsym.core.derivation.declaration import Derivation

_FIGURES = 7
_ROUNDED = {"nearest": "rounded", "up": "rounded up", "down": "rounded down"}


Runs: TypeAlias = tuple[Text, ...]
Part: TypeAlias = Heading | Paragraph | Display | Table


def account(derivation: "Derivation", notation: Notation, level: int = 1) -> list[Part]:
    """All that follows the title, with headings of this level."""
    parts: list[Part] = [Paragraph(_prose(derivation.summary, notation))] if derivation.summary else []
    if reservations := " ".join(_reservations(derivation)):
        parts.append(Paragraph((reservations,)))
    parts.append(Heading("Results" if len(derivation.results) > 1 else "Result", level))
    for step in derivation.results:
        parts += _result(step, notation)
    parts.append(Heading("Steps", level))
    for step in derivation.steps:
        parts += _step(step, notation)
    return [*parts, Heading("Symbols", level), _legend(derivation.steps, notation)]


def _reservations(derivation: "Derivation") -> list[str]:
    unconfirmed = [
        f"What it says of {formula.source.citation} is unconfirmed: that clause was not seen in a copy of the rule."
        for formula in derivation.unconfirmed
    ]
    return ["It holds only in the far field.", *unconfirmed] if derivation.far_field else unconfirmed


def assurance(steps: int) -> str:
    """For those who have checked the steps."""
    return f"rfsym has checked {'the step' if steps == 1 else f'each of the {steps} steps'} by algebra."


def _prose(text: str, notation: Notation) -> Runs:
    """A sentence, in which $P_th$ is a symbol."""
    split = re.split(r"\$([^\W_]+(?:_[^\W_]+)*)\$", text)
    return tuple(Math(notation.symbol(part)) if index % 2 else part for index, part in enumerate(split) if part)


def _lead(step: Step) -> str:
    """Such as `4. Substitute 1 into 3.` The step just before is not named."""
    numbers = [str(premise.number) for premise in step.premises]
    words = step.move.name.removesuffix(" for")
    if isinstance(step.move, Substitute):
        words += f" {' and '.join(numbers[1:])} into {numbers[0]}"
    elif isinstance(step.move, Compare):
        words += f" {' with '.join(numbers)}"
    elif numbers not in ([], [str(step.number - 1)]):
        words += f", from {numbers[0]}"
    return f"{step.number}. {words.capitalize()}."


def _listed(items: Iterable[Text], last: str = ", ") -> Runs:
    return tuple(prose.runs(prose.joined(items, last=last)))


def _numbered(lead: str, words: Runs, aside: Runs = ()) -> Paragraph:
    """The aside is in small print: the source and the units of what follows."""
    return Paragraph([Strong(lead), " ", words, [Break(), Quiet(aside)] if aside else []], "lead")


def _sides(notation: Notation, *forms: Equation) -> tuple[str, ...]:
    rights = dict.fromkeys(notation.expression(printed(form)) for form in forms)
    signs = [notation.relation("~=" if forms[0].approximate else "="), "="]
    return notation.symbol(forms[0].left.notation), *(
        f"{sign} {right}" for sign, right in zip(signs, rights, strict=False)
    )


def equation(shown: Equation, notation: Notation) -> str:
    return " ".join(_sides(notation, shown))


def headlines(derivation: "Derivation", notation: Notation) -> list[str]:
    """Each result in one line, for a list. Those of a table are its published rows."""
    lines = []
    for step in derivation.results:
        if shown := step.equation:
            named = (f", {constant(found, notation)}" for found in shown.constants if not found.digits)
            lines.append(equation(shown, notation) + "".join(named))
        elif step.rows:
            left = notation.symbol(step.given[0].left.notation)
            lines.append(f"{left} = {'; '.join(notation.expression(row.published) for row in step.rows)}")
    return lines


def _number(value: Fraction, notation: Notation, figures: int = _FIGURES) -> str:
    """A value in full if it is short. Otherwise its first figures, not rounded, and dots."""
    if rounded(value, figures + 1) == value:
        return notation.number(in_full(value))
    digits = significant(value, figures, "down" if value > 0 else "up")
    return notation.number(digits) + ("" if "e" in digits else r"\ldots" if notation.latex else "…")


def _constant_sides(found: Exact, notation: Notation) -> tuple[str, ...]:
    forms = dict.fromkeys([notation.expression(found.definition), _number(found.value, notation)])
    return notation.symbol(found.notation), *(f"= {form}" for form in forms)


def constant(found: Exact, notation: Notation) -> str:
    return " ".join(_constant_sides(found, notation))


def _percent(share: Fraction) -> str:
    return f"{significant(abs(share) * 100, 2)} %"


def _error(rounding: Rounding) -> str:
    return "+" * (rounding.error > 0) + "−" * (rounding.error < 0) + _percent(rounding.error)


def _change(ratio: Fraction, left: Symbol) -> str:
    """Such as `0.032 % less`, or for a level `0.0012 dB more`."""
    decibels = left.unit.decibels
    size = f"{significant(abs(decibels * exact.log10(ratio)), 2)} dB" if decibels else _percent(ratio - 1)
    return f"{size} {'more' if ratio > 1 else 'less'}"


def _units(symbols: Iterable[Symbol], notation: Notation) -> Runs:
    """Such as `P and ERP in mW, G numeric`. A plain number is left out."""
    by_unit: dict[str, list[Runs]] = {}
    for symbol in symbols:
        if symbol.unit.name != "1":
            words = f" in {symbol.unit}" if symbol.unit.suffix else " numeric"
            by_unit.setdefault(words, []).append((Math(notation.symbol(symbol.notation)),))
    return _listed((*_listed(names, " and "), words) for words, names in by_unit.items())


def _is_narrow(declared: Input) -> bool:
    return declared.interval not in (Interval(), Input.of(declared.symbol).interval)


def _conditions(ranges: Iterable[Input], options: Iterable[tuple[str, str]], notation: Notation) -> list[Runs]:
    found: list[Runs] = [
        (Math(notation.interval(declared.symbol.notation, declared.interval, declared.symbol.unit)),)
        for declared in ranges
        if _is_narrow(declared)
    ]
    return found + [(f'{name} "{choice}"',) for name, choice in options]


def conditions(scope: Scope, notation: Notation) -> list[Runs]:
    """What a scope asks beyond positive values."""
    return _conditions(scope.ranges, scope.options, notation)


def _terms(shown: Equation, notation: Notation, *, with_scope: bool = True) -> Runs:
    """The units of an equation, and where it holds."""
    units, scope = _units(shown.symbols, notation), conditions(shown.scope, notation) if with_scope else []
    return (*(("With ", *units, ". ") if units else ()), *(("For ", *_listed(scope, " and "), ". ") if scope else ()))


def _trimmed(*runs: Text) -> Runs:
    return (*runs[:-1], runs[-1].rstrip()) if runs and isinstance(runs[-1], str) else runs


def _doubts(step: Step, formula: Formula | Total) -> list[str]:
    """What is unconfirmed about a formula, or about those of its rows that the step takes."""
    if formula.source.evidence == "unconfirmed":
        return [f"This formula is {EVIDENCE_WORDS['unconfirmed']}."]
    if isinstance(formula, Total):
        return []
    move = step.move
    taken = (move.step if isinstance(move, Start) else None) or formula.result
    defined = next(defined for symbol, defined in formula.steps if symbol.notation == taken.notation)
    scopes = [scope_of(move.where)] if isinstance(move, Start) else [row.scope for row in step.rows]
    doubts = (doubt for scope in scopes for doubt in doubts_within(defined, scope))
    return [f"Unconfirmed: {doubt}." for doubt in dict.fromkeys(doubts)]


def _source(step: Step, formula: Formula | Total) -> Runs:
    return f"{formula.source.citation} (", Code(formula.id), " ".join([").", *_doubts(step, formula), ""])


def _needs(move: Start, notation: Notation) -> Runs:
    """The formula's conditions between its inputs, but for those that the chosen row settles."""
    if isinstance(move.formula, Total):
        return ()
    runs: list[Text] = []
    scope = joined(Scope(move.formula.inputs), scope_of(move.where))
    for needed in move.formula.requires:
        if not any(is_settled(comparison, scope) for comparison in needed.any_of):
            sides = (
                replace(comparison, left=without_units(comparison.left), right=without_units(comparison.right))
                for comparison in needed.any_of
            )
            runs += ["It needs ", *_listed(((Math(notation.comparison(side)),) for side in sides), " or "), ". "]
    return tuple(runs)


def _is_unconfirmed(step: Step) -> bool:
    return any(_doubts(step, cited) for cited in step.move.cites) or any(
        _is_unconfirmed(premise) for premise in step.premises
    )


def _result(step: Step, notation: Notation) -> list[Part]:
    lead, runs = f"Step {step.number}.", _finding(step, notation)
    shown = None if isinstance(step.move, Compare) else step.equation or step.given[0]
    if shown and isinstance(step.move, Tabulate):
        shown = replace(shown, scope=joined(shown.scope, scope_of(step.move.where)))
        largest = max(abs(row.rounding.error) for row in step.rows)
        runs = (f"Row by row, the published table differs from this by at most {_percent(largest)}. ",)
    caution = ("It rests on a figure that is unconfirmed.",) if _is_unconfirmed(step) else ()
    if shown is None:
        return [_numbered(lead, _trimmed(*runs, *caution))]
    named = (Display(_constant_sides(constant, notation)) for constant in shown.constants if not constant.digits)
    return [
        _numbered(lead, _trimmed(*_terms(shown, notation), *caution), _trimmed(*runs)),
        Display(_sides(notation, shown)),
        *named,
    ]


def _step(step: Step, notation: Notation) -> list[Part]:
    move, shown = step.move, step.equation
    aside: Runs = ()
    renames = isinstance(move, Put) and any(isinstance(value, Symbol) for value in move.values.values())
    if isinstance(move, Tabulate):
        aside = _table_terms(step, move, notation)
    elif shown and isinstance(move, Start):
        aside = ("From ", *_source(step, move.formula), *_terms(shown, notation), *_needs(move, notation))
    elif shown and (renames or isinstance(move, ChangeUnits | ToDecibels)):
        aside = _terms(shown, notation, with_scope=False)
    words = _trimmed(*_prose(move.says, notation), " ", *_finding(step, notation))
    parts: list[Part] = [_numbered(_lead(step), words, _trimmed(*aside))]
    if shown:
        parts.append(Display(_sides(notation, *filter(None, (step.working, shown)))))
    if step.found and not step.found.digits:
        parts.append(Display(_constant_sides(step.found, notation)))
    return [*parts, _table(step, replace(notation, slashes=True))] if step.rows else parts


def _finding(step: Step, notation: Notation) -> Runs:
    """What a rounding or a comparison comes to."""
    if isinstance(step.move, Round) and (shown := step.working or step.equation):
        return _rounding(step, step.move, shown, notation)
    return _comparison(step, notation) if isinstance(step.move, Compare) else ()


def _rounding(step: Step, move: Round, shown: Equation, notation: Notation) -> Runs:
    assert step.rounding
    digits = shown.constant(notations(move.constant.expression)[0]).digits
    before = _number(step.rounding.exact, notation, max(_FIGURES, move.figures + 2))
    runs: Runs = (
        "The constant ",
        Math(before),
        f" is {_ROUNDED[move.direction]} to ",
        Math(notation.expression(Constant(digits))),
        f": a relative error of {_error(step.rounding)}. ",
    )
    if step.ratio is None or step.ratio == 1:
        return runs
    return *runs, "So ", Math(notation.symbol(shown.left.notation)), f" comes out {_change(step.ratio, shown.left)}. "


def _comparison(step: Step, notation: Notation) -> Runs:
    assert isinstance(step.move, Compare) and step.ratio is not None
    first, second = (premise.number for premise in step.premises)
    left = step.given[0].left
    if step.ratio == 1:
        return (f"Steps {first} and {second} are exactly equal. ",)
    factor = significant(step.ratio, digits_apart(step.ratio, Fraction(1), 2) + 2)
    return (
        f"By step {first}, ",
        Math(notation.symbol(left.notation)),
        f" is always {_change(step.ratio, left)} than by step {second}: a factor of {factor}. ",
    )


def _table(step: Step, notation: Notation) -> Table:
    def differing(scope: Scope) -> Runs:
        ranges = [declared for declared in scope.ranges if any(declared not in row.scope.ranges for row in step.rows)]
        options = [option for option in scope.options if any(option not in row.scope.options for row in step.rows)]
        return _listed(_conditions(ranges, options, notation) or conditions(scope, notation))

    limit = Math(notation.symbol(step.move.cites[0].result.notation))
    rows = tuple(
        (
            differing(row.scope),
            (Math(notation.expression(row.limit)),),
            (Math(_number(row.rounding.exact, notation, 5)),),
            (Math(notation.expression(row.published)),),
            (_error(row.rounding),),
        )
        for row in step.rows
    )
    return Table(("Range", limit, "Exact value", "Published", "Error"), rows, align="lcrcr")


def _table_terms(step: Step, move: Tabulate, notation: Notation) -> Runs:
    symbols = {symbol.notation: symbol for formula in (move.using, move.published) for symbol in formula.symbols}
    shared = [option for option in step.rows[0].scope.options if all(option in row.scope.options for row in step.rows)]
    sources = (
        (Math(notation.symbol(cited.result.notation)), " is from ", *_source(step, cited)) for cited in move.cites
    )
    return (
        f"Each published constant is the exact value, {_ROUNDED[move.direction]} to the figures published. ",
        *(run for runs in sources for run in runs),
        *("With ", *_units(symbols.values(), notation), ". "),
        *(("For ", *_listed(_conditions((), shared, notation), " and "), ". ") if shared else ()),
    )


def _legend(steps: Iterable[Step], notation: Notation) -> Paragraph:
    symbols: dict[str, Symbol] = {}
    for step in steps:
        tables = [cited for cited in step.move.cites if isinstance(step.move, Tabulate) and isinstance(cited, Formula)]
        for symbol in step.equation.symbols if step.equation else (s for table in tables for s in table.symbols):
            symbols.setdefault(symbol.notation, symbol)
    runs: list[Text] = []
    for symbol in symbols.values():
        runs += [Math(notation.symbol(symbol.notation)), f": {symbol.meaning}. "]
    if any(map(is_per_source, symbols)):
        runs += ["The index ", Math(INDEX), " runs over the sources. "]
    return Paragraph((*runs, "Each symbol stands for a number, counted in the unit last given for it."))
