"""Word's equations (OMML) and MathML, as LaTeX."""

import re
from collections.abc import Iterable
from xml.etree.ElementTree import Element

from rfsym.review.readers import limits
from rfsym.review.readers.characters import plain, squeezed
from rfsym.review.readers.latex import delimited

_COMMANDS = {
    "π": r"\pi ", "λ": r"\lambda ", "η": r"\eta ", "θ": r"\theta ", "φ": r"\phi ", "×": r"\times ", "·": r"\cdot ",
    "⋅": r"\cdot ", "∙": r"\cdot ", "∗": "*", "≤": r"\le ", "≥": r"\ge ", "≈": r"\approx ", "±": r"\pm ", "−": "-",
    "∑": r"\sum ", "∏": r"\prod ", "∫": r"\int ", "{": r"\{", "}": r"\}", "%": r"\%", "$": r"\$", "\\": "/",
}  # fmt: skip
_TEX = str.maketrans(_COMMANDS)
_FUNCTION = re.compile(r"(?<![A-Za-z\\])(log|lg|ln|exp|max|min|sin|cos|tan)(?![A-Za-z])")


def tag(element: Element) -> str:
    """An element's name without its namespace or prefix."""
    return str(element.tag).rpartition("}")[2].rpartition(":")[2]


def child(element: Element | None, *names: str) -> Element | None:
    for name in names:
        element = None if element is None else next((part for part in element if tag(part) == name), None)
    return element


def attribute(element: Element | None, name: str = "val") -> str | None:
    items = () if element is None else element.attrib.items()
    return next((value for key, value in items if key.rpartition("}")[2] == name), None)


def from_omml(equation: Element) -> str:
    return _inline(_omml(equation, 0))


def from_mathml(equation: Element) -> str:
    return _inline(_mathml(equation, 0))


def _inline(tex: str) -> str:
    tex = squeezed(_FUNCTION.sub(r"\\\1 ", tex)).replace(" _{", "_{").replace(" ^{", "^{").replace(" }", "}")
    # In an index such as that of P_max the word is a name, not a function.
    tex = re.sub(r"(_\{|\\text\{)\\(?=max|min)", r"\1", tex)
    return delimited(tex) if tex else ""


def _characters(text: str, *, words: bool = False) -> str:
    tex = plain(text).translate(_TEX)
    return (
        rf"\text{{{tex}}}"
        if words and re.search("[A-Za-z]{2}", tex) and "\\" not in tex and not _FUNCTION.fullmatch(tex)
        else tex
    )


def _scripts(base: str, lower: str, upper: str) -> str:
    return base + (f"_{{{lower}}}" if lower else "") + (f"^{{{upper}}}" if upper else "")


def _root(degree: str, radicand: str) -> str:
    return rf"\sqrt[{degree}]{{{radicand}}}" if degree.strip() not in ("", "2") else rf"\sqrt{{{radicand}}}"


def _fenced(opening: str, inner: str, closing: str) -> str:
    if opening == "{" and not closing and inner.startswith(r"\begin{matrix}"):
        return inner.replace("{matrix}", "{cases}")
    return f"{_characters(opening)}{inner}{_characters(closing)}"


def _matrix(rows: Iterable[str]) -> str:
    return r"\begin{matrix} " + r" \\ ".join(rows) + r" \end{matrix}"


def _omml(element: Element | None, depth: int) -> str:
    if element is None:
        return ""
    if depth > limits.NESTING:
        raise limits.too_deep()
    name = tag(element)

    def part(name: str) -> str:
        return _omml(child(element, name), depth + 1)

    def each(name: str) -> list[str]:
        return [_omml(inner, depth + 1) for inner in element if tag(inner) == name]

    def setting(key: str, default: str) -> str:
        value = attribute(child(element, f"{name}Pr", key))
        return default if value is None else value

    match name:
        case "r":
            text = "".join(inner.text or "" for inner in element if tag(inner) == "t")
            return _characters(text, words=child(element, "rPr", "nor") is not None)
        case "f":
            return rf"\frac{{{part('num')}}}{{{part('den')}}}"
        case "sSup" | "sSub" | "sSubSup":
            return _scripts(part("e"), part("sub"), part("sup"))
        case "limLow":
            return _scripts(part("e"), part("lim"), "")
        case "rad":
            return _root(part("deg"), part("e"))
        case "d":
            return _fenced(setting("begChr", "("), setting("sepChr", "|").join(each("e")), setting("endChr", ")"))
        case "nary":
            return f"{_scripts(_characters(setting('chr', '∫')), part('sub'), part('sup'))} {part('e')}"
        case "func":
            return f"{part('fName')} {part('e')}"
        case "eqArr":
            return _matrix(each("e"))
        case "m":
            return _matrix(each("mr"))
        case "mr":
            return " & ".join(each("e"))
    if name.endswith("Pr") or name in ("del", "moveFrom"):
        return ""
    return "".join(_omml(inner, depth + 1) for inner in element)


def _mathml(element: Element, depth: int) -> str:
    if depth > limits.NESTING:
        raise limits.too_deep()
    name = tag(element)
    if name in ("mi", "mn", "mo", "mtext", "ms"):
        return _characters("".join(element.itertext()), words=name == "mtext")
    if name in ("annotation", "annotation-xml", "mphantom"):
        return ""
    parts = [_mathml(inner, depth + 1) for inner in element]
    first, second, third = [*parts, "", "", ""][:3]
    if name in ("msup", "msubsup") and len(element) and _is_bare_sum(element[0]):
        first = f"({first})"
    match name:
        case "mfrac":
            return rf"\frac{{{first}}}{{{second}}}"
        case "msup":
            return _scripts(first, "", second)
        case "msub" | "munder" | "msubsup" | "munderover":
            return _scripts(first, second, third)
        case "mover":
            return first
        case "msqrt":
            return _root("", "".join(parts))
        case "mroot":
            return _root(second, first)
        case "mfenced":
            return _fenced(element.get("open", "("), ",".join(parts), element.get("close", ")"))
        case "mtable":
            return _matrix(parts)
        case "mtr" | "mlabeledtr":
            return " & ".join(parts)
        case "mspace":
            return " "
    if first == r"\{" and not third:
        return _fenced("{", second, "")
    return "".join(parts)


def _is_bare_sum(base: Element) -> bool:
    operators = [(inner.text or "").strip() for inner in base if tag(inner) == "mo"]
    return tag(base) == "mrow" and bool({"+", "-", "−"} & set(operators)) and not {"(", "["} & set(operators[:1])
