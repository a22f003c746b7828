"""Pairs written-out arithmetic with its result, works it out, and finds the formula that it follows."""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from enum import Enum
from functools import lru_cache
from itertools import pairwise

from rfsym.review.catalogue import tree
from rfsym.review.catalogue.chains import MOBILE_DISTANCE, POWERS
from rfsym.review.catalogue.instances import Instance, find_instance, is_distinctive
from rfsym.review.catalogue.pieces import counted_as
from rfsym.review.catalogue.tree import PI, TWO, Literal, Name, Node, arguments_of, call
from rfsym.review.extract.expressions.glossary import Glossary
from rfsym.review.extract.expressions.names import unit_roles
from rfsym.review.extract.expressions.statements import Side, Statement, statements
from rfsym.review.extract.expressions.values import Outcome, adds_unlike, compare, outcome_of, outcomes
from rfsym.review.extract.passage import Passage
from rfsym.review.findings import Status
from rfsym.review.lexicon import roles
from rfsym.review.lexicon.units import converted
from rfsym.units import UNITS, Unit
from rfsym.units.table import units_of

LOST_BRACKETS = "brackets round a denominator are not printed"
_NEXT_LINE = 200
"""How many characters, white space aside, may stand between arithmetic and a result that repeats its subject."""
_RANK: tuple[Status, ...] = ("agrees", "close", "error")


class Doubt(Enum):
    """Why a mismatch is no evidence against the report."""

    DAMAGED = "Part of it may have been lost or misread, so compare it with the page."
    OTHER_UNIT = "A change of unit may be implied."
    ROUNDED = "The result follows if the whole numbers in it are rounded ones."
    DECIBELS = "A change to or from decibels may be implied."
    UNITS_NOT_STATED = "The report does not state the units of all its numbers."


@dataclass(frozen=True)
class Calculation:
    left: Side
    right: Side | None
    """None if no result is printed."""
    subject: Name | None
    doubt: Doubt | None = None
    status: Status = "agrees"
    """Whether it adds up."""
    outcomes: tuple[Outcome, ...] = ()
    """The likeliest first."""
    instance: Instance | None = None
    misuse: tuple[float, str] | None = None
    """The right value and the slip, where it adds up but applies a formula wrongly."""

    @property
    def unit(self) -> Unit | None:
        if self.right and self.right.is_lone:
            return self.right.unit or (self.subject.unit if self.subject else None)
        return None

    @property
    def sound_instance(self) -> Instance | None:
        """The formula that it follows as printed, in the report's own units."""
        is_regrouped = bool(self.outcomes) and self.outcomes[0].repair == LOST_BRACKETS
        if self.status == "error" or self.misuse or is_regrouped or not self.instance or self.instance.contradicted:
            return None
        return self.instance


@dataclass(frozen=True)
class Mathematics:
    glossary: Glossary
    statements: list[tuple[Statement, list[Calculation]]]


@lru_cache(maxsize=1)
def mathematics_of(passage: Passage) -> Mathematics:
    """It is read once, for the judge of figures and for the checks of formulas."""
    return read_mathematics(statements(passage.text), Glossary(passage.text))


def read_mathematics(found: Iterable[Statement], glossary: Glossary) -> Mathematics:
    reader = _Reader(glossary)
    return Mathematics(glossary, [(statement, list(reader.calculations(statement))) for statement in found])


@dataclass
class _Reader:
    glossary: Glossary
    _open: dict[str, Side] = field(default_factory=dict)
    """By its subject, arithmetic that has had no result yet."""

    def calculations(self, statement: Statement) -> Iterator[Calculation]:
        subject, sides = statement.subject, statement.sides
        key, first = subject.text if subject else "", next((side for side in sides if side.relation == "="), None)
        if first and first.is_symbolic and first.is_lone and len(sides) == 2:
            return
        links = []
        earlier = self._open.pop(key, None) if subject or sides[0].relation else None
        if earlier and first and not first.is_symbolic and first.start - earlier.end < 20 * _NEXT_LINE:
            between = "".join(self.glossary.text[earlier.end : first.start].split())
            is_whole = (
                first.is_lone and not earlier.is_damaged and not re.search(r"(?i)where|limit[^=]{0,20}=$", between)
            )
            if len(between) < _NEXT_LINE:
                links.append(Calculation(earlier, first, subject, None if is_whole else Doubt.DAMAGED))
        for left, right in pairwise(sides):
            is_numeric = right.relation == "=" and not (left.is_symbolic or right.is_symbolic)
            if is_numeric and (links or not (left.is_lone and right.is_lone)):
                doubt = None if _is_whole(left, right, statement) else Doubt.DAMAGED
                links.append(Calculation(left, right, subject, doubt))
        yield from filter(None, map(self._worked, links))
        last = sides[-1]
        if last.relation == "=" and not last.is_symbolic and not last.is_lone:
            self._open[""] = self._open[key] = last
            unfinished = Calculation(last, None, subject)
            instance = self._instance(unfinished, last.tree) if subject else None
            if instance and sum(put.path is not None for put in instance.puts) >= min(len(instance.puts), 2):
                yield replace(unfinished, instance=instance)

    def _worked(self, link: Calculation) -> Calculation | None:
        left, right, unit = link.left, link.right, link.unit
        assert right
        if left.is_lone and not right.is_lone:
            # A result that goes on, as in "10 + 2 = 12 − 2.15 = 9.85", or one that stands before its arithmetic.
            turned = None if left.relation else self._worked(replace(link, left=right, right=left))
            return turned if turned and turned.status == "agrees" else None
        if left.is_lone and not (left.unit and right.unit and left.unit.dimension == right.unit.dimension):
            return None
        ranked = _ranked(link, right, left.readings)
        if not ranked or (ranked[0][0] == "error" and not right.is_lone and _runs_on(left, right)):
            return None
        if ranked[0][0] == "error":
            mended = _ranked(link, right, _regrouped(left))
            ranked = [found for found in mended[:1] if found[0] != "error"] + ranked
        status, node, _ = ranked[0]
        link = replace(link, status=status, outcomes=tuple(outcome for _, _, outcome in ranked))
        if left.is_lone:
            return link
        link = replace(link, instance=self._instance(link, node))
        if status != "error":
            return self._misused(link, node, right)
        # The formula may give its result in another unit, and the printed result be that value converted.
        for other in units_of(unit.dimension) if unit else ():
            outcome = replace(
                outcome_of(node).converted(other, unit or other), repair=f"a result in {other} is converted"
            )
            if (status := compare(outcome, outcome_of(right.tree), unit)) != "error":
                instance = self._instance(link, node, other)
                if instance and not instance.contradicted:
                    return replace(link, status=status, outcomes=(outcome, *link.outcomes), instance=instance)
        if link.doubt and len(left.tokens) < 6 and not left.relation:
            return None  # "Channel 1/6/11 = 15 dBm"
        return replace(link, doubt=link.doubt or _excuse(link, right))

    def _misused(self, link: Calculation, node: Node, printed: Side) -> Calculation:
        """Arithmetic that adds up may still take a number in the wrong unit, or lack a square or a root."""
        instance, unit = link.instance, link.unit
        if instance is None:
            return self._with_lost_sign(link, node) or link
        if not unit or not counted_as(unit, instance.unit) or not (instance.contradicted or instance.unit is not unit):
            return link
        right = instance.value(counted_as(unit, instance.unit)[0], as_stated=True)
        if not math.isfinite(right) or compare(Outcome(right, right, right), outcome_of(printed.tree), unit) != "error":
            return link
        is_telling = any(put.stated and is_distinctive(put.literal) for put in instance.contradicted or instance.puts)
        is_known = instance.unit is unit or all(put.stated or not put.unit.suffix for put in instance.puts)
        doubt = link.doubt or (
            None if is_telling and is_known and instance.chain.is_confirmed else Doubt.UNITS_NOT_STATED
        )
        if doubt and instance.unit is unit and not any(put.stated[0].decibels for put in instance.contradicted):
            return link
        # A power of ten in the arithmetic may be the very conversion.
        if not instance.contradicted and any(
            number.value in (10, 100, 1000, 1e4) for _, number in list(tree.literals(link.left.tree))[-1:]
        ):
            return link
        if not instance.contradicted and any(number.unit is unit for _, number in tree.literals(link.left.tree)):
            return link
        taken = [f"{put.literal.text} {put.stated[0]} is taken as {put.unit}" for put in instance.contradicted]
        taken += [f"a result in {instance.unit} is printed as {unit}"] if instance.unit is not unit else []
        return replace(link, misuse=(right, " and ".join(taken)), doubt=doubt)

    def _with_lost_sign(self, link: Calculation, node: Node) -> Calculation | None:
        has_pi = any(part is PI for _, part in tree.walk(node))
        for path, literal in tree.literals(node):
            changes = {
                "length": ("is not squared", call("^", literal, TWO)),
                "frequency": ("lacks its root", call("sqrt", literal)),
            }
            for words, new in (
                changes[name] for name in changes if any(u.dimension == name for u in self._units(literal))
            ):
                instance = self._instance(link, tree.replaced(node, path, new))
                if not instance or instance.contradicted or (len(instance.puts) < 3 and not has_pi):
                    continue
                if any(put.literal is literal and put.stated for put in instance.puts):
                    unit = next(iter(counted_as(link.unit or instance.unit, instance.unit)), instance.unit)
                    doubt = link.doubt or (None if instance.chain.is_confirmed else Doubt.DAMAGED)
                    return replace(
                        link, instance=instance, misuse=(instance.value(unit), f"{literal.text} {words}"), doubt=doubt
                    )
        return None

    def _units(self, literal: Literal) -> tuple[Unit, ...]:
        """Failing all else, a bare 20 or 0.2 shows its unit by the distance that most reports take."""
        if stated := (literal.unit,) if literal.unit else self.glossary.units_of_value(literal):
            return stated
        distance, own = MOBILE_DISTANCE
        lengths = (UNITS[name] for name in ("m", "cm", "mm"))
        return tuple(unit for unit in lengths if math.isclose(converted(literal.value, unit, own), distance))

    def _instance(self, link: Calculation, node: Node, only: Unit | None = None) -> Instance | None:
        meaning = self.glossary.meaning(link.subject, link.left.start, "") if link.subject else None
        meant = meaning.roles | meaning.perhaps if meaning else frozenset()
        if link.unit and not meant & unit_roles(link.unit):
            meant = unit_roles(link.unit)
        meant |= {roles.THRESHOLD} if meant & POWERS else set()
        stated = [self._units(literal) for _, literal in tree.literals(node)]
        found = (
            find_instance(node, meant, unit, stated) for unit in ([only] if only else dict.fromkeys([link.unit, None]))
        )
        return next(filter(None, found), None)


def _ranked(
    link: Calculation, right: Side, readings: Iterable[tuple[Node, str]], *, loosely: bool = False
) -> list[tuple[Status, Node, Outcome]]:
    """What holds first; if nothing does, the plainest that comes anywhere near."""
    results = [outcome for reading in right.readings for outcome in outcomes(reading.tree, None, None)]
    found = [
        (
            min((compare(outcome, result, link.unit) for result in results), key=_RANK.index),
            node,
            replace(outcome, repair=repair),
        )
        for node, repair in readings
        for outcome in outcomes(node, link.left.unit, link.unit, loosely=loosely)
        if math.isfinite(outcome.value)
    ]
    target = results[0].value
    return sorted(
        found, key=lambda ranked: (_RANK.index(ranked[0]), bool(target) and not 0.2 < ranked[2].value / target < 5)
    )


def _regrouped(side: Side) -> Iterator[tuple[Node, str]]:
    for node, _ in side.readings:
        for path, part in tree.walk(node):
            if mended := tree.with_denominator_bracketed(part):
                yield tree.replaced(node, path, mended), LOST_BRACKETS


def _runs_on(left: Side, right: Side) -> bool:
    """Whether the right side starts with the value of the left and carries on from it."""
    first = right.tokens[0].node
    return isinstance(first, Literal) and compare(outcome_of(left.tree), outcome_of(first), None) != "error"


def _excuse(link: Calculation, right: Side) -> Doubt | None:
    printed, computed, unit = tree.value_of(right.tree), link.outcomes[0].value, link.unit
    decades = math.log10(printed / computed) if computed and 0 < printed / computed < math.inf else 0
    if abs(decades) > 0.5 and abs(decades - round(decades)) < 0.01:
        return Doubt.OTHER_UNIT if unit and not (link.instance and link.instance.unit is unit) else None
    if adds_unlike(link.left.tree):
        return None
    if _ranked(link, right, link.left.readings, loosely=True)[0][0] == "agrees":
        return Doubt.ROUNDED
    plain = tree.value_of(link.left.tree)
    linear, level = (plain, printed) if unit and unit.decibels else (printed, plain)
    is_level = linear > 0 and any(abs(10 * math.log10(linear) + shift - level) < 0.06 for shift in (0, 30, -30))
    return Doubt.DECIBELS if is_level else None


def _is_whole(left: Side, right: Side, statement: Statement) -> bool:
    """Whether a mismatch would be the report's. "Channel 1/6/11 = 15 dBm" and "15 dBm / 31.6 mW" are no arithmetic."""
    for _, node in tree.walk(call("-", left.tree, right.tree)):
        units = [part.unit for part in arguments_of(node, "/") if isinstance(part, Literal) and part.unit]
        if len(units) == 2 and any(unit.decibels for unit in units):
            return False
    # In run-on text, one statement's result stands straight before the bracket that opens the next.
    printed = [token for token in left.tokens if token.kind != "JOIN"]
    if any(
        one.kind == "NUMBER" and one.unit and other.text == "(" and other.before for one, other in pairwise(printed)
    ):
        return False
    if any(side.is_damaged and not side.is_lone for side in (left, right)):
        return False
    signs = {token.kind for token in left.tokens} - {"NUMBER"}
    if left.relation or len(signs) != 1 or not signs <= {"OVER", "MINUS", "PLUS"}:
        return True
    literals = [literal for _, literal in tree.literals(left.tree)]
    has_frequency = any(literal.unit and literal.unit.dimension == "frequency" for literal in literals)
    return not (all(literal.is_whole for literal in literals) or has_frequency or ("OVER" in signs and statement.label))
