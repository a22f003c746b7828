"""The tables of results: those of one rule set, and markets by transmitters."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from rfsym.assess.assessment import RuleSetResult
from rfsym.assess.margins import Margin, least_margin, margins_of
from rfsym.assess.names import Verdict
from rfsym.assess.results import Attempt, RouteResult, SumResult
from rfsym.documents.appendix import wording
from rfsym.documents.appendix.sheet import Part, Row, Sheet
from rfsym.documents.appendix.wording import NONE, margin_words
from rfsym.documents.model import Block, Break, Cell, Heading, Link, Paragraph, Strong, Table, Text

_MOST_TRANSMITTERS, _MOST_SUMS = 8, 4  # on the first page
_MOST_IN_ONE_LINE = 3  # markets whose verdict and ratio stand side by side
_KEY = "A ratio is a value over its limit, and 1 or less passes. The margin is how far it lies under 1."


def overview(sheet: Sheet) -> Iterator[Block]:
    """For the first page. Of many transmitters or sums, it has the worst."""
    rows, assessments = _first_rows(sheet), sheet.result.assessments
    whole = len(rows) == len(sheet.rows)
    yield _table(sheet, rows, "Results" if whole else "The worst results")
    others: Text = "" if whole else [" All of them are under ", Link("Results", "#results"), "."]
    star = " * It rests on unconfirmed figures." if any(assessed.doubts for assessed in assessments) else ""
    yield Paragraph([_KEY, others, star], "note")


def in_full(sheet: Sheet) -> Iterator[Block]:
    """Where the first page could not hold them all."""
    if len(_first_rows(sheet)) < len(sheet.rows):
        yield Heading("Results", 1, "results")
        yield _table(sheet, sheet.rows, "All results")


def of_market(sheet: Sheet, result: RuleSetResult) -> Iterator[Block]:
    """With many transmitters, the tables of the routes say the same."""
    if sheet.several_markets and (sheet.full or len(_first_rows(sheet)) == len(sheet.rows)):
        yield of_rule_set(sheet, result.parts, f"Results for {wording.market(result)}")


def _badness(row: Row) -> tuple[int, Fraction]:
    return max((list(Verdict).index(e.verdict) * (not e.verdict.passes), e.ratio or Fraction()) for e in row if e)


def _first_rows(sheet: Sheet) -> list[Row]:
    """Each radio's worst mode comes before any other."""
    ranked = [(row, next(filter(None, row))) for row in sorted(sheet.rows, key=_badness, reverse=True)]
    alone = [row for row, part in ranked if not isinstance(part, SumResult)]
    sums = [row for row, part in ranked if isinstance(part, SumResult)]
    if len(alone) > _MOST_TRANSMITTERS:
        radios = {part.radio: row for row, part in reversed(ranked) if not isinstance(part, SumResult)}
        alone = sorted(radios.values(), key=_badness, reverse=True)
    shown = {*alone[:_MOST_TRANSMITTERS], *sums[:_MOST_SUMS]}
    return [row for row in sheet.rows if row in shown]


def _table(sheet: Sheet, rows: Sequence[Row], title: str) -> Table:
    if sheet.several_markets:
        return _by_market(sheet, rows, title)
    return of_rule_set(sheet, [part for (part,) in rows if part], title)


def has_every_ratio(result: RuleSetResult) -> bool:
    """If not, the worst of its ratios is no measure of how far it is from passing."""
    return all(part.verdict.passes or any(margin.ratio > 1 for margin in margins_of(part)) for part in result.parts)


def ratio(sheet: Sheet, margin: Margin | None) -> Text:
    if margin is None:
        return NONE
    if isinstance(basis := margin.basis, RouteResult):
        return sheet.working.link(wording.ratio_words(margin.ratio), basis.worst.trace if basis.worst else None)
    term = next((term.trace for term in basis.terms if term.ratio == basis.ratio), None)
    return sheet.working.link(wording.ratio_words(margin.ratio), basis.total or term)


def _verdict(part: Part | RuleSetResult) -> Text:
    return wording.verdict_words(part.verdict, doubted=bool(part.doubts))


def of_rule_set(sheet: Sheet, parts: Sequence[Part], title: str) -> Table:
    """Each transmitter with the route that its verdict rests on, then each sum."""
    rows: list[list[Text | Cell]] = []
    for part in parts:
        margins = {id(margin.basis): margin for margin in margins_of(part)}
        bases: list[RouteResult | Attempt | None] = [*part.relied_on] if isinstance(part, SumResult) else [part.chosen]
        bases += [margin.basis for margin in margins.values() if margin.basis not in bases]
        for basis in bases:
            margin = margins.get(id(basis))
            rows.append([*_comparison(sheet, part, basis), ratio(sheet, margin), margin_words(margin), _verdict(part)])
    heading: list[Text] = ["Transmitter", "Route", ["Frequency", Break(), "(MHz)"], "Value", "Limit", "Ratio"]
    caption = f"{title}: the route that each verdict rests on, at its worst frequency."
    return Table([*heading, ["Margin", Break(), "(dB)"], "Verdict"], rows, "llrrrrrl", caption)


def _comparison(sheet: Sheet, part: Part, basis: RouteResult | Attempt | None) -> list[Text | Cell]:
    if isinstance(basis, Attempt):
        return [Cell(f"{sheet.name(part)}: {basis.title[0].lower()}{basis.title[1:]}", 5)]
    if basis is None or basis.worst is None:
        return [sheet.name(part), Cell(f"{basis.route.title}: does not apply" if basis else "No route applies", 4)]
    point = basis.worst
    value, limit = (
        sheet.working.figure(digits + point.limit.unit.suffix, point.trace, name)
        for digits, name in zip(
            wording.apart(point.value, point.limit), (point.method.value, point.method.limit), strict=True
        )
    )
    title = basis.route.title + (" (ratio squared)" if point.method.squared else "")
    return [sheet.name(part), title, wording.megahertz(point.frequency), value, limit]


def _by_market(sheet: Sheet, across: Sequence[Row], title: str) -> Table:
    assessments = sheet.result.assessments
    between = " " if len(assessments) <= _MOST_IN_ONE_LINE else Break()

    def cell(part: Part | RuleSetResult | None, margin: Margin | None) -> Text:
        if part is None:
            return NONE
        return [_verdict(part), [between, ratio(sheet, margin)] if margin else ""]

    rows: list[list[Text | Cell]] = []
    for parts in across:
        worst = (max(margins_of(e), key=lambda m: m.ratio) if e and e.ratio is not None else None for e in parts)
        rows.append([sheet.name(next(filter(None, parts))), *map(cell, parts, worst)])
    least = [least_margin(assessed) if has_every_ratio(assessed) else None for assessed in assessments]
    rows.append([Strong("Whole device"), *map(cell, assessments, least)])
    rows.append([Strong("Margin (dB)"), *map(margin_words, least)])
    heading = [
        "Transmitter",
        *([assessed.rules.market, between, f"({assessed.rules.name})"] for assessed in assessments),
    ]
    return Table(heading, rows, "", f"{title}: the verdict and its ratio in each market.", wide=True)
