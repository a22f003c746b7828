"""The routes for antennas near which the far-field formula does not hold: small loops, and dishes."""

from collections.abc import Iterator
from dataclasses import replace

from rfsym.assess.routes import Link, Method, Route, chain, in_mhz
from rfsym.assess.ruleset import Setting
from rfsym.assess.rulesets.measurements import MAGNETIC, Limits
from rfsym.core import Formula
from rfsym.rules import loop, oet65, physics

_LOOP = (
    "Under 30 MHz and inside λ/2π, the magnetic field is estimated as that of a small loop, on its axis. The estimate "
    "enters no sum, and never shows that a limit is exceeded."
)
_LOOP_OVER = (
    "If the antenna is a small loop, its magnetic field at this distance gives a ratio of {ratio}, far more than the "
    "far-field formula finds. "
)
_DISH = (
    "A dish is judged on its axis, by the regions of OET Bulletin 65, which replace the far-field formula. No point "
    "before the far field is taken as lower than its start."
)
_SURFACE_OVER = (
    "At the surface of the dish the power density has a ratio of {ratio}. People must be kept from the reflector and "
    "the feed while it transmits."
)


def near_field(setting: Setting, limits: Limits, *, decides: bool) -> Iterator[Route]:
    if setting.antenna == "dipole" or setting.fields_suffice:
        return
    peak = Link(physics.peak_eirp, gives="eirp")
    at_the_probe = {"distance": "field_distance"}
    moments = []
    needs: dict[str, str] = {}
    if "coil_turns" in setting.keys:
        moments.append(chain(loop.moment_from_coil))
        needs |= {key: key for key in ("coil_turns", "coil_current", "coil_size")}
    if "field" in setting.keys:
        measured = chain(peak, Link(physics.e_field_from_eirp, takes=at_the_probe), physics.h_field)
        moments.append((*measured, Link(loop.moment_from_field, takes=at_the_probe)))
        needs["field_distance"] = "field_distance"
    methods: list[Method] = []
    for moment in moments or [chain(peak, loop.radiated_power, loop.moment_from_power)]:
        start = chain(physics.near_field_distance, *moment, loop.axial_field)
        methods += [*MAGNETIC.heating(start, limits.h), MAGNETIC.stimulation(start, limits.stimulation_h)]
    or_dipole = "" if setting.antenna == "loop" else ', or antenna = "dipole" if the antenna is no small loop'
    hint = f"Give measured_e and measured_h{or_dipole}."
    yield Route(
        "near-field",
        "Magnetic field of a small loop",
        "estimate",
        loop.MAGNETIC_DIPOLE,
        tuple(replace(method, use="mobile", field=None) for method in methods),
        needs=needs,
        part=in_mhz(loop.LOOP_FREQUENCIES),
        readings=(_LOOP,),
        quiet=True,
        decides=decides,
        hint=hint,
        warning=_LOOP_OVER + hint,
        summed_as="their magnetic fields, estimated as those of small loops,",
    )


def dish_links(*, declares_efficiency: bool) -> tuple[Link, ...]:
    """From the EIRP, the gain and the diameter to the dish's regions and the density in its near field."""
    return chain(
        physics.free_space_wavelength,
        Link(physics.numeric_gain, gives="gain"),
        Link(oet65.dish_power, gives="power"),
        *([] if declares_efficiency else [oet65.dish_efficiency]),
        oet65.dish_near_field_extent,
        oet65.dish_far_field_distance,
        oet65.dish_near_field_density,
    )


def aperture(setting: Setting, limits: Limits, far_field: Formula) -> Iterator[Route]:
    """`far_field` gives the power density from the EIRP."""
    declares_efficiency = "aperture_efficiency" in setting.keys
    needs = {"diameter": "antenna_diameter"} | ({"efficiency": "aperture_efficiency"} if declares_efficiency else {})
    start, limit = dish_links(declares_efficiency=declares_efficiency), limits.density[0]

    def method(*links: Formula | Link) -> Method:
        return Method(chain(*start, *links, limit, limits.density_ratio), "power_density", "limit", "mobile")

    beam = replace(method(oet65.dish_beam_density), optional=True)
    beyond = method(Link(oet65.dish_far_field_reach, gives="distance"), far_field)
    source = oet65.dish_beam_density.source
    route = Route("aperture", "Evaluation of a dish", "evaluation", source, (beam, beyond), needs=needs, rare=True)
    if "antenna_diameter" not in setting.keys:
        yield replace(route, barred="No antenna_diameter is given.")
        return
    yield replace(route, readings=(_DISH,))
    surface = replace(method(oet65.dish_surface_density), use=None)
    yield Route("surface", "", "caution", source, (surface,), needs=needs, warning=_SURFACE_OVER)
