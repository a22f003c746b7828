"""What each departure from the plainest reading costs a binding. The cheapest binding is the likeliest.

The weights are chosen, not fitted: only their order matters, and the bounds that the judge sets on their sum.
"""

from rfsym.review.extract.conditions import Citation
from rfsym.review.extract.outline import Reach

REACH = {
    Reach.OWN: 0.0,
    Reach.HEADING: 0.1,
    Reach.SHARED: 0.4,
    Reach.GIVEN: 0.7,
    Reach.STATED: 0.8,
    Reach.NAMED: 0.9,
    Reach.SAME_ROW: 1.0,
    Reach.ASSUMED: 2.0,
    Reach.FAR: 2.5,
}
CITATION = {
    Citation.LABEL: 0.0,
    Citation.NEARBY: 0.2,
    Citation.ELSEWHERE: 0.6,
    Citation.GIVEN: 0.8,
    Citation.NOWHERE: 1.6,
}

STEP = 0.2
"""For each formula in a chain."""
RANK = 0.1
"""For each likelier figure of the same role."""
OTHER_READING = 0.7
"""For a figure that is taken in another role or unit than its likeliest."""
INSIDE_RANGE = 0.3
"""For a frequency somewhere inside a band, and not at one of its ends."""
VARIANT = 0.05
"""For each way of using a formula after the commonest."""
FACTOR_LEFT_OUT = 0.5
"""For a tolerance, duty cycle or loss in the result's own row or block that is not applied."""
LESS_LIKELY_SETTING = 0.5
"""For an authority, tier or body part that the report allows, but does not name nearest."""
FIXED_THRESHOLD = 0.7
"""For a threshold that depends on nothing, such as 1 mW: reports mention it far more often than they use it."""
STAND_IN = 0.5
"""For an EIRP or ERP where a rule takes conducted power, or a separation for a measuring distance."""

PUT_RIGHT = 0.3
"""For what a wrong figure should have been: a typing slip is not carried on."""

RIVAL = 1.0
"""A binding that costs no more than this above the cheapest is as good a reading of the report."""
MOST_TO_QUERY = 3.2
"""A dearer binding is too far-fetched to trouble the reviewer with."""
LUCK = 0.1
"""A match by a dearer binding confirms a figure only if the chance of it is under this."""
MOST_KEPT = 40
"""How many bindings of one role the search keeps."""
