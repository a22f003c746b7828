"""The catalogue, and one entry of it, on the terminal and as JSON."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

from rfsym.cli.views.page import WIDTH, Page
from rfsym.core import Formula, Total
from rfsym.core.notation import TEXT
from rfsym.core.source import EVIDENCE_WORDS
from rfsym.core.symbols import Symbol
from rfsym.core.tables import doubts_in

_MARKETS = {
    ("fcc", "kdb", "oet"): "FCC USA",
    ("rss102", "sc6"): "ISED Canada",
    ("en6", "icnirp1998", "eu_"): "EU Europe",
}


def matches(entry: Formula | Total, words: Sequence[str]) -> bool:
    """Case and underscores do not count, so that "pth" finds P_th."""
    markets = (words for start, words in _MARKETS.items() if entry.id.startswith(start))
    about = " ".join([entry.id, entry.title, entry.source.citation, entry.result.notation, *markets])
    return all(word.casefold().replace("_", "") in about.casefold().replace("_", "") for word in words)


def _doubts(entry: Formula | Total) -> list[str]:
    steps = entry.steps if isinstance(entry, Formula) else ()
    return list(dict.fromkeys(doubt for _, defined in steps for doubt in doubts_in(defined)))


def summary(entry: Formula | Total) -> dict[str, Any]:
    return {
        "id": entry.id,
        "kind": "formula" if isinstance(entry, Formula) else "sum",
        "title": entry.title,
        "inputs": list(entry.input_names) if isinstance(entry, Formula) else [],
        "unit": entry.result.unit.name,
        "source": entry.source.to_dict(),
    }


def described(entry: Formula | Total) -> dict[str, Any]:
    details = {"text": entry.text(), "latex": entry.latex(), "note": entry.note, "fingerprint": entry.fingerprint}
    if isinstance(entry, Total):
        return summary(entry) | details | {"terms": [term.id for term in entry.terms]}
    return (
        summary(entry)
        | details
        | {
            "ranges": {declared.name: declared.range_words for declared in entry.inputs},
            "options": {option.name: list(option.choices) for option in entry.options},
            "unconfirmed_parts": _doubts(entry),
        }
    )


def show_list(entries: Sequence[Formula | Total]) -> None:
    page = Page()
    ordered = sorted(entries, key=lambda entry: entry.id.partition(".")[0])
    for _, group in groupby(ordered, key=lambda entry: entry.id.partition(".")[0]):
        listed = list(group)
        width = max(len(entry.id) for entry in listed)
        for entry in listed:
            mark = "?" if entry.source.evidence == "unconfirmed" else "~" if _doubts(entry) else " "
            page.prose(entry.title, f"{entry.id:{width}} {mark} ")
        page.line()
    page.line('? unconfirmed   ~ partly unconfirmed   "rfsym show ID" shows one.', "dim")
    page.print()


def show_entry(entry: Formula | Total) -> None:
    page, source = Page(), entry.source
    page.prose(f"{entry.title} ({entry.id})", style="bold")
    page.line()
    for line in entry.text().split("\n"):
        _mathematics(page, line)
    page.line()
    if isinstance(entry, Formula):
        _symbols(page, entry)
    else:
        page.prose(", ".join(term.id for term in entry.terms), "Terms:     ")
    page.line()
    facts = {
        "Source": source.citation,
        "Edition": source.edition,
        "In force": source.in_force,
        "Replaced": source.superseded_by and f"by {source.superseded_by}",
        "Evidence": f"{source.evidence}: {EVIDENCE_WORDS[source.evidence]}",
        "Doubtful": "; ".join(_doubts(entry)),
        "Note": entry.note,
    }
    for label, text in facts.items():
        if text:
            page.prose(text, f"{label + ':':11}")
    if source.address:
        page.unbroken(f"Address:   {source.address}")
    page.print()


def _mathematics(page: Page, line: str) -> None:
    """A row that is too long puts its condition on a line of its own."""
    value, _, condition = line.partition("  if ")
    if len(line) + 2 > WIDTH and condition:
        page.line(f"  {value.rstrip()}")
        page.line(f"{'':13}if {condition}")
    else:
        page.line(f"  {line}")


def _symbols(page: Page, formula: Formula) -> None:
    width = max(len(label) for label in (*(s.notation for s in formula.symbols), *(o.name for o in formula.options)))

    def explain(symbol: Symbol, more: str) -> None:
        unit = f", in {symbol.unit}" if symbol.unit.suffix else ""
        page.prose(f"{symbol.meaning}{unit}{more}", f"  {symbol.notation:{width}}  ")

    for declared in formula.inputs:
        explain(declared.symbol, f"; input {declared.name}: {declared.range_words}")
    for option in formula.options:
        choices = ", ".join([f"{option.default} (the default)", *option.choices[1:]])
        page.prose(f"{option.meaning}: {choices}", f"  {option.name:{width}}  ")
    for symbol, _ in formula.steps:
        explain(symbol, "; the result" if symbol is formula.result else "")
    for requirement in formula.requires:
        page.prose(" or ".join(map(TEXT.comparison, requirement.any_of)), "  Only where ")
