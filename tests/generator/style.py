"""One lab's habits: its words, units, digits and signs."""

import random
import re
from functools import cached_property

from tests.generator import words

_DECIMALS_BY_QUANTITY = {
    "limit": (1, 2, 2, 3, 3, 4),
    "ratio": (2, 3, 3, 4, 4),
    "share": (2, 3, 3, 4),
    "sum": (2, 3, 3, 4),
    "exclusion value": (1, 2, 2, 3, 4),
    "rounded power": (0,),
    "wavelength": (3, 4, 5, 6),
    "scaling": (2, 3, 3),
    "exponent": (2, 3, 4),
    "splsr": (2, 3),
}
_DECIMALS_BY_UNIT = {
    "mW": (1, 2, 2, 2, 3, 4),
    "W": (2, 3, 3, 4),
    "mW/cm²": (3, 3, 4, 4, 5, 6),
    "W/m²": (2, 3, 3, 4),
    "W/kg": (2, 3, 3),
    "numeric": (2, 2, 3, 4),
    "m": (2, 2, 3),
    "GHz": (3,),
}
_USUAL_DECIMALS = (1, 2, 2, 2)
_DECIMAL_POINT = re.compile(r"(?<=\d)\.(?=\d)")


class Style:
    """Each habit follows from the seed and the habit's name, so it is the same wherever it is asked for."""

    def __init__(self, seed):
        self._seed, self._draws = seed, {}

    def _draw(self, habit):
        if habit not in self._draws:
            self._draws[habit] = random.Random(f"{self._seed}/{habit}").random()
        return self._draws[habit]

    def pick(self, habit, options):
        return options[int(self._draw(habit) * len(options))]

    def has(self, habit, chance):
        return self._draw(habit) < chance

    @cached_property
    def decimal_comma(self):
        return self.has("decimal comma", 0.14)

    @cached_property
    def least_digits(self):
        """The significant digits that a small result keeps."""
        return self.pick("least digits", (1, 2, 2, 3))

    @cached_property
    def scientific_below(self):
        return self.pick("scientific below", (1e-3, 1e-4, 1e-4, 1e-6))

    @cached_property
    def carries_rounded(self):
        """Whether the author works from the printed figures, as with a calculator."""
        return self.has("calculator", 0.3)

    @property
    def verdict_words(self):
        return self.pick("verdict words", words.VERDICTS)

    def decimals(self, what, unit):
        if unit == "%" or unit.startswith("dB"):
            return self.pick(f"decimals in {unit}", _USUAL_DECIMALS)
        if self.has("unrounded cells", 0.04) and what != "rounded power":
            return 7
        options = _DECIMALS_BY_QUANTITY.get(what) or _DECIMALS_BY_UNIT.get(unit, _USUAL_DECIMALS)
        return self.pick(f"decimals of {what} in {unit}", options)

    def number(self, text):
        """Text with decimal points, as this lab prints it."""
        return _DECIMAL_POINT.sub(",", text) if self.decimal_comma else text

    def figure(self, figure):
        digits = self.number(figure.text or figure.rounded(self)[0])
        if figure.rule and self.has("thousands", 0.12) and re.fullmatch(r"\d{4,}\.\d+", digits):
            whole, _, fraction = digits.partition(".")
            return f"{int(whole):,}.{fraction}"
        if figure.what == "frequency" and self.has("spaced thousands", 0.05) and re.fullmatch(r"\d{4}", digits):
            return f"{digits[0]} {digits[1:]}"
        if "E-" in digits:
            mantissa, _, exponent = digits.partition("E-")
            form = self.pick("exponents", ("{}E-{:02}", "{}E-{:02}", "{}e-{}", "{} x 10^-{}", "{} × 10^-{}"))
            return form.format(mantissa, int(exponent))
        return f"−{digits[1:]}" if digits.startswith("-") and self.has("true minus", 0.12) else digits

    def word(self, what):
        return self.pick(f"name of {what}", words.NAMES[what])

    def tier(self, occupational):
        return self.pick("tiers", words.TIERS)[occupational]

    def name(self, figure):
        name = self.word(figure.what)
        if "{}" in name:
            return name.format(figure.qualifier)
        if not figure.qualifier or figure.what == "higher power":
            return name
        is_suffix = self.has("qualifier last", 0.3) and not figure.what.startswith("chain")
        return f"{name}, {figure.qualifier}" if is_suffix else f"{figure.qualifier} {name}"

    def unit(self, unit):
        """The spellings of the squared units stand in step, so that a lab writes all its squares alike."""
        habit = "squares" if "²" in unit else f"spelling of {unit}"
        return self.pick(habit, words.UNITS[unit]) if unit in words.UNITS else unit

    def bracketed_unit(self, unit):
        brackets = self.pick("unit brackets", ("({})", "({})", "({})", "({})", "[{}]", "[{}]", "in {}", "/ {}"))
        return ("({})" if unit == "numeric" else brackets).format(self.unit(unit)) if unit else ""

    def heading(self, figure):
        unit = self.bracketed_unit(figure.unit)
        space = "" if unit.startswith("(") and self.has("tight headings", 0.2) else " "
        return f"{self.name(figure)}{space}{unit}".strip()

    def attach_unit(self, number, unit):
        if unit == "numeric":
            return f"{number} ({self.unit(unit)})"
        is_tight = self.has("tight units", 0.25) and self.unit(unit) == unit
        return f"{number}{'' if is_tight else ' '}{self.unit(unit)}" if unit else number

    def arithmetic(self, working):
        working = working.replace(" / ", self.pick("division", (" / ", " / ", "/")))
        working = working.replace(" × ", self.pick("times", (" × ", " × ", " x ", " * ", "*", " · ")))
        working = working.replace("π", self.pick("pi", ("π", "π", "π", "pi", "3.14", "3.1416")))
        working = working.replace("²", self.pick("square", ("²", "²", "^2")))
        working = working.replace("√", self.pick("root", ("√", "√", "sqrt", "SQRT")))
        return self.number(working)
