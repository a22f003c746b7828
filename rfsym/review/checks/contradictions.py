"""Where the report plainly says something else than the reviewer knows."""

import math
from collections.abc import Iterator, Sequence

from rfsym.errors import quoted, suggestion
from rfsym.prose import listed
from rfsym.review.catalogue.relations import LEAST_DISTANCE
from rfsym.review.draft.settings import Use, rule_sets_in
from rfsym.review.extract.cells import Heading
from rfsym.review.extract.keys import meaning_of, words_of
from rfsym.review.extract.outline import Outline
from rfsym.review.findings import Check, Note, Value
from rfsym.review.judge.consequences import value_of
from rfsym.review.judge.wording import printed_quantity
from rfsym.review.known import IGNORE
from rfsym.review.lexicon import citations as c
from rfsym.review.lexicon import roles as r
from rfsym.review.rule_sets import authority_of, rule_sets_with

_AS_REPORTED = "Its figures are checked as the report has it."
_LONGEST_QUOTE = 40
_FLAGS = {c.AUTHORITY: "rules", c.TIER: "tier", c.BODY: "body"}
_LIMITS = {
    c.GENERAL: "the general limits",
    c.OCCUPATIONAL: "the occupational limits",
    c.HEAD_AND_BODY: "the limits for head and body",
    c.LIMB: "the limits for limbs",
}


def contradictions(outline: Outline, uses: Sequence[Use]) -> Iterator[Check | Note]:
    yield from _choices(outline)
    yield from _editions(outline, uses)
    yield from _distance(outline)
    yield from _columns(outline)


def _choices(outline: Outline) -> Iterator[Check]:
    conditions, known = outline.conditions, outline.known
    for kind, flag in _FLAGS.items():
        if conditions.contradicts(kind):
            index, named = conditions.statements(kind)[0]
            given = ",".join(known.rules) if kind == c.AUTHORITY else listed(known.choices(kind))
            limits = listed(_LIMITS.get(choice, f"the {choice} limits") for choice in sorted(named))
            message = f"The report takes {limits}, but you gave --{flag} {given}. {_AS_REPORTED}"
            printed = c.words_naming(kind, conditions.lines[index])
            yield Check("number", conditions.places[index], printed, "error", message, given, what=flag)


def _editions(outline: Outline, uses: Sequence[Use]) -> Iterator[Check]:
    """A confirmed figure rests on a rule of the reviewer's authority that is in none of the reviewer's rule sets."""
    given, conditions = outline.known.rules, outline.conditions
    others = rule_sets_in(uses, conditions).keys() - set(given) if given else set()
    for relation, place in uses if others else ():
        sets = rule_sets_with(relation.formula) if relation.formula else frozenset()
        if (
            relation.source
            and sets & others
            and sets.isdisjoint(given)
            and relation.authority in map(authority_of, given)
        ):
            message = f"The report follows {relation.source.document}, but you gave --rules {','.join(given)}."
            printed = conditions.lines[place.index].strip()[:_LONGEST_QUOTE]
            yield Check("number", place, printed, "error", f"{message} {_AS_REPORTED}", ",".join(given), what="rules")
            return


def _distance(outline: Outline) -> Iterator[Check]:
    given, metres = outline.known.distance, outline.known.metres
    stated = [
        figure
        for figure in outline.figures
        if figure.role == r.DISTANCE and figure.is_stated and figure.has_unit and not figure.group.doubtful
        if not (figure.group.sheet and figure.group.sheet.flattened)
    ]
    if not given or metres is None or not stated:
        return
    lengths = [max(value_of(figure), LEAST_DISTANCE) for figure in stated]
    if not any(math.isclose(length, max(metres, LEAST_DISTANCE), rel_tol=0.01) for length in lengths):
        nearest = min(stated, key=value_of)
        message = f"The report takes {printed_quantity(nearest)}, but you gave --distance {given}. {_AS_REPORTED}"
        right = Value(float(given.value), given.unit.name)
        yield Check("number", nearest.place, nearest.number.printed, "error", message, right, what="distance")


def _columns(outline: Outline) -> Iterator[Check | Note]:
    tables = outline.conditions.tables if outline.known.columns else ()
    cells = {cell: words_of(cell) for table in tables for cell in table.cells}
    for heading, meaning in outline.known.columns.items():
        meant = {cell: said for cell, words in cells.items() if (said := meaning_of(words, {heading: meaning}))}
        if not meant:
            message = f"No table has the heading {quoted(heading)}, so --column changed nothing."
            yield Note("column", message + suggestion(heading, set(cells.values())))
        for cell, said in meant.items() if meaning != IGNORE else ():
            printed, given = Heading(cells[cell]), Heading(said)
            if len(printed.readings) == 1 and printed.units and printed.readings[0] not in given.readings:
                message = f"You gave --column {quoted(said)} for it, and its figures are checked as that."
                yield Check("number", cell.place, cell.text, "error", message, said, what="heading")
