"""Flaws of method: figures that are right in themselves, and not the ones that the rule asks for."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from rfsym.errors import RangeError
from rfsym.review.findings import Note
from rfsym.review.numbers import roles as r
from rfsym.review.numbers.context import ONE_MILLIWATT
from rfsym.review.numbers.derivation import Derivation, magnitude, span_of
from rfsym.review.numbers.figures import OPERAND, PASSING, SENTENCE, Figure, linear
from rfsym.review.numbers.judge import Judge
from rfsym.review.numbers.outcome import Outcome, name_of, shown
from rfsym.review.numbers.relations import AT_ROW_ABOVE, AT_ROW_BELOW, MOBILE_DISTANCE, UNROUNDED, Relation, relations
from rfsym.review.numbers.scope import NAMED_BANDS
from rfsym.review.numbers.search import Search
from rfsym.review.numbers.thresholds import ON_THE_GREATER, RADIATED, held_against
from rfsym.review.numbers.unconfirmed import traced
from rfsym.rules import fcc, kdb447498, kdb447498_d04, rss102_i5, rss102_i6
from rfsym.units import UNITS

_MEGAHERTZ = UNITS["MHz"]
_SIMULTANEOUS = r"^(?!.*(?:not|n't|never|\bno\b)).*(?:simultaneous|at the same time|co-?located)"
_DECLARED_MAXIMUM = r"^(?!.*(?:aver|avg|duty|e\.?i?\.?r\.?p))(?=.*max).*tune"
_WORTH_A_NOTE = 0.003


def notes(judge: Judge) -> Iterator[Note]:
    """Each flaw once, at its first place, with the number of further figures that share it."""
    used = [each for each in judge.outcomes.values() if each.confirmed and each.derivation and each.derivation.relation]
    used = [each for each in used if _is_plain(each)]
    used.sort(key=lambda each: each.figure.order)
    found: dict[tuple[str, str], list[Note]] = {}
    for flaw in (
        _assumptions,
        _band_edges,
        _table_rows,
        _greater_power,
        _conducted_power,
        _tune_up,
        _rounding,
        _ranges,
        _routes,
        _editions,
    ):
        for note in flaw(judge, used):
            found.setdefault((note.topic, note.clause), []).append(note)
    for first, *others in found.values():
        more = f" The same goes for {len(others)} more figure{'s' * (len(others) > 1)}." if others else ""
        yield replace(first, message=first.message + more)


def _is_plain(outcome: Outcome) -> bool:
    """Whether the figure is surely what it was confirmed as, and no number from a rule that happens to fit."""
    figure = outcome.figure
    named = outcome.reading.role in [each.role for each in figure.readings] and not (
        SENTENCE in figure.marks and figure.digits < 3 and not figure.unit
    )
    return OPERAND not in figure.marks and bool(named or figure.digits > 2 or figure.rows)


def _parts(outcome: Outcome) -> tuple[Derivation, Relation]:
    assert outcome.derivation is not None and outcome.derivation.relation is not None
    return outcome.derivation, outcome.derivation.relation


def _clause(relation: Relation) -> str:
    return relation.formula.source.citation if relation.formula else ""


def _whole(formula: object, options: tuple[tuple[str, str], ...] = ()) -> Relation:
    every = (each for found in relations().values() for each in found)
    return next(each for each in every if each.formula is formula and each.whole and each.options == options)


def _assumptions(judge: Judge, used: Sequence[Outcome]) -> Iterator[Note]:
    for outcome in used:
        for leaf in _parts(outcome)[0].leaves():
            if (
                leaf.figure is None
                and leaf.unit
                and leaf.role in (r.DISTANCE, r.MEASURING_DISTANCE)
                and not judge.scope.states(leaf.role, far=leaf.role == r.DISTANCE and leaf.value >= MOBILE_DISTANCE)
            ):
                message = (
                    f"The {leaf.role} is not stated for this {name_of(outcome.reading.role)}. "
                    f"{shown(leaf.value, leaf.unit)} reproduces it, and the report should say so."
                )
                yield Note(f"unstated-{leaf.role.replace(' ', '-')}", message, outcome.figure.place)


def _band(judge: Judge, frequency: Derivation) -> tuple[float, float, str] | None:
    """The band that a frequency lies in: as the report gives it, or else by the usual name of the band."""
    figure = frequency.figure
    stated = [figure] if figure and figure.top else [] if figure and figure.rows else judge.scope.bands
    for each in stated[:50]:
        reading = each.readings[0]
        low, high = magnitude(each, reading), linear(each.top or 0, reading.unit)
        if low <= frequency.value <= high < 1.5 * low:
            return low, high, "of the band"
    for pattern, low, high in NAMED_BANDS:
        low, high = linear(low, _MEGAHERTZ), linear(high, _MEGAHERTZ)
        if figure and low <= frequency.value <= high and judge.scope.context.mentions(pattern):
            return low, high, "where such a band usually ends"
    return None


def _band_edges(judge: Judge, used: Sequence[Outcome]) -> Iterator[Note]:
    taken: dict[str, set[float]] = {}
    cases = []
    for outcome in used:
        derivation, relation = _parts(outcome)
        if r.FREQUENCY in relation.inputs and relation.result in (*r.LIMITS, r.EXCLUSION_VALUE):
            at = relation.inputs.index(r.FREQUENCY)
            frequency = derivation.inputs[at]
            taken.setdefault(relation.id, set())
            # "2.4 GHz" is the name of a band, and not one of its ends.
            if not (frequency.figure and frequency.figure.digits < 3 and frequency.unit is UNITS["GHz"]):
                taken[relation.id].add(frequency.value)
                cases.append((outcome, frequency))
    for outcome, frequency in cases:
        derivation, relation = _parts(outcome)
        band, sign = _band(judge, frequency), -1 if relation.result == r.EXCLUSION_VALUE else 1
        if not band or (sign < 0 and band[2] != "of the band"):
            continue
        ends = [(value, end) for end in band[:2] if (value := derivation.given({frequency: end}))]
        value, end = min(ends, key=lambda each: sign * each[0], default=(derivation.value, 0))
        reach = (band[1] - band[0]) * (0.02 if band[2] == "of the band" else 0.4)
        stricter = sign * (outcome.value - value) > max(
            _WORTH_A_NOTE * value,
            linear(outcome.figure.step, outcome.reading.unit) / 2 * (not outcome.reading.unit.decibels),
        )
        if (
            stricter
            and sign * (derivation.value - value) > _WORTH_A_NOTE * value
            and not any(abs(each - end) <= reach for each in taken[relation.id])
        ):
            message = (
                f"The {name_of(relation.result)} is taken at {shown(frequency.value, _MEGAHERTZ)}, which is not the "
                f"worst frequency {'of the band' if band[2] == 'of the band' else 'of its band'}. "
                f"At {shown(end, _MEGAHERTZ)}{'' if band[2] == 'of the band' else ', ' + band[2] + ','} "
                f"it is {shown(value, outcome.reading.unit)}."
            )
            yield Note("band-edge", message, outcome.figure.place, _clause(relation))


def _table_rows(judge: Judge, used: Sequence[Outcome]) -> Iterator[Note]:
    for outcome in used:
        derivation, relation = _parts(outcome)
        if relation.way not in (AT_ROW_ABOVE, AT_ROW_BELOW):
            continue
        between = _whole(relation.formula, relation.options)(*[each.value for each in derivation.inputs])
        if between and span_of(outcome.figure, outcome.reading)[0] > between:
            unit, power = outcome.reading.unit, held_against(judge.scope, outcome.figure, relation)
            message = (
                f"The {name_of(relation.result)} is read {relation.way}, which is the more lenient row. "
                f"Interpolation, which is unconfirmed, gives {shown(between, unit)}."
            )
            if power and between < power.value <= outcome.value:
                message += f" The {power.role} of {shown(power.value, unit)} is over that."
            yield Note("table-row", message, outcome.figure.place, _clause(relation))


def _greater_power(judge: Judge, used: Sequence[Outcome]) -> Iterator[Note]:
    scope = judge.scope
    for outcome in used:
        relation = _parts(outcome)[1]
        role = RADIATED.get(relation.formula) if relation.formula and relation.result == r.THRESHOLD else None
        if not role or scope.states(role) or any(each.role == role for each in set(scope.settled.values())):
            continue
        if role == r.ERP and scope.states(r.EIRP) and not outcome.figure.says("conducted"):
            continue
        search = Search(judge.scope, outcome.figure)
        powers = search.printed(r.POWER)
        power = max(
            (each for each in powers if each.cost <= powers[0].cost + 0.2), key=lambda each: each.value, default=None
        )
        radiated = [each for each in search.values(role) if power and power.value < each.value < 100 * power.value]
        if power and radiated:
            unit, greater = UNITS["mW"], min(radiated, key=lambda each: (round(each.cost), each.value))
            standing = "still under" if greater.value <= outcome.value else "over"
            message = (
                f"The threshold is held against conducted power ({shown(power.value, unit)}), but the {role} is "
                f"greater ({shown(greater.value, unit)}), and that is what counts. It is {standing} the threshold."
            )
            yield Note("greater-power", message, outcome.figure.place, _clause(relation))


def _conducted_power(judge: Judge, used: Sequence[Outcome]) -> Iterator[Note]:
    """With a poor antenna it is the conducted power that is the greater."""
    scope, unit = judge.scope, UNITS["mW"]
    for outcome in used:
        relation = _parts(outcome)[1]
        if relation.formula not in ON_THE_GREATER or relation.result != r.THRESHOLD:
            continue
        last = {
            scope.role(each): scope.as_printed(each).value
            for each in scope.beside(outcome.figure)
            if scope.role(each) in r.POWERS
        }
        power, radiated = last.pop(r.POWER, 0), min(last.values(), default=math.inf)
        if radiated <= outcome.value < power:
            message = (
                f"Only the radiated power is under the threshold of {shown(outcome.value, unit)}. The conducted power "
                f"({shown(power, unit)}) is over it, and the greater of the two counts: the exemption is not met."
            )
            yield Note("greater-power", message, outcome.figure.place, _clause(relation))


def _tune_up(judge: Judge, used: Sequence[Outcome]) -> Iterator[Note]:
    scope = judge.scope
    for figure in scope.with_role(r.POWER):
        if not (figure.rows and figure.unit and figure.says("measured") and not figure.says("peak|tune")):
            continue
        declared = [each for each in scope.beside(figure) if each.unit is figure.unit and each.says(_DECLARED_MAXIMUM)]
        if declared and all(figure.value > each.value + each.step for each in declared):
            message = (
                f"The measured power ({figure.printed} {figure.unit}) is above the tune-up maximum "
                f"({declared[0].printed} {figure.unit}) that the calculation rests on."
            )
            yield Note("tune-up", message, figure.place)


def _rounding(judge: Judge, used: Sequence[Outcome]) -> Iterator[Note]:
    rule, limit = _whole(kdb447498.exclusion_value), _whole(kdb447498.exclusion_limit)() or 0
    found = []
    for outcome in used:
        derivation, relation = _parts(outcome)
        value = rule(*[each.value for each in derivation.inputs]) if relation.way == UNROUNDED else None
        if value is not None and abs(value - round(outcome.value, 1)) > 0.01:
            found.append((value - outcome.value + 100 * (outcome.value <= limit < value), value, outcome))
    for _, value, outcome in sorted(found, key=lambda each: -each[0]):
        crosses = f", which is over the threshold of {limit:.1f} for 1 g" if outcome.value <= limit < value else ""
        message = (
            "Power and distance are not rounded to the nearest mW and mm first, as the KDB asks. "
            f"With that rounding, {outcome.figure.printed} is {value:.1f}{crosses}."
        )
        yield Note("rounding", message, outcome.figure.place, _clause(rule))


def _ranges(judge: Judge, used: Sequence[Outcome]) -> Iterator[Note]:
    highest_sar = linear(float(fcc.SAR_FREQUENCIES.interval.ends[-1]), _MEGAHERTZ)
    for outcome in used:
        derivation, relation = _parts(outcome)
        inputs = dict(zip(relation.inputs, derivation.inputs, strict=False))
        if relation.way == UNROUNDED or (relation.formula and relation.formula.requires and relation.whole):
            if (
                _whole(relation.formula, relation.options)(*[each.value for each in derivation.inputs])
                and not relation.whole
            ):
                continue
            try:
                traced(derivation)
            except RangeError as error:
                reason = str(error).partition(": ")[2]
                message = f"The formula for this {name_of(relation.result)} does not hold here: {reason}"
                yield Note("out-of-range", message, outcome.figure.place, _clause(relation))
        elif (
            relation.result == r.DENSITY
            and (distance := inputs.get(r.DISTANCE))
            and distance.value < MOBILE_DISTANCE * 0.99
        ):
            frequencies = Search(judge.scope, outcome.figure).printed(r.FREQUENCY)
            if (
                distance.figure
                and judge.scope.role(distance.figure) == r.DISTANCE
                and frequencies
                and frequencies[0].value <= highest_sar
            ):
                message = (
                    f"Power density is worked out at {shown(distance.value, UNITS['cm'])}. Nearer than "
                    f"{shown(MOBILE_DISTANCE, UNITS['cm'])} a device is portable, and SAR decides."
                )
                yield Note("out-of-range", message, outcome.figure.place, fcc.CFR_1_1310.clause("(d)(2)").citation)


def _claims_one_milliwatt(judge: Judge) -> Figure | None:
    scope, threshold = judge.scope, _whole(fcc.one_milliwatt_threshold)(linear(1000, _MEGAHERTZ)) or 0
    for figure in (each for each in scope.figures if each.unit and each.unit.dimension == "power" and each.readings):
        small = magnitude(figure, figure.readings[0]) < threshold * 0.999 and PASSING not in figure.marks
        if small and scope.context.lines_since(ONE_MILLIWATT, figure.place) <= 4:
            return figure
    return None


def _routes(judge: Judge, used: Sequence[Outcome]) -> Iterator[Note]:
    by_formula = {_parts(each)[1].formula: each for each in reversed(used) if each.reading.role != r.EXPONENT}
    newer = [
        by_formula[each] for each in (fcc.sar_exemption_threshold, fcc.erp_exemption_threshold) if each in by_formula
    ]
    small = _claims_one_milliwatt(judge) if newer and judge.scope.context.mentions(_SIMULTANEOUS) else None
    if small and not (small.rows and small.table == newer[0].figure.table):
        message = (
            "One source rests on the 1 mW exemption while another, transmitting with it, rests on a different one. "
            "The 1 mW exemption may not be combined with any other: each source needs its term in the sum of ratios."
        )
        yield Note("routes", message, small.place, fcc.one_milliwatt_threshold.source.citation)
    older = [
        by_formula[each] for each in (kdb447498.exclusion_value, kdb447498.exclusion_threshold) if each in by_formula
    ]
    older = [each for each in older if each.figure.rows or each.figure.digits > 2]
    if older and newer:
        message = (
            f"The report uses both the SAR test exclusion of {kdb447498.D01.document} and the exemptions that "
            f"{kdb447498_d04.D04.document} describes. One filing may not mix the two."
        )
        yield Note("routes", message, older[0].figure.place, kdb447498.D01.citation)


def _editions(judge: Judge, used: Sequence[Outcome]) -> Iterator[Note]:
    context = judge.scope.context
    cited = (
        (r"447498.{0,60}\bv0[1-5]", r"447498(?!.{0,8}d0[2-4]).{0,60}\bv0[1-5]", kdb447498.superseded_threshold.source),
        (r"rss.?102.{0,20}issue\s?[1-5]\b", "", rss102_i5.ISSUE_5),
    )
    sources = {}
    for pattern, narrower, source in cited:
        for place in context.places(narrower or pattern)[:1]:
            edition = re.findall(r"(?i)v0[1-5]\w*|issue\s?[1-5]", context.text_at(place))[0]
            sources[source.superseded_by] = f"{source.document.partition(' Issue')[0]} {edition}", place
    for outcome in used:
        formula = _parts(outcome)[1].formula
        if (
            formula
            and formula.source.superseded_by
            and (formula.source.superseded_by != rss102_i6.ISSUE_6.document or not context.mentions(r"issue\s?6"))
        ):
            sources.setdefault(
                formula.source.superseded_by, (f"{formula.source.document} ({formula.title})", outcome.figure.place)
            )
    for successor, (edition, place) in sources.items():
        yield Note("superseded", f"The report rests on {edition}, which {successor} has superseded.", place, successor)
