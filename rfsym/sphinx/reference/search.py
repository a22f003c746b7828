"""Lets the search find symbols, constants and the numbers of documents, which Sphinx would split up or drop.

It matches an entry of the general index as it is typed, and lists a main entry before all else.
"""

import re
from collections.abc import Iterator
from functools import cache

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx

from rfsym.core import Formula, Total
from rfsym.core.derivation import account
from rfsym.core.notation import TEXT
from rfsym.core.tables import Bands, Choice, Grid, parts
from rfsym.rules import derivations
from rfsym.sphinx.reference.regulations import FOLDER, regulations

_CONSTANT = re.compile(r"(?<![\w.])(?:\d+\.\d+|\d{3,})(?![\w.])")
_CLAUSE = re.compile(r"\d+\.\d\S*$")  # such as 2.5.1 or 1.1307(b)(3)(i)(B)
_NUMBERED = re.compile(r"[\w./-]*\d{3}[\w./-]*")  # such as RSS-102, 447498 or 1.1307


def _rank(entry: Formula | Total) -> tuple[bool, bool, bool, int]:
    """Of the formulas that share a term: one in force, a limit, one that goes by its symbol, the most derived from."""
    is_limit = isinstance(entry, Formula) and entry.nature == "limit"
    is_called_so = entry.result.notation.replace("_", "") in entry.note.split()
    return bool(entry.source.superseded_by), not is_limit, not is_called_so, -len(derivations.involving(entry.id))


def _constants(entry: Formula | Total) -> Iterator[str]:
    """Those of the expressions, without the bounds of rows and the cells of grids."""
    for _, defined in entry.steps if isinstance(entry, Formula) else ():
        for part in parts(defined):
            if not isinstance(part, Bands | Choice | Grid):
                yield from _CONSTANT.findall(TEXT.expression(part))


@cache
def _terms() -> dict[str, dict[str, bool]]:
    """For each page its terms, and whether it is a main page for each."""
    found: dict[str, dict[str, bool]] = {}
    taken: set[str] = set()

    def add(page: str, term: str, *, shared: bool = False) -> None:
        found.setdefault(page, {}).setdefault(term, shared or term.casefold() not in taken)
        taken.add(term.casefold())

    for regulation in regulations().values():
        for term in (regulation.title, *_NUMBERED.findall(regulation.title)):
            add(regulation.name, term, shared=True)
    titles = {regulation.title for regulation in regulations().values()}
    entries = [entry for regulation in regulations().values() for entry in regulation.entries]
    for entry in sorted(entries, key=_rank):
        clause = entry.source.citation.partition(", Table")[0]
        for term in (entry.id, clause, *_constants(entry)):
            add(entry.id, term, shared=term not in titles)
        for number in _CLAUSE.findall(clause):
            add(entry.id, number)
        if "_" in (symbol := entry.result.notation):
            add(entry.id, symbol)
            add(entry.id, symbol.replace("_", ""))
    for derivation in derivations.derivations().values():
        for term in (derivation.id, *_CONSTANT.findall(" ".join(account.headlines(derivation, TEXT)))):
            add(derivation.id, term)
    return found


def add_terms(app: Sphinx, doctree: nodes.document) -> None:
    folder, _, name = app.env.docname.rpartition("/")
    if folder == FOLDER and name in _terms():
        anchor = next(doctree.findall(nodes.section))["ids"][0]
        entries = [("single", term, anchor, "main" * is_main, None) for term, is_main in _terms()[name].items()]
        doctree.append(addnodes.index(entries=entries))
