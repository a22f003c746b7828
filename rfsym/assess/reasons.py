"""Why a route does not apply, in words that are made from the ranges themselves."""

from collections.abc import Mapping, Sequence

from rfsym.assess.routes import MHZ, USE_BOUNDARY, Link, Method, Route, covers, near_field_edge, use_at
from rfsym.core import Given, Interval
from rfsym.core.arithmetic import holds
from rfsym.units import Quantity, significant

USE_WORDS = {"portable": f"portable use, under {USE_BOUNDARY}", "mobile": f"mobile use, from {USE_BOUNDARY} on"}
NO_POWER = "No power is given."
NO_CONDUCTED_POWER = (
    "What a coil or loop radiates says nothing of its conducted power. Give power, or measured_e and measured_h."
)
MEASURE_THE_DENSITY = "Above 6 GHz, a measured power density would decide: measured_density."
OTHER_PART = "It covers only the other part of the band."
MAY_BE_A_DISH = "If the antenna is a dish, give antenna_diameter: near a dish the far-field formula overestimates."


def not_given(keys: Sequence[str]) -> str:
    return f"No {' or '.join(keys)} is given."


def wrong_use(route: Route, distance: Quantity | None) -> str:
    use = next((method.use for method in route.methods if method.use), None)
    if use is None or use == use_at(distance):
        return f"It does not hold at {distance}."
    return f"It is for {USE_WORDS[use]}, and the distance is {distance}."


def wrong_frequency(route: Route, methods: Sequence[Method], frequency: Quantity, band: Interval) -> str:
    ranges = [method.frequencies for method in methods]
    first = min(ranges, key=lambda interval: (interval.ends[0], not interval.includes_low))
    last = max(ranges, key=lambda interval: (interval.ends[-1], interval.includes_high))
    covered = Interval(first.low, last.high, first.includes_low, last.includes_high)
    narrowed = len(methods) < len(route.methods) and methods[0].use and methods[0].within != Interval()
    reaches = "band reaches down to" if frequency.value <= covered.ends[0] else "band reaches"
    verb = "frequency is" if band.low == band.high else reaches
    words = f"It covers {covered.words(MHZ.suffix)}, and the {verb} {frequency}."
    if narrowed and frequency.value <= covered.ends[0]:
        words = f"In {methods[0].use} use it applies only above {Quantity(covered.ends[0], MHZ)}."
    if band & covered:
        words += " To judge each part of the band by its own route, give the parts as modes of one radio."
    return f"{words} {route.hint}" if route.hint and frequency.value > covered.ends[-1] else words


def out_of_range(link: Link, named: Mapping[str, Given]) -> str:
    formula = link.formula
    given = {declared.name: named[link.takes.get(declared.name, declared.name)].quantity for declared in formula.inputs}
    values = {
        declared.symbol.notation: given[declared.name].magnitude(declared.symbol.unit) for declared in formula.inputs
    }
    unmet = next(
        (requirement for requirement in formula.requires if not any(holds(one, values) for one in requirement.any_of)),
        None,
    )
    if unmet is None:
        outside = next(declared for declared in formula.inputs if not covers(declared, given[declared.name]))
        name = outside.name.replace("_", " ")
        return f"The {name} of {given[outside.name]} is outside its range: {outside.range_words}."
    words = unmet.reason[0].upper() + unmet.reason[1:]
    if "λ/2π" not in words:
        return f"{words}."
    return f"{words}, which is {near_field_words(named['frequency'].quantity)}."


def near_field_words(frequency: Quantity) -> str:
    """Such as `14.91 cm at 320 MHz`."""
    edge = near_field_edge(frequency)
    edge = edge.to("cm") if edge.value < 1 else edge
    return f"{significant(edge.value, direction='up')} {edge.unit} at {frequency}"
