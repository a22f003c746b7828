"""The ways of setting out rows of figures, and of stating some of their inputs elsewhere."""

from dataclasses import replace

from tests.generator.document import Lines, Paragraph, Table
from tests.generator.layouts import running, tables
from tests.generator.layouts.rows import in_sentence

_ANY = 99
LAYOUTS = {
    "table": (tables.plain, 3.5, _ANY),
    "stacked": (tables.stacked, 3, _ANY),
    "split": (tables.split, 2, _ANY),
    "paired": (tables.paired, 1, _ANY),
    "keyed": (tables.keyed, 1.2, _ANY),
    "units in cells": (tables.units_in_cells, 0.6, _ANY),
    "units in a note": (tables.units_in_note, 0.5, _ANY),
    "compared in a cell": (tables.compared_in_cell, 1.5, _ANY),
    "inputs apart": (tables.inputs_apart, 2.5, _ANY),
    "terse": (running.terse, 2, 6),
    "transposed": (tables.transposed, 1.8, 6),
    "small tables": (running.for_each_mode(running.small_table), 1, 6),
    "blocks": (running.for_each_mode(running.block), 3, 5),
    "symbols": (running.for_each_mode(running.by_symbols), 2, 4),
    "arithmetic": (running.for_each_mode(running.arithmetic), 3.5, 4),
    "one line": (running.for_each_mode(running.one_line), 3, 4),
    "prose": (running.prose, 2.5, 4),
}
"""By name: the layout, its weight, and the most rows that an author would use it for."""
_OF_THE_PRODUCT = ("gain", "duty", "loss", "distance", "tolerance")
"""Inputs that a description of the product may state, pages before they are used."""


def choose_layout(rng, row_count):
    weights = {name: weight for name, (_, weight, most_rows) in LAYOUTS.items() if row_count <= most_rows}
    return rng.choices(list(weights), list(weights.values()))[0]


def lay_out(sheet, rows, layout):
    """The blocks for these rows. An input that all share may be stated once, and one of each row in a list apart."""
    rng = sheet.rng
    shared = [
        figure
        for figure in rows[0].figures
        if not figure.rule
        and all(figure in row.figures for row in rows)
        and rng.random() < (0.55 if len(rows) > 1 or figure.what in _OF_THE_PRODUCT else 0)
    ]
    rows = [replace(row, figures=[figure for figure in row.figures if figure not in shared]) for row in rows]
    if rng.random() < 0.3:
        rows = _with_a_column_apart(sheet, rows)
    highest = _highest(sheet, rows) if rng.random() < 0.25 else None
    if layout != "one line" and rng.random() < 0.25:
        rows = [replace(row, comparisons=[]) for row in rows]
    blocks = LAYOUTS[layout][0](sheet, rows, shared)
    if highest:
        (sheet.summary if rng.random() < 0.5 else blocks).append(highest)

    early = [figure for figure in shared if figure.what in _OF_THE_PRODUCT and rng.random() < 0.4]
    if early:
        sheet.description.append(Lines(_listed(sheet, early, ": ")))
    late = [figure for figure in shared if figure not in early]
    if not late:
        return blocks
    match rng.randrange(4):
        case 0:
            return [Lines(_listed(sheet, late, ": ")), *blocks]
        case 1:
            return [Paragraph(f"In every case below, {_spoken(sheet, late)}."), *blocks]
        case 2:
            return [*blocks, Paragraph(f"Note: {'; '.join(_listed(sheet, late, ' = '))}.")]
    return [*blocks, Paragraph(f"For all of the above, {_spoken(sheet, late)}.")]


def _listed(sheet, figures, sign):
    return [f"{sheet.style.name(figure)}{sign}{sheet.with_unit(figure)}" for figure in figures]


def _spoken(sheet, figures):
    style = sheet.style
    return " and ".join(f"the {in_sentence(style.name(figure))} is {sheet.with_unit(figure)}" for figure in figures)


def _with_a_column_apart(sheet, rows):
    """Moves one input of each transmitter to the description of the product."""
    style = sheet.style
    places = [
        place
        for place, figure in enumerate(rows[0].figures)
        if not figure.rule and figure.what in ("gain", "duty", "loss", "range")
    ]
    if not places or len(rows) < 2:
        return rows
    place = sheet.rng.choice(places)
    by_name = {row.transmitter.name: row.figures[place] for row in rows}
    first = rows[0].figures[place]
    if sheet.rng.random() < 0.6:
        body = [[name, sheet.show(figure)] for name, figure in by_name.items()]
        sheet.description.append(Table([[style.word("name"), style.heading(first)]], body, any_order=True))
    else:
        values = "; ".join(f"{sheet.with_unit(figure)} for {name}" for name, figure in by_name.items())
        sheet.description.append(Paragraph(f"{style.name(first)}: {values}."))
    return [replace(row, figures=row.figures[:place] + row.figures[place + 1 :]) for row in rows]


def _highest(sheet, rows):
    if len(rows) < 2 or not rows[0].comparisons or not rows[0].comparisons[0].figure.rule:
        return None
    highest = sheet.greatest([row.comparisons[0].figure for row in rows])
    name = in_sentence(sheet.style.name(highest))
    return Paragraph(f"Over all modes, the highest {name} is {sheet.with_unit(highest)}.")
