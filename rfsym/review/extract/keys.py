"""The key to a table: the lines beside it that say what its letters stand for, or which units its columns have."""

import re
from collections.abc import Iterable, Mapping

from rfsym.review.extract.figures import Figure
from rfsym.review.known import IGNORE
from rfsym.review.lexicon.labels import roles_named
from rfsym.review.lexicon.markup import plain
from rfsym.review.lexicon.units import UNIT, unit_spans
from rfsym.review.report import Cell, Table

_MEANING = re.compile(r"(?:^|[;,] )\W*(?:[Cc]olumn |[Ww]here:? )?(\(?[^\W\d]\w{0,4}\)?) ?[:=] ?([^;=\n]{1,70})(?=;|$)")
_UNIT_OF = re.compile(rf"(?:^|[:;,] )([^:;\n]{{1,50}}?) (?:is |are )?(?:given )?in ({UNIT})(?=[;,.]|$)")
_SYMBOL = re.compile(r"(\w{1,5}) ?([(\[].*[)\]])?")
_BRACKET = re.compile(r"\s*[(\[][^()\[\]]*[)\]]$")
_NO_QUANTITY = "Serial No."
"""A heading whose numbers are passed over."""


class Key:
    def __init__(self, lines: Iterable[str], columns: Mapping[str, str]) -> None:
        """`lines` are those around the table, the nearest last. `columns` are the reviewer's, and outrank them."""
        self._columns = columns
        texts = [plain(line)[0].strip() for line in lines]
        self._meanings = {
            found[1].strip("()"): found[2].strip(" .")
            for text in texts
            for found in _MEANING.finditer(text)
            if not re.match(r"[-+\d]", found[2]) and (roles_named(found[2]) or "olumn" in text or "(" in found[2])
        }
        self._units = {found[1].lower(): found[2] for text in texts for found in _UNIT_OF.finditer(text)}

    def spelled_out(self, heading: str, row: int) -> str:
        if meaning := meaning_of(heading, self._columns):
            return _NO_QUANTITY if meaning == IGNORE else meaning
        if row > 1:
            return heading
        symbol = _SYMBOL.fullmatch(heading)
        if symbol and symbol[1] in self._meanings:
            return f"{self._meanings[symbol[1]]} {symbol[2] or ''}".strip()
        unit = self._units.get(heading.lower())
        return f"{heading} ({unit})" if unit else heading


def words_of(cell: Cell) -> str:
    return " ".join(plain(cell.text)[0].split())


def meaning_of(heading: str, columns: Mapping[str, str]) -> str:
    """What the reviewer says of a heading. If that is only a quantity or a unit, the heading gives the other."""
    for given, meaning in columns.items():
        name = _BRACKET.sub("", heading)
        is_same = _folded(heading) in (_folded(given), _folded(_BRACKET.sub("", given)))
        if heading and (is_same or _folded(name) == _folded(given)):
            spans = unit_spans(meaning)
            if spans and not _folded(meaning[: spans[0][1]] + meaning[spans[0][2] :]):
                return f"{name} ({meaning[spans[0][1] : spans[0][2]]})"
            return meaning if spans or meaning == IGNORE else meaning + heading[len(name) :]
    return ""


def _folded(words: str) -> str:
    return re.sub(r"[^\w%]|_", "", words.casefold().replace("²", "2"))


def heading_over(figure: Figure, tables: Iterable[Table]) -> Cell | None:
    """The first cell above a figure, or else before it, that its label was read from."""
    index, column = figure.place.index, figure.place.column or 0
    for table in tables:
        own = [
            cell
            for cell in table.cells
            if cell.place.index == index and (cell.place.column or 0) <= column and figure.number.printed in cell.text
        ]
        if own:
            above = [row[own[-1].column] for row in table.rows[: own[-1].row]]
            before = table.rows[own[-1].row][: own[-1].column]
            return next((cell for cell in (*above, *before) if (words_of(cell) or "\n") in figure.label), None)
    return None
