"""Puts a decision into sentences, and its reasons into the lines of `--explain`."""

import math
import re
from collections.abc import Iterator, Mapping

from rfsym.prose import listed
from rfsym.review.bind.binding import Binding, Leaf, Proposal, magnitude
from rfsym.review.extract.conditions import is_settled_by_rules
from rfsym.review.extract.figures import Figure, Form, Group
from rfsym.review.extract.outline import Reach
from rfsym.review.findings import Check, Operand, Value
from rfsym.review.judge.consequences import Change
from rfsym.review.judge.decisions import Decision, Doubt
from rfsym.review.judge.fit import in_unit
from rfsym.review.lexicon import roles as r
from rfsym.review.lexicon.radios import radios_in
from rfsym.review.lexicon.units import from_si
from rfsym.review.report import Place
from rfsym.review.rule_sets import rule_sets_with
from rfsym.rules import physics
from rfsym.rules.band_names import bands_named
from rfsym.units import UNITS, Unit

_MOST_NAMED, _LONGEST_NAME = 8, 60
# The catalogue's formula for a change of unit, by the two units.
_CONVERSIONS = {
    (formula.inputs[0].symbol.unit, formula.result.unit): formula
    for formula in (
        physics.milliwatts,
        physics.dbm,
        physics.dbw,
        physics.numeric_gain,
        physics.dbi,
        physics.field_from_level,
    )
}
_FLAGS_BY_SLIP = {"--tier": ("occupational", "general"), "--body": ("limbs", "head and body")}


def quantity(value: float, unit: Unit) -> Value:
    return Value(from_si(value, unit), unit.name)


def check_of(decision: Decision, change: Change | None, decisions: Mapping[Figure, Decision]) -> Check:
    figure, proposal = decision.figure, None if decision.by_arithmetic else decision.proposal
    unit = _unit(decision)
    formula = figure.worked.formula if decision.by_arithmetic and figure.worked else None
    if proposal and decision.right is not None:
        steps = [step.relation.formula for step in proposal.binding.steps if step.relation.formula]
        formula = (
            steps[0]
            if steps
            else _CONVERSIONS.get((proposal.binding.leaves[0].unit, unit))
            if len(proposal.binding.leaves) == 1
            else None
        )
    role = proposal.reading.role if proposal else figure.role
    return Check(
        "number",
        figure.place,
        figure.number.printed,
        decision.status or "unchecked",
        " ".join(_sentences(decision, change, decisions)),
        None if decision.right is None or not math.isfinite(decision.right) else Value(decision.right, unit.name),
        formula.id if formula else None,
        tuple(_operands(decision)),
        changes_verdict=change is not None,
        clause=formula.source.citation if formula else "",
        what=r.words_for(role) or "arithmetic",
        query=decision.query,
        row=_row_name(figure.group),
        explanation=tuple(_explanation(decision)),
    )


def _unit(decision: Decision) -> Unit:
    figure = decision.figure
    if decision.by_arithmetic and figure.worked and figure.worked.unit:
        return figure.worked.unit
    return (
        decision.proposal.reading.unit
        if decision.proposal
        else figure.readings[0].unit
        if figure.readings
        else UNITS["1"]
    )


def _operands(decision: Decision) -> Iterator[Operand]:
    """Each under a name of its own: a second ratio is "ratio 2"."""
    worked = decision.figure.worked
    found: list[tuple[str, Value, Place | None, str]] = []
    if decision.by_arithmetic and worked:
        found = [
            (o.role or "term", Value(o.value, o.unit.name if o.unit else "1"), o.place, o.printed)
            for o in worked.operands
            if o.role or not worked.formula
        ]
    elif decision.proposal and decision.right is not None:
        leaves = dict.fromkeys(decision.proposal.binding.leaves)
        found = [
            (
                leaf.role,
                _value(leaf),
                leaf.figure.place if leaf.figure else None,
                leaf.figure.number.printed if leaf.figure else "",
            )
            for leaf in leaves
        ]
    seen: dict[str, int] = {}
    for role, value, place, printed in found:
        seen[role] = seen.get(role, 0) + 1
        yield Operand(r.words_for(role) + (f" {seen[role]}" if seen[role] > 1 else ""), value, place, printed)


def _value(leaf: Leaf) -> Value:
    is_printed = leaf.figure and leaf.figure.upper is None and not leaf.is_put_right
    return (
        Value(leaf.figure.number.value, leaf.unit.name)
        if is_printed and leaf.figure
        else quantity(leaf.value, leaf.unit)
    )


def _input_words(leaf: Leaf) -> str:
    origin = (
        f" (in {leaf.band})"
        if leaf.band
        else " (assumed)"
        if leaf.reach is Reach.ASSUMED
        else " (as you gave it)"
        if leaf.reach is Reach.GIVEN
        else " (put right)" * leaf.is_put_right
    )
    return f"{r.words_for(leaf.role)} {_value(leaf)}{origin}"


def _source_words(decision: Decision) -> str:
    """Such as "from power 20 dBm and gain 3 dBi"."""
    if decision.by_arithmetic and decision.figure.worked:
        return f" by the printed arithmetic, {decision.figure.worked.text[:120]}"
    if not decision.proposal:
        return ""
    binding = decision.proposal.binding
    inputs = [_input_words(leaf) for leaf in dict.fromkeys(binding.leaves)]
    inputs = [*inputs[:_MOST_NAMED], "others"] if len(inputs) > _MOST_NAMED + 1 else inputs
    top = binding.steps[0].relation if binding.steps else None
    way = f", as {top.way}" if top and not top.formula and inputs else ""
    return f" from {listed(inputs)}{way}" if inputs else f": {top.title}" if top else ""


def _sentences(decision: Decision, change: Change | None, decisions: Mapping[Figure, Decision]) -> Iterator[str]:
    figure, proposal = decision.figure, decision.proposal
    right = None if decision.right is None else Value(decision.right, _unit(decision).name)
    doubts = listed([doubt.value for doubt in decision.doubts[:2]])
    if decision.status is None:
        yield "Taken as given."
    elif right is None or Doubt.REPEATS_WRONG in decision.doubts:
        yield f"Not checked: {doubts or Doubt.NO_INPUTS.value}."
    elif decision.is_confirmed:
        if proposal and proposal.is_repeat:
            yield f"Repeats the result at {proposal.binding.figures[0].place}."
        else:
            follows = "Follows" if decision.status == "agrees" else f"Near the {right} that follows"
            yield f"{follows}{_source_words(decision)}."
        inputs = (
            [leaf.figure for leaf in proposal.binding.leaves if leaf.figure and not leaf.is_put_right]
            if proposal
            else []
        )
        wrong = [given for given in inputs if given in decisions and decisions[given].status == "error"]
        if wrong:
            yield f"It carries on the wrong {r.words_for(wrong[0].role)} at {wrong[0].place}."
    else:
        yield f"{'Should' if decision.status == 'error' else 'Would'} be {right}{_source_words(decision)}."
        size = _size(decision)
        slip = decision.slip if decision.slip and (decision.status == "error" or decision.slip.is_telling) else None
        if size or slip:
            yield (
                f"It is {size}{f': {slip.words}' if slip else ''}."
                if size
                else f"It seems that {slip.words if slip else ''}."
            )
        if decision.status != "error":
            yield (
                f"{'Please look at it' if decision.query else 'Not checked'}: {doubts}."
                if doubts
                else "Please look at it."
            )
            yield from _remedy(decision)
    if change:
        unit = change.result.readings[0].unit if change.result.readings else figure.number.unit or UNITS["1"]
        side = "over" if change.value > change.limit else "within"
        what = r.words_for(change.result.role) or "result"
        value, limit = quantity(change.value, unit), quantity(change.limit, unit)
        yield f"That changes the verdict: the {what} is {value}, {side} its limit of {limit}."


def _remedy(decision: Decision) -> Iterator[str]:
    """Flags are named only if together they would lift every doubt."""
    if decision.query and decision.proposal and decision.doubts:
        flags = [_flag_for(doubt, decision, decision.proposal) for doubt in decision.doubts]
        if all(flags):
            yield f"{listed(dict.fromkeys(flags))} would settle it."


def _flag_for(doubt: Doubt, decision: Decision, proposal: Proposal) -> str:
    leaves, relations = proposal.binding.leaves, [step.relation for step in proposal.binding.steps]
    rules = [relation.formula for relation in relations if relation.authority and relation.formula]
    if doubt in (Doubt.RULE, Doubt.NO_RULE):
        is_known = all(rule_sets_with(rule) and not rule.source.case for rule in rules)
        return "--rules" * (is_known and is_settled_by_rules(decision.figure))
    if doubt is Doubt.ASSUMED:
        return "--distance" * all(leaf.role == r.DISTANCE for leaf in leaves if leaf.reach is Reach.ASSUMED)
    if doubt is Doubt.OTHER_INPUTS:
        open_roles = {
            leaf.role
            for leaf in leaves
            if leaf.reach in (Reach.FAR, Reach.NAMED) or (leaf.reach is not Reach.OWN and not leaf.is_sole)
        }
        return "--distance" * (open_roles == {r.DISTANCE} and decision.figure.form is Form.CELL)
    if doubt in (Doubt.MEANING, Doubt.OTHER_MEANING):
        figures = [decision.figure, *(figure for figure in proposal.binding.figures if not figure.is_labelled)]
        return "--column" * all(map(_has_heading, figures))
    slip = decision.slip.words if decision.slip and doubt is Doubt.CHOICE else ""
    return next((flag for flag, words in _FLAGS_BY_SLIP.items() if any(word in slip for word in words)), "")


def _has_heading(figure: Figure) -> bool:
    sheet = figure.group.sheet
    return bool(sheet and not sheet.flattened and figure.form is Form.CELL and figure.label and not figure.is_bound)


def _size(decision: Decision) -> str:
    printed, right = decision.figure.number.value, decision.right
    if right is None or not math.isfinite(right):
        return ""
    if _unit(decision).decibels:
        return f"{abs(printed - right):.2f} dB too {'high' if printed > right else 'low'}"
    if printed * right <= 0:
        return ""
    factor = max(printed / right, right / printed)
    if factor < 1.5:
        return f"{abs(printed / right - 1) * 100:.0f} % too {'high' if printed > right else 'low'}"
    return f"{float(f'{factor:.3g}'):g} times too {'large' if printed > right else 'small'}"


def _binding_words(binding: Binding) -> str:
    ways = [step.relation.title for step in binding.steps]
    inputs = [
        f"{_input_words(leaf)}, {leaf.reach.value}{f' ({leaf.figure.place})' if leaf.figure else ''}"
        for leaf in dict.fromkeys(binding.leaves)
    ]
    return "; ".join([" ← ".join(ways) or "the same quantity", *inputs[:_MOST_NAMED]])


def _gives(figure: Figure, proposal: Proposal) -> Value:
    return Value(in_unit(proposal.binding.value, figure, proposal.reading), proposal.reading.unit.name)


def _explanation(decision: Decision) -> Iterator[str]:
    figure = decision.figure
    meanings = " or ".join(
        f"{r.words_for(role)} in {unit}" if unit.name != "1" else r.words_for(role)
        for role, unit in figure.readings[:3]
    )
    label = f', labelled "{figure.label[-80:]}"' if figure.label else ""
    yield f"Read as {meanings or 'a plain number'}: {figure.form.value}{label}."
    if decision.by_arithmetic and figure.worked:
        yield f"Binding: the printed arithmetic, {figure.worked.text[:120]}."
    elif decision.proposal:
        yield f"Binding: {_binding_words(decision.proposal.binding)}."
    elif decision.status is None:
        yield "Passed over: nothing says that it is worked out from other figures."
    if decision.followers:
        yield f"Siblings that follow this binding: {decision.followers}."
    yield from (f"Evidence: {evidence.value}." for evidence in decision.evidence)
    yield from (f"Doubt: {doubt.value}." for doubt in decision.doubts if decision.status)
    shown = {str(_gives(figure, decision.proposal))} if decision.proposal else set()
    for rival in decision.rivals:
        if (value := str(_gives(figure, rival))) not in shown:
            shown.add(value)
            yield f"Rival, giving {value}: {_binding_words(rival.binding)}{f'; {rival.slip}' if rival.slip else ''}."


def printed_quantity(figure: Figure) -> Value:
    return quantity(magnitude(figure.number.value, figure.readings[0]), figure.readings[0].unit)


def _row_name(group: Group) -> str | None:
    """The words above a block of prose name it only if they are those of a radio or a band."""
    is_name = (group.sheet and re.search("[A-Za-z]", group.name)) or radios_in(group.name) or bands_named(group.name)
    return group.name[:_LONGEST_NAME] if is_name else None
