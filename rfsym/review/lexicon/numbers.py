"""Numbers as reports print them, in text that `markup` has made plain."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from rfsym.review.lexicon.units import unit_at
from rfsym.units import Unit

_MOST_DIGITS = 24
_NUMBER = re.compile(
    r"""(?P<digits>[1-9]\d{0,2}(?:,\d{3})+\.\d+ | [1-9]\d{0,2}(?:\.\d{3})+,\d+
                  | (?<![A-Za-z.]\ )[1-9]\d?\ \d{3}(?:[.,]\d+)?(?=\ ?(?:MHz|mW|~|-\ ?\d\ \d{3}))
                  | (?<=[~-]\ )[1-9]\ \d{3}(?!\d) | (?<=\n)[1-9]\d?\ \d{3}(?:[.,]\d+)?(?=\n)
                  | (?<!Band\ )(?:2\ 4|5\ [1-8])\d\d(?:[.,]\d+)?(?=\ ?MHz)
                  | \d+[.,]\d{3}(?:\ \d{3})?\ \d{1,3}(?=\ ?m?W) | \d+(?:[.,]\d+)* | (?<![\w)\]])\.\d+)
    (?: \s?[eE](?P<exponent>[-+]\d{1,3}|\d\d?(?!\d))(?![.,]\d)
      | \s?[*xX·]\s?10\s?(?P<power>\^\s?\(\s?[-+]?\s?\d\d?\s?\) | \^\s?[-+]?\d\d?(?![.,]?\d)
                                 | -\s?\d\d?(?![.,]?\d)) )?""",
    re.VERBOSE,
)
_BEFORE_UNIT = re.compile(r"[ \t]{0,60}(?P<bracket>[(\[]) ?|-|[ \t]{0,30}\n?[ \t]{0,12}")
_CLOSING = re.compile(r" ?[)\]]")
# A cell that holds nothing else may group its digits with spaces.
_GROUPED = re.compile(r"[1-9]\d? \d{3}(?:[.,]\d+)?|\d+[.,]\d{3}(?: \d{3})? \d{1,3}")
_START = re.compile(r"(?:(?<![\w)\]%.])(?<!\d )[-+])?(?<![\d.])\.?\d|(?<=\d )-(?=\d)")
_PART_OF_NAME = re.compile(r"(?:[_§#]|§ |\^ ?\(?|[^\W\d_xXπ]|[^\W\d_][xX])\Z")
_WORD_GOES_ON = re.compile(r"[^\W\d_xXπ]|-?g\b|[xX][A-Za-z]")
_PER_BANDWIDTH = re.compile(r" ?/ ?\d* ?[kM]?[Hh]z")
_SENTENCE_BELOW = re.compile(r"[ \t]*\n[ \t]*[A-Za-z]+ [a-z]")


@dataclass(frozen=True, slots=True)
class Number:
    printed: str
    value: float
    step: float
    """One unit of the last printed digit."""
    start: int
    end: int
    """Where its digits end."""
    unit: Unit | None = None
    unit_end: int = 0
    """Where its unit ends, or else its digits."""

    @property
    def digits(self) -> int:
        """How many significant digits are printed."""
        return len(str(round(abs(self.value) / self.step)).lstrip("0"))


def has_decimal_commas(text: str) -> bool:
    """Whether `1,234` is a little over one in this report."""
    commas = len(re.findall(r"(?<![\d.,])(?:0,\d+|\d+,\d\d?|\d{1,3},\d{4,})(?![.,]?\d)", text))
    points = len(re.findall(r"(?<![\d.§])(?!802\.)\d+\.\d{1,3}(?!\.?\d)", text))
    return 4 * commas > points


def _with_decimal_point(digits: str, decimal_commas: bool) -> str | None:
    """None for what is no number: a clause such as 2.5.1, or a list such as 2402,2480."""
    digits = digits.replace(" ", "")
    if re.fullmatch(r"[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?", digits) and not (
        decimal_commas and re.fullmatch(r"\d+,\d+", digits)
    ):
        return digits.replace(",", "")
    if re.fullmatch(r"[1-9]\d{0,2}(?:\.\d{3})+,\d+", digits):
        return digits.replace(".", "").replace(",", ".") if decimal_commas else None
    if len(digits) > _MOST_DIGITS or len(re.findall("[.,]", digits)) > 1 or re.fullmatch(r"\d{4},\d{4}", digits):
        return None
    return digits.replace(",", ".")


def _unit_after(text: str, end: int) -> tuple[Unit, int] | None:
    gap = _BEFORE_UNIT.match(text, end)
    spelled = None if not gap or _SENTENCE_BELOW.match(text, end) else unit_at(text, gap.end())
    if not gap or not spelled or not gap["bracket"]:
        return spelled
    closing = _CLOSING.match(text, spelled[1])
    return (spelled[0], closing.end()) if closing else None


def number_at(text: str, position: int, decimal_commas: bool = False) -> Number | None:
    """The number whose first digit stands here, without a sign, and with the unit that follows it."""
    found = _NUMBER.match(text, position)
    digits = found and _with_decimal_point(found["digits"], decimal_commas)
    if not found or not digits:
        return None
    exponent = int(re.sub(r"[^-\d]", "", found["exponent"] or found["power"] or "0"))
    if abs(exponent) > _MOST_DIGITS:
        return None
    end = found.end()
    unit, unit_end = _unit_after(text, end) or (None, end)
    step = 10.0 ** (exponent - len(digits.partition(".")[2]))
    return Number(text[position:end], float(f"{digits}e{exponent}"), step, position, end, unit, unit_end)


def numbers_in(text: str, decimal_commas: bool = False) -> Iterator[Number]:
    """The numbers of a text with their signs and units. Exponents, parts of names and spectral densities are none."""
    if _GROUPED.fullmatch(text) and (whole := number_at(text.replace(" ", ""), 0, decimal_commas)):
        yield Number(text, whole.value, whole.step, 0, len(text), None, len(text))
        return
    position = 0
    while found := _START.search(text, position):
        start = found.start()
        first_digit = start + (text[start] in "+-")
        number = number_at(text, first_digit, decimal_commas)
        if number is None:
            position = first_digit + len(re.split(r"[^\d.,]", text[first_digit : first_digit + 80])[0]) or start + 1
            position = max(position, found.end())
            continue
        position = number.unit_end
        if _PART_OF_NAME.search(text, max(start - 3, 0), start):
            position = number.end
        elif not (_PER_BANDWIDTH if number.unit else _WORD_GOES_ON).match(text, position):
            value = -number.value if text[start] == "-" else number.value
            yield Number(text[start : number.end], value, number.step, start, number.end, number.unit, position)
