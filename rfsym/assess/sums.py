"""The tries at a sum that several rule sets share."""

from collections.abc import Callable, Iterable, Sequence

from rfsym.assess.names import Verdict
from rfsym.assess.results import Attempt, RouteResult, SumResult, Term, once
from rfsym.assess.routes import Kind
from rfsym.assess.ruleset import Member
from rfsym.core import Doubt, Total
from rfsym.core.trace import lineage
from rfsym.errors import quoted

EXEMPTIONS: tuple[Kind, ...] = ("exemption",)
EVALUATIONS: tuple[Kind, ...] = ("evaluation",)
EITHER = EXEMPTIONS + EVALUATIONS

TermOf = Callable[[Member], Term | None]
TotalFor = Total | Callable[[Sequence[Term]], Total]


def term(member: Member, route: RouteResult | None) -> Term | None:
    if route is None or route.worst is None:
        return None
    return Term(member.result.name, route.name, route.worst.trace, route.route.kind == "evaluation", route)


def usable(member: Member, kinds: Sequence[Kind]) -> list[RouteResult]:
    """The routes of these kinds that apply, and that a pin does not rule out."""
    result = member.result
    routes = [result.chosen] if result.pinned and result.chosen else result.routes
    return [each for each in routes if each.applies and each.route.kind in kinds]


def smallest(member: Member, routes: Iterable[RouteResult]) -> Term | None:
    return min(filter(None, (term(member, each) for each in routes)), key=lambda each: each.ratio, default=None)


def best(kinds: Sequence[Kind]) -> TermOf:
    return lambda member: smallest(member, usable(member, kinds))


def doubts_of(terms: Iterable[Term]) -> tuple[Doubt, ...]:
    found: list[Doubt] = []
    for each in terms:
        found += each.route.doubts if each.route else ()
        if each.route is None or each.basis != each.route.name:
            found += (doubt for trace in lineage(each.trace) for doubt in trace.doubts)
    return once(found)


def worst_modes(members: Sequence[Member], terms: Sequence[Term]) -> tuple[Term, ...]:
    worst: dict[str, Term] = {}
    for member, each in zip(members, terms, strict=True):
        if member.radio not in worst or each.ratio > worst[member.radio].ratio:
            worst[member.radio] = each
    return tuple(worst.values())


def attempt(title: str, members: Sequence[Member], term_of: TermOf, total: TotalFor, lacks: str) -> Attempt:
    """The sum over each radio's worst mode. `lacks` says what a source without a term has none of."""
    found = [term_of(member) for member in members]
    if missing := [member.result.name for member, each in zip(members, found, strict=True) if each is None]:
        more = f" and {len(missing) - 1} more have" if len(missing) > 1 else " has"
        return Attempt(title, remark=f"{quoted(missing[0])}{more} no {lacks}.")
    every = [each for each in found if each]
    terms = worst_modes(members, every)
    summed = (total if isinstance(total, Total) else total(terms)).trace(each.trace for each in terms)
    doubts = once((*summed.doubts, *doubts_of(every)))
    return members[0].standing.attempt(Attempt(title, terms, summed, summed.value, summed.passes, doubts=doubts))


def two_tries(members: Sequence[Member], exemption: TermOf, either: TermOf, total: TotalFor) -> list[Attempt]:
    """With exemptions alone; then, if that fails, with evaluations too."""
    first = attempt("Each source's best exemption", members, exemption, total, "exemption that may enter a sum")
    if first.passes:
        return [first]
    second = attempt("Each source's smallest ratio", members, either, total, "route that may enter a sum")
    return [first] if first.terms and first.ratio == second.ratio else [first, second]


def evaluations_alone(members: Sequence[Member], total: TotalFor) -> Attempt:
    return attempt("Evaluations alone", members, best(EVALUATIONS), total, "evaluation")


def passed(members: Sequence[Member], attempts: Sequence[Attempt], *, evaluated: bool | None = None) -> SumResult:
    """The result of a sum whose last try passed. Unless told, it holds an evaluation if one of its terms is one."""
    if evaluated is None:
        evaluated = any(each.evaluated for each in attempts[-1].terms)
    return SumResult(_names(members), tuple(attempts), attempts[-1], Verdict.COMPLIES if evaluated else Verdict.EXEMPT)


def failed(members: Sequence[Member], attempts: Sequence[Attempt], reported: Attempt, alone: Attempt) -> SumResult:
    """The result of a sum that no try passed. `alone` is the sum of the evaluations, which decides if it exceeds."""
    exceeds = alone.ratio is not None and not alone.passes
    shown = (*attempts, alone) if exceeds and all(each.ratio != alone.ratio for each in attempts) else tuple(attempts)
    return SumResult(_names(members), shown, reported, Verdict.EXCEEDS if exceeds else Verdict.EVALUATION_REQUIRED)


def ordinary_sum(members: Sequence[Member], total: Total) -> SumResult:
    attempts = two_tries(members, best(EXEMPTIONS), best(EITHER), total)
    if attempts[-1].passes:
        return passed(members, attempts, evaluated=len(attempts) > 1)
    return failed(members, attempts, attempts[-1], evaluations_alone(members, total))


def _names(members: Sequence[Member]) -> tuple[str, ...]:
    return tuple(member.result.name for member in members)
