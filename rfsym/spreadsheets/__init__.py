"""Workbooks, CSV files and the archives and encodings that they come in, read as they are stored and within limits.

What a stored cell means is left to the caller: a device takes a number in full, and a report as it is displayed.
"""

from rfsym.spreadsheets import archive
from rfsym.spreadsheets.grid import Workbook
from rfsym.spreadsheets.limits import Limits, Unreadable

ZIP_MARK = b"PK\x03\x04"
COMPOUND_MARK = b"\xd0\xcf\x11\xe0"
"""Of Word's and Excel's old formats, and of their new ones once encrypted."""

_ODS_TYPE = b"application/vnd.oasis.opendocument.spreadsheet"


def open_workbook(content: bytes, limits: Limits) -> Workbook:
    """An .xlsx, .xlsm, .xls or .ods file, told by its content."""
    if content.startswith(COMPOUND_MARK):
        from rfsym.spreadsheets.xls import open_xls

        return open_xls(content, limits)
    parts = archive.opened(content, limits)
    names = parts.namelist()
    if "xl/workbook.xml" in names:
        from rfsym.spreadsheets.xlsx import open_xlsx

        return open_xlsx(parts, limits)
    if "mimetype" in names and archive.unpacked(parts, "mimetype", limits).startswith(_ODS_TYPE):
        from rfsym.spreadsheets.ods import open_ods

        return open_ods(parts, limits)
    raise Unreadable(_other_archive(names))


def _other_archive(names: list[str]) -> str:
    if "xl/workbook.bin" in names:
        return "a binary Excel workbook (.xlsb), which rfsym does not read. Save it as .xlsx."
    if "content.xml" in names:
        return "an OpenDocument file that is no spreadsheet. Save it as .docx or PDF, or copy its table into a sheet."
    if any(name.startswith("word/") for name in names):
        return "a Word file, not a workbook. Copy its table into a sheet."
    if any(name.endswith(".iwa") for name in names):
        return "a file of Apple's Numbers or Pages, which rfsym does not read. Export it for Excel or Word."
    return "a zip archive, not a Word or Excel file. Unpack it, and name what it holds."
