"""Rows as running text: a block for each mode, prose, and written-out arithmetic."""

from string import ascii_uppercase

from tests.generator import words
from tests.generator.document import Heading, Lines, Paragraph, Series, Table
from tests.generator.layouts.rows import in_sentence, runs_of

_CONDITIONS = ("frequency", "range", "distance")
_TOLD_BY_UNIT = ("frequency", "range", "gain", "distance", "power", "density")
_SELF_EVIDENT = ("frequency", "gain", "eirp", "erp", "density", "distance")


def for_each_mode(write):
    """A layout that gives each row a title and its own blocks."""

    def layout(sheet, rows, shared):
        form = sheet.style.pick("mode title", ("{}", "For {}:", "Mode: {}", "Results for {}", "{} transmitter"))
        title = Heading if sheet.style.has("mode headings", 0.5) else Paragraph
        return [Series([[title(form.format(row.title)), *write(sheet, row, shared)] for row in rows])]

    return layout


def _verdict_line(sheet, row):
    return [f"{sheet.style.word('verdict')}: {sheet.verdict(row.comparisons)}"] if row.comparisons else []


def block(sheet, row, _shared):
    style = sheet.style
    form = style.pick("block form", ("colon", "equals", "dots", "heading", "cells", "cells", "lettered", "unit last"))
    if form == "cells":
        body = [[style.name(figure), sheet.show(figure), style.unit(figure.unit)] for figure in row.figures]
        return [Table([], body), *map(Paragraph, _verdict_line(sheet, row))]
    if form == "heading":
        lines = [f"{style.heading(figure)}: {sheet.show(figure)}" for figure in row.figures]
    elif form == "lettered":
        lettered = zip(ascii_uppercase, row.figures, strict=False)
        lines = [f"{letter}. {style.heading(figure)}: {sheet.show(figure)}" for letter, figure in lettered]
    elif form == "unit last":
        lines = [
            f"{style.name(figure):>40}:    {sheet.show(figure)}  {style.bracketed_unit(figure.unit)}".rstrip()
            for figure in row.figures
        ]
    else:
        pattern = {"colon": "{}: {}", "equals": "{} = {}", "dots": "{:.<42} : {}"}[form]
        lines = [pattern.format(style.name(run[0]), _in_all_units(sheet, run)) for run in runs_of(row.figures)]
    return [Lines(lines + _verdict_line(sheet, row))]


def _in_all_units(sheet, run):
    first, *others = (sheet.with_unit(figure) for figure in run)
    form = sheet.style.pick("second unit", (" ({})", " = {}", ", or {}", " / {}"))
    return first + "".join((" = {}" if "(" in other else form).format(other) for other in others)


def small_table(sheet, row, _shared):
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


def prose(sheet, rows, _shared):
    rng, parts = sheet.rng, []
    for row in rows:
        sentences = [rng.choice(("Consider {}.", "{} is assessed as follows.", "Take the {} radio.")).format(row.title)]
        for run in runs_of(row.figures):
            is_derived = run[0].rule and "limit" not in run[0].what
            sentence = rng.choice(_DERIVING if is_derived else _STATING[:1] if run[0].rule else _STATING)
            sentences.append(sentence.format(in_sentence(sheet.style.name(run[0])), _in_all_units(sheet, run)))
        if row.comparisons:
            words = ("This is within what the rule allows.", "This is more than the rule allows.")
            sentences.append(sheet.verdict(row.comparisons, words))
        parts.append([Paragraph(" ".join(sentences))])
    return [Series(parts)]


def arithmetic(sheet, row, shared):
    style, lines = sheet.style, []
    for figure in row.figures:
        working = sheet.written_out(figure, [*row.figures, *shared], style.has("units in arithmetic", 0.35))
        name = style.name(figure)
        if not working:
            lines.append(f"{name} = {sheet.with_unit(figure)}")
        elif style.has("result on its own line", 0.25):
            lines += [f"{name} = {working}", f"= {sheet.with_unit(figure)}"]
        else:
            lines.append(f"{name} = {working} = {sheet.with_unit(figure)}")
    return [Lines(lines + _verdict_line(sheet, row))]


def one_line(sheet, row, shared):
    """The inputs stand only in the arithmetic, with their units, and the limit follows the result."""
    if len(row.comparisons) != 1 or not sheet.can_write_out(row.comparisons[0].figure, shared):
        return arithmetic(sheet, row, shared)
    comparison, style = row.comparisons[0], sheet.style
    stated = ("frequency", "range") if comparison.figure.what in ("density", "exclusion value") else _CONDITIONS
    conditions = " and ".join(sheet.with_unit(figure) for figure in row.figures if figure.what in stated)
    lead = f"At {conditions}: " if conditions else ""
    name = style.pick("lead of a line", (f"{style.name(comparison.figure)} = ", "", "we get "))
    working = sheet.written_out(comparison.figure, shared, with_units=True)
    result, sign = sheet.with_unit(comparison.figure), sheet.verdict([comparison], ("<", ">"))
    return [Lines([f"{lead}{name}{working} = {result} {sign} {sheet.with_unit(comparison.limit)}"])]


def by_symbols(sheet, row, _shared):
    """Each figure under its symbol, which is explained only where an engineer would need that."""
    style, lines = sheet.style, []
    for run in runs_of(row.figures):
        symbol, name = words.SYMBOLS.get(run[0].what), in_sentence(style.name(run[0]))
        if not symbol or run[0].qualifier:
            lines.append(f"{style.name(run[0])} = {_in_all_units(sheet, run)}")
        elif run[0].what in _SELF_EVIDENT:
            lines.append(f"{symbol} = {_in_all_units(sheet, run)}")
        else:
            form = style.pick("symbol lines", ("{0} = {2} ({1})", "{0} = {1} = {2}", "{0}, the {1}, is {2}"))
            lines.append(form.format(symbol, name, _in_all_units(sheet, run)))
    return [Lines(lines + _verdict_line(sheet, row))]


def terse(sheet, rows, _shared):
    """A line for each mode. A figure has a name only where its unit does not say what it is."""
    style, lines = sheet.style, []
    for row in rows:
        units, parts = [figure.unit for figure in row.figures], []
        for run in runs_of(row.figures):
            is_plain = run[0].what in _TOLD_BY_UNIT and run[0].unit != "numeric" and units.count(run[0].unit) == 1
            name, amount = in_sentence(style.name(run[0])), _in_all_units(sheet, run)
            form = style.pick("terse form", ("{0} {1}", "{1} {0}", "{1} ({0})"))
            parts.append(amount if is_plain else form.format(name, amount))
        verdict = [sheet.verdict(row.comparisons)] if row.comparisons else []
        lines.append([Paragraph(f"{row.title}: {'; '.join(parts + verdict)}")])
    return [Series(lines)]
