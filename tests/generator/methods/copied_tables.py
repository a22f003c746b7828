"""The limit tables that reports copy from the regulations. A plain number in one can be miscopied."""

import re

from tests.generator import regulations
from tests.generator.document import LEFT, Paragraph, Table

_FCC = {
    True: (
        "0.3-3.0|614|1.63|*100|6",
        "3.0-30|1842/f|4.89/f|*900/f²|6",
        "30-300|61.4|0.163|1.0|6",
        "300-1500|-|-|f/300|6",
        "1500-100000|-|-|5|6",
    ),
    False: (
        "0.3-1.34|614|1.63|*100|30",
        "1.34-30|824/f|2.19/f|*180/f²|30",
        "30-300|27.5|0.073|0.2|30",
        "300-1500|-|-|f/1500|30",
        "1500-100000|-|-|1.0|30",
    ),
}
_ISED = (
    "10-20|27.46|0.0728|2|6",
    "20-48|58.07/f^0.25|0.1540/f^0.25|8.944/f^0.5|6",
    "48-300|22.06|0.05852|1.291|6",
    "300-6000|3.142 f^0.3417|0.008335 f^0.3417|0.02619 f^0.6834|6",
    "6000-15000|61.4|0.163|10|6",
)
_EU = ("10-400|28|0.073|2", "400-2000|1.375 f^0.5|0.0037 f^0.5|f/200", "2000-300000|61|0.16|10")
_ERP = ("0.3-1.34|1920 R²", "1.34-30|3450 R²/f²", "30-300|3.83 R²", "300-1500|0.0128 R²f", "1500-100000|19.2 R²")


def _cell(sheet, text):
    if not re.fullmatch(r"[\d.]+", text):
        return sheet.style.pick("blank", ("-", "--", "/", "N/A")) if text == "-" else sheet.style.number(text)
    figure = sheet.result("table cell", "", lambda: float(text), [], is_copy=True)
    figure.decimals, figure.is_exact = len(text.partition(".")[2]), True
    return sheet.show(figure)


def _body(sheet, lines):
    """The first cell of a line names its row, and a fifth is an averaging time."""
    return [
        [
            _cell(sheet, cell) if 0 < place < 4 else sheet.style.number(cell)
            for place, cell in enumerate(line.split("|"))
        ]
        for line in lines
    ]


def limit_table(sheet, market, occupational):
    style = sheet.style
    density = style.unit("mW/cm²" if market == "fcc" else "W/m²")
    head = ["Frequency range (MHz)", "Electric field (V/m)", "Magnetic field (A/m)", f"Power density ({density})"]
    if market == "eu":
        caption = "Reference levels of 1999/519/EC for the general public"
        return [] if occupational else [Paragraph(caption), Table([head], _body(sheet, _EU))]
    head.append("Averaging time (minutes)")
    if market == "ised":
        caption = "RSS-102 limits for devices used by the general public (uncontrolled environment)"
        return [] if occupational else [Paragraph(caption), Table([head], _body(sheet, _ISED))]
    body = []
    for tier in (True, False) if style.has("both tiers copied", 0.6) else (occupational,):
        title = "Occupational / controlled exposure" if tier else "General population / uncontrolled exposure"
        body += [[title, *[LEFT] * 4], *_body(sheet, _FCC[tier])]
    note = Paragraph("Here f is in MHz, and * marks a plane-wave equivalent.")
    return [Paragraph("MPE limits of §1.1310, Table 1"), Table([head], body), note]


def erp_table(sheet):
    return [Table([["Source frequency (MHz)", "Threshold ERP (W)"]], _body(sheet, _ERP))]


def ised_table(sheet):
    head = ["Frequency (MHz)", *(f"{'≤' if gap == 5 else ''}{gap} mm" for gap in regulations.ISED_SEPARATIONS)]
    body = [
        [f"{'≤' if frequency == 300 else ''}{frequency}", *(_cell(sheet, str(limit)) for limit in limits)]
        for frequency, limits in regulations.ISED_EXEMPTIONS.items()
    ]
    return [Paragraph("RSS-102 Issue 5, Table 1: exemption limits in mW"), Table([head], body)]
