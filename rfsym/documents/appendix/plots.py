"""The plots. Lines differ in their dashes and bars in their greys and stripes, so none needs colour."""

from collections.abc import Iterator, Sequence

from rfsym.assess.assessment import RuleSetResult
from rfsym.assess.curves import Curve, curves, varies
from rfsym.assess.results import Point, RouteResult, SumResult, TransmitterResult
from rfsym.documents.appendix import wording
from rfsym.documents.appendix.drawing import Axis, Mark, along_bottom, axes, beside, box, dot
from rfsym.documents.appendix.sheet import Sheet
from rfsym.documents.model import Figure, Label, Stroke, Table
from rfsym.documents.writers.measure import text_width
from rfsym.units import significant

_WIDTH, _HEIGHT = 460, 150  # points
_DASH = (4.0, 2.5)
_BAND = 0.8
_LABEL_SIZE = 8
_MOST_BARS = 6
# A grey, and whether it is striped. The last is for all the sources that are left.
_FILLS = ((0.25, False), (1.0, True), (0.6, False), (0.85, False), (0.7, True), (0.45, False), (1.0, False))
_BAR, _LINE = 13, 11  # points: the heights of a bar and of a line of the key


def _plotted_route(result: TransmitterResult) -> RouteResult | None:
    """The one that the verdict rests on. Where that is flat, the nearest to passing of those that are not."""
    if any(route.applies and route.route.measured and not route.route.local for route in result.routes):
        return None  # measured fields hold at one place only
    if result.chosen and varies(result.chosen):
        return result.chosen
    sloping = [route for route in result.routes if varies(route) and route.route.kind in ("exemption", "evaluation")]
    flat = result.chosen if result.chosen and result.chosen.applies else None
    return min(sloping, key=lambda route: route.ratio or 0, default=flat)


def plotted(sheet: Sheet, result: RuleSetResult) -> set[tuple[TransmitterResult, RouteResult]]:
    """The worst transmitter on each route; in full detail, every one. Level lines are drawn only for want of others."""
    cases = [(standalone, route) for standalone in result.transmitters if (route := _plotted_route(standalone))]
    if sheet.full:
        return set(cases)
    sloping = [case for case in cases if varies(case[1])]
    ranked = sorted(sloping if sloping or sheet.several_markets else cases, key=lambda case: case[1].ratio or 0)
    return set({route.name: (standalone, route) for standalone, route in ranked}.values())


def _shortened(text: str, room: float) -> str:
    """The caption or the table beside a plot has the whole name."""
    if text_width(text) * _LABEL_SIZE <= room:
        return text
    while text and text_width(text + "…") * _LABEL_SIZE > room:
        text = text[:-1]
    return text + "…"


def threshold(result: TransmitterResult, route: RouteResult) -> Figure:
    point = route.worst
    assert point
    value, limit = (wording.label(symbol) for symbol in wording.compared_symbols(point))
    found = curves(result, route)
    limit = "Threshold" if route.route.kind == "exemption" else limit
    title = f"{'Power' if value.endswith(' power') else value}{_bracketed(point)}"
    marks = [mark for index, curve in enumerate(found) for mark in _panel(curve, index * _WIDTH / 2, title)]
    y, x = _HEIGHT - 6, 48.0
    for words, dash in ((limit, ()), (value, _DASH)):
        marks += [Stroke(((x, y), (x + 17, y)), 1.2, dash=dash), Label(words, x + 21, y, "left")]
        x += 32 + text_width(words) * _LABEL_SIZE
    marks += [dot(x + 3, y), Label(_shortened(result.name, _WIDTH - x - 11), x + 11, y, "left")]
    band = " The band is shaded." if any(curve.band for curve in found) else ""
    along = " and against ".join(curve.along for curve in found)
    subject = f"{route.route.title} for {result.name}"
    caption = f"{subject}, against {along}, each with all else as assessed. A point on or under the solid line passes."
    return Figure(_WIDTH, _HEIGHT, tuple(marks), caption + band, _values(found, point, f"{subject}, against {along}."))


def _bracketed(point: Point) -> str:
    return f" ({point.limit.unit})" if point.limit.unit.suffix else ""


def _panel(curve: Curve, left: float, title: str) -> Iterator[Mark]:
    samples = [curve.device, *(sample for piece in curve.pieces for sample in piece)]
    up = Axis.around((figure for sample in samples for figure in sample[1:]), 27, _HEIGHT - 15, 0.1)
    start = left + 8 + max(beside(up), 30)
    across = Axis.around([*(sample.at for sample in samples), *(curve.band or ())], start, left + _WIDTH / 2 - 12, 0.04)
    if curve.band:
        low, high = map(across, curve.band)
        yield box(low - 1, up.start, high + 1, up.end, _BAND, 0)
    yield from axes(across, up, f"{curve.along.capitalize()} ({curve.unit})", title)
    for piece in curve.pieces:
        yield Stroke(tuple((across(sample.at), up(sample.limit)) for sample in piece), 1.3)
        yield Stroke(tuple((across(sample.at), up(sample.value)) for sample in piece), 0.9, dash=_DASH)
    yield dot(across(curve.device.at), up(curve.device.value))


def _values(found: Sequence[Curve], point: Point, caption: str) -> Table:
    """The curves at a few round figures, and at the device's own."""
    rows = []
    for curve in found:
        for sample in sorted({sample.at: sample for sample in (*curve.round_samples, curve.device)}.values()):
            rows.append(
                [f"{significant(sample.at)} {curve.unit}", significant(sample.value), significant(sample.limit)]
            )
    heading = ["At", *(wording.label(symbol) + _bracketed(point) for symbol in wording.compared_symbols(point))]
    return Table(heading, rows, "rrr", caption)


def _patch(left: float, bottom: float, right: float, top: float, index: int) -> Iterator[Stroke]:
    grey, striped = _FILLS[index]
    yield box(left, bottom, right, top, grey)
    for step in range(1, int((right - left) / 2.5) + 1) if striped else ():
        yield Stroke(((left + 2.5 * step, bottom), (left + 2.5 * step, top)), 0.4)


def bars(sheet: Sheet, groups: Sequence[SumResult]) -> Figure | None:
    """The greatest sums, each as one bar of its terms."""
    summed = sorted((summed for summed in groups if summed.decisive.total), key=lambda summed: -(summed.ratio or 0))
    drawn = summed[:_MOST_BARS]
    if not drawn:
        return None
    largest: dict[str, float] = {}
    for term in (term for group in drawn for term in group.decisive.terms):
        largest[term.name] = max(largest.get(term.name, 0.0), float(term.ratio))
    ranked = sorted(largest, key=lambda name: -largest[name])
    named = [name for name in largest if name in ranked[: len(_FILLS) - (len(ranked) > len(_FILLS))]]
    key = [*named, *(["All others"] if len(named) < len(ranked) else [])]
    marks, bottom = _key(key)
    top = bottom + len(drawn) * (_BAR + 17) + 4
    across = Axis(0, 1.08 * max(1.0, float(drawn[0].ratio or 0)), 8, _WIDTH - 12, False)
    marks += along_bottom(across, bottom, top, "Sum of the ratios")
    for place, group in enumerate(drawn):
        y, reached = top - (place + 1) * (_BAR + 17), 0.0
        marks.append(Label(_shortened(sheet.name(group), _WIDTH - 30), across.start + 3, y + _BAR + 7, "left"))
        terms = group.decisive.terms
        shares = [(named.index(term.name), float(term.ratio)) for term in terms if term.name in named]
        others = [float(term.ratio) for term in terms if term.name not in named]
        shares += [(len(named), ratio) for ratio in (others if len(others) <= len(_FILLS) else [sum(others)])]
        for index, share in shares:
            marks += _patch(across(reached), y, across(reached + share), y + _BAR, index) if share else ()
            reached += share
    marks += [box(across.start, bottom, across.end, top, None), Label("Limit", across(1), top + 8)]
    marks.append(Stroke(((across(1), bottom), (across(1), top + 3)), 1.3))
    some = f" The {len(drawn)} greatest of {len(summed)} sums are drawn." if len(drawn) < len(summed) else ""
    return Figure(_WIDTH, top + 14, tuple(marks), f"Each source's share of the sum.{some}")


def _key(names: Sequence[str]) -> tuple[list[Mark], float]:
    """The key under the bars, and the height at which they start."""
    placed, x, line = [], 8.0, 0
    for name in (_shortened(name, _WIDTH - 30) for name in names):
        width = 28 + text_width(name) * _LABEL_SIZE
        if x + width > _WIDTH and x > 8:
            x, line = 8.0, line + 1
        placed.append((name, x, line))
        x += width
    marks: list[Mark] = []
    for index, (name, left, row) in enumerate(placed):
        y = 7 + (line - row) * _LINE
        marks += [*_patch(left, y - 3.5, left + 12, y + 3.5, index), Label(name, left + 16, y, "left")]
    return marks, 41 + line * _LINE
