"""A report as one plain text, without LaTeX or typographic variants, that still knows where each character stood."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate
from types import MappingProxyType

from rfsym.review.formulas.stacked import unstacked
from rfsym.review.report import Place, Report, Table

NEXT_CASE = "\ue000"
"""Stands between the rows of a formula by cases."""

_SIGNS = str.maketrans(
    dict.fromkeys("−–—‐‑‒―﹣", "-")
    | dict.fromkeys("×✕✖⨯∗＊", "*")
    | dict.fromkeys("⋅∙•ꞏ・･‧", "·")
    | dict.fromkeys("÷∕⁄", "/")
    | dict.fromkeys("Π∏ᴨлП", "π")
    | dict.fromkeys("≦⩽", "≤")
    | dict.fromkeys("≧⩾", "≥")
    | dict.fromkeys("≈≅≃≒＝", "=")
    | dict.fromkeys("\u00a0\u2009\u202f\u2002\u2003\u2005\u200a\u200b\u2061\u2062\r\f" + NEXT_CASE, " ")
    | {"μ": "µ", "∑": "Σ", "∧": "^", "ˆ": "^", "\u2126": "Ω", "（": "(", "）": ")", "【": "[", "】": "]", "：": ":"}
    | {"～": "~", "，": ",", "ƒ": "f", "＋": "+", "＜": "<", "＞": ">", "ŋ": "η"}
)
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻˙ˣ", "0123456789+-.x")
_LOWERED = str.maketrans("₀₁₂₃₄₅₆₇₈₉ₜₕᵢ", "0123456789thi")
_COMMANDS = MappingProxyType(
    {"pi": "π", "Pi": "π", "lambda": "λ", "eta": "η", "theta": "θ", "mu": "µ", "Omega": "Ω", "Delta": "Δ", "tau": "τ"}
    | {"cdot": "·", "bullet": "·", "times": "*", "ast": "*", "div": "/", "land": "^", "wedge": "^", "pm": "±"}
    | dict.fromkeys(("le", "leq", "leqslant", "leqq"), "≤")
    | dict.fromkeys(("ge", "geq", "geqslant", "geqq"), "≥")
    | dict.fromkeys(("approx", "cong", "simeq"), "=")
    | dict.fromkeys(("dots", "ldots", "cdots"), "…")
    | dict.fromkeys(("sum", "Sigma"), "Σ")
    | dict.fromkeys(("limits", "nolimits", "displaystyle", "textstyle", "rm", "bf", "it", "!", "nonumber"), "")
    | dict.fromkeys((",", ";", ":", " ", "(", ")", "[", "]"), " ")
    | {"lt": "<", "gt": ">", "sqrt": "√", "surd": "√", "quad": "   ", "qquad": "   ", "sim": "~", "%": "%", "_": "_"}
    | {"{": "(", "}": ")", "lbrace": "(", "rbrace": ")", "lbrack": "[", "rbrack": "]"}
    | {"over": ")/(", "lfloor": " floor(", "rfloor": ")", "hat": "^"}
)
_STYLE = r"\\(?:text(?:rm|it|bf|normal)?|math(?:rm|it|bf|sf)|mbox|operatorname|bold(?:symbol)?|boxed)\s*"
_GROUP = r"\{(?:[^{}\n]|\{[^{}\n]{0,60}\}){0,80}\}"
_MARKUP = re.compile(
    rf"(?P<sum>(?:\\sum|\\Sigma|Σ)(?:\\limits)?(?:\s?[_^](?:{_GROUP}|\w)){{1,2}})"
    rf"|(?P<lowered> ?_\s?(?:{_GROUP}|{_STYLE}{_GROUP}))"
    r"|(?P<short>\\[dt]?frac\s?\d\d)"
    r"|(?P<fraction>\\[dtc]?frac\s*\{)"
    rf"|(?P<style>{_STYLE}\{{|\{{(?=\\(?:cdot|times|rm)\b|[,.]\}}))"
    r"|(?P<environment>(?:\\left\s*\\\{\s*)?\\(?:begin|end)\{[a-zA-Z*]{1,20}\}(?:\{[lcr|]{1,20}\})?)"
    r"|(?P<ignored>\\(?:left|right|[bB]igg?[lr]?)(?![a-zA-Z])\.?|\\(?:tag|label|hspace)\{[^{}]{0,40}\})"
    r"|(?P<command>\\(?:[a-zA-Z]+|.))"
    r"|(?P<raised> ?[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹ˣ]+(?:[.˙·][⁰¹²³⁴⁵⁶⁷⁸⁹]+)?)"
    r"|(?P<small>[₀-₉ₜₕᵢ]+)"
    r"|(?P<sign>\$\$?|[{}&~½]|<=|>=|=<|\*\*(?=\s?[-\d(])|\n\s*\n)"
)


@dataclass(frozen=True)
class Passage:
    text: str
    source: str
    origins: list[int]
    """For each character of `text`, and for its end, the offset in `source`."""
    starts: list[int]
    places: list[Place]
    drawn_roots: bool = False
    """Whether a root sign may have been a drawing, which leaves no trace in the text."""

    def place(self, offset: int) -> Place | None:
        return self.places[bisect_right(self.starts, self.origins[offset]) - 1] if self.places else None

    def printed(self, start: int, end: int) -> str:
        """The source of a stretch of the text, on one line."""
        origins = self.origins[start:end]
        first, last = min(origins), max(origins)
        markup = _MARKUP.match(self.source, last)
        opening = re.search(rf"(?:{_STYLE}\{{\s*|\\left)$", self.source[max(first - 20, 0) : first])
        first, last = first - (len(opening[0]) if opening else 0), markup.end() if markup else last + 1
        depths = list(accumulate(({"{": 1, "}": -1}.get(each, 0) for each in self.source[first:last]), initial=0))
        if min(depths) < 0 and (
            outer := re.search(r"(?:\\[A-Za-z]+)?\{[^{}]*$", self.source[max(first - 40, 0) : first])
        ):
            first -= len(outer[0])
        if depths[-1] > min(depths) and (closing := re.match(r"[^{}]{0,20}\}", self.source[last : last + 21])):
            last += len(closing[0])
        return " ".join(self.source[first:last].split())

    def typeset(self, start: int, end: int) -> bool:
        """Whether this stretch was an equation in LaTeX."""
        return "\\" in self.printed(start, end)


def passage_of_text(source: str) -> Passage:
    return Passage(*_plain(source), [0], [])


def passage_of(report: Report) -> Passage:
    """Blocks are set apart by an empty line, and cells by a tab."""
    parts, starts, places, length = [], [], [], 0
    for text, place in _segments(report):
        parts.append(text)
        starts.append(length)
        places.append(place)
        length += len(text)
    return Passage(*_plain("".join(parts)), starts, places, drawn_roots=report.format in ("pdf", "image"))


def _segments(report: Report) -> Iterator[tuple[str, Place]]:
    for block in report.blocks:
        if isinstance(block, Table) and not block.inferred:
            for number, row in enumerate(block.rows):
                for column, cell in enumerate(row):
                    text = cell.text if (cell.row, cell.column) == (number, column) else ""
                    end = "\t" if column + 1 < len(row) else "\n"
                    yield (text if "=" in text else text.replace("\n", " ")) + end, cell.place
        else:
            yield from ((line.text + "\n", line.place) for line in block.lines)
        yield "\n", block.lines[-1].place


def _plain(source: str) -> tuple[str, str, list[int]]:
    text = source.translate(_SIGNS)
    parts: list[str] = []
    origins: list[int] = []
    state, position = _State(), 0
    while found := _MARKUP.search(text, position):
        parts.append(text[position : found.start()])
        origins.extend(range(position, found.start()))
        new = state.replacement(found)
        parts.append(new)
        origins.extend([found.start()] * len(new))
        position = found.end()
    parts.append(text[position:])
    origins.extend(range(position, len(text)))
    plain, origins = unstacked("".join(parts), origins)
    return plain, source, [*origins, max(len(source) - 1, 0)]


class _State:
    """What each open brace will turn into when it closes, and which environment is open."""

    def __init__(self) -> None:
        self.closers: list[str] = []
        self.environment = ""
        self.mathematics = False
        self.denominator = False

    def replacement(self, found: re.Match[str]) -> str:
        text = found[0]
        match found.lastgroup:
            case "sum":
                return "Σ "
            case "lowered":
                return "_" + re.sub(r"\\[a-zA-Z]+(?=\s*\{)|\\rm|[\W_]", "", text)
            case "small":
                return "_" + text.translate(_LOWERED)
            case "raised":
                return f"^({text.strip().translate(_RAISED).replace('·', '.')})"
            case "short":
                return f"({text[-2]}/{text[-1]})"
            case "fraction":
                self.closers.append(")/")
                return "(("
            case "style":
                self.closers.append("")
                return ""
            case "environment":
                cases = "cases" in text or text.startswith("\\left")
                self.environment = "" if "\\end" in text else "cases" if cases else "lines"
                return " " if self.environment else " ; "
            case "command":
                if text == "\\(" and found.string[found.start() - 1 : found.start()] == ")":
                    return "/("
                if text == "\\\\":
                    return NEXT_CASE if self.environment == "cases" else "\n"
                return _COMMANDS.get(text[1:], f" {text[1:]}")
            case "sign":
                return self._sign(text)
        return ""

    def _sign(self, sign: str) -> str:
        if sign == "{":
            self.closers.append("))" if self.denominator else ")")
            self.denominator = False
            return "("
        if sign == "}":
            closer = self.closers.pop() if self.closers else ")"
            self.denominator = closer == ")/"
            return closer
        if sign == "&":
            return {"cases": " ; ", "lines": ""}.get(self.environment, sign)
        if sign == "~":
            return " " if self.mathematics else sign
        if sign.startswith("$"):
            self.mathematics = not self.mathematics
            return "\n" if sign == "$$" else ""
        if sign.startswith("\n"):
            self.closers, self.mathematics = [], False
            return "\n\n"
        return {"½": "(1/2)", "<=": "≤", "=<": "≤", ">=": "≥", "**": "^"}[sign]
