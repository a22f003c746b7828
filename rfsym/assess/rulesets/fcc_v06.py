"""KDB 447498 D01 v06."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from itertools import combinations

from rfsym.assess import sums
from rfsym.assess.device.model import Device
from rfsym.assess.power import declared, result_of
from rfsym.assess.results import Attempt, SumResult, Term, once
from rfsym.assess.routes import Link, Method, Route, chain
from rfsym.assess.ruleset import Member, RuleSet, Setting
from rfsym.assess.rulesets import common
from rfsym.assess.rulesets.fcc import mobile_mpe
from rfsym.core import Given, Total
from rfsym.errors import quoted
from rfsym.rules import exposure, fcc
from rfsym.rules import kdb447498 as kdb

SAR_EXCLUSION = Route(
    "sar-exclusion",
    "SAR test exclusion",
    "exemption",
    kdb.exclusion_threshold.source,
    (
        Method(
            chain(kdb.exclusion_value, kdb.exclusion_limit, kdb.exclusion_ratio),
            "exclusion_value",
            "limit",
            use="portable",
            distances=kdb.exclusion_value.input("distance"),
            prefers_top=True,
        ),
        Method(chain(kdb.exclusion_threshold, kdb.exclusion_power_ratio), "power", "threshold", use="portable"),
    ),
    exclusive=True,
    floor=kdb.least_distance,
    hint="For portable use at higher frequencies, use the rule set fcc.",
    readings=(
        "The step of the SAR test exclusion is chosen by the unrounded distance. Only step a) rounds, with ties "
        "going up. Step c)2) keeps the frequency factor of step c)1).",
    ),
)


@cache
def _routes(setting: Setting) -> tuple[Route, ...]:
    measured = common.measured_sar(setting, fcc.sar_limit)
    return common.for_body(setting, SAR_EXCLUSION, mobile_mpe(setting), measured)


def sum_term(member: Member) -> Term | None:
    """An evaluation if there is one, and otherwise the estimated SAR of an excluded source."""
    if evaluated := sums.best(sums.EVALUATIONS)(member):
        return evaluated
    excluded = next((each for each in sums.usable(member, sums.EXEMPTIONS) if each.passes), None)
    if excluded is None:
        return None
    emitter = member.emitter
    named = emitter.given(SAR_EXCLUSION) | {"frequency": Given(emitter.span[1], "the top of the band", "frequency")}
    named["sar"] = result_of(emitter.run(Link(kdb.estimated_sar), named))
    named["limit"] = result_of(emitter.run(Link(fcc.sar_limit, options=common.GENERAL), named))
    return Term(member.result.name, "estimated-sar", emitter.run(Link(exposure.sar_ratio), named), False, excluded)


def _total(terms: Sequence[Term]) -> Total:
    return fcc.mpe_sum if all(each.basis == "mpe" for each in terms) else kdb.mixed_sum


def _pair(one: tuple[Member, Term], other: tuple[Member, Term]) -> Term | None:
    """A pair's SPLSR over its limit. There is none for peaks in one place, or for SAR over different masses."""
    places = {
        f"{axis}{number}": declared(length, "sar_peak")
        for number, (member, _) in enumerate((one, other), 1)
        for axis, length in zip("xyz", member.result.transmitter.sar_peak or (), strict=True)
    }
    apart, body = kdb.peak_separation.trace(**places), one[0].result.body
    if not apart.value or body != other[0].result.body:
        return None
    sar1, sar2 = (
        next(each.given for each in term.trace.inputs if each.symbol.name == "sar") for _, term in (one, other)
    )
    splsr, limit = kdb.splsr.trace(sar1=sar1, sar2=sar2, distance=apart), kdb.splsr_limit.trace(body=body)
    ratio = kdb.splsr_ratio.trace(splsr=splsr, limit=limit)
    if ratio.value > 1:  # only then does the rounding, which is unconfirmed, matter
        ratio = kdb.splsr_ratio.trace(splsr=kdb.rounded_splsr.trace(splsr=splsr), limit=limit)
    return Term(f"{one[1].name} + {other[1].name}", "splsr", ratio, one[1].evaluated or other[1].evaluated)


def _separated_peaks(members: Sequence[Member]) -> Attempt | None:
    """SPLSR for every pair of sources with a SAR, and the sum of the MPE ratios of the others."""
    title = "SAR to peak location separation ratio"
    terms = [(member, term) for member in members if (term := sum_term(member))]
    with_sar = [(member, term) for member, term in terms if term.basis != "mpe"]
    if len({member.radio for member, _ in with_sar}) < 2 or not any(m.result.transmitter.sar_peak for m in members):
        return None
    for member, term in with_sar:
        if member.result.transmitter.sar_peak is None or term.ratio > 1:
            fault = "is over the SAR limit on its own" if term.ratio > 1 else "has no sar_peak"
            return Attempt(title, remark=f"{quoted(term.name)} {fault}.")
    found = [_pair(one, other) for one, other in combinations(with_sar, 2) if one[0].radio != other[0].radio]
    pairs = tuple(each for each in found if each)
    if len(pairs) < len(found):
        return Attempt(title, remark="Two peaks lie in one place, or their SAR is not over the same mass.")
    ratio = max(each.ratio for each in pairs)
    doubts = once((*sums.doubts_of(pairs), *sums.doubts_of(term for _, term in terms)))
    result = Attempt(title, pairs, None, ratio, ratio <= 1, "Each pair is judged alone.", doubts=doubts)
    if mobile := [member for member, term in terms if term.basis == "mpe"]:
        mpe = sums.attempt(title, mobile, sum_term, fcc.mpe_sum, "MPE ratio")
        assert mpe.total
        ratio, remark = max(ratio, mpe.total.value), "Each pair is judged alone, and so is the sum of the MPE ratios."
        result = replace(result, ratio=ratio, passes=ratio <= 1, remark=remark, besides=(mpe.total,))
    return members[0].standing.attempt(result)


def _together(device: Device, members: Sequence[Member]) -> SumResult:
    lacks = "evaluation, and no estimate as it is not excluded"
    summed = sums.attempt("Sum of SAR and MPE ratios", members, sum_term, _total, lacks)
    attempts = [summed]
    if summed.ratio is not None and not summed.passes and (peaks := _separated_peaks(members)):
        attempts.append(peaks)
    if attempts[-1].passes:
        return sums.passed(members, attempts, evaluated=any(each.evaluated for each in summed.terms))
    return sums.failed(members, attempts, summed, sums.evaluations_alone(members, _total))


FCC_V06 = RuleSet(
    "fcc-v06",
    "USA",
    "FCC: KDB 447498 D01 v06 and 47 CFR 1.1310",
    (kdb.D01, fcc.CFR_1_1310, fcc.CFR_2_1091_AND_2_1093),
    _routes,
    _together,
    fcc.mpe_averaging_time,
    (
        "A sum adds each source's measured or estimated SAR over its limit, and the MPE ratios. Only an excluded "
        "source has an estimate: from its unrounded power at the top of its band, over the general-population limit.",
    ),
    device_warnings=common.one_fcc_procedure,
)
