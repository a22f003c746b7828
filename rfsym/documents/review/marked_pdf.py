"""A copy of a PDF report with the findings as annotations. They are appended to the file, which stays as it is."""

import ctypes
import io
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from typing import Any

from pypdfium2 import PdfiumError, raw

from rfsym.documents.model import Rendered
from rfsym.documents.review import wording
from rfsym.documents.review.areas import PageText, areas
from rfsym.documents.review.marks import AUTHOR, COLOURS, Extent, marks, whole_line
from rfsym.documents.writers.tree import printable
from rfsym.review.findings import Check, Review
from rfsym.review.readers.drawing import Frame
from rfsym.review.readers.limits import Unreadable
from rfsym.review.readers.pdf import opened
from rfsym.review.report import Area

_MAY_ANNOTATE = 1 << 5
"""Among the permissions of an encrypted PDF."""
_NOTE_COLOUR = "D0D7E2"
_NOTE_SIZE = 0.025
"""Of a note's icon, in shares of the page."""
_SIGNED = (
    "is digitally signed. The marks are appended to the signed version, which the copy holds unchanged, so a viewer "
    "reports a change after signing and may call the signature invalid. Keep the original as the signed document."
)
_ENCRYPTED = "is encrypted, though it opens without a password. The copy keeps that encryption and its restrictions."
_LOCKED = " They forbid commenting, so a viewer shows the marks but may not let you answer or remove them."


def marked_pdf(review: Review, content: bytes, *, explain: bool) -> Rendered:
    by_page: defaultdict[int, list[tuple[Check, Extent]]] = defaultdict(list)
    for mark in marks(review):
        if mark.extent and mark.check.section in COLOURS:
            by_page[review.lines[mark.extent.line].place.page or 1].append((mark.check, mark.extent))
    noted = {note.place.page for note in review.notes if note.place and note.place.page}
    copy = io.BytesIO()
    with opened(content) as document:
        try:
            with closing(_first_page(document, review)) as page:
                _add_note(page, _NOTE_SIZE, wording.opening_comment(review))
            for number in sorted(noted | by_page.keys()):
                with closing(document[number - 1]) as page:
                    _mark_page(page, review, by_page[number], explain)
                    _add_notes(page, review, number)
            document.save(copy, flags=raw.FPDF_INCREMENTAL)
        except PdfiumError:
            raise Unreadable("a damaged PDF, which cannot be marked. Write the review as .html instead.") from None
        return Rendered(copy.getvalue(), tuple(_warnings(document)))


def _first_page(document: Any, review: Review) -> Any:
    try:
        return document[0]
    except PdfiumError:
        return document[review.pages.read[0] - 1 if review.pages else 0]


def _warnings(document: Any) -> Iterator[str]:
    signatures = (raw.FPDF_GetSignatureObject(document, n) for n in range(raw.FPDF_GetSignatureCount(document)))
    # A field that waits for a signature has no contents.
    if any(raw.FPDFSignatureObj_GetContents(signature, None, 0) for signature in signatures):
        yield _SIGNED
    if raw.FPDF_GetSecurityHandlerRevision(document) >= 0:
        yield _ENCRYPTED if raw.FPDF_GetDocUserPermissions(document) & _MAY_ANNOTATE else _ENCRYPTED + _LOCKED


def _mark_page(page: Any, review: Review, found: Sequence[tuple[Check, Extent]], explain: bool) -> None:
    text = PageText(page)
    for check, extent in found:
        comment = wording.comment(check, explain=explain)
        quiet = check.status == "agrees"
        if boxes := areas(review.lines[extent.line], extent, text):
            kind = raw.FPDF_ANNOT_UNDERLINE if quiet else raw.FPDF_ANNOT_HIGHLIGHT
            # Viewers can hide the comments of one author.
            author = f"{AUTHOR} (agrees)" if quiet else AUTHOR
            with _annotation(page, kind, COLOURS[check.section], author, comment) as annotation:
                _place(annotation, text.frame, boxes, quadrilaterals=True)
        elif not quiet:
            _add_note(page, 3 * _NOTE_SIZE, comment)


def _add_notes(page: Any, review: Review, number: int) -> None:
    for note in review.notes:
        if note.place and note.place.page == number:
            extent = whole_line(review.lines, note.place)
            boxes = areas(review.lines[extent.line], extent, None) if extent else []
            _add_note(page, boxes[0].top if boxes else 3 * _NOTE_SIZE, [f"Note. {wording.message_of(note)}"])


def _add_note(page: Any, top: float, paragraphs: Sequence[str]) -> None:
    with _annotation(page, raw.FPDF_ANNOT_TEXT, _NOTE_COLOUR, AUTHOR, paragraphs) as annotation:
        box = Area(_NOTE_SIZE / 2, top, 2 * _NOTE_SIZE, top + _NOTE_SIZE)
        _place(annotation, Frame.of(page), [box], quadrilaterals=False)


@contextmanager
def _annotation(page: Any, kind: int, colour: str, author: str, paragraphs: Sequence[str]) -> Iterator[Any]:
    annotation = raw.FPDFPage_CreateAnnot(page, kind)
    if not annotation:
        raise PdfiumError("no annotation")
    try:
        raw.FPDFAnnot_SetColor(annotation, raw.FPDFANNOT_COLORTYPE_Color, *bytes.fromhex(colour), 255)
        raw.FPDFAnnot_SetFlags(annotation, raw.FPDF_ANNOT_FLAG_PRINT)
        for key, value in ((b"T", author), (b"Contents", "\n".join(map(printable, paragraphs)))):
            wide = ctypes.create_string_buffer(f"{value}\0".encode("utf-16-le"))
            raw.FPDFAnnot_SetStringValue(annotation, key, ctypes.cast(wide, raw.FPDF_WIDESTRING))
        yield annotation
    finally:
        raw.FPDFPage_CloseAnnot(annotation)


def _place(annotation: Any, frame: Frame, boxes: Sequence[Area], *, quadrilaterals: bool) -> None:
    corners = [[frame.point(x, y) for y in (box.top, box.bottom) for x in (box.left, box.right)] for box in boxes]
    for points in corners if quadrilaterals else ():
        raw.FPDFAnnot_AppendAttachmentPoints(annotation, raw.FS_QUADPOINTSF(*(at for point in points for at in point)))
    xs, ys = zip(*(point for points in corners for point in points), strict=True)
    raw.FPDFAnnot_SetRect(annotation, raw.FS_RECTF(min(xs), max(ys), max(xs), min(ys)))
