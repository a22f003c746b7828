"""What a report says of its device in one place, and works with in another."""

from collections.abc import Iterator

from rfsym.review.bind.binding import printed_span
from rfsym.review.extract.figures import Figure, Form
from rfsym.review.extract.keys import heading_over
from rfsym.review.extract.outline import lies_in
from rfsym.review.findings import CLOSE, Check, Note
from rfsym.review.judge.consequences import value_of
from rfsym.review.judge.judge import Judge
from rfsym.review.judge.wording import printed_quantity, quantity
from rfsym.review.lexicon import roles as r
from rfsym.review.lexicon.labels import has
from rfsym.rules.band_names import bands_named

_NO_DECLARED_GAIN = r"limit|exceed|allow|permi|greater|more than|less than|if\b|dipole|directional|total|array"
_MEASUREMENTS = (r"phantom", r"(?:area|zoom) scan|probe", r"drift|tissue.simulating|liquid")


def inconsistencies(judge: Judge) -> Iterator[Check | Note]:
    yield from _swapped_headings(judge)
    yield from _bands_against_frequencies(judge)
    if all(map(judge.outline.conditions.says, _MEASUREMENTS)) and judge.outline.prints(r.SAR):
        confirmed = sum(decision.is_confirmed for decision in judge.decisions.values())
        yield Note(
            "coverage",
            "This is a report of SAR measurements. No measured value can be checked: only conversions, scaling and "
            f"sums were, which covers {confirmed} of its {len(judge.decisions)} figures.",
        )
    elif not judge.outline.prints(r.DIAMETER):
        yield from _greater_gain(judge)
        yield from _too_near(judge)


def _swapped_headings(judge: Judge) -> Iterator[Check]:
    for result, limit in judge.outline.swapped:
        if judge.decisions[result].is_confirmed:
            message = (
                f'The headings "{result.label}" and "{limit.label}" are swapped: the first stands over the '
                f"{r.words_for(result.role)}, and the second over its limit. As printed, the table shows the limit "
                "exceeded."
            )
            cell = heading_over(result, judge.outline.conditions.tables)
            place, printed = (cell.place, cell.text) if cell else (result.place, result.label)
            yield Check("table", place, printed, "error", message, limit.label, what="headings")


def _bands_against_frequencies(judge: Judge) -> Iterator[Note]:
    """A row whose frequency lies outside every band that its name can mean."""
    for group in judge.outline.groups:
        frequencies = [figure for figure in group.having(r.FREQUENCY) if figure.form in (Form.CELL, Form.ENTRY)]
        is_plain = len(frequencies) == 1 and frequencies[0].has_unit and not group.doubtful
        bands = bands_named(group.name) if is_plain else ()
        if bands and not any(lies_in(frequencies[0], band) for band in bands) and has(r"\d", group.name):
            band, frequency = bands[0], frequencies[0]
            message = (
                f'The row "{group.name}" is worked out at {printed_quantity(frequency)}, but a device transmits in '
                f"{band.name} from {float(band.low):g} to {float(band.high):g} MHz. Either the name or the frequency "
                "is wrong, unless this is a base station."
            )
            yield Note("band-name", message, frequency.place)


def _plain(judge: Judge, *roles: str) -> list[Figure]:
    return [
        figure
        for figure in judge.outline.figures
        if figure.role in roles and figure.is_stated and figure.has_unit and not figure.group.doubtful
    ]


def _greater_gain(judge: Judge) -> Iterator[Note]:
    decisions = judge.decisions.values()
    used = [
        leaf.figure
        for decision in decisions
        if decision.proposal and decision.right is not None and decision.figure.role != r.GAIN
        for leaf in decision.proposal.binding.leaves
        if leaf.role == r.GAIN and leaf.figure
    ]
    sheets = {gain.group.sheet for gain in used} - {None}
    stated = [
        gain
        for gain in _plain(judge, r.GAIN)
        if gain.group.sheet not in sheets
        and not gain.is_bound
        and has("gain|ant", gain.label)
        and not has(_NO_DECLARED_GAIN, f"{gain.label} {gain.sentence}")
    ]
    # A loss may have been taken off the gain, and an unexplained result may rest on any gain.
    is_open = any(decision.status == "unchecked" and decision.figure.role in r.LIMIT_OF for decision in decisions)
    if not used or not stated or is_open or judge.outline.prints(r.LOSS):
        return
    greatest, taken = max(stated, key=value_of), max(used, key=value_of)
    least, most = (printed_span(gain, gain.readings[0], gain.number.step / 2) for gain in (greatest, taken))
    if least[0] > most[1] * (1 + CLOSE):
        message = (
            f"A gain of {printed_quantity(greatest)} is stated, but the greatest that went into the results checked "
            f"is {quantity(value_of(taken), greatest.readings[0].unit)}."
        )
        yield Note("greater-gain", message, greatest.place)


def _too_near(judge: Judge) -> Iterator[Note]:
    lengths = _plain(judge, r.DISTANCE, r.SAFE_DISTANCE)
    needed = [length for length in lengths if length.role == r.SAFE_DISTANCE and judge.decisions[length].is_confirmed]
    farthest = max((length for length in lengths if length not in needed), key=value_of, default=None)
    # Where no separation is declared, the safe distance is the one that the report asks for.
    if needed and farthest and has("separat|declar", farthest.label):
        worst = max(needed, key=value_of)
        if printed_span(worst, worst.readings[0], worst.number.step / 2)[0] > value_of(farthest) * (1 + CLOSE):
            message = (
                f"The safe distance of {printed_quantity(worst)} is more than the greatest separation that the "
                f"report states, {quantity(value_of(farthest), worst.readings[0].unit)}."
            )
            yield Note("conclusion", message, worst.place)
