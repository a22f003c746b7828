"""An empty workbook that gives the same bytes every time."""

import datetime
import io
from typing import Any

# The format demands a date in its metadata. This is the earliest that its archive can hold.
FIXED_DATE = datetime.datetime(1980, 1, 1)


def new_book(content: io.BytesIO, title: str) -> Any:
    import xlsxwriter

    book = xlsxwriter.Workbook(content, {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False})
    book.set_properties({"title": title, "author": "rfsym", "created": FIXED_DATE})
    return book
