"""The routes that hold what was measured against a rule set's limits."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from rfsym.assess import reasons
from rfsym.assess.routes import SAR_EDGE, Field, Link, Method, Route, chain, in_mhz
from rfsym.assess.ruleset import Setting
from rfsym.core import Formula, Interval
from rfsym.rules import exposure, fcc, physics

HEAD_BODY = {"body": "head-body"}
HEATING = in_mhz(exposure.HEATING_FREQUENCIES)
BELOW_HEATING = Interval(high=HEATING.low, includes_high=False)
_ABOVE_SAR = Interval(SAR_EDGE, includes_low=False)

_MEASURED = (
    "A measured field is taken as it is given, with no tune-up tolerance. The duty cycle lowers it against limits for "
    "heating, and never against those for nerve stimulation. It sets a far-field estimate aside."
)
_BOTH_NEEDED = "At this frequency E and H are limited apart: give both measured_e and measured_h."
_UNUSED = "The {what} is not held against a limit in the verdict. Against {limit}, its ratio is {{ratio}}. {advice}"


@dataclass(frozen=True, eq=False)
class Limits:
    """A rule set's limits. Of several for one quantity, each holds over its own frequencies."""

    sar: Formula
    sar_key: str  # for the head and body; on a limb it is always sar_10g
    density: tuple[Formula, ...]  # above 6 GHz, the last is the one for portable use
    e: tuple[Formula, ...]
    h: tuple[Formula, ...]
    stimulation_e: Formula
    stimulation_h: Formula
    density_ratio: Formula = exposure.power_density_ratio


@dataclass(frozen=True)
class FieldKind:
    """The formulas of E or of H."""

    field: Field
    key: str
    name: str  # in a chain
    averaged: Formula
    ratio: Formula
    stimulation_ratio: Formula
    density: Formula

    def heating(self, start: tuple[Link, ...], limits: tuple[Formula, ...]) -> Iterator[Method]:
        """`start` gives the field while the source transmits."""
        averaged = (*start, Link(self.averaged, gives=self.name))
        for limit in limits:
            for links, within in ((averaged, HEATING), (start, BELOW_HEATING)):
                links = chain(*links, Link(limit, options=HEAD_BODY), self.ratio)
                method = Method(links, self.name, "limit", "mobile", within=within, squared=True, field=self.field)
                yield from [method] if method.frequencies else []

    def stimulation(self, start: tuple[Link, ...], limit: Formula) -> Method:
        links = chain(*start, Link(limit, options=HEAD_BODY), self.stimulation_ratio)
        return Method(links, self.name, "limit", field=self.field, linear=True)


ELECTRIC = FieldKind(
    "E",
    "measured_e",
    "field",
    physics.time_averaged_e_field,
    exposure.e_field_ratio,
    exposure.stimulation_ratio,
    physics.power_density_from_field,
)
MAGNETIC = FieldKind(
    "H",
    "measured_h",
    "magnetic_field",
    physics.time_averaged_h_field,
    exposure.h_field_ratio,
    exposure.magnetic_stimulation_ratio,
    physics.power_density_from_h_field,
)


def sar_routes(setting: Setting, limits: Limits) -> Iterator[Route]:
    """The SAR over the mass that the limit names, and what keeps any other from being dropped."""
    limb, source = setting.body == "limb", limits.sar.source
    key = "sar_10g" if limb else limits.sar_key

    def route(name: str, title: str, key: str, limit: Link) -> Route:
        method = Method(chain(limit, exposure.sar_ratio), "sar", "limit")
        return Route(name, title, "evaluation", source, (method,), needs={"sar": key}, measured=True, local=True)

    main = route("measured-sar", "Measured SAR", key, Link(limits.sar))
    main = replace(main, methods=(replace(main.methods[0], use="portable" if limb else None),))
    yield main if key in setting.keys else replace(main, barred=reasons.not_given([key]))
    on_a_limb = Link(limits.sar, options={"body": "limb"})
    if "sar_10g" in setting.keys:
        if key != "sar_10g" or setting.body != "head-body":
            other = route("sar-10g", "SAR over 10 g, against the limit for limbs", "sar_10g", on_a_limb)
            yield replace(other, part=other.methods[0].frequencies, only_fails="It is within it.", quiet=True)
        # The SAR over 1 g is never the lower one, so without it the value over 10 g stands in.
        is_of_a_limb = limb or (key == "sar_1g" and key in setting.keys)
        caution = route("sar_10g", "", "sar_10g", on_a_limb if is_of_a_limb else Link(limits.sar))
        yield _sar_caution(caution, "10 g", "limbs" if is_of_a_limb else "the head and body")
    if "sar_1g" in setting.keys:
        limit = Link(limits.sar if limits.sar_key == "sar_1g" else fcc.sar_limit, options=HEAD_BODY)
        yield _sar_caution(route("sar_1g", "", "sar_1g", limit), "1 g", "1 g of the head and body")


def _sar_caution(route: Route, mass: str, limit: str) -> Route:
    advice = "Check the value and body."
    warning = _UNUSED.format(what="reported SAR", limit=f"the limit for {limit}", advice=advice)
    warning = warning.replace("its ratio is", f"the value over {mass} has a ratio of")
    return replace(route, kind="caution", warning=warning, summed_as=f"their reported SAR values over {mass}")


def _start(kind: FieldKind, setting: Setting) -> tuple[dict[str, str], tuple[Link, ...]]:
    """What a chain needs, and the links that lead from there to the field."""
    if kind is MAGNETIC and setting.flux_density:
        return {"flux_density": kind.key}, chain(physics.h_field_from_flux_density)
    return {kind.name: kind.key}, ()


def _density(start: tuple[Link, ...], limit: Formula, limits: Limits) -> Method:
    links = chain(*start, Link(physics.time_averaged_density, gives="power_density"), limit, limits.density_ratio)
    return Method(links, "power_density", "limit", "mobile")


def _field_methods(kind: FieldKind, setting: Setting, limits: Limits) -> Iterator[Method]:
    start = _start(kind, setting)[1]
    own, stimulation = (limits.e, limits.stimulation_e) if kind is ELECTRIC else (limits.h, limits.stimulation_h)
    yield from kind.heating(start, own)
    # Under 100 kHz the level for nerve stimulation is the only one that some rules have.
    yield from (method for method in kind.heating(start, (stimulation,)) if method.within == BELOW_HEATING)
    above = Interval(max(in_mhz(limit.input("frequency")).ends[-1] for limit in own), includes_low=False)
    for limit in limits.density:
        method = replace(_density(chain(*start, kind.density), limit, limits), within=above, field=kind.field)
        yield from [method] if method.frequencies else []
    if not setting.fields_suffice:  # then no row for nerve stimulation takes it
        yield replace(kind.stimulation(start, stimulation), use="mobile")


def field_routes(setting: Setting, limits: Limits) -> Iterator[Route]:
    """Measured E, H and power density."""
    measured: list[tuple[str, dict[str, str], list[Method]]] = [
        (kind.key, _start(kind, setting)[0], list(_field_methods(kind, setting, limits)))
        for kind in (ELECTRIC, MAGNETIC)
        if kind.key in setting.keys
    ]
    if "measured_density" in setting.keys:
        methods = [_density((), limit, limits) for limit in limits.density]
        methods.append(replace(methods[-1], use="portable", within=_ABOVE_SAR))
        measured.append(("measured_density", {"power_density": "measured_density"}, methods))
    route = Route(
        "measured-field",
        "Measured fields",
        "evaluation",
        limits.density[0].source,
        tuple(method for _, _, methods in measured for method in methods),
        needs={name: key for _, needs, _ in measured for name, key in needs.items()},
        barred="" if measured else reasons.not_given(["measured_e", "measured_h", "measured_density"]),
        readings=(_MEASURED,),
        measured=True,
        rare=True,
        only_fails="" if setting.fields_suffice or not measured else _BOTH_NEEDED,
    )
    yield route
    for key, needs, methods in measured:
        anywhere = tuple(replace(m, use=None) for m in methods if m.use == "mobile")
        advice = "Show that the local limits are met, or assess it at the distance at which it was measured."
        warning = _UNUSED.format(what=f"value of {key}", limit="the limit for mobile use", advice=advice)
        summed_as = f"their values of {key}"
        yield Route(key, "", "caution", route.source, anywhere, needs=needs, warning=warning, summed_as=summed_as)


def measured_stimulation(setting: Setting, limits: Limits) -> Route | None:
    """The condition for nerve stimulation, if both fields were measured."""
    if not {ELECTRIC.key, MAGNETIC.key} <= setting.keys:
        return None
    electric, magnetic = _start(ELECTRIC, setting), _start(MAGNETIC, setting)
    methods = (
        ELECTRIC.stimulation(electric[1], limits.stimulation_e),
        MAGNETIC.stimulation(magnetic[1], limits.stimulation_h),
    )
    return Route(
        "nerve-stimulation",
        "Measured fields against the levels for nerve stimulation",
        "condition",
        limits.stimulation_h.source,
        methods,
        needs=electric[0] | magnetic[0],
        part=replace(methods[0].frequencies, low=None),
        measured=True,
    )
