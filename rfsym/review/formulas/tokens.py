"""Cuts running text into the tokens of mathematics: numbers with units, symbols, words for symbols, and signs."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache
from types import MappingProxyType

from rfsym.review.formulas.passage import NEXT_CASE
from rfsym.review.formulas.stacked import GUESSED_BAR
from rfsym.review.formulas.tree import PI, Name, Number
from rfsym.review.formulas.vocabulary import UNIT, roles_in, roles_of_letters, roles_of_unit, unit_at, units_in
from rfsym.units import Unit


@dataclass(frozen=True, slots=True)
class Token:
    kind: str
    """A terminal of the grammar, RELATION, UNIT, CASE, STOP (where a formula may end) or OTHER (where none can)."""
    text: str
    start: int
    end: int
    before: str = ""
    """The white space before it."""
    node: Number | Name | None = None
    unit: Unit | None = None

    @property
    def apart(self) -> bool:
        """Whether it stands in another line or column than the token before."""
        return "\n" in self.before or "\t" in self.before or len(self.before) > 3

    @property
    def is_words(self) -> bool:
        return isinstance(self.node, Name) and self.node.words


_SPACE = re.compile(r"\s*")
_NUMBER = re.compile(
    r"(?P<digits>[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?(?!\d)|\d+[.,]\d+|\d+|(?<![A-Za-z)\]])\.\d+)"
    r"(?:[eE](?P<e>[-+]?\d{1,2})(?![\d.])"
    r"| ?[*xX·] ?10 ?(?:\^ ?\((?P<raised>[-+]? ?\d{1,2})\)|\^ ?(?P<caret>[-+]?\d{1,2})(?![\d.])"
    r"|(?P<flat>- ?\d{1,2})(?![\d.])))?"
)
_LETTERS = "A-Za-zλησθΔτ"
_WORD = re.compile(
    rf"(?i:e\.i\.r\.p\.?|e\.r\.p\.?)|\d{{1,2}}-g\b|[{_LETTERS}][{_LETTERS}\d]*(?:_[{_LETTERS}\d]+)*"
    r"(?:(?:(?<=[A-Za-z]{2})|(?<=\b[EH]))-(?i:up|field|averaged?|based|fi|wave|axis|worn|case)\b|'s)?"
)
_ABBREVIATIONS = frozenset({"max", "min", "freq", "ant", "avg", "dist", "calc", "approx", "est"})
_STOP_WORDS = """
a an and are as assuming be becomes by can eq equals equation follows formula from gives given hence if is it let must
not or per see shall should since so than that then therefore this thus using was we when where whereas which while will
with yields for
"""
_STOPS = frozenset(_STOP_WORDS.split())
_FUNCTION = re.compile(
    r"(?i)(?P<anti>anti-?log(?:_?10)?|log(?:_?10)? ?\^? ?\(?-1\)?(?= ?[(\[]))"
    r"|(?P<log>(?:log|lg)(?: ?_ ?\(?10\)?|10(?![\d.])| 10(?= ?[(\[]))?(?![a-z]{2}))"
    r"|(?P<sqrt>(?:sqrt|sqr|square root(?: of)?)(?![a-z]))|(?P<named>(?:ln|exp|abs|max|min|round|floor)(?= ?\())"
)
_SIGNS = MappingProxyType(
    {"+": "PLUS", "-": "MINUS", "*": "TIMES", "·": "TIMES", "/": "OVER", GUESSED_BAR: "OVER", "^": "POWER"}
    | {"(": "OPEN", "[": "OPEN", ")": "CLOSE", "]": "CLOSE", ",": "COMMA", "Σ": "SUM", NEXT_CASE: "CASE"}
    | dict.fromkeys("=<>≤≥", "RELATION")
    | dict.fromkeys('.;:"“”`|', "STOP")
)
_BRACKETED_UNIT = re.compile(rf" ?[(\[] ?(?:in )?(?={UNIT} ?[)\]])")
_BRACKETED = re.compile(r"[(\[]((?:[^()\[\]=]|\([^()=]{1,12}\)){3,200}?)(?:(?<= [a-c])\)(?=[)\]]))?[)\]]")
_ODD_UNIT = re.compile(r"\([a-zA-Z]{1,3}/[a-zA-Z]{1,3}\^?2?\)(?= ?=)")
_ARITHMETIC = re.compile(r"[*/+^√·Σ]|\s-|-\s|-\d| [xX] ")
_ELLIPSIS = re.compile(r"(?:…|\.{2,}|(?:\. ){2,})[….]*(?: ?etc\.?)?|etc\b\.?")
_SUBSCRIPT = re.compile(
    r" (?:nf|ff|th|surface|out|avg|lim|limit|meas|ant|min|max)\b(?![ .]*[a-z]{3})"
    r"|(?<=\b[PGS]) t\b|(?<=\bP) d\b|(?<=ERP) ?20 ?cm\b|(?<=ERP_20) ?cm\b|(?<=ERP20) ?cm\b|(?<=th), ?[ijk]\b"
)
_FACTOR = re.compile(r"(?i:eirp|erp|pi)|P(?:out|[to])|G(?:ant|[tn])|[PGRDESHFfdrhηλ]|[xX]|\d+")
_NO_PRODUCTS = frozenset({"RF", "HF", "GPS", "DSS", "DSSS", "FHSS", "EDR", "SE", "DSP", "GHz", "He", "RSE", "RSS"})
_UNITS_AS_SYMBOLS = frozenset({"dBµV/m", "dBm", "dBW", "dBi", "dBd", "mW", "mm"})
_FLAT_EXPONENT = re.compile(r"[fFRrdDEH](?=2(?![\d.,]\d|\d)|[01][.,]\d|1/2)")


def tokens_of(text: str, start: int, end: int, symbols: frozenset[str] = frozenset()) -> list[Token]:
    """`symbols` are known to be symbols, however they are spelled."""
    return _Scanner(text, start, end, symbols).run()


class _Scanner:
    def __init__(self, text: str, start: int, end: int, symbols: frozenset[str]) -> None:
        self.text, self.position, self.end, self.symbols = text, start, end, symbols
        self.tokens: list[Token] = []
        self.before = "\n"

    def run(self) -> list[Token]:
        while True:
            space = _SPACE.match(self.text, self.position)
            assert space
            self.before, self.position = space[0] if self.tokens else "\n", space.end()
            if self.position >= self.end:
                return self.tokens
            self._next()

    def _add(self, kind: str, end: int, node: Number | Name | None = None, text: str = "") -> None:
        self.tokens.append(Token(kind, text or self.text[self.position : end], self.position, end, self.before, node))
        self.position, self.before = end, ""

    @property
    def _after_operand(self) -> bool:
        """Whether an operand ends just before here, in the same line and column."""
        near = "\n" not in self.before and "\t" not in self.before and len(self.before) < 4
        return near and bool(self.tokens) and self.tokens[-1].kind in ("NUMBER", "NAME", "CLOSE", "UNIT")

    def _next(self) -> None:
        text, at = self.text, self.position
        sign = text[at]
        if sign in ".…e" and (found := _ELLIPSIS.match(text, at)):
            self._add("ELLIPSIS", found.end())
        elif (sign.isdigit() or sign == ".") and not _WORD.match(text, at) and (found := _NUMBER.match(text, at)):
            self._number(found)
        elif sign in "([" and self._bracket():
            return
        elif text.startswith("--", at):
            self._add("STOP", at + 2 + text.startswith("-", at + 2))
        elif sign == "π":
            self._add("NUMBER", at + 1, PI)
        elif sign == "√":
            self._add("FUNCTION", at + 1, text="sqrt")
        elif sign == "." and self._after_operand and re.match(r"\. ?[(\[√]|(?<! )\.[PGRdEπ]\b", text[at : at + 4]):
            self._add("TIMES" if self.tokens[-1].kind == "CLOSE" or text[at + 1] != " " else "STOP", at + 1)
        elif sign in _SIGNS:
            self._add(_SIGNS[sign], at + 1)
        elif self.symbols and (found := _WORD.match(text, at)) and found[0] in self.symbols:
            self._add("NAME", found.end(), Name(found[0]))
        elif self._after_operand and not self.tokens[-1].is_words and (spelled := unit_at(text, at)):
            self._unit(*spelled)
        elif found := _FUNCTION.match(text, at):
            self._add("FUNCTION", found.end(), text=found[0].lower() if found["named"] else str(found.lastgroup))
        elif found := _WORD.match(text, at):
            self._word(found[0])
        else:
            self._add("OTHER", at + 1)

    def _number(self, found: re.Match[str]) -> None:
        if len(found["digits"]) > 30 or re.match(r"\.\d", self.text[found.end() : found.end() + 2]):
            self._add("OTHER", found.end())
            return
        raised = bool(self.tokens) and self.tokens[-1].kind == "POWER"
        exponent = "" if raised else found["e"] or found["raised"] or found["caret"] or found["flat"]
        end = found.end() if exponent else found.end("digits")
        digits = found["digits"]
        grouped = re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+(\.\d+)?", digits)
        digits = digits.replace(",", "" if grouped else ".")
        scale = 10.0 ** int((exponent or "0").replace(" ", ""))
        half = 0.5 * 10.0 ** -len(digits.partition(".")[2]) * scale
        printed = f"{digits}e{exponent.replace(' ', '')}" if exponent else found["digits"]
        self._add("NUMBER", end, Number(float(digits) * scale, printed, half, None, self.position, end))

    def _unit(self, unit: Unit, end: int) -> None:
        """Give the unit to the operand before it, or leave it as the unit of the whole expression."""
        last = self.tokens[-1]
        node = last.node
        if isinstance(node, Number) and node is not PI and not node.unit:
            self.tokens[-1] = replace(last, end=end, node=replace(node, unit=unit), unit=unit)
        elif isinstance(node, Name) and not node.unit and _suits(node, unit):
            self.tokens[-1] = replace(last, end=end, node=replace(node, unit=unit))
        else:
            self.tokens.append(Token("UNIT", unit.name, self.position, end, self.before, unit=unit))
        self.position = end

    def _bracket(self) -> bool:
        """Read brackets that hold a unit or a description, and no arithmetic."""
        text, at = self.text, self.position
        if (found := _BRACKETED_UNIT.match(text, at)) and (spelled := unit_at(text, found.end())):
            unit, end = spelled[0], spelled[1] + 1 + (text[spelled[1]] == " ")
            last = self.tokens[-1] if self.tokens else None
            wrapped = last and last.is_words and self.before.count("\n") == 1 and text.startswith((")", "]"), end)
            if self._after_operand or wrapped:
                self._unit(unit, end)
            else:
                self._add("NAME", end, Name(unit.name, unit, words=True))
            return True
        if self._after_operand and (found := _ODD_UNIT.match(text, at)):
            self.position = found.end()
            return True
        found = _BRACKETED.match(text, at, self.end)
        if not found or (self.tokens and self.tokens[-1].kind == "FUNCTION" and self.tokens[-1].text in ("max", "min")):
            return False
        words = " ".join(found[1].split())
        end = found.end()
        if not re.search(r"[A-Za-z]{3}", words) or _ARITHMETIC.search(re.sub(UNIT, "", words)):
            return False
        last = self.tokens[-1] if self._after_operand else None
        if last and isinstance(last.node, Name) and (last.is_words or not roles_in(words) or " " not in words):
            if last.is_words and not roles_in(last.node.text) and " " in words:
                return self._described(words, end)
            # A remark on a symbol, such as "(max)" or "(EIRP)".
            units = [unit for unit in units_in(words) if _suits(last.node, unit)]
            remarked = f"{last.node.text} ({words})" if last.is_words else last.node.text
            node = replace(last.node, text=remarked, unit=last.node.unit or next(iter(units), None))
            self.tokens[-1], self.position = replace(last, end=end, node=node), end
            return True
        return self._described(words, end)

    def _described(self, words: str, end: int) -> bool:
        if not re.search(r"[A-Za-z]{2}[.,]? [A-Za-z(]", words) or _FUNCTION.match(words) or words[0].isdigit():
            return False
        if all(_is_symbol(word) for word in words.split()):
            return False
        if not roles_in(words):
            self._add("STOP", end)
            return True
        unit = next((each for each in units_in(words) if _suits(Name(words, words=True), each)), None)
        self._add("OPEN", self.position + 1)
        self._add("NAME", end - 1, Name(words, unit, words=True))
        self._add("CLOSE", end)
        return True

    def _word(self, word: str) -> None:
        text, at = self.text, self.position
        end = at + len(word)
        if _FLAT_EXPONENT.match(text, at) and f"{word[0]}1" not in re.findall(r"\b\w1\b", text[max(at - 40, 0) : at]):
            self._add("NAME", at + 1, Name(word[0]))
        elif (
            word == "in"
            and self._after_operand
            and self.tokens[-1].kind == "NAME"
            and (spelled := unit_at(text, end + 1))
        ):
            self._unit(*spelled)
        elif (word.lower() == "pi" and not text.startswith("/P", end)) or (
            word in ("p", "pR", "pr", "pd", "pR2", "pr2", "pd2") and text[at - 1] == "4"
        ):
            self._add("NUMBER", at + (2 if word.lower() == "pi" else 1), PI)
        elif word[0] in "xX" and self._after_operand and re.match(r"[\dA-Zλ]|pi|[drfg]t?\d?$|$", word[1:]):
            self._add("NAME", at + 1, Name(word[0]))
        elif word.lower() in _STOPS and word != "A":
            self._add("STOP", end)
        elif (spelled := unit_at(text, at)) and spelled[0].name in _UNITS_AS_SYMBOLS:
            self._add("NAME", spelled[1], Name(spelled[0].name, spelled[0], words=True))
        elif suffixed := _with_unit(text, at, word):
            self._add("NAME", suffixed[1], suffixed[0])
        elif _is_symbol(word) and not self._opens_words(word, end):
            while more := _SUBSCRIPT.match(text, end):
                word, end = word + "_" * ("_" not in word and "20" not in word) + more[0].strip(" ,"), more.end()
            self._add("NAME", end, Name(word.replace(" ", "")))
        elif first := _first_factor(word):
            self._add(*(("NUMBER", at + 2, PI) if first.lower() == "pi" else ("NAME", at + len(first), Name(first))))
        else:
            self._words(end)

    def _opens_words(self, word: str, end: int) -> bool:
        """Whether an abbreviation such as EIRP is the first of several words."""
        following = re.match(r" ([A-Za-z]{3,})", self.text[end : end + 20])
        if not following or len(word) < 3 or _SUBSCRIPT.match(self.text, end):
            return False
        return bool(roles_in(word)) and bool(roles_in(following[1]) or following[1].lower() in ("test", "exclusion"))

    def _words(self, end: int) -> None:
        """Read a run of words as one name."""
        text, at = self.text, self.position
        while True:
            last = re.split(r"\s", text[max(at, end - 12) : end])[-1].lower()
            dot = int(text[end : end + 1] == "." and last in _ABBREVIATIONS)
            gap = re.match(r" {1,2}(?=\S)| *\n *|" if dot else r" {1,2}(?=\S)| *\n *", text[end + dot : end + 80])
            start = end + dot + gap.end() if gap else self.end
            found = _WORD.match(text, start, self.end)
            if not gap or not found or ("\n" in gap[0] and roles_in(text[at:end]) and last != "in"):
                break
            word = found[0]
            spelled = unit_at(text, start)
            if spelled and last == "in" and roles_in(words := " ".join(text[at:end].split()[:-1])):
                self._add("NAME", spelled[1], Name(words, spelled[0], words=True))
                return
            stops = (
                word.lower() in _STOPS or _FUNCTION.match(text, start) or ("\n" in gap[0] and not self._wraps(start))
            )
            indexed = re.fullmatch(r"[A-Za-z]{4,}(?:_\w+|\d)", word)
            if stops or ((_is_symbol(word) or _first_factor(word)) and not indexed and not roles_in(word)):
                break
            end = found.end()
        self._add("NAME", end, Name(" ".join(text[at:end].split()), words=True))

    def _wraps(self, start: int) -> bool:
        """Whether the words of an operand go on in the line that starts here."""
        awaited = bool(self.tokens) and self.tokens[-1].kind in ("PLUS", "MINUS", "TIMES", "OVER", "OPEN")
        return awaited and not re.match(r"[\w ]{1,40}=", self.text[start : start + 41])


def _is_symbol(word: str) -> bool:
    return len(word) == 1 or bool(roles_of_letters(word)) or ("_" in word and len(word.partition("_")[0]) < 6)


@lru_cache(maxsize=4096)
def _first_factor(word: str) -> str:
    """The first factor of a word such as PG, ExD or PtGt that is a product."""
    factors = _FACTOR.findall(word[:12])
    if "".join(factors) != word or len(factors) < 2 or word in _NO_PRODUCTS or factors[0] in "xX":
        return ""
    return "" if word.islower() and word.isascii() and not word.startswith("pi") else str(factors[0])


def _with_unit(text: str, at: int, word: str) -> tuple[Name, int] | None:
    """A symbol whose subscript is its unit, such as P_dBm or fGHz, and where it ends."""
    found = re.match(r"(.+)_|(?:EIRP|ERP|[PGEf])(?=dB|mW|[MG]Hz)", word)
    spelled = found and unit_at(text, at + found.end())
    if not found or not spelled or spelled[1] < at + len(word):
        return None
    name = Name(found[0].rstrip("_"), spelled[0])
    return (name, spelled[1]) if _suits(name, spelled[0]) else None


def _suits(name: Name, unit: Unit) -> bool:
    roles = roles_in(name.text) if name.words else roles_of_letters(name.text)
    return not roles or unit.name == "dB" or bool(roles & roles_of_unit(unit)) or name.text in ("Pd", "P", "W")
