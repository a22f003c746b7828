"""Markdown's inline markup and pipe tables. Mathematics between dollar signs is left as it is."""

import html
import re

# Every pattern bounds its reach, so that a line full of unclosed markup takes linear time.
_KEPT = re.compile(r"(\$\$[^$]{1,4000}\$\$|(?<!\\)\$[^$]{1,4000}\$)")
_TEX_BRACKETS = re.compile(r"\\\((.{1,400}?)\\\)|^\s{0,8}\\\[(.{1,4000})\\\]\s*$")
_SCRIPT = re.compile(r"<(sup|sub)>([^<]{0,200})</\1>", re.IGNORECASE)
_BREAK = re.compile(r"<br ?/?>", re.IGNORECASE)
_TAG = re.compile(
    r"</?(?:b|i|u|em|strong|span|font|center|div|mark|small|p|ul|ol|li|img)(?: [\w-]{1,20}=[^<>]{0,300})?/?>"
)
_COMMENT = re.compile(r"<!--[^<>]{0,500}-->")
# A star between operands is a product, and two are a power: emphasis opens only where no operand ends.
_EMPHASIS = re.compile(r"(?<![\w*)\]}\\])(\*{1,3})(?=[^\s*])([^*]{0,300}[^\s*\\])\1(?![\w*(])")
_BOLD_LABEL = re.compile(r"(?<![\w*)\]}\\])\*\*(?=[^\W\d])([^*]{1,300})\*\*(?!\*)")
_UNDERLINED = re.compile(r"(?<![\w\\}])(_{1,2})(?=[^\W_])([^_]{0,300}[^\s_])\1(?![\w{])")
_PANDOC_SCRIPT = re.compile(r"(?<=[\w)])(?:\^([-−]?[\d.]{1,8})\^(?![\w({])|~([^\W\d]\w{0,11})~)")
_LINK = re.compile(r"!\[[^\[\]]{0,300}\]\([^()]{0,300}\)|\[([^\[\]]{1,300})\]\((?:https?:|#|mailto:)[^()]{0,500}\)")
_HEADING = re.compile(r"^ {0,3}#{1,6} +")
_ESCAPE = re.compile(r"\\([*_#|<>\[\]~^.+-])")
_ENTITY = re.compile(r"&#?\w{1,10};")
_RULE_CELL = re.compile(r":?[-=]+:?")
_PIPE = re.compile(r"(?<!\\)\|")
_MARKUP = re.compile(r"[*_<&#\\^~\[]")


def resolved(line: str) -> str:
    """A line without its emphasis, tags and escapes."""
    if not _MARKUP.search(line):
        return line
    parts = _KEPT.split(with_dollar_math(_HEADING.sub("", line)))
    # The prose is joined around its mathematics, since emphasis may enclose some.
    prose = _prose("\0".join(part.replace("\0", "") for part in parts[0::2])).split("\0")
    if len(prose) != len(parts[0::2]):
        prose = [_prose(part) for part in parts[0::2]]
    parts[0::2] = prose
    return "".join(parts)


def with_dollar_math(text: str) -> str:
    """Mathematics in MathJax's brackets, between dollar signs."""
    return _TEX_BRACKETS.sub(lambda math: f"${math[1] or math[2]}$", text) if "\\)" in text or "\\]" in text else text


def _prose(text: str) -> str:
    text = _TAG.sub("", _BREAK.sub(" ", _COMMENT.sub("", text)))
    text = _SCRIPT.sub(lambda tag: f"{'^' if tag[1].lower() == 'sup' else '_'}{{{tag[2].strip()}}}", text)
    text = _PANDOC_SCRIPT.sub(lambda mark: f"^{{{mark[1]}}}" if mark[1] else f"_{{{mark[2]}}}", text)
    text = _BOLD_LABEL.sub(r"\1", _EMPHASIS.sub(r"\2", text))
    text = _LINK.sub(lambda link: link[1] or "", _UNDERLINED.sub(r"\2", text))
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), _ESCAPE.sub(r"\1", text))


def pipe_cells(line: str, *, framed: bool) -> list[str]:
    """The cells of a row. Only in a `framed` table does a bar at the start mean no empty first cell."""
    cells = [cell.strip() for cell in _PIPE.split(line.strip())]
    if framed and not cells[0]:
        del cells[0]
    if cells and not cells[-1]:
        del cells[-1]
    return cells


def is_rule(line: str) -> bool:
    """Whether a line only draws a table's border."""
    return len(line.strip()) >= 3 and not line.strip(" \t|+:-=") and bool(_RULE_CELL.search(line))
