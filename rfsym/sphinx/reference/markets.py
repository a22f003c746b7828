"""The markets' limits side by side."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from rfsym.core import Formula
from rfsym.documents.model import Block, Heading, Paragraph, Table, Text
from rfsym.errors import RangeError
from rfsym.rules import catalogue
from rfsym.sphinx.blocks import to_entry
from rfsym.sphinx.directives import Shown
from rfsym.sphinx.formula.statement import standing
from rfsym.sphinx.plotting import Sweep, chart, curve
from rfsym.units import UNITS, Quantity, significant
from rfsym.units.reader import read_quantity

_DOUBT = "†"


@dataclass(frozen=True)
class _Comparison:
    title: str
    text: str
    formulas: Mapping[str, str]  # ids, by the name in the key
    quantity: str
    unit: str
    sweep: Sweep
    places: Sequence[str]  # the table's rows, counted in the sweep's unit
    fixed: Mapping[str, Quantity | str] = field(default_factory=dict)


def _frequency(low: float, high: float) -> Sweep:
    return Sweep("frequency", UNITS["MHz"], low, high)


_DENSITY = {
    "FCC": "fcc.mpe_power_density",
    "Canada": "sc6.power_density",
    "EU": "icnirp1998.power_density",
    "ICNIRP 2020": "icnirp2020.power_density",
}
_PUBLIC_DENSITY = _DENSITY | {"Japan": "japan.power_density"}
_FIELD = {name: id.replace("power_density", "e_field") for name, id in _PUBLIC_DENSITY.items()}
_PORTABLE = {
    "FCC": "fcc.sar_exemption_threshold",
    "KDB v06": "kdb447498.exclusion_threshold",
    "RSS-102 Issue 5": "rss102_i5.sar_exemption_limit",
    "RSS-102 Issue 6": "rss102_i6.sar_exemption_limit",
    "EN 62479": "en62479.exclusion_level",
}
_BANDS = ("13.56", "146", "433.92", "868", "915", "1900", "2440", "5500", "28000")
_COMPARISONS = (
    _Comparison(
        "Power density, for the public",
        "The limits for a mobile or fixed transmitter.",
        _PUBLIC_DENSITY, "power density", "W/m²", _frequency(10, 100_000), _BANDS,
    ),
    _Comparison(
        "Power density, for workers",
        "The limits for those who know of the exposure and can control it.",
        {("ICNIRP 1998" if name == "EU" else name): id for name, id in _DENSITY.items()},
        "power density", "W/m²", _frequency(10, 100_000), _BANDS, {"tier": "occupational"},
    ),
    _Comparison(
        "Electric field, for the public",
        "Each table gives a field strength over part of the spectrum only.",
        _FIELD, "electric field", "V/m", _frequency(0.1, 10_000), ("0.125", "6.78", "13.56", "27.12", "146", "915"),
    ),
    _Comparison(
        "Exemption from SAR testing, by frequency",
        "For the head and body, at 5 mm. The rules hold different powers against these thresholds: conducted, ERP or "
        "EIRP. A higher curve therefore need not be the easier one.",
        _PORTABLE, "power threshold", "mW", _frequency(100, 6000), _BANDS[2:-1], {"distance": read_quantity("5 mm")},
    ),
    _Comparison(
        "Exemption from SAR testing, by distance",
        "For the head and body, at 2440 MHz.",
        _PORTABLE, "power threshold", "mW", Sweep("distance", UNITS["mm"], 5, 200), ("5", "10", "25", "50", "100"),
        {"frequency": read_quantity("2440 MHz")},
    ),
    _Comparison(
        "Exemption of mobile devices",
        "At 25 cm. The FCC's thresholds are for ERP, and the SAR-based one for conducted power too. Canada's is for "
        "EIRP, and does not depend on the distance.",
        {
            "FCC, SAR-based": "fcc.sar_exemption_threshold",
            "FCC, ERP-based": "fcc.erp_exemption_threshold",
            "RSS-102 Issue 5": "rss102_i5.eirp_exemption_limit",
            "RSS-102 Issue 6": "rss102_i6.eirp_exemption_limit",
        },
        "power threshold", "W", _frequency(10, 100_000), _BANDS, {"distance": read_quantity("25 cm")},
    ),
)  # fmt: skip


def side_by_side() -> Shown:
    introduction = Paragraph(
        f"A {_DOUBT} marks a figure that is unconfirmed, and in a plot's key a curve with such figures. A dash in a "
        "table means that the formula does not reach so far. Its regulation may have another that does."
    )
    return Shown("The markets side by side", [introduction, *(block for e in _COMPARISONS for block in _section(e))])


def _section(comparison: _Comparison) -> Iterator[Block]:
    formulas = {name: catalogue.formula(id) for name, id in comparison.formulas.items()}
    sweep, unit = comparison.sweep, UNITS[comparison.unit]
    curves = [
        curve(name + _DOUBT * _has_doubts(comparison, formula), formula, sweep, comparison.fixed, unit)
        for name, formula in formulas.items()
    ]
    yield from (Heading(comparison.title), chart(curves, sweep, comparison.quantity, unit, comparison.text))
    places = [Quantity.of(place, sweep.unit.name) for place in comparison.places]
    rows = [[str(at), *(_cell(comparison, formula, at) for formula in formulas.values())] for at in places]
    heading: list[Text] = [f"In {unit}, at", *(to_entry(formula.id, name) for name, formula in formulas.items())]
    yield Table(heading, rows, "r" * len(heading))


def _has_doubts(comparison: _Comparison, formula: Formula) -> bool:
    sweep = comparison.sweep
    places = (Quantity(Fraction(place), sweep.unit) for place in sweep.places(()))
    return "unconfirmed" in standing(formula) and any(_DOUBT in _cell(comparison, formula, at) for at in places)


def _cell(comparison: _Comparison, formula: Formula, at: Quantity) -> str:
    given = {**comparison.fixed, comparison.sweep.name: at}
    try:
        trace = formula.trace(**{name: value for name, value in given.items() if name in formula.input_names})
    except RangeError:
        return "–"
    return significant(trace.result.magnitude(comparison.unit)) + _DOUBT * bool(trace.doubts)
