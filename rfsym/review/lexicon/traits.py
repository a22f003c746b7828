"""What a label says of a figure besides its quantity: that it includes the tolerance, is a sum, is the worst case."""

from enum import Enum
from functools import lru_cache

from rfsym.review.lexicon.labels import TOTAL_WORDS, has


class Trait(Enum):
    TUNED = r"tune(?!.?up (?:target|nominal))|toleran|upper|production spread|\+ ?tol"
    TARGET = r"^(?!.*gain).*(?:target|nominal|\brated|typical)"
    MAXIMUM = r"\bmax"
    MEASURED = r"measur(?:ed|ement)|\bmeas\b|reading|test result"
    AVERAGED = r"av(?:era)?ge?\b|averaged|_avg?\b|source.?based|duty|frame|\bmean\b"
    TIME_AVERAGED = r"time.?av|source.?based|duty|frame"
    AFTER_LOSS = (
        r"(?:\bat|\bto|into) (?:the )?(?:ant|feed|omt)|delivered|after .{0,12}loss|\bnet\b|effective(?! rad)"
        r"|antenna input"
    )
    TOTAL = rf"{TOTAL_WORDS}|mimo power|(?<![\w.])\d ?\+ ?\d(?![\w.])"
    CHAIN = (
        r"\b(?:ant(?:enna)?|chain|port|path|core|tx|g)\.? ?_?#?(?:\d|(?-i:[A-D]))\b(?![.,]\d)|\b(?:main"
        r"|aux)\b(?! refl| beam| lobe)"
    )
    DIRECTIONAL = r"directional|\bdir\b|array|beamform|correlated|composite|\bdg\b"
    GREATER = r"greater|higher|larger|max\w*\.? ?(?:\(|of)[^)]*(?:,|and|or)"
    WORST = r"worst|highest|greatest|largest|all (?:the )?modes|\bmax\w*\.? (?:result|value|ratio|power density|mpe)"
    ROUNDED = r"\bround|nearest"
    SCALED = r"reported|scaled|adjusted|corrected"
    ESTIMATED = r"estimat|\best\b"
    BY_EXPOSURE = r"mpe|exposure|density|1\.1310|rss.?102"
    BY_SERVICE = r"e\.?i?\.?r\.?p|power limit|service|svc|radiated|part \d\d|rule part"
    CENTRE = r"cent(?:er|re)|middle"


@lru_cache(maxsize=4096)
def traits_in(label: str) -> frozenset[Trait]:
    return frozenset(trait for trait in Trait if has(trait.value, label))
