"""Picks the formulas out of statements, and has each judged with the meanings that the report gives its symbols."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import islice, product

from rfsym.review.findings import Check
from rfsym.review.formulas import tree
from rfsym.review.formulas.equations import Printed, confirm, finding, judge
from rfsym.review.formulas.glossary import Glossary, Meaning
from rfsym.review.formulas.matching import Equation, best_match, linear_names
from rfsym.review.formulas.passage import Passage
from rfsym.review.formulas.pieces import all_pieces
from rfsym.review.formulas.statements import Side, Statement
from rfsym.review.formulas.sums import check_sum
from rfsym.review.formulas.tree import PI, Name, Node, Number
from rfsym.review.formulas.trials import Query
from rfsym.review.formulas.vocabulary import roles_in, roles_of_unit
from rfsym.review.formulas.wording import RESULT, sentence, source_of, units_of
from rfsym.rules.physics import SPEED_OF_LIGHT
from rfsym.units import Quantity

_LIGHT = Number(float(Quantity(SPEED_OF_LIGHT.expression.value, SPEED_OF_LIGHT.expression.unit).magnitude("m/s")), "c")
_MIRRORED = {"<": ">", "≤": "≥", ">": "<", "≥": "≤"}
# A sign that is lost leaves a double space, a placeholder, or a bound without its relation.
_TRACES = re.compile(
    r"[=*/(\[·]  +[\w(\[]|\d  +[A-Za-z]|[\[(] [a-zA-Z]|[\ue002-\uf8ff\ufffd□?]|\(cid:|[)\]] {0,3}\d\.\d"
)


@dataclass
class Formulas:
    """The formulas of one passage. A formula that recurs with the same meanings is judged once."""

    passage: Passage
    glossary: Glossary
    alone: bool = False
    _judged: dict[object, Check] = field(default_factory=dict)

    def checks(self, statement: Statement) -> Iterator[Check]:
        sides = statement.sides
        first = sides[0]
        written = [each for each in sides if each.symbolic and not each.lone]
        bounded = len(sides) > 1 and sides[1].relation != "="
        for side in written:
            position = next(number for number, each in enumerate(sides) if each is side)
            following = sides[position + 1] if position + 1 < len(sides) else None
            bound = following if following and following.relation != "=" else None
            partner = first if position and first.symbolic and not first.relation else None
            if side is first and following and following.symbolic and not following.lone:
                continue
            if side is first and following and following.symbolic and not bounded:
                partner = following
            check = self._sum(side, bound) or self._check(statement, side, partner, bound)
            if check:
                start = partner.start if partner is first and position == 1 else side.start
                end = max(each.end for each in (side, bound, partner) if each)
                place = self.passage.place(side.start if position else start)
                yield replace(check, place=place, printed=self.passage.printed(start, end))

    def _sum(self, side: Side, bound: Side | None) -> Check | None:
        limit = bound.tree if bound and isinstance(bound.tree, Number) else None
        found = check_sum(side.tree, limit, lambda name: self.glossary.meaning(name, side.start))
        if found is None:
            return None
        total, status = found.total, found.status
        basis = f'"{total.title}" ({total.source.citation})'
        message = (
            f"{sentence(found.fault)} By {basis} it is {total.text()}." if found.fault else f"Equivalent to {basis}."
        )
        if bound and bound.relation in ">≥" and not found.fault:
            status = "error" if self.alone else "unchecked"
            message = f"The sum is that of {basis}, but this inequality holds for the values that fail it."
        if status == "error" and side.damaged:
            status = "unchecked"
        clause = total.source.citation
        return Check("formula", None, "", status, message, total.text(), total.id, clause=clause, what="sum of ratios")

    def _check(self, statement: Statement, side: Side, partner: Side | None, bound: Side | None) -> Check | None:
        if not (self.alone or self._looks_like_formula(side, named=bool(partner or bound))):
            return None
        if partner:
            relation = side.relation if side.start > partner.start else _MIRRORED.get(partner.relation, "=")
            check = self._judge(self._printed(partner, side, relation or "=", statement.label))
            if (
                check.status == "unchecked"
                and not check.formula
                and isinstance(partner.tree, Name)
                and partner.tree.words
            ):
                # Words before an equals sign may name anything.
                return (_is_telling(side) and confirm(self._printed(None, side, "="))) or check
            return check
        bare = self._printed(None, side, "=")
        if bound and (bound.symbolic or bound.lone):
            within = self._within_limit(bare, bound)
            check = within or self._judge(self._printed(side, bound, bound.relation))
            if check.formula or self.alone:
                return check
        if not (self.alone or _is_telling(side)):
            return None
        if not self.alone and len(tree.names(side.tree)) < 3:
            return confirm(bare)
        check = self._judge(bare)
        if self.alone or check.status == "agrees":
            return check
        if not check.formula:
            return None
        return check if check.status != "error" or side.relation else replace(check, status="unchecked")

    def _within_limit(self, bare: Printed, bound: Side) -> Check | None:
        """A known value against a number that its own document gives as a limit."""
        if not isinstance(bound.tree, Number) or bound.relation not in "<≤" or bare.unknown:
            return None
        usable = [each for each in bare.trials if each.chain.root.final and not each.chain.root.is_limit]
        match = best_match(bare.readings, usable, exact=True)
        if match is None:
            return None
        chain = match.trial.chain
        root = chain.root
        limits = [
            each.evaluate({})
            for each in all_pieces()
            if each.is_limit and not each.inputs and each.final and each.result.unit is root.result.unit
            and each.formula.source.citation == root.formula.source.citation
        ]  # fmt: skip
        if bound.tree.value not in ([1] if root.role == "ratio" else limits):
            return None
        return finding(
            "agrees", f"Equivalent to {source_of(chain)} against its limit, for {units_of(match.trial)}.", chain
        )

    def _looks_like_formula(self, side: Side, *, named: bool) -> bool:
        """Prose has slashes and dashes too."""
        names = tree.names(side.tree)
        known = [name for name in names if self.glossary.meaning(name, side.start).roles]
        if any(name.words and name not in known for name in names) or (not named and len(known) < len(names)):
            return False
        return bool(known) and (named or not tree.is_call(side.tree, "-", "neg"))

    def _printed(self, left: Side | None, right: Side, relation: str, label: str = "") -> Printed:
        lefts, rights = left.trees if left else (RESULT,), right.trees
        subject = lefts[0] if isinstance(lefts[0], Name) else None
        meanings = {
            name: self.glossary.meaning(name, right.start) for name in tree.names(tree.call("-", lefts[0], right.tree))
        }
        if subject == RESULT:
            meanings[RESULT] = Meaning(frozenset())
        elif subject:
            meanings[subject] = self.glossary.meaning(subject, right.start, label)
            if subject in tree.names(right.tree):
                # As in "G = 10^(G/10)": the same letter for the quantity in two units.
                meanings[subject] = replace(meanings[subject], units=())
                lefts = (twin := replace(subject, text=f"{subject.text}′"),)
                meanings[twin], subject = meanings[subject], twin
        if subject and right.unit and not meanings[subject].firm:
            meanings[subject] = _with_trailing_unit(meanings, subject, right)
        if light := [name for name, meaning in meanings.items() if meaning.roles == {"speed"} and name != subject]:
            del meanings[light[0]]
            rights = tuple(tree.rewritten(each, lambda node: _LIGHT if node == light[0] else node) for each in rights)
        readings = [Equation(*map(tree.unrounded, pair)) for pair in islice(product(lefts, rights), 24)]
        linear = frozenset.intersection(*(linear_names(each.both) for each in readings))
        extra = tuple(literal.unit for _, literal in tree.literals(readings[0].both) if literal.unit)
        query = Query(meanings, subject, linear, relation != "=", extra)
        sides = [each for each in (left, right) if each and not each.lone]
        start, end = min(each.start for each in (*sides, right)), max(each.end for each in (*sides, right))
        traces = _TRACES.search(self.passage.text, max(start - 4, 0), end + 6)
        lost = not self.alone and bool(traces or self.passage.drawn_roots) and not self.passage.typeset(start, end)
        damaged, mended = any(each.damaged for each in sides), any(each.mended for each in sides)
        spaced = not self.alone and bool(re.search(r" / [^ /]+$", self.passage.text[start:end]))
        return Printed(readings, query, relation, self.alone, damaged, mended, lost, spaced)

    def _judge(self, printed: Printed) -> Check:
        query = printed.query
        key = (
            printed.readings[0],
            *query.meanings.items(),
            printed.relation,
            printed.damaged,
            printed.lost_signs,
            printed.spaced,
        )
        if key not in self._judged:
            self._judged[key] = judge(printed)
        return self._judged[key]


def _with_trailing_unit(meanings: dict[Name, Meaning], subject: Name, side: Side) -> Meaning:
    """The unit at the end of "f/1500 mW/cm²" is the result's, but that of "d/20 cm" is not."""
    meaning, unit = meanings[subject], side.unit
    assert unit
    roles = roles_of_unit(unit)
    others = any(each.roles & roles for name, each in meanings.items() if name != subject)
    if (others and side.tokens[-1].unit) or (meaning.roles and not meaning.roles & roles):
        return meaning
    return replace(meaning, units=(unit,))


def _is_telling(side: Side) -> bool:
    """Whether an expression without a subject has enough in it that a match is no accident."""
    nodes: list[Node] = [each for _, each in tree.walk(side.tree)]
    if not any(each.kind in ("OVER", "POWER", "FUNCTION", "TIMES", "PLUS", "MINUS") for each in side.tokens):
        return False
    symbols = [name for name in tree.names(side.tree) if not name.words or roles_in(name.text)]
    constants = [each for each in nodes if isinstance(each, Number) and (each is PI or each.value not in (1, 2))]
    return len(symbols) >= 3 or bool(constants)
