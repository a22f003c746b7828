"""Cuts prose into blocks of one calculation each: a new block starts where an input is given anew."""

import re
from collections.abc import Iterable

from rfsym.review.extract.figures import Figure, Group, Verdict
from rfsym.review.extract.prose import SENTENCE_END
from rfsym.review.extract.text import PlainText
from rfsym.review.lexicon import roles as r
from rfsym.review.lexicon.labels import has, names_no_quantity
from rfsym.review.lexicon.radios import radios_in
from rfsym.review.lexicon.verdicts import verdict_in
from rfsym.rules.band_names import bands_named

_STARTS_BLOCK = (r.FREQUENCY, r.GAIN, r.FIELD, *r.POWERS)
_INPUTS = (r.POWER, r.GAIN, r.DISTANCE, r.DUTY, r.LOSS, r.TOLERANCE)
_FINAL = (r.DENSITY, r.EXCLUSION_VALUE, r.SAFE_DISTANCE, r.RATIO, r.SAR, r.ALLOWED_GAIN, r.THRESHOLD)
_LONGEST_NAME = 8  # words
_NO_TITLE = r"[=+]|\.$|power|gain|density|limit|ratio|\bsum|total"
_STATEMENT_END = re.compile(rf"{SENTENCE_END.pattern}|\n(?=\s*[A-Z\n])|\Z")


def blocks_of(source: PlainText, start: int, end: int, figures: Iterable[Figure]) -> list[Group]:
    """The blocks between two offsets, given the figures there."""
    text = source.text[start:end]
    blocks, starts, last_end = [Group()], [0], 0
    for figure in figures:
        block = blocks[-1]
        if not figure.readings:
            is_factor = figure.number.unit is not None and figure.number.unit.dimension == "ratio"
            is_value = (
                figure.is_stated
                and (is_factor or "." in figure.number.printed)
                and not names_no_quantity(figure.label)
                and bool(figure.label)
            )
            block.unread += [figure.number] * is_value
            figure.group = block
            continue
        if _starts_block(figure, block) or (block.figures and _follows_title(text, last_end, figure)):
            blocks.append(block := Group())
            starts.append(max(last_end, text.rfind("\n", 0, figure.number.start)))
        if not any(other.is_stated for other in block.figures[-20:]):
            _name(block, text, last_end, figure.number.start)
        figure.group = block
        figure.family = (re.sub(r"[\d.,]+", "", figure.label.lower()), figure.readings[0], bool(figure.twin))
        block.figures.append(figure)
        last_end = figure.number.unit_end
    position, at = 0, 0
    for found in _STATEMENT_END.finditer(text):
        if said := verdict_in(statement := text[position : found.start()]):
            passes, first, last = said
            while at + 1 < len(starts) and starts[at + 1] <= position + first:
                at += 1
            blocks[at].verdicts.append(Verdict(passes, statement[first:last], source.place(start + position + first)))
        position = found.end()
    return blocks


def _follows_title(text: str, start: int, figure: Figure) -> bool:
    """Whether a line that only names a radio stands between the last figure and this one."""
    lines = text[max(start, figure.number.start - 300) : figure.number.start].split("\n")[1:-1]
    titles = [line for line in lines if len(line.split()) <= _LONGEST_NAME and not has(_NO_TITLE, line)]
    return figure.is_stated and any(radios_in(line) or bands_named(line) for line in titles)


def _starts_block(figure: Figure, block: Group) -> bool:
    if figure.twin or not figure.is_stated:
        return False
    if figure.role in (r.DENSITY, r.SAR) and (radios := radios_in(figure.label)):
        return any(
            other.role == figure.role and radios_in(other.label) not in ((), radios) for other in block.figures[-40:]
        )
    if figure.role not in _STARTS_BLOCK:
        return False
    since: list[Figure] = []
    for earlier in reversed(block.figures[-40:]):
        if earlier.role == figure.role and earlier.is_stated and not earlier.twin:
            same_label = (earlier.label, earlier.readings[0]) == (figure.label, figure.readings[0])
            is_other = earlier.number.value != figure.number.value and earlier.readings[0] == figure.readings[0]
            has_result = any(later.role in _FINAL and later.is_stated for later in since)
            is_anew = (
                figure.role == r.FREQUENCY and since and since[0].place.index < figure.place.index and not figure.beside
            )
            has_result |= figure.role == r.FREQUENCY and len(since) > 3 and since[0].role not in _INPUTS
            if (
                is_anew
                and has_result
                and earlier.readings[0] == figure.readings[0]
                and len(figure.sentence.partition(figure.number.printed)[0].split()) < 7
                and not has(r"\bat\W*$", figure.label)
            ):
                return True
            if (has_result and (same_label or is_other)) or (same_label and since and (is_other or len(since) > 2)):
                return True
        since.append(earlier)
    return False


def _name(block: Group, text: str, start: int, figure_start: int) -> None:
    """A block is named by the short line above it, or by the words before a colon at the start of its first line."""
    *above, own = text[max(start, figure_start - 300) : figure_start].split("\n")
    above = [line.strip() for line in above[start > 0 :] if line.strip()][-3:]
    prefix = re.match(r"[^:=(]{1,40}(?=: \S|\()", own.strip())
    short = [line for line in above if len(line.split()) <= _LONGEST_NAME and "=" not in line and line[-1] != "."]
    block.name = prefix[0].strip() if prefix else short[-1].rstrip(":") if short else ""
    block.words = "\n".join([*short, own])
