"""Finds the equations, inequalities and bare expressions in running text, and where each begins and ends."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from rfsym.review.catalogue.tree import PI, Literal, Name, Node
from rfsym.review.extract.expressions.grammar import Reading, readings
from rfsym.review.extract.expressions.names import described_roles
from rfsym.review.extract.expressions.stacked import GUESSED_BAR
from rfsym.review.extract.expressions.tokens import Token, tokens_of
from rfsym.units import Unit

MOST_TOKENS = 300
DEEPEST = 20

_OPERANDS = ("NUMBER", "NAME", "OPEN", "FUNCTION")
_OPERATORS = ("PLUS", "MINUS", "TIMES", "OVER", "POWER")
_MATHEMATICS = re.compile(
    r"[=√Σπλ^]|/ ?[A-Za-z][\w.]* ?[+≤<]|[)\]] ?[/*·]|/ ?[fF(\[]|\b[fF] ?/|\d ?[fFR]\b|\b[fF] ?0\.\d"
    r"|(?i:sqrt|log)|\d ?R ?2|mm ?[*·x] ?\d"
)
_REACH_BEFORE, _REACH_AFTER = 60, 200
_FLAT_EXPONENT = re.compile(r"2|[01][.,]\d+")


@dataclass(frozen=True, eq=False)
class Side:
    """One expression, between relations."""

    tokens: tuple[Token, ...]
    start: int
    end: int
    relation: str = ""
    """The sign before it."""
    unit: Unit | None = None
    """The unit at its end."""
    is_damaged: bool = False
    """Whether some of it may be missing or misread, so that it is never called wrong."""
    is_mended: bool = False
    """Whether an exponent that had lost its height was put back."""

    @cached_property
    def readings(self) -> tuple[Reading, ...]:
        return readings(self.tokens)

    @property
    def tree(self) -> Node:
        return self.readings[0].tree

    @cached_property
    def is_symbolic(self) -> bool:
        return any(token.kind == "NAME" for token in self.tokens)

    @property
    def is_lone(self) -> bool:
        return isinstance(self.tree, Name | Literal)


@dataclass(frozen=True)
class Statement:
    sides: tuple[Side, ...]
    label: str = ""
    """The words just before it."""

    @property
    def subject(self) -> Name | None:
        first = self.sides[0].tree
        return first if isinstance(first, Name) else None


def statements(text: str) -> Iterator[Statement]:
    """Only the lines that show signs of mathematics are read, with their neighbours. Most of a report has none."""
    start = end = 0
    for found in _MATHEMATICS.finditer(text):
        if found.start() + _REACH_AFTER < end:
            continue
        earliest = max(found.start() - 2 * _REACH_AFTER, 0)
        first = text.rfind("\n", earliest, max(found.start() - _REACH_BEFORE, 0)) + 1 or earliest
        if first > end:
            yield from statements_of(tokens_of(text, start, end))
            start = first
        latest = min(found.end() + 3 * _REACH_AFTER, len(text))
        end = last if (last := text.find("\n", found.end() + _REACH_AFTER, latest)) >= 0 else latest
    yield from statements_of(tokens_of(text, start, end))


def statements_of(tokens: Sequence[Token]) -> Iterator[Statement]:
    tokens = _with_times(_without_ellipses(tokens))
    position, subject = 0, None
    while position < len(tokens):
        token, first = tokens[position], position
        sides: list[Side] = []
        if token.kind == "CASE" and subject and (case := _side(tokens, position + 1, "=")):
            sides, position = [subject, case[0]], case[1]
        elif (token.text == "=" and (found := _side(tokens, position + 1, "="))) or (
            _opens(tokens, position) and (found := _side(tokens, position, ""))
        ):
            sides, position = [found[0]], found[1]
        else:
            position += 1
            continue
        while position < len(tokens) and tokens[position].kind == "RELATION":
            found = _side(tokens, position + 1, tokens[position].text)
            if not found or (tokens[position].text != "=" and "\n\n" in tokens[position].before):
                break
            sides.append(found[0])
            position = found[1]
        if (len(sides) > 1 or len(sides[0].tokens) > 1 or sides[0].relation) and all(side.readings for side in sides):
            if len(sides) > 1 and sides[1].relation == "=" and isinstance(sides[0].tree, Name):
                subject = sides[0]
            yield Statement(tuple(sides), _label(tokens, first))


def _opens(tokens: Sequence[Token], position: int) -> bool:
    """Whether an expression can start here. A dash before words or a space is a bullet."""
    if tokens[position].kind != "MINUS":
        return tokens[position].kind in (*_OPERANDS, "SUM")
    return any(
        other.kind in ("NUMBER", "FUNCTION") and not other.before for other in tokens[position + 1 : position + 2]
    )


def _label(tokens: Sequence[Token], position: int) -> str:
    for token in reversed(tokens[max(position - 2, 0) : position]):
        if isinstance(token.node, Name) and token.node.is_words:
            return token.node.text
        if token.text not in (":", ","):
            break
    return ""


def _without_ellipses(tokens: Sequence[Token]) -> list[Token]:
    """A sum "a + b + … + n" as the terms that it prints."""
    kept: list[Token] = []
    for token in tokens:
        if token.kind == "ELLIPSIS" and kept and kept[-1].kind == "PLUS":
            kept.pop()
        elif token.kind == "ELLIPSIS" or (token.text == "of" and kept and kept[-1].kind == "SUM"):
            continue
        else:
            kept.append(token)
    return kept


def _with_times(tokens: list[Token]) -> list[Token]:
    """An x between two operands is a sign of multiplication."""
    for position in range(1, len(tokens) - 1):
        token, before, after = tokens[position], tokens[position - 1], tokens[position + 1]
        if token.text in ("x", "X") and before.kind in ("NUMBER", "NAME", "CLOSE", "UNIT") and after.kind in _OPERANDS:
            exponent = before.kind == "CLOSE" and (after.is_apart or _opens_condition(tokens, position + 1))
            if not (exponent and any(other.text.startswith("20") for other in tokens[position - 3 : position])):
                token.kind, token.node = "TIMES", None
    return tokens


def _opens_condition(tokens: Sequence[Token], position: int) -> bool:
    """Whether "d ≤ 20 cm" or "0.3 GHz ≤ f" starts here."""
    following = tokens[position + 1 : position + 3]
    if len(following) < 2 or not tokens[position].before or following[0].text not in ("<", "≤", ">", "≥"):
        return False
    return bool(tokens[position].unit or (following[1].unit and following[1].unit.dimension in ("length", "frequency")))


def _side(tokens: Sequence[Token], first: int, relation: str) -> tuple[Side, int] | None:
    """The longest expression that starts at `first`, and the position after it."""
    taken: list[Token] = []
    whole: tuple[int, int, Unit | None] | None = None
    functions: list[bool] = []
    awaiting, mended, damaged, unit = True, False, False, None
    position = first
    while position < len(tokens) and len(taken) < MOST_TOKENS and len(functions) <= DEEPEST:
        token = tokens[position]
        if token.before.count("\n") > 2 and taken:
            break
        if (
            token.kind == "CLOSE"
            and not (functions or awaiting or damaged)
            and _opener_is_lost(tokens, position, taken)
        ):
            taken.insert(0, Token("OPEN"))
            functions, damaged = [False], True
        if not awaiting:
            joint = _joint(tokens, position, taken, inside=bool(functions), after_equals=relation == "=")
            if joint is None or (token.kind == "COMMA" and not (functions and functions[-1])):
                break
            if joint:
                taken.append(Token(joint))
                mended, damaged, awaiting = mended or joint == "POWER", damaged or token.is_apart, True
        elif token.kind not in (*_OPERANDS, "MINUS", "SUM", "PLUS") or (taken and _is_prose(tokens, position)):
            break
        position += 1
        if token.kind == "OPEN":
            functions.append(bool(taken) and taken[-1].kind == "FUNCTION")
        elif token.kind == "CLOSE":
            functions.pop()
        if token.kind != "UNIT" and not (awaiting and token.kind == "PLUS"):
            taken.append(token)
        damaged |= token.text == GUESSED_BAR
        unit = token.unit
        awaiting = token.kind not in ("NUMBER", "NAME", "CLOSE", "UNIT")
        if not awaiting and not functions:
            whole = len(taken), position, unit
    if functions and not awaiting and relation and len(functions) < 3 and len(taken) > (whole[0] + 3 if whole else 3):
        taken += [Token("CLOSE")] * len(functions)
        whole, damaged = (len(taken), position, None), True
    if whole is None:
        return None
    length, end, unit = whole
    damaged |= (
        end < position or len(taken) >= MOST_TOKENS or (unit is None and _goes_on(tokens[position : position + 2]))
    )
    damaged |= not relation and first > 0 and _came_before(tokens[first - 1], tokens[first])
    side = Side(tuple(taken[:length]), tokens[first].start, tokens[end - 1].end, relation, unit, damaged, mended)
    return side, end


def _opener_is_lost(tokens: Sequence[Token], position: int, taken: list[Token]) -> bool:
    following = tokens[position + 1 : position + 2]
    return len(taken) > 2 and any(other.kind in ("TIMES", "OVER") and not other.is_apart for other in following)


def _is_prose(tokens: Sequence[Token], position: int) -> bool:
    """Whether an awaited operand is rather the start of something else."""
    token = tokens[position]
    opens_statement = position + 1 < len(tokens) and tokens[position + 1].text == "=" and token.is_apart
    return token.kind == "NAME" and opens_statement and tokens[position - 1].kind != "OVER"


def _joint(tokens: Sequence[Token], at: int, taken: list[Token], *, inside: bool, after_equals: bool) -> str | None:
    """After an operand: the sign that is implied before this token, "" if it needs none, None if it is no part."""
    token, last = tokens[at], tokens[at - 1]
    following = tokens[at + 1] if at + 1 < len(tokens) else Token("STOP")
    if token.kind in ("CLOSE", "COMMA"):
        return "" if inside else None
    if token.kind == "UNIT":
        return ""
    if token.kind in _OPERATORS:
        bullet = token.kind in ("MINUS", "TIMES") and token.text not in "xX"
        continues = token.kind == "TIMES" and following.kind in ("OPEN", "FUNCTION") and "\n" in token.before
        return None if token.is_apart and not inside and ((bullet and not continues) or "\t" in token.before) else ""
    if token.kind not in _OPERANDS or (last.kind == "UNIT" and not inside):
        return None
    if isinstance(token.node, Literal) and token.node is not PI:
        raised = last.kind in ("NAME", "CLOSE") and _FLAT_EXPONENT.fullmatch(token.node.text) and len(taken) > 1
        raised = raised or (last.text in ("f", "F", "R", "r", "d", "D", "E", "H") and token.node.text in ("2", "0.5"))
        raised = raised or (last.kind == "NAME" and not token.before and token.text == "1")
        raised = raised or (last.kind == "CLOSE" and "".join(other.text for other in tokens[at : at + 3]) == "1/2")
        raised = raised or (inside and last.kind == "NUMBER" and token.text == "2" and following.kind == "CLOSE")
        own_line = "\n" in token.before and (following.is_apart or following.kind == "STOP" or token.unit)
        if raised and (not token.is_apart or own_line) and not (after_equals and _opens_condition(tokens, at)):
            return "POWER"
        return "JOIN" if last.node is PI and not token.is_apart else None
    if token.is_apart and not inside:
        # The dot of "[…] · [√f]" is often lost where the line breaks.
        wrapped = last.kind == "CLOSE" and token.kind == "OPEN" and following.text == "sqrt"
        return "JOIN" if wrapped and token.before.count("\n") == 1 else None
    if token.text == "x" and last.kind == "CLOSE":
        return "POWER"
    if last.text == "10" and _is_decibel_exponent(tokens, at):
        return "POWER"
    if (token.is_words or last.is_words) and not (inside and described_roles(token.text)):
        glued = token.is_words and last.kind == "NUMBER" and not last.unit and described_roles(token.text)
        return "JOIN" if glued and (not token.before or last.node is PI) else None
    if token.before and not inside and after_equals:
        begins = following.text == "=" and token.kind == "NAME" and not _is_last_factor(last, token)
        if begins or _opens_condition(tokens, at):
            return None
    if token.kind == "OPEN" and token.before and not inside and _is_remark(tokens, at, last):
        return None
    if token.kind == "NAME" and last.unit and not inside and token.before:
        return None
    return "JOIN"


def _is_last_factor(last: Token, token: Token) -> bool:
    """In "EIRP = P G = 2 W" the G is a factor; in "d = 2 R S = …" the S opens the next statement."""
    return last.kind == "NAME" and token.text[0] in "Gg" and last.text[0] in "Pp"


def _is_decibel_exponent(tokens: Sequence[Token], at: int) -> bool:
    """Whether "(x/10)", "x/20" or "(0.1x)" starts here."""
    depth, texts = 0, []
    for token in tokens[at : at + 30]:
        depth += (token.kind == "OPEN") - (token.kind == "CLOSE")
        texts.append(token.text)
        if depth == 0:
            break
    rest = "".join(token.text for token in tokens[at + len(texts) : at + len(texts) + 2])
    inner = "".join(texts)
    return tokens[at].kind != "FUNCTION" and bool(re.search(r"/[12]0[)\]]$|^\(0\.1", inner) or rest in ("/10", "/20"))


def _is_remark(tokens: Sequence[Token], at: int, last: Token) -> bool:
    """Whether brackets hold the same value in another unit, a number of an equation or a condition."""
    inner = tokens[at + 1 : at + 6]
    close = next((position for position, token in enumerate(inner) if token.kind == "CLOSE"), len(inner))
    if any(token.kind in ("RELATION", "STOP", "OTHER") for token in inner[:close]):
        return True
    if any(token.kind in _OPERATORS for token in inner[1 : close + 2]) or any(
        other.kind == "FUNCTION" for other in inner[:1]
    ):
        return False
    return bool(last.unit or any(token.unit or token.is_words or token.text.isdigit() for token in inner[:close]))


def _goes_on(following: Sequence[Token]) -> bool:
    """Whether what follows an expression looks like more of it."""
    if not following or following[0].is_apart or (following[0].kind == "OPEN" and following[-1].is_words):
        return False
    token = following[0]
    return token.kind in ("OTHER", "OPEN", "FUNCTION", *_OPERATORS) or (not token.before and token.kind in _OPERANDS)


def _came_before(token: Token, first: Token) -> bool:
    """Whether what precedes an expression looks like more of it."""
    if token.kind in ("PLUS", "OVER", "POWER", "FUNCTION"):
        return True
    if first.is_apart or token.kind in ("STOP", "COMMA", "RELATION", "CASE"):
        return False
    return not (token.is_words and first.before) and not (token.kind in ("MINUS", "TIMES") and token.is_apart)
