"""The bands in which user equipment transmits, and the power limits of their services under 47 CFR.

A range is the uplink, in MHz: a base station or a booster transmits elsewhere. The service limits are no exposure
limits, but a module's greatest antenna gain is the lesser of what they and the exposure limits allow. They count the
power while transmitting, so a duty cycle does not lower it. `band_names` holds the spellings.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from types import MappingProxyType
from typing import Any, Literal

from rfsym import units
from rfsym.core import Source
from rfsym.units import Quantity

MARKET = "USA"  # of the rule sets beside which the service limits hold

Limited = Literal["ERP", "EIRP", "output"]


def _range(megahertz: str) -> units.Band:
    low, _, high = megahertz.partition("-")
    return units.Band(Quantity.of(low, "MHz"), Quantity.of(high or low, "MHz"))


def overlap(one: units.Band, other: units.Band) -> bool:
    """Whether two ranges share more than an edge, or one is a single frequency that lies in the other."""
    (low, high), (other_low, other_high) = (
        (span.low.magnitude("MHz"), span.high.magnitude("MHz")) for span in (one, other)
    )
    shared = min(high, other_high) - max(low, other_low)
    return shared > 0 or (shared == 0 and (low == high or other_low == other_high))


@dataclass(frozen=True)
class ServiceLimit:
    """The greatest power that a radio service allows its user equipment."""

    source: Source
    power: Quantity
    quantity: Limited
    stations: str  # those that it is for
    bandwidth: Quantity | None = None  # it holds in any such bandwidth; holding the total power to it is safe
    part: units.Band | None = None  # where it holds, if that may be less than a whole band

    def __str__(self) -> str:
        return f"{self.power} {self.quantity}" + (f" in any {self.bandwidth}" if self.bandwidth else "")

    def to_dict(self) -> dict[str, Any]:
        return {
            "power": self.power.to_dict(),
            "quantity": self.quantity,
            "stations": self.stations,
            "bandwidth": self.bandwidth and self.bandwidth.to_dict(),
            "part": self.part and _range_dict(self.part),
            "source": self.source.to_dict(),
        }


@dataclass(frozen=True)
class Band:
    """A band with a name, which no other has."""

    name: str
    ranges: tuple[units.Band, ...]  # rising, in MHz
    source: Source
    unlicensed: bool = False  # the name implies an unlicensed device
    limits: tuple[ServiceLimit, ...] = ()
    note: str = ""

    def __str__(self) -> str:
        return self.name

    def __hash__(self) -> int:
        return hash(self.name)

    @property
    def low(self) -> Fraction:
        """The lowest frequency, in MHz."""
        return self.ranges[0].low.value

    @property
    def high(self) -> Fraction:
        """The highest frequency, in MHz."""
        return self.ranges[-1].high.value

    @property
    def range_words(self) -> str:
        """Such as `777-787 MHz`."""
        return " and ".join(map(str, self.ranges))

    def covers(self, megahertz: Fraction | float) -> bool:
        # As floats, so that the float 1427.9 lies in a range that starts at 1427.9.
        return any(float(span.low.value) <= float(megahertz) <= float(span.high.value) for span in self.ranges)

    def to_dict(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "ranges": [_range_dict(span) for span in self.ranges],
            "unlicensed": self.unlicensed,
            "source": self.source.to_dict(),
            "limits": [limit.to_dict() for limit in self.limits],
            "note": self.note,
        }


def _range_dict(span: units.Band) -> dict[str, Any]:
    return {"low": span.low.to_dict(), "high": span.high.to_dict()}


# Service limits. Which band a clause covers is our own matching of frequencies.


def _cfr(section: str, edition: str) -> Source:
    address = f"https://www.ecfr.gov/current/title-47/section-{section}"
    return Source(f"47 CFR {section}", edition, "rule-text", address=address, in_force="later amendments were not seen")


CFR_22_913 = _cfr("22.913", "as of 2017")
CFR_24_232 = _cfr("24.232", "as of 2017 or earlier")
CFR_27_50 = _cfr("27.50", "as of April 2020")
CFR_90_542 = _cfr("90.542", "as of 2017 or earlier")
CFR_90_635 = _cfr("90.635", "as of 2017 or earlier")
CFR_96_41 = _cfr("96.41", "as of 2018")
# These two paragraphs are younger than the copy that was read.
CFR_27_50_K = Source(CFR_27_50.document, evidence="quoted", section="(k)(3)", address=CFR_27_50.address)
CFR_27_50_J = Source(CFR_27_50.document, evidence="unconfirmed", section="(j)(3)", address=CFR_27_50.address)

MOBILE, HAND_HELD, PORTABLE, END_USER = "mobile", "hand-held", "mobile and portable", "end-user"


def _limit(source: Source, power: str, quantity: Limited, stations: str, per: str = "", part: str = "") -> ServiceLimit:
    bandwidth = units.read_quantity(per) if per else None
    span = _range(part) if part else None
    return ServiceLimit(source, units.read_quantity(power), quantity, stations, bandwidth, span)


# Each limit, and the numbers of the LTE and NR bands that it covers.
_SERVICE_LIMITS = (
    (_limit(CFR_22_913.clause("(a)(2)"),      "7 W",    "ERP",    MOBILE, part="824-849"),       (5, 26)),
    (_limit(CFR_24_232.clause("(c)"),         "2 W",    "EIRP",   PORTABLE),                     (2, 25)),
    (_limit(CFR_27_50.clause("(a)(3)(i)"),    "250 mW", "EIRP",   PORTABLE, per="5 MHz"),        (30,)),
    (_limit(CFR_27_50.clause("(b)(10)"),      "3 W",    "ERP",    HAND_HELD),                    (13,)),
    (_limit(CFR_27_50.clause("(b)(9)"),       "30 W",   "ERP",    MOBILE),                       (13,)),
    (_limit(CFR_27_50.clause("(c)(10)"),      "3 W",    "ERP",    HAND_HELD),                    (12, 17, 85)),
    (_limit(CFR_27_50.clause("(c)(9)"),       "30 W",   "ERP",    MOBILE),                       (12, 17, 85)),
    (_limit(CFR_27_50.clause("(c)(10)"),      "3 W",    "ERP",    PORTABLE),                     (71,)),
    (_limit(CFR_27_50.clause("(d)(4)"),       "1 W",    "EIRP",   PORTABLE),                     (4, 66, 70)),
    (_limit(CFR_27_50.clause("(h)(2)"),       "2 W",    "EIRP",   MOBILE),                       (7, 38, 41)),
    (_limit(CFR_27_50.clause("(h)(2)"),       "2 W",    "output", MOBILE),                       (7, 38, 41)),
    (_limit(CFR_27_50_K,                      "1 W",    "EIRP",   PORTABLE, part="3450-3550"),   (42, 77, 78)),
    (_limit(CFR_27_50_J,                      "1 W",    "EIRP",   PORTABLE, part="3700-3980"),   (43, 77, 78)),
    (_limit(CFR_90_542.clause("(a)(7)"),      "3 W",    "ERP",    HAND_HELD),                    (14,)),
    (_limit(CFR_90_542.clause("(a)(6)"),      "30 W",   "ERP",    MOBILE),                       (14,)),
    (_limit(CFR_90_635.clause("(b)"),         "100 W",  "output", MOBILE, part="814-824"),       (26,)),
    (_limit(CFR_96_41.clause("(b)"),          "23 dBm", "EIRP",   END_USER, "10 MHz", "3550-3700"), (42, 43, 48, 78)),
)


def _limits(number: int | None) -> tuple[ServiceLimit, ...]:
    return tuple(limit for limit, numbers in _SERVICE_LIMITS if number in numbers)


# Cellular bands

E_UTRA = Source("3GPP's table of E-UTRA operating bands", "version not read", "rule-text")
TS_38_101 = Source("3GPP TS 38.101-1", "Release 19", "rule-text", "Table 5.2-1")
UTRA = Source("3GPP's table of UTRA operating bands", evidence="quoted")
GSM_BANDS = Source("3GPP's list of GSM bands", evidence="quoted")

_UPLINKS = {
    1:  "1920-1980",        18: "815-830",          38: "2570-2620",        70:  "1695-1710",
    2:  "1850-1910",        19: "830-845",          39: "1880-1920",        71:  "663-698",
    3:  "1710-1785",        20: "832-862",          40: "2300-2400",        72:  "451-456",
    4:  "1710-1755",        21: "1447.9-1462.9",    41: "2496-2690",        73:  "450-455",
    5:  "824-849",          25: "1850-1915",        42: "3400-3600",        85:  "698-716",
    7:  "2500-2570",        26: "814-849",          43: "3600-3800",        87:  "410-415",
    8:  "880-915",          27: "807-824",          46: "5150-5925",        88:  "412-417",
    11: "1427.9-1447.9",    28: "703-748",          48: "3550-3700",        103: "787-788",
    12: "699-716",          30: "2305-2315",        53: "2483.5-2495",      106: "896-901",
    13: "777-787",          31: "452.5-457.5",      65: "1920-2010",
    14: "788-798",          34: "2010-2025",        66: "1710-1780",
    17: "704-716",
}
DOWNLINK_ONLY = (29, 32, 67, 69, 75, 76)

_NR_AS_LTE = (1, 2, 3, 5, 7, 8, 12, 13, 14, 18, 20, 25, 26, 28, 30, 31, 34, 38, 39, 40, 41, 46, 48, 53, 65, 66, 70, 71,
              72, 85)
_NR_UPLINKS = {number: _UPLINKS[number] for number in _NR_AS_LTE} | {
    77: "3300-4200",        78: "3300-3800",        79: "4400-5000",        96: "5925-7125",
}
_NR_NOTES = {77: "It is restricted to 3450-3550 and 3700-3980 MHz in the USA, and to 3450-3980 MHz in Canada."}

_WCDMA_NUMERALS = {1: "I", 2: "II", 3: "III", 4: "IV", 5: "V", 6: "VI", 7: "VII", 8: "VIII", 9: "IX"}
_WCDMA_UPLINKS = _UPLINKS | {6: "830-840", 9: "1749.9-1784.9"}

# A GSM band, its uplink, and the LTE band whose service it shares.
_GSM_UPLINKS = ((850, "824-849", 5), (900, "880-915", None), (1800, "1710-1785", None), (1900, "1850-1910", 2))

LTE = MappingProxyType({
    number: Band(f"LTE B{number}", (_range(uplink),), E_UTRA, limits=_limits(number))
    for number, uplink in sorted(_UPLINKS.items())
})
NR = MappingProxyType({
    number: Band(f"NR n{number}", (_range(uplink),), TS_38_101, limits=_limits(number), note=_NR_NOTES.get(number, ""))
    for number, uplink in sorted(_NR_UPLINKS.items())
})
WCDMA = MappingProxyType({
    number: Band(f"WCDMA {numeral}", (_range(_WCDMA_UPLINKS[number]),), UTRA, limits=_limits(number))
    for number, numeral in _WCDMA_NUMERALS.items()
})
GSM = MappingProxyType({
    number: Band(f"GSM {number}", (_range(uplink),), GSM_BANDS, limits=_limits(service))
    for number, uplink, service in _GSM_UPLINKS
})

# Unlicensed bands

U_NII_BANDS = Source("The FCC's U-NII bands", evidence="quoted")
U_NII_6_GHZ = Source("The FCC's proposal for 6 GHz, FR document 2018-26013", evidence="quoted")
FILINGS = Source("Filed exposure reports", evidence="quoted")

U_NII = MappingProxyType({
    number: Band(f"U-NII-{number}", (_range(span),), source, unlicensed=True)
    for number, span, source in (
        ("1",  "5150-5250", U_NII_BANDS),
        ("2A", "5250-5350", U_NII_BANDS),
        ("2C", "5470-5725", U_NII_BANDS),
        ("3",  "5725-5850", U_NII_BANDS),
        ("4",  "5850-5895", U_NII_BANDS),
        ("5",  "5925-6425", U_NII_6_GHZ),
        ("6",  "6425-6525", U_NII_6_GHZ),
        ("7",  "6525-6875", U_NII_6_GHZ),
        ("8",  "6875-7125", U_NII_6_GHZ),
    )
})


def _from_to(first: str, last: str) -> units.Band:
    return units.Band(U_NII[first].ranges[0].low, U_NII[last].ranges[0].high)


WI_FI_2_4 = Band(
    "Wi-Fi 2.4 GHz", (_range("2400-2483.5"),), FILINGS, unlicensed=True,
    note="The whole band. In the USA the channels' centres run from 2412 to 2462 MHz.",
)
WI_FI_5 = Band(
    "Wi-Fi 5 GHz", (_from_to("1", "2A"), _from_to("2C", "4")), U_NII_BANDS, unlicensed=True, note="U-NII-1 to 4."
)
WI_FI_6 = Band("Wi-Fi 6 GHz", (_from_to("5", "8"),), U_NII_6_GHZ, unlicensed=True, note="U-NII-5 to 8.")
BLUETOOTH = Band("Bluetooth", (_range("2402-2480"),), FILINGS, unlicensed=True)
NFC = Band("NFC", (_range("13.56"),), FILINGS)

BANDS: Mapping[str, Band] = MappingProxyType({
    band.name: band
    for band in (
        *LTE.values(), *NR.values(), *WCDMA.values(), *GSM.values(),
        WI_FI_2_4, WI_FI_5, WI_FI_6, *U_NII.values(), BLUETOOTH, NFC,
    )
})
