"""A transmitter's band: the range that the report prints for it, or else its name, or else its channels."""

from collections.abc import Sequence
from functools import lru_cache

from rfsym.review.draft.inputs import Input
from rfsym.review.draft.model import Entry
from rfsym.review.draft.names import squeezed
from rfsym.review.draft.quantities import NOT_STATED, digits
from rfsym.review.extract.figures import Figure
from rfsym.review.extract.outline import Outline, lies_in
from rfsym.review.lexicon import roles as r
from rfsym.rules.band_names import bands_named

_MHZ = 1e6


def frequency_entry(name: str, frequencies: Sequence[Input], outline: Outline) -> Entry:
    bands = bands_named(name)
    places = tuple(dict.fromkeys(given.figure.place for given in frequencies))
    low, high = min((f.value for f in frequencies), default=0), max((f.top for f in frequencies), default=0)
    if bands and not all(any(lies_in(given.figure, band) for band in bands) for given in frequencies):
        return Entry(None, places, f"the report takes {_range(low, high)}, which is outside {bands[0].name}")
    if any(given.top > given.value for given in frequencies):
        return Entry(_range(low, high), places)
    for stated in map(Input.of, _ranges_by_name(outline).get(squeezed(name), ())):
        if not frequencies or stated.value <= low <= high <= stated.top:
            return Entry(_range(stated.value, stated.top), (stated.figure.place,))
    # The name of an unlicensed band says less than its channels do, since few radios use the whole of it.
    if len(bands) == 1 and not (frequencies and bands[0].unlicensed):
        return Entry(bands[0].name, places, "the band of that name")
    if not frequencies:
        return Entry(remark=NOT_STATED)
    return Entry(_range(low, high), places, "" if high > low else "the report gives no more of the band")


@lru_cache(maxsize=1)
def _ranges_by_name(outline: Outline) -> dict[str, list[Figure]]:
    found: dict[str, list[Figure]] = {}
    for figure in outline.figures:
        if figure.role == r.FREQUENCY and figure.upper is not None and figure.is_stated and figure.has_unit:
            for words in (figure.label, figure.subject, figure.group.name if figure.group.sheet else ""):
                found.setdefault(squeezed(words), []).append(figure)
    return found


def _range(low: float, high: float) -> str:
    return "-".join(dict.fromkeys(digits(end / _MHZ) for end in (low, high))) + " MHz"
