"""A table that is too wide for its page is printed as two, with the same rows."""

from collections.abc import Sequence
from itertools import pairwise

from rfsym.review.extract.figures import Group, Sheet
from rfsym.review.lexicon import roles as r

_INPUTS = (*r.POWERS, r.GAIN, r.FREQUENCY, r.DISTANCE, r.TOLERANCE, r.DUTY, r.LOSS)


def join_halves(sheets: Sequence[Sheet]) -> None:
    """Each row of a second half draws on the first as on its own cells."""
    for first, second in pairwise(sheets):
        if len(first.groups) == len(second.groups) and all(map(_is_same_row, first.groups, second.groups)):
            for earlier, row in zip(first.groups, second.groups, strict=True):
                labels = {figure.label for figure in row.figures}
                # The results of another market's table are no inputs here.
                is_finished = any(r.is_limit(figure.role) for figure in earlier.figures) and any(
                    r.is_limit(figure.role) for figure in row.figures
                )
                row.continued = [
                    figure
                    for figure in (*earlier.continued, *earlier.figures)
                    if figure.label not in labels
                    and (not is_finished or (figure.role in _INPUTS and not row.having(figure.role)))
                ]


def _is_same_row(first: Group, second: Group) -> bool:
    """Whether their names agree, and so do the columns that both print."""
    printed = {figure.label: figure.number.printed for figure in reversed(first.figures) if figure.role in _INPUTS}
    again = {figure.label: figure.number.printed for figure in reversed(second.figures) if figure.label in printed}
    is_named = bool(second.name) and (first.words.startswith(second.words) or second.words.startswith(first.words))
    return (is_named or (bool(again) and not second.name)) and again.items() <= printed.items()
