"""What every method hands back, and the steps that several methods take."""

from dataclasses import dataclass, field

from tests.generator import regulations
from tests.generator.devices import Device
from tests.generator.document import Paragraph
from tests.generator.figures import converted
from tests.generator.layouts import choose_layout, lay_out

RULE_SETS = {"fcc": "fcc", "ised": "ised-5", "eu": "eu"}
CITATIONS = {
    "fcc": ("47 CFR 1.1310", "FCC §1.1310 and §2.1091", "FCC Part 1.1310 with OET Bulletin 65"),
    "ised": ("RSS-102 Issue 5", "ISED RSS-102, Issue 5, and Safety Code 6", "IC RSS-102 Issue 5 (March 2015)"),
    "eu": ("EN 62311:2008 and 1999/519/EC", "EN IEC 62311:2020, with the ICNIRP 1998 reference levels"),
}


@dataclass
class Study:
    device: Device
    layout: str
    sections: list[tuple[str, list]] = field(default_factory=list)
    """Each is a title and its blocks."""

    def add(self, title, blocks):
        if blocks:
            self.sections.append((title, blocks))


def cited(sheet, markets, for_workers):
    """1999/519/EC has no levels for workers."""
    citations = CITATIONS | ({"eu": CITATIONS["eu"][1:]} if for_workers else {})
    return " and ".join(sheet.style.pick(f"citation of {market}", citations[market]) for market in markets)


def said(sheet, *sentences):
    return Paragraph(sheet.rng.choice(sentences))


def results(sheet, study, rows):
    """The rows' blocks, in the layout that the study keeps to."""
    study.layout = study.layout or choose_layout(sheet.rng, len(rows))
    return lay_out(sheet, rows, study.layout)


def array_note(device):
    if not device.transmitters[0].antennas_dbi:
        return []
    signals = "correlated" if device.correlated else "completely uncorrelated"
    return [Paragraph(f"The chains send {signals} signals, and their gains are combined as KDB 662911 lays down.")]


def density_limit(sheet, frequency, market, occupational, unit, qualifier=""):
    def limit(market, occupational, unit):
        rule, own_unit = regulations.DENSITY_LIMITS[market]
        return lambda megahertz: converted(rule(megahertz, occupational), own_unit, unit)

    slips = {
        "limit of the other tier": limit(market, not occupational, unit),
        "limit of another authority": limit("ised" if market == "fcc" else "fcc", occupational, unit),
        "limit of another frequency": lambda megahertz: limit(market, occupational, unit)(
            2450 if megahertz < 1500 else 900
        ),
        "limit in another unit": limit(market, occupational, "W/m²" if unit == "mW/cm²" else "mW/cm²"),
    }
    working = ""
    if not occupational and market == "fcc" and unit == "mW/cm²" and 300 < frequency.value < 1500:
        working = "{0} / 1500"
    if not occupational and market == "ised" and unit == "W/m²" and 300 < frequency.value < 6000:
        working = "0.02619 × {0}^0.6834"
    rule = limit(market, occupational, unit)
    return sheet.result("limit", unit, rule, [frequency], working, slips=slips, qualifier=qualifier)


def ratio(sheet, figure, limit, what="ratio", unit="", qualifier=""):
    whole = 100 if unit == "%" else 1
    return sheet.result(
        what,
        unit,
        lambda value, bound: whole * value / bound,
        [sheet.convert(figure, limit.unit), limit],
        "{0} / {1}" + (" × 100" if unit == "%" else ""),
        slips={"not divided by the limit": lambda value, _: whole * value},
        qualifier=qualifier,
    )


def separation(sheet, device, unit):
    return sheet.given("distance", unit, converted(device.distance_cm, "cm", unit))
