"""What the pages of every version show, whatever their layout: the names, the verdicts and the warnings.

It is all that can be held against a record without a transcript, or against a transcript in another layout.
"""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from rfsym.documents.pages.findings import Findings
from rfsym.documents.pages.pieces import letters
from rfsym.errors import quoted

_NUMBER = re.compile(r"\d+(?:\.\d+)?(?:e[-+]?\d+)?")
_PRINTED = 1e-3  # four significant figures


def warnings(whole: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    """Each with its place."""
    for rule_set in whole["assessments"]:
        yield from ((f"{rule_set['rules']}, warning", str(warning["text"])) for warning in rule_set["warnings"])


def _parts(whole: Mapping[str, Any]) -> Iterator[tuple[str, Mapping[str, Any]]]:
    for rule_set in whole["assessments"]:
        yield from ((f"{rule_set['rules']}, {quoted(part['name'])}", part) for part in rule_set["transmitters"])


def lacking(whole: Mapping[str, Any], texts: Sequence[str], *, is_workbook: bool) -> Findings:
    """A workbook's verdicts are formulas, which may not have been calculated."""
    names = [("name", whole["name"]), *((f"{place}, name", part["name"]) for place, part in _parts(whole))]
    # A PDF spells or orders other scripts in its own way.
    foreign = {name for _, name in names if not (name.isascii() and name.isprintable())}
    wanted = [(place, name) for place, name in names if name not in foreign]
    wanted += [(place, text) for place, text in warnings(whole) if not any(name in text for name in foreign)]
    if not is_workbook:
        wanted.append(("verdict", f"Verdict: {whole['verdict'].replace('-', ' ')}."))
        wanted += [(f"{p}, verdict", part["verdict"].replace("-", " ").capitalize()) for p, part in _parts(whole)]
    findings, shown = Findings(), "".join(map(letters, texts))
    absent = {text for text in {text for _, text in wanted} if letters(text) not in shown}
    for place, text in wanted:
        if text in absent:
            findings.missing(place, text)
    return findings


def lacking_ratios(whole: Mapping[str, Any], texts: Sequence[str]) -> Findings:
    """The ratios of the transmitters that fail."""
    findings, shown = Findings(), {float(number) for text in texts for number in _NUMBER.findall(text)}
    over = [number for number in shown if number > 1]
    for place, part in _parts(whole):
        ratio = part["ratio"] or 0
        if ratio > 1 and not any(math.isclose(ratio, number, rel_tol=_PRINTED) for number in over):
            findings.missing(f"{place}, ratio", f"{ratio:.4g}")
    return findings
