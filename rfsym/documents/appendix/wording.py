"""The words and figures that the parts of an appendix share."""

import re
from collections.abc import Sequence
from fractions import Fraction

from rfsym.assess.assessment import RuleSetResult
from rfsym.assess.margins import Margin
from rfsym.assess.names import Verdict
from rfsym.assess.results import Point, RouteResult, TransmitterResult
from rfsym.assess.routes import MHZ
from rfsym.core import Symbol
from rfsym.documents.model import Break, Text, Tone, Toned
from rfsym.prose import listed
from rfsym.units import Quantity, Unit, against, significant
from rfsym.units.figures import digits_apart, in_full, rounded

NONE = "–"
MOST_NAMES = 8

TONES: dict[Verdict, Tone] = {
    Verdict.EXEMPT: "pass",
    Verdict.COMPLIES: "pass",
    Verdict.EVALUATION_REQUIRED: "caution",
    Verdict.EXCEEDS: "fail",
}
# As labs head their columns, by the symbol's name. Any other is headed by its meaning.
_HEADINGS = {
    "power": "Conducted power",
    "eirp": "EIRP",
    "erp": "ERP",
    "greater_power": "Greater power",
    "power_density": "Power density",
    "field": "Electric field",
    "magnetic_field": "Magnetic field",
    "sar": "SAR",
    "exclusion_value": "Exclusion value",
    "threshold": "Threshold",
    "limit": "Limit",
}
_FREQUENCY_DIGITS = 7


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def signed(figures: str) -> str:
    """With a real minus sign."""
    return re.sub(r"(?<![\w.])-(?=\d)", "−", figures)


def verdict_words(verdict: Verdict, *, doubted: bool = False) -> Text:
    return Toned(capital(verdict.replace("-", " ")) + ("*" if doubted else ""), TONES[verdict])


def market(result: RuleSetResult) -> str:
    return f"{result.rules.market} ({result.rules.name})"


def names(words: Sequence[str], between: str = ", ", most: int = MOST_NAMES) -> str:
    return listed(words, between, most, between)


def label(symbol: Symbol) -> str:
    return _HEADINGS.get(symbol.name) or capital(symbol.meaning)


def heading(words: str, unit: Unit) -> Text:
    return [words, Break(), f"({unit})"] if unit.suffix else words


def compared_symbols(point: Point) -> tuple[Symbol, Symbol]:
    """Those of the value and of its limit."""
    symbols = {symbol.name: symbol for symbol in point.trace.formula.symbols}
    return symbols[point.method.value], symbols[point.method.limit]


def apart(value: Quantity, limit: Quantity) -> tuple[str, str]:
    """The digits of a value and of its limit, in the limit's unit. They are the same only if the two are equal."""
    magnitude = value.magnitude(limit.unit)
    return against(magnitude, limit.value), against(limit.value, magnitude)


def megahertz(frequency: Quantity) -> str:
    """A frequency just beside a breakpoint is rounded away from it, so that it stays on its own side."""
    value = frequency.magnitude(MHZ)
    near = rounded(value, _FREQUENCY_DIGITS)
    if near == value or digits_apart(value, near, _FREQUENCY_DIGITS) < 11:
        return in_full(value, _FREQUENCY_DIGITS)
    return significant(value, _FREQUENCY_DIGITS, "down" if value < near else "up")


def ratio_words(ratio: Fraction | None) -> str:
    return NONE if ratio is None else against(ratio)


def margin_words(margin: Margin | None) -> str:
    """In dB, rounded to the safe side."""
    decibels = margin.decibels if margin else None
    return NONE if decibels is None else signed(significant(decibels, 3, direction="down"))


def route_outcome(result: TransmitterResult, route: RouteResult, mark: str) -> Text:
    """An exemption that is not met is no failure, and nor is a calculation that does not hold or was replaced."""
    kind = route.route.kind
    if route.passes:
        return Toned(("Met" if kind in ("exemption", "condition") else "Pass") + mark, "pass")
    if kind in ("exemption", "condition"):
        return f"Not met{mark}"
    if result.has_replaced(route):
        return f"Replaced{mark}"
    return Toned(f"Fail{mark}", "fail") if kind == "evaluation" and result.verdict is Verdict.EXCEEDS else f"Over{mark}"
