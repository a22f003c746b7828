"""Whatever the text, the lexicon and the readers of mathematics end, raise nothing, and point into the text."""

import math
import random
from pathlib import Path

import pytest

from rfsym import RfsymError, check_formula
from rfsym.review.checks.copied_tables import copied_tables
from rfsym.review.checks.formulas import printed_formulas
from rfsym.review.extract.arithmetic import worked_arithmetic
from rfsym.review.extract.expressions.tokens import tokens_of
from rfsym.review.extract.passage import passage_of_text
from rfsym.review.lexicon.markup import plain
from rfsym.review.lexicon.numbers import numbers_in
from rfsym.review.lexicon.units import unit_spans
from tests.review.checks.printed_reports import cases
from tests.review.checks.test_copied_tables import LAYOUTS, TABLES
from tests.review.extract.test_arithmetic import RIGHT, WRONG

SEEDS = range(4)
TEXTS_PER_SEED = 100
PIECES = (
    *[
        "0",
        "1",
        "2",
        "10",
        "20",
        "0.0",
        "-3",
        "1,234",
        "1.2.3",
        "1e99",
        "1e-99",
        "99999999999999999999",
        ".5",
        "300-1500",
        "10^400",
        "²",
        "½",
        "٣",
    ],
    *[
        "=",
        "=",
        "≤",
        "<",
        ">",
        "+",
        "-",
        "*",
        "/",
        "^",
        "(",
        ")",
        "(",
        ")",
        "[",
        "]",
        "{",
        "}",
        ",",
        ".",
        ";",
        ":",
        "_",
        "|",
        "$",
        "%",
        "√",
        "Σ",
        "π",
        "λ",
        "×",
        "·",
        "…",
        "x",
        "\\frac",
        "\\sqrt",
        "\\left",
        "\\text{",
        "\\\\",
    ],
    *[
        "S",
        "P",
        "G",
        "R",
        "d",
        "f",
        "E",
        "EIRP",
        "Pth",
        "log",
        "sqrt",
        "ln",
        "max",
        "min",
        "round",
        "exp",
        "in",
        "where",
        "mW",
        "dBm",
        "dBi",
        "cm",
        "MHz",
        "V/m",
        "mW/cm2",
        "W/kg",
    ],
    *(" ", " ", "    ", "\n", "\n\n", "\t", "-----", "\ue000", "\ue001", "\x00", "power density", "(max. power, mW)"),
)
PRINTED = Path(__file__).parent.parent / "checks" / "printed"
FORMULAS = [
    *(case for path in sorted(PRINTED.glob("*.txt")) for case in cases(path.read_text("utf-8"))),
    *(case.split(" ⇒ ")[0] for case in cases(RIGHT + WRONG)),
]
COPIES = [layout(table) for table, *_ in TABLES.values() for layout in LAYOUTS.values()]


def damaged(text, rng):
    for _ in range(rng.randint(1, 4)):
        start = rng.randrange(len(text) + 1)
        text = text[:start] + rng.choice(("", *PIECES)) + text[start + rng.choice((0, 0, 1, 3)) :]
    return text


def texts(seed):
    rng = random.Random(seed)
    for _ in range(TEXTS_PER_SEED // 2):
        yield rng.choice(("", " ")).join(rng.choices(PIECES, k=rng.randint(1, 25)))
        yield damaged(rng.choice(COPIES if rng.random() < 0.1 else FORMULAS), rng)


@pytest.mark.parametrize("seed", SEEDS)
def test_numbers_units_and_tokens_lie_in_order_inside_the_text(seed):
    for source in texts(seed):
        text, origins = plain(source)
        assert len(origins) == len(text) + 1, source
        assert all(0 <= origin <= len(source) for origin in origins), source
        numbers = list(numbers_in(text))
        assert all(math.isfinite(n.value) and text[n.start : n.end] == n.printed for n in numbers), source
        for spans in (
            [(number.start, number.end) for number in numbers],
            [(start, end) for _, start, end in unit_spans(text)],
            [(token.start, token.end) for token in tokens_of(text, 0, len(text))],
        ):
            ends = [0, *(end for span in spans for end in span), len(text)]
            assert ends == sorted(ends), source


@pytest.mark.parametrize("seed", SEEDS)
def test_any_text_gives_checks_that_quote_it(seed):
    for source in texts(seed):
        passage = passage_of_text(source)
        for check in (*printed_formulas(passage), *copied_tables(passage).checks):
            assert check.printed in " ".join(source.split()), source
            assert check.status != "error" or check.recomputed or check.kind == "table", source
        for worked in worked_arithmetic(passage):
            assert all(math.isfinite(reading.value) for reading in worked.readings), source
            assert worked.readings, source


@pytest.mark.parametrize("seed", SEEDS)
def test_any_typed_text_is_checked_or_refused_in_one_line(seed):
    for source in texts(seed + len(SEEDS)):
        try:
            message = check_formula(source).message
        except RfsymError as error:
            message = str(error)
        assert message, source
        assert "\n" not in message, source
