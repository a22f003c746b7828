"""Totals: of the figures beside one, above one, or in the table before it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from rfsym.review.numbers import labels
from rfsym.review.numbers import roles as r
from rfsym.review.numbers.derivation import Derivation, fits, span_of
from rfsym.review.numbers.figures import IGNORED, OPERAND, Figure, Reading
from rfsym.review.numbers.relations import QUOTIENT, Relation
from rfsym.review.numbers.roles import Role
from rfsym.review.numbers.scope import Scope
from rfsym.review.numbers.search import Search

SUM = Relation(r.TOTAL, (), lambda: lambda *terms: sum(terms), way="as their sum")
_RATIO = Relation(r.RATIO, (), lambda: lambda value, limit: value / limit, way=QUOTIENT)

_SUMMED = (*r.POWERS, r.DENSITY, r.SAR, r.RATIO, r.EXCLUSION_VALUE)
_LOOK_BACK = 400
_MOST_TERMS = 10
_MOST_CHOSEN = 4


def is_total(figure: Figure, reading: Reading) -> bool:
    words = " ".join([figure.label, *(row.name for row in figure.rows[:1])])
    return reading.role == r.TOTAL or (reading.role in _SUMMED and labels.has(labels.TOTAL_WORDS + r"|mimo|\+", words))


def _sum(terms: Sequence[Derivation], cost: float, sure: bool, binds: bool) -> Derivation:
    key = (SUM, *(each.key for each in terms))
    return Derivation(r.TOTAL, sum(each.value for each in terms), cost, sure, binds, key, SUM, tuple(terms))


def ratio_of(value: Derivation, limit: Derivation) -> Derivation:
    key = (_RATIO, value.key, limit.key)
    return Derivation(r.RATIO, value.value / limit.value, 1, True, False, key, _RATIO, (value, limit))


def sums(scope: Scope, target: Figure, reading: Reading) -> Iterator[Derivation]:
    for total in _sums(scope, target, reading):
        yield total
        if any(term.figure in scope.corrections for term in total.inputs):
            terms = [_put_right(scope, term) for term in total.inputs]
            yield _sum(terms, total.cost, total.sure, total.binds)


def _put_right(scope: Scope, term: Derivation) -> Derivation:
    if not term.figure or not (right := scope.corrections.get(term.figure)):
        return term
    scale = term.value / scope.as_printed(term.figure).value if term.value else 1
    low, high = right.bounds()
    return replace(term, value=right.value * scale, span=(low * scale, high * scale))


def _sums(scope: Scope, target: Figure, reading: Reading) -> Iterator[Derivation]:
    roles = [reading.role] if reading.role != r.TOTAL else [r.RATIO, r.DENSITY, r.SAR, r.EXCLUSION_VALUE]
    beside = [each for each in scope.beside(target) if each.order < target.order]
    earlier = [
        scope.by_order[at] for at in range(max(0, target.order - _LOOK_BACK), target.order) if at in scope.by_order
    ]
    earlier = [each for each in earlier if not each.marks & {IGNORED, OPERAND} and each not in beside]
    limits = _limits_of_sources(scope, [*earlier, *beside])
    # Densities are their own ratios only where each limit is one.
    of_ratios = reading.role == r.TOTAL and target.says(r"(?<![a-z])ratio")
    if of_ratios := of_ratios and any(scope.role(each) == r.DENSITY_LIMIT and each.value != 1 for each in limits):
        roles.remove(r.DENSITY)
    for rank, role in enumerate(roles):
        cost = 1.0 + rank
        binds = rank == 0 and target.says(labels.TOTAL_WORDS) and not _is_qualified(target)
        own = _terms(scope, beside, role, reading)
        if len(own) > 1 and not _names_a_total(target):
            plain = binds or (role == r.DENSITY and target.says(labels.TOTAL_WORDS) and len(own) == len(beside))
            yield from _choices(own, cost, plain and len({each.unit for each in own}) == 1)
            for unit in {each.unit for each in own}:
                if 1 < len(alike := [each for each in own if each.unit is unit]) < len(own):
                    yield _sum(alike, cost, True, False)
            continue
        terms = _terms(scope, [*earlier, *beside], role, reading)
        if role == r.RATIO and len(terms) < 2:
            terms = list(_unprinted_ratios(scope, limits))
            binds = binds and of_ratios and _adds_densities(target, reading, terms)
        if terms:
            last = terms[-1].figure or next(each.figure for each in terms[-1].leaves() if each.figure)
            together = [each for each in terms if not each.figure or each.figure.table == last.table]
            above = [each for each in together if each.figure and each.figure.column == target.column]
            together = above if target.column and len(above) > 1 else together
            known = all(not each.figure or each.figure.rows or each.figure in scope.settled for each in together)
            near = known and target.place.index - last.place.index <= 25
            if role in r.POWERS:
                together = [each for each in together if each.unit is together[-1].unit]
                binds = False
            if named := _named(scope, target, together):
                yield _sum(named, cost, True, False)
                binds = binds and len(named) == len(together)
            yield from _choices(together, cost + 0.5, binds and near and len(together) <= _MOST_TERMS)
            if len(together) < len(terms):
                yield from _choices(terms, cost + 2, False)


def _limits_of_sources(scope: Scope, figures: Sequence[Figure]) -> list[Figure]:
    """Those in a table, or straight after their value. Any other may only be quoted."""

    def follows_value(limit: Figure) -> bool:
        before = scope.around(limit, 1, 0)
        return any(each.place == limit.place and scope.role(each) == r.DENSITY for each in before)

    return [each for each in figures if scope.role(each) in r.LIMITS and (each.column or follows_value(each))]


def _adds_densities(target: Figure, reading: Reading, ratios: Sequence[Derivation]) -> bool:
    """Whether the total is that of the densities, before they are divided by their limits."""
    densities = [each.inputs[0] for each in ratios if each.inputs[0].role == r.DENSITY and each.inputs[0].figure]
    if len(densities) < max(2, len(ratios)):
        return False
    return fits(span_of(target, reading), _sum([_as_printed(each) for each in densities], 0, True, False))


def _names_a_total(target: Figure) -> bool:
    """In a row of totals, the figures beside one are no terms of it."""
    return any(labels.has(labels.TOTAL_WORDS, row.name) for row in target.rows[:1])


def _is_qualified(target: Figure) -> bool:
    """A row whose name goes on to say what is summed may sum other terms than those above it."""
    return any(re.search(r":\s*\w+ \w+", row.name) for row in target.rows[:1])


def _named(scope: Scope, target: Figure, terms: Sequence[Derivation]) -> list[Derivation]:
    """The greatest term of each source that is named beside the total, if several are."""
    words = " ".join([*(row.words for row in target.rows[:1]), target.label])
    if not target.rows:
        words += scope.context.text_at(replace(target.place, index=target.place.index - 1)) * ("+" not in words)
        words += scope.context.text_at(target.place)
    greatest: dict[str, Derivation] = {}
    for term in sorted(terms, key=lambda each: each.value):
        figure = next((each.figure for each in term.leaves() if each.figure and each.figure.rows), None)
        name = figure.rows[0].name if figure else ""
        if name and re.search(rf"(?<!\w){re.escape(name)}(?!\w)", words, re.IGNORECASE):
            greatest[name] = term
    return list(greatest.values()) if len(greatest) > 1 else []


def _terms(scope: Scope, figures: Sequence[Figure], role: Role, reading: Reading) -> list[Derivation]:
    found = [
        scope.as_printed(each)
        for each in figures
        if scope.role(each) == role and (own := scope.reading(each)) and not is_total(each, own) and (each.twin is None)
    ]
    if role == reading.role or reading.role != r.TOTAL:
        return found
    # A bare sum of densities or SAR values is in the unit that they are printed in.
    return found if role == r.RATIO else [_as_printed(each) for each in found]


def _as_printed(leaf: Derivation) -> Derivation:
    assert leaf.unit is not None and leaf.span is not None
    scale = float(leaf.unit.scale)
    return replace(leaf, value=leaf.value / scale, span=(leaf.span[0] / scale, leaf.span[1] / scale), unit=None)


def _unprinted_ratios(scope: Scope, limits: Sequence[Figure]) -> Iterator[Derivation]:
    """Each source's ratio, where the report prints only values and limits."""
    for figure in limits[-3 * _MOST_TERMS :]:
        if not figure.column:
            if scope.role(figure) == r.DENSITY_LIMIT and figure.value > 0:
                yield ratio_of(scope.as_printed(scope.by_order[figure.order - 1]), scope.as_printed(figure))
            continue
        end = replace(figure, order=max(each.order for each in (figure, *scope.beside(figure))) + 1, twin=None)
        ratios = [each for each in Search(scope, end).values(r.RATIO) if each.relation and each.cost < 3.5]
        if ratios:
            yield ratios[0]


def _choices(terms: Sequence[Derivation], cost: float, binds: bool) -> Iterator[Derivation]:
    """All the terms, and the few that transmit together, among which the greatest are the likeliest."""
    if len(terms) > 1:
        yield _sum(terms, cost, len(terms) <= _MOST_CHOSEN, binds)
    ranked = sorted(terms, key=lambda each: -each.value)
    if len(ranked) > _MOST_TERMS:
        ranked = _greatest_of_each_kind(ranked)
    for size in range(2, min(_MOST_CHOSEN + 1, len(ranked) + (len(ranked) < len(terms)))):
        for chosen in combinations(enumerate(ranked), size):
            ranks = [rank for rank, _ in chosen]
            yield _sum([term for _, term in chosen], cost + 0.2 * size + 0.1 * sum(ranks), False, False)


def _greatest_of_each_kind(ranked: Sequence[Derivation]) -> list[Derivation]:
    """The greatest terms, and before them the greatest of each mode."""
    kinds: dict[str, Derivation] = {}
    for term in ranked:
        figure = next((each.figure for each in term.leaves() if each.figure), None)
        kinds.setdefault(figure.rows[0].name if figure and figure.rows else "", term)
    return list(dict.fromkeys([*kinds.values(), *ranked]))[:_MOST_TERMS]
