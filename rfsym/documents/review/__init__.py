"""Reviews of lab reports as files: pages to read, or rows and JSON for programs."""

import json
from collections.abc import Sequence

from rfsym.documents import writers
from rfsym.documents.model import Rendered
from rfsym.documents.review.pages import document
from rfsym.documents.review.rows import csv_file
from rfsym.review.findings import FORMAT, Review

ENDINGS = (".html", ".pdf", ".docx", ".csv", ".json")


def render(reviews: Sequence[Review], ending: str) -> Rendered:
    if ending == ".csv":
        return Rendered(csv_file(reviews))
    if ending == ".json":
        whole = {"format": FORMAT, "reports": [each.to_dict() for each in reviews]}
        return Rendered((json.dumps(whole, indent=1, allow_nan=False) + "\n").encode())
    return writers.write(document(reviews), ending)
