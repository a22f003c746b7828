"""Scans and photographs, through RapidOCR. Its models lie in its own package, so nothing is downloaded."""

import cmath
import io
import math
import warnings
from collections.abc import Collection, Iterator
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from statistics import median
from typing import Any

from rfsym.extras import install_extra
from rfsym.review.readers import limits
from rfsym.review.readers.builder import ReportBuilder
from rfsym.review.readers.characters import plain
from rfsym.review.readers.geometry.layout import add_pages
from rfsym.review.readers.geometry.shapes import Box, Page, Rule
from rfsym.review.readers.limits import Unreadable
from rfsym.review.report import Pages

LONGEST_SIDE = 2000
"""In pixels. RapidOCR shrinks anything larger."""
CAUTION = "Read by OCR, which can mistake digits and lose signs and exponents: {}."

# A picture has no scale, so its type is taken to be of this size, in points.
_TYPE_SIZE = 10.0
_LEAST_SKEW = 0.15
_FORMATS = ("PNG", "JPEG", "TIFF", "BMP", "GIF", "WEBP")


def remedy() -> str:
    return f'Scans need the "ocr" extra. {install_extra("ocr")}'


def installed() -> bool:
    return all(find_spec(name) for name in ("rapidocr", "onnxruntime"))


def missing() -> Unreadable:
    return Unreadable(f"a scan or a picture, with no text that can be read directly. {remedy()}")


def read_image(content: bytes, builder: ReportBuilder, chosen: Collection[int] | None) -> Pages:
    if not installed():
        raise missing()
    numbers: list[int] = []
    count = 0

    def pages() -> Iterator[Page]:
        nonlocal count
        for count, picture in enumerate(pictures(content), 1):
            if chosen is None or count in chosen:
                numbers.append(count)
                yield recognised(picture, count)
        limits.check_pages(chosen, count)

    add_pages(pages(), builder)
    builder.note(CAUTION.format("the whole file"))
    return Pages(count, tuple(numbers), tuple(numbers))


def pictures(content: bytes) -> Iterator[Any]:
    """Each page of an image file, upright, on white and in grey."""
    from PIL import Image, ImageOps

    try:
        with warnings.catch_warnings(action="ignore"):
            image = Image.open(io.BytesIO(content), formats=_FORMATS)
        count = getattr(image, "n_frames", 1) if image.format == "TIFF" else 1
        if count > limits.OCR_PAGES:
            raise limits.beyond("scanned pages", limits.OCR_PAGES)
        for n in range(count):
            image.seek(n)
            if image.width * image.height > limits.PIXELS:
                raise Image.DecompressionBombError
            picture = ImageOps.exif_transpose(image)
            if picture.mode.startswith("I;16"):
                picture = picture.point(lambda value: value / 256)
            if picture.has_transparency_data:
                picture = Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture.convert("RGBA"))
            # A fax has half as many lines to the inch as dots along them.
            across, down = (float(value) for value in image.info.get("dpi", (1, 1)))
            height = picture.height * (across / down if down and 1.5 < across / down < 2.5 else 1)
            scale = min(LONGEST_SIDE / max(picture.width, height), 2)
            size = max(round(picture.width * scale), 1), max(round(height * scale), 1)
            yield picture.convert("L").resize(size, Image.Resampling.LANCZOS)
    except Unreadable:
        raise
    except Image.DecompressionBombError:
        raise Unreadable(f"more than the limit of {limits.PIXELS:,} pixels. Scan it at 300 dpi.") from None
    except Exception:
        # Pillow meets damage with whichever error comes first.
        raise Unreadable("a picture that is cut short or damaged. Fetch it again, or save it anew.") from None


@cache
def _engine() -> Any:
    try:
        import rapidocr

        # Without explicit paths RapidOCR goes through its downloader.
        models = sorted((Path(rapidocr.__file__).parent / "models").glob("*.onnx"))
        paths = {
            f"{stage}.model_path": str(next(path for path in models if f"_{stage.lower()}" in path.name))
            for stage in ("Det", "Cls", "Rec")
        }
        return rapidocr.RapidOCR(params={**paths, "Global.log_level": "critical"})
    except (ImportError, OSError, StopIteration) as error:
        cause = str(error) or "its models are missing"
        raise Unreadable(f"a scan, and OCR does not start: {cause}. {remedy()}") from None


def recognised(picture: Any, number: int) -> Page:
    """The words and rules of a Pillow image."""
    from PIL import Image, ImageOps

    # RapidOCR enlarges a picture until its shorter side is long enough, which a thin strip must not make huge.
    side = max(picture.size) // 3
    padded = Image.new("L", (max(picture.width, side, 64), max(picture.height, side, 64)), "white")
    padded.paste(ImageOps.autocontrast(picture.convert("L")))
    width, height = picture.size
    picture, angle = _straightened(padded)
    lines = _lines(picture)
    readings = [(picture, lines, angle)]
    upended = sum(_is_upended(line) for line in lines) * 2 > len(lines)
    doubtful = _certainty(lines) < 0.85 * sum(len(text) for _, text, _, _ in lines)
    for turn in (90, 270) if upended else (180,) if doubtful else ():
        readings.append((turned := picture.rotate(turn, expand=True), _lines(turned), angle + turn))
    picture, lines, angle = max(readings, key=lambda reading: _certainty(reading[1]))
    if not lines:
        return Page(number, 0, 1, (), ocr=True)
    # The box round a line is about a fifth higher than its type.
    em = median(_extent(corners, 1)[1] - _extent(corners, 1)[0] for corners, _, _, _ in lines) / 1.2
    scale = _TYPE_SIZE / max(em, 4)
    boxes = [box for line in lines if line[2] >= 0.5 for box in _words(line, scale)]
    level, upright = _rules(picture, em, scale)
    middle, first_middle = complex(*picture.size) / 2, complex(*padded.size) / 2

    def shown_at(x: float, y: float) -> tuple[float, float]:
        point = (complex(x, y) / scale - middle) * cmath.rect(1, math.radians(angle)) + first_middle
        return point.real / width, point.imag / height

    return Page(number, 0, picture.height * scale, boxes, level, upright, ocr=True, shown_at=shown_at)


_Line = tuple[Any, str, float, Any]
"""A line's corners, text, score and words."""


def _lines(picture: Any) -> list[_Line]:
    # The classifier that turns single lines over would make 6 of 9.
    result = _engine()(picture.convert("RGB"), use_cls=False, return_word_box=True, text_score=0.0)
    if not getattr(result, "txts", None):
        return []
    return list(zip(result.boxes, result.txts, result.scores, result.word_results, strict=False))


def _certainty(lines: list[_Line]) -> float:
    return sum(len(line[1]) * line[2] for line in lines if not _is_upended(line))


def _extent(corners: Any, axis: int) -> tuple[float, float]:
    values = [float(corner[axis]) for corner in corners]
    return min(values), max(values)


def _is_upended(line: _Line) -> bool:
    (left, right), (top, bottom) = _extent(line[0], 0), _extent(line[0], 1)
    return len(line[1]) > 2 and bottom - top > 1.5 * (right - left)


def _words(line: _Line, scale: float) -> Iterator[Box]:
    """A line's words, each with a place of its own, since one line may run through several cells."""
    corners, text, _, parts = line
    top, bottom = (value * scale for value in _extent(corners, 1))
    middle = (top + bottom) / 2
    places = [_extent(part[2], 0) for part in parts or () if part[2] is not None for _ in part[0].replace(" ", "")]
    words = text.split()
    if len(places) != sum(map(len, words)):
        words, places = [text], [_extent(corners, 0)] * len(text)
    start = 0
    for word in words:
        own, start = places[start : start + len(word)], start + len(word)
        if word := plain(word).strip():
            left, right = own[0][0] * scale, own[-1][1] * scale
            # Places are rough, so each word gives way to keep it apart from the next.
            inset = min(0.12 * _TYPE_SIZE, (right - left) / 4)
            yield Box(word, left + inset, right - inset, middle - 4, middle + 4, middle + 3, _TYPE_SIZE, spaced=True)


def _ink(picture: Any) -> Any:
    import numpy

    cv2 = import_module("cv2")
    return cv2.adaptiveThreshold(numpy.asarray(picture), 255, cv2.ADAPTIVE_THRESH_MEAN_C, cv2.THRESH_BINARY_INV, 31, 20)


def _straightened(picture: Any) -> tuple[Any, float]:
    """Turned so that its ink falls most sharply into rows, and that angle, of up to 5 degrees."""
    import numpy
    from PIL import Image

    ys, xs = (values[::3] for values in numpy.nonzero(_ink(picture)))
    if not len(ys):
        return picture, 0

    def sharpness(degrees: float) -> float:
        heights = ys - xs * math.tan(math.radians(degrees))
        return float((numpy.bincount((heights - heights.min()).astype(int)).astype(float) ** 2).sum())

    angle = max((tenths / 10 for tenths in range(-50, 51)), key=sharpness)
    if abs(angle) <= _LEAST_SKEW:
        return picture, 0
    return picture.rotate(angle, Image.Resampling.BICUBIC, True, fillcolor=255), angle


def _rules(picture: Any, em: float, scale: float) -> tuple[list[Rule], list[Rule]]:
    import numpy

    cv2 = import_module("cv2")
    ink = _ink(picture)
    found = []
    for own, least in ((ink, 2.5 * em), (numpy.ascontiguousarray(ink.T), 1.3 * em)):
        long = cv2.morphologyEx(own, cv2.MORPH_OPEN, numpy.ones((1, max(round(least), 8)), numpy.uint8))
        whole = cv2.morphologyEx(long, cv2.MORPH_CLOSE, numpy.ones((1, max(round(em / 2), 2)), numpy.uint8))
        shapes = cv2.connectedComponentsWithStats(whole)[2][1 : limits.PAGE_RULES].tolist()
        found.append([Rule((y + h / 2) * scale, x * scale, (x + w) * scale) for x, y, w, h, _ in shapes if h < em / 2])
    return found[0], found[1]
