"""A cell's text as the value of a key: with its heading's unit, and with its decimal mark settled."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from rfsym.assess.device.table.headings import LIKE, Meaning
from rfsym.assess.device.table.sheets import Cell
from rfsym.errors import UnitError, quoted
from rfsym.units import UNITS, Unit, read_quantity

_NOTHING = re.compile(r"[-–—−/\\]+|n\.?/?a\.?", re.IGNORECASE)
_LISTED = ("gain", "sar_peak")
_SWITCHES = ("correlated", "unlicensed", "shares_time")
_KEYWORD_KEYS = ("body", "route", "tier", "antenna")
_BETWEEN_VALUES = re.compile(r"\s*(?:[;/\n&、]|,\s|(?<=[^\d\s]),|\band\b)\s*")
_NUMBER = r"\d+(?:[.,]\d+)?"
_UP, _DOWN = rf"\+\s*({_NUMBER})\s*(?:dBm?)?", rf"[-−–]\s*{_NUMBER}\s*(?:dBm?)?"
# ±1, +1/-3 or -3/+1, perhaps in brackets, with its unit.
_TOLERANCE = re.compile(
    rf"\s*\(?\s*(?:(?:±|\+\s*/?\s*[-−])\s*({_NUMBER})|{_UP}\s*[/~,]?\s*{_DOWN}|{_DOWN}\s*[/~,]\s*{_UP})"
    r"\s*(?P<unit>[^\d\s().,]*)\s*\)?\s*(?P<last>[a-zA-Zµ]*)$"
)
_LEVEL_RANGE = re.compile(
    rf"([-+−]?{_NUMBER})\s*(?:[a-zA-Z]{{1,3}})?\s*(?:[~～]|to)\s*([-+−]?{_NUMBER})(\s*[a-zA-Zµ]*)"
)
_BELOW, _ABOVE = r"(?:<=?|[≤≦＜])\s*", r"(?:>=?|[≥≧＞])\s*"
# An upper bound of these is the worst case.
_BOUNDED_ABOVE = ("duty", "sar_1g", "sar_10g", "field", "measured_e", "measured_h", "measured_density")
# The rules that reach down to the skin hold one threshold for all separations up to this.
_LEAST_SEPARATION_MM = 5
_LONGEST_FIGURE = 100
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
    "general-public": "general",
    "public": "general",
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
        text = " ".join(re.sub(_GROUPED % "[.,]", "", cell.text) for cell in cells if not cell.is_number)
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
        if key in LIKE:
            return self.parsed(self.settled(cell), key, unit)
        if cell.fault:
            raise UnitError(cell.fault)
        if key == "coil_turns":
            return int(cell.text) if re.fullmatch(r"[0-9]{1,9}", cell.text) else cell.text
        if key == "rules":
            return rule_sets([cell.text])
        reader = truth if key in _SWITCHES else word if key in _KEYWORD_KEYS else str
        return reader(re.sub(r"\s*[\n\xa0]\s*", " ", cell.text))

    @staticmethod
    def parsed(text: str, key: str, unit: Unit | None) -> Any:
        """Of a quantity whose decimal mark is settled."""
        if key in _LISTED:
            return listed_parts(text, unit)
        if key == "distance":
            return separation(text, unit)
        if key == "tolerance":
            return with_unit(upper_side(text) or text, unit or ("dB" if upper_side(text) else None))
        return with_unit(re.sub(f"^{_BELOW}", "", text) if key in _BOUNDED_ABOVE else text, unit)


def rule_sets(texts: Iterable[str]) -> list[str]:
    return [name for text in texts for name in re.split(r"[,;/+&\s]+", text) if name]


def listed_parts(text: str, unit: Unit | None) -> list[str]:
    """A unit at the end of a list is that of all its parts."""
    parts = [part for part in _BETWEEN_VALUES.split(text) if part] or [text]
    last = _UNIT_AT_END.search(parts[-1])
    return [with_unit(part, last[0] if last else unit) for part in parts]


def is_bound(text: str) -> bool:
    return bool(re.match(f"{_BELOW}|{_ABOVE}", text))


def separation(text: str, unit: Unit | None) -> str:
    """`≥20` is a least distance, as a separation is. `<5` mm is one too, but `<20` cm says nothing of it."""
    length = with_unit(re.sub(f"^(?:{_BELOW}|{_ABOVE})", "", text), unit)
    if re.match(_BELOW, text) and read_quantity(length, UNITS["mm"]).magnitude("mm") > _LEAST_SEPARATION_MM:
        raise UnitError(f"{quoted(text)} is only an upper bound. Give the least distance from the antenna to a person.")
    return length


def with_unit(text: str, unit: Unit | str | None) -> str:
    """A cell's own unit counts before its heading's."""
    number, at, measured = text.partition("@")
    if not re.search(r"[\d.,]\s*$", number) or re.search(r"[a-zA-Z]\s+at\s", number):
        return text
    if unit is None:
        raise UnitError(f"{quoted(text)} has no unit. Put one in the cell or in the heading, or give it with --column.")
    return f"{number.strip()} {'linear' if str(unit) == '1' else unit}{at and ' @'}{measured}"


def twins(text: str, meaning: Meaning) -> list[tuple[str, Unit | None]]:
    """A cell that gives one figure in two units, as `406 (26.1 dBm)` or as `15 / 31.6` under "dBm/mW"; or the cell."""
    if meaning.second_unit:
        first, slash, second = text.partition("/")
        if not slash and re.search(r"\d\s*$", text):
            raise UnitError(f"{quoted(text)} could be in either unit of its heading. Put the unit in the cell.")
        return [(first.strip(), meaning.unit), (second.strip(), meaning.second_unit)] if slash else [(text, None)]
    both = re.fullmatch(r"([^()]+)\(\s*([-−]?[\d.,]+\s*(?:dB[imdW]|m?W))\s*\)", text)
    return [(both[1].strip(), meaning.unit), (both[2], None)] if both else [(text, meaning.unit)]


def upper_side(text: str) -> str:
    """Of a cell that is only a tolerance, such as `±1` or `+1/-3 dB`; or nothing."""
    found = _TOLERANCE.match(text) if len(text) < _LONGEST_FIGURE else None
    return f"{found[1] or found[2] or found[3]} {_unit_of(found)}".strip() if found else ""


def _unit_of(tolerance: re.Match[str]) -> str:
    return tolerance["unit"] or ("dB" if re.search(r"dB(?!m)", tolerance[0]) else "")


def level_and_tolerance(text: str, unit: Unit | None) -> tuple[str, str | None]:
    """Of `7±1` or `23 +1/-3`, the level and the upper tolerance. Of `6~8` or `≤8`, the greatest level."""
    if len(text) > _LONGEST_FIGURE:
        return with_unit(text, unit), None
    text = re.sub(f"^{_BELOW}", "", text)
    if ends := _LEVEL_RANGE.fullmatch(text):
        top = max(ends[1], ends[2], key=lambda end: float(end.replace(",", ".").replace("−", "-")))
        if len(set(re.findall(r"[a-zA-Zµ]+", text.replace("to", " ")))) < 2:
            return with_unit(top + ends[3], unit), None
    found = _TOLERANCE.search(text)
    if not found or not found.start():
        return with_unit(text, unit), None
    level, own = text[: found.start()], _unit_of(found)
    # In "7±1 dBm" and "7 (±1) dBm" the last unit is the level's.
    last = found["last"] or (own if own.casefold() != "db" else "") or ("dBm" if "dBm" in found[0] else "")
    level = with_unit(f"{level} {last}" if last and last != "%" and not _UNIT_AT_END.search(level) else level, unit)
    if own.casefold() != "db" and ("db" not in level.casefold() or own.casefold() not in ("", "dbm", "dbw")):
        raise UnitError(f"the tolerance in {quoted(text)} is not in dB. Give it in dB, or give the greatest power.")
    return level, f"{found[1] or found[2] or found[3]} dB"
