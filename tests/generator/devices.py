"""The devices that reports are written about."""

from dataclasses import dataclass, field

from tests.generator.regulations import correlated_gain, uncorrelated_gain


@dataclass(frozen=True)
class Band:
    radio: str
    """Bands of one radio never transmit together."""
    names: tuple[str, ...]
    low: float
    high: float
    is_named: bool = True
    """Whether the name alone gives the frequencies."""
    service: tuple[float, str] | None = None
    """The service's limit in W, and whether that is ERP or EIRP."""


def _lte(number, low, high, service=None):
    spellings = ("LTE Band {}", "LTE B{}", "LTE band {}", "E-UTRA Band {}")
    return Band("cellular", tuple(spelling.format(number) for spelling in spellings), low, high, service=service)


AMERICAN_CELLULAR = (
    _lte(2, 1850, 1910, (2, "EIRP")),
    _lte(4, 1710, 1755, (1, "EIRP")),
    _lte(5, 824, 849, (7, "ERP")),
    _lte(7, 2500, 2570, (2, "EIRP")),
    _lte(12, 699, 716, (3, "ERP")),
    _lte(13, 777, 787, (3, "ERP")),
    _lte(14, 788, 798, (3, "ERP")),
    _lte(17, 704, 716, (3, "ERP")),
    _lte(25, 1850, 1915, (2, "EIRP")),
    _lte(41, 2496, 2690, (2, "EIRP")),
    _lte(66, 1710, 1780, (1, "EIRP")),
    _lte(71, 663, 698, (3, "ERP")),
    Band("cellular", ("WCDMA Band II", "WCDMA II", "UMTS Band 2"), 1850, 1910, service=(2, "EIRP")),
    Band("cellular", ("WCDMA Band V", "WCDMA V", "UMTS Band 5"), 824, 849, service=(7, "ERP")),
    Band("cellular", ("GSM 850", "GSM850", "GPRS 850"), 824, 849, service=(7, "ERP")),
    Band("cellular", ("GSM 1900", "PCS1900", "GPRS 1900"), 1850, 1910, service=(2, "EIRP")),
    Band("cellular", ("NR n71", "5G NR n71", "NR Band n71"), 663, 698, service=(3, "ERP")),
)
EUROPEAN_CELLULAR = (
    _lte(1, 1920, 1980),
    _lte(3, 1710, 1785),
    _lte(7, 2500, 2570),
    _lte(8, 880, 915),
    _lte(20, 832, 862),
    _lte(28, 703, 748),
    Band("cellular", ("GSM 900", "E-GSM 900", "GSM900"), 880, 915),
    Band("cellular", ("NR n78", "5G NR n78"), 3300, 3800),
)
BLUETOOTH = (
    Band("bluetooth", ("BLE", "Bluetooth LE", "BT LE 1M", "Bluetooth Low Energy"), 2402, 2480),
    Band("bluetooth", ("BT EDR", "Bluetooth", "BR/EDR", "Bluetooth Classic"), 2402, 2480),
)
WLAN = (
    Band("wlan", ("Wi-Fi 2.4 GHz", "2.4G WIFI", "WLAN 2.4GHz", "802.11b"), 2412, 2462),
    Band("wlan", ("U-NII-1", "5.2G WIFI", "WLAN U-NII-1", "UNII-1"), 5180, 5240),
    Band("wlan", ("U-NII-2C", "5.6G WIFI", "WLAN U-NII-2C", "UNII-2C"), 5500, 5700),
    Band("wlan", ("U-NII-3", "5.8G WIFI", "WLAN U-NII-3", "UNII-3"), 5745, 5795),
)
AMERICAN_OTHERS = (
    Band("lora", ("LoRa", "LoRaWAN", "900 MHz FHSS"), 902.3, 927.7, False),
    Band("zigbee", ("Zigbee", "Thread", "IEEE 802.15.4"), 2405, 2480, False),
    Band("srd", ("SRD", "ASK link", "Key fob link"), 433.92, 433.92, False),
    Band("dect", ("DECT", "UPCS"), 1921.5, 1928.4, False),
)
EUROPEAN_OTHERS = (Band("lora", ("LoRa", "Sigfox", "wM-Bus"), 863.1, 869.9, False), *AMERICAN_OTHERS[1:3])
STATIONS = (
    Band("station", ("VHF", "VHF high band", "Marine VHF"), 156.05, 162.0, False),
    Band("station", ("UHF", "UHF PMR", "Telemetry"), 450, 470, False),
    Band("station", ("700 MHz PS", "Downlink A", "Low band"), 763, 775, False),
    Band("station", ("Trunking", "Downlink B", "SMR"), 851, 869, False),
    Band("station", ("Sector 1", "Mid band", "Carrier C"), 1930, 1990, False),
    Band("station", ("CBRS", "Sector 2", "Fixed access"), 3550, 3700, False),
    Band("station", ("PtP link", "Backhaul", "Bridge"), 5735, 5840, False),
)
AMATEUR = tuple(
    Band("station", (f"{metres} m band", f"{metres} meters"), low, high, False)
    for metres, low, high in ((40, 7.0, 7.3), (20, 14.0, 14.35), (15, 21.0, 21.45), (6, 50, 54), (2, 144, 148))
)
POWERS_DBM = {"cellular": (21, 26), "wlan": (13, 26), "bluetooth": (-2, 13), "station": (27, 48), "srd": (-12, 10)}
OTHER_POWERS_DBM = (6, 24)
RADIO_NAMES = {
    "cellular": ("WWAN", "Cellular", "WWAN module"),
    "wlan": ("WLAN", "Wi-Fi", "WIFI"),
    "bluetooth": ("BT", "Bluetooth"),
}


@dataclass(frozen=True)
class Transmitter:
    name: str
    band: Band
    power_dbm: float
    """The greatest conducted power, tolerance included, before duty and loss."""
    gain_dbi: float
    duty_percent: float = 100
    loss_db: float = 0
    antennas_dbi: tuple[float, ...] = ()
    """The gains that `gain_dbi` is the directional gain of."""


@dataclass
class Device:
    transmitters: list[Transmitter]
    distance_cm: float | None
    rules: tuple[str, ...] = ()
    groups: tuple[tuple[str, ...], ...] = ()
    """The transmitters that the report says are on together."""
    occupational: bool = False
    limb: bool = False
    correlated: bool = True
    unstated: frozenset[str] = frozenset()
    """The keys of a transmitter that the report does not give, as when it starts from a field strength."""
    evaluated_mhz: dict[str, set[float]] = field(default_factory=dict)
    """By transmitter: where it is worked out, if not at the foot of its band. A report may give no more of the band."""

    def to_dict(self):
        transmitters = [
            {
                "name": transmitter.name,
                "band_mhz": [transmitter.band.low, transmitter.band.high],
                "evaluated_mhz": sorted(self.evaluated_mhz.get(transmitter.name, [transmitter.band.low])),
                "power_dbm": transmitter.power_dbm,
                "gain_dbi": transmitter.gain_dbi,
                "eirp_dbm": transmitter.power_dbm - transmitter.loss_db + transmitter.gain_dbi,
                "loss_db": transmitter.loss_db,
                "duty_percent": transmitter.duty_percent,
                "distance_cm": self.distance_cm,
            }
            for transmitter in self.transmitters
        ]
        return {
            "transmitters": transmitters,
            "rules": list(self.rules),
            "groups": [list(group) for group in self.groups],
            "occupational": self.occupational,
            "limb": self.limb,
            "unstated": sorted(self.unstated),
        }


def some(rng, bands, least, most):
    """A few of the bands, in their order."""
    chosen = rng.sample(bands, rng.randint(least, min(most, len(bands))))
    return [band for band in bands if band in chosen]


def consumer_bands(rng, european=False, cellular=0.4):
    bands = []
    if rng.random() < 0.65:
        bands += some(rng, BLUETOOTH, 1, 2)
    if rng.random() < 0.55:
        bands += some(rng, WLAN, 1, 3)
    if rng.random() < cellular:
        bands += some(rng, EUROPEAN_CELLULAR if european else AMERICAN_CELLULAR, 1, 5)
    if not bands or rng.random() < 0.2:
        bands.append(rng.choice(EUROPEAN_OTHERS if european else AMERICAN_OTHERS))
    return bands


def draw_device(rng, bands, distance_cm, powers=None, gains=(-2.5, 6), duty=0.2, loss=0.1, arrays=0.0):
    """`powers` and `gains` are ranges in dBm and dBi; the last three are the chances that the device has any."""
    has_duty, has_loss, has_arrays = (rng.random() < chance for chance in (duty, loss, arrays))
    spelling, step, chains = rng.randrange(12), rng.choice((1, 0.5, 0.5, 0.01, 0.01, 0.1)), rng.choice((2, 2, 3, 4))
    correlated, gain_decimals, one_antenna = rng.random() < 0.75, rng.choice((1, 2, 2)), rng.random() < 0.5
    gain_of_radio, transmitters = {}, []
    for band in bands:
        power = rng.uniform(*(powers or POWERS_DBM.get(band.radio, OTHER_POWERS_DBM)))
        gain = round(rng.uniform(*gains), gain_decimals)
        if one_antenna:
            gain = gain_of_radio.setdefault(band.radio, gain)
        antennas = tuple(round(gain + rng.uniform(-1, 1), 2) for _ in range(chains)) if has_arrays else ()
        if antennas:
            gain = (correlated_gain if correlated else uncorrelated_gain)(*antennas)
        transmitter = Transmitter(
            band.names[spelling % len(band.names)],
            band,
            round(round(power / step) * step, 2),
            gain,
            rng.choice((100, 50, 50, 25, 12.5, 10, 63, 77, 85)) if has_duty else 100,
            round(rng.uniform(0.4, 3), 1) if has_loss else 0,
            antennas,
        )
        transmitters.append(transmitter)
    return Device(transmitters, distance_cm, correlated=correlated)
