"""The routes and links that several rule sets build in the same way."""

from dataclasses import replace

from rfsym.assess import readings
from rfsym.assess.device.model import Device
from rfsym.assess.routes import Link, Method, Route, chain
from rfsym.assess.ruleset import Setting
from rfsym.core import Formula
from rfsym.rules import exposure, oet65, physics

HEAD_BODY = {"body": "head-body"}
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


def measured_sar(setting: Setting, limit: Formula, key: str = "") -> Route:
    """The key is that of the mass which the limit names. For the FCC and ISED that goes by the part of the body."""
    limb = setting.body == "limb"
    key = key or ("sar_10g" if limb else "sar_1g")
    method = Method(chain(limit, exposure.sar_ratio), "sar", "limit", use="portable" if limb else None)
    return Route("measured-sar", "Measured SAR", "evaluation", limit.source, (method,), needs={"sar": key})


def for_body(setting: Setting, *routes: Route, implants: tuple[Route, ...] = ()) -> tuple[Route, ...]:
    """The routes, with all but those in `implants` barred to an implant."""
    if setting.body != "implant":
        return routes
    return tuple(each if each in implants else replace(each, barred=readings.IMPLANT) for each in routes)


def one_fcc_procedure(device: Device) -> list[str]:
    if {"fcc", "fcc-v06"} <= set(device.rules):
        return ["fcc and fcc-v06 are each assessed alone. A filing uses only one of the two procedures."]
    return []
