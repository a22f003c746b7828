"""Reports of our own, laid out as labs and text extraction lay them out.

In the files of `samples`, a line `=== name` starts a report. Every figure between « and » is a right result, worked out
from the rules without rfsym. One between ‹ and › is right too, but the report leaves too much unsaid to accuse
it if it is made wrong: it is then queried or left unchecked.
"""

import re
from dataclasses import dataclass
from pathlib import Path

from rfsym.review.checker import review_content

_MARKED = re.compile("([«‹])(.*?)[»›]")


def samples_in(paths):
    parts = [re.split(r"(?m)^=== (\S+)\n", path.read_text("utf-8"))[1:] for path in paths]
    return {name: text for each in parts for name, text in zip(each[::2], each[1::2], strict=True)}


SAMPLES = samples_in(sorted(Path(__file__).with_name("samples").glob("*.txt")))


@dataclass(frozen=True)
class Result:
    line: int
    printed: str
    start: int
    bound: bool


def reviewed(text):
    return review_content("report.txt", _MARKED.sub(r"\2", text).encode())


def results(text):
    return [
        Result(text.count("\n", 0, found.start()) + 1, found[2], found.start(2), found[1] == "«")
        for found in _MARKED.finditer(text)
    ]


def statuses(review, line, printed):
    return {check.status for check in review.checks if (check.place.line, check.printed) == (line, printed)}


def planted(text, result):
    """The report with the leading digit of one result changed by three, and that result; None for a lone digit."""
    digits = re.sub(r"\D", "", re.split("[Eex×]", result.printed)[0]).lstrip("0")
    if len(digits) < 2:
        return None
    at = result.printed.index(digits[0])
    lead = int(digits[0]) + (3 if digits[0] < "7" else -3)
    wrong = f"{result.printed[:at]}{lead}{result.printed[at + 1 :]}"
    return text[: result.start] + wrong + text[result.start + len(wrong) :], wrong
