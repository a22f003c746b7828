"""The results of the radios before a figure, and which of those radios its words name."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from rfsym.review.bind.binding import Binding
from rfsym.review.bind.search import Search
from rfsym.review.extract.figures import Figure, Group
from rfsym.review.extract.outline import Reach
from rfsym.review.lexicon import roles as r
from rfsym.review.lexicon.radios import WLAN, radios_in
from rfsym.review.lexicon.roles import Role
from rfsym.review.lexicon.traits import Trait
from rfsym.review.lexicon.units import to_si
from rfsym.rules.band_names import bands_named

_MOST_ROWS, _MOST_GROUPS_BACK = 80, 120
_TOP_OF_2_4_GHZ = 3e9


@dataclass(frozen=True, eq=False)
class Term:
    """One row's result."""

    binding: Binding
    name: str
    kind: str
    """Its kind of radio, or else the first word of its name."""
    part: str
    """For WLAN the band, since two bands may be on together."""

    @property
    def radio(self) -> tuple[str, str]:
        return self.kind, self.part


def pools(search: Search, role: Role) -> list[list[Term]]:
    """Lists of one result for each row: of the nearest table, and of all that bring other radios before it."""
    outline, figure = search.outline, search.result
    at = outline.position[figure.group]
    units: list[list[list[Term]]] = []
    last: object = None
    for group in reversed(outline.groups[max(at - _MOST_GROUPS_BACK, 0) : at + 1]):
        if (group is not figure.group or not group.sheet) and (terms := list(_terms(search, group, role))):
            if (group.sheet or group) is not last:
                units.append([])
            last = group.sheet or group
            units[-1] += [terms] if group.sheet else _by_line(terms)
    rows: list[list[Term]] = []
    found = []
    for unit in units:
        if rows and {(row[0].name, row[0].radio) for row in unit} & {
            (row[0].name, row[0].radio) for row in rows if row[0].name
        }:
            break
        rows = [*unit[::-1], *rows][-_MOST_ROWS:]
        found += _by_column(rows) if unit is units[0] and len(rows) > 1 else []
    return [*found, *(pool for pool in _by_column(rows) if not found or len(pool) > len(found[0]))]


def _by_line(terms: list[Term]) -> list[list[Term]]:
    """A block of prose may give several radios' results, each in its own sentence."""
    rows: dict[object, list[Term]] = {}
    for term in reversed(terms):
        rows.setdefault(term.binding.figures[0].order if term.binding.figures else 0, []).append(term)
    distinct = {f"{row[0].binding.value:.3g}{row[0].kind}": row for row in rows.values()}
    return list(distinct.values())


def _by_column(rows: list[list[Term]]) -> list[list[Term]]:
    """Where rows have several results, such as one for each authority, those of one column belong together."""
    width = max(map(len, rows), default=0)
    return [[row[min(column, len(row) - 1)] for row in rows] for column in range(min(width, 3))]


def _terms(search: Search, group: Group, role: Role) -> Iterator[Term]:
    result = search.result
    figures = [f for f in group.having(role) if f.order < result.order and is_term(f) and search.may_feed(f)]
    same_column = [figure for figure in figures if result.label.endswith(figure.label) and group.sheet]
    bindings: list[Binding] = [leaf for figure in same_column or figures for leaf in search.as_printed(figure, role)]
    if not bindings and role == r.RATIO:
        key = (group, result if group is result.group else result.label)
        if key not in search.history.ratios:
            search.history.ratios[key] = _ratios(search, group)
        bindings = search.history.ratios[key]
    for binding in filter(None, bindings):
        chief = binding.figures[0] if binding.figures else result
        words = (
            group.name
            if group.sheet
            else chief.label
            if radios_in(chief.label)
            else chief.sentence
            if radios_in(chief.sentence)
            else group.words
        )
        kind = next(iter(radios_in(words) or radios_in(group.words)), "") or " ".join(group.name.lower().split()[:1])
        name = group.name if group.sheet or not radios_in(words) else kind
        yield Term(binding, name, kind or str(chief.order), _part(words, group) if kind == WLAN else "")


def is_term(figure: Figure) -> bool:
    """Whether it is one radio's own result, and no sum, second unit or summary."""
    return not figure.twin and (Trait.TOTAL not in figure.traits or Trait.CHAIN in figure.traits)


def _ratios(search: Search, group: Group) -> list[Binding]:
    """The ratio of a row that prints a result and perhaps its limit, but not their quotient."""
    results = group.having(
        r.DENSITY, r.FIELD, r.EXCLUSION_VALUE, r.THRESHOLD, *[r.SAR] * bool(group.having(r.SAR_LIMIT))
    )
    results = [figure for figure in results if figure.order < search.result.order and is_term(figure)]
    if not results:
        return []
    last = max(figure.order for figure in group.figures if figure.order < search.result.order)
    stand_in = replace(search.result, group=group, order=last + 1, beside=(), twin=None, sentence=results[0].sentence)
    ways = Search(search.outline, search.history, stand_in).derived(r.RATIO)
    own = sorted(
        (way for way in ways if way.leaves[0].reach is Reach.OWN and not way.foreign), key=lambda way: way.cost
    )
    is_exposure = any(figure.role != r.THRESHOLD for figure in results)
    own = [
        way
        for way in own
        if (way.relation.inputs[0] in r.POWERS) != is_exposure and way.leaves[0].figure is not search.result
    ]
    limits = {figure for figure in group.figures if r.is_limit(figure.role) and figure.is_stated}
    own = [way for way in own if limits.intersection(way.figures)] or own
    distinct: dict[object, Binding] = {}
    for way in own:
        distinct.setdefault((way.relation, way.inputs[-1].figures[:1]), way)
    return list(distinct.values())[:3]


def _part(words: str, group: Group | None = None) -> str:
    """Which of WLAN's bands the words or the row's frequency name, if just one."""
    own = [to_si(figure.number.value, figure.readings[0].unit) for figure in group.having(r.FREQUENCY)] if group else []
    named = own[:1] or [float(band.low) * 1e6 for band in bands_named(words) if band.low > 2000]
    parts = {
        "2.4 GHz" if frequency < _TOP_OF_2_4_GHZ else "5 GHz" if frequency < 5.9e9 else "6 GHz" for frequency in named
    }
    return parts.pop() if len(parts) == 1 else ""


def named(words: str, pool: list[Term]) -> list[list[Term]]:
    """For each radio that the words name, the rows that it may stand for."""
    found: list[list[Term]] = []
    for phrase in re.split(r"\+|,(?!\d)|&|;|\band\b|\bwith\b|\bplus\b|\n", words):
        squeezed, kinds = _squeezed(phrase), radios_in(phrase)
        exact = [
            term
            for term in pool
            if len(name := _squeezed(term.name)) > 2 and re.search(rf"{re.escape(name)}(?!\d)", squeezed)
        ]
        longest = max((len(term.name) for term in exact), default=0)
        exact = [term for term in exact if len(term.name) == longest and not (term.name == term.kind and kinds)]
        if exact and len(kinds) < 2:
            is_whole_kind = all(term.kind == "Bluetooth" for term in exact) and has_no_mode(phrase)
            found.append([term for term in pool if term.kind == "Bluetooth"] if is_whole_kind else exact)
            continue
        for kind in kinds:
            rows = (
                [term for term in pool if term.kind == kind and _part(phrase) in ("", term.part or _part(phrase))]
                if kind == WLAN
                else [term for term in pool if term.kind == kind]
            )
            in_band = [term for term in rows if kind != WLAN and set(bands_named(term.name)) & set(bands_named(phrase))]
            found += [in_band or rows] if rows else []
    return [rows for at, rows in enumerate(found) if rows not in found[:at]]


def has_no_mode(phrase: str) -> bool:
    return not re.search(r"(?i)\b(?:BLE|LE|EDR|BDR|low energy)\b", phrase)


def _squeezed(words: str) -> str:
    return re.sub(r"[^a-z\d.]+", "", words.lower())
