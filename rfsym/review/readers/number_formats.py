"""A worksheet's number as its cell displays it, since the printed digits are what the checker judges."""

import re
from decimal import ROUND_HALF_UP, Context, Decimal

_PIECE = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]|General|[0#?.,]*[0#?][0#?.,]*(?:[Ee][-+][0#]+)?|.', re.I | re.S)
_DIGITS = re.compile(r"([0#?,]*)(?:\.([0#?]*))?(,*)(?:[Ee]([-+])([0#]+))?")
# Excel keeps 15 significant digits, and a cell of the General format shows 11 characters.
_GENERAL_WIDTH = 11
_LONGEST_FORMAT = 255
_EXACT = Context(prec=700, rounding=ROUND_HALF_UP)


def displayed(number: float, format: str) -> str:
    if not abs(number) < 1e308:
        return "#NUM!"
    value = Decimal(f"{number:.15g}")
    sections: list[list[str]] = [[]]
    for piece in _PIECE.findall(format[:_LONGEST_FORMAT]):
        sections.append([]) if piece == ";" else sections[-1].append(piece)
    n = 1 if value < 0 and len(sections) > 1 else 2 if value == 0 and len(sections) > 2 else 0
    pieces = sections[n]
    patterns = [piece for piece in pieces if _DIGITS.fullmatch(piece) or piece.lower() == "general"]
    if len(patterns) > 1 or "@" in pieces or re.search(r"\[[<>=]", format) or not format:
        # Fractions and conditional formats are rare here, and all the digits are never wrong.
        return "-" * (value < 0) + _general(abs(value))
    size = _EXACT.multiply(abs(value), 100 ** min(pieces.count("%"), 2))
    text = "".join(_digits(size, piece) if piece in patterns else _literal(piece) for piece in pieces).strip()
    if value < 0 and n and not text.startswith(("-", "−")) and patterns:
        # Brackets or red alone mark the sign, which plain text would lose.
        return "-" + text.removeprefix("(").removesuffix(")")
    return "-" * (value < 0 and not n and bool(re.search("[1-9]", text))) + text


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
