"""Power density at a distance, safe distances, and the greatest gain of a module's antenna."""

import math
from dataclasses import replace

from tests.generator import devices, regulations
from tests.generator.document import LEFT, Lines, Paragraph, Table
from tests.generator.figures import SCALES, converted
from tests.generator.methods.copied_tables import limit_table
from tests.generator.methods.study import (
    RULE_SETS,
    Study,
    array_note,
    cited,
    density_limit,
    ratio,
    results,
    said,
    separation,
)
from tests.generator.methods.sums import simultaneous
from tests.generator.powers import Powers

SYSTEMS = {"mW/cm²": ("mW", "cm"), "W/m²": ("W", "m")}
"""The units of power and length that go with each unit of density."""
_DENSITY_FORMULAS = ("S = P × G / (4 × π × R²)", "S = EIRP / (4 × π × R²)", "Pd = (Pout × G) / (4 × π × r²)")
_DENSITY_WORKINGS = ("{0} / (4 × π × {1}²)", "{0} / (4 × {1}² × π)", "(30 × {0}) / (377 × {1}²)", "0.0796 × {0} / {1}²")
REFLECTIONS = {
    1: ("Free-space spreading is assumed.", "No reflection is allowed for."),
    2.56: (
        "Ground reflection is allowed for with the EPA factor, 2.56 in power.",
        "A reflected wave raises the field 1.6 times, which is included in every figure.",
    ),
    4: ("Full reflection from the ground is assumed, which makes the density 4 times that of free space.",),
}


def density(sheet, eirp, distance, unit, reflection=1):
    def spread(power, radius):
        return reflection * power / (4 * math.pi * radius**2)

    slips = {
        "distance not squared": lambda power, radius: spread(power, radius) * radius,
        "4 left out": lambda *both: 4 * spread(*both),
        "pi left out": lambda *both: math.pi * spread(*both),
        "ERP taken as EIRP": lambda *both: spread(*both) / 1.64,
        "density in another unit": lambda *both: spread(*both) * (10 if unit == "mW/cm²" else 0.1),
        "another distance": lambda power, radius: spread(power, radius * 1.25),
    }
    if reflection > 1:
        slips["reflection left out"] = lambda *both: spread(*both) / reflection
    parents = [sheet.convert(eirp, SYSTEMS[unit][0]), sheet.convert(distance, SYSTEMS[unit][1])]
    working = _factor(reflection) + sheet.style.pick("density working", _DENSITY_WORKINGS)
    return sheet.result("density", unit, spread, parents, working, slips=slips)


def safe_distance(sheet, eirp, limit, reflection=1):
    def reach(power, bound):
        return math.sqrt(reflection * power / (4 * math.pi * bound))

    slips = {
        "root left out": lambda *both: reach(*both) ** 2,
        "ERP taken as EIRP": lambda power, bound: reach(power / 1.64, bound),
        "4 left out": lambda *both: 2 * reach(*both),
    }
    if reflection > 1:
        slips["reflection left out"] = lambda power, bound: reach(power / reflection, bound)
    power_unit, unit = SYSTEMS[limit.unit]
    working = f"√({_factor(reflection)}{{0}} / (4 × π × {{1}}))"
    if sheet.style.has("short constant for distance", 0.3):
        working = f"0.2821 × √({_factor(reflection)}{{0}} / {{1}})"
    parents = [sheet.convert(eirp, power_unit), limit]
    return sheet.result("safe distance", unit, reach, parents, working, slips=slips, qualifier=limit.qualifier)


def _factor(reflection):
    return f"{reflection} × " if reflection > 1 else ""


def _usual_unit(rng, market):
    own = regulations.DENSITY_LIMITS[market][1]
    return own if rng.random() < 0.85 else next(unit for unit in SYSTEMS if unit != own)


def basis(sheet, study, markets, tiers):
    """Says which rules and tiers hold, and perhaps copies their tables."""
    style = sheet.style
    study.device.rules += tuple(RULE_SETS[market] for market in markets)
    exposure = " and ".join(style.tier(tier).lower() for tier in tiers)
    rules = cited(sheet, markets, any(tiers))
    blocks = [
        said(
            sheet,
            f"The equipment is held against the {exposure} limits of {rules}.",
            f"Rules applied: {rules}. Exposure category: {exposure}.",
            f"{rules} set the levels that may not be exceeded. Those for {exposure} exposure are used here.",
        )
    ]
    if style.has("copies tables", 0.45):
        blocks += [block for market in markets for block in limit_table(sheet, market, tiers[0])]
    study.add(style.pick("limits title", ("Limits", "Requirement", "Applicable standard")), blocks)


def mpe(sheet, markets=None, study=None):
    rng, style = sheet.rng, sheet.style
    markets = markets or rng.choice([("fcc",)] * 6 + [("ised",), ("eu",), ("eu",), ("fcc", "ised"), ("fcc", "ised")])
    if not study:
        bands = devices.consumer_bands(rng, european=markets == ("eu",))
        arrays = rng.random() < 0.14
        bands = devices.some(rng, devices.WLAN, 1, 4) if arrays else bands
        device = devices.draw_device(rng, bands, rng.choice((20, 20, 20, 20, 20, 25, 30, 35, 50)), arrays=arrays)
        study = Study(device, "")
    device, unit = study.device, _usual_unit(rng, markets[0])
    basis(sheet, study, markets, [False])
    powers = Powers(sheet, device, SYSTEMS[unit][0] if rng.random() < 0.85 else "mW", may_be_radiated=True)
    distance = separation(sheet, device, SYSTEMS[unit][1] if rng.random() < 0.8 else rng.choice(("cm", "m", "mm")))
    second_unit = rng.choice((unit, "W/m²"))
    ratio_unit, has_sum = rng.choice(("", "", "", "%")), rng.random() < 0.7
    rows, ratios = [], {market: [] for market in markets}
    for source in powers.sources(may_omit_frequency=True):
        row = source.row
        row.add(distance)
        level = row.add(density(sheet, source.eirp, distance, unit))
        for market in markets:
            qualifier = style.word(market) if len(markets) > 1 else ""
            limit_unit = unit if market == markets[0] else second_unit
            compared = row.add(sheet.convert(level, limit_unit))
            limit = row.add(density_limit(sheet, source.frequency, market, False, limit_unit, qualifier))
            row.comparisons.append(sheet.compare(compared, limit))
            ratios[market].append((row, ratio(sheet, compared, limit, "ratio", ratio_unit, qualifier)))
            if powers.shows("ratio", 0.6 if has_sum else 0.2):
                row.add(ratios[market][-1][1])
            elif powers.shows("margin", 0.2):
                row.add(_margin(sheet, compared, limit))
            if powers.shows("safe distance", 0.15):
                row.add(safe_distance(sheet, source.eirp, limit))
        rows.append(row)
    method = [Lines([style.arithmetic(style.pick("density formula", _DENSITY_FORMULAS))])]
    method += [
        Paragraph("The power is that fed to the antenna, the gain is a plain ratio, and the far field is assumed.")
    ]
    study.add("Method", method if rng.random() < 0.75 else [])
    study.add(
        rng.choice(("Calculation", "Results", "MPE evaluation")), array_note(device) + results(sheet, study, rows)
    )
    if has_sum:
        sums = [block for market in markets for block in simultaneous(sheet, device, ratios[market])]
        study.add(rng.choice(("Simultaneous transmission", "Co-located radios", "Multiple sources")), sums)
    return study


def _margin(sheet, level, limit):
    def margin(value, bound):
        return 10 * math.log10(bound / value)

    slips = {"20 log for 10 log": lambda *both: 2 * margin(*both)}
    working = "10 × log({1} / {0})"
    return sheet.result("margin", "dB", margin, [level, limit], working, slips=slips, qualifier=limit.qualifier)


def field_strength(sheet):
    """EN 62311 by the electric field."""
    rng = sheet.rng
    device = devices.draw_device(rng, devices.consumer_bands(rng, european=True), rng.choice((20, 20, 30)))
    study, rows = Study(device, ""), []
    basis(sheet, study, ["eu"], [False])
    distance = separation(sheet, device, "m")
    slips = {
        "30 left out": lambda power, radius: math.sqrt(power) / radius,
        "distance under the root": lambda power, radius: math.sqrt(30 * power / radius),
    }
    for source in Powers(sheet, device, "W").sources():
        row, parents = source.row, [sheet.convert(source.eirp, "W"), source.row.add(distance)]
        field = sheet.result(
            "e-field", "V/m", lambda power, gap: math.sqrt(30 * power) / gap, parents, "√(30 × {0}) / {1}", slips=slips
        )
        limit = sheet.result("e-field limit", "V/m", regulations.eu_field_limit, [source.frequency])
        row.comparisons.append(sheet.compare(row.add(field), row.add(limit)))
        rows.append(row)
    study.add("Assessment", [Lines([sheet.style.arithmetic("E = √(30 × P × G) / r")]), *results(sheet, study, rows)])
    return study


def distances(sheet):
    """How far to keep from a station's antenna, for one tier or both."""
    rng, style = sheet.rng, sheet.style
    is_amateur = rng.random() < 0.2
    market = "fcc" if is_amateur else rng.choice(("fcc", "fcc", "fcc", "ised", "eu"))
    bands = devices.some(rng, devices.AMATEUR if is_amateur else devices.STATIONS, 1, 5)
    gains, watts = ((0, 9), (43, 61)) if is_amateur else ((2, 19), None)
    device = devices.draw_device(rng, bands, None, watts, gains, duty=0.4, loss=0.45)
    tiers, unit = rng.choice(([False], [False], [True], [False, True], [True, False])), _usual_unit(rng, market)
    reflection = rng.choice((2.56, 2.56, 1) if is_amateur else (1, 1, 1, 1, 2.56, 4))
    device.occupational = tiers == [True]
    study, rows = Study(device, ""), []
    basis(sheet, study, [market], tiers)
    powers = Powers(sheet, device, rng.choice(("W", "W", SYSTEMS[unit][0])))
    other_unit = rng.choice(
        (None, None, "m", "cm", "ft" if market == "fcc" else "m", "in" if market == "fcc" else "cm")
    )
    if rng.random() < 0.3:
        device.distance_cm = rng.choice((300, 500, 800, 1200))
    distance = device.distance_cm and separation(sheet, device, "m")
    for source in powers.sources(worst_edge=lambda low, high: high if high < 30 else low):
        row = source.row
        level = distance and density(sheet, source.eirp, row.add(distance), unit, reflection)
        if level:
            row.add(level)
        for tier in tiers:
            qualifier = style.tier(tier) if len(tiers) > 1 else ""
            limit = density_limit(sheet, source.frequency, market, tier, unit, qualifier)
            if level:
                row.comparisons.append(sheet.compare(level, limit))
            if level or powers.shows("limit", 0.8):
                row.add(limit)
            reach = safe_distance(sheet, source.eirp, limit, reflection)
            if not other_unit or powers.shows("both lengths", 0.6):
                row.add(reach)
            row.add(sheet.convert(reach, other_unit or reach.unit))
        rows.append(row)
    method = [said(sheet, *REFLECTIONS[reflection])] if reflection > 1 or rng.random() < 0.3 else []
    if rng.random() < 0.7:
        method.append(Lines([style.arithmetic(f"R = √({_factor(reflection)}P × G / (4 × π × S))")]))
    study.add(rng.choice(("Safe distances", "Compliance boundary")), method + results(sheet, study, rows))
    return study


def matrix(sheet):
    """Safe distances with powers down the side, and gains or bands along the top."""
    rng, style = sheet.rng, sheet.style
    market, occupational = rng.choice(("fcc", "fcc", "ised", "eu")), rng.random() < 0.25
    by_gain, reflection = rng.random() < 0.55, rng.choice((1, 1, 1, 2.56))
    bands = devices.some(rng, devices.STATIONS, *((1, 1) if by_gain else (2, 4)))
    device = devices.draw_device(rng, bands, None, gains=(2, 15), duty=0, loss=0)
    unit, length = _usual_unit(rng, market), rng.choice(("m", "m", "cm", "ft" if market == "fcc" else "m"))
    power_unit = rng.choice(("W", "dBm"))
    levels = sorted(rng.sample((1, 2, 5, 10, 25, 40, 50, 100) if power_unit == "W" else range(24, 47, 2), 4))
    gains = sorted(rng.sample(range(3, 25), rng.randint(3, 5))) if by_gain else [device.transmitters[0].gain_dbi]
    greatest = {"power_dbm": converted(levels[-1], power_unit, "dBm"), "gain_dbi": gains[-1]}
    device.transmitters = [replace(transmitter, **greatest) for transmitter in device.transmitters]
    device.occupational, study = occupational, Study(device, "matrix")
    basis(sheet, study, [market], [occupational])
    gains = [sheet.given("gain", "dBi", gain) for gain in gains]
    frequencies = [sheet.given("frequency", "MHz", band.low) for band in bands]
    limits = [density_limit(sheet, frequency, market, occupational, unit) for frequency in frequencies]
    columns = [(gain, limit) for gain in gains for limit in limits]
    fixed = [*frequencies, *limits] if by_gain else gains
    body = []
    for level in levels:
        power = sheet.given("power", power_unit, level)
        line = [sheet.show(power)]
        for gain, limit in columns:
            parents = [sheet.convert(power, "W"), sheet.convert(gain, "numeric")]
            eirp = sheet.result("eirp", "W", lambda watts, factor: watts * factor, parents)
            line.append(sheet.show(sheet.convert(safe_distance(sheet, eirp, limit, reflection), length)))
        body.append(line)
    title = f"{style.word('safe distance')} {style.bracketed_unit(length)}"
    head = [[style.heading(power), *(sheet.with_unit(figure) for figure in (gains if by_gain else frequencies))]]
    blocks = [Lines([f"{style.name(figure)}: {sheet.with_unit(figure)}" for figure in fixed])]
    blocks += [said(sheet, *REFLECTIONS[reflection])] if reflection > 1 else []
    if rng.random() < 0.5:
        head.insert(0, ["", title, *[LEFT] * (len(columns) - 1)])
    else:
        blocks.append(Paragraph(f"{title}, by power and {'antenna gain' if by_gain else 'frequency'}"))
    study.add("Installation distances", [*blocks, Table(head, body, any_order=True)])
    return study


def greatest_gain(sheet):
    rng, style = sheet.rng, sheet.style
    bands = devices.some(rng, devices.AMERICAN_CELLULAR, 2, 8)
    device = devices.draw_device(rng, bands, 20, gains=(0, 0), duty=0, loss=0)
    study, rows = Study(device, ""), []
    basis(sheet, study, ["fcc"], [False])
    powers, distance = Powers(sheet, device, needs_gain=False), separation(sheet, device, "cm")
    has_service, service_unit = rng.random() < 0.75, rng.choice(("W", "dBm"))
    for source in powers.sources(may_omit_frequency=True):
        row = source.row
        limit = density_limit(sheet, source.frequency, "fcc", False, "mW/cm²")
        parents = [row.add(limit), row.add(distance), sheet.convert(source.power, "mW")]
        by_exposure = sheet.result(
            "gain by exposure" if has_service else "allowed gain",
            "dBi",
            _gain_at_limit,
            parents,
            "10 × log({0} × 4 × π × {1}² / {2})",
            slips={"dBd taken as dBi": lambda *values: _gain_at_limit(*values) - regulations.DIPOLE_DB},
        )
        row.add(by_exposure)
        if has_service:
            by_service = _gain_by_service(sheet, row, source.power, service_unit)
            slips = {"greater gain allowed": max}
            row.add(sheet.result("allowed gain", "dBi", min, [by_exposure, by_service], slips=slips))
        rows.append(row)
    opening = "The module is sold without an antenna, so the highest gain that a host may use is worked out."
    if has_service:
        opening += (
            " It is the lesser of what the exposure limit and the radiated power limit of Parts 22, 24, 27 and 90"
        )
        opening += " permit."
    study.add(style.pick("gain title", ("Maximum antenna gain", "Antenna gain limits")), [Paragraph(opening)])
    study.add("Results", results(sheet, study, rows))
    return study


def _gain_at_limit(limit, radius, power):
    return 10 * math.log10(limit * 4 * math.pi * radius**2 / power)


def _gain_by_service(sheet, row, power, unit):
    watts, kind = row.transmitter.band.service
    value = round(converted(watts, "W", unit), 2)
    limit = row.add(sheet.given("service limit", unit, value, text=f"{value:g} ({kind})"))
    dipole = regulations.DIPOLE_DB if kind == "ERP" else 0

    def gain(bound, dbm):
        return (10 * math.log10(bound * SCALES["W"]) if unit == "W" else bound) - dbm + dipole

    slips = {"ERP and EIRP confused": lambda *both: gain(*both) + (-dipole or regulations.DIPOLE_DB)}
    return row.add(sheet.result("gain by service", "dBi", gain, [limit, sheet.convert(power, "dBm")], slips=slips))
