"""The key to a table: the lines beside it that say what its letters stand for, or which units its columns have."""

import re
from collections.abc import Iterable

from rfsym.review.lexicon.labels import roles_named
from rfsym.review.lexicon.markup import plain
from rfsym.review.lexicon.units import UNIT

_MEANING = re.compile(r"(?:^|[;,] )\W*(?:[Cc]olumn |[Ww]here:? )?(\(?[^\W\d]\w{0,4}\)?) ?[:=] ?([^;=\n]{1,70})(?=;|$)")
_UNIT_OF = re.compile(rf"(?:^|[:;,] )([^:;\n]{{1,50}}?) (?:is |are )?(?:given )?in ({UNIT})(?=[;,.]|$)")
_SYMBOL = re.compile(r"(\w{1,5}) ?([(\[].*[)\]])?")


class Key:
    def __init__(self, lines: Iterable[str]) -> None:
        """`lines` are those around the table, the nearest last."""
        texts = [plain(line)[0].strip() for line in lines]
        self._meanings = {
            found[1].strip("()"): found[2].strip(" .")
            for text in texts
            for found in _MEANING.finditer(text)
            if not re.match(r"[-+\d]", found[2]) and (roles_named(found[2]) or "olumn" in text or "(" in found[2])
        }
        self._units = {found[1].lower(): found[2] for text in texts for found in _UNIT_OF.finditer(text)}

    def spelled_out(self, heading: str) -> str:
        symbol = _SYMBOL.fullmatch(heading)
        if symbol and symbol[1] in self._meanings:
            return f"{self._meanings[symbol[1]]} {symbol[2] or ''}".strip()
        unit = self._units.get(heading.lower())
        return f"{heading} ({unit})" if unit else heading
