"""Transmitters that are on together: the worst row of each radio, added up."""

from itertools import product

from tests.generator.devices import RADIO_NAMES
from tests.generator.document import ABOVE, LEFT, Lines, Paragraph, Table
from tests.generator.figures import Figure

_TOGETHER = (
    "{} can be on the air together. The worst case of each is added.",
    "{} may transmit simultaneously, so the highest value of each radio enters the sum.",
    "Co-location: {} operate at the same time. Each is taken at its worst.",
)


def add_up(sheet, what, unit, terms, **details):
    """A sum whose slip is to leave out one term."""
    omitted = sheet.rng.randrange(len(terms))
    slips = {"term left out": lambda *values: sum(values) - values[omitted]}
    working = " + ".join(f"{{{place}}}" for place in range(len(terms)))
    return sheet.result(what, unit, lambda *values: sum(values), terms, working, slips=slips, **details), omitted


def simultaneous(sheet, device, figures, limit=1, what="sum"):
    """The blocks that add `figures`, pairs of a row and its ratio. There are none for a single radio."""
    rng, style, by_radio = sheet.rng, sheet.style, {}
    for row, figure in figures:
        by_radio.setdefault(row.transmitter.band.radio, []).append((row, figure))
    if len(by_radio) < 2:
        return []
    members = [dict.fromkeys(row.transmitter.name for row, _ in pairs) for pairs in by_radio.values()]
    device.groups = tuple(product(*members))
    names = [
        style.pick(f"name of {radio}", RADIO_NAMES[radio]) if len(modes) > 1 else next(iter(modes))
        for radio, modes in zip(by_radio, members, strict=True)
    ]
    printed = [printing for printing in sheet.printings.values() if isinstance(printing, Figure)]
    is_copy = figures[0][1] in printed
    terms = [sheet.greatest([figure for _, figure in pairs], is_copy=is_copy) for pairs in by_radio.values()]
    unit = terms[0].unit
    total, omitted = add_up(sheet, what, unit, terms, qualifier=terms[0].qualifier)
    limit = 100 if unit == "%" else limit
    comparison, bound = sheet.compare(total, limit), style.attach_unit(style.number(f"{limit:.1f}"), unit)
    opening = Paragraph(style.pick("together", _TOGETHER).format(f"{', '.join(names[:-1])} and {names[-1]}"))
    form = style.pick("sum layout", ("line", "line", "across", "down", "total row", "sentence"))

    if form == "sentence":
        words = (f"which is under {bound}", f"which is over {bound}")
        text = f"{style.name(total)}: {sheet.with_unit(total)}, {sheet.verdict([comparison], words)}."
        return [opening, Paragraph(text)]
    if form == "line":
        if len(terms) > 2 and sheet.may_slip and not sheet.planned_slip and rng.random() < 0.3:
            sheet.planned_slip = (total, "term left out")
            del terms[omitted]
        if (
            not is_copy
            and len(figures) == len(by_radio)
            and all(sheet.can_write_out(figure, printed) for _, figure in figures)
        ):
            added = " + ".join(sheet.written_out(term.parents[0], printed) for term in terms)
        else:
            added = " + ".join(sheet.show(term) + ("%" if unit == "%" else "") for term in terms)
        sign = sheet.verdict([comparison], (style.pick("under", ("<", "≤")), ">"))
        return [opening, Lines([f"{style.name(total)} = {added} = {sheet.with_unit(total)} {sign} {bound}"])]
    if form == "across":
        head = [f"{name} {style.heading(term)}" for name, term in zip(names, terms, strict=True)]
        head += [style.heading(total), "Limit", style.word("verdict")]
        body = [*map(sheet.show, terms), sheet.show(total), bound, sheet.verdict([comparison])]
        return [opening, Table([head], [body])]

    head = [style.word("name"), style.heading(terms[0])]
    body = [
        [sheet.show(_title_of(term, pairs)), sheet.show(term)]
        for term, pairs in zip(terms, by_radio.values(), strict=True)
    ]
    if form == "total row":
        body += [[style.name(total), sheet.show(total)], [f"Limit {bound}: {sheet.verdict([comparison])}", LEFT]]
        return [opening, Table([head], body)]
    first = [sheet.show(total), bound, sheet.verdict([comparison])]
    body = [[*line, *(first if line is body[0] else [ABOVE] * len(first))] for line in body]
    return [opening, Table([[*head, style.heading(total), "Limit", style.word("verdict")]], body)]


def _title_of(term, pairs):
    """The name of the row that the term was taken from, which a slip can change."""
    return lambda: min(pairs, key=lambda pair: abs(pair[1].value - term.value))[0].transmitter.name
