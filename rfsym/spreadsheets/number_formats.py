"""A worksheet's number as its format displays it."""

import datetime
import re
from contextlib import suppress
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache

from rfsym.spreadsheets.grid import Kind, StoredCell

_PIECE = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]|General|[0#?.,]*[0#?][0#?.,]*(?:[Ee][-+][0#]+)?|.', re.I | re.S)
_DIGITS = re.compile(r"([0#?,]*)(?:\.([0#?]*))?(,*)(?:[Ee]([-+])([0#]+))?")
# Excel keeps 15 significant digits, and a cell of the General format shows 11 characters.
_GENERAL_WIDTH = 11
_LONGEST_FORMAT = 255
_EXACT = Context(prec=700, rounding=ROUND_HALF_UP)
_DAY_ZERO = datetime.datetime(1899, 12, 30)
_DATE_PIECE = re.compile(r"[dmyhs]|\[(?:h+|m+|s+)\]", re.I)


def in_full(number: float) -> Decimal:
    """Excel keeps 15 digits; what a binary float holds beyond them was never typed."""
    return Decimal(f"{number:.15g}")


def number_cell(number: float, format: str, *, is_formula: bool = False) -> StoredCell:
    if not abs(number) < 1e308:
        return StoredCell("#NUM!", Kind.ERROR, is_formula=is_formula)
    value = in_full(number)
    pieces = _section(value, format)[1]
    if _is_date(format):
        text = str(value)
        with suppress(OverflowError):
            text = str(_DAY_ZERO + datetime.timedelta(seconds=round(number * 86400))).removesuffix(" 00:00:00")
        return StoredCell(text, Kind.DATE, is_formula=is_formula)
    # A per cent sign multiplies by 100, and each comma after the digits divides by 1000.
    thousands = sum(len(piece) - len(piece.rstrip(",")) for piece in pieces if _is_digits(piece))
    scaled = value.scaleb(2 * min(pieces.count("%"), 2) - 3 * thousands)
    return StoredCell(displayed(number, format), Kind.NUMBER, scaled, is_formula=is_formula)


@lru_cache(maxsize=256)
def _sections(format: str) -> tuple[tuple[str, ...], ...]:
    sections: list[list[str]] = [[]]
    for piece in _PIECE.findall(format[:_LONGEST_FORMAT]):
        sections.append([]) if piece == ";" else sections[-1].append(piece)
    return tuple(map(tuple, sections))


@lru_cache(maxsize=256)
def _is_date(format: str) -> bool:
    """Some programs leave the letters of a unit unquoted, as in `0.0 dBm`."""
    pieces = _sections(format)[0]
    has_digits = any(map(_is_digits, pieces)) and ":" not in pieces
    return any(map(_DATE_PIECE.fullmatch, pieces)) and not has_digits


def _is_digits(piece: str) -> bool:
    return bool(_DIGITS.fullmatch(piece)) and piece.strip(",.") != ""


def _section(value: Decimal, format: str) -> tuple[int, tuple[str, ...]]:
    """Which of the format's sections holds for the value (positive, negative, zero), and its pieces."""
    sections = _sections(format)
    index = 1 if value < 0 and len(sections) > 1 else 2 if value == 0 and len(sections) > 2 else 0
    return index, sections[index]


def displayed(number: float, format: str) -> str:
    value = in_full(number)
    section, pieces = _section(value, format)
    patterns = [piece for piece in pieces if _DIGITS.fullmatch(piece) or piece.lower() == "general"]
    if len(patterns) > 1 or "@" in pieces or re.search(r"\[[<>=]", format) or not format:
        # Fractions and conditional formats are rare here, and all the digits are never wrong.
        return "-" * (value < 0) + _general(abs(value))
    size = _EXACT.multiply(abs(value), 100 ** min(pieces.count("%"), 2))
    text = "".join(_digits(size, piece) if piece in patterns else _literal(piece) for piece in pieces).strip()
    if value < 0 and section and not text.startswith(("-", "−")) and patterns:
        # Brackets or red alone mark the sign, which plain text would lose.
        return "-" + text.removeprefix("(").removesuffix(")")
    return "-" * (value < 0 and not section and bool(re.search("[1-9]", text))) + text


def _literal(piece: str) -> str:
    return "" if piece[0] in "_*[" else piece.strip('"') if piece[0] == '"' else piece.removeprefix("\\")


def _rounded(value: Decimal, decimals: int) -> Decimal:
    return _EXACT.quantize(value, Decimal(1).scaleb(-decimals))


def _trimmed(value: Decimal) -> str:
    return f"{_EXACT.normalize(value):f}"


def _general(value: Decimal) -> str:
    fixed = _trimmed(_rounded(value, max(_GENERAL_WIDTH - 2 - max(value.adjusted(), 0), 0)))
    if value and (value.adjusted() >= _GENERAL_WIDTH or (value.adjusted() < -4 and Decimal(fixed) != value)):
        return _digits(value, "0.#####E+00")
    return fixed


def _digits(value: Decimal, pattern: str) -> str:
    parts = _DIGITS.fullmatch(pattern)
    if not parts:
        return _general(value)
    whole, fraction = parts[1], parts[2] or ""
    value = value.scaleb(-3 * (len(parts[3]) + len(whole) - len(whole.rstrip(","))), _EXACT)
    suffix = ""
    if parts[4]:
        step = max(len(whole), 1)
        exponent = value.adjusted() // step * step if value else 0
        if _rounded(value.scaleb(-exponent, _EXACT), len(fraction)) >= 10**step:
            exponent += step
        value = value.scaleb(-exponent, _EXACT)
        suffix = f"E{'-' if exponent < 0 else parts[4].strip('-')}{abs(exponent):0{len(parts[5])}}"
    grouping = "," if "," in whole.rstrip(",") else ""
    before, _, after = f"{_rounded(value, len(fraction)):{grouping}f}".partition(".")
    after = after.rstrip("0").ljust(fraction.count("0"), "0")
    return f"{before.zfill(whole.count('0'))}{'.' if after else ''}{after}{suffix}"
