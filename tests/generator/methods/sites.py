"""A mast: several carriers to an antenna, and the share of the limit on the ground or along the beam."""

from dataclasses import replace

from tests.generator import devices
from tests.generator.document import LEFT, Lines, Paragraph, Table
from tests.generator.figures import converted
from tests.generator.layouts.rows import Row
from tests.generator.methods.far_field import REFLECTIONS, basis, density
from tests.generator.methods.study import Study, density_limit, ratio, results, said
from tests.generator.methods.sums import add_up
from tests.generator.powers import Powers

_EYE_HEIGHT_M = 2


def mast(sheet):
    rng, style = sheet.rng, sheet.style
    market, reflection = rng.choice(("fcc", "fcc", "ised", "eu")), rng.choice((1, 2.56, 2.56))
    unit = rng.choice(("mW/cm²", "W/m²")) if market == "fcc" else "W/m²"
    device = devices.draw_device(rng, devices.some(rng, devices.STATIONS, 2, 5), None, gains=(6, 18), duty=0, loss=0)
    study, rows, shares = Study(device, ""), [], []
    basis(sheet, study, [market], [False])
    height = sheet.given("height", "m", rng.randint(7, 30))
    slips = {"eye height left out": lambda metres: metres}
    gap = sheet.result("distance", "m", lambda metres: metres - _EYE_HEIGHT_M, [height], slips=slips)
    gap.decimals = 1
    device.distance_cm, shows_eirp = 100 * gap.value, rng.random() < 0.7
    discrimination = sheet.given("discrimination", "dB", rng.choice((3, 6, 10, 15))) if rng.random() < 0.5 else None
    for place, drawn in enumerate(device.transmitters):
        frequency = sheet.given("frequency", "MHz", drawn.band.low)
        per_carrier = sheet.given("carrier power", "W", rng.choice((5, 10, 20, 30, 40, 60)))
        carriers, gain = sheet.given("carriers", "", rng.randint(1, 6)), sheet.given("gain", "dBi", drawn.gain_dbi)
        slips = {"one carrier taken as the total": lambda watts, _: watts}
        total = sheet.result("total power", "W", _product, [per_carrier, carriers], "{0} × {1}", slips=slips)
        device.transmitters[place] = replace(drawn, power_dbm=converted(total.value, "W", "dBm"))
        eirp = sheet.result("eirp", "W", _product, [total, sheet.convert(gain, "numeric")], "{0} × {1}")
        row = Row(device.transmitters[place], [frequency, per_carrier, carriers, gain, eirp if shows_eirp else total])
        if discrimination:
            parents, working = [eirp, row.add(discrimination)], "{0} × 10^(-{1}/10)"
            eirp = sheet.result("eirp", "W", lambda watts, db: watts / 10 ** (db / 10), parents, working)
        level = row.add(density(sheet, eirp, gap, unit, reflection))
        limit = row.add(density_limit(sheet, frequency, market, False, unit))
        shares.append(row.add(ratio(sheet, level, limit, unit="%")))
        row.comparisons.append(sheet.compare(level, limit))
        rows.append(row)
    device.groups = (tuple(transmitter.name for transmitter in device.transmitters),)
    place = Paragraph(
        f"The antennas are {sheet.with_unit(height)} above the ground. A head at {_EYE_HEIGHT_M} m, right below them,"
        f" is {sheet.with_unit(gap)} away. All carriers are on at once."
    )
    blocks = [place, said(sheet, *REFLECTIONS[reflection]), *results(sheet, study, rows)]
    total, _ = add_up(sheet, "sum", "%", shares)
    verdict = sheet.verdict([sheet.compare(total, 100)])
    study.add(
        "Levels at the foot of the mast",
        [*blocks, Lines([f"{style.name(total)}: {sheet.with_unit(total)}, {verdict}"])],
    )
    return study


def _product(first, second):
    return first * second


def profile(sheet):
    """The density of each transmitter at several distances, which head the columns or the rows."""
    rng, style = sheet.rng, sheet.style
    market, reflection = rng.choice(("fcc", "fcc", "ised", "eu")), rng.choice((1, 1, 2.56))
    unit, length = "mW/cm²" if market == "fcc" else "W/m²", rng.choice(("m", "m", "ft" if market == "fcc" else "m"))
    device = devices.draw_device(rng, devices.some(rng, devices.STATIONS, 1, 3), None, gains=(2, 15), loss=0.4)
    study, as_share = Study(device, ""), rng.random() < 0.4
    basis(sheet, study, [market], [False])
    gaps = [sheet.given("distance", length, gap) for gap in sorted(rng.sample((1, 2, 3, 5, 8, 10, 15, 20), 4))]
    device.distance_cm = converted(gaps[0].value, length, "cm")
    rows, grid = [], []
    for source in Powers(sheet, device, "W").sources():
        limit = source.row.add(density_limit(sheet, source.frequency, market, False, unit))
        levels = [density(sheet, source.eirp, gap, unit, reflection) for gap in gaps]
        levels = [ratio(sheet, level, limit, unit="%") for level in levels] if as_share else levels
        grid.append([source.row.title, *map(sheet.show, levels)])
        rows.append(source.row)
    study.add("Transmitters", results(sheet, study, rows))
    grid.insert(0, [style.word("name"), *map(sheet.with_unit, gaps)])
    if rng.random() < 0.5:
        grid = [list(line) for line in zip(*grid, strict=True)]
        grid[0][0] = style.word("distance")
    title = ["", style.heading(levels[0]), *[LEFT] * (len(grid[0]) - 2)]
    table = Table([title, grid[0]], grid[1:], any_order=True)
    study.add("Along the main beam", [said(sheet, *REFLECTIONS[reflection]), table])
    return study
