"""A reader with a calculator can redo each line from the digits shown. The calculator here reads the printed LaTeX."""

import random
import re
from decimal import ROUND_FLOOR, ROUND_HALF_UP, Decimal, localcontext

import pytest

import rfsym
from rfsym.documents.appendix.outline import calculations
from rfsym.documents.model import Equation, Math, Paragraph, runs
from rfsym.documents.writers.measure import EQUATION_WIDTH, equation_lines, math_width
from rfsym.examples import EXAMPLES
from tests.assess.devices import radio
from tests.documents.samples import ALL_RULES, device

UNIT = r"\\,(?:\\text\{[^{}]*\}|\\mu|\\Omega|\\%|\{\\cdot\})+(?:\^\{2\})?"
GROUP = r"\{([^{}]*)\}"
FUNCTIONS = {
    "D": Decimal,
    "PI": Decimal("3.14159265358979323846264338328"),
    "SQRT": Decimal.sqrt,
    "LOG": Decimal.log10,
    "MAX": max,
    "MIN": min,
    "FLOOR": lambda value: value.to_integral(ROUND_FLOOR),
    "ROUND": lambda value, places=0: value.quantize(Decimal(10) ** -places, ROUND_HALF_UP),
}
SPELLINGS = {
    r"\left\lfloor": "FLOOR(",
    r"\right\rfloor": ")",
    r"\left": "",
    r"\right": "",
    r"\times": "*",
    r"\pi": "*PI",
    r"\log_{10}": "LOG",
    r"\max": "MAX",
    r"\min": "MIN",
    r"\text{round}": "ROUND",
    r"\;": "",
}


def calculated(side):
    """None for a side with symbols in it."""
    text = re.sub(UNIT, "", re.sub(r"([\d.]+) \\times 10\^\{(-?\d+)\}(?=\\,|$|\})", r"\1e\2", side))
    for latex, python in SPELLINGS.items():
        text = text.replace(latex, python)
    text, before = text.replace("{*PI", "{PI"), None
    while before != text:
        before, text = text, re.sub(rf"\\frac{GROUP}{GROUP}", r"((\1)/(\2))", text)
        text = re.sub(rf"\^{GROUP}", r"**(\1)", re.sub(rf"\\sqrt{GROUP}", r"SQRT(\1)", text))
    if re.search(r"[A-Za-z\\]", re.sub("|".join([*list(FUNCTIONS)[1:], r"(?<=\d)e(?=-?\d)"]), "", text)):
        return None
    with localcontext(prec=40):
        return eval(re.sub(r"\d[\d.]*(?:e-?\d+)?", r"D('\g<0>')", text), dict(FUNCTIONS))


def lines(keys):
    for block in calculations(rfsym.evaluate(keys)).blocks:
        if isinstance(block, Equation):
            yield [re.sub(r"^= | (\\le|\\ge|<|>) 1$", "", side) for side in block.sides]
        elif isinstance(block, Paragraph):
            yield from (run.latex.split(" = ") for run in runs(block.text) if isinstance(run, Math))


def made_up(seed):
    pick = random.Random(seed)
    sources = (
        {"power": f"{pick.uniform(-10, 50):.2f} dBm", "gain": f"{pick.uniform(-3, 12):.2f} dBd", "duty": "37.5 %"},
        {"field": f"{pick.uniform(50, 110):.2f} dBµV/m @ 3 m", "tolerance": "1.5 dB", "loss": "0.7 dB"},
        {"power": f"{pick.uniform(1, 900):.3f} mW", "gain": ["2.2 dBi", "3.1 dBi"], "correlated": True},
    )
    radios = [radio(str(n), f"{10 ** pick.uniform(1.2, 3.77):.1f} MHz", **keys) for n, keys in enumerate(sources)]
    return device(*radios, rules=ALL_RULES, distance=f"{10 ** pick.uniform(0.6, 3):.1f} mm", interpolate=seed % 2 == 0)


DEVICES = [*(path for name, path in EXAMPLES.items() if name != "template"), *map(made_up, range(8))]


def test_the_calculator():
    assert (
        calculated(r"\frac{\left(3\,\text{mW} + 1\right)^{2}}{\sqrt{4\,\text{GHz}}} \times 10^{-10\,\text{dB}/10}") * 10
        == 8
    )
    assert calculated(r"\frac{P}{2}") is None


@pytest.mark.parametrize("keys", DEVICES, ids=range(len(DEVICES)))
def test_each_line_can_be_redone_from_the_digits_shown(keys):
    redone = 0
    for sides in lines(keys):
        values = [(side, value) for side in sides if (value := calculated(side)) is not None]
        worked = [
            index
            for index, (side, _) in enumerate(values[:-1])
            if not re.fullmatch(r"-?[\d.]+", re.sub(UNIT, "", side))
        ]
        if worked and not re.fullmatch(r"[\d.]+ \\times 10\^\{-?\d+\}", re.sub(UNIT, "", values[worked[0]][0])):
            exact, printed = values[worked[0]][1], values[worked[0] + 1][1]
            assert abs(exact - printed) <= Decimal("0.5000001").scaleb(printed.as_tuple().exponent), sides
            redone += 1
        elif len(sides) > 3:
            assert len(values) == len(sides) - 2 or not any("\\frac" in each for each in sides), sides
    assert redone > (2 if keys == EXAMPLES["charger"] else 8)


@pytest.mark.parametrize("keys", DEVICES[-4:], ids=range(4))
def test_equations_are_broken_to_fit_and_lose_nothing(keys):
    for block in calculations(rfsym.evaluate(keys)).blocks:
        if isinstance(block, Equation):
            broken = equation_lines(block.sides)
            assert all(math_width(broken[0][0] + rest) <= EQUATION_WIDTH + 1.2 for _, rest in broken)
            whole = "".join(left + rest for left, rest in broken).replace(r"\quad", "")
            whole = whole.replace(r"\text{[}", r"\left(").replace(r"\text{]}", r"\right)")
            assert whole.replace(" ", "") == "".join(block.sides).replace(" ", "")
