"""Reads a table of transmitters from CSV or Excel, and says how it read each column."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any

from rfsym.assess.device.keys import KeyFault
from rfsym.assess.device.model import MOST_TRANSMITTERS, Device
from rfsym.assess.device.table import account
from rfsym.assess.device.table.cells import Notation, is_blank
from rfsym.assess.device.table.columns import CellFault, Column, Question, ask, first_few
from rfsym.assess.device.table.context import settled_columns
from rfsym.assess.device.table.headings import LIKE, SOURCES
from rfsym.assess.device.table.layout import Layout, find_table
from rfsym.assess.device.table.reading import RowReading
from rfsym.assess.device.table.remarks import is_remark, refuse_lost_input, refuse_swallowed_rows
from rfsym.assess.device.table.rows import read_row
from rfsym.assess.device.table.settings import read_settings
from rfsym.assess.device.table.sheets import (
    LIMITS,
    MOST_BYTES,
    Row,
    csv_readings,
    decoded,
    distinct,
    is_appendix,
    read_sheet,
)
from rfsym.errors import DeviceError, FileError, quoted, suggestion, visible
from rfsym.files import read_bytes
from rfsym.spreadsheets import COMPOUND_MARK, ZIP_MARK, open_workbook
from rfsym.spreadsheets.limits import Unreadable

__all__ = ["TABLE_ENDINGS", "read_table"]

# The last is here to be refused with its remedy.
TABLE_ENDINGS = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".xlsb")

_MOST_QUESTIONS = 12
_ROWS_TRIED = 100  # in the search for further questions
_NO_TABLE = (
    'no table of transmitters was found. It needs a row of headings such as "Name", "Frequency (MHz)", "Power (dBm)" '
    'and "Gain (dBi)". "rfsym init device.csv" writes one, and --column "B=frequency MHz" names a column of your own.'
)


def read_table(path: Path, overrides: Mapping[str, Any]) -> tuple[Device, tuple[str, ...]]:
    """The device, and sentences on how it was read.

    `overrides` replace the device's keys. Four more may stand among them: `columns`, which says for a heading or a
    column's letter what it is (a key, a key and a unit, or "ignore"), `sheet`, and the `gain` and the
    `frequency` of the rows that give none.
    """
    keys = dict(overrides)
    answers, wanted = keys.pop("columns", None) or {}, keys.pop("sheet", None)
    if not isinstance(answers, Mapping) or not all(isinstance(text, str) for pair in answers.items() for text in pair):
        raise DeviceError('columns must give a key for each heading, such as {"Level": "power dBm"}.')
    content, place = read_bytes(path, most=MOST_BYTES), visible(str(path))
    try:
        if content.startswith((ZIP_MARK, COMPOUND_MARK)):
            layout, said = _workbook(content, answers, wanted)
        else:
            text, code_page = decoded(content, str(path))
            layout, said = _csv(text, answers, wanted)
            said += [f"The file does not name its encoding, and was read as {code_page}."] if code_page else []
        place += f", sheet {quoted(layout.sheet.name)}" if layout.sheet.name else ""
        device, more = _device_or_questions(layout, answers, keys)
    except Unreadable as error:
        raise FileError(f"{place}: {error}") from None
    except CellFault as fault:
        raise DeviceError(f"{place}{fault.place}: {fault}") from None
    return device, (*said, *more)


def _csv(text: str, answers: Mapping[str, str], wanted: object) -> tuple[Layout, list[str]]:
    if wanted:
        raise CellFault("a CSV file has no sheets. Leave --sheet out.")
    found = [layout for sheet in csv_readings(text) if (layout := find_table(sheet, answers))]
    if not found:
        raise CellFault(_NO_TABLE)
    return max(found, key=lambda layout: len(layout.known(answers))), []


def _workbook(content: bytes, answers: Mapping[str, str], wanted: object) -> tuple[Layout, list[str]]:
    book = open_workbook(content, LIMITS)
    if is_appendix(book):
        raise Unreadable(
            'this is an appendix, not a device. Evaluate the device file, or check this with "rfsym replay".'
        )
    names = [sheet.name for sheet in book.sheets]
    sheets = [
        read_sheet(sheet, book)
        for sheet in book.sheets
        if (sheet.name.casefold() == str(wanted).casefold() if wanted else not sheet.hidden)
    ]
    if wanted and not sheets:
        raise CellFault(f"there is no sheet {quoted(wanted)}. It has {first_few([quoted(name) for name in names])}.")
    found = [layout for sheet in sheets if (layout := find_table(sheet, answers))]
    if not found:
        raise CellFault(_NO_TABLE)
    # A sheet of antennas or of channels may pass for a table, but it gives no transmitter its power.
    found = [layout for layout in found if layout.known(answers) & set(SOURCES)] or found
    if len(found) > 1:
        tables = first_few([quoted(layout.sheet.name) for layout in found])
        raise CellFault(
            f"the sheets {tables} each hold a table. Put all transmitters in one, or name one with --sheet."
        )
    skipped = {found[0].sheet.name, *(sheet.name for sheet in sheets if not sheet.rows)}
    others = [quoted(name) for name in names if name not in skipped]
    return found[0], [
        f"The sheet {quoted(found[0].sheet.name)} was read, and not {first_few(others)}."
    ] if others else []


def _device_or_questions(layout: Layout, answers: Mapping[str, str], flags: dict[str, Any]) -> tuple[Device, list[str]]:
    """A refusal asks all its questions at once, so that one more run is enough."""
    try:
        return _device(layout, answers, flags)
    except Question as first:
        questions = [first]
    layout = replace(layout, body=dict(islice(layout.body.items(), _ROWS_TRIED)))
    while len(questions) < _MOST_QUESTIONS:
        assumed = dict(questions[-1].assumed)
        answers, flags = {**answers, **assumed.pop("columns", {})}, flags | assumed
        try:
            _device(layout, answers, flags)
        except Question as question:
            if str(question) not in map(str, questions):
                questions.append(question)
                continue
        except DeviceError:
            pass  # it may only follow from an answer that was assumed
        break
    further = "".join(f"\nAlso{question.place}: {question}" for question in questions[1:])
    questions[0].args = (f"{questions[0]}{further}",)
    raise questions[0]


def _device(layout: Layout, answers: Mapping[str, str], flags: dict[str, Any]) -> tuple[Device, list[str]]:
    columns = layout.columns(answers)
    _refuse_stray_answers(columns, answers)
    figures = {column.number for column in columns if column.key in LIKE}
    cells = (cell for row in layout.body.values() for number, cell in row.items() if number in figures)
    notation = Notation.of(cells, layout.sheet.separator)
    settings = read_settings(layout.above, notation, flags)
    keys = settings.keys | flags
    given: dict[str, Any] = {key: keys.pop(key) for key in ("gain", "frequency") if key in keys}
    rows, remarks = _transmitter_rows(layout, columns)
    columns = settled_columns(columns, rows, notation, keys.get("distance"))
    _refuse_doubts(columns, layout)
    readings = [
        read_row(RowReading(number, f"{layout.line_word} {layout.line(number)}"), row, columns, notation, given)
        for number, row in rows.items()
    ]
    said = [*settings.said, *(account.how_read(column, readings, layout) for column in columns)]
    said += (
        [f"Not read as a transmitter, as it holds no inputs: {layout.line_word} {first_few(remarks)}."]
        if remarks
        else []
    )
    said += [*account.notes(readings, layout), *account.overridden(readings, layout, settings.keys, flags)]
    said += account.name_rows(readings, columns, layout)
    if "rules" not in keys:
        raise Question('no rule set is named. Add --rules fcc, or a row "Rules" above the table.', rules=["fcc"])
    try:
        return Device(**keys | {"transmitter": [reading.keys for reading in readings]}), said
    except KeyFault as fault:
        if fault.transmitter is not None:
            raise _in_row(fault, readings[fault.transmitter]) from None
        if fault.key in flags:
            raise
        raise CellFault(str(fault), settings.rows.get(fault.key, 0)) from None


def _in_row(fault: KeyFault, reading: RowReading) -> CellFault:
    if fault.cause.startswith("distance is missing"):
        cause = 'distance is missing. Give it in a column "Separation (cm)", or for all with --distance "20 cm".'
        return Question(cause, reading.place, distance="20 cm")
    return reading.fault(fault)


def _refuse_stray_answers(columns: Sequence[Column], answers: Mapping[str, str]) -> None:
    for name in answers:
        if all(name != column.asked for column in columns):
            headings = [column.heading for column in columns]
            hint = suggestion(name, headings) or " Give its whole heading, or its letter."
            raise CellFault(f"--column names {quoted(name)}, and there is no such column, or it is named twice.{hint}")


def _refuse_doubts(columns: Sequence[Column], layout: Layout) -> None:
    doubtful = [column for column in columns if column.meaning.doubt]
    if not doubtful:
        return
    column, meaning = doubtful[0], doubtful[0].meaning
    rows = layout.heading | layout.body
    row = 0 if layout.is_sideways else next(number for number, cells in rows.items() if column.number in cells)
    if not meaning.choices:
        raise CellFault(f"{meaning.doubt}.", row, column)
    choices = meaning.choices
    if not any(other.key in SOURCES and not other.meaning.doubt for other in columns):
        choices = tuple(sorted(choices, key=lambda choice: choice.split()[0] not in SOURCES))
    raise ask(meaning.doubt, row, column, choices)


def _transmitter_rows(layout: Layout, columns: Sequence[Column]) -> tuple[dict[int, Row], list[str]]:
    """The rows that are transmitters, and the places of the remarks between them."""
    headings = [[cell.text for cell in row.values()] for row in layout.heading.values()]
    rows: dict[int, Row] = {}
    remarks = []
    for number, row in layout.body.items():
        if all(map(is_blank, row.values())) or [cell.text for cell in row.values()] in headings:
            continue
        refuse_swallowed_rows(number, row, columns, layout.sheet.separator)
        if not is_remark(row, columns):
            if len(rows) == MOST_TRANSMITTERS:
                cause = f"it has more than {MOST_TRANSMITTERS} transmitters, which is the limit. Split it."
                raise CellFault(cause, f"{layout.line_word} {layout.line(number)}")
            rows[number] = row
        elif not (text := distinct(row)[0].text).startswith("#"):
            refuse_lost_input(number, row)
            remarks.append(f"{layout.line(number)} ({quoted(text)})")
    if not rows:
        raise CellFault("the table has headings, but no transmitter. Add a row for each.", max(layout.heading))
    return rows, remarks
