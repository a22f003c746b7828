"""Sums over radios that transmit together: which terms give a printed sum, and whether those are the right ones."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, product

from rfsym.review.bind import weights as w
from rfsym.review.bind.binding import Binding, Leaf, Proposal, printed_span, put_right, step
from rfsym.review.bind.search import Search
from rfsym.review.bind.terms import Term, is_term, named, pools
from rfsym.review.catalogue.relations import arithmetic
from rfsym.review.extract.figures import Figure, Form
from rfsym.review.extract.outline import Reach
from rfsym.review.lexicon import roles as r
from rfsym.review.lexicon.labels import Reading, has
from rfsym.review.lexicon.numbers import Number, numbers_in
from rfsym.review.lexicon.radios import radios_in
from rfsym.review.lexicon.roles import Role
from rfsym.review.lexicon.traits import Trait
from rfsym.review.lexicon.units import from_si, to_si
from rfsym.units import UNITS

TOGETHER = r"simultaneous|same time|together|co-?locat|concurrent|at once|worst.?case|\+"
NOT_TOGETHER = r"\bnot\b|n't\b|cannot|never|\bno\b|only one|except"
_ALL = r"\ball\b(?: \w+){0,3} (?:radios|carriers|transmitters|sources|technolog|modules|on\b|may|can|transmit|operate)"
_WRITTEN_OUT = re.compile(r"\d+\.\d+(?: \+ \d+\.\d+)+(?! ?G)")
_MOST_CHOICES, _MOST_MODES, _MOST_COLUMNS, _LINES_BACK = 4000, 8, 8, 4


def sums(search: Search, reading: Reading) -> Iterator[Proposal]:
    figure, role = search.result, reading.role
    if role == r.TOTAL and figure.role == r.RATIO and not has(r"\+", figure.sentence) and figure.form is not Form.CELL:
        return
    is_total = role == r.TOTAL or (Trait.TOTAL in figure.traits and role in (r.DENSITY, r.SAR, r.RATIO, *r.POWERS))
    if not is_total or figure.twin:
        return
    term_role = r.RATIO if role == r.TOTAL else role
    if figure.form is Form.CELL and (written := _WRITTEN_OUT.search(figure.group.name)):
        yield _sum(reading, [_as_written(number, term_role, reading) for number in numbers_in(written[0])], w.STEP)
        return
    is_meant = figure.role == role and (role not in r.POWERS or Trait.CHAIN in figure.traits)
    found = list(_across(search, reading, term_role)) if figure.form is Form.CELL and role not in r.POWERS else []
    has_own_terms = figure.form is Form.CELL and (
        len(figure.group.having(term_role)) > 2 or len(figure.group.unread) > 1
    )
    if not found and (not has_own_terms or role in r.POWERS):
        for at, pool in enumerate(pools(search, term_role)):
            sheets = {term.binding.figures[0].group.sheet for term in pool}
            is_mixed = figure.form is Form.CELL and figure.group.sheet in sheets and len(sheets) > 1
            found += _over_rows(search, reading, pool, w.RANK * at, is_meant and not is_mixed) if len(pool) > 1 else ()
        found += _of_densities(search, reading) if role == r.TOTAL else ()
    yield from found
    yield from (
        replace(right, cost=right.cost + w.PUT_RIGHT) for sum_ in found if not sum_.slip and (right := put_right(sum_))
    )


def _sum(
    reading: Reading,
    terms: Sequence[Binding],
    cost: float,
    *,
    is_meant: bool = True,
    slip: str = "",
    is_sure_slip: bool = False,
) -> Proposal:
    relation = arithmetic(
        reading.role, tuple(term.role for term in terms), lambda *values: sum(values), "the sum of its terms"
    )
    return Proposal(step(relation, tuple(terms)), reading, cost, is_meant, slip, is_sure_slip)


def _as_written(number: Number, role: Role, reading: Reading) -> Leaf:
    """A term in a cell of its own such as "0.7 + 0.2113"."""
    low, value, high = (to_si(number.value + side * number.step / 2, reading.unit) for side in (-1, 0, 1))
    return Leaf(role, value, 0, reading.unit, Reach.OWN, rounding=(low, high) if number.digits > 1 else None)


def _across(search: Search, reading: Reading, role: Role) -> Iterator[Proposal]:
    """A sum of the cells before it in its own row."""
    figure = search.result
    cells = [
        cell for cell in figure.group.figures if cell.order < figure.order and is_term(cell) and search.may_feed(cell)
    ]
    terms: list[Binding] = [leaf for cell in cells if cell.role == role for leaf in search.as_printed(cell, role)]
    if role == r.RATIO and len(terms) < 2:
        terms = list(_quotients(search, cells))
    if len(terms) < 2:
        return
    numbered = re.search(r"\b\d(?: ?\+ ?\d\b)+", figure.label)
    words = figure.label if len(radios_in(figure.label)) > 1 else ""
    wanted, by_name = terms, []
    if numbered:
        wanted = [term for term in terms if _column_number(term.figures[0].label) in re.findall(r"\d", numbered[0])]
    elif by_name := _named_terms(figure.label, terms):
        wanted = by_name
    elif words:
        wanted = [term for term in terms if set(radios_in(term.figures[0].label)) & set(radios_in(words))]
    is_only = (
        len([cell for cell in figure.group.figures if Trait.TOTAL in cell.traits and cell.role == figure.role]) == 1
    )
    is_only &= not has("highest|max", figure.label)
    is_known = len(wanted) > 1 and (
        is_only or bool(numbered or by_name) or (bool(words) and len(wanted) == len(radios_in(words)))
    )
    if len(wanted) > 1:
        yield _sum(reading, wanted, w.STEP, is_meant=is_known)
    for count in range(len(terms) - 1, 0, -1) if len(terms) <= _MOST_COLUMNS else ():
        for chosen in combinations(terms, count):
            missing = [term.figures[0] for term in wanted if term not in chosen]
            if is_known and len(missing) == 1 and count == len(wanted) - 1:
                slip = f"the term {missing[0].number.printed} is left out"
                is_sure = bool(numbered or words or by_name) or not _are_alternatives(missing[0], chosen)
                yield _sum(reading, chosen, w.RIVAL, slip=slip, is_sure_slip=is_sure)
            elif count > 1 and not numbered:
                yield _sum(reading, chosen, 2 * w.RIVAL, is_meant=False)


def _are_alternatives(missing: Figure, chosen: Sequence[Binding]) -> bool:
    """Whether a term that is left out is a lesser mode of a radio that is in the sum."""
    kinds = set(radios_in(missing.label))
    return any(
        kinds & set(radios_in(term.figures[0].label)) and term.figures[0].number.value > missing.number.value
        for term in chosen
    )


def _quotients(search: Search, cells: list[Figure]) -> Iterator[Binding]:
    """Each result of a row over its limit, where the row prints several results and no ratios."""
    for role in (r.DENSITY, r.SAR):
        results, limits = (
            [leaf for cell in cells if cell.role == own for leaf in search.as_printed(cell, own)]
            for own in (role, r.LIMIT_OF[role])
        )
        limits = limits or [leaf for leaf in search.printed(r.LIMIT_OF[role]) if leaf.reach is Reach.OWN][:1]
        if len(limits) in (1, len(results)):
            relation = arithmetic(
                r.RATIO, (role, r.LIMIT_OF[role]), lambda result, limit: result / limit, "over its limit"
            )
            yield from (step(relation, (result, limits[at % len(limits)])) for at, result in enumerate(results))


def statement_of(search: Search) -> tuple[str, bool]:
    """The words that say which radios a sum is of, and whether they are the sum's own."""
    figure, lines = search.result, search.outline.conditions.lines
    own = figure.group.name if figure.group.sheet else figure.sentence
    own = own if len(radios_in(own)) > 1 or "+" in own.partition("=")[0] else f"{own} {figure.label}"
    if (len(radios_in(own)) > 1 or has(_ALL, own) or re.search(r"[A-Za-z)\d] ?\+ ?\d*\.?\d*[A-Za-z]", own)) and not has(
        NOT_TOGETHER, own
    ):
        return own, True
    sheet = figure.group.sheet
    first = sheet.groups[0].figures[0].place.index if sheet and sheet.groups[0].figures else figure.place.index
    before = [line for line in lines[max(first - 3 * _LINES_BACK, 0) : first + (not sheet)] if line.strip()][
        -_LINES_BACK - 1 :
    ]
    sentences = re.split(r"(?<=[.:]) (?=[A-Z])|(?<=[.:])\n|\n(?=[A-Z])", "\n".join(before))
    for sentence in reversed(sentences):
        if (
            has(TOGETHER, sentence)
            and not has(NOT_TOGETHER, sentence)
            and (len(radios_in(sentence)) > 1 or has(_ALL, sentence) or sentence.count(" and ") == 1)
        ):
            return sentence.replace("\n", " "), False
    return "", False


def _over_rows(search: Search, reading: Reading, pool: list[Term], cost: float, is_meant: bool) -> Iterator[Proposal]:
    """The worst row of each radio that is named, or else of each radio. Any other choice that fits is weighed."""
    figure = search.result
    words, is_own = statement_of(search)
    radios: dict[object, list[Term]] = {}
    for term in pool:
        radios.setdefault(term.radio, []).append(term)
    listed = named(words, pool)
    is_listed = len(listed) > 1
    is_all = not is_listed and bool(has(_ALL, words))
    is_foot = figure.form is Form.CELL and pool[-1].binding.figures[0].group.sheet is figure.group.sheet
    wanted = listed if is_listed else list(radios.values())
    worst = list(dict.fromkeys(max(rows, key=lambda term: term.binding.value) for rows in wanted))
    says_apart = search.outline.conditions.says(
        rf"(?:{NOT_TOGETHER})[^.]{{0,60}}(?:simultaneous|same time|together|concurrent)"
    )
    is_plain = is_listed or is_all or (len(radios) == len(pool) and (is_foot or len(pool) == 2) and not says_apart)
    if len(worst) > 1:
        yield _sum(
            reading,
            [term.binding for term in worst],
            cost + w.STEP + w.RIVAL * (not is_plain),
            is_meant=is_meant and is_plain,
        )
    if len(pool) > len(worst) and not is_listed:
        yield _sum(
            reading,
            [term.binding for term in pool],
            cost + w.RIVAL,
            is_meant=is_meant and (is_foot or len(worst) < 2) and len(pool) < 4,
        )
    for chosen in _fitting(figure, reading, list(radios.values())):
        terms = [term.binding for term in chosen]
        missing = [rows for rows in wanted if not set(rows) & set(chosen)]
        lesser = [
            (term, top)
            for rows, top in zip(wanted, (max(rows, key=lambda t: t.binding.value) for rows in wanted), strict=True)
            for term in chosen
            if term in rows and top not in chosen and top.binding.value > 1.03 * term.binding.value
        ]
        other_band = [rows for rows in missing if any(rows[0].kind == term.kind for term in chosen)]
        is_unexplained = is_plain or (len(missing) == 1 and not says_apart and not words)
        if missing and (is_listed or (is_unexplained and missing != other_band)):
            slip = f"{missing[0][0].name or 'a radio'} is left out"
            yield _sum(reading, terms, cost + w.RIVAL, slip=slip, is_sure_slip=is_listed or is_all)
        elif (
            lesser
            and len(chosen) > 1
            and (is_listed or has("worst|max|highest", f"{words} {figure.sentence} {figure.label}"))
        ):
            term, top = lesser[0]
            slip = f"{term.name or 'a row'} is taken for the worst case, which is {top.name or 'another row'}"
            is_sure = is_listed and (is_own or not figure.worked or has("worst", f"{words} {figure.sentence}"))
            yield _sum(reading, terms, cost + w.RIVAL, slip=slip, is_sure_slip=is_sure)
        elif len(chosen) > 1:
            yield _sum(reading, terms, cost + w.RIVAL, is_meant=False)


def _fitting(figure: Figure, reading: Reading, radios: list[list[Term]]) -> list[tuple[Term, ...]]:
    """The choices of at most one row of each radio that give the printed sum, unless so many could that it is luck."""
    modes = [
        sorted({f"{term.binding.value:.6g}": term for term in rows}.values(), key=lambda term: -term.binding.value)
        for rows in radios
    ]
    modes = [rows[:_MOST_MODES] for rows in modes]
    count = math.prod(len(rows) + 1 for rows in modes)
    if count > _MOST_CHOICES:
        return []
    low, high = printed_span(figure, reading, figure.number.step / 2)
    spans = {term: term.binding.span() for rows in modes for term in rows}
    found = []
    for choice in product(*([*rows, None] for rows in modes)):
        chosen = tuple(term for term in choice if term)
        if chosen and sum(spans[term][0] for term in chosen) <= high and sum(spans[term][1] for term in chosen) >= low:
            found.append(chosen)
    addends = len(figure.worked.addends) if figure.worked else 0
    found = [chosen for chosen in found if len(chosen) == addends] if addends > 1 else found
    reach = sum(rows[0].binding.value for rows in modes)
    is_luck = not addends and reach > 0 and count * (high - low) / reach > 3 * w.LUCK
    return [] if is_luck else sorted(found, key=len, reverse=True)[:2]


def _of_densities(search: Search, reading: Reading) -> Iterator[Proposal]:
    """Where every limit is 1 mW/cm² the densities are the ratios. Elsewhere, to add them is a slip."""
    unit = UNITS["mW/cm²"]
    for densities, ratios in zip(pools(search, r.DENSITY)[:1], pools(search, r.RATIO)[:1], strict=False):
        differ = len(densities) == len(ratios) and any(
            not math.isclose(from_si(density.binding.value, unit), ratio.binding.value, rel_tol=0.03)
            for density, ratio in zip(densities, ratios, strict=True)
        )
        if differ and all(isinstance(term.binding, Leaf) and term.binding.unit is unit for term in densities):
            terms = tuple(term.binding for term in densities)
            relation = arithmetic(
                r.TOTAL,
                (r.DENSITY,) * len(terms),
                lambda *values: from_si(sum(values), unit),
                "the sum of the densities",
            )
            slip = "the power densities are added, and not their ratios to the limits"
            yield Proposal(
                step(relation, terms),
                reading,
                w.RIVAL,
                slip=slip,
                is_sure_slip=has("ratio|fraction", search.result.label),
            )


def _column_number(heading: str) -> str:
    """The lone digit that numbers a column, before or after its words."""
    found = re.search(r"(?<![\w.+-])\(?(\d)[):]?(?= [^G]|$)", heading)
    return found[1] if found else ""


def _named_terms(heading: str, terms: list[Binding]) -> list[Binding]:
    """The terms whose own headings hold the names between the plus signs of a sum's heading."""
    names = [re.sub(r".*[)\]]|[(\[].*", "", name).strip() for name in heading.split("+")]
    found = []
    for name in names if len(names) > 1 else ():
        endings = (" ".join(name.split()[at:]) for at in range(len(name.split())))
        matches = ([term for term in terms if ending.lower() in term.figures[0].label.lower()] for ending in endings)
        found += next((match for match in matches if len(match) == 1), [])
    return found if len(set(found)) == len(names) else []
