"""What stands around the calculation: cover, contents, product description, instruments, conclusion."""

from tests.generator import words
from tests.generator.document import Heading, Lines, PageBreak, Paragraph, Table

_TITLES = ("RF Exposure Report", "RF EXPOSURE EVALUATION", "Human Exposure Assessment", "Radio Frequency Exposure")
_CONCLUSIONS = (
    ("The equipment meets the RF exposure requirements.", "The equipment does not meet the requirements as it is."),
    ("All values are below their limits, so the product complies.", "A limit is exceeded; further work is needed."),
    ("Overall result: PASS", "Overall result: FAIL"),
)


def whole_report(sheet, study):
    rng, style = sheet.rng, sheet.style
    is_portable = study.device.distance_cm is not None and study.device.distance_cm < 20
    is_station = study.device.transmitters[0].band.radio in ("station", "dish")
    product = "fixed station" if is_station else rng.choice(words.PORTABLE_PRODUCTS if is_portable else words.PRODUCTS)
    model = f"{rng.choice(('XR', 'TL', 'MK', 'WB', 'Q'))}-{rng.randint(10, 9000)}"
    sections, is_long = list(study.sections), rng.random() < 0.45
    if is_long or sheet.description or rng.random() < 0.3:
        sections.insert(0, ("Product description", _description(sheet, study.device, product) + sheet.description))
    if sheet.summary:
        sections.insert(0, ("Summary of results", sheet.summary))
    if is_long and rng.random() < 0.4:
        sections.insert(1, ("Instruments and uncertainty", _instruments(sheet)))
    if sheet.comparisons and rng.random() < 0.8:
        sections.append(("Conclusion", [Paragraph(sheet.verdict(sheet.comparisons, rng.choice(_CONCLUSIONS)))]))
    numbering = style.pick("numbering", ("{1}", "{0}. {1}", "{0} {1}", "5.{0} {1}", "Section {0}: {1}"))
    titles = [numbering.format(number, title) for number, (title, _) in enumerate(sections, 1)]
    identity = [
        ["Report No.", f"R{rng.randint(19, 26)}{rng.randint(1000, 99999)}-{rng.randint(1, 9):02}"],
        ["Product", product.capitalize()],
        ["Model", model],
        ["Date of issue", rng.choice(("2024-05-17", "12.03.2023", "Nov. 8, 2022", "07/21/2025"))],
    ]
    blocks = [Heading(rng.choice(_TITLES))]
    if is_long:
        blocks += [Table([], identity), Paragraph(rng.choice(words.HARMLESS)), PageBreak()]
        if rng.random() < 0.4:
            blocks += [
                Heading("Contents"),
                Lines([f"{title} {'.' * 24} {3 + page // 2}" for page, title in enumerate(titles)]),
            ]
    else:
        blocks.append(Lines([f"{name}: {value}" for name, value in identity[rng.randint(0, 1) : 3]]))
    for title, (_, section) in zip(titles, sections, strict=True):
        blocks += [Heading(title), *section]
    return blocks + ([Paragraph(rng.choice(("End of report", *words.HARMLESS)))] if rng.random() < 0.5 else [])


def _description(sheet, device, product):
    rng = sheet.rng
    blocks = [
        Paragraph(f"The equipment under test is the {product} named above. {' '.join(rng.sample(words.HARMLESS, 2))}")
    ]
    if rng.random() < 0.6:
        ranges = [
            [transmitter.name, sheet.style.number(f"{low:g} MHz" if low == high else f"{low:g}-{high:g} MHz")]
            for transmitter in device.transmitters
            for low, high in [(transmitter.band.low, transmitter.band.high)]
        ]
        others = [
            ["Supply", rng.choice(("DC 12 V, 1.5 A", "AC 120 V, 60 Hz", "DC 3.3 V"))],
            ["Hardware version", "1.2"],
        ]
        blocks.append(Table([], [*ranges, *others]))
    return blocks


def _instruments(sheet):
    head = ["Instrument", "Serial No.", "Range", "Calibration due"]
    body = [
        ["Power sensor", str(sheet.rng.randint(100000, 999999)), "10 MHz-18 GHz", "2026-02-11"],
        ["Attenuator 10 dB", str(sheet.rng.randint(1000, 9999)), "DC-6 GHz", "2026-06-30"],
    ]
    uncertainty = f"The expanded uncertainty of conducted power is ±{sheet.style.number('0.74')} dB (k = 2, 95 %)."
    return [Table([head], body), Paragraph(uncertainty)]
