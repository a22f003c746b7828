"""The sheet of inputs: the only cells that may be changed, each with its check."""

from collections.abc import Iterator
from dataclasses import dataclass

from rfsym.assess.assessment import DeviceResult
from rfsym.assess.device.transmitter import MEASURED_FIELDS
from rfsym.assess.results import TransmitterResult
from rfsym.documents.workbook.cells import (
    AS_ASSESSED,
    CHANGED,
    CHECK,
    Book,
    Sheet,
    both,
    either,
    first_of,
    number,
    words,
)
from rfsym.units import UNITS, Quantity, Unit
from rfsym.units.reader import LARGEST_EXPONENT, LARGEST_LEVEL

SHEET = "Inputs"
FIRST_ROW = 4
# More could lie nearer to an edge of a rule than a binary float can tell.
DISTANCE_DECIMALS = 6

_HEADINGS = {
    "Transmitter": 24,
    "State": 18,
    "Frequency": 20,
    "Power is": 15,
    "Power": 10,
    " ": 10,
    "Tolerance (dB)": 11,
    "Gain": 9,
    "  ": 15,
    "Cable loss (dB)": 10,
    "Duty cycle": 10,
    "Distance": 10,
    "   ": 6,
    "SAR 1 g (W/kg)": 9,
    "SAR 10 g (W/kg)": 9,
}
_FIELD_HEADINGS = {"Measured E (V/m)": 11, "Measured H": 11, "    ": 6, "Measured S (W/m²)": 11}
_LAST_HEADING = {"Also declared": 26}
_COLUMNS = {"tolerance": 7, "gain": 8, "loss": 10, "duty": 11, "distance": 12, "sar_1g": 14, "sar_10g": 15}
_COLUMNS |= {"measured_e": 16, "measured_h": 17, "measured_density": 19}
_STATE, _POWER = 2, 5
_SOURCES = {"power": "conducted", "eirp": "EIRP", "erp": "ERP", None: "not given"}
_ADVICE = (
    "Change the yellow cells; the other sheets follow. Each needs a number in the unit shown, and a distance may have "
    f"{DISTANCE_DECIMALS} decimals. For any other change, edit the device file and run rfsym again."
)


@dataclass(frozen=True)
class QuantityCell:
    """A cell with a number, and the unit that it is counted in."""

    cell: str
    unit: Unit


@dataclass(frozen=True)
class Inputs:
    """One transmitter's."""

    cells: dict[str, QuantityCell]  # by the key of the device file
    state: str  # the cell that says whether they are as assessed, changed or unusable
    outdated: dict[str, str]  # for each measurement, the test that it was left as it is while the exposure rose

    @property
    def unusable(self) -> str:
        return f"{self.state}={words(CHECK)}"

    @property
    def unchanged(self) -> str:
        return f"{self.state}={words(AS_ASSESSED)}"


def editable(result: TransmitterResult) -> Iterator[tuple[str, int, Quantity]]:
    """The key, the column and the value of each input."""
    own = result.transmitter
    if own.source_key:
        yield own.source_key, _POWER, own.field.field if own.field else getattr(own, own.source_key)
    none = Quantity.of(0, "dB")
    values = {
        "tolerance": (own.tolerance or none).to("dB"),
        "gain": own.gain if isinstance(own.gain, Quantity) else result.powers.gain.quantity,
        "loss": (own.loss or none).to("dB"),
        "duty": None if own.on_time else (own.duty or Quantity.of(1, "1")).to("1"),
        "distance": None if result.body == "implant" else result.distance,
        "sar_1g": own.sar_1g and own.sar_1g.to("W/kg"),
        "sar_10g": own.sar_10g and own.sar_10g.to("W/kg"),
        "measured_e": own.measured_e and own.measured_e.to("V/m"),
        "measured_h": own.measured_h and own.measured_h.to("µT" if own.has_flux_density else "A/m"),
        "measured_density": own.measured_density and own.measured_density.to("W/m²"),
    }
    values |= {} if own.source_key else dict.fromkeys(("tolerance", "gain", "loss"))
    yield from ((key, _COLUMNS[key], value) for key, value in values.items() if value)


def _allowed(key: str, cell: str, unit: Unit) -> str:
    """What a device file would accept."""
    low, high = (f"-{LARGEST_LEVEL}", str(LARGEST_LEVEL))
    if not unit.decibels:
        low, high = f"1E-{LARGEST_EXPONENT}", "1" if key == "duty" else f"1E+{LARGEST_EXPONENT}"
    low = "0" if key in ("tolerance", "loss", "distance") else low
    exact = [f"ROUND({cell},{DISTANCE_DECIMALS})={cell}"] if key == "distance" else []
    return f"IF(ISNUMBER({cell}),{both([f'{cell}>={low}', f'{cell}<={high}', *exact])},FALSE)"


def inputs_sheet(book: Book, result: DeviceResult) -> tuple[Sheet, dict[str, Inputs]]:
    has_fields = any(key in MEASURED_FIELDS for part in result.transmitters for key in part.transmitter.measurements)
    headings = _HEADINGS | (_FIELD_HEADINGS if has_fields else {}) | _LAST_HEADING
    sheet = book.sheet(SHEET, list(headings.values()))
    sheet.prose("Inputs", "title")
    sheet.prose(_ADVICE)
    sheet.frozen = sheet.line(*(heading.strip() for heading in headings), style="heading")
    return sheet, {standalone.name: _row(sheet, standalone, result) for standalone in result.transmitters}


def _row(sheet: Sheet, result: TransmitterResult, whole: DeviceResult) -> Inputs:
    own = result.transmitter
    source = f"field at {own.field.distance}" if own.field else _SOURCES[own.source_key]
    row = sheet.line(own.name, "", ", ".join(map(str, own.frequency)), source)
    cells, same, values = {}, [], {}
    for key, column, value in editable(result):
        cell = sheet.put(row, column, float(number(value.value)), "share" if key == "duty" else "input")
        cells[key], values[key] = QuantityCell(cell, value.unit), number(value.value)
        sheet.allowed[row, column] = _allowed(key, cell, value.unit)
        # An empty cell would equal 0.
        same += [f"ISNUMBER({cell})", f"{cell}={values[key]}"]
        if column in (_POWER, _COLUMNS["gain"], _COLUMNS["distance"], _COLUMNS["measured_h"]):
            unit = "numeric" if value.unit is UNITS["1"] else value.unit.name
            sheet.put(row, column + 1, unit + (", assumed" if key == "gain" and own.gain is None else ""), "unit")
    usable = both(sheet.allowed[row, column] for _, column, _ in editable(result))
    cases = [(f"IFERROR({both(same)},FALSE)", words(AS_ASSESSED)), (usable, words(CHANGED))]
    sheet.put(row, len(sheet.widths), "; ".join(_besides(result, whole)), "unit")
    state = sheet.compute(row, _STATE, first_of(cases, words(CHECK)), "verdict")
    # Beside a radiated figure, gain and loss change the conducted power the other way round.
    signs = {"distance": "<", "gain": ">" if own.power else "<>", "loss": "<" if own.power else "<>"}
    measured = own.measurements
    worse = {key: f"{cells[key].cell}{signs.get(key, '>')}{values[key]}" for key in cells if key not in measured}
    outdated = {}
    for key in measured:  # fields are measured while it transmits, and so hold for any duty cycle
        tests = (test for changed, test in worse.items() if changed != "duty" or key not in MEASURED_FIELDS)
        outdated[key] = both([either(tests), f"{cells[key].cell}={values[key]}"])
    return Inputs(cells, state, outdated)


def _besides(result: TransmitterResult, whole: DeviceResult) -> Iterator[str]:
    keys = result.transmitter.to_dict()
    yield from [result.body] if result.body != "head-body" else []
    if isinstance(keys.get("gain"), list):
        yield f"the gain is the directional gain of {len(keys['gain'])} antennas"
    keys["route"] = whole.device.route_of(result.transmitter)
    shown = {"name", "frequency", "body", "correlated", "sar_peak", result.transmitter.source_key, *_COLUMNS}
    for key, value in keys.items():
        if key not in shown and value is not None:
            shown_value = ", ".join(value) if isinstance(value, list) else value
            yield f"{key}: {str(value).lower() if isinstance(value, bool) else shown_value}"
