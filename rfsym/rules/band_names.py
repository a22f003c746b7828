"""How people spell the names of bands: the one table that device files and the report checker share.

A name has a technology ("LTE", "WLAN"), a designation ("Band 4", "2.4G"), or both in either order. The text is cut into
those words, and each designation is read under the technology beside it.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeVar

from rfsym.errors import UnitError, quoted, suggestion
from rfsym.rules.bands import (
    BANDS,
    BLUETOOTH,
    DOWNLINK_ONLY,
    GSM,
    LTE,
    NFC,
    NR,
    U_NII,
    WCDMA,
    WI_FI_2_4,
    WI_FI_5,
    WI_FI_6,
    Band,
)

LONGEST_NAME = 120
MOST_CHOICES_WITH_RANGES = 9
SEE_ALL = '"rfsym bands" lists the names'

_Key = TypeVar("_Key")


@dataclass(frozen=True)
class _Meaning:
    """What one name stands for."""

    bands: tuple[Band, ...] = ()
    loosely: tuple[Band, ...] = ()  # what some labs mean by it as well
    vague: bool = False  # a word beside it may say more
    complete: bool = True  # false for a cellular technology alone, which has bands that are not declared here
    unknown: str = ""  # why it stands for no band


def _among(bands: Mapping[_Key, Band], *keys: _Key) -> tuple[Band, ...]:
    return tuple(bands[key] for key in keys if key in bands)


_WI_FI = (WI_FI_2_4, WI_FI_5, WI_FI_6)
_ANY_WI_FI = _Meaning(_WI_FI, vague=True)

# The spellings. They are matched in lower case, with a space for each hyphen and underscore.

_END = r"(?![a-z])"
# A number ends here, and is no quantity: "LTE Band 4, 20 MHz" does not name band 20.
_NO_QUANTITY = r"(?![0-9]|[.,][0-9]+ ?[a-z]|\.[0-9]| ?(?:%|(?:[kmg]hz|db[a-z]*|m?w|[cm]?m|rb|[qp][a-z]*[mk])(?![a-z])))"
_ROMAN = r"(?=[ivx])x{0,3}(?:ix|iv|v?i{0,3})(?<=[ivx])"
_NUMBER = rf"(?:[0-9]{{1,3}}{_NO_QUANTITY}[a-e]?|{_ROMAN}){_END}"
_NUMBERS = rf"{_NUMBER}(?: ?(?:[/,&+(]|and) ?{_NUMBER}){{0,60}}"
_GIGAHERTZ = r"(?:2[.,]45?|5[.,][0-9]|[56])"
_AT_2_4 = r"2[.,]4 ?g(?:hz)?(?![a-z])"
_AMENDMENT = r"(?:a[cdhxy]|be|[abgnp])"

_TECHNOLOGIES = {
    "nr": r"(?:5g ?)?nr(?: ?fr ?1)?|fr ?1|redcap|en ?dc",
    "lte": r"(?:4g ?)?(?:[ft]dd? ?)?lte(?: ?(?:m1?|a)(?![a-z]))?|4g|e ?utran?|emtc|nb ?iot"
           r"|cat[ .]?(?:m|nb) ?[12]?(?![0-9])|cat[ .]?[0-9]{1,2}(?: ?bis)?",
    "wcdma": r"(?:3g ?)?(?:w ?cdma|umts)|3g|utran?|hs[du]?pa\+?",
    "gsm": r"[ep] ?gsm|gsm|e?gprs|(?:edge|pcs|dcs)(?= ?[0-9]{3})",
    "duplex": r"[ft]dd",
    "wifi": r"wi ?fi|[wr] ?lan",
}

_SPELLINGS = {
    "bluetooth": rf"(?:(?<!fi )(?<!lan ){_AT_2_4} )?(?:blue ?tooth|bt ?le|ble|bt|edr|bd?r ?[/+&] ?edr)"
                 r"(?: ?v?[1-6]\.[0-9](?![0-9]| ?g))?"
                 rf"(?: ?\(?(?:le|low energy|classic|bd?r|smart|[12]m(?:bps)?|{_AT_2_4}(?! ?w)){_END}){{0,9}}{_END}",
    "nfc": r"nfc" + _END,
    "halow": r"(?:wi ?fi ?)?halow" + _END,
    "standard": rf"(?:(?:ieee ?)?802[.,]11 ?|(?<![0-9.,])11){_AMENDMENT}(?: ?[/,+]? ?{_AMENDMENT}(?![ch-mo-z])){{0,9}}"
                rf"(?: ?(?:20|40|80|160|320)(?![0-9]))?(?:{_END}|(?=v?ht|he))",
    "mode": r"(?:(?:ieee ?)?802[.,]11|(?:v?ht|he|eht|a[cx]) ?(?:20|40|80|160|320))(?![0-9])",
    "unii": rf"u ?nii(?: ?(?:band ?)?(?:2 ?(?:extended|ext|[ace]){_END}|{_NUMBER})"
            rf"(?: ?[/,&+] ?{_NUMBER}){{0,9}}|{_END})",
    "generation": r"wi ?fi ?(?:6 ?e(?![a-z])|[4-7](?![0-9]|[.,][0-9]| ?g(?:hz)?(?![a-z])))",
    **{name: rf"(?:{pattern})(?:{_END}|(?=b(?:and)? ?[0-9]|n[0-9]))" for name, pattern in _TECHNOLOGIES.items()},
}
# These may follow a technology with no space, as in "LTEB13".
_DESIGNATIONS = {
    "gigahertz": rf"(?<![0-9.,]){_GIGAHERTZ} ?g(?:hz)?{_END}",
    "band": rf"(?:(?<![a-z])|(?<=lte)|(?<=dd)|(?<=cdma))(?:bands?[ :#.]{{0,2}}b?|b(?=[0-9])|(?<=lte )b |ca ){_NUMBERS}",
    "n": rf"(?:(?<![a-z0-9])|(?<=nr))(?:bands? ?)?n(?=[0-9]){_NUMBERS}",
}
_WORD = re.compile(
    "|".join(rf"(?P<{kind}>(?<![a-z])(?:{pattern}))" for kind, pattern in _SPELLINGS.items())
    + "".join(rf"|(?P<{kind}>{pattern})" for kind, pattern in _DESIGNATIONS.items())
)
# A bare number counts only straight after its technology: "LTE 13", "GSM 850", "WLAN 2.4".
_MEGAHERTZ = r"[ (]{0,2}(?P<megahertz>(?:[6-9][05]0|[12][0-9][05]0)(?![0-9]|[.,][0-9])(?: ?mhz)?)"
_AFTER = {
    **dict.fromkeys(("lte", "nr", "wcdma", "duplex"), re.compile(rf"{_MEGAHERTZ}| ?(?P<band>{_NUMBERS})")),
    "gsm": re.compile(_MEGAHERTZ),
    "wifi": re.compile(rf" ?(?P<gigahertz>{_GIGAHERTZ}{_NO_QUANTITY}{_END})"),
}
_ONE_NUMBER = re.compile(rf"[0-9]+(?: ?(?:ext|[ace]{_END}))?|(?:(?<![a-z])|(?<=band)|(?<=nii)){_ROMAN}{_END}")
_FILLER = re.compile(r"(?:[\s()/,:+&]|band|uplink|ul|tx|ism|[25]g)*")

# 802.11ac is a standard for 5 GHz, but labs list its modes at 2.4 GHz too, and 802.11a at 6 GHz.
_AMENDMENTS = {
    "a": _Meaning((WI_FI_5,), (WI_FI_6,), vague=True),
    "b": _Meaning((WI_FI_2_4,)),
    "g": _Meaning((WI_FI_2_4,)),
    "n": _Meaning((WI_FI_2_4, WI_FI_5), vague=True),
    "ac": _Meaning((WI_FI_5,), (WI_FI_2_4,), vague=True),
    "ax": _ANY_WI_FI,
    "be": _ANY_WI_FI,
}

_WI_FI_BY_GIGAHERTZ = {
    "2.4": _Meaning((WI_FI_2_4,)),
    "2.45": _Meaning((WI_FI_2_4,)),
    "5": _Meaning((WI_FI_5,)),
    "5.0": _Meaning((WI_FI_5,)),
    "5.1": _Meaning(_among(U_NII, "1"), _among(U_NII, "2A")),
    "5.2": _Meaning(_among(U_NII, "1"), _among(U_NII, "2A")),
    "5.3": _Meaning(_among(U_NII, "2A"), _among(U_NII, "1")),
    "5.4": _Meaning(_among(U_NII, "2C")),
    "5.5": _Meaning(_among(U_NII, "2C")),
    "5.6": _Meaning(_among(U_NII, "2C")),
    "5.7": _Meaning(_among(U_NII, "2C", "3")),
    "5.8": _Meaning(_among(U_NII, "3"), _among(U_NII, "4")),
    "5.9": _Meaning(_among(U_NII, "4", "5")),
    "6": _Meaning((WI_FI_6,)),
}

# Many labs count U-NII-1, 2A, 2C and 3 as bands 1 to 4.
_U_NII_BY_COUNT = {"2": ("2A", "2C"), "2e": ("2C",), "2ext": ("2C",), "3": ("2C", "3"), "4": ("3", "4")}
_LAST_COUNTED = 4

# The numbers of the bands that a round frequency names, as in "UMTS 2100" or "LTE 700".
_BANDS_BY_MEGAHERTZ = {
    600: (71,),
    700: (12, 13, 14, 17, 28, 85),
    750: (13,),
    800: (5, 6, 18, 19, 20, 26, 27),
    850: (5, 26),
    900: (8,),
    1500: (11, 21),
    1700: (4, 9, 66, 70),
    1800: (3,),
    1900: (2, 25, 39),
    2100: (1, 65),
    2300: (30, 40),
    2500: (7, 38, 41),
    2600: (7, 38, 41),
}
_NAMED_FOR_DOWNLINK = {2100: (4, 66)}
_WI_FI_CHANNEL_WIDTHS = ("20", "40")  # so "n20" is a mode of 802.11n as well as a band of NR

_CELLULAR = {"lte": LTE, "nr": NR, "wcdma": WCDMA, "gsm": GSM}
_ANY_CELLULAR = {name: _Meaning(tuple(bands.values()), vague=True, complete=False) for name, bands in _CELLULAR.items()}
_SPACES = str.maketrans(dict.fromkeys("-−–—‐‑‒―_", " "))
_NUMERALS = {"i": 1, "v": 5, "x": 10}


def read_band(text: str) -> Band:
    """The one band that the whole of `text` names. Anything else is a UnitError that lists the choices."""
    folded = _folded(text[: LONGEST_NAME + 1])
    words = _words(folded)
    between = zip([0, *(word.end() for word in words)], [*(word.start() for word in words), len(folded)], strict=True)
    meanings = _meanings(words)
    whole = len(text) <= LONGEST_NAME and all(_FILLER.fullmatch(folded, start, end) for start, end in between)
    if not whole or not meanings or None in meanings:
        raise UnitError(
            f"{quoted(text)} is not the name of a band that rfsym knows.{suggestion(text, BANDS)} "
            f'{SEE_ALL}; or give the frequencies, such as "2402-2480 MHz".'
        )
    named = _narrowed([meaning for meaning in meanings if meaning])
    if reason := next((meaning.unknown for meaning in named if meaning.unknown), ""):
        raise UnitError(f"{quoted(text)}: {reason}")
    choices = _without_wholes(band for meaning in named for band in meaning.bands)
    if len({(band.ranges, band.limits) for band in choices}) > 1:
        raise UnitError(f"{quoted(text)} names several bands. Give one, or a list, of {_listed(choices)}.")
    return choices[0]


def bands_named(text: str) -> tuple[Band, ...]:
    """Every band that free text, such as the label of a row, may name: several if it is ambiguous, or none.

    A cellular technology without a band names none, as it has bands that are not declared here.
    """
    return (_cached_bands_named if len(text) <= LONGEST_NAME else _bands_named)(text)


def _bands_named(text: str) -> tuple[Band, ...]:
    named = _narrowed([meaning for meaning in _meanings(_words(_folded(text))) if meaning])
    return _without_wholes(band for meaning in named if meaning.complete for band in meaning.bands + meaning.loosely)


_cached_bands_named = lru_cache(maxsize=4096)(_bands_named)


def _folded(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).casefold().translate(_SPACES).split())


def _words(folded: str) -> list[re.Match[str]]:
    """The technologies and designations, in their order."""
    words: list[re.Match[str]] = []
    while word := _WORD.search(folded, words[-1].end() if words else 0):
        words.append(word)
        if word.lastgroup in _AFTER and (bare := _AFTER[word.lastgroup].match(folded, word.end())):
            words.append(bare)
    return words


def _meanings(words: list[re.Match[str]]) -> list[_Meaning | None]:
    """What each word stands for. None is for a number that names no band here."""
    technologies = [_technology(word) for word in words]
    wi_fi = "wifi" in technologies
    # A designation belongs to the technology before it, or else to the first one after it.
    technology = next(filter(None, technologies), "")
    meanings: list[_Meaning | None] = []
    for word, own in zip(words, technologies, strict=True):
        if own and (own != "duplex" or technology not in _CELLULAR):
            technology = own
        meanings += _read(word.lastgroup or "", word[0], technology, wi_fi)
    return meanings


def _technology(word: re.Match[str]) -> str:
    if word.lastgroup in ("standard", "mode", "unii", "generation"):
        return "wifi"
    return word.lastgroup if word.lastgroup in _TECHNOLOGIES else ""


def _read(kind: str, word: str, technology: str, wi_fi: bool) -> Iterator[_Meaning | None]:
    if kind in ("bluetooth", "nfc"):
        yield _Meaning((BLUETOOTH if kind == "bluetooth" else NFC,))
    elif kind in ("wifi", "mode"):
        yield _ANY_WI_FI
    elif kind == "generation":
        yield _Meaning((WI_FI_6,), _WI_FI, vague=True) if word.endswith("e") else _ANY_WI_FI
    elif kind == "standard":
        amendments = re.findall(_AMENDMENT, word.rpartition("11")[2])
        meanings = [_AMENDMENTS.get(amendment, _not_declared(f"802.11{amendment}")) for amendment in amendments]
        yield meanings[0] if len(meanings) == 1 else _union(meanings)
    elif kind == "halow":
        yield _not_declared("Wi-Fi HaLow")
    elif kind == "unii":
        numbers = _numbers(word)
        yield from (_u_nii(number, counted="band" in word) for number in numbers)
        if not numbers:
            yield _Meaning((WI_FI_5, WI_FI_6), vague=True)
    elif kind in _CELLULAR:
        yield _ANY_CELLULAR[kind]
    elif kind == "gigahertz":
        yield _by_gigahertz(word.replace(" ", "").replace(",", "."), wi_fi)
    elif kind == "megahertz":
        yield _by_megahertz(int(re.sub("[^0-9]", "", word)), technology)
    elif kind == "n":
        yield from (_nr(number, technology) for number in _numbers(word))
    elif kind == "band":
        yield from (_by_number(number, technology) for number in _numbers(word))


def _by_gigahertz(word: str, wi_fi: bool) -> _Meaning | None:
    """With no word of Wi-Fi, "2.4G" is still the name of a band, but "2.4 GHz" is a frequency and "5G" is NR."""
    if wi_fi or word == "2.4g":
        return _WI_FI_BY_GIGAHERTZ[word.partition("g")[0]]
    return _ANY_CELLULAR["nr"] if word == "5g" else None


def _numbers(word: str) -> list[str]:
    return [number.replace(" ", "") for number in _ONE_NUMBER.findall(word)]


def _number(number: str) -> int:
    """Of `13`, `7c` (a class of carrier aggregation) or `iv`."""
    if digits := re.match("[0-9]+", number):
        return int(digits[0])
    values = [_NUMERALS[letter] for letter in number]
    return sum(-value if value < after else value for value, after in zip(values, [*values[1:], 0], strict=True))


def _u_nii(number: str, *, counted: bool) -> _Meaning:
    key = number if number[0].isdigit() else str(_number(number))
    own, by_count = _among(U_NII, key.upper()), _among(U_NII, *_U_NII_BY_COUNT.get(key, ()))
    if own and not counted and key == number:
        return _Meaning(own, by_count if key == str(_LAST_COUNTED) else ())
    return _Meaning(by_count or own) if by_count or own else _not_declared(f"U-NII-{key.upper()}", U_NII.values())


def _nr(number: str, technology: str) -> _Meaning:
    if number in _WI_FI_CHANNEL_WIDTHS and technology != "nr":
        mode = _AMENDMENTS["n"]
        return mode if technology == "wifi" else _Meaning(_among(NR, _number(number)), mode.bands)
    return _cellular(_number(number), "NR", NR)


def _by_number(number: str, technology: str) -> _Meaning:
    value, roman = _number(number), not number[0].isdigit()
    if technology == "wifi" and value <= _number(max(U_NII)):
        return _u_nii(number, counted=True)
    if technology in ("lte", "nr", "wcdma"):
        return _cellular(value, technology.upper(), _CELLULAR[technology])
    if technology == "gsm":
        shared = [band for band in GSM.values() if value in LTE and band.ranges == LTE[value].ranges]
        named = _among(GSM, value) or tuple(shared)
        return _Meaning(named) if named else _not_declared(f"GSM band {value}", GSM.values())
    cellular = _among(WCDMA, value) + _among(LTE, value) if roman else _among(LTE, value) + _among(WCDMA, value)
    counted = _u_nii(number, counted=True).bands if not technology and value <= _LAST_COUNTED else ()
    return _Meaning(cellular + counted) if cellular else _cellular(value, "LTE", LTE)


def _cellular(number: int, technology: str, bands: Mapping[int, Band]) -> _Meaning:
    if number in bands:
        return _Meaning((bands[number],))
    if number in DOWNLINK_ONLY and bands is not WCDMA:
        return _Meaning(
            unknown=f"band {number} has no uplink, so user equipment does not transmit in it. Leave it out, or give "
            f"a base station's frequencies. The bands with an uplink are {_listed(tuple(bands.values()))}."
        )
    return _not_declared(f"{technology} band {number}", bands.values())


def _by_megahertz(megahertz: int, technology: str) -> _Meaning | None:
    if technology == "gsm":
        return _Meaning((GSM[megahertz],)) if megahertz in GSM else None
    bands: Mapping[int, Band] = _CELLULAR.get(technology, {})
    named = _among(bands, *_BANDS_BY_MEGAHERTZ.get(megahertz, ()))
    return _Meaning(named, _among(bands, *_NAMED_FOR_DOWNLINK.get(megahertz, ())), vague=True) if named else None


def _not_declared(name: str, choices: Iterable[Band] = ()) -> _Meaning:
    known = f", or one of {_listed(listed)}" if (listed := tuple(choices)) else ""
    return _Meaning(unknown=f"rfsym does not know the range of {name}. Give its frequencies{known}.")


def _union(meanings: list[_Meaning]) -> _Meaning:
    """Of "802.11b/g/n", whose n is at 2.4 GHz as the others are, or "802.11a/b/g"."""
    single = [meaning for meaning in meanings if len(meaning.bands) == 1] or meanings
    bands = tuple(band for meaning in single for band in meaning.bands)
    return _Meaning(bands, tuple(band for meaning in meanings for band in meaning.bands + meaning.loosely), vague=True)


def _narrowed(meanings: list[_Meaning]) -> list[_Meaning]:
    """Without the words that a more specific one narrows: "WLAN" beside "802.11a", and that beside "U-NII-1"."""
    distinct = list(dict.fromkeys(meanings))
    return [meaning for meaning in distinct if not any(_narrows(other, meaning) for other in distinct)]


def _narrows(narrow: _Meaning, wide: _Meaning) -> bool:
    if not wide.vague or narrow is wide:
        return False
    if narrow.unknown:
        return True
    related = _family(narrow.bands[0]) == _family(wide.bands[0])
    return related and (not narrow.vague or len(set(narrow.bands)) < len(set(wide.bands)))


def _family(band: Band) -> str:
    return "Wi-Fi" if band.name.startswith("U-NII") else band.name.split()[0]


def _without_wholes(bands: Iterable[Band]) -> tuple[Band, ...]:
    """Each once, and without "Wi-Fi 5 GHz" where one of its parts is named."""
    named = {band.name: band for band in bands}.values()
    parts = [band for band in named if band.name.startswith("U-NII")]
    return tuple(band for band in named if band not in _WI_FI or not any(band.covers(part.low) for part in parts))


def _listed(bands: tuple[Band, ...]) -> str:
    if len(bands) <= MOST_CHOICES_WITH_RANGES:
        return ", ".join(f"{band} ({band.range_words})" for band in bands)
    return ", ".join([bands[0].name, *(band.name.split()[-1] for band in bands[1:])])
