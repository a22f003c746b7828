"""A cell's text as the value of a key: with its heading's unit, and with its decimal mark settled."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from rfsym.assess.device.table.headings import LIKE
from rfsym.assess.device.table.sheets import Cell
from rfsym.errors import UnitError, quoted
from rfsym.units import Unit

_NOTHING = re.compile(r"[-–—−/\\]+|n\.?/?a\.?", re.IGNORECASE)
_LISTED = ("frequency", "gain", "sar_peak")
_BETWEEN_VALUES = re.compile(r"\s*(?:[;/\n&、]|,\s|(?<=[^\d\s]),|\band\b)\s*")
_PLUS_MINUS = re.compile(r"\s*(?:±|\+\s*/?\s*[-−])\s*")
_UNIT_AT_END = re.compile(r"(?<=[\d\s])[^\d\s.,]+$")
_GROUPED = r"(?<![\d.,])[1-9]\d{0,2}%s\d{3}(?![\d.,])"
_TRUTHS = dict.fromkeys(("true", "yes", "y", "1", "x"), True) | dict.fromkeys(("false", "no", "n", "0"), False)
_WORDS = {
    "head": "head-body",
    "body": "head-body",
    "body-worn": "head-body",
    "extremity": "limb",
    "limb-worn": "limb",
    "limbs": "limb",
    "general-population": "general",
    "uncontrolled": "general",
    "controlled": "occupational",
}


def is_blank(cell: Cell | None) -> bool:
    return cell is None or (not cell.fault and bool(_NOTHING.fullmatch(cell.text)))


def truth(text: str) -> bool | str:
    return _TRUTHS.get(text.casefold(), text)


def word(text: str) -> str:
    """One of the few words that a key takes, however it is capitalised and joined."""
    joined = re.sub(r"[\s_/&]+(and\s+)?", "-", text.strip().casefold())
    return _WORDS.get(joined, joined)


@dataclass(frozen=True)
class Notation:
    """How a table writes decimals, as far as its other numbers show."""

    commas: bool = False
    points: bool = False
    semicolons: bool = False  # between its cells, as where decimals have commas

    @classmethod
    def of(cls, cells: Iterable[Cell], separator: str) -> "Notation":
        text = " ".join(re.sub(_GROUPED % "[.,]", "", each.text) for each in cells if not each.is_number)
        # Where commas part the cells, one that had to be quoted may well mark thousands.
        points = separator == "," or bool(re.search(r"\d\.\d", text))
        return cls(bool(re.search(r"\d,\d", text)), points, separator == ";")

    def settled(self, cell: Cell) -> str:
        if cell.fault:
            raise UnitError(cell.fault)
        if cell.is_number:
            return cell.text
        if (self.commas or (self.semicolons and not self.points)) and (found := re.search(_GROUPED % r"\.", cell.text)):
            whole, decimal = found[0].replace(".", ""), found[0].replace(".", ",")
            raise UnitError(
                f"{quoted(cell.text)} is ambiguous: the table has {'decimal commas' if self.commas else 'semicolons'}, "
                f"so the point could mark thousands. Write {whole} or {decimal}0."
            )
        if self.commas and not self.points:
            return re.sub(_GROUPED % ",", lambda n: n[0].replace(",", "."), cell.text)
        return cell.text

    def value(self, cell: Cell, key: str, unit: Unit | None) -> Any:
        """What a device file would hold."""
        if key not in LIKE:
            if cell.fault:
                raise UnitError(cell.fault)
            if key == "coil_turns":
                return int(cell.text) if re.fullmatch(r"[0-9]{1,9}", cell.text) else cell.text
            reader = truth if key == "correlated" else word if key in ("body", "route") else str
            return reader(re.sub(r"\s*[\n\xa0]\s*", " ", cell.text))
        text = self.settled(cell)
        if key not in _LISTED:
            return with_unit(text, unit)
        if key == "frequency" and (run := re.search(r"\d{3,},\d{4,}|\d{4,},\d{3,}", text)):
            raise UnitError(f"{quoted(run[0])} could be one number or two. Part a list with a comma and a space.")
        parts = [each for each in _BETWEEN_VALUES.split(text) if each] or [text]
        last = _UNIT_AT_END.search(parts[-1])
        return [with_unit(each, last[0] if last else unit) for each in parts]


def with_unit(text: str, unit: Unit | str | None) -> str:
    """A cell's own unit counts before its heading's."""
    number, at, measured = text.partition("@")
    if not re.search(r"[\d.,]\s*$", number) or re.search(r"[a-zA-Z]\s+at\s", number):
        return text
    if unit is None:
        raise UnitError(f"{quoted(text)} has no unit. Put one in the cell or in the heading, or give it with --column.")
    return f"{number.strip()} {'linear' if str(unit) == '1' else unit}{at and ' @'}{measured}"


def plus_minus(text: str, unit: Unit | None) -> tuple[str, str | None]:
    """`7±1` as a level and its tolerance."""
    level, *rest = _PLUS_MINUS.split(text, maxsplit=1)
    if not rest or not level:
        return with_unit(text, unit), None
    tolerance, end = rest[0], _UNIT_AT_END.search(rest[0])
    if end and end[0].casefold() != "db" and not _UNIT_AT_END.search(level):
        level, tolerance = f"{level} {end[0]}", tolerance[: end.start()]
    level = with_unit(level, unit)
    if "db" not in level.casefold() and "db" not in tolerance.casefold():
        raise UnitError(f"the tolerance in {quoted(text)} is not in dB. Give it in dB, or give the greatest power.")
    return level, with_unit(tolerance, "dB")
