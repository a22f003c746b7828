"""One short report with one wrong figure, as PDF and as Word."""

import io

import docx

from tests.review.readers.samples import typeset

HOSTILE = "<b>x</b> (a) \\) &amp; 蓝牙"
TITLE = "MPE evaluation to FCC 1.1310, at a distance of 20 cm"
# 1000 mW · 10^0.6 / (4π · 20² cm²) is 0.792 mW/cm², not 0.0792.
WRONG = "0.0792"
ROWS = [
    ["Mode", "Frequency (MHz)", "Power (dBm)", "Gain (dBi)", "Power density (mW/cm²)", "Limit (mW/cm²)", "Result"],
    ["Wi-Fi", "2437", "20.0", "3.0", "0.0397", "1.00", "Pass"],
    ["LTE 13", "777", "24.0", "1.5", "0.0706", "0.52", "Pass"],
    ["LoRa", "915", "30.0", "6.0", WRONG, "0.61", "Pass"],
]


def pdf_report(before=""):
    cells = ", ".join(f'"{cell}"' for row in ROWS for cell in row)
    return typeset(f"#set text(size: 9pt)\n{before}\n{TITLE}\n#table(columns: 7, {cells})")


def word_report(change=lambda document: None):
    document, content = docx.Document(), io.BytesIO()
    document.add_paragraph(TITLE)
    table = document.add_table(len(ROWS), len(ROWS[0]))
    for row, texts in zip(table.rows, ROWS, strict=True):
        for cell, text in zip(row.cells, texts, strict=True):
            cell.text = text
    change(document)
    document.save(content)
    return content.getvalue()
