"""Text without its LaTeX, emphasis and typographic variants, which still knows where each character stood."""

import re
from dataclasses import dataclass, field
from itertools import accumulate
from types import MappingProxyType

NEXT_CASE = "\ue000"
"""Stands between the rows of a formula by cases."""

_VARIANTS = MappingProxyType(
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
_VARIANT = re.compile(f"[{''.join(_VARIANTS)}]")
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻˙·ˣ", "0123456789+-..x")
_LOWERED = str.maketrans("₀₁₂₃₄₅₆₇₈₉ₜₕᵢ", "0123456789thi")
_SIGNS = MappingProxyType({"½": "(1/2)", "<=": "≤", "=<": "≤", ">=": "≥", "**": "^", "+/-": "±"})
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
_STYLE = r"\\(?:text(?:rm|it|bf|normal)?|math(?:rm|it|bf|sf)|mbox|operatorname|bold(?:symbol)?|boxed)\s{0,8}"
_GROUP = r"\{(?:[^{}\n]|\{[^{}\n]{0,60}\}){0,80}\}"
# Most text has no markup, and this finds where any may start far sooner than `_MARKUP` does.
_MAY_BE_MARKUP = re.compile(r"[\\_{}$&~½⁰¹²³⁴-⁹⁺⁻ˣ₀-₉ₜₕᵢ]|[<>]=|=<|\*\*|\+/-|Σ\s?[_^]|\n\s*\n")
_MARKUP = re.compile(
    rf"(?P<sum>(?:\\sum|\\Sigma|Σ)(?:\\limits)?(?:\s?[_^](?:{_GROUP}|\w)){{1,2}})"
    rf"|(?P<lowered> ?_\s?(?:{_GROUP}|{_STYLE}{_GROUP}))"
    r"|(?P<short_fraction>\\[dt]?frac\s?\d\d)"
    r"|(?P<fraction>\\[dtc]?frac\s{0,8}\{)"
    rf"|(?P<style>{_STYLE}\{{|\{{(?=\\(?:cdot|times|rm)\b|[,.]\}}))"
    r"|(?P<environment>(?:\\left\s{0,8}\\\{\s{0,8})?\\(?:begin|end)\{[a-zA-Z*]{1,20}\}(?:\{[lcr|]{1,20}\})?)"
    r"|(?P<ignored>\\(?:left|right|[bB]igg?[lr]?)(?![a-zA-Z])\.?|\\(?:tag|label|hspace)\{[^{}]{0,40}\}"
    r"|(?<![\w)\]*])(?<![\w)\]] )\*\*(?=\w))"
    r"|(?P<command>\\(?:[a-zA-Z]+|.))"
    r"|(?P<raised> ?[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹ˣ]+(?:[.˙·][⁰¹²³⁴⁵⁶⁷⁸⁹]+)?)"
    r"|(?P<small>[₀-₉ₜₕᵢ]+)"
    r"|(?P<sign>\$\$?|[{}&~½]|<=|>=|=<|\+/-|\*\*(?= ?[-\d(])|\n\s*\n)"
    r"|(?P<emphasis>\*\*)"
)


def plain(source: str) -> tuple[str, list[int]]:
    """The plain text, and the offset in the source of each of its characters and of its end.

    Minus signs become `-`, × becomes `*`, superscripts `^(2)`, subscripts `_x`, and LaTeX's fractions `((a)/(b))`.
    """
    text = (
        source if source.isascii() and source.isprintable() else _VARIANT.sub(lambda sign: _VARIANTS[sign[0]], source)
    )
    parts: list[str] = []
    origins: list[int] = []
    latex, copied, searched = _Latex(), 0, 0
    while hint := _MAY_BE_MARKUP.search(text, searched):
        # A script takes the space before it along.
        found = _MARKUP.match(text, max(hint.start() - 1, copied)) or _MARKUP.match(text, hint.start())
        searched = found.end() if found else hint.start() + 1
        if found:
            replacement = latex.replacement(found)
            parts += text[copied : found.start()], replacement
            origins += range(copied, found.start())
            origins += [found.start()] * len(replacement)
            copied = found.end()
    origins += range(copied, len(text) + 1)
    return "".join(parts) + text[copied:], origins


def source_span(source: str, first: int, last: int) -> tuple[int, int]:
    """The stretch of the source from one offset through another, widened so that it cuts no command or group."""
    markup = _MARKUP.match(source, last)
    opening = re.search(rf"(?:{_STYLE}\{{\s*|\\left)$", source[max(first - 20, 0) : first])
    start, end = first - (len(opening[0]) if opening else 0), markup.end() if markup else last + 1
    depths = list(accumulate(({"{": 1, "}": -1}.get(character, 0) for character in source[start:end]), initial=0))
    if min(depths) < 0 and (outer := re.search(r"(?:\\[A-Za-z]+)?\{[^{}]*$", source[max(start - 40, 0) : start])):
        start -= len(outer[0])
    if depths[-1] > min(depths) and (closing := re.match(r"[^{}]{0,20}\}", source[end : end + 21])):
        end += len(closing[0])
    return start, end


@dataclass
class _Latex:
    closers: list[str] = field(default_factory=list)
    """What each open brace turns into when it closes."""
    environment: str = ""
    in_mathematics: bool = False
    awaits_denominator: bool = False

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
                return f"^({text.strip().translate(_RAISED)})"
            case "short_fraction":
                return f"({text[-2]}/{text[-1]})"
            case "fraction":
                self.closers.append(")/")
                return "(("
            case "style":
                self.closers.append("")
            case "environment":
                by_cases = "cases" in text or text.startswith("\\left")
                self.environment = "" if "\\end" in text else "cases" if by_cases else "lines"
                return " " if self.environment else " ; "
            case "command":
                if text == "\\(" and found.string[found.start() - 1 : found.start()] == ")":
                    return "/("  # a backslash typed for a slash
                if text == "\\\\":
                    return NEXT_CASE if self.environment == "cases" else "\n"
                return _COMMANDS.get(text[1:], f" {text[1:]}")
            case "sign":
                return self._sign(text)
        return ""

    def _sign(self, sign: str) -> str:
        if sign == "{":
            self.closers.append("))" if self.awaits_denominator else ")")
            self.awaits_denominator = False
            return "("
        if sign == "}":
            closer = self.closers.pop() if self.closers else ")"
            self.awaits_denominator = closer == ")/"
            return closer
        if sign == "&":
            return {"cases": " ; ", "lines": ""}.get(self.environment, sign)
        if sign == "~":
            return " " if self.in_mathematics else sign
        if sign.startswith("$"):
            self.in_mathematics = not self.in_mathematics
            return "\n" if sign == "$$" else ""
        if sign.startswith("\n"):
            self.closers, self.in_mathematics = [], False
            return "\n\n"
        return _SIGNS[sign]
