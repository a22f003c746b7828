"""Exponents and indices that an extraction has dropped on a line of their own."""

import re
from collections.abc import Sequence

from rfsym.review.readers.cells import is_figure
from rfsym.review.report import Line

_LONE_TWO = re.compile(r"(?:^|(?<=  ))2(?=  |$)")
_LACKS_SQUARE = re.compile(r"(?:/ ?c?m|\(c?m(?= \))|(?:π|pi)[ *·×]{0,3}[Rrd])(?= |$)")
_TAKES_SQUARE = re.compile(r"(?:/ ?c?m|\(c?m|(?<![A-Za-z])[RrdDEHf](?:_\{\w+\})?)$")
_TAKES_POWER = re.compile(r"(?:[x×*·] ?10|\d ?[x×*·]? ?f|\d ?[x×*·] ?freq\w* ?(?:\([\w ]{1,12}\))?)$")
_TAKES_INDEX = re.compile(r"(?<![\w/.°'’-])(?:[PGRSEDdfp]|ERP|EIRP|SAR)$")
_INDEX = re.compile(r"[a-zA-Z]|min|max|out|th|lim|limit|avg?|eq|nf|ff|20 ?cm")
_EXPONENT = re.compile(r"[-−–]\d{1,2}|0[.,]\d{1,4}")


def with_scripts_restored(lines: Sequence[Line]) -> list[Line]:
    """Put back the exponents and indices that fell on a line of their own."""
    kept: list[Line] = []
    for n, line in enumerate(lines):
        text, above = line.text.strip(), kept[-1].text.rstrip() if kept else ""
        following = lines[n + 1].text.strip() if n + 1 < len(lines) else ""
        if len(text) <= 6 and line.text[:1] == text[:1] and (mark := _script(above[-40:], text, following)):
            kept[-1] = Line(f"{above}{mark}{{{text}}}", kept[-1].place)
        elif kept and "2" in above and (squared := _squared(above, line.text)):
            kept[-1:] = [
                Line(new, old.place) for new, old in zip(squared, (kept[-1], line), strict=True) if new.strip()
            ]
        else:
            kept.append(line)
    return kept


def _script(above: str, text: str, following: str) -> str | None:
    if above.count("_{") + above.count("^{") > 3:
        return None
    if text == "2" and _TAKES_SQUARE.search(above) and not above.endswith(("V/m", "A/m")):
        return "^"
    if _EXPONENT.fullmatch(text) and _TAKES_POWER.search(above):
        return "^"
    carries_on = following == "2" or (following and not following[0].isdigit() and not _INDEX.fullmatch(following))
    return "_" if carries_on and _INDEX.fullmatch(text) and _TAKES_INDEX.search(above) else None


def _squared(above: str, line: str) -> tuple[str, str] | None:
    """In aligned text a raised 2 lands on the line above, roughly over the gap that it left."""
    if len(above) + len(line) > 1000 or sum(map(is_figure, above.split())) > above.split().count("2"):
        return None
    before = above
    for two in _LONE_TWO.finditer(before):
        gaps = [gap.end() for gap in _LACKS_SQUARE.finditer(line) if not line[: gap.end()].endswith(("V/m", "A/m"))]
        at = min(gaps, key=lambda at: abs(at - two.start()), default=None)
        if at is not None and abs(at - two.start()) <= 8:
            above = f"{above[: two.start()]} {above[two.end() :]}"
            line = f"{line[:at]}²{line[at + 1 :] if line[at : at + 2] in (' )', '  ') else line[at:]}"
    return (above, line) if above != before else None
