"""What the device file declares, and the powers that follow from it."""

from collections.abc import Iterator, Sequence

from rfsym.assess.assessment import RuleSetResult
from rfsym.assess.device.frequencies import NamedRange
from rfsym.assess.device.model import Device
from rfsym.assess.device.transmitter import Transmitter
from rfsym.assess.device.values import FieldStrength, spelled
from rfsym.assess.power import Powers
from rfsym.assess.results import TransmitterResult
from rfsym.core.trace import lineage
from rfsym.documents.appendix import wording
from rfsym.documents.appendix.routes import worked
from rfsym.documents.appendix.sheet import Sheet
from rfsym.documents.model import Block, Bullets, Heading, Paragraph, Strong, Table, Text
from rfsym.units import UNITS, Band, Quantity

_COLUMNS = {
    "radio": "Radio",
    "frequency": "Frequency",
    "power": "Rated power",
    "eirp": "Rated EIRP",
    "erp": "Rated ERP",
    "field": "Field strength",
    "tolerance": "Tune-up tolerance",
    "gain": "Antenna gain",
    "loss": "Cable loss",
    "duty": "Duty cycle",
    "distance": "Distance",
}
_FURTHER = {
    "correlated": "correlated signals",
    "emission": "mode of emission",
    "on_time": "longest transmission",
    "off_time": "shortest pause",
    "body": "part of the body",
    "route": "pinned route",
    "sar_1g": "reported SAR (1 g)",
    "sar_10g": "reported SAR (10 g)",
    "sar_peak": "SAR peak at x, y, z",
    "coil_turns": "turns of the coil",
    "coil_current": "current in the coil",
    "coil_size": "size of the coil",
    "antenna": "antenna",
    "antenna_diameter": "diameter of the dish",
    "aperture_efficiency": "aperture efficiency",
    "measured_e": "measured electric field",
    "measured_h": "measured magnetic field",
    "measured_density": "measured power density",
    "shares_time": "shares time",
    "rules": "assessed under",
}
_MOST_IN_A_CELL = 4
_MOST_COLUMNS = 8  # beside the name; with more, the kinds of power share one


def _words(value: object) -> str:
    if isinstance(value, tuple):
        return ", ".join(map(_words, value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, FieldStrength):
        return f"{_words(value.field)} at {_words(value.distance)}"
    if isinstance(value, NamedRange):
        return f"{value.band} ({_words(value.figures)})"
    if isinstance(value, Band):
        return str(value).replace("-", "–")
    return wording.signed(str(spelled(value))) if isinstance(value, Quantity) else str(value)


def _is_long(value: object) -> bool:
    return isinstance(value, tuple) and len(value) > _MOST_IN_A_CELL


def _column(words: str, values: Sequence[object]) -> list[Text]:
    """The heading, then the cells. A unit that all share stands in the heading."""
    cells = [wording.NONE if value is None else "see below" if _is_long(value) else _words(value) for value in values]
    parts = [
        part for value in values if value is not None for part in (value if isinstance(value, tuple) else (value,))
    ]
    ends = [end for part in parts for end in ((part.low, part.high) if isinstance(part, Band) else (part,))]
    units = {end.unit if isinstance(end, Quantity) else None for end in ends}
    if len(units) == 1 and (unit := units.pop()) and unit.suffix:
        return [wording.heading(words, unit), *(cell.replace(unit.suffix, "") for cell in cells)]
    return [words, *cells]


def _declared(device: Device) -> Table:
    transmitters = device.transmitters
    values = {key: [getattr(transmitter, key) for transmitter in transmitters] for key in _COLUMNS}
    values["distance"] = [device.distance_of(transmitter) for transmitter in transmitters]
    columns = {
        key: _column(_COLUMNS[key], column) for key, column in values.items() if any(e is not None for e in column)
    }
    sources = list(dict.fromkeys(transmitter.source_key for transmitter in transmitters if transmitter.source_key))
    if len(columns) > _MOST_COLUMNS and len(sources) > 1:
        kinds = {"eirp": " EIRP", "erp": " ERP"}
        keys = [(own, own.source_key) for own in transmitters]
        merged = [_words(getattr(own, key)) + kinds.get(key, "") if key else wording.NONE for own, key in keys]
        columns = {key: column for key, column in columns.items() if key not in sources[1:]}
        columns[sources[0]] = ["Rated power or field", *merged]
    heading, *rows = zip(
        ["Transmitter", *(transmitter.name for transmitter in transmitters)], *columns.values(), strict=True
    )
    return Table(heading, rows, "l" + "".join("l" if key == "radio" else "r" for key in columns), "As declared.")


def _further(transmitter: Transmitter) -> str:
    given = ((key, value) for key, value in transmitter if key != "name" and value is not None)
    listed = ((key, value) for key, value in given if key not in _COLUMNS or _is_long(value))
    return "; ".join(f"{_FURTHER.get(key) or _COLUMNS.get(key, key).lower()}: {_words(value)}" for key, value in listed)


def _conditions(device: Device, *, has_sums: bool) -> Iterator[str]:
    if any(transmitter.body for transmitter in device.transmitters):
        yield f"Where no other is named, the part of the body is {device.body}."
    if device.route:
        yield f"The route {device.route} is pinned."
    if device.antenna_spacing is not None:
        yield f"The antennas are at least {device.antenna_spacing} apart."
    if device.ground_reflection:
        yield "Evaluations allow for ground reflection."
    if device.interpolate:
        yield "The table of RSS-102 Issue 6 is interpolated in distance."
    if len(device.transmitters) > 1 and not has_sums:
        yield "No two transmitters are on at once."
    elif has_sums:
        groups = [" + ".join(group) for group in device.simultaneous or () if len(group) > 1]
        if device.simultaneous is None or groups:
            yield (
                f"Simultaneous transmission: {'; '.join(groups)}." if groups else "All radios transmit simultaneously."
            )
        if sharing := [own.name for own in device.transmitters if own.shares_time]:
            yield f"These take turns within one averaging period, and are summed: {wording.names(sharing)}."


def inputs(sheet: Sheet, title: str = "Inputs") -> list[Block]:
    device = sheet.result.device
    items: list[Text] = [
        [Strong(transmitter.name), f": {words}."]
        for transmitter in device.transmitters
        if (words := _further(transmitter))
    ]
    has_sums = any(result.sums for result in sheet.result.assessments)
    conditions = [Paragraph(words)] if (words := " ".join(_conditions(device, has_sums=has_sums))) else []
    return [Heading(title, 1, "inputs"), _declared(device), Bullets(items), *conditions]


def _variants(sheet: Sheet, name: str) -> list[list[tuple[RuleSetResult, TransmitterResult]]]:
    """One transmitter's results, grouped by their powers. These differ only with a rule set's averaging time."""
    alike: dict[object, list[tuple[RuleSetResult, TransmitterResult]]] = {}
    for assessed in sheet.result.assessments:
        if (result := assessed.named.get(name)) and result.powers.eirp:
            key = tuple((trace.formula.id, trace.value) for trace in result.powers.traces)
            alike.setdefault(key, []).append((assessed, result))
    return list(alike.values())


def _uses_erp(sheet: Sheet) -> bool:
    return any(
        earlier is result.powers.erp
        for assessed in sheet.result.assessments
        for result in assessed.transmitters
        for route in result.routes
        if route.worst
        for earlier in route.worst.trace.earlier
    )


def _figures(sheet: Sheet, powers: Powers, count: int) -> Iterator[Text]:
    for trace in (powers.power, powers.eirp, powers.erp)[:count]:
        for unit in ("dBm", "mW"):
            yield sheet.working.result(trace.result, unit, trace) if trace else wording.NONE


def powers(sheet: Sheet) -> list[Block]:
    """To be written before any link to a power is made: the rule sets share these calculations."""
    count = 3 if _uses_erp(sheet) else 2
    shown = {result.name for assessed in sheet.result.assessments for result, _ in worked(sheet, assessed)}
    rows: list[list[Text]] = []
    working: list[Block] = []
    for transmitter in sheet.result.transmitters:
        variants = _variants(sheet, transmitter.name)
        for variant in variants:
            first = variant[0][1].powers
            under = f" ({', '.join(assessed.rules.name for assessed, _ in variant)})" if len(variants) > 1 else ""
            if sheet.every_transmitter or transmitter.name in shown:
                traces = lineage(*filter(None, (first.power, first.eirp, first.erp)[:count]))
                working += [Heading(transmitter.name + under, 3), *sheet.working.chain(traces)]
            for _, result in variant[1:]:
                for one, other in zip(first.traces, result.powers.traces, strict=True):
                    sheet.working.stands_for(one, other, shown=sheet.working.is_shown(one))
            rows.append([transmitter.name + under, *_figures(sheet, first, count)])
    if not rows:
        return []
    kinds = ("Conducted power", "EIRP", "ERP")[:count]
    heading: list[Text] = [
        "Transmitter",
        *(wording.heading(kind, UNITS[unit]) for kind in kinds for unit in ("dBm", "mW")),
    ]
    caption = "The greatest powers, with tune-up tolerance and averaged over time."
    blocks: list[Block] = [Heading("Powers", 1, "powers"), Table(heading, rows, "lrrrrrr", caption)]
    if not sheet.every_transmitter:
        note = "The working is shown for each route's worst case. The others differ only in their figures."
        blocks.append(Paragraph(note, "note"))
    return blocks + working
