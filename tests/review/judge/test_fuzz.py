"""Whatever stands in the place of a report's figures and words, the checker gives a review that JSON can hold."""

import json
import random
import re

import pytest

from tests.review.judge.reports import SAMPLES, reviewed

EXTREMES = (
    "0",
    "0.0",
    "-0",
    "-1",
    "1e24",
    "1e-24",
    "99999999",
    "-9999",
    "0,000",
    "5±0",
    "0-0",
    "<0",
    "",
    "\n",
    "|",
    "=",
)


def mangled(text, rng):
    tokens = re.split(r"(\d+(?:\.\d+)?|\s+)", text)
    numbers = [at for at, token in enumerate(tokens) if token[:1].isdigit()]
    for at in [*rng.sample(numbers, min(len(numbers), rng.randint(1, 6))), rng.randrange(len(tokens))]:
        tokens[at] = rng.choice(EXTREMES)
    return "".join(tokens)


def check_mangled(seed):
    rng = random.Random(seed)
    review = reviewed(mangled(SAMPLES[rng.choice(sorted(SAMPLES))], rng))
    assert json.loads(json.dumps(review.to_dict(), allow_nan=False))["counts"] == review.counts


@pytest.mark.parametrize("seed", [*range(40), 125, 1002, 100204])
def test_a_mangled_report_is_reviewed(seed):
    check_mangled(seed)
