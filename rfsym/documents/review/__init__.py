"""Reviews of lab reports as files: pages to read, the report itself with marks, or rows and JSON for programs."""

import json
from collections.abc import Sequence

from rfsym.documents.model import Rendered
from rfsym.errors import FileError, visible
from rfsym.prose import listed
from rfsym.review.findings import FORMAT, Review
from rfsym.review.readers.limits import Unreadable

ENDINGS = (".html", ".pdf", ".docx", ".csv", ".json")
MARKED_ENDINGS = {"pdf": (".pdf",), "word": (".docx", ".docm")}
"""By the formats of the reports that can be marked."""


def render(reviews: Sequence[Review], ending: str, *, explain: bool = False) -> Rendered:
    from rfsym.documents import writers
    from rfsym.documents.review import html, pages, rows

    if ending == ".csv":
        return Rendered(rows.csv_file(reviews, explain=explain))
    if ending == ".json":
        whole = {"format": FORMAT, "reports": [review.to_dict(explain=explain) for review in reviews]}
        return Rendered((json.dumps(whole, indent=1, allow_nan=False) + "\n").encode())
    if ending == ".html":
        return Rendered(html.html_file(reviews, explain=explain))
    return writers.write(pages.document(reviews, explain=explain), ending)


def marked(review: Review, ending: str, *, explain: bool = False) -> Rendered:
    """A copy of the report with the findings on its pages. The warnings say what that does to its protection."""
    from rfsym.documents.review.marked_pdf import marked_pdf
    from rfsym.documents.review.marked_word import marked_word

    name, original = visible(review.file), review.original
    if not original or original.format not in MARKED_ENDINGS:
        raise FileError(f"{name}: only a PDF or Word report can be marked. An .html review shows the marks of any.")
    if ending not in (endings := MARKED_ENDINGS[original.format]):
        raise FileError(f"{name}: its marked copy has the same format. Give that a name that ends in {endings[0]}.")
    try:
        copy = (marked_pdf if original.format == "pdf" else marked_word)(review, original.content, explain=explain)
    except Unreadable as error:
        raise FileError(f"{name}: {error}") from None
    return Rendered(copy.content, tuple(f"{name} {warning}" for warning in copy.warnings))


def drafted(review: Review) -> Rendered:
    """The device file. The warnings say what is left for the reviewer."""
    from rfsym.documents.review.draft_file import draft_file

    draft = review.draft
    if not draft or not draft.transmitters:
        raise FileError(
            f"{visible(review.file)}: no transmitter with a power was found in it, so there is no draft. "
            '"rfsym init" writes a device file to start from.'
        )
    blanks = [f"The draft leaves {listed(draft.blanks)} for you to fill in."] if draft.blanks else []
    return Rendered(draft_file(draft, review.file).encode(), (*blanks, *draft.omissions))
