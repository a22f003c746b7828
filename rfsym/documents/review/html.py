"""Reviews as one HTML file that needs no network: the findings in a list, beside the report with their marks."""

import base64
import hashlib
from collections.abc import Iterator, Sequence
from importlib import resources
from itertools import groupby
from pathlib import PurePath

from rfsym.documents.authorship import REVIEW_TITLE
from rfsym.documents.review import html_report, wording
from rfsym.documents.review.html_report import Target, escaped
from rfsym.documents.review.marks import Extent, Mark, marks, whole_line
from rfsym.review.findings import Check, Review
from rfsym.version import __version__

MOST_PAGES = 60
"""Of all reports together. It keeps the file small enough to mail."""
MOST_LINES = 20_000
"""Of all reports together. Beyond it, only the lines round what does not agree are shown."""
_KEY = (
    '<p class="key"><span class="error">error</span> <span class="query">query</span> '
    '<span class="close">close</span> <span class="agrees">agrees</span> <span class="input">input</span> '
    "No mark: not checked.</p>"
)


def html_file(reviews: Sequence[Review], *, explain: bool) -> bytes:
    style, script = (
        resources.files(__package__).joinpath(name).read_text("utf-8") for name in ("review.css", "review.js")
    )
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = f"default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src 'sha256-{digest}'"
    subject = PurePath(reviews[0].file).name if len(reviews) == 1 else f"{len(reviews)} reports"
    as_text = [review for review in reviews if not _has_pages(review)]
    whole = sum(len(review.lines) for review in as_text) <= MOST_LINES
    most_pages = MOST_PAGES // max(len(reviews) - len(as_text), 1)
    parts = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{REVIEW_TITLE}: {escaped(subject)}</title>\n<style>\n{style}</style>\n</head>\n<body>",
    ]
    if len(reviews) > 1:
        parts += _overview(reviews)
    for number, review in enumerate(reviews, 1):
        name = subject if len(reviews) == 1 else review.file
        parts += _review(review, f"r{number}", name, most_pages, whole=whole, explain=explain)
    return "\n".join([*parts, f"<script>{script}</script>\n</body>\n</html>\n"]).encode()


def _has_pages(review: Review) -> bool:
    return bool(review.pages and review.original and review.original.content)


def _overview(reviews: Sequence[Review]) -> Iterator[str]:
    yield f"<nav><h1>{REVIEW_TITLE}</h1><table><tr><th>{'</th> <th>'.join(wording.OVERVIEW)}</th></tr>"
    for number, review in enumerate(reviews, 1):
        words, tone = wording.headline(review)
        yield f'<tr><td><a href="#r{number}">{escaped(review.file)}</a></td> <td class="{tone}">{words}</td>'
        yield f"<td>{'</td> <td>'.join(wording.overview_counts(review))}</td></tr>"
    yield "</table></nav>"


def _review(review: Review, prefix: str, name: str, most_pages: int, *, whole: bool, explain: bool) -> Iterator[str]:
    targets: dict[Extent, Target] = {}

    def named(extent: Extent) -> str:
        return targets.setdefault(extent, Target(f"{prefix}t{len(targets)}")).name

    def item(mark: Mark, finding: str) -> str:
        pointers = ""
        if mark.extent and (whole or _has_pages(review) or mark.check.status != "agrees"):
            pointers = f' data-figure="{named(mark.extent)}" data-inputs="{" ".join(map(named, mark.inputs))}"'
            targets[mark.extent].findings.append((mark.check.section, finding))
        return f'<li id="{finding}" tabindex="0"{pointers}>{_finding(mark.check, explain)}</li>'

    words, tone = wording.headline(review)
    yield f'<article class="rfsym" id="{prefix}"><section class="findings"><h1>{escaped(name)}</h1>'
    yield f'<p class="summary {tone}"><strong>{words}.</strong> {escaped(review.summary)}</p>'
    lists = {}
    for section, own in groupby(marks(review, with_inputs=True), lambda mark: mark.check.section):
        items = [item(mark, f"{prefix}{section}{number}") for number, mark in enumerate(own)]
        lists[section] = _list(section, wording.section_title(section, review), items)
    notes = []
    for note in review.notes:
        extent = whole_line(review.lines, note.place) if note.place else None
        pointer = f' tabindex="0" data-figure="{named(extent)}"' if extent else ""
        notes.append(f"<li{pointer}>{_place(note.place)}{escaped(wording.message_of(note))}</li>")
    agreeing = lists.pop("agrees", "")
    yield from (*lists.values(), _list("notes", "Notes", notes) if notes else "", agreeing)
    yield f'<footer>{wording.LIMITS} rfsym {__version__}</footer></section><section class="report">'
    if review.lines:
        yield _KEY
    if review.original and _has_pages(review):
        yield from html_report.pages(review, review.original.content, targets, most_pages)
    else:
        yield from html_report.text(review, targets, whole=whole)
    yield "</section></article>"


def _list(section: str, title: str, items: Sequence[str]) -> str:
    summary = f"<summary><h2>{title} ({len(items)})</h2></summary>"
    state, lines = "" if section == "agrees" else " open", "\n".join(items)
    return f'<details class="{section}"{state}>{summary}<ul>\n{lines}</ul></details>'


def _place(place: object) -> str:
    return f'<span class="place">{escaped(str(place))}</span> ' if place else ""


def _finding(check: Check, explain: bool) -> str:
    parts = [
        f"{_place(check.place)}<strong>{escaped(wording.title(check))}</strong> "
        f"<p>{escaped(wording.message_of(check))}</p>"
    ]
    if inputs := wording.inputs(check):
        parts.append(f'<p class="inputs">Inputs: {escaped("; ".join(inputs))}</p>')
    if explain:
        parts += [f'<p class="why">{escaped(line)}</p>' for line in wording.explanation(check)]
    return " ".join(parts)
