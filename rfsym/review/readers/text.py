"""Plain text and Markdown, often the output of another program's extraction from a PDF."""

import re
from collections.abc import Sequence
from itertools import takewhile

from rfsym.review.readers.builder import ReportBuilder
from rfsym.review.readers.characters import squeezed
from rfsym.review.readers.html import add_html
from rfsym.review.readers.latex import add_latex
from rfsym.review.readers.lines import add_lines, with_group_headings
from rfsym.review.readers.markdown import is_rule, pipe_cells, resolved
from rfsym.review.readers.running import Marginal, running
from rfsym.review.readers.spans import pieces, spans
from rfsym.review.report import Line, Place

_HTML_TABLE = re.compile(r"<table[ >]|<tr[ >]", re.IGNORECASE)
_LATEX_TABLE = re.compile(r"\\begin\{(?:tabular[x*y]?|longtable)\}")
_BOX = str.maketrans("│┃║¦─━═┌┐└┘├┤┬┴┼╔╗╚╝╠╣╦╩╬╞╡╪", "||||---" + "+" * 21)
_FENCE = re.compile(r"\s*(?:```|~~~)\w*\s*")
_UNIT = re.compile(r"\b(?:dB|[kMG]Hz|m?W\b|[cm]m\b)")
_MARGIN_LINES = 3
_MATH = re.compile(r"\$[^$]{1,400}\$")


def read_text(text: str, builder: ReportBuilder) -> None:
    for number, line in enumerate(text.removesuffix("\n").split("\n"), 1):
        builder.show(line, line=number)
    lines = _without_margins(builder.lines) if "\f" in text else list(builder.lines)
    prose: list[Line] = []
    start = 0
    while start < len(lines):
        first = lines[start].text
        html = _HTML_TABLE.search(first)
        if html or _LATEX_TABLE.search(first):
            end = _fragment_end(lines, start, "</table" if html else "\\end{")
            add_lines(prose, builder)
            prose = []
            (add_html if html else add_latex)(lines[start:end], builder, shown=True)
        elif _is_pipe_table(lines[start : (end := _piped_end(lines, start))]):
            add_lines(prose, builder)
            prose = []
            _add_pipe_table(lines[start:end], builder)
        else:
            end = max(end, start + 1)
            for own in lines[start:end]:
                # A line of dashes under the headings of an aligned table must not part them from its rows.
                if not _is_border(own.text):
                    words = "" if _FENCE.fullmatch(own.text) else resolved(own.text)
                    prose.append(Line(words.rstrip(" |") if words.count("|") == 1 else words, own.place))
        start = end
    add_lines(prose, builder)


def _without_margins(lines: Sequence[Line]) -> list[Line]:
    """Pages that form feeds part, without their running headers and footers and the blank lines round them."""
    pages: list[list[Line]] = [[]]
    for line in lines:
        pages += [[] for _ in range(line.text.count("\f"))]
        pages[-1].append(Line(line.text.replace("\f", ""), line.place))
    marginals: dict[Marginal, Place] = {}
    for number, page in enumerate(pages):
        filled = [line for line in page if line.text.strip()]
        for at_top, margin in ((True, filled[:_MARGIN_LINES]), (False, filled[::-1][:_MARGIN_LINES])):
            # What recurs further in, or has many columns, may be a heading that each page's table repeats.
            for line in takewhile(lambda line: len(pieces(spans(line.text))) <= 3, margin):
                marginals[Marginal(squeezed(line.text), number, at_top)] = line.place
                if not lines[min(max(line.place.index + (1 if at_top else -1), 0), len(lines) - 1)].text.strip():
                    break
    recurring = running([own for own in marginals if not _UNIT.search(own.text)], sum(map(bool, pages)))
    dropped = {marginals[marginal] for marginal in recurring}
    kept: list[Line] = []
    for page in pages:
        own = [line for line in page if line.place not in dropped]
        if filled_at := [n for n, line in enumerate(own) if line.text.strip()]:
            kept += [*own[filled_at[0] : filled_at[-1] + 1], Line("", own[filled_at[-1]].place)]
    return kept


def _is_border(text: str) -> bool:
    """Dashes across a table or under each of its headings. A short run may be a fraction's bar."""
    return is_rule(text.translate(_BOX)) and (len(text.strip()) >= 30 or len(text.split()) > 1) and text.count("=") != 1


def _fragment_end(lines: Sequence[Line], start: int, closing: str) -> int:
    """After the line that closes a table, or at the first blank line if it was cut short."""
    for n in range(start, len(lines)):
        text = lines[n].text.lower()
        if closing in text and ("table" in text or "tabular" in text):
            return n + 1
        following = lines[n + 1].text if n + 1 < len(lines) else ""
        if not text.strip() and following.strip() and not any(mark in following for mark in ("<", "&", "\\")):
            return n
    return len(lines)


def _barred(line: Line) -> str:
    """A line with its column borders as bars. The bars of |E|² are no borders."""
    return _MATH.sub(lambda math: math[0].replace("\\|", "|").replace("|", "\\|"), line.text.translate(_BOX))


def _piped_end(lines: Sequence[Line], start: int) -> int:
    end = start
    while end < len(lines) and (
        "|" in (text := lines[end].text.translate(_BOX)) or (("+-" in text or "+=" in text) and is_rule(text))
    ):
        end += 1
    return end


def _is_pipe_table(lines: Sequence[Line]) -> bool:
    texts = [_barred(line) for line in lines]
    rows = [text for text in texts if not is_rule(text)]
    if len(rows) < len(texts):
        return bool(rows)
    parted = any("|" in text.strip(" |") for text in rows)
    return parted and len(rows) > 1 and not any("\t" in text or ("=" in text and " | " not in text) for text in rows)


def _add_pipe_table(lines: Sequence[Line], builder: ReportBuilder) -> None:
    rows = [(text, line.place) for line in lines if not is_rule(text := _barred(line))]
    framed = all(text.lstrip().startswith("|") for text, _ in rows)
    cells = [[resolved(cell.replace("\\|", "|")) for cell in pipe_cells(text, framed=framed)] for text, _ in rows]
    width = max((c + 1 for row in cells for c, text in enumerate(row) if text), default=0)
    builder.table(with_group_headings([row[:width] for row in cells]), [place for _, place in rows])
