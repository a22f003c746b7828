"""Parses the tokens of one expression, in each way that its damaged or ambiguous print can be read."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import islice, pairwise, product
from typing import Any

import lark

from rfsym.review.formulas.tokens import Token
from rfsym.review.formulas.tree import PI, Call, Node, Number, call

MOST_READINGS = 24

# JOIN is a product without a sign. It binds more tightly than division, as in PG/4πR².
_GRAMMAR = """
?sum: sum PLUS product -> binary | sum MINUS product -> binary | product
?product: product TIMES signed -> binary | product OVER signed -> binary | signed
?signed: MINUS signed -> prefix | SUM signed -> prefix | joined
?joined: joined JOIN power -> binary | power
?power: atom POWER exponent -> binary | atom
?exponent: MINUS exponent -> prefix | power
?atom: NUMBER -> leaf | NAME -> leaf | OPEN sum CLOSE -> group | FUNCTION OPEN sum (COMMA sum)* CLOSE -> function
%declare PLUS MINUS TIMES OVER JOIN POWER SUM NUMBER NAME OPEN CLOSE FUNCTION COMMA
"""
_OPERATORS = {"PLUS": "+", "MINUS": "-", "TIMES": "*", "JOIN": "*", "OVER": "/", "POWER": "^"}
_TEN, _TWO = Number(10, "10", 0.5), Number(2, "2", 0.5)


class _Tokens(lark.lexer.Lexer):
    def __init__(self, configuration: object) -> None:
        pass

    def lex(self, tokens: Sequence[Token]) -> Iterator[lark.Token]:  # type: ignore[override]
        return (lark.Token(token.kind, token) for token in tokens)


class _Builder(lark.Transformer[lark.Token, Node]):
    def leaf(self, parts: list[Any]) -> Any:
        return parts[0].value.node

    def group(self, parts: list[Any]) -> Any:
        return parts[1]

    def binary(self, parts: list[Any]) -> Node:
        return call(_OPERATORS[parts[1].type], parts[0], parts[2])

    def prefix(self, parts: list[Any]) -> Node:
        sign, operand = parts
        if sign.type == "MINUS" and isinstance(operand, Number) and operand is not PI:
            return replace(operand, value=-operand.value, text=f"-{operand.text}", start=sign.value.start)
        return call("Σ" if sign.type == "SUM" else "neg", operand)

    def function(self, parts: list[Any]) -> Node:
        name = parts[0].value.text
        return call("^", _TEN, parts[2]) if name == "anti" else Call(name, tuple(parts[2::2]))


@cache
def _parser() -> lark.Lark:
    return lark.Lark(_GRAMMAR, start="sum", parser="lalr", lexer=_Tokens, transformer=_Builder())


def sign(kind: str) -> Token:
    return Token(kind, "", -1, -1)


# Replaces the tokens from one position up to another.
_Edit = tuple[int, int, list[Token]]


def readings(tokens: Sequence[Token]) -> tuple[Node, ...]:
    """The trees that the tokens can mean, the plainest first."""
    if len(tokens) == 1 and tokens[0].node and "," not in tokens[0].text:
        return (tokens[0].node,)
    sites = [options for position in range(len(tokens)) if (options := _options(tokens, position))]
    choices = islice(product(*(range(len(options)) for options in sites)), MOST_READINGS * 20)
    trees: list[Node] = []
    for choice in sorted(choices, key=lambda each: sum(map(bool, each)))[:MOST_READINGS]:
        edited = list(tokens)
        edits = [edit for options, taken in zip(sites, choice, strict=True) for edit in options[taken]]
        for start, end, new in sorted(edits, key=lambda edit: edit[:2], reverse=True):
            edited[start:end] = new
        try:
            trees.append(_parser().parse(edited))  # type: ignore[arg-type]
        except lark.LarkError:
            continue
    return tuple(dict.fromkeys(trees))


def _options(tokens: Sequence[Token], at: int) -> list[list[_Edit]]:
    """The ways to read the token at one position, if there is more to do than to take it as it stands."""
    token, following = tokens[at], tokens[at + 1 : at + 2]
    if token.kind == "FUNCTION" and following and following[0].kind != "OPEN":
        ends = _factor_ends(tokens, at + 1)
        joined = next((end for end in ends if end == len(tokens) or tokens[end].kind != "JOIN"), at + 1)
        return [_bracketed(at + 1, end) for end in dict.fromkeys([joined, *ends])]
    if token.kind == "FUNCTION" and token.text == "sqrt":
        ends = _factor_ends(tokens, at + 1)
        guessed = [end for before, end in pairwise(ends) if tokens[before].text not in "/*·"]
        return [[], *(_bracketed(at + 1, end) for end in guessed)] if guessed else []
    if token.kind == "POWER":
        ends = _factor_ends(tokens, at + 1)
        exponent = "".join(each.text for each in tokens[at + 1 : ends[1]]) if len(ends) > 1 else ""
        if re.fullmatch(r"[^(].*/[12]0|1/2", exponent):
            return [_bracketed(at + 1, ends[1]), []]
    if token.kind == "OVER":
        ends = _factor_ends(tokens, at + 1)
        joint = tokens[ends[0]].kind if ends and ends[0] + 1 < len(tokens) else ""
        if joint == "JOIN" and (tokens[ends[0] + 1].kind in ("FUNCTION", "OPEN") or tokens[at - 1].text == "1"):
            return [[], [(ends[0], ends[0] + 1, [sign("TIMES")])]]
    if isinstance(token.node, Number) and token.node is not PI:
        kinds = {each.kind for each in tokens}
        # In a plain sum of ratios, 0.012 is not 0.01².
        plain = len(tokens) == 1 or ("PLUS" in kinds and kinds <= {"NUMBER", "PLUS", "OVER", "OPEN", "CLOSE"})
        others = _other_numbers(token, token.node, following[0].kind if following else "", plain=plain)
        return [[], *([(at, at + 1, each)] for each in others)] if others else []
    return []


def _other_numbers(token: Token, printed: Number, following: str, *, plain: bool) -> list[list[Token]]:
    """A comma may be the decimal sign, and a last digit may be an exponent that has lost its height."""

    def literal(text: str) -> Token:
        half = 0.5 * 10.0 ** -len(text.partition(".")[2])
        return replace(token, node=replace(printed, value=float(text), text=text, half=half))

    text = printed.text
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", text):
        return [[literal(text.replace(",", "."))]]
    if plain or following == "POWER" or printed.unit:
        return []
    if re.fullmatch(r"10([369]|12)", text):
        return [[literal("10"), sign("POWER"), literal(text[2:])]]
    if re.fullmatch(r"\d+(\.\d+)?2", text):
        return [[literal(text[:-1]), sign("POWER"), replace(token, node=_TWO)]]
    if re.fullmatch(r"10\d{1,3}\.\d+", text) and following == "OVER":
        return [[literal("10"), sign("POWER"), literal(text[2:])]]
    return []


def _bracketed(start: int, end: int) -> list[_Edit]:
    return [(start, start, [sign("OPEN")]), (end, end, [sign("CLOSE")])]


def _factor_ends(tokens: Sequence[Token], start: int) -> list[int]:
    """Where each factor of the product that starts here ends."""
    ends: list[int] = []
    depth = 0
    for position in range(start, len(tokens)):
        kind = tokens[position].kind
        depth += (kind == "OPEN") - (kind == "CLOSE")
        unary = kind == "MINUS" and (position == start or tokens[position - 1].kind == "POWER")
        if depth < 0 or (depth == 0 and kind in ("PLUS", "MINUS", "COMMA") and not unary):
            return [*ends, position]
        if depth == 0 and kind in ("TIMES", "OVER", "JOIN"):
            ends.append(position)
    return [*ends, len(tokens)]
