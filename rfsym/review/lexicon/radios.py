"""The kinds of radio that a device may hold. The modes of one kind take turns, and two kinds may be on together."""

import re
from functools import lru_cache

WLAN = "WLAN"
_KINDS = (
    (
        "cellular",
        r"WWAN|E-?UTRA|LTE|GSM|E?GPRS|EDGE|W?CDMA|UMTS|HSPA|NB-?IoT|Cat[ .-]?M|eMTC|cellular|(?-i:\bNR\b|FDD"
        r"|\b[Bn]\d\d?\b)",
    ),
    ("Bluetooth", r"Bluetooth|\bB(?:T|LE|DR|R)(?![a-z])|\bEDR\b"),
    (WLAN, r"WLAN|Wi-?Fi|802\.11|U-?NII|\bV?HT[248]0\b"),
    *((name, name) for name in ("Zigbee", "Thread", "LoRa", "Sigfox", "NFC", "RFID", "UWB", "DECT", "radar")),
    ("Z-Wave", r"Z-?Wave"),
)
_RADIO = re.compile("|".join(f"({pattern})" for _, pattern in _KINDS), re.IGNORECASE)


@lru_cache(maxsize=4096)
def radios_in(words: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(_KINDS[(found.lastindex or 1) - 1][0] for found in _RADIO.finditer(words)))
