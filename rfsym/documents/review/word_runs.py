"""The runs of a Word paragraph: cutting out those of one figure, colouring them, and tying a comment to them."""

from collections.abc import Iterator, Sequence
from copy import deepcopy
from typing import Any

from rfsym.documents.review.marks import occurrences
from rfsym.review.readers.characters import plain
from rfsym.review.readers.equations import attribute, child, tag

_UNREAD = frozenset(["del", "moveFrom", "Fallback", "pPr", "rt"])
_KEEP_SPACES = "{http://www.w3.org/XML/1998/namespace}space"
_LAST_SETTINGS = (
    *("u", "effect", "bdr", "shd", "fitText", "vertAlign", "rtl", "cs", "em", "lang", "eastAsianLayout"),
    *("specVanish", "oMath", "rPrChange"),
)
"""Word refuses a run whose settings are out of this order."""


def element(beside: Any, name: str, **attributes: str) -> Any:
    """A new element in the namespace of another, which differs between strict and ordinary Word files."""
    space = beside.tag[: beside.tag.index("}") + 1]
    return beside.makeelement(space + name, {space + key: value for key, value in attributes.items()})


def runs_of(parent: Any) -> Iterator[Any]:
    """Those that are shown, in equations too."""
    for inner in parent:
        if tag(inner) == "r":
            hidden = (child(inner, "rPr", name) for name in ("vanish", "strike", "dstrike"))
            if all(setting is None or attribute(setting) in ("0", "false", "off") for setting in hidden):
                yield inner
        elif tag(inner) not in _UNREAD:
            yield from runs_of(inner)


def cut_out(paragraph: Any, printed: str, position: int, count: int) -> list[Any]:
    """The runs of one of the `count` places where the paragraph has this text. None if it has another number."""
    text, starts = "", {}
    height: object = None
    for run in runs_of(paragraph):
        # Digits in a script, or in another part of an equation, belong to another number.
        script = attribute(child(run, "rPr", "vertAlign"))
        level = (
            script
            if script in ("superscript", "subscript")
            else None
            if run.prefix == paragraph.prefix
            else run.getparent()
        )
        if level != height:
            text += "^{" if isinstance(level, str) else " "
        height = level
        for part in run:
            if tag(part) == "t":
                starts[part] = len(text)
                text += "".join(plain(letter)[:1] or " " for letter in part.text or "")
            elif tag(part) not in ("rPr", "lastRenderedPageBreak"):
                text += "-" if tag(part) == "noBreakHyphen" else " "
    hits = occurrences(printed, text)
    if len(hits) != count:
        return []
    start, end = hits[position].span()
    runs = []
    for part, offset in starts.items():
        if offset < end and start < offset + len(part.text or ""):
            runs.append(_isolated(part, max(start - offset, 0), end - offset))
    return runs


def _isolated(part: Any, start: int, end: int) -> Any:
    """A run that holds nothing but these characters of a text element. The rest go into runs before and after it."""
    run, text = part.getparent(), part.text
    settings = [inner for inner in run if tag(inner) == "rPr"]
    before = [inner for inner in part.itersiblings(preceding=True) if tag(inner) != "rPr"][::-1]
    after = list(part.itersiblings())
    for moved, add in (
        ([*before, *_text_like(part, text[:start])], run.addprevious),
        ([*_text_like(part, text[end:]), *after], run.addnext),
    ):
        if moved:
            neighbour = run.makeelement(run.tag, run.attrib)
            neighbour.extend([*map(deepcopy, settings), *moved])
            add(neighbour)
    part.text = text[start:end]
    part.set(_KEEP_SPACES, "preserve")
    return run


def _text_like(part: Any, text: str) -> list[Any]:
    piece = part.makeelement(part.tag, {_KEEP_SPACES: "preserve"})
    piece.text = text
    return [piece] if text else []


def add_setting(run: Any, setting: Any) -> None:
    """An underline or a shading. One that the report's author has set stays."""
    blank = element(setting, "rPr")
    settings = run.find(blank.tag)
    if settings is None:
        # In an equation, the run's mathematical settings come first.
        run.insert(sum(tag(inner) == "rPr" for inner in run), settings := blank)
    if (own := settings.find(setting.tag)) is not None:
        if attribute(own) != "none" and attribute(own, "fill") not in ("auto", "FFFFFF"):
            return
        settings.remove(own)
    later = _LAST_SETTINGS[_LAST_SETTINGS.index(tag(setting)) :]
    following = (n for n, inner in enumerate(settings) if tag(inner) in later or inner.prefix != settings.prefix)
    settings.insert(next(following, len(settings)), setting)


def add_reference(paragraph: Any, runs: Sequence[Any], number: int) -> None:
    """Ties a comment to the runs, or to the paragraph's end if there are none."""
    start, end, reference = (
        element(paragraph, name, id=str(number))
        for name in ("commentRangeStart", "commentRangeEnd", "commentReference")
    )
    holder = element(paragraph, "r")
    holder.append(reference)
    if not runs:
        paragraph.extend([start, end, holder])
        return
    _outermost(runs[0]).addprevious(start)
    _outermost(runs[-1]).addnext(end)
    end.addnext(holder)


def _outermost(run: Any) -> Any:
    """A comment cannot stand in a text box, and is lost in an equation, so it takes in the whole of either."""
    wrappers = [outer for outer in run.iterancestors() if tag(outer) in ("r", "oMath", "oMathPara")]
    return wrappers[-1] if wrappers else run
