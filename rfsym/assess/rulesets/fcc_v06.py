"""KDB 447498 D01 v06."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from itertools import combinations

from rfsym.assess import sums, ways
from rfsym.assess.member import Member
from rfsym.assess.picks import Pick, first
from rfsym.assess.plan import BandPart
from rfsym.assess.power import declared
from rfsym.assess.results import Attempt, Term, once
from rfsym.assess.routes import Link, Method, Route, chain
from rfsym.assess.ruleset import RuleSet, Setting
from rfsym.assess.rulesets import common
from rfsym.assess.rulesets.fcc import LIMITS, STIMULATION, mobile_mpe
from rfsym.assess.ways import LastResort, Sum, Sums, Way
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
    estimate=chain(kdb.estimated_sar, Link(fcc.sar_limit, options=common.GENERAL), exposure.sar_ratio),
    hint="For portable use at higher frequencies, use the rule set fcc.",
    readings=(
        "The step of the SAR test exclusion is chosen by the unrounded distance. Only step a) rounds, with ties "
        "going up. Step c)2) keeps the frequency factor of step c)1).",
    ),
)


@cache
def _routes(setting: Setting) -> tuple[Route, ...]:
    is_loop = setting.antenna == "loop"
    return common.with_shared_routes(setting, LIMITS, SAR_EXCLUSION, mobile_mpe(setting), loop_decides=is_loop)


def _term(part: BandPart) -> Pick:
    """An evaluation if there is one, and otherwise the estimated SAR of an excluded source."""
    return first(ways.evaluation(part), ways.estimate(part))


_SUMMED = Way(
    "Sum of SAR and MPE ratios",
    _term,
    (fcc.mpe_sum, kdb.mixed_sum),
    "evaluation, and no estimate as it is not excluded",
    reported=True,
)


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
        next(entered.given for entered in term.trace.inputs if entered.symbol.name == "sar") for _, term in (one, other)
    )
    splsr, limit = kdb.splsr.trace(sar1=sar1, sar2=sar2, distance=apart), kdb.splsr_limit.trace(body=body)
    ratio = kdb.splsr_ratio.trace(splsr=splsr, limit=limit)
    if ratio.value > 1:  # only then does the rounding, which is unconfirmed, matter
        ratio = kdb.splsr_ratio.trace(splsr=kdb.rounded_splsr.trace(splsr=splsr), limit=limit)
    return Term(f"{one[1].name} + {other[1].name}", "splsr", ratio, one[1].evaluated or other[1].evaluated)


def _separated_peaks(members: Sequence[Member]) -> Attempt | None:
    """SPLSR for every pair of sources with a SAR, and the sum of the MPE ratios of the others."""
    title = "SAR to peak location separation ratio"
    terms = [(member, term) for member in members if (term := member.ratios.term(member.plan.term(_term)))]
    with_sar = [(member, term) for member, term in terms if term.trace.formula is exposure.sar_ratio]
    if len({member.radio for member, _ in with_sar}) < 2 or not any(m.result.transmitter.sar_peak for m in members):
        return None
    for member in members:
        has_sar = any(route.applies and route.route.local for route in member.result.routes)
        if has_sar if member.result.use == "mobile" else len(member.plan.parts) > 1:
            return Attempt(title, remark=f"{quoted(member.name)} counts by a power density as well as by a SAR.")
    if sum(member.shares_time for member, _ in with_sar) > len({m.radio for m, _ in with_sar if m.shares_time}):
        return Attempt(title, remark="Modes of one radio share time, so their SAR values add up at one peak.")
    for member, term in with_sar:
        if member.result.transmitter.sar_peak is None or term.ratio > 1:
            fault = "is over the SAR limit on its own" if term.ratio > 1 else "has no sar_peak"
            return Attempt(title, remark=f"{quoted(term.name)} {fault}.")
    found = [_pair(one, other) for one, other in combinations(with_sar, 2) if one[0].radio != other[0].radio]
    pairs = tuple(pair for pair in found if pair)
    if len(pairs) < len(found):
        return Attempt(title, remark="Two peaks lie in one place, or their SAR is not over the same mass.")
    ratio = max(pair.ratio for pair in pairs)
    doubts = once((*sums.doubts_of(pairs), *sums.doubts_of(term for _, term in terms)))
    result = Attempt(title, pairs, None, ratio, ratio <= 1, "Each pair is judged alone.", doubts=doubts)
    if mobile := [member for member, term in terms if term.trace.formula is not exposure.sar_ratio]:
        mpe = sums.attempt(_SUMMED, mobile)
        assert mpe.total
        ratio, remark = max(ratio, mpe.total.value), "Each pair is judged alone, and so is the sum of the MPE ratios."
        result = replace(result, ratio=ratio, passes=ratio <= 1, remark=remark, besides=(mpe.total,))
    return result


_SUMS = Sums(
    Sum((_SUMMED,), ways.evaluations_alone(*_SUMMED.totals), LastResort("sar_peak", _separated_peaks)), STIMULATION
)

FCC_V06 = RuleSet(
    "fcc-v06",
    "USA",
    "FCC: KDB 447498 D01 v06 and 47 CFR 1.1310",
    (kdb.D01, fcc.CFR_1_1310, fcc.CFR_2_1091_AND_2_1093),
    _routes,
    lambda device: _SUMS,
    fcc.mpe_averaging_time,
    (
        "A sum adds each source's measured or estimated SAR over its limit, and the MPE ratios. Only an excluded "
        "source has an estimate: from its unrounded power at the top of its band, over the general-population limit.",
    ),
    protects_consumers=True,
    device_warnings=common.one_fcc_procedure,
)
