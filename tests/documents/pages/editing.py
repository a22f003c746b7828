"""An appendix with a failure and a warning, and the edits that someone might make to it."""

import io
import json
import zipfile
from dataclasses import fields, is_dataclass, replace
from functools import cache

import openpyxl

import rfsym
from rfsym.documents import writers
from rfsym.documents.appendix.outline import appendix
from rfsym.documents.carriers import read_record
from rfsym.documents.options import Options
from rfsym.documents.pages.check import check_pages
from tests.assess.devices import radio
from tests.documents.samples import device, with_part, written

# 15 W into 20 dBi at 1 m is 11.94 mW/cm², against a limit of 1. So low a duty cycle draws a warning.
DEVICE = device(
    radio("Backhaul", "2450 MHz", power="15 W", gain="20 dBi"),
    radio("Beacon", "915 MHz", power="37 mW", duty="0.5 %"),
    distance="1 m",
    simultaneous=[],
    appendix={"author": "A. Tester"},
)


@cache
def assessed():
    return rfsym.evaluate(DEVICE)


def warning():
    return assessed().assessments[0].warnings[0].text


@cache
def original(ending):
    return written(DEVICE, ending).content


def checked(content):
    """The pages against their record, without working the device out again."""
    ending, whole = read_record(content)
    return check_pages(content, ending, whole, trust_transcript=True)


def _retyped(part, old, new):
    if isinstance(part, str):
        return part.replace(old, new)
    if isinstance(part, list | tuple):
        return type(part)(_retyped(item, old, new) for item in part)
    if is_dataclass(part):
        return replace(part, **{field.name: _retyped(getattr(part, field.name), old, new) for field in fields(part)})
    return part


def reset_pdf(change):
    """The PDF set anew from changed blocks, with the record as it was. An editor's text flows in the same way."""
    document = appendix(assessed(), assessed().headroom(), Options(), carries_record=True)
    record = json.dumps(read_record(original(".pdf"))[1]).encode()
    return writers.write(replace(document, blocks=change(document.blocks), record=record), ".pdf", Options()).content


def in_word(old, new, count=-1):
    assert old.encode() in zipfile.ZipFile(io.BytesIO(original(".docx"))).read("word/document.xml")
    return with_part(original(".docx"), "word/document.xml", lambda xml: xml.replace(old.encode(), new.encode(), count))


def in_html(old, new, count=-1):
    head, mark, body = original(".html").decode().partition("<body")
    page, script, record = body.partition("<script")
    assert old in page
    return (head + mark + page.replace(old, new, count) + script + record).encode()


def in_workbook(change):
    """openpyxl saves formulas without their results, as a program that never calculates does."""
    book, made = openpyxl.load_workbook(io.BytesIO(original(".xlsx"))), io.BytesIO()
    change(book)
    book.save(made)
    return made.getvalue()


def cell_showing(words, sheet=None):
    """The sheet and coordinate of the first cell whose value holds these words."""
    book = openpyxl.load_workbook(io.BytesIO(original(".xlsx")), data_only=True)
    cells = (cell for page in ([book[sheet]] if sheet else book) for row in page.iter_rows() for cell in row)
    cell = next(cell for cell in cells if words.lower() in str(cell.value).lower())
    return cell.parent.title, cell.coordinate


def retyped(ending, old, new):
    if ending == ".pdf":
        return reset_pdf(lambda blocks: _retyped(blocks, old, new))
    if ending == ".xlsx":
        sheet, place = cell_showing(old)
        return in_workbook(lambda book: setattr(book[sheet][place], "value", new or None))
    if ending == ".json":
        return original(ending).replace(old.lower().encode(), new.lower().encode()).replace(old.encode(), new.encode())
    return in_word(old, new) if ending == ".docx" else in_html(old, new)
