"""The radiation hazard study of an earth station, by OET Bulletin 65, equations 11 to 18."""

import math

from tests.generator import regulations
from tests.generator.devices import Band, Device, Transmitter
from tests.generator.document import Paragraph, Table
from tests.generator.figures import converted
from tests.generator.layouts import lay_out
from tests.generator.layouts.rows import Row
from tests.generator.methods.study import Study

_UPLINKS = (("C-band", 6175), ("Ku-band", 14250), ("Ku-band", 14125), ("Ka-band", 29750), ("X-band", 8150))
_DIAMETERS = (0.75, 1.0, 1.2, 1.8, 2.4, 3.7, 4.5, 6.1, 9.0)
_PUBLIC_LIMIT, _OCCUPATIONAL_LIMIT = 1.0, 5.0
"""In mW/cm², above 1500 MHz."""


def dish(sheet):
    rng = sheet.rng
    layout = rng.choice(("blocks", "blocks", "arithmetic", "arithmetic", "transposed", "prose", "table", "symbols"))
    chances = {"efficiency": 0.5, "loss": 0.4, "both units": 0.4, "transition": 0.5, "feed": 0.4, "ground": 0.6}
    chances |= {"off axis": 0.4, "feet": 0.2, "area": 0.85, "GHz": 0.5, "numeric gain": 0.7}
    parts = {part for part, chance in chances.items() if rng.random() < chance}
    if layout == "table":
        parts &= {"efficiency", "GHz", "loss"}
    count = rng.randint(1, 3) if layout in ("transposed", "table") else 1
    antennas = [_antenna(sheet, diameter, parts) for diameter in sorted(rng.sample(_DIAMETERS, count))]
    rows = [row for row, _ in antennas]
    study = Study(Device([row.transmitter for row in rows], None, ("fcc",)), layout)
    opening = (
        "This study follows the aperture antenna method of FCC OET Bulletin 65. The limits are"
        f" {sheet.style.attach_unit('1', 'mW/cm²')} for the public and {sheet.style.attach_unit('5', 'mW/cm²')} for"
        " trained staff."
    )
    if "ground" in parts:
        opening += " Between reflector and ground the power is taken as spread evenly over the aperture, P/A."
    if "off axis" in parts:
        opening += " One diameter off the axis the near field is 20 dB lower."
    study.add("Radiation hazard analysis", [Paragraph(opening), *lay_out(sheet, rows, layout)])
    if count == 1 and rng.random() < 0.6:
        study.add("Summary by region", [_summary(sheet, antennas[0][1])])
    return study


def _summary(sheet, densities):
    """A hazard is a finding here and no failure, so its words do not count as verdicts."""
    style = sheet.style

    def assessment(figure, limit):
        return sheet.show(lambda: "Within limit" if figure.value <= limit else "Potential hazard")

    head = ["Region", f"Level {style.bracketed_unit('mW/cm²')}", style.tier(False), style.tier(True)]
    body = [
        [
            style.name(figure),
            sheet.show(figure, again=True),
            assessment(figure, _PUBLIC_LIMIT),
            assessment(figure, _OCCUPATIONAL_LIMIT),
        ]
        for figure in densities
    ]
    return Table([head], body, any_order=True)


def _antenna(sheet, metres, parts):
    """The row of one antenna, and its densities in mW/cm²."""
    rng, result = sheet.rng, sheet.result
    name, megahertz = rng.choice(_UPLINKS)
    share, watts = rng.choice((0.55, 0.6, 0.62, 0.65, 0.68)), rng.choice((2, 4, 8, 16, 25, 40, 100, 200, 400))
    dbi = round(10 * math.log10(share * (math.pi * metres * megahertz / regulations.LIGHT) ** 2), 1)
    loss_db = round(rng.uniform(0.3, 2), 1) if "loss" in parts else 0
    band = Band("dish", (name,), megahertz, megahertz, False)
    row = Row(Transmitter(f"{metres:g} m {name}", band, converted(watts, "W", "dBm"), dbi, loss_db=loss_db), [])
    densities = []

    def optional(figure, part):
        return row.add(figure) if part in parts else figure

    def length(what, rule, working, slips):
        figure = row.add(result(what, "m", rule, [diameter, wavelength], working, slips=slips))
        optional(sheet.convert(figure, "ft"), "feet")
        return figure

    def density(what, rule, parents, working, slips=None):
        figure = optional(result(what, "W/m²", rule, parents, working, slips=slips or {}), "both units")
        densities.append(row.add(sheet.convert(figure, "mW/cm²")))
        return figure

    diameter = row.add(sheet.given("diameter", "m", metres, 1))
    area = optional(_area(sheet, "area", diameter), "area")
    unit = "GHz" if "GHz" in parts else "MHz"
    frequency = row.add(sheet.given("frequency", unit, converted(megahertz, "MHz", unit)))
    speed = 0.3 if unit == "GHz" else 300
    wavelength = row.add(result("wavelength", "m", lambda cycles: speed / cycles, [frequency], f"{speed} / {{0}}"))
    wavelength.decimals = max(wavelength.decimals, 4)
    power = row.add(sheet.given("power" if loss_db else "fed power", "W", watts))
    if loss_db:
        parents = [power, row.add(sheet.given("loss", "dB", loss_db, 1))]
        power = row.add(result("fed power", "W", lambda fed, db: fed / 10 ** (db / 10), parents, "{0} × 10^(-{1}/10)"))
    gain = optional(sheet.convert(row.add(sheet.given("gain", "dBi", dbi, 1)), "numeric"), "numeric gain")
    if "efficiency" in parts:
        efficiency = row.add(sheet.given("efficiency", "", share, 2))
    else:
        parents, working = [gain, wavelength, diameter], "{0} × {1}² / (π² × {2}²)"
        efficiency = row.add(
            result("efficiency", "", lambda g, wave, d: g * (wave / math.pi / d) ** 2, parents, working)
        )
        efficiency.decimals = max(efficiency.decimals, 2)

    slips = {
        "radius for diameter": lambda d, wave: d**2 / 16 / wave,
        "pi put in": lambda d, wave: d**2 / 4 / math.pi / wave,
    }
    near = length("near extent", lambda d, wave: d**2 / 4 / wave, "{0}² / (4 × {1})", slips)
    near_density = density(
        "near density",
        lambda eta, p, d: 16 * eta * p / (math.pi * d**2),
        [efficiency, power, diameter],
        "16 × {0} × {1} / (π × {2}²)",
        {"4 for 16": lambda eta, p, d: 4 * eta * p / (math.pi * d**2)},
    )
    slips = {"diameter not squared": lambda d, wave: 0.6 * d / wave}
    far = length("far start", lambda d, wave: 0.6 * d**2 / wave, "0.6 × {0}² / {1}", slips)
    density(
        "far density",
        lambda p, g, r: p * g / (4 * math.pi * r**2),
        [power, gain, far],
        "{0} × {1} / (4 × π × {2}²)",
        {"4 left out": lambda p, g, r: p * g / (math.pi * r**2)},
    )
    if "transition" in parts:
        point = row.add(sheet.given("transition distance", "m", round(near.value * rng.uniform(1.3, 2.1), 1)))
        slips = {"distance squared": lambda s, edge, r: s * (edge / r) ** 2}
        parents = [near_density, near, point]
        density("transition density", lambda s, edge, r: s * edge / r, parents, "{0} × {1} / {2}", slips)
    slips = {"2 for 4": lambda p, a: 2 * p / a}
    density("surface density", lambda p, a: 4 * p / a, [power, area], "4 × {0} / {1}", slips)
    if "ground" in parts:
        density("ground density", lambda p, a: p / a, [power, area], "{0} / {1}")
    if "off axis" in parts:
        slips = {"20 dB taken as 10 times": lambda s: s / 10}
        density("off-axis density", lambda s: s / 100, [near_density], "{0} / 100", slips)
    if "feed" in parts:
        feed = row.add(sheet.given("feed diameter", "m", round(metres * rng.uniform(0.08, 0.13), 2)))
        feed_area = row.add(_area(sheet, "feed area", feed))
        feed_area.decimals = 5
        density("feed density", lambda p, a: 4 * p / a, [power, feed_area], "4 × {0} / {1}")
    return row, densities


def _area(sheet, what, diameter):
    slips = {"diameter for radius": lambda d: math.pi * d**2}
    return sheet.result(what, "m²", lambda d: math.pi * d**2 / 4, [diameter], "π × {0}² / 4", slips=slips)
