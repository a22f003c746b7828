"""Which quantities a name in a formula can stand for, by its letters, its words or its unit."""

import re
from functools import cache, lru_cache

from rfsym.review.catalogue.chains import POWERS, Roles
from rfsym.review.catalogue.pieces import ANY_POWER, NEUTRAL, all_symbols, family, family_of, folded
from rfsym.review.lexicon import labels, roles
from rfsym.review.lexicon.units import unit_spans
from rfsym.units import UNITS, Unit

_INDEX = r"(?:_\w+|\d{1,2}|[ijkn])?"
# The symbols that labs use in equations. The first row that matches decides.
_SYMBOLS = tuple(
    (re.compile(pattern), frozenset(meant))
    for pattern, *meant in (
        (r"(?i:p_?th|erp_?th|erp_?20|eirp_?th|p_?50|p_?lim)\w*", roles.THRESHOLD),
        (rf"(?i:[cl]?p_?d|pfd|mpe){_INDEX}", roles.DENSITY),
        (r"S(?:_\w+|\d|[a-z]|nf|ff|(?:t|nf)?max|surface|(?:lim(?:it)?|L)[ijn\d]?|eq)?", roles.DENSITY),
        (r"(?i:e\.?i\.?r\.?p\.?|p_?eirp)\w*", roles.EIRP),
        (r"(?i:e\.?r\.?p\.?|p_?erp)\w*", roles.ERP),
        (r"(?i:sar)(?:_\w+|\d\w*|[ijkn]|est)?", roles.SAR),
        (
            r"(?:P|p(?=$|_|t|out))(?:_\w+|\d|(?i:t|o|out|in|tx|max|avg?|ave|peak|pk|cond|meas)|[aci])?|TP|PEP",
            roles.POWER,
        ),
        (r"(?:G|g(?=$|_|t))(?:_\w+|\d|(?i:t|tx|ant|max|num|es)|[ainN])?|AG", roles.GAIN),
        (r"[Rr](?:_\w+|\d|i|n?f|ff|t|min|safe)?|d(?:_\w+|\d|min|[Mm]eas)", roles.DISTANCE),
        ("d", roles.DISTANCE, roles.DIAMETER),
        ("D", roles.DISTANCE, roles.DIAMETER, roles.DUTY),
        (r"[fF](?:_\w+|c)?", roles.FREQUENCY),
        (r"E(?:_\w+|\d|i|max|[Mm]eas|lim(?:it)?|L)?|FS", roles.FIELD),
        (r"H(?:_\w+|\d|i|lim(?:it)?|L)?", roles.H_FIELD),
        ("λ|lambda|W[lL1]", roles.WAVELENGTH),
        ("η|eta", roles.EFFICIENCY),
        ("n", roles.EFFICIENCY, roles.ANTENNAS),
        (r"N(?:_?(?i:ant|tx))?", roles.ANTENNAS, roles.EXCLUSION_VALUE),
        (r"A(?:_\w+)?", roles.AREA),
        (r"L(?:_\w+|[cC])?|CL", roles.LOSS),
        ("DC|DF|D_?[cC]", roles.DUTY),
        ("TER", roles.RATIO),
    )
)
_LIMIT = re.compile(rf"(?i){labels.LIMIT_WORDS}|lim[ijkn\d]\b|^(?-i:[SEH]_?L)[ijkn\d]?$|[p_]th(?:_?[a-z\d])?\b|^lpd")
_AFTER_HEAD = re.compile(r"[,(\[;]| - | (?:as|of|to|in|into|at|from|for|with|between|including|relative|over|per|is)\b")


@lru_cache(maxsize=4096)
def customary_roles(symbol: str) -> Roles:
    return next((meant for pattern, meant in _SYMBOLS if pattern.fullmatch(symbol)), frozenset())


@cache
def _declared() -> dict[str, Roles]:
    """By a folded notation of the catalogue, or by the name of a role."""
    found: dict[str, Roles] = {}
    for symbol in all_symbols():
        meant = POWERS if family_of(symbol) == ANY_POWER else {family_of(symbol)}
        found[folded(symbol.notation)] = found.get(folded(symbol.notation), frozenset()) | meant
        found[f" {symbol.role.replace('_', ' ')}"] = frozenset({family(symbol.role)})
    return found


def declared_roles(symbol: str) -> Roles:
    """What the catalogue writes with this symbol."""
    return _declared().get(folded(symbol), frozenset())


@lru_cache(maxsize=4096)
def described_roles(words: str) -> Roles:
    """What words describe. Their head noun decides: "EIRP including the gain" is no gain, "MPE distance" no density."""
    text = " ".join(re.sub(rf"(?i)\b(?:{labels.TOTAL_WORDS})\b|_|(?<=[a-z]{{3}})\d\b", " ", words).split())
    head = _AFTER_HEAD.split(text)[0].split()
    whole = " ".join(head)
    endings = [] if is_limit(whole) else [" ".join(head[-count:]) for count in (1, 2)]
    for phrase in filter(None, (*endings, whole, text)):
        named = labels.roles_named(phrase)
        if named == (roles.POWER,):
            meant = {family(reading.role) for reading in labels.readings(text, UNITS["mW"])} or set(named)
            return frozenset(meant | ({roles.TOLERANCE} if labels.has(r"^tune.?up$", text) else set()))
        if named == labels.LIMITS and labels.has("power", phrase):
            return frozenset({roles.THRESHOLD})
        if named == (roles.FIELD,) and labels.has(r"magnetic|\bh.field", text):
            return frozenset({roles.H_FIELD})
        if named == (roles.FIELD,) and labels.has(r"(?:near|far).field$", phrase):
            return frozenset({roles.DISTANCE})
        if (
            named
            and named != labels.RESULTS
            and not (named == (roles.FIELD,) and phrase.lower() == "field" != text.lower())
        ):
            return frozenset(map(family, named)) - {roles.TOTAL}
    declared = (_declared().get(f" {phrase.lower()}") for phrase in (whole, *reversed(endings)))
    return next(filter(None, declared), frozenset())


@cache
def unit_roles(unit: Unit) -> Roles:
    """What a quantity in this unit can be."""
    if unit.dimension == "ratio" or unit.name == "numeric":
        return NEUTRAL | {roles.GAIN, roles.EFFICIENCY, roles.RATIO}
    return frozenset(family(symbol.role) for symbol in all_symbols() if symbol.unit.dimension == unit.dimension)


def is_limit(words: str) -> bool:
    return bool(_LIMIT.search(words))


@lru_cache(maxsize=4096)
def units_in(words: str) -> tuple[Unit, ...]:
    return tuple(dict.fromkeys(unit for unit, _, _ in unit_spans(words)))
