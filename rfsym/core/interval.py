"""Ranges of numbers, written as regulations write them."""

import re
from dataclasses import dataclass
from fractions import Fraction

from rfsym.errors import DeclarationError
from rfsym.units.figures import in_full

_NUMBER = r"\s*(-?[0-9.]+)\s*"


@dataclass(frozen=True)
class Interval:
    """An end that is None is unbounded."""

    low: Fraction | None = None
    high: Fraction | None = None
    includes_low: bool = True
    includes_high: bool = True

    @classmethod
    def read(cls, text: str) -> "Interval":
        """`0.3-1.34` (both ends included), `[0.3, 1.5)`, `(20, 40]`, `< 20`, `>= 6000` or `= 300`."""
        if found := re.fullmatch(rf"{_NUMBER}-{_NUMBER}", text):
            return cls(Fraction(found[1]), Fraction(found[2]))
        if found := re.fullmatch(rf"([\[(]){_NUMBER},{_NUMBER}([\])])", text):
            return cls(Fraction(found[2]), Fraction(found[3]), found[1] == "[", found[4] == "]")
        if found := re.fullmatch(rf"(<=?|>=?|=){_NUMBER}", text):
            sign, end = found[1], Fraction(found[2])
            return cls(None if "<" in sign else end, None if ">" in sign else end, sign != ">", sign != "<")
        raise DeclarationError(f'"{text}" is not a range. Write it as "0.3-1.34", "[0.3, 1.5)", "< 20" or ">= 6000".')

    def __contains__(self, value: Fraction) -> bool:
        above = self.low is None or (value >= self.low if self.includes_low else value > self.low)
        return above and (self.high is None or (value <= self.high if self.includes_high else value < self.high))

    def __and__(self, other: "Interval") -> "Interval":
        """The overlap, which is false if there is none."""
        lows = [(interval.low, not interval.includes_low) for interval in (self, other) if interval.low is not None]
        highs = [(interval.high, interval.includes_high) for interval in (self, other) if interval.high is not None]
        low, excludes_low = max(lows, default=(None, False))
        high, includes_high = min(highs, default=(None, True))
        return Interval(low, high, not excludes_low, includes_high)

    def __bool__(self) -> bool:
        if self.low is None or self.high is None:
            return True
        return self.low < self.high or (self.low == self.high and self.includes_low and self.includes_high)

    @property
    def ends(self) -> tuple[Fraction, ...]:
        return tuple(end for end in (self.low, self.high) if end is not None)

    def scaled(self, factor: Fraction) -> "Interval":
        low, high = (None if end is None else end * factor for end in (self.low, self.high))
        return Interval(low, high, self.includes_low, self.includes_high)

    def words(self, suffix: str = "") -> str:
        """Such as `0.3 to 6 GHz`, `above 0 mW` or `0.3 to under 1.5 GHz`."""
        if self.low is None:
            return "any value" if self.high is None else self._upper("up to ") + suffix
        low = in_full(self.low)
        if self.high is None:
            return f"{low}{suffix} or more" if self.includes_low else f"above {low}{suffix}"
        if self.low == self.high:
            return low + suffix
        return f"{'' if self.includes_low else 'above '}{low} to {self._upper('')}{suffix}"

    def _upper(self, included: str) -> str:
        assert self.high is not None
        return (included if self.includes_high else "under ") + in_full(self.high)
