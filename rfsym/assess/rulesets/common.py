"""The routes and links that several rule sets build in the same way."""

from dataclasses import replace

from rfsym.assess import readings
from rfsym.assess.device.model import Device
from rfsym.assess.routes import Link, Method, Route, chain
from rfsym.assess.ruleset import Setting
from rfsym.assess.rulesets import antennas, measurements
from rfsym.assess.rulesets.measurements import Limits
from rfsym.core import Formula
from rfsym.rules import exposure, oet65, physics

GENERAL = {"tier": "general"}


def power_density(setting: Setting) -> Formula:
    return oet65.ground_reflection if setting.ground_reflection else physics.power_density_from_eirp


def e_field(setting: Setting) -> tuple[Link, ...]:
    reflected = [Link(oet65.ground_reflection_field, gives="field")] if setting.ground_reflection else []
    return chain(physics.e_field_from_eirp, *reflected)


def density_method(setting: Setting, limit: Formula, ratio: Formula = exposure.power_density_ratio) -> Method:
    return Method(chain(power_density(setting), limit, ratio), "power_density", "limit", use="mobile")


def power_method(*threshold: Formula | Link) -> Method:
    """The greater of conducted power and EIRP against a threshold."""
    return Method(chain(*threshold, exposure.power_ratio), "greater_power", "threshold")


def with_shared_routes(
    setting: Setting,
    limits: Limits,
    *routes: Route,
    stimulation: Route | None = None,
    implants: tuple[Route, ...] = (),
    loop_decides: bool = True,
) -> tuple[Route, ...]:
    """A rule set's own routes, then those for loops, dishes and measurements.

    Measured fields replace `stimulation`. An implant has only the routes in `implants`.
    """
    condition = measurements.measured_stimulation(setting, limits) or stimulation
    found = (
        *routes,
        *antennas.near_field(setting, limits, decides=loop_decides),
        *antennas.aperture(setting, limits, power_density(setting)),
        *measurements.sar_routes(setting, limits),
        *measurements.field_routes(setting, limits),
        *([condition] if condition else []),
    )
    if setting.body != "implant":
        return found
    kept = [*implants, *(route for route in found if route.kind == "caution" or (route.local and route.only_fails))]
    return tuple(route if route in kept else replace(route, barred=readings.IMPLANT) for route in found)


def one_fcc_procedure(device: Device) -> list[str]:
    if {"fcc", "fcc-v06"} <= set(device.rules):
        return ["fcc and fcc-v06 are each assessed alone. A filing uses only one of the two procedures."]
    return []
