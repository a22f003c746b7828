"""Parses the tokens of one expression, in each way that its damaged or ambiguous print can be read.

JOIN is a product without a sign. It binds more tightly than division, as in PG/4πR².
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice, pairwise, product
from typing import NamedTuple

from rfsym.review.catalogue.tree import PI, TEN, TWO, Call, Literal, Node, call
from rfsym.review.extract.expressions.stacked import GUESSED_BAR
from rfsym.review.extract.expressions.tokens import Token
from rfsym.review.lexicon.numbers import number_at
from rfsym.units import UNITS

MOST_READINGS = 24
LOST_SUPERSCRIPT = "a superscript was lost"

# Each operator with its precedence, and the least precedence of its right operand.
_OPERATORS = {
    **{"PLUS": ("+", 1, 2), "MINUS": ("-", 1, 2), "TIMES": ("*", 2, 3), "OVER": ("/", 2, 3)},
    **{"JOIN": ("*", 3, 4), "POWER": ("^", 4, 4)},
}


class Reading(NamedTuple):
    tree: Node
    repair: str = ""
    """What was assumed, if it was not read exactly as printed."""


class _Option(NamedTuple):
    edits: Sequence[tuple[int, int, Sequence[Token]]] = ()
    """Each replaces the tokens from one position up to another."""
    repair: str = ""


def readings(tokens: Sequence[Token]) -> tuple[Reading, ...]:
    """What the tokens can mean, the plainest first."""
    sites = [options for position in range(len(tokens)) if (options := _options(tokens, position))]
    choices = islice(product(*(range(len(options)) for options in sites)), MOST_READINGS * 20)
    found: dict[Node, str] = {}
    for choice in sorted(choices, key=lambda choice: sum(map(bool, choice)))[:MOST_READINGS]:
        chosen, edited = [options[taken] for options, taken in zip(sites, choice, strict=True)], list(tokens)
        edits = [edit for option in chosen for edit in option.edits]
        for start, end, new in sorted(edits, key=lambda edit: edit[:2], reverse=True):
            edited[start:end] = new
        pending = [Token("END"), *reversed(edited)]
        try:
            node = _expression(pending, 1)
        except SyntaxError:
            continue
        if len(pending) == 1:
            found.setdefault(node, " and ".join(dict.fromkeys(option.repair for option in chosen if option.repair)))
    return tuple(Reading(node, repair) for node, repair in found.items())


def _expression(pending: list[Token], least: int) -> Node:
    """Takes tokens off the end of `pending` while their operators have at least this precedence."""
    node = _operand(pending, least)
    while (operator := _OPERATORS.get(pending[-1].kind)) and operator[1] >= least:
        pending.pop()
        node = call(operator[0], node, _expression(pending, operator[2]))
    return node


def _operand(pending: list[Token], least: int) -> Node:
    token = pending.pop()
    if token.node:
        return token.node
    if token.kind in ("MINUS", "SUM"):
        operand = _expression(pending, max(least, 3))
        if token.kind == "MINUS" and isinstance(operand, Literal) and operand is not PI:
            return replace(operand, value=-operand.value, text=f"-{operand.text}", start=token.start)
        return call("Σ" if token.kind == "SUM" else "neg", operand)
    if (pending.pop() if token.kind == "FUNCTION" else token).kind != "OPEN":
        raise SyntaxError
    arguments = [_expression(pending, 1)]
    while (closing := pending.pop()).kind == "COMMA" and token.kind == "FUNCTION":
        arguments.append(_expression(pending, 1))
    if closing.kind != "CLOSE":
        raise SyntaxError
    if token.kind == "OPEN":
        return arguments[0]
    return call("^", TEN, arguments[0]) if token.text == "antilog" else Call(token.text, tuple(arguments))


def _options(tokens: Sequence[Token], at: int) -> list[_Option]:
    """The ways to read the token at one position, if there is more to do than to take it as it stands."""
    token, following = tokens[at], tokens[at + 1].kind if at + 1 < len(tokens) else ""
    if isinstance(token.node, Literal) and token.node is not PI:
        others = _other_numbers(tokens, at, token.node, following)
        return [_Option(), *others] if others else []
    if token.kind not in ("FUNCTION", "POWER", "OVER") or not following:
        return []
    ends = _factor_ends(tokens, at + 1)

    def reaching(end: int, repair: str = "") -> _Option:
        return _Option([(at + 1, at + 1, [Token("OPEN")]), (end, end, [Token("CLOSE")])], repair)

    if token.kind == "FUNCTION" and following != "OPEN":
        joined = next(end for end in ends if end == len(tokens) or tokens[end].kind != "JOIN")
        return [reaching(end) for end in dict.fromkeys([joined, *ends])]
    if token.text == "sqrt":
        guessed = [end for before, end in pairwise(ends) if tokens[before].text == GUESSED_BAR]
        return [_Option(), *map(reaching, guessed)] if guessed else []
    if token.kind == "POWER" and len(ends) > 1:
        exponent = "".join(part.text for part in tokens[at + 1 : ends[1]])
        if re.fullmatch(r"[^(].*/[12]0|1/2", exponent):
            return [reaching(ends[1], "brackets round an exponent were lost"), _Option()]
    is_joined = token.kind == "OVER" and ends[0] + 1 < len(tokens) and tokens[ends[0]].kind == "JOIN"
    if is_joined and (tokens[ends[0] + 1].kind in ("FUNCTION", "OPEN") or tokens[at - 1].text == "1"):
        return [_Option(), _Option([(ends[0], ends[0] + 1, [Token("TIMES")])])]
    return []


def _other_numbers(tokens: Sequence[Token], at: int, printed: Literal, following: str) -> list[_Option]:
    """A comma may be the decimal sign, and a last digit may be an exponent that has lost its height."""

    def option(repair: str, *parts: str) -> list[_Option]:
        new: list[Token] = []
        for number in filter(None, (number_at(part, 0, decimal_commas=True) for part in parts)):
            literal = replace(printed, value=number.value, text=number.printed, half=number.step / 2)
            new += [Token("NUMBER", node=literal), Token("POWER")]
        return [_Option([(at, at + 1, new[:-1])], repair)]

    text, kinds = printed.text, {token.kind for token in tokens}
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", text):
        return option("", text)
    if printed.unit and printed.unit.dimension == "area" and len(tokens) > 1:
        length = Token("NUMBER", node=replace(printed, unit=UNITS[printed.unit.name.removesuffix("²")]))
        squared = [length, Token("POWER"), Token("NUMBER", node=TWO)]
        return [_Option([(at, at + 1, squared)], "the square on a unit covers its number")]
    # In a plain sum of ratios, 0.012 is not 0.01².
    is_plain = len(tokens) == 1 or ("PLUS" in kinds and kinds <= {"NUMBER", "PLUS", "OVER", "OPEN", "CLOSE"})
    if is_plain or following == "POWER" or printed.unit:
        return []
    if re.fullmatch(r"10([369]|12)", text) or (re.fullmatch(r"10\d{1,3}\.\d+", text) and following == "OVER"):
        return option(LOST_SUPERSCRIPT, "10", text[2:])
    return option(LOST_SUPERSCRIPT, text[:-1], "2") if re.fullmatch(r"\d+(\.\d+)?2", text) else []


def _factor_ends(tokens: Sequence[Token], start: int) -> list[int]:
    """Where each factor of the product that starts here ends."""
    ends, depth = list[int](), 0
    for position in range(start, len(tokens)):
        kind = tokens[position].kind
        depth += (kind == "OPEN") - (kind == "CLOSE")
        is_sign = kind == "MINUS" and (position == start or tokens[position - 1].kind == "POWER")
        if depth < 0 or (depth == 0 and kind in ("PLUS", "MINUS", "COMMA") and not is_sign):
            return [*ends, position]
        if depth == 0 and kind in ("TIMES", "OVER", "JOIN"):
            ends.append(position)
    return [*ends, len(tokens)]
