"""The ways of setting out rows of figures: tables either way up, blocks, prose and written-out arithmetic."""

from dataclasses import dataclass, field, replace
from itertools import groupby

from tests.generator.devices import Transmitter
from tests.generator.document import ABOVE, LEFT, Heading, Lines, Paragraph, Series, Table
from tests.generator.figures import Figure


@dataclass
class Row:
    """The rows of one study have like figures in like places."""

    transmitter: Transmitter
    figures: list[Figure]
    channel: str = ""
    comparisons: list = field(default_factory=list)

    @property
    def title(self):
        return f"{self.transmitter.name}, {self.channel.lower()} channel" if self.channel else self.transmitter.name

    def add(self, figure):
        if figure not in self.figures:
            self.figures.append(figure)
        return figure


def lay_out(sheet, rows, layout):
    """The blocks for these rows. An input that all share may be stated once, before or after them."""
    rng, style = sheet.rng, sheet.style
    shared = [
        figure
        for figure in rows[0].figures
        if not figure.rule
        and all(figure in row.figures for row in rows)
        and rng.random() < (0.5 if len(rows) > 1 or figure.what == "distance" else 0)
    ]
    rows = [replace(row, figures=[figure for figure in row.figures if figure not in shared]) for row in rows]
    if rng.random() < 0.25:
        rows = [replace(row, comparisons=[]) for row in rows]
    blocks = LAYOUTS[layout](sheet, rows, shared)
    if not shared:
        return blocks
    facts = [(style.name(figure), sheet.with_unit(figure)) for figure in shared]
    listed = "; ".join(f"{name} = {value}" for name, value in facts)
    spoken = " and ".join(f"the {_in_sentence(name)} is {value}" for name, value in facts)
    before = (Lines([f"{name}: {value}" for name, value in facts]), Paragraph(f"In every case below, {spoken}."))
    after = (Paragraph(f"Note: {listed}."), Paragraph(f"For all of the above, {spoken}."))
    return [rng.choice(before), *blocks] if rng.random() < 0.7 else [*blocks, rng.choice(after)]


def choose_layout(rng, row_count):
    weights = {"table": 5, "stacked": 3, "split": 1.5, "paired": 1, "units in cells": 0.7}
    if row_count <= 6:
        weights |= {"transposed": 2, "blocks": 1.5, "small tables": 1}
    if row_count <= 4:
        weights |= {"blocks": 3, "prose": 2.5, "arithmetic": 4}
    return rng.choices(list(weights), list(weights.values()))[0]


def _in_sentence(name):
    first, space, rest = name.partition(" ")
    is_word = len(first) > 3 and first[1:].islower() and first not in ("Canada", "Pout", "Rmin", "Pmax")
    return f"{first.lower()}{space}{rest}" if is_word else name


def _framed(sheet, rows, head, cells):
    """A table of these cells, with the rows' names before them and their verdicts after."""
    style = sheet.style
    has_channels, has_verdicts = bool(rows[0].channel), bool(rows[0].comparisons)
    before = [style.word("name"), *([style.word("channel")] if has_channels else [])]
    after = [style.word("verdict")] if has_verdicts else []
    head = [
        [*before, *head[0], *after],
        *([*[ABOVE] * len(before), *line, *[ABOVE] * len(after)] for line in head[1:]),
    ]
    body, merges = [], style.has("merged cells", 0.6)
    for position, (row, figures) in enumerate(zip(rows, cells, strict=True)):
        continues = merges and position and rows[position - 1].transmitter is row.transmitter
        names = [ABOVE if continues else row.transmitter.name, *([row.channel] if has_channels else [])]
        body.append([*names, *figures, *([sheet.verdict(row.comparisons)] if has_verdicts else [])])
    if style.has("row numbers", 0.1):
        head = [["No." if line is head[0] else ABOVE, *line] for line in head]
        body = [[str(number), *line] for number, line in enumerate(body, 1)]
    if style.has("column numbers", 0.06):
        head.append([f"({number})" for number in range(1, len(head[0]) + 1)])
    return Table(head, body, any_order=True)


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


def _table(sheet, rows, _shared=()):
    head = [[sheet.style.heading(figure) for figure in rows[0].figures]]
    return [_framed(sheet, rows, head, _cells(sheet, rows))]


def _stacked(sheet, rows, _shared):
    """Two rows of headings: an authority or a tier over its columns, or a quantity over its units."""
    style, top, bottom = sheet.style, [], []

    def group_of(figure):
        is_grouped = figure.qualifier and figure.what not in ("chain gain", "higher power")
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


def _split(sheet, rows, _shared):
    """The powers in one table and the results in the next, which may repeat the last column of the first."""
    width = len(rows[0].figures)
    if width < 4:
        return _table(sheet, rows)
    cut = sheet.rng.randint(max(2, width // 2 - 1), min(width - 1, width // 2 + 1))
    first = _table(sheet, [replace(row, figures=row.figures[:cut], comparisons=[]) for row in rows])
    start = cut - sheet.rng.randint(0, 1)
    head = [[sheet.style.heading(figure) for figure in rows[0].figures[start:]]]
    cells = [[sheet.show(row.figures[place], again=place < cut) for place in range(start, width)] for row in rows]
    link = sheet.rng.choice(("From these values:", "The outcome is tabulated next.", "Evaluation results"))
    return [*first, Paragraph(link), _framed(sheet, rows, head, cells)]


def _runs(figures):
    """Neighbours that are one quantity in two units, together."""
    return [list(run) for _, run in groupby(figures, lambda figure: (figure.what, figure.qualifier))]


def _paired(sheet, rows, _shared):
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

    head = [[text for run in _runs(rows[0].figures) for text in heading(run)]]
    return [_framed(sheet, rows, head, [[text for run in _runs(row.figures) for text in cell(run)] for row in rows])]


def _units_in_cells(sheet, rows, _shared):
    head = [[sheet.style.name(figure) for figure in rows[0].figures]]
    return [_framed(sheet, rows, head, [[sheet.with_unit(figure) for figure in row.figures] for row in rows])]


def _transposed(sheet, rows, _shared):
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


def _for_each_mode(write):
    """A layout that gives each row a title and its own blocks."""

    def layout(sheet, rows, shared):
        form = sheet.style.pick("mode title", ("{}", "For {}:", "Mode: {}", "Results for {}", "{} transmitter"))
        title = Heading if sheet.style.has("mode headings", 0.5) else Paragraph
        return [Series([[title(form.format(row.title)), *write(sheet, row, shared)] for row in rows])]

    return layout


def _verdict_line(sheet, row):
    return [f"{sheet.style.word('verdict')}: {sheet.verdict(row.comparisons)}"] if row.comparisons else []


def _block(sheet, row, _shared):
    style = sheet.style
    form = style.pick("block form", ("colon", "equals", "dots", "heading", "cells", "cells"))
    if form == "cells":
        body = [[style.name(figure), sheet.show(figure), style.unit(figure.unit)] for figure in row.figures]
        return [Table([], body), *map(Paragraph, _verdict_line(sheet, row))]
    if form == "heading":
        lines = [f"{style.heading(figure)}: {sheet.show(figure)}" for figure in row.figures]
    else:
        pattern = {"colon": "{}: {}", "equals": "{} = {}", "dots": "{:.<42} : {}"}[form]
        lines = [pattern.format(style.name(run[0]), _in_all_units(sheet, run)) for run in _runs(row.figures)]
    return [Lines(lines + _verdict_line(sheet, row))]


def _in_all_units(sheet, run):
    first, *others = (sheet.with_unit(figure) for figure in run)
    form = sheet.style.pick("second unit", (" ({})", " = {}", ", or {}", " / {}"))
    return first + "".join((" = {}" if "(" in other else form).format(other) for other in others)


def _small_table(sheet, row, _shared):
    head = [sheet.style.heading(figure) for figure in row.figures]
    table = Table([head], [[sheet.show(figure) for figure in row.figures]])
    return [table, *map(Paragraph, _verdict_line(sheet, row))]


_STATING = ("The {} is {}.", "The applicant gives the {} as {}.", "We take {1} for the {0}.", "Its {} is {}.")
_DERIVING = (
    "The {} comes to {}.",
    "This makes the {} {}.",
    "That leads to {1} for the {0}.",
    "The {} is then {}.",
    "Hence the {} works out at {}.",
)


def _prose(sheet, rows, _shared):
    rng, parts = sheet.rng, []
    for row in rows:
        sentences = [rng.choice(("Consider {}.", "{} is assessed as follows.", "Take the {} radio.")).format(row.title)]
        for run in _runs(row.figures):
            is_derived = run[0].rule and "limit" not in run[0].what
            sentence = rng.choice(_DERIVING if is_derived else _STATING[:1] if run[0].rule else _STATING)
            sentences.append(sentence.format(_in_sentence(sheet.style.name(run[0])), _in_all_units(sheet, run)))
        if row.comparisons:
            words = ("This is within what the rule allows.", "This is more than the rule allows.")
            sentences.append(sheet.verdict(row.comparisons, words))
        parts.append([Paragraph(" ".join(sentences))])
    return [Series(parts)]


def _arithmetic(sheet, row, shared):
    style, lines = sheet.style, []
    for figure in row.figures:
        working, name = sheet.written_out(figure, [*row.figures, *shared]), style.name(figure)
        if not working:
            lines.append(f"{name} = {sheet.with_unit(figure)}")
        elif style.has("result on its own line", 0.25):
            lines += [f"{name} = {working}", f"= {sheet.with_unit(figure)}"]
        else:
            lines.append(f"{name} = {working} = {sheet.with_unit(figure)}")
    return [Lines(lines + _verdict_line(sheet, row))]


LAYOUTS = {
    "table": _table,
    "stacked": _stacked,
    "split": _split,
    "paired": _paired,
    "units in cells": _units_in_cells,
    "transposed": _transposed,
    "blocks": _for_each_mode(_block),
    "small tables": _for_each_mode(_small_table),
    "arithmetic": _for_each_mode(_arithmetic),
    "prose": _prose,
}
