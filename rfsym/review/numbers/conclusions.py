"""Whether a report's "pass" follows from its figures, and which errors change that."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from rfsym.review.findings import Check, Note
from rfsym.review.numbers import roles as r
from rfsym.review.numbers.context import DISH
from rfsym.review.numbers.derivation import Derivation, span_of
from rfsym.review.numbers.figures import GUESSED, SENTENCE, Figure, Reading
from rfsym.review.numbers.judge import Judge
from rfsym.review.numbers.outcome import Outcome, name_of, operands, shown
from rfsym.review.numbers.search import Search
from rfsym.review.numbers.thresholds import held_against
from rfsym.review.numbers.unconfirmed import is_unconfirmed
from rfsym.review.numbers.written_sums import written_sums
from rfsym.units import UNITS

_FAILS = (
    r"\bfail|\bno\b(?!\s+sar)|\bnot? ?(?:compl|exempt|exclu|mee?t|pass|appl|satisf)|none pass|non.?compl"
    r"|exceeds|hazard\b|(?<!not )(?<!no sar )required"
)
_PASSES = (
    r"\bpass(?:e[ds])?\b|\bcompl(?:y|ies|ied|iant|iance)\b|\bexempt(?:ed)?\b|\bexcluded\b|\bok\b|satisfie|\bmeets?\b"
    r"|not required"
)
_CONCLUDES = rf"{_PASSES}|no sar|need not|not (?:be )?(?:need|necessary)"
_RESERVES = (
    r"\bfail|exceeds|hazard|does not (?:meet|comply)|(?<!no )sar \w+ is required|(?:safe|mpe|complian\w+) distance"
)
_WHOLE = Derivation(r.RATIO_LIMIT, 1.0, 0, True, True, None)


@dataclass(frozen=True)
class Comparison:
    """A figure that the report holds against a limit."""

    figure: Figure
    reading: Reading
    value: Derivation
    limit: Derivation


def comparisons(judge: Judge) -> Iterator[Comparison]:
    for figure, outcome in judge.outcomes.items():
        role = outcome.reading.role
        if outcome.status == "unchecked" or figure.twin is not None or (figure.bound and figure.rows):
            continue
        if role in (r.RATIO, r.TOTAL):
            terms = outcome.derivation.inputs if outcome.derivation else ()
            if terms and (role == r.RATIO or all(each.role == r.RATIO for each in terms)):
                yield Comparison(figure, outcome.reading, judge.scope.as_printed(figure), _WHOLE)
        elif role == r.THRESHOLD:
            if power := held_against(judge.scope, figure, outcome.derivation.relation if outcome.derivation else None):
                assert power.figure is not None and power.unit is not None
                yield Comparison(power.figure, Reading(power.role, power.unit), power, judge.scope.as_printed(figure))
        elif role in r.HELD_AGAINST and role not in r.POWERS and not outcome.reading.unit.decibels:
            limit = _limit(judge, figure, r.HELD_AGAINST[role])
            if limit:
                yield Comparison(figure, outcome.reading, judge.scope.as_printed(figure), limit)


def _errors_under_thresholds(judge: Judge) -> Iterator[Comparison]:
    """Wrong powers that a sentence holds against a threshold which it only quotes."""
    scope = judge.scope
    for figure, outcome in judge.outcomes.items():
        if outcome.status == "error" and outcome.reading.role in r.POWERS and not figure.rows:
            for limit in scope.around(figure, 0, 1):
                if limit not in judge.outcomes and limit.unit and scope.role(limit) == r.THRESHOLD:
                    yield Comparison(figure, outcome.reading, scope.as_printed(figure), scope.as_printed(limit))


def _sums_of_errors(judge: Judge) -> Iterator[Comparison]:
    """The written-out sums into which a wrong figure is typed."""
    for figure, total in written_sums(judge.scope):
        blamed: set[Figure] = set()
        _corrected(judge, total, blamed)
        if blamed:
            yield Comparison(figure, Reading(r.TOTAL, UNITS["1"]), total, _WHOLE)


def _limit(judge: Judge, figure: Figure, role: str) -> Derivation | None:
    """The printed limit, or else the most lenient one that may be meant."""
    scope = judge.scope
    after = scope.by_order.get(figure.order + 1)
    own = [
        each
        for each in (*scope.beside(figure), *([after] if after and not figure.rows else []))
        if scope.role(each) == role
    ]
    if own:
        return judge.scope.as_printed(min(own, key=lambda each: abs(each.order - figure.order - 0.4)))
    found = [each for each in Search(judge.scope, figure).values(role) if each.sure]
    return max([each for each in found if each.figure] or found, key=lambda each: each.value, default=None)


def _corrected(judge: Judge, derivation: Derivation, blamed: set[Figure], depth: int = 0) -> float:
    """The value if every wrong figure behind it were put right. Those figures are added to `blamed`."""
    values = {}
    for leaf in derivation.leaves():
        outcome = judge.outcomes.get(leaf.figure) if leaf.figure else None
        if outcome and outcome.derivation and outcome.status != "unchecked" and depth < 6:
            behind: set[Figure] = {outcome.figure} if outcome.status == "error" else set()
            value = _corrected(judge, outcome.derivation, behind, depth + 1)
            if behind:
                values[leaf] = value
                blamed |= behind
    return derivation.given(values) or derivation.value


def _claim(judge: Judge, comparison: Comparison) -> str | None:
    """The report's word for a pass; empty if it says otherwise, and None if it says nothing that is plain."""
    figure, context = comparison.figure, judge.scope.context
    words = " ".join(row.words for row in figure.rows[:1])
    if fails := re.search(_FAILS, words, re.IGNORECASE):
        # Under "SAR test required", it is "No" that passes.
        return None if fails[0].lower() == "no" and context.mentions("required") else ""
    if found := re.search(rf"{_PASSES}|\byes\b", words, re.IGNORECASE):
        return None if found[0].lower() == "yes" and context.mentions(r"required") else found[0]
    later = [place for place in context.places(_CONCLUDES) if 0 <= place.index - figure.place.index <= 40]
    if (
        later
        and not context.mentions(DISH)
        and not any(each.index >= figure.place.index - 10 for each in context.places(_RESERVES))
    ):
        found = re.search(_CONCLUDES, context.text_at(later[0]), re.IGNORECASE)
        return found[0] if found else None
    return None


def conclusions(judge: Judge) -> Iterator[Check | Note]:
    """Marks the errors that change a verdict, and yields the passes that right figures contradict."""
    if judge.scope.context.is_measurement:
        return
    has_errors = any(each.status == "error" for each in judge.outcomes.values())
    contradicted: set[object] = set()
    for each in [
        *comparisons(judge),
        *_errors_under_thresholds(judge),
        *(_sums_of_errors(judge) if has_errors else ()),
    ]:
        blamed: set[Figure] = set()
        value, limit = each.value.value, each.limit.value
        if has_errors:
            value, limit = _corrected(judge, each.value, blamed), _corrected(judge, each.limit, blamed)
        if not blamed and not span_of(each.figure, each.reading)[0] > limit * (1 + 1e-9):
            continue
        if not blamed and each.reading.role == r.EXCLUSION_VALUE and round(value, 1) <= limit:
            continue
        claim = _claim(judge, each)
        passed = each.value.value <= each.limit.value if claim is None else bool(claim)
        if blamed and passed != (value <= limit * (1 + 1e-9)):
            unit = each.reading.unit
            words = f"{'under' if value <= limit else 'over'} its limit of {shown(limit, unit)}"
            remark = f"That changes the verdict: the {name_of(each.reading.role)} is {shown(value, unit)}, {words}."
            for figure in blamed:
                if not (outcome := judge.outcomes[figure]).changes_verdict:
                    judge.outcomes[figure] = replace(outcome, changes_verdict=True, remark=f"{outcome.remark} {remark}")
        elif not blamed and claim and (key := each.figure.rows[:1] or each.figure.value) not in contradicted:
            contradicted.add(key)
            yield _contradiction(judge, each, claim)


def _contradiction(judge: Judge, comparison: Comparison, claim: str) -> Check | Note:
    figure, (role, unit), limit = comparison.figure, comparison.reading, comparison.limit
    message = (
        f'The report says "{claim}", but its {name_of(role)} of {shown(comparison.value.value, unit)} '
        f"is over the limit of {shown(limit.value, unit)}."
    )
    source: Outcome | None = judge.outcomes.get(limit.figure) if limit.figure else None
    basis = source.derivation if source and source.derivation else limit
    formula = basis.relation.formula if basis.relation else None
    clause = formula.source.citation if formula else ""
    loose = GUESSED in figure.marks or (role in r.POWERS and not figure.rows and SENTENCE in figure.marks)
    if loose or (limit.figure and not (source and source.confirmed)) or (not limit.figure and is_unconfirmed(basis)):
        return Note("conclusion", message, figure.place, clause)
    return Check(
        *("number", figure.place, claim, "error", message, "fails"),
        formula=formula.id if formula else None,
        inputs=(*operands(comparison.value), *operands(limit)),
        changes_verdict=True,
        clause=clause,
        what="conclusion",
    )
