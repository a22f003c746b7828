"""Which pages of a long test report are about exposure, judged by their words."""

import re
from collections.abc import Sequence

SHORT_REPORT = 12
"""A report of up to this many pages is read whole."""

# "Power density" is missing, as test reports also use it for the spectral density.
_TERMS = tuple(
    re.compile(term, re.IGNORECASE)
    for term in (
        r"exposure|exposition|\bEMF\b|radiation hazard",
        r"\bMPE\b",
        r"\bSAR\b|specific absorption",
        r"W ?/ ?c?m(?![a-z])|W ?/ ?kg",
        r"1\.13(?:07|10)|2\.109[13]|447498|RSS.?102|62311|62479|50663|50665|50385|1999/519",
        r"OET.{0,12}65|safety code|ICNIRP|C95\.1",
        r"exempt|exclusion|reference level",
        r"general population|uncontrolled|occupational",
        r"(?:separation|safe|safety|prediction|compliance) distance|\b20 ?cm",
        r"tune.?up",
        r"4 ?[*×·x]? ?(?:π|pi\b)",
    )
)
_NAMING = 6
"""So many of the first terms name the subject. The others only support them."""
_OTHER_TEST = re.compile(
    r"spurious|emissions?\b|band.?edge|bandwidth|spectral|dwell|hopping|antenna requirement|photograph|test setup|"
    r"calibrat|\bRBW\b|frequency stability",
    re.IGNORECASE,
)
_CALCULATION = re.compile(r"power\s+density|threshold|π", re.IGNORECASE)
_INPUT = re.compile(r"dBm|dBi|mW|E\.?I?\.?R\.?P")
_FIGURE = re.compile(r"(?<![\w.])\d+[.,]\d+(?![\w.])")
_CONTENTS = re.compile(r"(?:\. ?){8}\d|(?:_{8}|…{3})[. ]{0,3}\d")


def is_about_exposure(text: str) -> bool:
    found = [n for n, term in enumerate(_TERMS) if term.search(text)]
    named = bool(found) and found[0] < _NAMING
    calculates = bool(_INPUT.search(text) and _FIGURE.search(text))
    return named and (len(found) > 1 or calculates) and len(_CONTENTS.findall(text)) < 5


def names_exposure(text: str) -> bool:
    return any(term.search(text) for term in _TERMS[:3]) and len(_CONTENTS.findall(text)) < 5


def is_other_test(texts: Sequence[str]) -> bool:
    """Whether a report is about emissions and the like, with no word on exposure."""
    whole = "\n".join(texts)
    named = any(term.search(whole) for term in _TERMS[:-2]) or _CALCULATION.search(whole)
    return not named and sum(bool(_OTHER_TEST.search(text)) for text in texts) * 2 > len(texts)


def exposure_pages(texts: Sequence[str]) -> list[int]:
    """The positions of the pages to read. A table that runs on from an exposure page has none of its words."""
    about = [is_about_exposure(text) for text in texts]
    if len(texts) <= SHORT_REPORT or sum(about) * 2 >= len(texts):
        return list(range(len(texts)))
    # What stands on most pages is a header or a footer, and says nothing of this page.
    common = set.intersection(*(set(_OTHER_TEST.findall(text)) for text in texts[len(texts) // 2 :: 2]))
    chosen: list[int] = []
    for n, text in enumerate(texts):
        other = next((found.start() for found in _OTHER_TEST.finditer(text) if found[0] not in common), len(text))
        follows = chosen[-1:] == [n - 1] and len(_FIGURE.findall(text, 0, other)) >= (3 if other == len(text) else 8)
        opens = about[n + 1 : n + 2] == [True] and names_exposure(text[-400:])
        if about[n] or follows or (opens and len(_CONTENTS.findall(text)) < 5):
            chosen.append(n)
    return chosen
