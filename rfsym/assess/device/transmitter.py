"""One transmitter of a device, or one mode of a radio."""

from typing import Literal, Self

from pydantic import Field, StrictBool, field_validator, model_validator

from rfsym.assess.device import values
from rfsym.assess.device.frequencies import NamedRange
from rfsym.assess.device.keys import KeyFault, Keys
from rfsym.assess.names import RouteName, RuleSetName
from rfsym.errors import RangeError
from rfsym.rules import oet65
from rfsym.units import Quantity

Body = Literal["head-body", "limb", "implant"]
Tier = Literal["general", "occupational"]

DISTANCE = 'the least distance from the antenna to a person, such as "20 cm".'
BODY = "the part of the body that is nearest: head-body, limb or implant."
ROUTE = "the route that the verdict must rest on, in the rule sets that have it."

_MEASURED = ", measured at the transmitter's distance while it transmits."

_SOURCES = ("power", "eirp", "erp", "field")
MEASURED_FIELDS = ("measured_e", "measured_h", "measured_density")
REPORTED_SAR = ("sar_1g", "sar_10g")
_DEVICE_KEYS = ("format", "simultaneous", "antenna_spacing", "ground_reflection", "interpolate")


class Transmitter(Keys):
    """A transmitter. The keys are those of a `[[transmitter]]` table; a quantity is text or a pint Quantity."""

    advice = {  # noqa: RUF012
        **dict.fromkeys(_DEVICE_KEYS, " It belongs to the device: move it above the first [[transmitter]]."),
        **dict.fromkeys(("freq", "band", "frequencies", "channels"), ' Did you mean "frequency"?'),
        **dict.fromkeys(("tune_up", "tuneup", "tune-up", "tune_up_tolerance"), ' Did you mean "tolerance"?'),
        **dict.fromkeys(("antenna_gain", "gain_dbi"), ' Did you mean "gain"?'),
        **dict.fromkeys(("conducted_power", "output_power"), ' Did you mean "power"?'),
        "cable_loss": ' Did you mean "loss"?',
        "duty_cycle": ' Did you mean "duty"?',
        "field_strength": ' Did you mean "field"?',
        "separation": ' Did you mean "distance"?',
        "sar": ' Did you mean "sar_1g" or "sar_10g"?',
        **dict.fromkeys(("diameter", "dish_diameter"), ' Did you mean "antenna_diameter"?'),
        "efficiency": ' Did you mean "aperture_efficiency"?',
        "e_field": ' Did you mean "measured_e"?',
        **dict.fromkeys(("h_field", "b_field", "measured_b"), ' Did you mean "measured_h"?'),
        **dict.fromkeys(("power_density", "measured_s"), ' Did you mean "measured_density"?'),
    }

    name: values.Text = Field(description='a name for it, such as "Bluetooth".')
    radio: values.Text | None = Field(None, description="the radio that it is a mode of. One mode is on at a time.")
    frequency: values.Bands = Field(description='"2440 MHz", "2402-2480 MHz", "LTE B13", or a list of those.')
    power: values.Power | None = Field(None, description="the conducted power, of all chains together.")
    eirp: values.Power | None = Field(None, description="the EIRP.")
    erp: values.Power | None = Field(None, description="the ERP.")
    field: values.Measured | None = Field(None, description="the field strength with its measuring distance.")
    tolerance: values.Tolerance | None = Field(None, description="the tune-up tolerance.")
    gain: values.Gain | None = Field(None, description="the antenna gain, or a list with each antenna's gain.")
    correlated: StrictBool | None = Field(None, description="whether the antennas' signals are correlated.")
    loss: values.Loss | None = Field(None, description="the cable loss.")
    duty: values.Duty | None = Field(None, description="the source-based duty cycle.")
    emission: str | None = Field(
        None,
        description="the mode of emission, for its duty factor in OET 65 Supplement B.",
        json_schema_extra={"examples": list(oet65.emission.words)},
    )
    on_time: values.Time | None = Field(None, description="the longest transmission.")
    off_time: values.Time | None = Field(None, description="the shortest pause between transmissions.")
    distance: values.Distance | None = Field(None, description=DISTANCE)
    body: Body | None = Field(None, description=BODY)
    route: RouteName | None = Field(None, description=ROUTE)
    sar_1g: values.Sar | None = Field(None, description="the reported SAR over 1 g.")
    sar_10g: values.Sar | None = Field(None, description="the reported SAR over 10 g.")
    sar_peak: values.Peak | None = Field(None, description="the place of the SAR peak: x, y and z.")
    coil_turns: values.Turns | None = Field(None, description="the turns of an inductive coil.")
    coil_current: values.Current | None = Field(None, description="the rms current in the coil.")
    coil_size: values.Size | None = Field(None, description="the outer dimension of the circular or square coil.")
    antenna: Literal["loop", "dipole"] | None = Field(
        None, description="loop for a small loop, or dipole for any wire antenna that is no small loop."
    )
    antenna_diameter: values.Diameter | None = Field(None, description="the diameter of a dish.")
    aperture_efficiency: values.Efficiency | None = Field(None, description="the aperture efficiency of the dish.")
    measured_e: values.ElectricField | None = Field(None, description=f"the electric field{_MEASURED}")
    measured_h: values.MagneticField | None = Field(None, description=f"the magnetic field or flux density{_MEASURED}")
    measured_density: values.Density | None = Field(None, description=f"the power density{_MEASURED}")
    tier: Tier | None = Field(None, description="who is exposed to this transmitter.")
    unlicensed: StrictBool | None = Field(None, description="whether it operates without a licence, as Wi-Fi does.")
    shares_time: StrictBool | None = Field(
        None, description="whether it takes turns within one averaging period with the others that say so."
    )
    rules: tuple[RuleSetName, ...] | None = Field(None, description='the rule sets that assess it, such as ["eu"].')

    @field_validator("rules", mode="before")
    @classmethod
    def _listed_rules(cls, rules: object) -> object:
        return values.rule_set_names(rules)

    @field_validator("emission")
    @classmethod
    def _known_emission(cls, emission: str | None) -> str | None:
        if emission is None:
            return None
        try:
            oet65.emission.read(emission.casefold())
        except RangeError as error:
            raise ValueError(str(error).replace("emission is", "it is", 1)) from None
        return emission.casefold()

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        sources = [key for key in _SOURCES if getattr(self, key) is not None]
        if not sources and not any(getattr(self, key) for key in MEASURED_FIELDS):
            raise KeyFault("its power is missing. Give one of power, eirp, erp or field.")
        if not sources and self.tolerance and self.tolerance.magnitude("dB"):
            raise KeyFault(
                "it raises a power, and none is given. Scale the measured fields to full power.", "tolerance"
            )
        if len(sources) > 1:
            raise KeyFault(f"{sources[0]} is given too. Keep only one of power, eirp, erp and field.", sources[1])
        if self.power and self.gain is None:
            raise KeyFault('a conducted power needs the antenna gain. Add gain, such as gain = "2 dBi".', "power")
        if isinstance(self.gain, tuple) and self.correlated is None:
            worst = "True is" if self.power else "Beside a radiated figure the lower gain, that of false, is"
            raise KeyFault(f"several antennas need correlated = true or false. {worst} the worst case.", "gain")
        if self.correlated is not None and not isinstance(self.gain, tuple):
            raise KeyFault('it needs each antenna\'s gain, such as gain = ["2 dBi", "3 dBi"].', "correlated")
        if self.duty and self.on_time:
            raise KeyFault("duty is given too. Keep either duty, or on_time with off_time.", "on_time")
        for keys in (("on_time", "off_time"), ("coil_turns", "coil_current", "coil_size")):
            missing = [key for key in keys if getattr(self, key) is None]
            if missing and len(missing) < len(keys):
                raise KeyFault(f"{' and '.join(missing)} must be given too.", next(k for k in keys if k not in missing))
        self._check_antenna()
        return self

    def _check_antenna(self) -> None:
        if self.coil_turns is not None and self.antenna == "dipole":
            raise KeyFault('a coil is declared too, which is a loop. Take away the coil, or write "loop".', "antenna")
        if self.aperture_efficiency and not self.antenna_diameter:
            raise KeyFault("antenna_diameter must be given too.", "aperture_efficiency")
        if self.antenna_diameter and (self.antenna or self.is_loop):
            raise KeyFault("it is for a dish, and a loop or a dipole is declared. Take one away.", "antenna_diameter")
        if self.antenna_diameter and not isinstance(self.gain, Quantity):
            raise KeyFault('a dish needs its one gain, such as gain = "43 dBi".', "antenna_diameter")

    @property
    def is_loop(self) -> bool:
        return self.antenna == "loop" or self.coil_turns is not None

    @property
    def has_flux_density(self) -> bool:
        """Whether measured_h is given as B."""
        return self.measured_h is not None and self.measured_h.unit.name.endswith("T")

    @property
    def field_distance(self) -> Quantity | None:
        return self.field.distance if self.field else None

    @property
    def measurements(self) -> tuple[str, ...]:
        """The keys of the SAR values and fields that are given."""
        return tuple(key for key in (*REPORTED_SAR, *MEASURED_FIELDS) if getattr(self, key) is not None)

    @property
    def named_ranges(self) -> tuple[NamedRange, ...]:
        """The frequencies that were given by the name of a band."""
        return tuple(span for span in self.frequency if isinstance(span, NamedRange))

    @property
    def is_unlicensed(self) -> bool | None:
        """As declared, or else as a band's name implies. None where nothing says."""
        if self.unlicensed is None and any(span.band.unlicensed for span in self.named_ranges):
            return True
        return self.unlicensed

    @property
    def source_key(self) -> str | None:
        """Which of power, eirp, erp and field is given. With measured fields, none need be."""
        return next((key for key in _SOURCES if getattr(self, key) is not None), None)
