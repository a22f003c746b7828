"""A pass that the report's own figures contradict."""

import re
from bisect import bisect_left
from collections.abc import Iterator

from rfsym.review.bind.binding import printed_span
from rfsym.review.extract.figures import Figure, Form, Verdict
from rfsym.review.findings import Check, Note, Operand
from rfsym.review.judge.consequences import Comparison, Consequences, is_over, printed_limit, value_of
from rfsym.review.judge.wording import printed_quantity, quantity
from rfsym.review.lexicon import roles as r
from rfsym.review.lexicon.labels import has
from rfsym.review.lexicon.traits import Trait

_LINES_TO_CONCLUSION = 15
_SAYS_LESS = r"^[\s),]*(?:<|≤)|below|under|less|lower|not exceed"


def conclusions(consequences: Consequences) -> Iterator[Check | Note]:
    outline, decisions = consequences.judge.outline, consequences.judge.decisions
    in_prose = [verdict for group in outline.groups if not group.sheet for verdict in group.verdicts]
    admits_failure = any(
        not verdict.passes
        for group in outline.groups
        for verdict in group.verdicts
        if group.sheet or has("required|needed", verdict.printed)
    )
    blamed = set()
    for comparison in consequences.comparisons:
        result = comparison.result
        if not result.readings or not _is_plainly_over(comparison):
            continue
        involved = [result, *([comparison.limit] if isinstance(comparison.limit, Figure) else [])]
        if any(decisions[figure].status == "error" for figure in involved) or _passes_otherwise(
            comparison, consequences
        ):
            continue
        verdict, is_own = _verdict_on(comparison, in_prose)
        if (admits_failure and not is_own) or (not result.group.sheet and outline.conditions.is_hypothetical(result)):
            continue
        following = " ".join(outline.conditions.lines[result.place.index : result.place.index + 4])
        if not is_own and re.search(rf"{re.escape(result.number.printed)}[^\d<]{{0,10}}>", following):
            continue  # the report admits it, and goes on by another route
        if not verdict or not verdict.passes or verdict in blamed:
            continue
        blamed.add(verdict)
        limit = quantity(printed_limit(comparison), result.readings[0].unit)
        what = f"{r.words_for(result.role)} of {printed_quantity(result)} ({result.place})"
        message = f"The {what} is over its limit of {limit}"
        is_known = all(
            decisions[figure].is_confirmed or (figure.is_labelled and not decisions[figure].query)
            for figure in involved
        )
        # A limit that differs from row to row as a measurement does was misread.
        is_known &= not (
            isinstance(comparison.limit, Figure)
            and result.role == r.SAR
            and not decisions[comparison.limit].is_confirmed
        )
        is_known &= result.role not in (r.RATIO, r.TOTAL) or decisions[result].is_confirmed
        is_known &= not any(
            decisions[figure].status == "unchecked" and decisions[figure].right is not None for figure in involved
        )
        is_known &= result.number.digits > 1 and not (
            result.group.sheet
            and result.group.sheet.aligned
            and not decisions[result].is_confirmed
            and result.role != r.SAR
        )
        is_confirmed = any(decisions[figure].is_confirmed for figure in involved) or result.role in (r.SAR, r.DENSITY)
        if (
            comparison.is_certain
            and is_known
            and is_confirmed
            and not result.group.doubtful
            and (is_own or (result.role not in r.POWERS and result.form is not Form.SENTENCE))
        ):
            inputs = tuple(
                Operand(r.words_for(f.role), printed_quantity(f), f.place, f.number.printed) for f in involved
            )
            yield Check(
                *(
                    "number",
                    verdict.place,
                    verdict.printed,
                    "error",
                    f"{message}, so this is no pass. That changes the verdict.",
                ),
                inputs=inputs,
                changes_verdict=True,
                what="conclusion",
                row=result.group.name or None,
            )
        elif decisions[result].is_confirmed:
            yield Note("conclusion", f"{message}, and yet the report concludes that it passes.", verdict.place)


def _is_plainly_over(comparison: Comparison) -> bool:
    """Even with both figures rounded in the report's favour."""
    result, limit = comparison.result, comparison.limit
    if result.is_bound or (Trait.MEASURED in result.traits and result.role in r.POWERS):
        return False
    if (
        isinstance(limit, Figure)
        and not (result.has_unit and limit.has_unit)
        and result.number.value <= limit.number.value
    ):
        return False
    least = printed_span(result, result.readings[0], result.number.step / 2)[0]
    is_rounded = isinstance(limit, Figure) and limit.readings and limit.number.digits > 2
    most = (
        printed_span(limit, limit.readings[0], limit.number.step / 2)[1]
        if is_rounded and isinstance(limit, Figure)
        else printed_limit(comparison)
    )
    return is_over(result, value_of(result) if result.role == r.EXCLUSION_VALUE else least, most)


def _passes_otherwise(comparison: Comparison, consequences: Consequences) -> bool:
    """Of several routes or tiers side by side, a radio needs to pass only one."""
    result, limit = comparison.result, comparison.limit
    if not isinstance(limit, Figure):
        return (
            any(
                other is not result
                and other.role == result.role
                and value_of(other) <= 1
                and consequences.judge.outline.conditions.says("option|exempt")
                for other in result.group.figures[-20:]
            )
            and result.role == r.RATIO
        )
    others = [figure for figure in result.group.having(limit.role)[-20:] if figure is not limit and not figure.twin]
    is_route = limit.role in (r.THRESHOLD, r.NUMERIC_THRESHOLD) or has("control|occupat|general|public", limit.label)
    return is_route and any(value_of(other) >= value_of(result) for other in others)


def _verdict_on(comparison: Comparison, in_prose: list[Verdict]) -> tuple[Verdict | None, bool]:
    """What the report concludes of a comparison, and whether it says so in the same row or sentence."""
    result, limit = comparison.result, comparison.limit
    group = result.group
    if isinstance(limit, Figure) and result.limit is limit:
        says_less = has(_SAYS_LESS, limit.label)
        return (
            Verdict(True, limit.label.split()[-1] if limit.label else "<", limit.place) if says_less else None
        ), True
    if group.sheet and group.verdicts:
        failing = [verdict for verdict in group.verdicts if not verdict.passes]
        return (failing or group.verdicts)[-1], True
    last = group.sheet.groups[-1].figures[-1:] if group.sheet else []
    start, end = result.place.index, (last[0] if last else result).place.index + _LINES_TO_CONCLUSION
    at = bisect_left(in_prose, start, key=lambda verdict: verdict.place.index)
    following = [verdict for verdict in in_prose[at : at + 5] if verdict.place.index <= end]
    failing = [verdict for verdict in following if not verdict.passes]
    is_own = (
        bool(following) and not group.sheet and following[0] in group.verdicts and following[0].place.index <= start + 3
    )
    return next(iter(failing or following), None), is_own
