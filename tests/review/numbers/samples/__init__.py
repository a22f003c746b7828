"""Reports of our own, laid out as labs lay them out. Every result between « and » is right."""

import re
from dataclasses import dataclass

from tests.review.numbers.samples import exemptions, mpe_prose, mpe_tables, worldwide

SAMPLES = {
    name.lower(): text
    for module in (mpe_tables, mpe_prose, exemptions, worldwide)
    for name, text in vars(module).items()
    if name.isupper() and isinstance(text, str) and "«" in text
}


@dataclass(frozen=True)
class Result:
    line: int
    printed: str
    start: int


def unmarked(text):
    return re.sub("[«»]", "", text)


def results(text):
    return [
        Result(text.count("\n", 0, found.start()) + 1, found[1], found.start(1))
        for found in re.finditer("«(.*?)»", text)
    ]


def planted(text, result):
    """The report with the leading digit of one result changed by three, and that result; None for a lone digit."""
    digits = re.sub(r"\D", "", result.printed.partition("E")[0]).lstrip("0")
    if len(digits) < 2:
        return None
    at = result.printed.index(digits[0])
    lead = int(digits[0]) + (3 if digits[0] < "7" else -3)
    wrong = f"{result.printed[:at]}{lead}{result.printed[at + 1 :]}"
    return unmarked(text[: result.start] + wrong + text[result.start + len(wrong) :]), wrong
