"""Decides each figure, a column at a time, so that sibling rows can show which binding is the author's."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from rfsym.review.bind import weights as w
from rfsym.review.bind.binding import Proposal, magnitude
from rfsym.review.bind.inputs import History
from rfsym.review.bind.proposals import GIVEN, is_result, proposals_for
from rfsym.review.extract.figures import Figure, Form
from rfsym.review.extract.outline import Outline, Reach
from rfsym.review.findings import CLOSE
from rfsym.review.judge.arithmetic import by_arithmetic
from rfsym.review.judge.decisions import Decision, Doubt, Evidence, Slip, accuse
from rfsym.review.judge.doubts import doubts_about, row_hides_factor
from rfsym.review.judge.fit import Fit, fit, in_unit, luck
from rfsym.review.judge.siblings import departs_from_siblings, departure, pattern_of
from rfsym.review.judge.slips import slip_in
from rfsym.review.judge.together import (
    find_results_of_summaries,
    look_for_miscopy,
    weigh_later_results,
    weigh_repeated_errors,
    weigh_whole_column,
    weigh_whole_tables,
)
from rfsym.review.lexicon import roles as r
from rfsym.review.lexicon.labels import RESULTS
from rfsym.review.lexicon.traits import Trait

_MOST_RIVALS = 4
_FAR_OFF = 30  # a factor
# A slip that gives the digits outweighs these doubts. The others may themselves be why it seems to fit.
_OUTWEIGHED_BY_SLIP = frozenset(
    {Doubt.WHOLE_COLUMN, Doubt.OTHER_INPUTS, Doubt.HIDDEN_FACTOR, Doubt.MEANING, Doubt.SHAPE}
)

_AGAINST_A_SLIPPED_BINDING = frozenset(
    {
        Doubt.FRAGMENT,
        Doubt.LAYOUT,
        Doubt.UNCONFIRMED,
        Doubt.RULE,
        Doubt.NO_RULE,
        Doubt.ASSUMED,
        Doubt.QUOTED,
        Doubt.OTHER_MEANING,
    }
)
_AGAINST_SIBLINGS_IN_PROSE = frozenset(
    {Doubt.OTHER_INPUTS, Doubt.UNREAD, Doubt.QUOTED, Doubt.HIDDEN_FACTOR, Doubt.OTHER_MEANING, Doubt.CHOICE}
)
_NOT_WORTH_A_LOOK = frozenset({Doubt.QUOTED, Doubt.OTHER_MEANING, Doubt.NO_RULE})


@dataclass
class Case:
    """A figure with its bindings, and the pattern of each."""

    figure: Figure
    proposals: list[Proposal]
    fits: dict[Proposal, Fit]
    patterns: dict[Proposal, Hashable]

    def fitting(self, least: Fit = Fit.EXACT) -> list[Proposal]:
        return [proposal for proposal in self.proposals if self.fits[proposal] >= least]


class Judge:
    def __init__(self, outline: Outline) -> None:
        self.outline = outline
        self.decisions: dict[Figure, Decision] = {}
        self.history = History()
        families: dict[Hashable, list[Figure]] = defaultdict(list)
        for figure in outline.figures:
            families[figure.family or figure].append(figure)
        for siblings in families.values():
            self._decide_family(siblings)
        weigh_later_results(self.decisions, self.history)
        weigh_whole_tables(self.decisions)
        weigh_repeated_errors(self.decisions)
        find_results_of_summaries(outline, self.decisions)

    def _decide_family(self, siblings: list[Figure]) -> None:
        cases = [self._case(figure) for figure in siblings]
        # Rows with the same figures are one witness, unless the labels speak for the binding too.
        witnesses = {
            (case.patterns[proposal], case.figure if proposal.is_meant else case.figure.number.value)
            for case in cases
            for proposal in case.fitting()
            if not proposal.slip and not proposal.is_repeat
        }
        votes = Counter(pattern for pattern, _ in witnesses)
        for at, case in enumerate(cases):
            beside = [*cases[max(at - 1, 0) : at], *cases[at + 1 : at + 2]] if case.figure.form is Form.CELL else []
            neighbours = [other.figure for other in beside if other.fitting()]
            decision = self._decide(case, votes, len(cases), neighbours)
            self.decisions[case.figure] = decision
            self._remember(decision)
        weigh_whole_column([self.decisions[figure] for figure in siblings])

    def _case(self, figure: Figure) -> Case:
        proposals = proposals_for(self.outline, self.history, figure)
        fits = {proposal: fit(figure, proposal) for proposal in proposals}
        return Case(figure, proposals, fits, {proposal: pattern_of(proposal, self.history) for proposal in proposals})

    def _remember(self, decision: Decision) -> None:
        proposal = decision.proposal
        if proposal and (
            decision.is_confirmed or decision.departs or (decision.followers and decision.right is not None)
        ):
            inputs = proposal.binding.figures
            self.history[decision.figure] = frozenset(inputs).union(
                *(self.history.get(figure, ()) for figure in inputs)
            )
            if not decision.is_confirmed and not decision.by_arithmetic:
                decision.figure.right = (proposal.binding.value, *proposal.binding.span())
            if decision.is_confirmed and not proposal.is_repeat:
                decision.figure.readings = (proposal.reading,)
                decision.figure.unrounded = proposal.binding.span()

    def _decide(self, case: Case, votes: Counter[Hashable], rows: int, neighbours: Sequence[Figure]) -> Decision:
        figure = case.figure
        allowed = [proposal for proposal in case.proposals if not proposal.slip]
        own = {case.patterns[proposal] for proposal in case.fitting() if not proposal.slip and not proposal.is_repeat}
        followers = {
            proposal: votes[case.patterns[proposal]] - (case.patterns[proposal] in own) for proposal in allowed
        }
        backed = [
            p
            for p in allowed
            if followers[p] >= (1 if p.is_meant else max(2, (rows - 1) * 2 / 3)) and not self._is_copy(p)
        ]
        likeliest = min(
            backed, key=lambda p: (-followers[p], p.cost), default=next((p for p in allowed if p.is_meant), None)
        )
        rivals = tuple(proposal for proposal in case.proposals[: _MOST_RIVALS + 1] if proposal is not likeliest)
        for least in (Fit.EXACT, Fit.CLOSE):
            if least is Fit.CLOSE and (slipped := self._by_slipped_binding(case, likeliest, followers)):
                return slipped
            fitting = [
                p for p in case.fitting(least) if not p.slip and self._is_believable(case, p, likeliest, followers[p])
            ]
            if fitting:
                best = min(fitting, key=lambda p: (p.is_repeat, -followers[p], p.cost))
                if (
                    likeliest
                    and not case.fits[likeliest]
                    and departs_from_siblings(best, likeliest, followers, rows, figure)
                ):
                    slip = Slip(departure(best, likeliest))
                    return accuse(
                        Decision(
                            figure,
                            "error",
                            likeliest,
                            evidence=(Evidence.SIBLINGS,),
                            slip=slip,
                            followers=followers[likeliest],
                        )
                    )
                if (
                    figure.worked
                    and figure.worked.intact
                    and not (best.is_meant and best.cost <= (likeliest or best).cost)
                ):
                    return by_arithmetic(Decision(figure, "unchecked", best))
                return self._confirm(figure, best, case.fits[best], followers[best], rivals)
        decision = Decision(
            figure, "unchecked", likeliest, rivals=rivals, followers=followers[likeliest] if likeliest else 0
        )
        if likeliest:
            self._weigh(decision, case, rows, neighbours)
        if figure.worked:
            return by_arithmetic(decision)
        if not likeliest:
            decision.status, decision.doubts = (
                ("unchecked" if is_result(figure) and figure.is_stated and figure.form is not Form.HEADING else None),
                (Doubt.NO_INPUTS,),
            )
            look_for_miscopy(decision, self.outline, self.decisions)
        return decision

    def _is_copy(self, proposal: Proposal) -> bool:
        """Two columns that are equal in most rows need not be equal in all."""
        leaves = proposal.binding.leaves
        return proposal.is_repeat or (
            not proposal.is_meant and not proposal.binding.steps and leaves[0].unit is proposal.reading.unit
        )

    def _is_believable(self, case: Case, proposal: Proposal, likeliest: Proposal | None, followers: int) -> bool:
        is_exact = case.fits[proposal] is Fit.EXACT
        is_input = case.figure.role in GIVEN and proposal.reading.role != case.figure.role
        if is_input and case.figure.number.step >= 1 and case.figure.number.value % 5 == 0 and followers < 2:
            return False
        if proposal.is_repeat:
            source = self.decisions.get(proposal.binding.figures[0])
            is_overruled = (
                likeliest and not likeliest.is_repeat and likeliest.cost < w.RIVAL and not case.fits[likeliest]
            )
            is_own = likeliest and any(
                leaf.reach is Reach.OWN
                and leaf.figure
                and case.figure.order > leaf.figure.order > proposal.binding.figures[0].order
                for leaf in likeliest.binding.leaves
            )
            return (
                is_exact
                and bool(source and (source.status in ("agrees", "close", "error") or source.query))
                and not (is_overruled and is_own)
            )
        if (
            is_exact
            and r.is_limit(proposal.reading.role)
            and not proposal.binding.leaves
            and proposal.cost < 1.5 * w.RIVAL
        ):
            return True
        chief = proposal.binding.leaves[:1]
        is_loose = (
            any(leaf.reach in (Reach.STATED, Reach.FAR) and not leaf.is_sole for leaf in chief)
            and len(case.proposals) > w.MOST_KEPT
        )
        if is_exact and any(leaf.is_put_right for leaf in proposal.binding.leaves) and proposal.is_meant:
            return True
        is_likely = (
            proposal.is_meant
            and not is_loose
            and likeliest is not None
            and proposal.cost <= min(likeliest.cost + (w.RIVAL if is_exact else w.RANK), w.MOST_TO_QUERY)
        )
        if is_likely or (followers >= (2 if is_exact else 3) and not self._is_copy(proposal)):
            return True
        chance = luck(case.figure, proposal, case.proposals) * (1 if is_exact else 1 + 2 * CLOSE / 0.003)
        # What is labelled as an input needs a closer fit to be taken for a result.
        chance *= 5 if is_input else 1
        chance *= 3 if likeliest and likeliest.cost < 1.5 * w.RIVAL else 1
        chance *= 3 if proposal.reading.unit is not case.figure.readings[0].unit else 1
        return (chance < w.LUCK and (is_exact or proposal.is_meant)) or (
            is_exact and followers > 0 and proposal.is_meant
        )

    def _confirm(
        self, figure: Figure, proposal: Proposal, how: Fit, followers: int, rivals: tuple[Proposal, ...]
    ) -> Decision:
        right = in_unit(proposal.binding.value, figure, proposal.reading)
        decision = Decision(figure, "agrees" if how is Fit.EXACT else "close", proposal, right, followers=followers)
        decision.rivals = tuple(rival for rival in rivals if rival is not proposal)
        source = self.decisions.get(proposal.binding.figures[0]) if not proposal.binding.steps else None
        is_put_right = any(leaf.is_put_right for leaf in proposal.binding.leaves)
        if (
            source
            and not is_put_right
            and (source.status == "error" or source.query or Doubt.REPEATS_WRONG in source.doubts)
        ):
            decision.status, decision.doubts = "unchecked", (Doubt.REPEATS_WRONG,)
            self.history[figure] = frozenset({source.figure, *self.history.get(source.figure, ())})
        return decision

    def _by_slipped_binding(
        self, case: Case, likeliest: Proposal | None, followers: dict[Proposal, int]
    ) -> Decision | None:
        """A match under another authority, tier or row is no agreement."""
        figure = case.figure
        for proposal in case.fitting():
            if (
                proposal.slip
                and likeliest
                and not case.fits[likeliest]
                and likeliest.reading.role == proposal.reading.role
            ):
                if proposal.cost > w.MOST_TO_QUERY + w.RIVAL or (
                    luck(figure, proposal, ()) > 3 * w.LUCK and not r.is_limit(figure.role)
                ):
                    continue
                decision = Decision(
                    figure, "unchecked", likeliest, slip=Slip(proposal.slip), followers=followers[likeliest]
                )
                doubts = set(doubts_about(figure, likeliest, self.outline, self.decisions))
                decision.doubts = tuple(doubts & _AGAINST_A_SLIPPED_BINDING)
                if decision.followers > 1:
                    decision.doubts = tuple(doubt for doubt in decision.doubts if doubt is not Doubt.OTHER_MEANING)
                if r.is_limit(figure.role) and figure.form is not Form.CELL:
                    decision.doubts += tuple(doubts & {Doubt.OTHER_INPUTS})
                if (proposal.is_sure_slip or decision.followers) and not decision.doubts:
                    decision.evidence = (Evidence.SLIP, *[Evidence.SIBLINGS] * bool(decision.followers))
                decision.doubts = decision.doubts or (() if decision.evidence else (Doubt.CHOICE,))
                accuse(decision)
                decision.query = decision.query and _NOT_WORTH_A_LOOK.isdisjoint(decision.doubts)
                return decision
        return None

    def _weigh(self, decision: Decision, case: Case, rows: int, neighbours: Sequence[Figure]) -> None:
        """Gather the evidence that the likeliest binding is the author's, and the doubts."""
        figure, likeliest = decision.figure, decision.proposal
        assert likeliest
        others = [
            p
            for p in case.proposals
            if p.is_meant and not p.slip and p.cost <= likeliest.cost + w.RIVAL / 2 and p is not likeliest
        ]
        for proposal in (likeliest, *others[:_MOST_RIVALS]):
            slip = slip_in(figure, proposal, neighbours if proposal is likeliest else ())
            if slip and (
                proposal is likeliest or (slip.is_telling and figure.number.digits > 2 and not decision.followers)
            ):
                decision.slip, decision.proposal = slip, proposal
                break
        if not decision.slip and not decision.followers and not _is_near(figure, likeliest):
            decision.proposal = next(
                (p for p in case.proposals[:_MOST_RIVALS] if p.is_meant and not p.slip and _is_near(figure, p)),
                likeliest,
            )
        proposal = decision.proposal or likeliest
        doubts = tuple(dict.fromkeys(doubts_about(figure, proposal, self.outline, self.decisions)))
        is_near = _is_near(figure, proposal)
        if not is_near and not decision.has_telling_slip:
            doubts += (Doubt.FAR_OFF,)
        evidence = []
        if decision.followers and self._siblings_show(decision, doubts, rows):
            evidence.append(Evidence.SIBLINGS)
        if decision.slip and decision.slip.is_telling and proposal.cost <= w.MOST_TO_QUERY:
            is_typo = decision.slip.is_typo and figure.number.digits > 3
            is_limit_in_prose = r.is_limit(figure.role) and figure.form is not Form.CELL and not decision.slip.is_typo
            chief = proposal.binding.leaves[:1]
            is_guess = (proposal.reading.role != figure.role and not is_typo) or (
                Doubt.OTHER_INPUTS in doubts
                and any(leaf.reach is not Reach.OWN and leaf.role != r.FREQUENCY for leaf in chief)
            )
            if (
                not is_guess
                and _outweighs(doubts, is_typo)
                and not (is_limit_in_prose and is_near and Doubt.OTHER_INPUTS in doubts)
            ):
                evidence.append(Evidence.SLIP)
        if Trait.TOTAL in figure.traits and figure.form is Form.CELL and rows > 2 and not decision.followers:
            doubts += (Doubt.WHOLE_COLUMN,)
        if not doubts and proposal.is_meant and proposal.cost <= w.MOST_TO_QUERY:
            evidence.append(Evidence.LABELS)
        # In a sentence a label is only our choice of its words, so there any doubt prevails.
        is_unmistakable = (
            decision.slip and figure.number.digits > (3 if is_near else 2) and (decision.slip.is_typo or not is_near)
        )
        is_loose = figure.form is Form.SENTENCE and doubts and not is_unmistakable
        decision.evidence, decision.doubts = () if is_loose else tuple(evidence), doubts
        accuse(decision)
        is_far_fetched = proposal.cost > w.MOST_TO_QUERY or any(
            leaf.reach is Reach.FAR for leaf in proposal.binding.leaves
        )
        is_far_fetched |= Doubt.FAR_OFF in doubts
        is_idle = bool(_NOT_WORTH_A_LOOK.intersection(doubts)) and not (decision.slip and decision.slip.is_telling)
        if decision.query and (figure.group.doubtful or (not decision.followers and (is_far_fetched or is_idle))):
            decision.query = False

    def _siblings_show(self, decision: Decision, doubts: Sequence[Doubt], rows: int) -> bool:
        figure, proposal = decision.figure, decision.proposal
        assert proposal
        if (
            figure.group.doubtful
            or figure.is_bound
            or row_hides_factor(figure, proposal)
            or (3 if decision.slip and decision.slip.is_telling else 2) * decision.followers < rows - 1
            or {Doubt.FRAGMENT, Doubt.FAR_OFF}.intersection(doubts)
        ):
            return False
        if figure.form is not Form.CELL and set(doubts) & _AGAINST_SIBLINGS_IN_PROSE:
            return False
        # A factor that the text gives for each radio may be another in this row.
        if Doubt.UNUSED in doubts and {Doubt.OTHER_INPUTS, Doubt.MEANING}.intersection(doubts):
            return False
        is_apart = any(leaf.reach is Reach.STATED for leaf in proposal.binding.leaves[:1])
        if (figure.role == r.RATIO and is_apart) or (
            figure.roles == RESULTS and decision.followers < 2 and not decision.slip
        ):
            return False
        if (figure.roles == RESULTS and Doubt.OTHER_MEANING in doubts) or (
            figure.role == r.ALLOWED_GAIN and Doubt.CHOICE in doubts
        ):
            return False
        if Doubt.SHAPE in doubts or (Doubt.UNUSED in doubts and decision.followers < 2):
            return False
        for leaf in proposal.binding.leaves:
            is_open = not leaf.is_sole and leaf.reach not in (Reach.OWN, Reach.NAMED, Reach.SHARED)
            if (
                is_open
                or leaf.reach is Reach.FAR
                or (leaf.reach is Reach.ASSUMED and leaf.role == r.GAIN and decision.followers < 2)
            ):
                return bool(decision.slip and decision.slip.is_telling)
        return decision.followers > 1 or not set(doubts) & {Doubt.LAYOUT, Doubt.UNCONFIRMED} or bool(decision.slip)


def _outweighs(doubts: Sequence[Doubt], is_typo: bool) -> bool:
    return set(doubts) <= _OUTWEIGHED_BY_SLIP | ({Doubt.ASSUMED, Doubt.RULE, Doubt.UNCONFIRMED} if is_typo else set())


def _is_near(figure: Figure, proposal: Proposal) -> bool:
    printed, value = magnitude(figure.number.value, proposal.reading), proposal.binding.value
    return value / _FAR_OFF <= printed <= value * _FAR_OFF
