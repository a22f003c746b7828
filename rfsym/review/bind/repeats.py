"""Results that are printed again: in a summary, in a table of sums, or as the worst case."""

from bisect import bisect_left
from collections.abc import Iterator

from rfsym.review.bind import weights as w
from rfsym.review.bind.binding import Leaf, Proposal, printed_span, put_right
from rfsym.review.bind.search import Search
from rfsym.review.bind.terms import named, pools
from rfsym.review.extract.figures import Figure, Form
from rfsym.review.extract.outline import Candidate, Reach
from rfsym.review.lexicon import roles as r
from rfsym.review.lexicon.labels import Reading, has
from rfsym.review.lexicon.radios import WLAN, radios_in
from rfsym.review.lexicon.traits import Trait

OF_ALL = r"(?:over|of|across|among) all"
_KINDS_OF_POWER = frozenset({Trait.TUNED, Trait.AVERAGED, Trait.TARGET, Trait.MEASURED})
_LOOKED_BACK = 150  # figures
_SUMMARISED = (r.DENSITY, r.RATIO, r.EXCLUSION_VALUE, r.SAR, r.FIELD, r.SAFE_DISTANCE, r.EIRP, r.ERP, r.POWER)
_NEVER_REPEATED = (r.FREQUENCY, r.TOLERANCE, r.LOSS, r.DUTY, r.MEASURING_DISTANCE)
_STANDS_FOR = {r.DISTANCE: r.SAFE_DISTANCE, r.EIRP: r.POWER, r.POWER: r.EIRP, r.GAIN: r.ALLOWED_GAIN}


def repeats(search: Search, reading: Reading) -> Iterator[Proposal]:
    figure, role = search.result, reading.role
    if (
        role in _NEVER_REPEATED
        or figure.twin
        or (role == r.GAIN and figure.form is Form.CELL and Trait.DIRECTIONAL not in figure.traits)
    ):
        return
    claimed = list(worst_case(search, reading)) if role in _SUMMARISED and role == figure.role else []
    yield from claimed
    figures = search.outline.figures
    at = bisect_left(figures, figure.order, key=lambda other: other.order)
    low, high = printed_span(figure, reading, figure.number.step / 2)
    taken = {proposal.binding.figures[:1] for proposal in claimed}
    for earlier in reversed(figures[max(at - _LOOKED_BACK, 0) : at]):
        is_sibling = (
            figure.form is Form.CELL and earlier.group.sheet is figure.group.sheet and earlier.label == figure.label
        ) or (earlier.group is figure.group and figure.form is Form.CELL)
        if is_sibling or (not search.history.get(earlier) and not r.is_limit(role)) or (earlier,) in taken:
            continue
        stands_for = role if figure.form is Form.CELL and role == r.POWER else _STANDS_FOR.get(role, role)
        for own in (own for own in dict.fromkeys((role, stands_for)) if own in earlier.roles):
            for leaf in search.leaves(Candidate(earlier, Reach.OWN), own):
                least, most = leaf.rounding or (leaf.value, leaf.value)
                if (
                    least <= high
                    and most >= low
                    and _may_repeat(figure, earlier, leaf)
                    and search.is_of_same_market(earlier)
                ):
                    yield Proposal(leaf, reading, 2 * w.RIVAL, is_meant=False, is_repeat=True)
                    return


def _may_repeat(figure: Figure, earlier: Figure, leaf: Leaf) -> bool:
    """A limit is repeated only within its own calculation, since another radio's limit says nothing of this one's."""
    if r.is_limit(leaf.role):
        own = figure.group.having(r.FREQUENCY)
        return figure.number.digits > 2 and (
            earlier.group is figure.group
            or not own
            or (figure.form is Form.SENTENCE and figure.order - earlier.order < 12)
        )
    return figure.number.digits > 1 or figure.number.printed == earlier.number.printed or leaf.role == r.RATIO


def worst_case(search: Search, reading: Reading) -> Iterator[Proposal]:
    """The greatest result of the rows that a figure stands for, and each lesser one as a slip."""
    figure = search.result
    words = _claim_of_worst(search)
    found = pools(search, reading.role) if words is not None else []
    for pool in (
        [[term for terms in found for term in terms]]
        if reading.role in r.POWERS or has(OF_ALL, figure.label)
        else found[:1]
    ):
        pool = [term for term in dict.fromkeys(pool) if _is_summarised(term.binding.figures[0], figure)]
        listed = named(words or "", pool)
        if len(listed) > 1 or (figure.form is Form.CELL and not listed) or not pool:
            return
        rows = sorted(listed[0] if listed else pool, key=lambda term: -term.binding.value)
        is_printed = isinstance(rows[0].binding, Leaf)
        is_meant = figure.form is Form.CELL or not listed
        yield Proposal(rows[0].binding, reading, w.STEP, is_meant, is_repeat=is_printed)
        if right := put_right(Proposal(rows[0].binding, reading, w.STEP + w.PUT_RIGHT, is_meant)):
            yield right
        # The worst row may be the one that is nearest to its limit, and not the one with the greatest result.
        nearest = [max(ratios, key=lambda term: term.binding.value) for ratios in pools(search, r.RATIO)[:1] if ratios]
        for term in rows[1:]:
            source = term.binding.figures[0]
            if (
                any(source.group is other.binding.figures[0].group for other in nearest)
                or rows[0].binding.figures[0].right
            ):
                yield Proposal(term.binding, reading, w.RIVAL, is_repeat=is_printed)
            else:
                worst = rows[0].name or "a higher one"
                slip = f"{term.name or 'another row'} is taken for the worst case, which is {worst}"
                is_sure = (figure.form is not Form.CELL or term.name != rows[0].name) and reading.role not in r.POWERS
                yield Proposal(
                    term.binding, reading, w.RIVAL, slip=slip, is_sure_slip=is_sure or has(OF_ALL, figure.label)
                )


def _claim_of_worst(search: Search) -> str | None:
    """The words that say whose worst case a figure is. None if it does not claim to be one."""
    figure = search.result
    if figure.traits & {Trait.TOTAL, Trait.MEASURED}:
        return None
    if figure.form is not Form.CELL:
        earlier = [other for other in figure.group.having(r.POWER, figure.role) if other.order < figure.order]
        is_own = bool(earlier) and not has(OF_ALL, figure.label)
        return figure.sentence if Trait.WORST in figure.traits and not is_own else None
    sheet, kinds = figure.group.sheet, radios_in(figure.group.name)
    if radios_in(figure.label):
        return figure.label if figure.role not in (*r.POWERS, r.SAR) else None
    # A table that takes one row of each radio into a sum.
    if (
        sheet
        and len(kinds) == 1
        and not figure.group.having(*r.POWERS)
        and has("worst|highest|greatest", sheet.caption)
    ):
        is_alone = sum(radios_in(row.name) == kinds for row in sheet.groups) == 1
        return kinds[0] if is_alone and kinds[0] != WLAN else None
    return None


def _is_summarised(source: Figure, summary: Figure) -> bool:
    if summary.role == r.POWER and source.traits & _KINDS_OF_POWER != summary.traits & _KINDS_OF_POWER:
        return False
    sheet = source.group.sheet
    return sheet is not summary.group.sheet or (not sheet and has(OF_ALL, summary.label))
