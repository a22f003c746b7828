"""The slips that filed reports make. Inputs and wrong figures are the reports'; each right one is computed here."""

from collections.abc import Iterator
from fractions import Fraction

from rfsym.core import Trace
from rfsym.documents.model import Block, Callout, Heading, Paragraph, Strong, Text, joined
from rfsym.rules import catalogue, fcc, kdb447498, physics
from rfsym.sphinx.blocks import to_entry, to_page
from rfsym.sphinx.directives import Shown
from rfsym.sphinx.formula.example import equation
from rfsym.units import significant
from rfsym.units.figures import rounded


def slips() -> Shown:
    introduction = Paragraph(
        [
            "Each of these stands in a report that was filed with a regulator. The inputs are the report's own, and "
            "the right figures are computed from the catalogue. ",
            [to_page("checking", "rfsym check"), " looks for such slips in a report of yours."],
        ]
    )
    parts = (_band, _early_rounding, _conducted, _barred_sum, _no_root, _unrounded, _gain, _root, _prefix, _dbm, _typo)
    return Shown("Slips in filed reports", [introduction, *(block for part in parts for block in part())])


def _shown(trace: Trace, unit: str = "") -> str:
    quantity = trace.result.to(unit or trace.symbol.unit)
    return significant(quantity.value) + quantity.unit.suffix


def _slip(title: str, filed: Text, right: Text, *shown: Trace, see: str = "") -> Iterator[Block]:
    yield Heading(title)
    yield Paragraph([Strong("Filed. "), filed])
    yield Callout([Paragraph([Strong("Right. "), right]), *(equation(e.working(e.steps[-1])) for e in shown)], "pass")
    entries = dict.fromkeys([*(slip.formula for slip in shown), *([catalogue.entry(see)] if see else [])])
    yield Paragraph(joined(([to_entry(e.id, e.title), f", {e.source.citation}"] for e in entries), "; "), "note")


def _threshold(frequency: str) -> Trace:
    return fcc.sar_exemption_threshold.trace(frequency=frequency, distance="29 mm")


def _band() -> Iterator[Block]:
    low, high = _threshold("5180 MHz"), _threshold("5825 MHz")
    return _slip(
        "The wrong end of the band",
        "A radio for 5180 to 5825 MHz is 29 mm from the body. The report calls the lowest channel the worst.",
        f"The threshold there is {_shown(low)}, but at the highest channel it is only {_shown(high)}. Work out both "
        "ends, and both sides of any boundary between them.",
        high,
    )


def _early_rounding() -> Iterator[Block]:
    trace = _threshold("5180 MHz")
    exponent = next(step for step in trace.steps if step.symbol.notation == "x").selection.value
    return _slip(
        "An exponent rounded early",
        "For the same radio, the exponent is rounded to 2.06, and the threshold comes out as 57.3 mW.",
        f"The exponent is {significant(exponent, 6)}, and the threshold {_shown(trace)}. The rule has no rounding, "
        "and here it errs on the unsafe side.",
        trace,
    )


def _conducted() -> Iterator[Block]:
    power = physics.milliwatts.trace(power="15 dBm")
    erp = physics.erp.trace(eirp=physics.eirp.trace(power="15 dBm", gain="2.8 dBi", loss="0 dB"))
    return _slip(
        "Conducted power, where the ERP is greater",
        f"With 15 dBm into 2.8 dBi, the conducted power of {_shown(power)} is held against the threshold.",
        f"The greater of conducted power and ERP counts, and the ERP is {_shown(erp)}.",
        erp,
        see=fcc.sar_exemption_ratio.id,
    )


def _barred_sum() -> Iterator[Block]:
    limit = _shown(fcc.one_milliwatt_threshold.trace(frequency="2440 MHz"))
    return _slip(
        "Two exemptions that cannot be combined",
        f"One source takes the {limit} exemption, and another in the same device the SAR-based one.",
        f"The {limit} exemption cannot be used beside another. Where sources transmit together, each needs a term in "
        "the sum, however weak it is.",
        see=fcc.exemption_sum.id,
    )


def _no_root() -> Iterator[Block]:
    trace = kdb447498.exclusion_value.trace(power="3 mW", frequency="2.45 GHz", distance="5 mm")
    return _slip(
        "A square root lost in print",
        "The formula for SAR test exclusion is printed with the frequency in place of its square root.",
        "The report's own figures use the root, so a reviewer who follows its text cannot reproduce them.",
        trace,
    )


def _unrounded() -> Iterator[Block]:
    trace = kdb447498.exclusion_value.trace(power="4 dBm", frequency="2.45 GHz", distance="5 mm")
    power = trace["power"]
    return _slip(
        "Power not rounded, where the rule rounds it",
        f"At 2.45 GHz and 5 mm, 4 dBm goes into that formula as {significant(power.value)} mW, and gives 0.8.",
        f"The power is rounded to a whole mW first, and the value is {_shown(trace)}.",
        trace,
    )


def _gain() -> Iterator[Block]:
    trace = physics.power_from_field.trace(field="94.93 dBµV/m", distance="3 m", gain="0.5 dBi")
    multiplied = trace.result.magnitude("mW") * trace["gain"].value ** 2
    return _slip(
        "The gain on the wrong side of the fraction",
        "Power is worked out from 94.93 dBµV/m at 3 m and 0.5 dBi. As printed, the formula multiplies by the gain.",
        f"The gain divides, which gives {_shown(trace, 'mW')}. The printed formula would give "
        f"{significant(multiplied)} mW: its denominator lacks brackets.",
        trace,
    )


def _root() -> Iterator[Block]:
    trace = physics.e_field.trace(power="1 W", gain="0 dBi", distance="20 cm")
    wrong = trace.value * trace["distance"].value ** 0.5
    return _slip(
        "The distance under the root",
        "In the formula for field strength, the square root is drawn over the distance as well.",
        f"The distance stands outside it. With, say, 1 W of EIRP at 20 cm, the field is {_shown(trace)}, where the "
        f"printed formula would give {significant(wrong)} V/m.",
        trace,
    )


def _prefix() -> Iterator[Block]:
    trace = physics.eirp_from_field.trace(field="2.163 mV/m", distance="3 m")
    factor = rounded(Fraction("1.40") / trace.result.magnitude("mW"), 2)
    return _slip(
        "A unit's prefix dropped",
        "An NFC reader gives 2.163 mV/m at 3 m. The number goes into the formula as it is, and the EIRP is 1.40 mW.",
        f"The formula takes V/m and gives W. The EIRP is {_shown(trace, 'mW')}, {significant(factor)} times less.",
        trace,
    )


def _dbm() -> Iterator[Block]:
    trace = physics.milliwatts.trace(power="-40.49 dBm")
    return _slip(
        "Decibels and milliwatts that disagree",
        "An EIRP is given as −40.49 dBm and, in the same line, as 0.0000085 mW.",
        f"That level is {_shown(trace)}. A small figure is safer with an exponent than with a row of zeros.",
        trace,
    )


def _typo() -> Iterator[Block]:
    typed, meant = (fcc.mpe_power_density.trace(frequency=frequency) for frequency in ("13.26 MHz", "13.56 MHz"))
    return _slip(
        "A frequency that does not match its limit",
        "An NFC row has 13.26 MHz, and a limit of 0.98 mW/cm².",
        f"At that frequency the limit would be {_shown(typed)}. At 13.56 MHz it is {_shown(meant)}, so the limit is "
        "right and the frequency is mistyped.",
        meant,
    )
