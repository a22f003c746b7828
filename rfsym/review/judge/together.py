"""What the decisions on other figures say of one: those of its column, of its table and of later results."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping

from rfsym.review.bind.binding import Leaf, Proposal, magnitude
from rfsym.review.bind.inputs import History
from rfsym.review.extract.figures import Figure, Form, Sheet
from rfsym.review.extract.outline import Outline, Reach
from rfsym.review.findings import CLOSE
from rfsym.review.judge.decisions import Decision, Doubt, Evidence, Slip, accuse, withdraw
from rfsym.review.judge.doubts import excess
from rfsym.review.judge.slips import mistyping
from rfsym.review.lexicon import roles as r
from rfsym.review.lexicon.traits import Trait

_LOOKED_AT = 60  # figures
_TERMS = (r.DENSITY, r.RATIO, r.SAR)


def weigh_whole_column(column: list[Decision]) -> None:
    """Labels alone do not convict a column in which no row follows the binding, and many or all differ alike."""
    departing = [
        decision
        for decision in column
        if decision.proposal and decision.right is not None and not decision.is_confirmed and not decision.by_arithmetic
    ]
    if len(departing) < 2 or any(decision.followers for decision in departing):
        return
    factors = [excess(decision.figure, decision.proposal) for decision in departing if decision.proposal]
    slips = Counter(decision.slip.words for decision in departing if decision.slip and not decision.slip.is_typo)
    if len(departing) > 2 or math.isclose(min(factors), max(factors), rel_tol=2 * CLOSE):
        for decision in departing:
            sheet = decision.figure.group.sheet
            is_shared = decision.slip and 2 * slips[decision.slip.words] > len(departing)
            if decision.status == "error" and (not is_shared or (sheet and sheet.flattened)):
                withdraw(decision, Doubt.WHOLE_COLUMN)


def weigh_whole_tables(decisions: Mapping[Figure, Decision]) -> None:
    """Where many of a table's results depart, it is likelier that the table was misread."""
    tables: dict[Sheet, list[Decision]] = defaultdict(list)
    for figure, decision in decisions.items():
        if figure.group.sheet and figure.form is Form.CELL:
            tables[figure.group.sheet].append(decision)
    misread = {sheet for sheet, cells in tables.items() if _seems_misread(sheet, cells)}
    in_column = Counter(figure.family for figure, decision in decisions.items() if decision.departs)
    for figure, decision in decisions.items():
        if not decision.departs:
            continue
        inputs = decision.proposal.binding.figures if decision.proposal and not decision.by_arithmetic else ()
        sheet, others = figure.group.sheet, [given.group for given in inputs if given.group is not figure.group]
        is_shaky = sheet in misread or any(group.sheet in misread or group.doubtful for group in others)
        # A summary need not repeat a figure that could not itself be confirmed.
        is_shaky |= not sheet and any(
            decisions[given].status == "unchecked" and given.form is Form.CELL for given in inputs
        )
        is_isolated = Evidence.SIBLINGS in decision.evidence and decision.followers > 2 * in_column[figure.family]
        is_plain = decision.has_telling_slip or (decision.followers and in_column[figure.family] == 1)
        if is_shaky and not is_isolated:
            withdraw(decision, Doubt.LAYOUT, query=bool(is_plain and (decision.followers > 1 or decision.evidence)))
        elif sheet and (sheet.guessed or (sheet.flattened and not is_plain and not is_isolated)):
            withdraw(decision, Doubt.LAYOUT, query=bool(decision.followers or not sheet.guessed))


def _seems_misread(sheet: Sheet, cells: list[Decision]) -> bool:
    departing = [decision for decision in cells if decision.departs]
    following = sum(decision.is_confirmed for decision in cells)
    unexplained = sum(decision.status in ("error", "unchecked") for decision in cells)
    columns = {decision.figure.family for decision in departing}
    without_slip = sum(not decision.has_telling_slip for decision in departing)
    if sheet.flattened:
        return len(departing) > following or (unexplained > 1 and (3 * unexplained > following or len(columns) > 1))
    return (len(departing) > following and len(columns) > 2) or (sheet.aligned and without_slip > 2)


def weigh_later_results(decisions: Mapping[Figure, Decision], history: History) -> None:
    """A figure in doubt is wrong if a later result of its row follows from its inputs, and not from it."""
    for figure, decision in decisions.items():
        proposal = decision.proposal
        is_open = decision.query and {
            Doubt.LAYOUT,
            Doubt.UNUSED,
            Doubt.WHOLE_COLUMN,
            Doubt.FAR_OFF,
            Doubt.ASSUMED,
        }.isdisjoint(decision.doubts)
        if not (is_open and proposal and proposal.binding.figures and figure.role in (r.EIRP, r.ERP, r.DENSITY)):
            continue
        for later in figure.group.figures[-_LOOKED_AT:]:
            known = decisions[later]
            if later.order > figure.order and known.status == "agrees" and known.proposal and later.number.digits > 1:
                behind = history.get(later, frozenset())
                passes_by = figure not in behind and behind.issuperset(proposal.binding.figures)
                takes_right = any(leaf.is_put_right and leaf.figure is figure for leaf in known.proposal.binding.leaves)
                if (takes_right and later.number.digits > 2) or (
                    passes_by and (later.role != figure.role or later.twin is figure)
                ):
                    decision.evidence = (Evidence.LATER_RESULT,)
                    accuse(decision)
                    break


def look_for_miscopy(decision: Decision, outline: Outline, decisions: Mapping[Figure, Decision]) -> None:
    """A summary that is one digit off a confirmed result of its kind."""
    figure = decision.figure
    is_measured = figure.role == r.SAR and figure.form is Form.CELL
    if not decision.status or figure.number.digits < 4 or r.is_limit(figure.role) or is_measured:
        return
    for earlier in outline.figures[max(figure.order - _LOOKED_AT, 0) : figure.order]:
        is_alike = earlier.role in figure.roles and earlier.number.step == figure.number.step
        is_alike &= figure.form is not Form.CELL or figure.group.words == earlier.group.words != ""
        is_known = earlier in decisions and decisions[earlier].is_confirmed and earlier.family != figure.family
        if is_alike and is_known and (slip := mistyping(figure, [earlier.number.value])) and slip.is_telling:
            decision.status, decision.right, decision.doubts = "error", earlier.number.value, ()
            decision.slip, decision.evidence = Slip(f"it is miscopied from {earlier.place}"), (Evidence.SLIP,)


def repeated_terms(outline: Outline, decisions: Mapping[Figure, Decision]) -> Iterator[Decision]:
    """The terms of written-out sums that are confirmed results."""
    operands = {(figure.place.index, figure.number.printed): figure for figure in outline.unknown}
    for total in outline.figures:
        if not (total.worked and total.worked.addends and decisions[total].is_confirmed):
            continue
        results = {
            figure.number.value: figure
            for figure in outline.figures[max(total.order - 4 * _LOOKED_AT, 0) : total.order]
            if figure.role in _TERMS and decisions[figure].is_confirmed and figure.number.digits > 1
        }
        for operand in total.worked.operands:
            term, source = operands.get((operand.place.index, operand.printed)), results.get(operand.value)
            if term and source:
                yield _repeating(term, source)


def find_results_of_summaries(outline: Outline, decisions: dict[Figure, Decision]) -> None:
    """A summary may stand before the calculation that it repeats. If it claims the worst, none before may be worse."""
    for figure, decision in decisions.items():
        if (
            decision.status != "unchecked"
            or decision.right is not None
            or figure.number.digits < 3
            or r.is_limit(figure.role)
        ):
            continue
        for later in outline.figures[figure.order + 1 : figure.order + 4 * _LOOKED_AT]:
            if decisions[later].is_confirmed and later.readings[:1] and later.readings[0] in figure.readings:
                if later.number.value == figure.number.value and later.family != figure.family:
                    decisions[figure] = _repeating(figure, later)
                if later.number.value >= figure.number.value and (
                    Trait.WORST in figure.traits or decisions[figure].is_confirmed
                ):
                    break


def _repeating(figure: Figure, source: Figure) -> Decision:
    reading = source.readings[0]
    leaf = Leaf(reading.role, magnitude(source.number.value, reading), 0, reading.unit, Reach.OWN, source)
    return Decision(figure, "agrees", Proposal(leaf, reading, 0, is_repeat=True), source.number.value)


def weigh_repeated_errors(decisions: Mapping[Figure, Decision]) -> None:
    """Several errors of one kind, with no slip to explain them, are more often one misreading of ours."""
    unexplained: dict[str, list[Decision]] = defaultdict(list)
    for figure, decision in decisions.items():
        is_explained = decision.slip and decision.slip.is_telling and not decision.slip.is_typo
        if decision.status == "error" and not decision.by_arithmetic and not is_explained:
            unexplained[figure.role].append(decision)
    for alike in unexplained.values():
        for decision in alike if len(alike) > 1 else ():
            is_outnumbered = decision.figure.form is Form.CELL and decision.followers >= len(alike) + (len(alike) > 2)
            if not is_outnumbered:
                withdraw(decision, Doubt.REPEATED)
