"""Text to exact quantity and back: decibels, ranges, significant figures."""

from rfsym.units.figures import against, significant
from rfsym.units.quantity import Band, Quantity
from rfsym.units.reader import read_band, read_number, read_quantity, read_unit
from rfsym.units.table import UNITS, Unit

__all__ = [
    "UNITS",
    "Band",
    "Quantity",
    "Unit",
    "against",
    "read_band",
    "read_number",
    "read_quantity",
    "read_unit",
    "significant",
]
