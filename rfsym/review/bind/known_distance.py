"""The reviewer's distance among those that the report prints."""

import math
from dataclasses import replace

from rfsym.review.bind import weights as w
from rfsym.review.bind.binding import Leaf
from rfsym.review.extract.outline import Reach
from rfsym.review.known import Known
from rfsym.review.lexicon import roles as r

_PLAIN = (Reach.OWN, Reach.HEADING, Reach.SHARED)


def with_known_distance(printed: list[Leaf], known: Known) -> list[Leaf]:
    """What the report states for a result itself stands. Otherwise the reviewer chooses, or fills the gap."""
    metres = known.metres
    stated = [leaf for leaf in printed if leaf.figure and leaf.figure.role == r.DISTANCE]
    if not known.distance or metres is None or any(leaf.reach in _PLAIN for leaf in stated):
        return printed
    given = Leaf(r.DISTANCE, metres, w.REACH[Reach.GIVEN], known.distance.unit, Reach.GIVEN)
    same = [leaf for leaf in stated if math.isclose(leaf.value, metres, rel_tol=0.01)]
    if same:
        return [replace(same[0], cost=given.cost, reach=Reach.STATED, is_sole=True)]
    is_contradicted = any(leaf.reach is not Reach.FAR and leaf.figure and leaf.figure.has_unit for leaf in stated)
    return printed if is_contradicted else [given]
