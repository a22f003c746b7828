"""The exclusions and exemptions of the FCC, ISED and the EU."""

import math

from tests.generator import devices, regulations
from tests.generator.document import Lines, Paragraph
from tests.generator.methods.copied_tables import erp_table, ised_table
from tests.generator.methods.far_field import mpe
from tests.generator.methods.study import Study, ratio, results, said, separation
from tests.generator.methods.sums import simultaneous
from tests.generator.powers import Powers

_HALF_A_TENTH = 0.05
_LIMB = "The product is worn on the wrist, so the figures for 10-g extremity exposure hold."


def _portable(sheet, separations_mm, powers=None):
    rng = sheet.rng
    millimetres = rng.choice(separations_mm)
    bands = devices.consumer_bands(rng, cellular=0)[:3]
    top = 5 + 12 * math.log10(max(millimetres, 5) / 5)
    device = devices.draw_device(rng, bands, millimetres / 10, powers or (top - 9, top + 3), (-3, 4), loss=0)
    return Study(device, "")


def _mobile(sheet):
    rng = sheet.rng
    return Study(devices.draw_device(rng, devices.consumer_bands(rng), rng.choice((20, 20, 20, 25, 30, 40))), "")


def _higher(sheet, source, radiated, name):
    parents = [source.row.add(sheet.convert(source.power, "mW")), source.row.add(radiated)]
    slips = {"lower taken as higher": min}
    return sheet.result("higher power", "mW", max, parents, slips=slips, qualifier=name)


def _finish(sheet, study, rules, title, opening, rows, shares=()):
    study.device.rules += (rules,)
    study.add(title, [*opening, *results(sheet, study, rows)])
    study.add("Simultaneous operation", simultaneous(sheet, study.device, shares))
    return study


def _compare(sheet, powers, row, power, limit, shares, chance):
    row.comparisons.append(sheet.compare(row.add(power), row.add(limit)))
    if powers.shows("share", chance):
        shares.append((row, row.add(ratio(sheet, power, limit, "share"))))


def exclusion(sheet, study=None):
    """KDB 447498 D01 v06, with estimated SAR."""
    rng, style = sheet.rng, sheet.style
    study = study or _portable(sheet, (5, 5, 5, 5, 5, 5, 8, 10, 15, 25, 60, 85))
    device = study.device
    device.limb = not study.sections and rng.random() < 0.15
    numeric = 7.5 if device.limb else 3.0
    powers, distance = (
        Powers(sheet, device, needs_gain=False, may_be_radiated=not study.sections),
        separation(sheet, device, "mm"),
    )
    by_power, rounds = distance.value > 50 or rng.random() < 0.25, rng.random() < 0.15
    threshold = sheet.given("numeric threshold", "", numeric, 1)
    rows, estimates = [], []
    sources = powers.sources(worst_edge=max)
    rounds = rounds and all(sheet.convert(source.power, "mW").value > 1 for source in sources)
    for source in sources:
        row = source.row
        power, gigahertz = sheet.convert(source.power, "mW"), sheet.convert(source.frequency, "GHz")
        if by_power or powers.shows("milliwatts", 0.65):
            row.add(power)
        if by_power:
            row.add(distance)
            limit = _exclusion_power(sheet, gigahertz, distance, numeric)
            row.comparisons.append(sheet.compare(power, row.add(limit)))
        else:
            used = power
            if rounds:
                used = row.add(sheet.result("rounded power", "mW", _nearest, [power], is_copy=True, is_exact=True))
            value = _exclusion_value(sheet, "exclusion value", "", [used, row.add(distance), gigahertz], 1)
            row.comparisons.append(sheet.compare(row.add(value), row.add(threshold)))
        if distance.value <= 50 and powers.shows("estimate", 0.3):
            parents = [power if by_power else used, distance, gigahertz]
            estimates.append((row, row.add(_exclusion_value(sheet, "estimated sar", "W/kg", parents, 2.5 * numeric))))
        rows.append(row)
    opening = [
        said(
            sheet,
            "Under KDB 447498 D01 v06, 4.3.1, a portable radio needs no SAR test if it meets this condition.",
            "Standalone SAR test exclusion is judged by FCC KDB 447498 D01 General RF Exposure Guidance v06.",
        ),
        Lines(
            [style.arithmetic("(P in mW / d in mm) × √(f in GHz) ≤ 3.0 for 1-g SAR, or ≤ 7.5 for 10-g extremity SAR")]
        ),
    ]
    if distance.value > 50:
        opening.append(Paragraph("Beyond 50 mm, step b) adds to the power that is allowed at 50 mm."))
    opening.append(Paragraph(_LIMB if device.limb else "The 1-g threshold applies to this product."))
    _finish(sheet, study, "fcc-v06", "SAR test exclusion", opening, rows)
    study.add("Sum of estimated SAR", simultaneous(sheet, device, estimates, 4 if device.limb else 1.6, "sar sum"))
    return study


def _nearest(milliwatts):
    return float(math.floor(milliwatts + 0.5))


def _exclusion_value(sheet, what, unit, parents, divisor):
    def value(power, gap, gigahertz):
        return power / gap * math.sqrt(gigahertz) / divisor

    slips = {
        "root left out": lambda power, gap, gigahertz: value(power, gap, gigahertz**2),
        "frequency left out": lambda power, gap, _: value(power, gap, 1),
        "decibels taken as linear": lambda power, *others: value(10 * math.log10(power), *others),
        "another distance": lambda power, gap, gigahertz: value(power, 2 * gap, gigahertz),
    }
    working = "({0} / {1}) × √({2})" + (f" / {divisor:g}" if divisor > 1 else "")
    # The KDB rounds the power to a whole mW and the result to a tenth; many labs do neither.
    variants = (
        lambda power, *others: value(_nearest(power), *others) + _HALF_A_TENTH / divisor,
        lambda power, *others: value(_nearest(power), *others) - _HALF_A_TENTH / divisor,
    )
    return sheet.result(what, unit, value, parents, working, slips=slips, variants=variants)


def _exclusion_power(sheet, gigahertz, distance, numeric):
    def allowed(frequency, gap, threshold=numeric):
        return regulations.exclusion_power(1000 * frequency, gap, threshold)

    slips = {
        "threshold of another body part": lambda *both: allowed(*both, threshold=10.5 - numeric),
        "another distance": lambda frequency, gap: allowed(frequency, 50 if gap != 50 else 5),
    }
    working = f"{numeric} × {{1}} / √({{0}})" if distance.value <= 50 else ""
    return sheet.result("exclusion power", "mW", allowed, [gigahertz, distance], working, slips=slips)


def sar_based(sheet):
    """47 CFR 1.1307(b)(3)(i)(B)."""
    rng = sheet.rng
    study = _mobile(sheet) if rng.random() < 0.4 else _portable(sheet, (5, 5, 10, 15, 25, 40, 100))
    device, rows, shares = study.device, [], []
    powers, distance = Powers(sheet, device), separation(sheet, device, rng.choice(("cm", "cm", "mm")))
    threshold = regulations.sar_based_threshold
    slips = {
        "threshold at 20 cm": lambda megahertz, _: threshold(megahertz, 20),
        "another distance": lambda megahertz, gap: threshold(megahertz, 2 * gap),
        "threshold of another frequency": lambda megahertz, gap: threshold(2450 if megahertz < 1500 else 900, gap),
    }

    def worst_edge(*edges):
        return min(edges, key=lambda edge: threshold(edge, device.distance_cm))

    for source in powers.sources(worst_edge):
        row = source.row
        row.add(sheet.convert(source.power, "mW"))
        power = row.add(_higher(sheet, source, powers.erp(source, "mW"), "ERP"))
        parents = [source.frequency, sheet.convert(row.add(distance), "cm")]
        if device.distance_cm < 20 and powers.shows("steps", 0.25):
            at_20_cm = row.add(sheet.result("erp20", "mW", regulations.erp_at_20_cm, parents[:1]))
            exponent = row.add(sheet.result("exponent", "", regulations.threshold_exponent, parents[:1]))
            limit = sheet.result(
                "pth",
                "mW",
                lambda erp, gap, exponent: erp * (gap / 20) ** exponent,
                [at_20_cm, parents[1], exponent],
                "{0} × ({1} / 20)^{2}",
            )
        else:
            limit = sheet.result("pth", "mW", threshold, parents, slips=slips)
        _compare(sheet, powers, row, power, limit, shares, 0.5)
        rows.append(row)
    opening = said(
        sheet,
        "By 47 CFR 1.1307(b)(3)(i)(B), a source is exempt if neither its time-averaged power nor its ERP is over Pth.",
        "The SAR-based exemption of KDB 447498 D04 is claimed. The greater of conducted power and ERP is compared.",
    )
    return _finish(sheet, study, "fcc", "SAR-based exemption", [opening], rows, shares)


def erp_based(sheet):
    """47 CFR 1.1307(b)(3)(i)(C)."""
    rng, study = sheet.rng, _mobile(sheet)
    unit, rows, shares = rng.choice(("W", "mW")), [], []
    powers, distance = Powers(sheet, study.device, unit), separation(sheet, study.device, rng.choice(("m", "m", "cm")))
    slips = {
        "distance not squared": lambda megahertz, gap: regulations.erp_threshold(megahertz, math.sqrt(gap)),
        "threshold of another frequency": lambda megahertz, gap: regulations.erp_threshold(
            2450 if megahertz < 1500 else 900, gap
        ),
    }
    for source in powers.sources(may_omit_frequency=True):
        row, erp = source.row, powers.erp(source, unit)
        parents = [source.frequency, sheet.convert(row.add(distance), "m")]
        if powers.shows("near limit", 0.3):
            row.add(sheet.result("near limit", "m", lambda mhz: regulations.LIGHT / mhz / math.tau, parents[:1]))
        working = "19.2 × {1}²" if source.frequency.value >= 1500 else "0.0128 × {1}² × {0}"
        limit = sheet.result("erp threshold", "W", regulations.erp_threshold, parents, working, slips=slips)
        _compare(sheet, powers, row, erp, sheet.convert(limit, unit), shares, 0.6)
        rows.append(row)
    opening = [
        said(
            sheet,
            "The MPE-based exemption of §1.1307(b)(3)(i)(C) is used. It sets a threshold on the ERP.",
            "FCC 1.1307(b)(3)(i)(C) exempts a source whose ERP is at most the threshold for its distance R in metres.",
        ),
        *(erp_table(sheet) if sheet.style.has("copies tables", 0.45) else []),
    ]
    return _finish(sheet, study, "fcc", "MPE-based exemption", opening, rows, shares)


def ised_eirp(sheet, study=None):
    """RSS-102 Issue 5, 2.5.2."""
    study = study or _mobile(sheet)
    if not study.sections:
        study.device.distance_cm = max(study.device.distance_cm, 25)
    unit, rows, shares = sheet.rng.choice(("W", "W", "mW")), [], []
    powers = Powers(sheet, study.device, unit, may_be_radiated=True)
    slips = {
        "frequency in GHz": lambda megahertz: 0.0131 * (megahertz / 1000) ** 0.6834,
        "constant of the density limit": lambda megahertz: 0.02619 * megahertz**0.6834,
    }
    for source in powers.sources(may_omit_frequency=True):
        rule, working = regulations.ised_eirp_threshold, "0.0131 × {0}^0.6834"
        limit = sheet.result("exemption limit", "W", rule, [source.frequency], working, slips=slips)
        _compare(sheet, powers, source.row, sheet.convert(source.eirp, unit), sheet.convert(limit, unit), shares, 0.35)
        rows.append(source.row)
    text = (
        "For Canada, section 2.5.2 of RSS-102 Issue 5 waives the evaluation of a device whose e.i.r.p. is low enough."
    )
    gap = f"People stay {sheet.with_unit(separation(sheet, study.device, 'cm'))} or more from the antenna."
    return _finish(sheet, study, "ised-5", "ISED exemption", [Paragraph(f"{text} {gap}")], rows, shares)


def ised_sar(sheet, study=None):
    """RSS-102 Issue 5, Table 1."""
    if not study:
        study = _portable(sheet, regulations.ISED_SEPARATIONS, powers=(-8, 5))
        study.device.limb = sheet.rng.random() < 0.15
    device, rows = study.device, []
    powers, distance, factor = Powers(sheet, device), separation(sheet, device, "mm"), 2.5 if device.limb else 1

    def allowed(megahertz, gap):
        return factor * regulations.ised_exemption(megahertz, gap)

    slips = {
        "wrong column": lambda megahertz, gap: allowed(megahertz, gap + 5 if gap < 25 else 20),
        "threshold of another body part": lambda *both: allowed(*both) * 2.5 / factor**2,
    }
    for source in powers.sources(lambda *edges: min(edges, key=lambda edge: allowed(edge, distance.value))):
        row = source.row
        power = row.add(_higher(sheet, source, sheet.convert(source.eirp, "mW"), "EIRP"))
        limit = sheet.result("exemption limit", "mW", allowed, [source.frequency, row.add(distance)], slips=slips)
        _compare(sheet, powers, row, power, limit, [], 0)
        rows.append(row)
    opening = [
        Paragraph(
            "ISED RSS-102 Issue 5, 2.5.1 exempts a device from SAR evaluation if the higher of its conducted power and"
            " its e.i.r.p. is within Table 1, interpolated in frequency."
        ),
        *([Paragraph("It is a limb-worn device, and the limits are multiplied by 2.5.")] if device.limb else []),
        *(ised_table(sheet) if sheet.style.has("copies tables", 0.45) else []),
    ]
    return _finish(sheet, study, "ised-5", "Exemption from SAR evaluation (Canada)", opening, rows)


def low_power(sheet):
    """EN 62479."""
    rng = sheet.rng
    bands = devices.some(rng, (*devices.BLUETOOTH, *devices.EUROPEAN_OTHERS), 1, 2)
    study, rows = Study(devices.draw_device(rng, bands, None, (-5, 11), (-2, 3), loss=0), ""), []
    powers, limit = Powers(sheet, study.device, may_be_radiated=True), sheet.given("low power", "mW", 20)
    for source in powers.sources():
        _compare(sheet, powers, source.row, sheet.convert(source.eirp, "mW"), limit, [], 0.15)
        rows.append(source.row)
    opening = Paragraph("EN 62479:2010 deems equipment to comply if it emits no more than the low-power level.")
    return _finish(sheet, study, "eu", "Low-power exclusion", [opening], rows)


def one_milliwatt(sheet):
    """47 CFR 1.1307(b)(3)(i)(A)."""
    rng = sheet.rng
    bands = [rng.choice((*devices.BLUETOOTH, *devices.AMERICAN_OTHERS[1:3]))]
    study, rows = Study(devices.draw_device(rng, bands, 0.5, (-25, -1), (-2, 0), loss=0), ""), []
    powers = Powers(sheet, study.device, needs_gain=False, may_be_radiated=True)
    limit = sheet.given("exemption limit", "mW", 1)
    for source in powers.sources():
        _compare(sheet, powers, source.row, sheet.convert(source.power, "mW"), limit, [], 0)
        rows.append(source.row)
    opening = Paragraph("Under §1.1307(b)(3)(i)(A), a source of 1 mW or less is exempt at any distance.")
    return _finish(sheet, study, "fcc", "1-mW exemption", [opening], rows)


def two_markets(sheet):
    """One device, with a part for the FCC and a part for ISED."""
    if sheet.rng.random() < 0.4:
        return ised_sar(sheet, exclusion(sheet, _portable(sheet, (5, 5, 10, 15), powers=(-8, 5))))
    study = mpe(sheet, ("fcc",))
    has_arrays = bool(study.device.transmitters[0].antennas_dbi)
    return mpe(sheet, ("ised",), study) if has_arrays or sheet.rng.random() < 0.4 else ised_eirp(sheet, study)
