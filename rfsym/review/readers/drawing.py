"""What a PDF page draws beside its text: straight lines and pictures."""

import ctypes
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from pypdfium2 import PdfMatrix, raw

from rfsym.review.readers import limits

Bounds = tuple[float, float, float, float]
"""Left, bottom, right and top, as PDF counts them."""

_THIN = 3.2
_NARROW = 16
_MOST_OBJECTS = 100_000
_MOST_SEGMENTS = 4_000
_RECTANGLE = 5  # segments


@dataclass(frozen=True, slots=True)
class Frame:
    """Between a PDF's coordinates and shares of the page's width and height as it is shown, from the top left."""

    bounds: Bounds
    turns: int
    """Quarter turns clockwise."""

    @classmethod
    def of(cls, page: Any) -> "Frame":
        left, bottom, right, top = page.get_bbox()
        return cls((left, bottom, max(right, left + 1), max(top, bottom + 1)), raw.FPDFPage_GetRotation(page.raw) % 4)

    def share(self, x: float, y: float) -> tuple[float, float]:
        left, bottom, right, top = self.bounds
        return _turned((x - left) / (right - left), (top - y) / (top - bottom), self.turns)

    def point(self, across: float, down: float) -> tuple[float, float]:
        left, bottom, right, top = self.bounds
        across, down = _turned(across, down, -self.turns)
        return left + across * (right - left), top - down * (top - bottom)


def _turned(across: float, down: float, turns: int) -> tuple[float, float]:
    for _ in range(turns % 4):
        across, down = 1 - down, across
    return across, down


@dataclass
class Drawing:
    lines: list[Bounds] = field(default_factory=list)
    """Each from one end to the other."""
    pictures: list[Bounds] = field(default_factory=list)
    narrow_texts: dict[bytes, Bounds] = field(default_factory=dict)
    """By the address of each object. The pieces of a tall bracket are among them."""
    paths: int = 0


def read_drawing(page: Any, *, lines: bool = True) -> Drawing:
    drawing = Drawing()
    bounds = [ctypes.c_float() for _ in range(4)]
    for n, (item, kind, matrix) in enumerate(_objects(page.raw, None, 0)):
        if n > _MOST_OBJECTS:
            break
        if not raw.FPDFPageObj_GetBounds(item, *bounds):
            continue
        own = tuple(value.value for value in bounds)
        left, bottom, right, top = matrix.on_rect(*own) if matrix else own
        drawing.paths += kind == raw.FPDF_PAGEOBJ_PATH
        if kind == raw.FPDF_PAGEOBJ_IMAGE and min(right - left, top - bottom) > _THIN:
            drawing.pictures.append((left, bottom, right, top))
        elif kind == raw.FPDF_PAGEOBJ_IMAGE:
            drawing.lines += _thin(left, bottom, right, top)
        elif kind == raw.FPDF_PAGEOBJ_TEXT and right - left < _NARROW:
            drawing.narrow_texts[bytes(item)] = left, bottom, right, top
        elif kind == raw.FPDF_PAGEOBJ_PATH and lines and len(drawing.lines) <= limits.PAGE_RULES * 4:
            drawing.lines += _lines(item, matrix, (left, bottom, right, top))
    return drawing


def _matrix(item: Any, outer: Any) -> Any:
    own = raw.FS_MATRIX()
    raw.FPDFPageObj_GetMatrix(item, own)
    return PdfMatrix.from_raw(own).multiply(outer) if outer else PdfMatrix.from_raw(own)


def _objects(parent: Any, matrix: Any, depth: int) -> Iterator[tuple[Any, int, Any]]:
    count, get = (
        (raw.FPDFFormObj_CountObjects, raw.FPDFFormObj_GetObject)
        if depth
        else (raw.FPDFPage_CountObjects, raw.FPDFPage_GetObject)
    )
    for n in range(count(parent)):
        item = get(parent, n)
        kind = raw.FPDFPageObj_GetType(item)
        if kind == raw.FPDF_PAGEOBJ_FORM and depth < limits.NESTING:
            yield from _objects(item, _matrix(item, matrix), depth + 1)
        else:
            yield item, kind, matrix


def _thin(left: float, bottom: float, right: float, top: float) -> list[Bounds]:
    """The middle line of a filled shape, if it is thin enough to be a rule."""
    if top - bottom <= min(_THIN, right - left):
        return [(left, (top + bottom) / 2, right, (top + bottom) / 2)]
    return [((left + right) / 2, bottom, (left + right) / 2, top)] if right - left <= _THIN else []


def _lines(path: Any, outer: Any, bounds: Bounds) -> Iterator[Bounds]:
    count = raw.FPDFPath_CountSegments(path)
    if count > _MOST_SEGMENTS:
        return
    filled, stroked, x, y = ctypes.c_int(), ctypes.c_int(), ctypes.c_float(), ctypes.c_float()
    raw.FPDFPath_GetDrawMode(path, filled, stroked)
    if not stroked.value and count <= _RECTANGLE:
        # Word draws every border and shading of every cell so. The bounds say all, at a tenth of the cost.
        yield from _thin(*bounds) if filled.value else ()
        return
    matrix = _matrix(path, outer)
    shapes: list[list[tuple[float, float, bool]]] = []
    for n in range(count):
        segment = raw.FPDFPath_GetPathSegment(path, n)
        kind = raw.FPDFPathSegment_GetType(segment)
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        if kind == raw.FPDF_SEGMENT_MOVETO or not shapes:
            shapes.append([])
        across, up = matrix.on_point(x.value, y.value)
        shapes[-1].append((across, up, kind != raw.FPDF_SEGMENT_BEZIERTO))
        if stroked.value and raw.FPDFPathSegment_GetClose(segment):
            shapes[-1].append(shapes[-1][0])
    for shape in shapes:
        if stroked.value:
            yield from ((a[0], a[1], b[0], b[1]) for a, b in pairwise(shape) if b[2])
        elif filled.value and all(straight for _, _, straight in shape):
            xs, ys = [point[0] for point in shape], [point[1] for point in shape]
            yield from _thin(min(xs), min(ys), max(xs), max(ys))
