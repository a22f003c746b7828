"""A SAR report: measured values scaled to the tune-up limit, and summed by position."""

from tests.generator import devices
from tests.generator.document import ABOVE, LEFT, Lines, Paragraph, Table
from tests.generator.methods.study import Study, separation
from tests.generator.methods.sums import add_up

_POSITIONS = (
    ("Left cheek", "Left tilt", "Right cheek", "Right tilt"),
    ("Front", "Back", "Left edge", "Top edge"),
    ("Front face", "Rear face", "Bottom side"),
)
_TYPICAL_SAR = {"cellular": (0.2, 0.95), "wlan": (0.08, 0.5), "bluetooth": (0.02, 0.16)}
_SAR_LIMIT = 1.6


def sar_sums(sheet):
    rng, style = sheet.rng, sheet.style
    bands = devices.some(rng, devices.AMERICAN_CELLULAR, 1, 2) + devices.some(rng, devices.WLAN, 1, 1)
    bands += devices.some(rng, devices.BLUETOOTH, 0, 1)
    device = devices.draw_device(rng, bands, rng.choice((0.5, 1.0, 1.5)), duty=0, loss=0)
    device.rules = ("fcc-v06",)
    positions, study = rng.choice(_POSITIONS)[: rng.randint(2, 4)], Study(device, "sums by position")
    gap = sheet.with_unit(separation(sheet, device, "mm"))
    opening = (
        f"SAR was measured to IEEE 1528 and KDB 447498 D01 v06, {gap} from the phantom."
        f" The limit is {style.number('1.6')} W/kg over 1 g. The liquid was at 21.8 °C and within 5 % of its targets."
    )
    study.add("Test conditions", [Paragraph(opening)])
    reported, table = _measurements(sheet, device, positions)
    if rng.random() < 0.75:
        study.add("SAR results", [table()])
    study.add("Simultaneous transmission analysis", _sums(sheet, device, positions, reported))
    return study


def _measurements(sheet, device, positions):
    """The reported SAR by transmitter and position, and a function that prints its table."""
    rng, style = sheet.rng, sheet.style
    shows_factor, shows_drift, reported, lines = rng.random() < 0.75, rng.random() < 0.5, {}, []
    for transmitter in device.transmitters:
        frequency = sheet.given("frequency", "MHz", round((transmitter.band.low + transmitter.band.high) / 2, 1))
        device.evaluated_mhz[transmitter.name] = {frequency.value}
        top = sheet.given("top power", "dBm", transmitter.power_dbm, 2)
        power = sheet.given("measured power", "dBm", round(top.value - rng.uniform(0.15, 1.3), 2), 2)
        for position in positions:
            factor = sheet.result(
                "scaling",
                "",
                lambda limit, level: 10 ** ((limit - level) / 10),
                [top, power],
                slips={"scaled downwards": lambda limit, level: 10 ** ((level - limit) / 10)},
            )
            level = round(rng.uniform(*_TYPICAL_SAR[transmitter.band.radio]), 3)
            measured = sheet.given("measured sar", "W/kg", level, 3)
            slips = {"not scaled": lambda sar, _: sar}
            scaled = sheet.result("reported sar", "W/kg", lambda sar, by: sar * by, [measured, factor], slips=slips)
            drift = [sheet.given("drift", "dB", round(rng.uniform(-0.18, 0.18), 2), 2)] if shows_drift else []
            figures = [frequency, power, top, *([factor] if shows_factor else []), *drift, measured, scaled]
            reported[transmitter, position] = scaled
            lines.append((transmitter.name, position, figures))

    def table():
        head = [style.word("name"), style.word("position"), *map(style.heading, lines[0][2])]
        merges = style.has("merged cells", 0.6)
        body = [
            [ABOVE if merges and position != positions[0] else name, position, *map(sheet.show, figures)]
            for name, position, figures in lines
        ]
        return Table([head], body, any_order=True)

    return reported, table


def _sums(sheet, device, positions, reported):
    rng, style = sheet.rng, sheet.style
    cellular = [transmitter for transmitter in device.transmitters if transmitter.band.radio == "cellular"]
    others = [transmitter for transmitter in device.transmitters if transmitter not in cellular]
    in_pairs = len(others) > 1 and rng.random() < 0.4
    combinations = [[0, 1], [0, 2]] if in_pairs else [list(range(len(others) + 1))]
    device.groups = tuple(
        tuple([first, *others][place].name for place in combination)
        for first in cellular
        for combination in combinations
    )
    names = ["WWAN", *(transmitter.name for transmitter in others)]
    unit, body, ratios = style.bracketed_unit("W/kg"), [], []
    for first in cellular:
        for position in positions:
            terms = [sheet.greatest([reported[transmitter, position]]) for transmitter in (first, *others)]
            totals = [
                add_up(sheet, "sar sum", "W/kg", [terms[place] for place in combination])[0]
                for combination in combinations
            ]
            comparisons = [sheet.compare(total, _SAR_LIMIT) for total in totals]
            words = style.pick("SAR verdicts", (style.verdict_words, ("Pass", "See SPLSR")))
            body.append([first.name, position, *map(sheet.show, terms + totals), sheet.verdict(comparisons, words)])
            if len(combinations[0]) == 2 and totals[0].value > _SAR_LIMIT:
                ratios.append(_separation_ratio(sheet, f"{first.name}, {position.lower()}", totals[0]))
    if in_pairs or rng.random() < 0.4:
        names = [f"{number}: {name}" for number, name in enumerate(names, 1)]
        sums = ["+".join(str(place + 1) for place in combination) for combination in combinations]
    else:
        sums = [" + ".join(names) if rng.random() < 0.5 else "All"]
    head = [
        ["WWAN band", style.word("position"), f"{style.word('reported sar')} {unit}", *[LEFT] * len(others)],
        [ABOVE, ABOVE, *names, *sums, ABOVE],
    ]
    head[0] += [f"{style.word('sar sum')} {unit}", *[LEFT] * (len(sums) - 1), style.word("verdict")]
    return [Table(head, body, any_order=True), *ratios]


def _separation_ratio(sheet, title, total):
    spacing = sheet.given("peak spacing", "mm", round(sheet.rng.uniform(70, 140), 1), 1)
    slips = {"exponent left out": lambda sar, gap: sar / gap}
    ratio = sheet.result("splsr", "", lambda sar, gap: sar**1.5 / gap, [total, spacing], "{0}^1.5 / {1}", slips=slips)
    stated = f"{title}: {sheet.style.name(spacing)} = {sheet.with_unit(spacing)}"
    return Lines([stated, f"{sheet.style.name(ratio)} = {sheet.written_out(ratio, [total])} = {sheet.show(ratio)}"])
