"""How rfsym reads the rules where they are silent. An appendix states each reading that it used."""

from rfsym.assess.routes import USE_BOUNDARY
from rfsym.units.table import DIPOLE_GAIN_DB

POWER = (
    "Power is taken with its tune-up tolerance and multiplied by the duty cycle. EIRP is that power less the cable "
    f"loss, plus the gain. ERP is {DIPOLE_GAIN_DB} dB less than EIRP."
)
RADIATED = (
    "Where only a radiated figure is given, tolerance and duty apply to it, and the conducted power is the EIRP less "
    "the gain, plus the cable loss."
)
INDUCTIVE = (
    "No conducted power is worked back from what a coil or loop radiates, or from a radiated figure under 10 MHz."
)
ASSUMED_GAIN = "Where no gain is given, 0 dBi is assumed."
SEVERAL_ANTENNAS = "The directional gain of several antennas multiplies the total power of all chains."
TIME_AVERAGING = (
    "Transmissions and pauses are averaged over the rule set's averaging time, in the window that holds the most "
    "transmission."
)
BAND = (
    "A band is judged at its worst frequency, for each route on its own. A route applies only if it covers the whole "
    "band."
)
SPLIT = "In portable use, a band on both sides of 6 GHz is judged in two parts, and the worse counts."
SHARED_EDGE = "A frequency that two rows of a table share takes the lower limit."
USE = f"Under {USE_BOUNDARY} use is portable, and from {USE_BOUNDARY} on it is mobile."
LIMB = "The allowance for limbs applies to portable use only."
IMPLANT = "A medical implant counts as portable, and has only the 1 mW routes."
CHOICE = (
    "A transmitter rests on the passing exemption with the smallest ratio, and on an evaluation only if there is "
    "none. A failed exemption calls for an evaluation; it does not show that a limit is exceeded."
)
PINNED = "Where the device file names a route, the transmitter rests on that route, alone and in sums."
OCCUPATIONAL = "The occupational tier holds only for people who are exposed at work, know of it and can control it."
UNLICENSED = "An unlicensed device takes the limits for the general population."
OWN_RULES = "A transmitter that names its own rule sets is left out of the others, alone and in sums."
REFLECTION = "Ground reflection raises evaluated power densities and fields. It does not change an exemption."

ALL_AT_ONCE = "The device file names no simultaneous groups, so all transmitters are taken to be on at once."
NONE_AT_ONCE = "The device file says that no two transmitters are on at once."
MODES = "Only one mode of a radio is on at a time, so each radio enters a sum with its worst mode."
SHARED_TIME = "Transmitters that share time take turns within one averaging period, so they are summed."
MEASURED_TERMS = (
    "In a sum, no estimate and no smaller ratio replaces a measurement. In mobile use, a local SAR does not replace "
    "the calculated term."
)
SUMS = (
    "A sum is tried first with each source's best exemption, then with each source's smallest ratio, evaluations "
    "included."
)
