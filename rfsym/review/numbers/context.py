"""Which rules a report cites, and so which relations its figures can be held to."""

import re
from bisect import bisect_right
from collections.abc import Collection
from enum import IntEnum
from functools import cache

from rfsym.review.numbers import roles as r
from rfsym.review.numbers.figures import Figure
from rfsym.review.numbers.labels import last_of
from rfsym.review.numbers.notation import plain
from rfsym.review.numbers.relations import Relation, relations
from rfsym.review.report import Place, Report


class Standing(IntEnum):
    BARRED = 0
    POSSIBLE = 1
    """It confirms a figure whose digits rule out luck, and accuses none."""
    MEANT = 2


FCC = r"\bfcc\b(?!\s?id)|1\.13(?:07|10)|2\.109[13]|\boet\b|\bkdb|\bcfr\b"
ISED = r"\brss\b|rss.?102|\bised\b|(?-i:\bIC\b)(?!\s?(?:id|:\s?\d))|canad|safety code"
EU = r"62311|62479|50665|50385|50663|icnirp|1999/519|(?-i:\b(?:EU|CE)\b)|arpansa|2772"
ISSUE_6 = r"issue\s?6"
DISH = r"dish|parabol|earth station|reflector|aperture|near.{0,2}field (?:region|zone)|\br_?\s?nf\b"
SAR_BASED = r"1\.1307\s?\(b\)\s?\(3\)|\bp_?\s?th\b|sar.based|\bd04\b|\b3060\b|erp.?\s?20"
ERP_BASED = r"1\.1307\s?\(b\)\s?\(3\)|mpe.based|erp.based|\bd04\b|19\.2\s?[x×*]?\s?r|threshold erp|erp.?\s?(?:th|limit)"
ONE_MILLIWATT = r"\b1.?mw\b.{0,20}exempt|\(3\)\s?\(i\)\s?\(a\)|exempt.{0,80}\b1.?mw|blanket"
EXCLUSION = r"447498(?!\s?d04)|exclusion|\b1.?g sar"
OCCUPATIONAL = r"occupational|(?<!un)(?<!un-)controlled|professional|\bworker"
GENERAL = r"general p|un-?controlled|\bpublic\b"
LIMB = r"limb|extremit|\b10.?g\b|wrist|hand.?held"

TOPICS = {
    **dict.fromkeys((r.DENSITY, r.DENSITY_LIMIT), r"densit|\bmpe\b|w\s?/\s?c?m|permissible"),
    **dict.fromkeys((r.EXCLUSION_VALUE, r.NUMERIC_THRESHOLD), r"447498|exclu|\bsar\b"),
    **dict.fromkeys((r.SAR, r.SAR_LIMIT), r"w\s?/\s?kg|estimat"),
    r.FIELD_LIMIT: r"v\s?/\s?m",
}

# By the start of a formula's id: the authority, and the words that show the report to be using the formula.
# A formula that is not listed can confirm a figure, and cannot accuse one.
_CUES: dict[str, tuple[str, str]] = {
    "physics.": ("", ""),
    "physics.peak_eirp": ("", r"peak e\.?i"),
    "exposure.": ("", ""),
    "fcc.": (FCC, ""),
    "fcc.one_milliwatt_threshold": (FCC, ONE_MILLIWATT),
    "fcc.sar_exemption_threshold": (FCC, SAR_BASED),
    "fcc.erp_exemption_threshold": (FCC, ERP_BASED),
    "kdb447498.": ("", ""),
    "kdb447498.exclusion_threshold": (FCC, EXCLUSION),
    "kdb447498.estimated_sar": ("", "estimat"),
    "kdb447498.superseded": (FCC, r"60\s?/\s?f"),
    "kdb447498_d04.limb": (FCC, LIMB),
    "rss102_i5.": (ISED, ISED),
    "rss102_i6.": (ISED, ISSUE_6),
    "rss102_i5.implant": (ISED, "implant"),
    "rss102_i6.implant": (ISED, "implant"),
    "sc6.": (ISED, ISED),
    "icnirp1998.": (EU, EU),
    "icnirp2020.": (EU, r"icnirp\D{0,30}2020|\bs-1\b"),
    "en62479.": (EU, "62479|50663"),
    "en62311.": (EU, EU),
    "oet65.power_density_from_erp": ("", ""),
    "oet65.dish": ("", ""),
    "oet65.ground": ("", r"reflect(?!or)|2\.56|0\.64"),
    "oet65.full": ("", r"(?:full|100\s?%|total|perfect)\W+(?:\w+ )?reflect"),
    "oet65.broadcast": ("", r"33\.4"),
}
_RARELY_MEANT = re.compile(r"stimulation|whole_body|sar_based_|local_|absorbed|coil|cylinder|sector|off_beam")
_MEASUREMENT = ("phantom", "tissue|liquid", "dasy|robot|probe", "drift", "zoom scan|area scan", "permittivity")
_NEAR_LINES = 6


@cache
def _cue(id: str) -> tuple[str, str] | None:
    starts = [start for start in _CUES if id.startswith(start)]
    return _CUES[max(starts, key=len)] if starts else None


def authority_of(relation: Relation) -> str:
    """Empty for physics and arithmetic."""
    return (_cue(relation.id) or ("",))[0] if relation.formula else ""


class Context:
    """The report's words, without its copies of the limit tables."""

    def __init__(self, report: Report, copied: Collection[int] = ()) -> None:
        self.lines = [line for line in report.lines if line.place.index not in copied]
        self._texts = [plain(line.text) for line in self.lines]
        self._found: dict[str, list[Place]] = {}
        self._indexes: dict[str, list[int]] = {}
        self._relations: dict[tuple[r.Role, Surroundings], list[tuple[Relation, Standing, float]]] = {}
        self.is_measurement = sum(map(self.mentions, _MEASUREMENT)) >= 3
        """Whether it is a report of SAR measurements, whose many tables are mostly of other things."""

    def places(self, pattern: str) -> list[Place]:
        if pattern not in self._found:
            search = re.compile(pattern, re.IGNORECASE).search
            self._found[pattern] = [
                line.place for line, text in zip(self.lines, self._texts, strict=True) if search(text)
            ]
            self._indexes[pattern] = [place.index for place in self._found[pattern]]
        return self._found[pattern]

    def text_at(self, place: Place) -> str:
        return self._texts[bisect_right(self.lines, place.index, key=lambda line: line.place.index) - 1]

    def mentions(self, pattern: str) -> bool:
        return bool(self.places(pattern))

    def lines_since(self, pattern: str, place: Place) -> float:
        """How many lines above the place the pattern last occurs."""
        self.places(pattern)
        at = bisect_right(self._indexes[pattern], place.index)
        return place.index - self._indexes[pattern][at - 1] if at else float("inf")

    def surroundings(self, figure: Figure) -> "Surroundings":
        words = " ".join([*(row.words for row in figure.rows[:1]), figure.label])
        named = tuple(each for each in (FCC, ISED, EU) if last_of(each, words) >= 0)
        since = {each: self.lines_since(each, figure.place) for each in (FCC, ISED, EU)}
        tier = last_of(OCCUPATIONAL, words) - last_of(GENERAL, words)
        if not tier:
            above = [self.lines_since(each, figure.place) for each in (OCCUPATIONAL, GENERAL)]
            near = above[0] < above[1] and (above[0] <= 4 * _NEAR_LINES or not self.mentions(GENERAL))
            tier_is = "near" if near or above[0] <= 1 else ""
        else:
            tier_is = "occupational" if tier > 0 else "general"
        limb = last_of(LIMB, words) >= 0 or self.lines_since(LIMB, figure.place) <= _NEAR_LINES
        return named, min(since, key=since.__getitem__), tier_is, limb

    def relations(self, role: r.Role, surroundings: "Surroundings") -> list[tuple[Relation, Standing, float]]:
        """Those that give a role and are not barred."""
        if (role, surroundings) not in self._relations:
            found = [(each, *self._standing(each, surroundings)) for each in relations().get(role, ())]
            self._relations[role, surroundings] = [each for each in found if each[1]]
        return self._relations[role, surroundings]

    def _standing(self, relation: Relation, surroundings: "Surroundings") -> tuple[Standing, float]:
        """Whether the relation is meant for a figure in these surroundings, and what using it costs there."""
        named, latest, tier, limb = surroundings
        cue = _cue(relation.id) if relation.formula else ("", "")
        if cue is None or (
            _RARELY_MEANT.search(relation.id) and relation.formula and relation.formula.nature == "limit"
        ):
            return (Standing.POSSIBLE if not relation.options else Standing.BARRED), 3
        authority, words = cue
        standing, cost = Standing.MEANT, 0.0
        if words and not self.mentions(words):
            if authority != FCC and not (authority and self.mentions(authority)) and relation.options:
                return Standing.BARRED, 0
            standing, cost = Standing.POSSIBLE, 2
        if authority and authority not in (named or (latest,)):
            cost += 0.4
            # Before Issue 5, ISED's limits were the FCC's, so those stay meant unless the report is European.
            foreign = not self.mentions(FCC) and self.mentions(EU) if authority == FCC else bool(named)
            standing = min(standing, Standing.POSSIBLE) if foreign else standing
        options = dict(relation.options)
        if relation.formula and any(option.name == "tier" for option in relation.formula.options):
            if tier == ("general" if "tier" in options else "occupational"):
                return (Standing.BARRED if "tier" in options else Standing.POSSIBLE), 2
            if "tier" in options and not tier:
                standing = min(standing, Standing.POSSIBLE if self.mentions(OCCUPATIONAL) else Standing.BARRED)
        if "body" in options and not limb:
            standing = min(standing, Standing.POSSIBLE if self.mentions(LIMB) else Standing.BARRED)
        if set(options) - {"tier", "body"}:
            standing = min(standing, Standing.POSSIBLE)
        return standing, cost


Surroundings = tuple[tuple[str, ...], str, str, bool]
"""The authorities that a figure's own label names, the one last named above it, its tier, and whether limbs are."""
