"""The rules' arithmetic, typed afresh, so that the sample reports owe nothing to the catalogue."""

import re
from math import log10, pi, sqrt


def v(value, places=2):
    """A result as a report prints it, marked as one that the checker must confirm."""
    return f"«{value:.{places}f}»"


def sci(value, places=2):
    return f"«{value:.{places}E}»"


def commas(text):
    return re.sub(r"(?<=\d)\.(?=\d)", ",", text)


def lin(decibels):
    return 10 ** (decibels / 10)


def db(ratio):
    return 10 * log10(ratio)


def density(eirp_dbm, cm=20):
    """mW/cm²"""
    return lin(eirp_dbm) / (4 * pi * cm**2)


def field(eirp_dbm, metres=0.2):
    """V/m"""
    return sqrt(30 * lin(eirp_dbm) / 1000) / metres


def safe_cm(eirp_dbm, limit=1.0):
    return sqrt(lin(eirp_dbm) / (4 * pi * limit))


def eirp_of(dbuv, metres=3):
    """dBm"""
    return dbuv + 20 * log10(metres) - 104.7712


def mpe(mhz):
    """mW/cm², general population, from 30 MHz."""
    return min(1.0, max(0.2, mhz / 1500))


def exclusion(mw, mhz, mm=5):
    return mw / mm * sqrt(mhz / 1000)


def p_th(mhz, cm):
    """mW"""
    at_20 = min(2.04 * mhz, 3060)
    return at_20 * min(1, cm / 20) ** -log10(60 / (at_20 * sqrt(mhz / 1000)))


def erp_th(mhz, metres):
    """W, from 300 MHz."""
    return 0.0128 * min(mhz, 1500) * metres**2


def ised_eirp(mhz):
    """W, from 300 MHz to 6 GHz."""
    return 0.0131 * mhz**0.6834


def ised_density(mhz):
    """W/m², from 300 MHz to 6 GHz."""
    return 0.02619 * mhz**0.6834


def piped(*rows):
    """A Markdown table whose first row is its heading."""
    lines = ["| " + " | ".join(map(str, row)) + " |" for row in rows]
    return "\n".join([lines[0], "|" + "---|" * len(rows[0]), *lines[1:]])


def tabbed(*rows):
    return "\n".join("\t".join(map(str, row)) for row in rows)


def spaced(*rows):
    """Single spaces only: all that some extractors leave of a table."""
    return "\n".join(" ".join(map(str, row)) for row in rows)


def aligned(*rows):
    """Centred columns, as pdftotext lays them out."""

    def length(cell):
        return len(re.sub("[«»]", "", str(cell)))

    widths = [max(map(length, column)) + 4 for column in zip(*rows, strict=True)]
    return "\n".join(
        "".join(
            str(cell).center(width + len(str(cell)) - length(cell)) for cell, width in zip(row, widths, strict=True)
        ).rstrip()
        for row in rows
    )


def stacked(*rows):
    """One cell to a line."""
    return "\n".join(str(cell) for row in rows for cell in row)
