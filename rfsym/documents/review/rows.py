"""Reviews as one CSV table: a row for each check, note and unread file."""

import csv
import io
import re
from collections.abc import Iterator, Sequence

from rfsym.errors import visible
from rfsym.review.findings import Review, Value
from rfsym.review.readable import readable
from rfsym.review.report import Place

COLUMNS = (
    *("file", "page", "sheet", "line", "kind", "status", "what", "printed", "recomputed", "unit"),
    *("changes_verdict", "message", "inputs", "formula", "clause", "ocr", "row", "query", "explanation"),
)
_NUMBER = re.compile(r"[-+]?\d+(?:[.,]\d+)?(?:[eE][-+]?\d+)?")


def _cell(value: object) -> str:
    """A spreadsheet runs a cell that starts like a formula, so an apostrophe goes before it."""
    if value is None:
        return ""
    text = str(value).lower() if isinstance(value, bool) else visible(" ".join(str(value).split()))
    return f"'{text}" if text.startswith(("=", "+", "-", "@")) and not _NUMBER.fullmatch(text) else text


def _position(place: Place | None) -> dict[str, object]:
    return {"page": place.page, "sheet": place.sheet, "line": place.line} if place else {}


def _rows(review: Review, explain: bool) -> Iterator[dict[str, object]]:
    if review.problem:
        yield {"kind": "problem", "message": review.problem}
        return
    yield {"kind": "summary", "message": review.summary}
    for check in review.ranked:
        right = check.recomputed
        yield {
            **{name: value for name, value in check.to_dict().items() if name in COLUMNS},
            **({"recomputed": f"{right.value:.6g}", "unit": right.unit} if isinstance(right, Value) else {}),
            "printed": readable(check.printed),
            "inputs": ", ".join(f"{readable(operand.name)} = {operand.value}" for operand in check.inputs),
            "explanation": readable(" ".join(check.explanation)) if explain else "",
        }
    for note in review.notes:
        words = {"what": note.topic, "message": readable(note.message), "clause": note.clause}
        yield {"kind": "note", **_position(note.place), **words}


def csv_file(reviews: Sequence[Review], *, explain: bool) -> bytes:
    text = io.StringIO()
    # Quotes keep a semicolon from starting a new cell where that is the list separator.
    table = csv.DictWriter(text, COLUMNS, quoting=csv.QUOTE_ALL)
    table.writeheader()
    for review in reviews:
        for row in _rows(review, explain):
            table.writerow({name: _cell(value) for name, value in {"file": review.file, **row}.items()})
    return text.getvalue().encode("utf-8-sig")  # without the mark, Excel takes it for a code page
