"""Works out the sums of a group, as its rule set describes them."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction

from rfsym.assess.confirmations import Confirmations, confirmations_of
from rfsym.assess.device.model import Device
from rfsym.assess.member import Member, are_several, turns_of
from rfsym.assess.names import Verdict, worst
from rfsym.assess.results import Attempt, SumResult, Term, once
from rfsym.assess.routes import FIELD_WORDS, Field
from rfsym.assess.ruleset import RuleSet
from rfsym.assess.ways import Sum, Way
from rfsym.core import Doubt
from rfsym.core.trace import lineage
from rfsym.errors import quoted


def assess_group(device: Device, members: Sequence[Member], rules: RuleSet) -> SumResult:
    sums, confirmations = rules.sums(device), confirmations_of(device)
    result = _summed(sums.heating, members, confirmations)
    stimulating = [member for member in members if member.plan.conditions]
    if not are_several(stimulating):
        return result
    condition = _summed(sums.stimulation, stimulating, confirmations)
    verdict = result.verdict if condition.verdict.passes else worst(result.verdict, condition.verdict)
    return replace(result, verdict=verdict, condition=condition.decisive)


def _summed(description: Sum, members: Sequence[Member], confirmations: Confirmations) -> SumResult:
    names = tuple(member.name for member in members)
    shown: list[Attempt] = []
    reported: list[Attempt] = []
    for way in description.ways:
        if shown and shown[-1].passes and not (way.after_a_pass and shown[-1].evaluated):
            break
        tried, before = confirmations.attempt(attempt(way, members)), shown[-1] if shown else None
        repeats = before is not None and bool(before.terms) and before.terms == tried.terms
        if {"always": not repeats, "if-lower": _is_lower(tried, before), "if-passing": tried.passes}[way.shown]:
            shown.append(tried)
        reported += shown[-1:] if way.reported else []
    resort = description.last_resort
    if resort and shown[-1].terms and not shown[-1].passes and (tried_last := resort.attempt(members)):
        shown.append(confirmations.attempt(replace(tried_last, evaluated=shown[-1].evaluated)))
    if shown[-1].passes:
        return SumResult(names, tuple(shown), shown[-1], Verdict.COMPLIES if shown[-1].evaluated else Verdict.EXEMPT)
    alone = confirmations.attempt(attempt(description.conclusive, members))
    if alone.ratio is None or alone.passes:
        return SumResult(names, tuple(shown), reported[-1], Verdict.EVALUATION_REQUIRED)
    shown += [] if any(tried.ratio == alone.ratio for tried in shown) else [alone]
    return SumResult(names, tuple(shown), alone if reported[-1].ratio is None else reported[-1], Verdict.EXCEEDS)


def _is_lower(tried: Attempt, before: Attempt | None) -> bool:
    return tried.ratio is not None and (before is None or before.ratio is None or tried.ratio < before.ratio)


def attempt(way: Way, members: Sequence[Member]) -> Attempt:
    tries = [_attempt(way, members, field) for field in way.fields([member.plan for member in members])]
    worse = max(tries, key=lambda tried: (tried.ratio is None, tried.ratio or 0))
    return replace(worse, doubts=once(doubt for tried in tries for doubt in tried.doubts))


def _attempt(way: Way, members: Sequence[Member], field: Field | None) -> Attempt:
    title = f"{way.title} ({FIELD_WORDS[field]})" if field else way.title
    found = {member: term for member in members if (term := member.ratios.term(way.pick(member.plan, field)))}
    missing = [member.name for member in members if member not in found]
    if missing and not (way.partial and found):
        more = f" and {len(missing) - 1} more have" if len(missing) > 1 else " has"
        return Attempt(title, remark=f"{quoted(missing[0])}{more} no {way.lacks}.")
    if way.for_estimates and all(term.evaluated for term in found.values()):
        return Attempt(title, remark=f"No source has an {way.lacks}.")
    terms = tuple(
        found[member]
        for turns in turns_of(list(found)).values()
        for member in max(turns.values(), key=lambda turn: sum((found[mode].ratio for mode in turn), Fraction(0)))
    )
    doubts, evaluated = doubts_of(found.values()), any(term.evaluated for term in found.values())
    if not way.totals:
        ratio = max(term.ratio for term in terms)
        return Attempt(title, terms, None, ratio, ratio <= 1, way.remark, way.besides, doubts, evaluated)
    total = next(total for total in way.totals if all(total.takes(term.trace.formula) for term in terms))
    summed = total.trace(term.trace for term in terms)
    remark, besides = ("", ()) if summed.passes else (way.remark, way.besides)
    doubts = once((*summed.doubts, *doubts))
    return Attempt(title, terms, summed, summed.value, summed.passes, remark, besides, doubts, evaluated)


def doubts_of(terms: Iterable[Term]) -> tuple[Doubt, ...]:
    found: list[Doubt] = []
    for term in terms:
        found += term.route.doubts if term.route else ()
        if term.route is None or term.basis != term.route.name:
            found += (doubt for trace in lineage(term.trace) for doubt in trace.doubts)
    return once(found)
