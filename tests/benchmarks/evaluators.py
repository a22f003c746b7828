"""Our evaluators beside careful hand-written code, lambdify and pint, for P_th and the MPE table.

The hand-written code and the pint code check their ranges, as ours does. Each pair is timed in turn, and the best
times are compared. Points are random and in no order, so that no branch can be predicted.
"""

import time
import tracemalloc
from collections import deque
from itertools import starmap
from math import log10, sqrt

import numpy as np
import pint
import sympy

from rfsym.rules.catalogue import formula

POINTS = 5_000_000
CALLS = 20_000
QUANTITY_CALLS = 300


def threshold_by_hand(f, d):
    if not (0.3 <= f <= 6.0 and 0.5 <= d <= 40.0):
        raise ValueError("out of range")
    erp = 2040.0 * f if f < 1.5 else 3060.0
    x = -log10(60.0 / (erp * sqrt(f)))
    return erp * (d / 20.0) ** x if d <= 20.0 else erp


def limit_by_hand(f):
    if not 0.3 <= f <= 100000.0:
        raise ValueError("out of range")
    if f <= 1.34:
        return 100.0
    if f <= 30.0:
        return 180.0 / (f * f)
    if f <= 300.0:
        return 0.2
    if f <= 1500.0:
        return f / 1500.0
    return 1.0


def _check(values, low, high):
    if not (values.min() >= low and values.max() <= high):
        raise ValueError("out of range")


def threshold_in_numpy(f, d):
    _check(f, 0.3, 6.0)
    _check(d, 0.5, 40.0)
    erp = np.where(f < 1.5, 2040.0 * f, 3060.0)
    x = -np.log10(60.0 / (erp * np.sqrt(f)))
    return np.where(d <= 20.0, erp * (d / 20.0) ** x, erp)


def limit_in_numpy(f):
    _check(f, 0.3, 100000.0)
    upper = np.where(f <= 300.0, 0.2, np.where(f <= 1500.0, f / 1500.0, 1.0))
    return np.where(f <= 1.34, 100.0, np.where(f <= 30.0, 180.0 / (f * f), upper))


def in_pint(registry):
    """Both formulas on Quantities, with every constant built beforehand."""
    quantity = registry.Quantity
    f_low, f_knee, f_high, one_ghz = (quantity(each, "GHz") for each in (0.3, 1.5, 6.0, 1.0))
    d_low, d_20, d_high = (quantity(each, "cm") for each in (0.5, 20.0, 40.0))
    slope, flat, sixty = quantity(2040.0, "mW/GHz"), quantity(3060.0, "mW"), quantity(60.0, "mW")
    edges = [quantity(each, "MHz") for each in (0.3, 1.34, 30.0, 300.0, 1500.0, 100000.0)]
    levels = [quantity(each, "mW/cm**2") for each in (100.0, 0.2, 1.0)]
    falling = quantity(180.0, "mW/cm**2*MHz**2")

    def threshold(frequency, distance):
        if not (f_low <= frequency <= f_high and d_low <= distance <= d_high):
            raise ValueError("out of range")
        erp = slope * frequency if frequency < f_knee else flat
        x = -log10(sixty / (erp * sqrt(frequency / one_ghz)))
        return erp * float(distance / d_20) ** x if distance <= d_20 else erp

    def limit(frequency):
        if not edges[0] <= frequency <= edges[5]:
            raise ValueError("out of range")
        if frequency <= edges[1]:
            return levels[0]
        if frequency <= edges[2]:
            return falling / frequency**2
        if frequency <= edges[3]:
            return levels[1]
        return levels[2] * (frequency / edges[4]) if frequency <= edges[4] else levels[2]

    return threshold, limit


def ratio(ours, theirs, rounds):
    best = {ours: float("inf"), theirs: float("inf")}
    for _ in range(rounds):
        for work in best:
            start = time.perf_counter()
            work()
            best[work] = min(best[work], time.perf_counter() - start)
    return best[ours] / best[theirs]


def calling(function, points):
    return lambda: deque(starmap(function, points), maxlen=0)


def extra_memory(function, arrays):
    """The peak, in bytes, beyond the inputs and the result."""
    tracemalloc.start()
    try:
        size = function(*arrays).nbytes
        return tracemalloc.get_traced_memory()[1] - size
    finally:
        tracemalloc.stop()


def compare(title, ours, units, arrays, by_hand, in_numpy, with_pint, registry):
    one, many = ours.evaluator(**units), ours.array_evaluator(**units)
    symbols = [each.symbol.expression for each in ours.inputs]
    expression = ours.expression.subs({sympy.Symbol(each.name): sympy.Symbol(each.default) for each in ours.options})
    expression = expression.replace(lambda node: isinstance(node, sympy.Eq) and node.lhs.is_Symbol, lambda _: False)
    scalar, vector = (sympy.lambdify(symbols, expression, module, cse=True) for module in ("math", "numpy"))
    points = list(zip(*(each[:CALLS].tolist() for each in arrays), strict=True))
    quantities = [
        {name: registry.Quantity(value, unit) for (name, unit), value in zip(units.items(), point, strict=True)}
        for point in points[:QUANTITY_CALLS]
    ]

    # A race is fair only between programs that give the same numbers.
    expected = in_numpy(*arrays)
    for function in (many, vector):
        np.testing.assert_allclose(function(*arrays), expected, rtol=1e-12)
    for function in (one, by_hand, scalar):
        np.testing.assert_allclose(list(starmap(function, points)), expected[:CALLS], rtol=1e-12)
    for function in (ours, with_pint):
        found = [function(**each).m_as(ours.result.unit.pint) for each in quantities]
        np.testing.assert_allclose(found, expected[:QUANTITY_CALLS], rtol=1e-12)

    def with_quantities(function):
        return lambda: [function(**each) for each in quantities]

    memory = extra_memory(many, arrays) / extra_memory(many, [each[: POINTS // 5] for each in arrays])
    rows = [
        ("one call / hand-written math", ratio(calling(one, points), calling(by_hand, points), 60), 1.1),
        ("one call / lambdify", ratio(calling(one, points), calling(scalar, points), 20), None),
        ("5 million points / hand-written NumPy", ratio(lambda: many(*arrays), lambda: in_numpy(*arrays), 7), 0.6),
        ("5 million points / lambdify", ratio(lambda: many(*arrays), lambda: vector(*arrays), 3), None),
        ("extra memory, 5 million points / 1 million", memory, 1.25),
        ("call with Quantities / written with pint", ratio(with_quantities(ours), with_quantities(with_pint), 15), 1.0),
    ]
    return [(f"{title}: {work}", measured, target) for work, measured, target in rows]


def run():
    random, registry = np.random.default_rng(6), pint.UnitRegistry()
    threshold_in_pint, limit_in_pint = in_pint(registry)
    return compare(
        "P_th",
        formula("fcc.sar_exemption_threshold"),
        {"frequency": "GHz", "distance": "cm"},
        [random.uniform(0.3, 6, POINTS), random.uniform(0.5, 40, POINTS)],
        threshold_by_hand,
        threshold_in_numpy,
        threshold_in_pint,
        registry,
    ) + compare(
        "MPE table",
        formula("fcc.mpe_power_density"),
        {"frequency": "MHz"},
        [0.3 * (100000 / 0.3) ** random.uniform(0, 1, POINTS)],
        limit_by_hand,
        limit_in_numpy,
        limit_in_pint,
        registry,
    )
