"""Checks written-out arithmetic, link by link: `S = 31.6 × 1.9 / (4π × 20²) = 0.0119 mW/cm²`."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise

from rfsym.review.findings import Check, Operand, Status, Value
from rfsym.review.formulas import tree, wording
from rfsym.review.formulas.glossary import Glossary
from rfsym.review.formulas.instances import Instance, find_instance, is_distinctive
from rfsym.review.formulas.passage import Passage
from rfsym.review.formulas.slips import TWO, with_bracketed_sum, with_brackets
from rfsym.review.formulas.statements import Side, Statement
from rfsym.review.formulas.tree import PI, Name, Node, Number, call, shown
from rfsym.review.formulas.values import Span, adds_unlike, compare, meant, span_of
from rfsym.review.formulas.vocabulary import POWERS, Roles, converted, counted_as, roles_of_unit
from rfsym.rules.fcc import PORTABLE_USE
from rfsym.units import Unit
from rfsym.units.table import units_of

_NEXT_LINE = 200
"""How many characters, white space aside, may stand between arithmetic and a result that repeats its subject."""
_MOBILE = PORTABLE_USE.symbol.quantity(PORTABLE_USE.interval.ends[-1])
"""The distance that most reports take, by which a bare 20 or 0.2 shows its unit."""
_RANK: tuple[Status, ...] = ("agrees", "close", "error")


@dataclass(frozen=True)
class _Link:
    """Two sides that are said to be equal."""

    left: Side
    right: Side
    subject: Name | None
    sure: bool
    """Whether they surely belong together and were read whole."""

    @property
    def unit(self) -> Unit | None:
        if self.right.lone:
            return self.right.unit or (self.subject.unit if self.subject else None)
        return None


@dataclass
class Arithmetic:
    passage: Passage
    glossary: Glossary
    _open: dict[str, Side] = field(default_factory=dict)
    """By its subject, arithmetic that has had no result yet."""

    def checks(self, statement: Statement) -> Iterator[Check]:
        subject, sides = statement.subject, statement.sides
        if misplaced := next(filter(None, map(self._misplaced_bracket, sides)), None):
            yield misplaced
            return
        first = next((each for each in sides if each.relation == "="), None)
        if first and first.symbolic and first.lone and len(sides) == 2:
            return
        earlier = self._open.pop(subject.text if subject else "", None) if subject or sides[0].relation else None
        links = []
        if earlier and first and not first.symbolic:
            between = "".join(self.passage.text[earlier.end : first.start].split())
            if len(between) < _NEXT_LINE:
                adjacent = first.lone and not re.search(r"(?i)where|limit[^=]{0,20}=$", between)
                links.append(_Link(earlier, first, subject, adjacent and not earlier.damaged))
        for left, right in pairwise(sides):
            worked = not left.lone or bool(links)
            if right.relation == "=" and not left.symbolic and not right.symbolic and (worked or not right.lone):
                links.append(_Link(left, right, subject, _is_whole(left, right, statement)))
        last = sides[-1]
        if last.relation == "=" and not last.symbolic and not last.lone:
            self._open = {**dict(list(self._open.items())[-8:]), "": last, subject.text if subject else "": last}
            unfinished = _Link(last, last, subject, sure=True)
            instance = self._instance(unfinished, last.tree) if subject else None
            if instance and not instance.contradicted and (len(instance.puts) > 1 or not instance.chain.fixed):
                yield self._formula(unfinished, instance)
        following = dict(pairwise(sides))
        for link in links:
            for check in self._link(link, named=link.left is not earlier):
                yield _held_against(check, link, following.get(link.right))

    def _misplaced_bracket(self, side: Side) -> Check | None:
        """A length less a length times a frequency can be no one's meaning, whatever its result."""
        for path, node in () if side.damaged or side.symbolic else tree.walk(side.tree):
            if not (isinstance(node, tree.Call) and node.function == "-" and isinstance(node.arguments[0], Number)):
                continue
            dimensions = [each.unit and each.unit.dimension for _, each in tree.literals(node)]
            if dimensions[:2] == ["length"] * 2 and "frequency" in dimensions and (mended := with_bracketed_sum(node)):
                right = shown(tree.replaced(side.tree, path, mended))
                message = (
                    f"A bracket is misplaced: {shown(node.arguments[1])} is no length, and cannot be taken from "
                    f"{shown(node.arguments[0])}. It must be {right}."
                )
                printed = self.passage.printed(side.start, side.end)
                return Check("formula", self.passage.place(side.start), printed, "error", message, right)
        return None

    def _link(self, link: _Link, *, named: bool = True) -> Iterator[Check]:
        """With `named`, also the formula that the left side follows."""
        left, right = link.left, link.right
        if left.lone and not right.lone:
            # A result that goes on, as in "10 + 2 = 12 − 2.15 = 9.85", or one that stands before its arithmetic.
            turned = replace(link, left=right, right=left)
            if not left.relation and _outcome(turned)[0] == "agrees":
                yield from self._link(turned)
            return
        if left.lone and not (left.unit and right.unit and left.unit.dimension == right.unit.dimension):
            return
        status, node, computed = _outcome(link)
        if status == "error" and not right.lone and _runs_on(link):
            return
        if status == "error" and (mended := _bracketed(link)):
            status, node, computed = _outcome(link, mended)
            remark = (
                f" That needs brackets which are not printed: as it stands it gives {Value(tree.value_of(left.tree))}."
            )
        else:
            remark = ""
        instance = None if left.lone else self._instance(link, node)
        if status == "error" and not left.lone and (implied := self._implied_unit(link, node)):
            status, computed, instance = implied
        check = self._number(link, status, node, computed)
        if status == "error":
            yield from self._failed(link, check, instance)
        elif objection := (not left.lone and self._objection(link, node, instance, check)):
            yield objection
        else:
            yield replace(self._explained(check, instance), message=check.message + _follows(instance) + remark)
            if named and instance and not remark and not instance.contradicted:
                yield self._formula(link, instance)

    def _implied_unit(self, link: _Link, node: Node) -> tuple[Status, Span, Instance] | None:
        """If the formula gives its result in another unit, and the printed result is that value converted."""
        for unit in units_of(link.unit.dimension) if link.unit else ():
            assert link.unit
            computed = span_of(node).scaled(unit, link.unit)
            if (status := compare(computed, span_of(link.right.tree), link.unit)) != "error":
                instance = find_instance(node, self._roles(link), unit, self._units)
                if instance and not instance.contradicted:
                    return status, computed, instance
        return None

    def _number(self, link: _Link, status: Status, node: Node, computed: Span) -> Check:
        result = link.right.tree
        start, end = (result.start, result.end) if isinstance(result, Number) else (link.right.start, link.right.end)
        value = Value(computed.value, link.unit.name if link.unit else "1") if math.isfinite(computed.value) else None
        message = f"The printed arithmetic, {shown(node)}, {f'gives {value}' if value else 'has no value'}."
        place, printed = self.passage.place(start), self.passage.printed(start, end)
        return Check("number", place, printed, status, message, value, what="result of the arithmetic")

    def _failed(self, link: _Link, check: Check, instance: Instance | None) -> Iterator[Check]:
        check, result = self._explained(check, instance), link.right.tree
        ratio = (
            result.value / check.recomputed.value
            if isinstance(result, Number) and isinstance(check.recomputed, Value) and check.recomputed.value
            else math.nan
        )
        decades = math.log10(ratio) if ratio > 0 else math.nan
        doubt = ""
        if abs(decades) > 0.5 and abs(decades - round(decades)) < 0.01:
            check = replace(check, message=f"{check.message} The result is {10.0 ** round(decades):g} times that.")
            if link.unit and not link.left.lone and not (instance and instance.unit is link.unit):
                doubt = "A change of unit may be implied."
        elif adds_unlike(link.left.tree):
            check = replace(check, message=f"{check.message} Decibels cannot be added to a linear power.")
        elif _outcome(link, loosely=True)[0] == "agrees":
            doubt = "The result follows if the whole numbers in it are rounded ones."
        elif _is_level_of(link):
            doubt = "A change to or from decibels may be implied."
        if not link.sure or check.recomputed is None:
            if len(link.left.tokens) < 6 and not link.left.relation:
                return
            doubt = "Part of it may have been lost or misread, so compare it with the page."
        yield replace(check, status="unchecked", message=f"{check.message} {doubt}") if doubt else check

    def _objection(self, link: _Link, node: Node, instance: Instance | None, check: Check) -> Check | None:
        """Why arithmetic that adds up is still not the right sum."""
        if instance is None:
            return self._lost_sign(link, node, check)
        unit = link.unit
        if not unit or not counted_as(unit, instance.unit) or not (instance.contradicted or instance.unit is not unit):
            return None
        right = Value(instance.value(counted_as(unit, instance.unit)[0], as_stated=True), unit.name)
        if not math.isfinite(right.value) or compare(Span(right.value), span_of(link.right.tree), unit) != "error":
            return None
        telling = [put for put in instance.contradicted or instance.puts if put.stated and is_distinctive(put.literal)]
        known = all(put.stated or not put.unit.suffix for put in instance.puts)
        sure = link.sure and telling and instance.chain.confirmed and (known or instance.unit is unit)
        if not sure and instance.unit is unit and not any(put.stated[0].decibels for put in instance.contradicted):
            return None
        taken = [f"{put.literal.text} {put.stated[0]} is taken as {put.unit}" for put in instance.contradicted]
        taken += [f"a result in {instance.unit} is printed as {unit}"] * (instance.unit is not unit)
        message = _adds_up_but(wording.listed(taken), instance, right)
        status: Status = "error" if sure else "unchecked"
        return replace(self._explained(check, instance), status=status, message=message, recomputed=right)

    def _lost_sign(self, link: _Link, node: Node, check: Check) -> Check | None:
        for path, literal in tree.literals(node):
            dimensions = {unit.dimension for unit in self._units(literal)}
            changes = [
                ("length", "is not squared", call("^", literal, TWO)),
                ("frequency", "lacks its root", call("sqrt", literal)),
            ]
            for dimension, words, new in changes:
                instance = self._instance(link, tree.replaced(node, path, new)) if dimension in dimensions else None
                if (
                    instance
                    and not instance.contradicted
                    and any(put.literal is literal and put.stated for put in instance.puts)
                ):
                    if len(instance.puts) < 3 and not any(each is PI for _, each in tree.walk(node)):
                        continue
                    right = Value(instance.value(instance.unit), instance.unit.name)
                    message = _adds_up_but(f"{literal.text} {words}", instance, right)
                    status: Status = "error" if link.sure and instance.chain.confirmed else "unchecked"
                    return replace(self._explained(check, instance), status=status, message=message, recomputed=right)
        return None

    def _units(self, literal: Number) -> list[Unit]:
        if literal.unit:
            return [literal.unit]
        usual = [
            unit
            for unit in units_of("length")[:3]
            if math.isclose(converted(literal.value, unit, _MOBILE.unit), _MOBILE.value)
        ]
        return self.glossary.units_of_value(literal.text, literal.start) or usual

    def _instance(self, link: _Link, node: Node) -> Instance | None:
        instance = find_instance(node, self._roles(link), link.unit, self._units)
        return instance or (find_instance(node, self._roles(link), None, self._units) if link.unit else None)

    def _roles(self, link: _Link) -> Roles:
        roles: Roles = frozenset()
        if link.subject:
            meaning = self.glossary.meaning(link.subject, link.left.start, "")
            roles = meaning.roles | meaning.perhaps
        if link.unit and not roles & roles_of_unit(link.unit):
            roles = roles_of_unit(link.unit) - {"power"}
        return roles | {"threshold"} if roles & POWERS else roles

    def _explained(self, check: Check, instance: Instance | None) -> Check:
        if instance is None:
            return check
        inputs = tuple(
            Operand(
                put.slot.symbol.name,
                Value(put.literal.value, (put.stated[0] if put.contradicted else put.unit).name),
                None if put.slot.fixed else self.passage.place(put.literal.start),
            )
            for put in instance.puts
        )
        root = instance.chain.root
        return replace(
            check, formula=root.formula.id, clause=root.formula.source.citation, inputs=inputs, what=root.result.meaning
        )

    def _formula(self, link: _Link, instance: Instance) -> Check:
        left = link.left
        place, printed = self.passage.place(left.start), self.passage.printed(left.start, left.end)
        message = f"It is {wording.source_of(instance.chain)} with values put in."
        return self._explained(Check("formula", place, printed, "agrees", message, str(instance.chain)), instance)


def _held_against(check: Check, link: _Link, limit: Side | None) -> Check:
    """Marks a wrong result that alone makes `… = 0.89 < 1` true."""
    right, printed = check.recomputed, link.right.tree
    if not (check.status == "error" and isinstance(right, Value) and isinstance(printed, Number)):
        return check
    if not (limit and limit.relation in ("<", "≤") and isinstance(bound := limit.tree, Number)):
        return check
    if limit.unit not in (None, link.unit) or not printed.value <= bound.value < right.value:
        return check
    remark = f"That changes the verdict: it is over {Value(bound.value, right.unit)}."
    return replace(check, changes_verdict=True, message=f"{check.message} {remark}")


def _follows(instance: Instance | None) -> str:
    return f" It follows {wording.source_of(instance.chain)}." if instance else " Only the arithmetic was checked."


def _outcome(link: _Link, only: Node | None = None, *, loosely: bool = False) -> tuple[Status, Node, Span]:
    """The best that any reading of the two sides does; if none holds, the plainest that comes anywhere near."""
    outcomes = []
    for node in (only,) if only else link.left.trees:
        for computed in meant(node, link.left.unit, link.unit, loosely=loosely):
            for result in link.right.trees:
                for printed in [span_of(result)] if link.right.lone else meant(result, None, None):
                    outcomes.append((compare(computed, printed, link.unit), node, computed))
                    if outcomes[-1][0] == "agrees":
                        return outcomes[-1]
    target = tree.value_of(link.right.tree)

    def remoteness(outcome: tuple[Status, Node, Span]) -> tuple[int, bool]:
        ratio = outcome[2].value / target if target else 1
        return _RANK.index(outcome[0]), not 0.2 < ratio < 5

    return min(outcomes, key=remoteness)


def _bracketed(link: _Link) -> Node | None:
    """The arithmetic with brackets round a denominator, if the result needs just that."""
    for node in link.left.trees:
        for path, part in tree.walk(node):
            if (mended := with_brackets(part)) and _outcome(link, changed := tree.replaced(node, path, mended))[
                0
            ] != "error":
                return changed
    return None


def _runs_on(link: _Link) -> bool:
    """Whether the right side starts with the value of the left and carries on from it."""
    first = link.right.tokens[0].node
    return isinstance(first, Number) and compare(span_of(link.left.tree), span_of(first), None) != "error"


def _is_level_of(link: _Link) -> bool:
    """Whether one side is the other in decibels."""
    left, right = tree.value_of(link.left.tree), tree.value_of(link.right.tree)
    linear, level = (left, right) if link.unit and link.unit.decibels else (right, left)
    return linear > 0 and any(abs(10 * math.log10(linear) + shift - level) < 0.06 for shift in (0, 30, -30))


def _adds_up_but(slip: str, instance: Instance, right: Value) -> str:
    return f"The arithmetic adds up, but {slip}. By {wording.source_of(instance.chain)} it is {right}."


def _is_whole(left: Side, right: Side, statement: Statement) -> bool:
    """Whether a mismatch would be the report's. "Channel 1/6/11 = 15 dBm" and "15 dBm / 31.6 mW" are no arithmetic."""
    for side in (left, right):
        for _, node in tree.walk(side.tree):
            if isinstance(node, tree.Call) and node.function == "/":
                units = [each.unit for each in node.arguments if isinstance(each, Number) and each.unit]
                if len(units) == 2 and (units[0].decibels or units[1].decibels):
                    return False
    # In run-on text, one statement's result stands straight before the bracket that opens the next.
    printed = [token for token in left.tokens if token.kind != "JOIN"]
    if any(a.kind == "NUMBER" and a.unit and b.text == "(" and b.before for a, b in pairwise(printed)):
        return False
    if (left.damaged and not left.lone) or (right.damaged and not right.lone):
        return False
    signs = {token.kind for token in left.tokens} - {"NUMBER"}
    listing = len(signs) == 1 and signs <= {"OVER", "MINUS", "PLUS"} and not left.relation
    literals = [literal for _, literal in tree.literals(left.tree)]
    dimensions = {literal.unit.dimension for literal in literals if literal.unit}
    return not (
        listing
        and (
            all(literal.whole for literal in literals)
            or "frequency" in dimensions
            or ("OVER" in signs and bool(statement.label))
        )
    )
