"""Formulas as curves and bars, in the strokes and labels of the document model. No verdict rests on them."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

from rfsym.core import Formula
from rfsym.documents.appendix.drawing import Axis, Mark, along_bottom, axes, box, dot
from rfsym.documents.model import Figure, Label, Stroke, Text
from rfsym.documents.writers.measure import text_width
from rfsym.errors import RangeError
from rfsym.units import Quantity, Unit, significant

# Curves differ in their dashes, so that none needs colour. A web page gives each dash a colour as well.
DASHES = ((), (5.0, 2.5), (1.2, 1.8), (7.0, 2.0, 1.2, 2.0), (2.8, 2.8), (9.0, 2.5))

_WIDTH, _HEIGHT, _LINE = 330, 175, 11  # points
CURVE = 1.5  # the width of a curve, by which a web page knows what to colour
_LABEL_SIZE = 8
_SAMPLES = 120
_BESIDE = 1e-9

Point = tuple[float, float]


@dataclass(frozen=True)
class Curve:
    name: str
    pieces: Sequence[Sequence[Point]]  # the stretches over which the formula holds


@dataclass(frozen=True)
class Sweep:
    """One input, running from `low` to `high`."""

    name: str
    unit: Unit
    low: float
    high: float
    title: str = ""  # of its axis, if not its name

    @property
    def logarithmic(self) -> bool:
        return self.low > 0 and not self.unit.decibels

    def places(self, edges: Iterable[float]) -> list[float]:
        """Evenly spread, and on either side of each edge, so that a jump is drawn upright."""
        shares = [index / _SAMPLES for index in range(1, _SAMPLES)]
        if self.logarithmic:
            even = [self.low * (self.high / self.low) ** share for share in shares]
        else:
            even = [self.low + (self.high - self.low) * share for share in shares]
        beside = (edge * (1 + side) for edge in (self.low, self.high, *edges) for side in (-_BESIDE, 0, _BESIDE))
        return sorted(place for place in {*even, *beside} if self.low <= place <= self.high)


def curve(name: str, formula: Formula, sweep: Sweep, fixed: Mapping[str, Quantity | str], to: Unit) -> Curve:
    """`fixed` holds the options and the other inputs. What the formula does not take is ignored."""
    taken = {key: value for key, value in fixed.items() if key in formula.input_names and key != sweep.name}
    others = {key: value for key, value in taken.items() if isinstance(value, Quantity)}
    units = {key: value if isinstance(value, str) else value.unit.name for key, value in taken.items()}
    values = [float(quantity.value) for quantity in others.values()]
    if sweep.name not in formula.input_names:
        flat = formula.evaluator(to=to.name, **units)(*values)
        return Curve(name, [[(sweep.low, flat), (sweep.high, flat)]])
    function = formula.evaluator(to=to.name, **{sweep.name: sweep.unit.name}, **units)
    declared = formula.input(sweep.name)
    edges = (*formula.breakpoints(sweep.name), *declared.interval.ends)
    places = sweep.places(float(declared.symbol.quantity(edge).magnitude(sweep.unit)) for edge in edges)
    points = [_point(function, at, values) for at in places]
    return Curve(name, [list(filter(None, run)) for valid, run in groupby(points, bool) if valid])


def merged(curves: Iterable[Curve]) -> list[Curve]:
    """Curves that coincide are drawn once, under all their names."""
    names: dict[tuple[tuple[Point, ...], ...], list[str]] = {}
    for curve in curves:
        names.setdefault(tuple(map(tuple, curve.pieces)), []).append(curve.name)
    return [Curve("; ".join(listed), pieces) for pieces, listed in names.items()]


def _point(function: Callable[..., float], at: float, others: Sequence[float]) -> Point | None:
    try:
        return at, function(at, *others)
    except RangeError:
        return None


def _upwards(values: Sequence[float], unit: Unit, start: float, end: float) -> Axis:
    low, high = min(values), max(values)
    if unit.decibels or low < 0:
        spare = (high - low) / 12 or 1
        return Axis(low - spare, high + spare, start, end, False)
    if low == 0 or high / low < 4:
        return Axis(0, high * 1.15 or 1, start, end, False)
    return Axis.around(values, start, end, 0.06)


def titled(words: str, unit: Unit) -> str:
    return words[0].upper() + words[1:] + (f" ({unit})" if unit.suffix else "")


def chart(
    curves: Sequence[Curve], sweep: Sweep, title: str, unit: Unit, caption: Text, marked: Point | None = None
) -> Figure:
    key, bottom = _key([curve.name for curve in curves])
    across = Axis(sweep.low, sweep.high, 50, _WIDTH - 14, sweep.logarithmic)
    values = [value for curve in curves for piece in curve.pieces for _, value in piece]
    up = _upwards(values, unit, bottom + 28, bottom + _HEIGHT - 5)
    marks = [*key, *axes(across, up, titled(sweep.title or sweep.name, sweep.unit), titled(title, unit))]
    for curve, dash in zip(curves, DASHES, strict=False):
        marks += [Stroke(_drawn([(across(x), up(y)) for x, y in piece]), CURVE, dash=dash) for piece in curve.pieces]
    if marked:
        marks.append(dot(across(marked[0]), up(marked[1])))
    return Figure(_WIDTH, bottom + _HEIGHT, tuple(marks), caption)


def _drawn(points: Sequence[Point]) -> tuple[Point, ...]:
    """Without the points that lie on a straight line between their neighbours."""
    kept = [points[0]]
    for (x, y), (next_x, next_y) in pairwise(points[1:]):
        last_x, last_y = kept[-1]
        if abs((x - last_x) * (next_y - last_y) - (y - last_y) * (next_x - last_x)) > 0.02 * (next_x - last_x):
            kept.append((x, y))
    return (*kept, points[-1])


def _key(names: Sequence[str]) -> tuple[list[Mark], float]:
    """The key under the plot, and its height."""
    marks: list[Mark] = []
    x, y = 8.0, 0.0
    for name, dash in zip(filter(None, names), DASHES, strict=False):
        width = 34 + text_width(name) * _LABEL_SIZE
        if x > 8 and x + width > _WIDTH:
            x, y = 8.0, y - _LINE
        marks += [Stroke(((x, y), (x + 19, y)), CURVE, dash=dash), Label(name, x + 23, y, "left")]
        x += width
    return [_raised(mark, 7 - y) for mark in marks], 15 - y if marks else 0


def _raised(mark: Mark, by: float) -> Mark:
    if isinstance(mark, Label):
        return replace(mark, y=mark.y + by)
    return replace(mark, points=tuple((x, y + by) for x, y in mark.points))


def bars(values: Mapping[str, float], title: str, caption: Text, limit: float | None = None) -> Figure:
    left = 12 + max(map(text_width, values)) * _LABEL_SIZE
    bottom, top = 28, 34 + 17 * len(values)
    across = Axis(0, 1.2 * max(*values.values(), limit or 0), left, _WIDTH - 14, False)

    def marks() -> Iterator[Mark]:
        yield from along_bottom(across, bottom, top, title)
        for place, (name, value) in enumerate(values.items(), 1):
            y = top - 17 * place + 5.5
            yield box(left, y - 5.5, across(value), y + 5.5, 0.55, 0)
            yield from (Label(name, left - 5, y, "right"), Label(significant(value), across(value) + 4, y, "left"))
        yield box(left, bottom, across.end, top, None)
        if limit:
            yield Stroke(((across(limit), bottom), (across(limit), top)), CURVE, dash=DASHES[1])

    return Figure(_WIDTH, top + 4, tuple(marks()), caption)
