"""Picks the formulas out of statements, and has each decided with the meanings that the report gives its symbols."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import islice, product

from rfsym.review.catalogue import tree
from rfsym.review.catalogue.tree import PI, Literal, Name, arguments_of
from rfsym.review.checks.equations.decisions import Decision, Doubt, Printed, confirm, decide, within_limit
from rfsym.review.checks.equations.matching import Equation, linear_names
from rfsym.review.checks.equations.sums import SumDecision, decide_sum
from rfsym.review.checks.equations.trials import RESULT, Names
from rfsym.review.extract.expressions.glossary import Glossary, Meaning
from rfsym.review.extract.expressions.grammar import MOST_READINGS
from rfsym.review.extract.expressions.names import described_roles, unit_roles
from rfsym.review.extract.expressions.statements import Side, Statement
from rfsym.review.extract.passage import Passage
from rfsym.review.lexicon.units import to_si
from rfsym.rules.physics import SPEED_OF_LIGHT
from rfsym.units import UNITS

_LIGHT = Literal(to_si(float(SPEED_OF_LIGHT.expression.value), UNITS["m·MHz"]), "c")
_LIGHT_NAME = re.compile(r"(?i)c(?:_?[0o])?|(?:the )?(?:speed|velocity) of light.*")
_MIRRORED = {"<": ">", "≤": "≥", ">": "<", "≥": "≤"}
# A sign that is lost leaves a double space, a placeholder, or a bound without its relation.
_TRACES = re.compile(
    r"[=*/(\[·]  +[\w(\[]|\d  +[A-Za-z]|[\[(] [a-zA-Z]|[\ue002-\uf8ff\ufffd□?]|\(cid:|[)\]] {0,3}\d\.\d"
)


@dataclass(frozen=True)
class Found:
    decision: Decision | SumDecision
    start: int
    end: int
    anchor: int
    """The offset that gives the check its place."""


@dataclass
class FormulaReader:
    """A formula that recurs with the same meanings is decided once."""

    passage: Passage
    glossary: Glossary
    is_typed: bool = False
    _decided: dict[object, Decision | None] = field(default_factory=dict)

    def formulas(self, statement: Statement) -> Iterator[Found]:
        sides, first = statement.sides, statement.sides[0]
        for position, side in enumerate(sides):
            following = sides[position + 1] if position + 1 < len(sides) else None
            if not side.is_symbolic or side.is_lone:
                continue
            bound = following if following and following.relation != "=" else None
            partner = first if position and first.is_symbolic and not first.relation else None
            if side is first and following and following.is_symbolic:
                if not following.is_lone:
                    continue
                partner = None if bound else following
            total = decide_sum(side, bound, self.glossary.at(side.start), self.is_typed)
            if decision := total or self._decision(statement, side, partner, bound):
                start = first.start if partner is first and position == 1 else side.start
                yield Found(decision, start, max(part.end for part in (side, bound, partner) if part), side.start)

    def _decision(self, statement: Statement, side: Side, partner: Side | None, bound: Side | None) -> Decision | None:
        if not (self.is_typed or self._looks_like_formula(side, is_named=bool(partner or bound))):
            return None
        if partner:
            relation = side.relation if side.start > partner.start else _MIRRORED.get(partner.relation, "=")
            decision = self._once(self._printed(partner, side, relation or "=", statement.label))
            # Words before an equals sign may name anything.
            if decision and not decision.match and partner.is_lone and partner.tokens[0].is_words and _is_telling(side):
                return self._once(self._printed(None, side), only_confirming=True) or decision
            return decision
        bare = self._printed(None, side)
        if bound and (bound.is_symbolic or bound.is_lone):
            limit = bound.tree if bound.relation in "<≤" else None
            decision = within_limit(bare, limit.value) if isinstance(limit, Literal) else None
            decision = decision or self._once(self._printed(side, bound, bound.relation))
            if self.is_typed or (decision and decision.match):
                return decision
        if self.is_typed:
            return decide(bare)
        decision = self._once(bare, only_confirming=len(tree.names(side.tree)) < 3) if _is_telling(side) else None
        if not (decision and decision.match):
            return None
        return (
            replace(decision, doubt=Doubt.NO_SUBJECT) if decision.status == "error" and not side.relation else decision
        )

    def _once(self, printed: Printed, *, only_confirming: bool = False) -> Decision | None:
        state = printed.relation, printed.is_damaged, printed.is_mended, printed.has_lost_signs, printed.is_spaced
        key = (*map(tree.shown, (reading.both for reading in printed.readings)), *printed.names.meanings.items(), state)
        if (key, only_confirming) not in self._decided:
            self._decided[key, only_confirming] = confirm(printed) if only_confirming else decide(printed)
        return self._decided[key, only_confirming]

    def _looks_like_formula(self, side: Side, *, is_named: bool) -> bool:
        """Prose has slashes and dashes too."""
        names = [name for name in tree.names(side.tree) if not _LIGHT_NAME.fullmatch(name.text)]
        unknown = [name for name in names if not self.glossary.meaning(name, side.start).roles]
        if len(unknown) == len(names) or any(name.is_words for name in unknown):
            return False
        return is_named or not (unknown or arguments_of(side.tree, "-", "neg"))

    def _printed(self, left: Side | None, right: Side, relation: str = "=", label: str = "") -> Printed:
        lefts = [reading.tree for reading in left.readings] if left else [RESULT]
        rights = [reading.tree for reading in right.readings]
        subject = lefts[0] if isinstance(lefts[0], Name) else None
        names = tree.names(tree.call("-", lefts[0], rights[0]))
        meanings = {name: Meaning() if name == RESULT else self.glossary.meaning(name, right.start) for name in names}
        if subject and left:
            meanings[subject] = self.glossary.meaning(subject, right.start, label)
        if subject and subject in tree.names(rights[0]):
            # As in "G = 10^(G/10)": the same letter for the quantity in two units.
            meanings[subject] = replace(meanings[subject], units=())
            lefts = [twin := replace(subject, text=f"{subject.text}′")]
            meanings[twin], subject = meanings[subject], twin
        if subject and right.unit and not meanings[subject].is_firm:
            # The unit at the end of "f/1500 mW/cm²" is the result's, but that of "d/20 cm" is not.
            own, suited = meanings[subject].roles, unit_roles(right.unit)
            others = any(meaning.roles & suited for name, meaning in meanings.items() if name != subject)
            if not (others and right.tokens[-1].unit) and (own & suited or not own):
                meanings[subject] = replace(meanings[subject], units=(right.unit,))
        for name in names:
            if _LIGHT_NAME.fullmatch(name.text) and name not in tree.names(lefts[0]) and not meanings[name].roles:
                del meanings[name]
                rights = [tree.substituted(node, name, _LIGHT) for node in rights]
        pairs = islice(product(lefts, rights), MOST_READINGS)
        readings = [Equation(tree.without(one, "round"), tree.without(other, "round")) for one, other in pairs]
        linear = frozenset.intersection(*map(linear_names, readings))
        units = tuple(literal.unit for _, literal in tree.literals(readings[0].both) if literal.unit)
        printed = Printed(readings, Names(meanings, subject, linear, relation != "=", units), relation, self.is_typed)
        return self._with_state_of_print(
            printed, [side for side in (left, right) if side and not side.is_lone] or [right]
        )

    def _with_state_of_print(self, printed: Printed, sides: list[Side]) -> Printed:
        text, start, end = self.passage.text, min(side.start for side in sides), max(side.end for side in sides)
        may_lose = self.passage.may_lose_signs or bool(_TRACES.search(text, max(start - 4, 0), end + 6))
        is_latex = "\\" in self.passage.printed(start, end)
        return replace(
            printed,
            is_damaged=any(side.is_damaged for side in sides),
            is_mended=any(side.is_mended for side in sides),
            has_lost_signs=may_lose and not (self.is_typed or is_latex),
            is_spaced=not self.is_typed and bool(re.search(r" / [^ /]+$", text[start:end])),
        )


def _is_telling(side: Side) -> bool:
    """Whether an expression without a subject has enough in it that a match is no accident."""
    if not any(token.kind in ("OVER", "POWER", "FUNCTION", "TIMES", "PLUS", "MINUS") for token in side.tokens):
        return False
    symbols = [name for name in tree.names(side.tree) if not name.is_words or described_roles(name.text)]
    constants = (node for _, node in tree.walk(side.tree) if isinstance(node, Literal))
    return len(symbols) >= 3 or any(constant is PI or constant.value not in (1, 2) for constant in constants)
