"""The text that an HTML file shows: not what an attribute or a rule of its style sheets hides."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from lxml import etree

from rfsym.documents.pages.comparison import Comparison
from rfsym.documents.pages.findings import Findings
from rfsym.documents.pages.pieces import Piece, letters
from rfsym.documents.pages.transcript import Line
from rfsym.errors import FileError
from rfsym.files import marked_encoding

_BLOCKS = frozenset((
    "address", "article", "aside", "blockquote", "body", "caption", "dd", "details", "div", "dl", "dt", "figcaption",
    "figure", "footer", "form", "h1", "h2", "h3", "h4", "h5", "h6", "header", "hr", "li", "main", "nav", "ol", "p",
    "pre", "section", "summary", "svg", "table", "td", "th", "tr", "ul",
))  # fmt: skip
_NOT_SHOWN = frozenset((
    "annotation", "audio", "canvas", "datalist", "defs", "del", "desc", "dialog", "head", "iframe", "mphantom",
    "noembed", "noframes", "s", "script", "strike", "style", "template", "title", "video",
))  # fmt: skip
_HIDING = re.compile(
    r"(?:^|;)(?:display:none|(?:content-)?visibility:(?:hidden|collapse)|text-decoration[a-z-]*:[^;]*line-through"
    r"|(?:opacity|font-size|(?:max-)?(?:height|width)):0*\.?0+[a-z%]*(?=$|[;!])|font-size:[0-2](?:\.\d*)?p[xt]"
    r"|color:transparent|(?:left|top|text-indent|margin-left):-\d{4}|clip(?:-path)?:(?!none|auto)|transform:scale\(0\))"
)
_WHITE = re.compile(r"(?:^|;)color:(?:white|#f{3}\b|#f{6}|rgb\(255,255,255\))")
_RULE = re.compile(r"(?:^|(?<=[{}]))([^{}]*)\{([^{}]*)\}")
_CONTENT = re.compile(r"""(?:^|;)\s*content\s*:\s*(["'])(.*?)\1""", re.IGNORECASE)
_CHARSET = re.compile(rb"""<meta[^<>]{0,200}charset=["']?([\w-]+)""", re.IGNORECASE)
_HEAD = 2000  # bytes
_SIMPLE_SELECTOR = re.compile(r"(?P<kind>[.#]?)(?P<name>[\w-]+)")
_ATTRIBUTE = re.compile(r"""\[\s*([\w-]+)\s*(?:[~|^$*]?=\s*["']?([^"'\]]*))?[^\]]*\]""")
_PSEUDO = re.compile(r"::?[\w-]+(?:\([^()]*\))?")
_OF_A_PART = re.compile("::(?!before|after)|:(?:empty|hover|focus|active)|@")  # no rule for the text as it stands


def _hides(declarations: str) -> bool:
    compact = re.sub(r"\s+", "", declarations.lower())
    return bool(_HIDING.search(compact) or (_WHITE.search(compact) and "background" not in compact))


def _fits(element: Any, compound: str) -> bool:
    """A pseudo-class is taken to hold, so that a rule is never thought to hide less than it does."""
    compound = _PSEUDO.sub("", compound)
    if any(element.get(name) is None or value not in element.get(name) for name, value in _ATTRIBUTE.findall(compound)):
        return False
    names = {"": [element.tag], "#": [element.get("id")], ".": element.get("class", "").split()}
    return all(name in names[kind] for kind, name in _SIMPLE_SELECTOR.findall(_ATTRIBUTE.sub("", compound)))


def _selected(root: Any, selector: str) -> Iterator[Any]:
    *outer, last = re.split(r"[\s>]+", re.sub(r"[^\s>]+\s*[+~](?!=)\s*", "", selector).strip())
    for element in root.iter(etree.Element):
        if _fits(element, last) and all(any(_fits(a, part) for a in element.iterancestors()) for part in outer):
            yield element


def _apply_style_sheets(root: Any) -> None:
    """Marks what they hide, and writes in the text that they add."""
    sheets = re.sub(r"/\*.*?(?:\*/|$)", "", "".join(style.text or "" for style in root.iter("style")), flags=re.DOTALL)
    for selectors, declarations in _RULE.findall(sheets):
        content = _CONTENT.search(declarations)
        if not (content or _hides(declarations)):
            continue
        for selector in re.split(r",(?![^()]*\))", selectors.rpartition(";")[2]):
            for element in () if _OF_A_PART.search(selector) else list(_selected(root, selector)):
                if not re.search(":(?:before|after)", selector):
                    element.attrib.update({"hidden": ""} if _hides(declarations) else {})
                elif content and ":before" in selector:
                    element.text = content[2] + (element.text or "")
                elif content:
                    etree.SubElement(element, "span").text = content[2]


def _parsed(content: bytes) -> Any:
    declared = _CHARSET.search(content[:_HEAD])
    try:
        text = content.decode(marked_encoding(content) or (declared[1].decode() if declared else "utf-8"), "ignore")
    except (LookupError, UnicodeError):
        text = content.decode(errors="ignore")
    # libxml2 does not know that <wbr> is empty, and would nest what follows it.
    text = re.sub(r"<wbr\s*/?>|</(?:body|html)>", "", text, flags=re.IGNORECASE)
    parser = etree.HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True, huge_tree=True)
    root = etree.fromstring(text.encode(errors="ignore"), parser)
    if root is None:
        raise FileError("its pages cannot be read. Fetch the file again.")
    _apply_style_sheets(root)
    return root


def _is_hidden(element: Any) -> bool:
    if element.tag == "details":
        return element.get("open") is None
    return element.tag in _NOT_SHOWN or element.get("hidden") is not None or _hides(element.get("style", ""))


def _pieces(root: Any) -> Iterator[Piece]:
    words: list[str] = []
    tables: list[int | None] = [None]
    walk = etree.iterwalk(root, events=("start", "end"))
    for number, (event, element) in enumerate(walk):
        is_hidden = _is_hidden(element)
        if element.tag in _BLOCKS and not is_hidden:
            yield Piece("".join(words), table=tables[-1])
            words = []
            if element.tag == "table":
                tables = [*tables, number] if event == "start" else tables[:-1]
        if event == "end":
            words += [" " if element.tag in ("br", "text") else "", element.tail or ""]
        elif is_hidden:
            walk.skip_subtree()
        else:
            words.append(element.text or "")
    yield Piece("".join(words))


def texts(content: bytes) -> list[str]:
    return [piece.text for piece in _pieces(_parsed(content))]


def compare(content: bytes, lines: Sequence[Line]) -> Findings:
    """The links to the sections are hidden in print by our own style sheet, and so are not read."""
    root = _parsed(content)
    findings = Comparison(lines, list(_pieces(root))).findings
    headings = "".join(letters(line.text) for line in lines if line.role == "heading")
    for links in root.iter("nav"):
        foreign = [text for text in "".join(links.itertext()).split("·") if letters(text) not in headings]
        findings.add("the links to the sections", " ".join(foreign) if _is_hidden(links) else "")
    if root.xpath("//script[not(contains(@type, 'json'))] | //link[contains(@rel, 'stylesheet')]"):
        findings.add("the page's source", "a script or a linked style sheet, which may change what a browser shows")
    return findings
