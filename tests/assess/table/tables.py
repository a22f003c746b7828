"""Short ways to write a table in a test, and to read it."""

import openpyxl

import rfsym

HEADING = "Name,Frequency (MHz),Power (dBm),Gain (dBi)"


def csv_file(folder, text, encoding="utf-8"):
    (path := folder / "radios.csv").write_bytes(text.encode(encoding))
    return path


def excel_file(folder, rows, merged=(), formats=None, more=None):
    """`more` holds the rows of further sheets, by name."""
    book = openpyxl.Workbook()
    for sheet, own in ((book.active, rows), *((book.create_sheet(name), own) for name, own in (more or {}).items())):
        for row in own:
            sheet.append(row)
    for area in merged:
        book.active.merge_cells(area)
    for cell, number_format in (formats or {}).items():
        book.active[cell].number_format = number_format
    book.save(path := folder / "radios.xlsx")
    return path


def read(path, **keys):
    return rfsym.evaluate(path, **{"rules": ["fcc"], "distance": "20 cm"} | keys)


def transmitters(path, **keys):
    return read(path, **keys).device.to_dict()["transmitter"]
