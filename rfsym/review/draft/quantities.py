"""An input as a device file spells it."""

from decimal import Decimal

from rfsym.review.draft.inputs import Input
from rfsym.review.draft.model import Entry
from rfsym.review.lexicon import roles as r
from rfsym.review.lexicon.units import from_si
from rfsym.units import UNITS

NOT_STATED = "not found in the report"
_WRITTEN_IN = {r.GAIN: ("dBi", "dBd"), r.DUTY: ("%",), r.LOSS: ("dB",), r.TOLERANCE: ("dB",)}
"""The units that a key takes, where those are not all that reports print. Another is converted to the first."""


def digits(number: float, figures: int = 9) -> str:
    return f"{Decimal(f'{round(number, 12) + 0:.{figures}g}'):f}"


def text_of(given: Input) -> str:
    """Of a range, the upper end."""
    names = _WRITTEN_IN.get(given.role, (given.unit.name,))
    unit = given.unit if given.unit.name in names else UNITS[names[0]]
    is_exact = given.is_printed and unit is given.unit
    value = min(given.value, given.top) if given.role in (r.DISTANCE, r.LOSS) else max(given.value, given.top)
    return f"{digits(from_si(value, unit), 9 if is_exact else 4)} {unit}"


def entry_of(given: Input) -> Entry:
    places = (given.figure.place,)
    if not given.is_sure:
        return Entry(None, places, f"perhaps {text_of(given)}, but no result bears that out")
    return Entry(text_of(given), places, "" if given.is_printed else "worked out from the figures there")
