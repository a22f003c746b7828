"""What the reviewer must know about the tables themselves: headings that are swapped, and numbers left unread."""

from collections.abc import Iterator

from rfsym.review.findings import Check, Note
from rfsym.review.numbers import roles as r
from rfsym.review.numbers.figures import GUESSED, HEADING, IGNORED, OPERAND, Figure
from rfsym.review.numbers.judge import Judge
from rfsym.review.numbers.outcome import name_of


def swapped_headings(judge: Judge) -> Iterator[Check]:
    """A column of results under the limit's heading, beside a column of limits under the result's."""
    astray: dict[tuple[int | None, str], Figure] = {}
    for figure, outcome in judge.outcomes.items():
        role = outcome.reading.role
        if figure.rows and figure.unit and outcome.confirmed and figure.readings and figure.readings[0].role != role:
            astray.setdefault((figure.table, role), figure)
    for (table, role), figure in astray.items():
        other = astray.get((table, r.HELD_AGAINST.get(role, "")))
        if other and figure.readings[0].role == r.HELD_AGAINST[role] and other.readings[0].role == role:
            message = (
                f'The headings "{figure.label}" and "{other.label}" are swapped: the first stands over the '
                f"{name_of(role)}, and the second over its limit. As printed, the table shows the limit exceeded."
            )
            yield Check("table", figure.place, figure.label, "error", message, other.label, what="headings")


def coverage(judge: Judge) -> Iterator[Note]:
    scope = judge.scope
    used = {leaf.figure for each in judge.outcomes.values() if each.derivation for leaf in each.derivation.leaves()}
    left = [
        each for each in scope.figures if each not in judge.outcomes and not each.marks & {IGNORED, HEADING, OPERAND}
    ]
    left = [each for each in left if each.rows or each.readings]
    given = [each for each in left if each in used]
    unread = [each for each in left if each.rows and not each.readings and each not in used]
    if scope.context.is_measurement:
        message = (
            "This is a report of SAR measurements. No measured value can be checked: only conversions and scaling "
            f"within a row were, which covers {sum(each.confirmed for each in judge.outcomes.values())} of its "
            f"{len(left) + len(judge.outcomes)} figures. Its conclusion was not checked."
        )
        yield Note("coverage", message)
    elif left:
        message = f"Figures that the report states or measures were taken as given: {len(left) - len(unread)}"
        message += f", of which {len(given)} went into the results checked."
        if unread:
            message += f" Numbers in tables that were not understood: {len(unread)}."
        yield Note("coverage", message)
    tables = {each.table: each for each in reversed(judge.outcomes) if GUESSED in each.marks}
    for figure in tables.values():
        message = "The headings of this table do not match its columns. What they hold was worked out from the numbers."
        yield Note("reading", message, figure.place)
