"""What the rows of a table have in common when they are worked out alike, and how one departs from the rest."""

from collections.abc import Hashable

from rfsym.review.bind.binding import Proposal
from rfsym.review.bind.inputs import History
from rfsym.review.extract.figures import Figure, Form
from rfsym.review.extract.outline import Reach
from rfsym.review.lexicon import roles as r


def pattern_of(proposal: Proposal, history: History) -> Hashable:
    """What two rows share if they are worked out alike: the columns at the root, and the rules that are used."""
    marks: set[Hashable] = {proposal.reading}
    for leaf in proposal.binding.leaves:
        if leaf.figure and leaf.reach is Reach.OWN:
            behind = [figure for figure in history.get(leaf.figure, ()) if not history.get(figure)]
            is_limit = r.is_limit(leaf.role)
            marks |= {
                root.family if root.group is leaf.figure.group else root.role
                for root in (behind if behind and not is_limit else [leaf.figure])
            }
        else:
            marks.add(leaf.role)
    for step in proposal.binding.steps:
        relation = step.relation
        if relation.authority or relation.needs_citing or not relation.formula:
            marks.add((relation.formula or relation.way.partition(" in ")[0], relation.options))
            marks |= {relation.way} if step.role == r.EXCLUSION_VALUE else set()
    return frozenset(marks)


def departs_from_siblings(
    fitting: Proposal, likeliest: Proposal, followers: dict[Proposal, int], rows: int, figure: Figure
) -> bool:
    """Whether a row takes another of its own columns, or another limit, than nearly all of its siblings."""
    if (
        figure.form is not Form.CELL
        or (
            (figure.group.sheet is not None and (figure.group.sheet.flattened or bool(figure.group.shared)))
            or not figure.is_labelled
            or figure.number.digits < 2
        )
        or followers[likeliest] < max(2, 2 * (followers[fitting] + 1))
        or not likeliest.is_meant
    ):
        return False
    own, theirs = ({leaf.figure for leaf in p.binding.leaves if leaf.reach is Reach.OWN} for p in (fitting, likeliest))
    rules = [
        {(s.relation.authority, s.relation.options) for s in p.binding.steps if s.relation.authority}
        for p in (fitting, likeliest)
    ]
    is_sum = figure.role == r.TOTAL or fitting.is_repeat or figure.role == r.ALLOWED_GAIN
    return not is_sum and (bool(theirs - own) or (rules[0] != rules[1] and all(rules) and figure.role != r.THRESHOLD))


def departure(fitting: Proposal, likeliest: Proposal) -> str:
    used = {leaf.role for leaf in fitting.binding.leaves}
    missing = [leaf for leaf in likeliest.binding.leaves if leaf.figure and leaf.figure not in fitting.binding.figures]
    rule = next((step.relation for step in fitting.binding.steps if step.relation.authority), None)
    if not missing and rule:
        return f"it follows another limit than the other rows: {rule.authority}, {rule.title}"
    name = r.words_for(missing[0].role) if missing else "input"
    return (
        f"it takes another {name} than the other rows"
        if missing and missing[0].role in used
        else f"the {name} is left out"
    )
