"""The lines of a wrapped cell made one text again. A narrow cell breaks even words and numbers."""

import re

_LONG_WORD = re.compile(
    "frequency|separation|distance|tolerance|threshold|calculat(?:ed|ion)|modulation|conducted|maximum|measured|"
    "evaluation|exclusion|exemption|antenna|numeric|channel|density|average|strength|bluetooth|technology|results?",
    re.IGNORECASE,
)
_SHORT_WORDS = frozenset(["at", "of", "to", "in", "or", "on", "by", "cm", "mm", "m", "g", "f"])
_BROKEN_NUMBER = re.compile(
    r"[-−]?\d*[.,]\d*\n\d+|[-−]?\d+\n[.,]\d+|[-−]?\d[.,]\d*(?:\n\d*[eE][-−+]?|[eE]\n[-−+]?|[eE][-−+]\d?\n)\d{1,2}"
)
_NUMBERED = re.compile(r"\b(?:band|lte|channel|ch|ant(?:enna)?|mode|chain)\.?$", re.IGNORECASE)
_UNFINISHED = re.compile(r"(?:[-–~/±&+,]|\b(?:to|and|of|for|with)|\([^)]*)$")


def is_broken_number(above: str, below: str) -> bool:
    """Whether two lines can be one number. The second is the shorter, as the first filled the cell."""
    return len(below) < len(above) and bool(_BROKEN_NUMBER.fullmatch(f"{above}\n{below}"))


def runs_on(above: str, below: str) -> bool:
    """Whether the wording shows that two lines are one cell."""
    lower_case = below[0].islower() and not any(character.isdigit() for character in below[:2])
    named = below.isdigit() and bool(_NUMBERED.search(above[-80:]))
    unfinished = len(above) > 2 and bool(_UNFINISHED.search(above[-80:]))
    return lower_case or named or unfinished or below.startswith(("(", ")", "[", "GHz", "MHz"))


def rejoined(above: str, below: str, *, full: bool) -> str:
    """`full` says that the line above was one word that filled the cell."""
    last, first = above.rpartition(" ")[2], below.partition(" ")[0]
    if last.endswith("$") and first.startswith("$") and equation_runs_on(last, first):
        return f"{above[:-1]} {below[1:]}"
    hyphened = len(last) > 1 and last[-1] in "-–/~" and last[-2] != "-"
    signed = above in ("-", "−") and first[0].isdigit()
    word = first[0].islower() and bool(_LONG_WORD.fullmatch(last + first))
    stub = len(first) <= 2 and first.isalpha() and first.islower() and first not in _SHORT_WORDS
    unit = last.startswith("(") and ")" not in last and "/" in last + first and first.endswith(")")
    cut = (stub and last[-2:].isalpha() and last[-1].islower()) or unit or is_broken_number(last, first)
    return above + ("" if hyphened or signed or word or first[0] == ")" or (full and cut) else " ") + below


def equation_runs_on(equation: str, following: str) -> bool:
    """Whether an equation goes on in the next line, both given with their dollar signs."""
    return equation[-2:-1] in tuple("=+−×·/≤<≈") or following[1:2] in tuple("=+×·≈")
