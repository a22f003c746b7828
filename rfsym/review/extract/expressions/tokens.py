"""Cuts running text into the tokens of mathematics: numbers with units, symbols, words for symbols, and signs."""

import re
from dataclasses import dataclass, field, replace
from functools import lru_cache

from rfsym.review.catalogue.tree import PI, Literal, Name
from rfsym.review.extract.expressions.names import customary_roles, described_roles, unit_roles, units_in
from rfsym.review.extract.expressions.stacked import GUESSED_BAR
from rfsym.review.lexicon.markup import NEXT_CASE
from rfsym.review.lexicon.numbers import number_at
from rfsym.review.lexicon.units import unit_at, unit_spans
from rfsym.units import Unit


@dataclass(slots=True)
class Token:
    kind: str
    """A terminal of the grammar, RELATION, UNIT, CASE, STOP (where a formula may end) or OTHER (where none can)."""
    text: str = ""
    start: int = -1
    end: int = -1
    before: str = ""
    """The white space before it."""
    node: Literal | Name | None = None
    unit: Unit | None = None

    @property
    def is_apart(self) -> bool:
        """Whether it stands in another line or column than the token before."""
        return _parts(self.before)

    @property
    def is_words(self) -> bool:
        return isinstance(self.node, Name) and self.node.is_words


_SPACE = re.compile(r"\s*")
_DIGITS = re.compile(r"\d+(?:[.,]\d+)*|(?<![A-Za-z)\]])\.\d+")
_WORD = re.compile(
    r"(?i:e\.i\.r\.p\.?|e\.r\.p\.?)|\d{1,2}-g\b|[A-Za-zλησθΔτ][A-Za-zλησθΔτ\d]*(?:_[A-Za-zλησθΔτ\d]+)*"
    r"(?:(?:(?<=[A-Za-z]{2})|(?<=\b[EH]))-(?i:up|field|averaged?|based|fi|wave|axis|worn|case)\b|'s)?"
)
_WORD_GAP = re.compile(r" {1,2}(?=\S)| {0,80}\n {0,80}")
_ABBREVIATION = re.compile(r"(?i)\b(?:max|min|freq|ant|avg|dist|calc|approx|est)\.\Z")
_STOP_WORD = re.compile(
    "(?i)(?-i:a)|an|and|are|as|assuming|be|becomes|by|can|eq|equals|equation|follows|formula|from|gives|given|hence|if"
    "|is|it|let|must|not|or|per|see|shall|should|since|so|than|that|then|therefore|this|thus|using|was|we|when|where"
    "|whereas|which|while|will|with|yields|for"
)
_FUNCTION = re.compile(
    r"(?i)(?P<antilog>anti-?log(?:_?10)?|log(?:_?10)? ?\^? ?\(?-1\)?(?= ?[(\[]))"
    r"|(?P<log>(?:log|lg)(?: ?_ ?\(?10\)?|10(?![\d.])| 10(?= ?[(\[]))?(?![a-z]{2}))"
    r"|(?P<sqrt>√|(?:sqrt|sqr|square root(?: of)?)(?![a-z]))|(?P<named>(?:ln|exp|abs|max|min|round|floor)(?= ?\())"
)
_SIGNS = (
    {"+": "PLUS", "-": "MINUS", "*": "TIMES", "·": "TIMES", "/": "OVER", GUESSED_BAR: "OVER", "^": "POWER"}
    | {"(": "OPEN", "[": "OPEN", ")": "CLOSE", "]": "CLOSE", ",": "COMMA", "Σ": "SUM", NEXT_CASE: "CASE"}
    | dict.fromkeys("=<>≤≥", "RELATION")
    | dict.fromkeys('.;:"“”`|', "STOP")
)
_BEFORE_UNIT = re.compile(r"[(\[] ?(?:in )?")
_CLOSING = re.compile(r" ?[)\]]")
_BRACKETED = re.compile(r"[(\[]((?:[^()\[\]=]|\([^()=]{1,12}\)){3,200}?)(?:(?<= [a-c])\)(?=[)\]]))?[)\]]")
_MISSPELT_UNIT = re.compile(r"\([a-zA-Z]{1,3}/[a-zA-Z]{1,3}\^?2?\)(?= ?=)")
_ARITHMETIC = re.compile(r"[*/+^√·Σ]|\s-|-\s|-\d| [xX] ")
_DOT_AS_TIMES = re.compile(r"(?<=[)\]])\. ?[(\[√]|\.[(\[√]|(?<! )\.[PGRdEπ]\b")
_ELLIPSIS = re.compile(r"(?:…|\.{2,}|(?:\. ){2,})[….]*(?: ?etc\.?)?|etc\b\.?")
_LOOSE_SUBSCRIPT = re.compile(
    r" (?:nf|ff|th|surface|out|avg|lim|limit|meas|ant|min|max)\b(?![ .]*[a-z]{3})"
    r"|(?<=\b[PGS]) t\b|(?<=\bP) d\b|(?<=ERP) ?20 ?cm\b|(?<=ERP_20) ?cm\b|(?<=ERP20) ?cm\b|(?<=th), ?[ijk]\b"
)
_FACTOR = re.compile(r"(?i:eirp|erp|pi)|P(?:out|[to])|G(?:ant|[tn])|[PGRDESHFfdrhηλ]|[xX]|\d+")
_NO_PRODUCTS = frozenset({"RF", "HF", "GPS", "DSS", "DSSS", "FHSS", "EDR", "SE", "DSP", "GHz", "He", "RSE", "RSS"})
_UNITS_AS_SYMBOLS = frozenset({"dBµV/m", "dBm", "dBW", "dBi", "dBd", "mW", "mm"})
_BEFORE_FLAT_EXPONENT = re.compile(r"[fFRrdDEH](?=2(?![\d.,]\d|\d)|[01][.,]\d|1/2)")
_PI = re.compile(r"π|(?i:pi)(?![A-Za-z\d_]|/P)|(?<=4)p(?=[Rrd]?2?\b)")  # the Symbol font's π is a p


def _parts(space: str) -> bool:
    return "\n" in space or "\t" in space or len(space) > 3


def tokens_of(text: str, start: int, end: int, symbols: frozenset[str] = frozenset()) -> list[Token]:
    """`symbols` are known to be symbols, however they are spelled."""
    scanner = _Scanner(text, start, end, symbols)
    while (space := _SPACE.match(text, scanner.at)) and space.end() < end:
        scanner.before, scanner.at = space[0] if scanner.tokens else "\n", space.end()
        scanner.scan()
    return scanner.tokens


@dataclass
class _Scanner:
    text: str
    at: int
    end: int
    symbols: frozenset[str]
    tokens: list[Token] = field(default_factory=list)
    before: str = ""

    def _add(self, kind: str, end: int, node: Literal | Name | None = None, text: str = "") -> None:
        self.tokens.append(Token(kind, text or self.text[self.at : end], self.at, end, self.before, node))
        self.at, self.before = end, ""

    @property
    def _operand(self) -> Token | None:
        """The operand that ends just before here, in the same line and column."""
        is_near = not _parts(self.before) and self.tokens[-1].kind in ("NUMBER", "NAME", "CLOSE", "UNIT")
        return self.tokens[-1] if is_near else None

    def scan(self) -> None:
        text, at, operand = self.text, self.at, self._operand
        sign, word = text[at], _WORD.match(text, at)
        if sign in ".…e" and (found := _ELLIPSIS.match(text, at)):
            self._add("ELLIPSIS", found.end())
        elif not word and (found := _DIGITS.match(text, at)):
            self._number(found)
        elif sign in "([" and (self._bracketed_unit() or self._bracketed_words()):
            return
        elif operand and operand.kind == "NAME" and (spelled := _unit_after_comma(text, at)):
            self._unit(*spelled)
        elif text.startswith("--", at):
            self._add("STOP", at + 2 + text.startswith("-", at + 2))
        elif sign in _SIGNS:
            self._add("TIMES" if operand and _DOT_AS_TIMES.match(text, at) else _SIGNS[sign], at + 1)
        elif word and word[0] in self.symbols:
            self._add("NAME", word.end(), Name(word[0]))
        elif found := _PI.match(text, at):
            self._add("NUMBER", found.end(), PI)
        elif operand and not operand.is_words and (spelled := unit_at(text, at)):
            self._unit(*spelled)
        elif operand and operand.text == "10" and text.startswith(("exp[", "exp(", "exp "), at):
            self._add("POWER", at + 3)
        elif found := _FUNCTION.match(text, at):
            self._add("FUNCTION", found.end(), text=found[0].lower() if found["named"] else str(found.lastgroup))
        elif word:
            self._word(word[0])
        else:
            self._add("OTHER", at + 1)

    def _number(self, digits: re.Match[str]) -> None:
        # An exponent takes no power of ten of its own: R^2 * 10^3.
        is_exponent = bool(self.tokens) and self.tokens[-1].kind == "POWER"
        number = number_at(digits[0], 0) if is_exponent else number_at(self.text, self.at)
        if number is None and (argument := re.match(r"\d+\.\d+(?=,)", digits[0])):
            number = number_at(argument[0], 0)  # as in round(0.63,1)
        if number is None:
            self._add("OTHER", digits.end())
        else:
            end = self.at + len(number.printed)
            self._add("NUMBER", end, Literal(number.value, number.printed, number.step / 2, None, self.at, end))

    def _unit(self, unit: Unit, end: int) -> None:
        """Give the unit to the operand before it, or leave it as the unit of the whole expression."""
        last = self.tokens[-1]
        if isinstance(last.node, Literal) and last.node is not PI and not last.node.unit:
            last.end, last.node, last.unit = end, replace(last.node, unit=unit), unit
        elif isinstance(last.node, Name) and not last.node.unit and _suits(last.node, unit):
            last.end, last.node = end, replace(last.node, unit=unit)
        else:
            self.tokens.append(Token("UNIT", unit.name, self.at, end, self.before, unit=unit))
        self.at = end

    def _bracketed_unit(self) -> bool:
        opening = _BEFORE_UNIT.match(self.text, self.at)
        spelled = unit_at(self.text, opening.end()) if opening else None
        if spelled and (closing := _CLOSING.match(self.text, spelled[1])):
            unit, end = spelled[0], closing.end()
            is_wrapped = self.tokens and self.tokens[-1].is_words and self.text.startswith((")", "]"), end)
            if self._operand or is_wrapped:
                self._unit(unit, end)
            else:
                self._add("NAME", end, Name(unit.name, unit, is_words=True))
            return True
        if self._operand and (found := _MISSPELT_UNIT.match(self.text, self.at)):
            self.at = found.end()
            return True
        return False

    def _bracketed_words(self) -> bool:
        """Read brackets that hold a description or a remark, and no arithmetic."""
        found, last = _BRACKETED.match(self.text, self.at, self.end), self._operand
        if not found or (self.tokens and self.tokens[-1].kind == "FUNCTION" and self.tokens[-1].text in ("max", "min")):
            return False
        words, end = " ".join(found[1].split()), found.end()
        if not re.search(r"[A-Za-z]{3}", words) or _has_arithmetic(words):
            return False
        if last and isinstance(name := last.node, Name) and _is_remark(words, name):
            text = f"{name.text} ({words})" if name.is_words else name.text
            last.node = replace(name, text=text, unit=name.unit or _unit_in(words, name))
            self.at = last.end = end
            return True
        if not re.search(r"[A-Za-z]{2}[.,]? [A-Za-z(]", words) or _FUNCTION.match(words) or words[0].isdigit():
            return False
        if all(map(_is_symbol, words.split())):
            return False
        if described_roles(words):
            self._add("OPEN", self.at + 1)
            self._add("NAME", end - 1, Name(words, _unit_in(words, Name(words, is_words=True)), is_words=True))
        self._add("CLOSE" if described_roles(words) else "STOP", end)
        return True

    def _word(self, word: str) -> None:
        text, at, end, operand = self.text, self.at, self.at + len(word), self._operand
        if _BEFORE_FLAT_EXPONENT.match(text, at) and not re.search(rf"\b{word[0]}1\b", text[max(at - 40, 0) : at]):
            self._add("NAME", at + 1, Name(word[0]))
        elif word == "in" and operand and operand.kind == "NAME" and (spelled := unit_at(text, end + 1)):
            self._unit(*spelled)
        elif word[0] in "xX" and operand and re.match(r"[\dA-Zλ]|pi|[drfg]t?\d?$|$", word[1:]):
            self._add("NAME", at + 1, Name(word[0]))
        elif _STOP_WORD.fullmatch(word):
            self._add("STOP", end)
        elif word[0] in "dDm" and (spelled := unit_at(text, at)) and spelled[0].name in _UNITS_AS_SYMBOLS:
            self._add("NAME", spelled[1], Name(spelled[0].name, spelled[0], is_words=True))
        elif suffixed := _with_unit_as_subscript(text, at, word):
            self._add("NAME", suffixed[1], suffixed[0])
        elif _is_symbol(word) and not self._opens_words(word, end):
            while more := _LOOSE_SUBSCRIPT.match(text, end):
                word, end = word + "_" * ("_" not in word and "20" not in word) + more[0].strip(" ,"), more.end()
            self._add("NAME", end, Name(word.replace(" ", "")))
        elif (first := _first_factor(word)).lower() == "pi":
            self._add("NUMBER", at + len(first), PI)
        elif first:
            self._add("NAME", at + len(first), Name(first))
        else:
            self._words(end)

    def _opens_words(self, word: str, end: int) -> bool:
        """Whether an abbreviation such as EIRP is the first of several words."""
        following = re.match(r" ([A-Za-z]{3,})", self.text[end : end + 20]) if len(word) > 2 else None
        if not following or _LOOSE_SUBSCRIPT.match(self.text, end):
            return False
        return bool(described_roles(following[1]) or following[1].lower() in ("test", "exclusion"))

    def _words(self, end: int) -> None:
        """Read a run of words as one name."""
        text, at = self.text, self.at
        while True:
            start = end + bool(text.startswith(".", end) and _ABBREVIATION.search(text, max(at, end - 8), end + 1))
            gap = _WORD_GAP.match(text, start)
            found = _WORD.match(text, gap.end() if gap else start, self.end) if gap or start > end else None
            if not found:
                break
            word, after_in = found[0], text.endswith(" in", at, end)
            if after_in and (spelled := unit_at(text, found.start())):
                self._add("NAME", spelled[1], Name(" ".join(text[at:end].split()[:-1]), spelled[0], is_words=True))
                return
            if (
                gap
                and "\n" in gap[0]
                and not (self._wraps(found.start()) and (after_in or not described_roles(text[at:end])))
            ):
                break
            if _ends_words(word) or _FUNCTION.match(text, found.start()):
                break
            end = found.end()
        self._add("NAME", end, Name(" ".join(text[at:end].split()), is_words=True))

    def _wraps(self, start: int) -> bool:
        """Whether the words of an operand go on in the line that starts here."""
        is_awaited = bool(self.tokens) and self.tokens[-1].kind in ("PLUS", "MINUS", "TIMES", "OVER", "OPEN")
        return is_awaited and not re.match(r"[\w ]{1,40}=", self.text[start : start + 41])


def _unit_after_comma(text: str, at: int) -> tuple[Unit, int] | None:
    """As in "E, V/m = …". A unit of one letter would rather be the next symbol."""
    spelled = unit_at(text, at + 2) if text.startswith(", ", at) else None
    return spelled if spelled and "/" in spelled[0].name and text.startswith(("=", " ="), spelled[1]) else None


def _is_remark(words: str, name: Name) -> bool:
    """Whether brackets after a name only say more of it, as "(max)" or "(EIRP)" do."""
    return " " not in words or bool(described_roles(name.text) if name.is_words else not described_roles(words))


def _has_arithmetic(words: str) -> bool:
    """Apart from the slashes and squares of units."""
    signs = [found.start() for found in _ARITHMETIC.finditer(words)]
    units = unit_spans(re.sub(r"\d(?= ?[A-Za-z])", " ", words)) if signs else []
    return any(not any(start <= sign < end for _, start, end in units) for sign in signs)


def _is_symbol(word: str) -> bool:
    return len(word) == 1 or bool(customary_roles(word)) or ("_" in word and len(word.partition("_")[0]) < 6)


@lru_cache(maxsize=4096)
def _ends_words(word: str) -> bool:
    is_abbreviation = re.fullmatch(r"[A-Za-z]{4,}(?:_\w+|\d)|(?i:e\.?i?\.?r\.?p\.?|mpe|sar|pd|pfd)", word)
    return bool(_STOP_WORD.fullmatch(word) or ((_is_symbol(word) or _first_factor(word)) and not is_abbreviation))


@lru_cache(maxsize=4096)
def _first_factor(word: str) -> str:
    """The first factor of a word such as PG, ExD or PtGt that is a product."""
    factors = _FACTOR.findall(word[:12])
    if "".join(factors) != word or len(factors) < 2 or word in _NO_PRODUCTS or factors[0] in "xX":
        return ""
    return "" if word.islower() and word.isascii() and not word.startswith("pi") else str(factors[0])


def _with_unit_as_subscript(text: str, at: int, word: str) -> tuple[Name, int] | None:
    """A symbol such as P_dBm or fGHz, and where it ends."""
    found = re.match(r"(.+)_|(?:EIRP|ERP|[PGEf])(?=dB|mW|[MG]Hz)", word)
    spelled = found and unit_at(text, at + found.end())
    if not found or not spelled or spelled[1] < at + len(word):
        return None
    name = Name(found[0].rstrip("_"), spelled[0])
    return (name, spelled[1]) if _suits(name, spelled[0]) else None


def _unit_in(words: str, name: Name) -> Unit | None:
    return next((unit for unit in units_in(words) if _suits(name, unit)), None)


def _suits(name: Name, unit: Unit) -> bool:
    meant = described_roles(name.text) if name.is_words else customary_roles(name.text)
    return not meant or unit.name == "dB" or bool(meant & unit_roles(unit)) or name.text in ("Pd", "P")
