"""Rows as tables."""

from dataclasses import replace
from itertools import groupby
from string import ascii_uppercase

from tests.generator import words
from tests.generator.document import ABOVE, LEFT, Lines, Paragraph, Table
from tests.generator.layouts.rows import in_sentence, runs_of

_SUPPLIED = ("power", "top power", "gain", "directional gain", "field", "duty", "loss")


def _framed(sheet, rows, head, cells):
    """A table of these cells, with the rows' names before them and their verdicts after."""
    style = sheet.style
    has_channels, has_verdicts = bool(rows[0].channel), bool(rows[0].comparisons)
    before = [style.word("name"), *([style.word("channel")] if has_channels else [])]
    details = [name for name in words.DETAILS if style.has("details", 0.4) and style.has(f"column of {name}", 0.45)]
    details = details if all(row.transmitter.band.radio in words.DETAILS["Modulation"] for row in rows) else []
    before += details
    after = [style.word("verdict")] if has_verdicts else []
    head = [
        [*before, *head[0], *after],
        *([*[ABOVE] * len(before), *line, *[ABOVE] * len(after)] for line in head[1:]),
    ]
    body, merges = [], style.has("merged cells", 0.6)
    for position, (row, figures) in enumerate(zip(rows, cells, strict=True)):
        continues = merges and position and rows[position - 1].transmitter is row.transmitter
        names = [ABOVE if continues else row.transmitter.name, *([row.channel] if has_channels else [])]
        names += [words.DETAILS[name][row.transmitter.band.radio] for name in details]
        body.append([*names, *figures, *([sheet.verdict(row.comparisons)] if has_verdicts else [])])
    has_captions = has_channels and style.has("caption rows", 0.3) and not any(ABOVE in line[1:] for line in body)
    if has_captions:
        head, lines, body = [line[1:] for line in head], body, []
        for row, line in zip(rows, lines, strict=True):
            body += [[row.transmitter.name, *[LEFT] * (len(line) - 2)]] if row.channel == rows[0].channel else []
            body.append(line[1:])
    elif style.has("row numbers", 0.1):
        head = [["No." if line is head[0] else ABOVE, *line] for line in head]
        body = [[str(number), *line] for number, line in enumerate(body, 1)]
    if style.has("column numbers", 0.06):
        head.append([f"({number})" for number in range(1, len(head[0]) + 1)])
    return Table(head, body, any_order=not has_captions)


def _cells(sheet, rows):
    """An input that is the same as the one above may be merged with it."""
    merges = sheet.style.has("merged inputs", 0.25)
    return [
        [
            ABOVE if merges and position and rows[position - 1].figures[column] is figure else sheet.show(figure)
            for column, figure in enumerate(row.figures)
        ]
        for position, row in enumerate(rows)
    ]


def plain(sheet, rows, _shared=()):
    head = [[sheet.style.heading(figure) for figure in rows[0].figures]]
    return [_framed(sheet, rows, head, _cells(sheet, rows))]


def stacked(sheet, rows, _shared):
    """Two rows of headings: an authority or a tier over its columns, or a quantity over its units."""
    style, top, bottom = sheet.style, [], []

    def group_of(figure):
        is_grouped = figure.qualifier and figure.what not in ("chain gain", "chain power", "higher power")
        return (figure.qualifier, True) if is_grouped else (style.name(figure), False)

    for (title, is_qualifier), grouped in groupby(rows[0].figures, group_of):
        figures = list(grouped)
        top += [title, *[LEFT] * (len(figures) - 1)]
        for figure in figures:
            if is_qualifier:
                bottom.append(style.heading(replace(figure, qualifier="")))
            else:
                bottom.append(style.bracketed_unit(figure.unit) or (ABOVE if len(figures) == 1 else "-"))
    return [_framed(sheet, rows, [top, bottom], _cells(sheet, rows))]


def split(sheet, rows, _shared):
    """The powers in one table and the results in the next, which may repeat the last column of the first."""
    width = len(rows[0].figures)
    if width < 4:
        return plain(sheet, rows)
    cut = sheet.rng.randint(max(2, width // 2 - 1), min(width - 1, width // 2 + 1))
    first = plain(sheet, [replace(row, figures=row.figures[:cut], comparisons=[]) for row in rows])
    start = cut - sheet.rng.randint(0, 1)
    head = [[sheet.style.heading(figure) for figure in rows[0].figures[start:]]]
    cells = [[sheet.show(row.figures[place], again=place < cut) for place in range(start, width)] for row in rows]
    link = sheet.rng.choice(("From these values:", "The outcome is tabulated next.", "Evaluation results"))
    return [*first, Paragraph(link), _framed(sheet, rows, head, cells)]


def paired(sheet, rows, _shared):
    """A quantity's two units in one cell."""
    style = sheet.style
    form = style.pick("pairs", ("{} / {}", "{} ({})"))

    def heading(run):
        if len(run) != 2:
            return [style.heading(figure) for figure in run]
        return [f"{style.name(run[0])} {form.format(*(style.unit(figure.unit) or '-' for figure in run))}"]

    def cell(run):
        shown = [sheet.show(figure) for figure in run]
        return [form.format(*shown)] if len(run) == 2 else shown

    head = [[text for run in runs_of(rows[0].figures) for text in heading(run)]]
    return [_framed(sheet, rows, head, [[text for run in runs_of(row.figures) for text in cell(run)] for row in rows])]


def units_in_cells(sheet, rows, _shared):
    head = [[sheet.style.name(figure) for figure in rows[0].figures]]
    return [_framed(sheet, rows, head, [[sheet.with_unit(figure) for figure in row.figures] for row in rows])]


def transposed(sheet, rows, _shared):
    style = sheet.style
    has_unit_column = style.has("unit column", 0.5)

    def line(name, unit, cells):
        if not has_unit_column:
            return [name, *cells]
        return [name, *cells, unit] if style.has("unit column last", 0.4) else [name, unit, *cells]

    body = [
        line(
            style.name(figure) if has_unit_column else style.heading(figure),
            style.unit(figure.unit) or "-",
            [sheet.show(row.figures[place]) for row in rows],
        )
        for place, figure in enumerate(rows[0].figures)
    ]
    if rows[0].comparisons:
        body.append(line(style.word("verdict"), "-", [sheet.verdict(row.comparisons) for row in rows]))
    corner = style.pick("corner", ("Parameter", "Item", "Quantity", style.word("name")))
    return [Table([line(corner, "Unit", [row.title for row in rows])], body)]


def keyed(sheet, rows, _shared):
    """Letters or symbols for headings, and a key that says what they stand for."""
    style, figures = sheet.style, rows[0].figures
    symbols = [words.SYMBOLS.get(figure.what, "") for figure in figures]
    meanings = {symbol: style.name(figure) for symbol, figure in zip(symbols, figures, strict=True)}
    is_clear = all(
        symbol and meanings[symbol] == style.name(figure) for symbol, figure in zip(symbols, figures, strict=True)
    )
    if is_clear:
        head = [
            f"{symbol} {style.bracketed_unit(figure.unit)}".strip()
            for symbol, figure in zip(symbols, figures, strict=True)
        ]
        key = [f"{symbol}: {in_sentence(name)}" for symbol, name in meanings.items() if name != symbol]
    else:
        head = list(ascii_uppercase[: len(figures)])
        key = [f"Column {letter}: {style.heading(figure)}" for letter, figure in zip(head, figures, strict=True)]
    blocks = [_framed(sheet, rows, [head], _cells(sheet, rows)), Lines(key)]
    return blocks if style.has("key last", 0.7) else blocks[::-1]


def units_in_note(sheet, rows, _shared):
    """A heading keeps its unit only where two columns would otherwise read the same."""
    style, figures = sheet.style, rows[0].figures
    names = [style.name(figure) for figure in figures]
    bare = [figure for figure in figures if names.count(style.name(figure)) == 1]
    head = [style.name(figure) if figure in bare else style.heading(figure) for figure in figures]
    units = [f"{style.name(figure)} in {style.unit(figure.unit)}" for figure in bare if figure.unit]
    note = [Paragraph(f"Units: {'; '.join(units)}.")] if units else []
    return [_framed(sheet, rows, [head], _cells(sheet, rows)), *note]


def compared_in_cell(sheet, rows, _shared):
    """A result and its limit in one cell, with the sign between them."""
    first = rows[0].comparisons[0] if len(rows[0].comparisons) == 1 else None
    if not first or first.figure.unit != first.limit.unit or not {first.figure, first.limit} <= {*rows[0].figures}:
        return plain(sheet, rows)

    def cells(row):
        (comparison,) = row.comparisons
        both = (
            f"{sheet.show(comparison.figure)} {sheet.verdict([comparison], ('<', '>'))} {sheet.show(comparison.limit)}"
        )
        others = [figure for figure in row.figures if figure is not comparison.limit]
        return [both if figure is comparison.figure else sheet.show(figure) for figure in others]

    head = [sheet.style.heading(figure) for figure in rows[0].figures if figure is not first.limit]
    return [_framed(sheet, rows, [head], [cells(row) for row in rows])]


def inputs_apart(sheet, rows, shared):
    """The powers and gains stand pages before the results, in another order and perhaps the other way up."""
    cut = max(place for place, figure in enumerate(rows[0].figures) if not place or figure.what in _SUPPLIED) + 1
    if cut == len(rows[0].figures):
        return plain(sheet, rows)
    inputs = [replace(row, figures=row.figures[:cut], comparisons=[]) for row in rows]
    inputs = inputs if rows[0].channel else sheet.rng.sample(inputs, len(inputs))
    layout = transposed if len(rows) <= 6 and sheet.rng.random() < 0.5 else stacked
    sheet.description += layout(sheet, inputs, shared)
    return plain(sheet, [replace(row, figures=row.figures[cut:]) for row in rows])
