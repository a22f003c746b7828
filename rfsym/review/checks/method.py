"""Flaws of method: figures that are right in themselves, and not the ones that the rule asks for."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from rfsym.review.bind.binding import Binding, Leaf, Solution, Step, printed_span
from rfsym.review.bind.search import Search
from rfsym.review.catalogue.relations import MOBILE_DISTANCE, ROW_ABOVE, ROW_BELOW, UNROUNDED, relation_of
from rfsym.review.extract.figures import Figure, Form
from rfsym.review.extract.outline import Reach, lies_in
from rfsym.review.findings import Note
from rfsym.review.judge.consequences import Consequences, value_of
from rfsym.review.judge.wording import quantity
from rfsym.review.lexicon import roles as r
from rfsym.review.lexicon.labels import has
from rfsym.review.lexicon.traits import Trait
from rfsym.review.lexicon.units import to_si
from rfsym.rules import fcc, kdb447498, kdb447498_d04, rss102_i5, rss102_i6
from rfsym.rules.band_names import bands_named
from rfsym.units import UNITS, Unit

_MHZ, _MW, _CM = UNITS["MHz"], UNITS["mW"], UNITS["cm"]
_WORTH_A_NOTE = 0.003
_MOST_BANDS = 50
_SIMULTANEOUS = r"(?m)^(?!.*(?:not|n't|never|\bno\b)).*(?:simultaneous|at the same time|co-?located)"
_ONE_MILLIWATT = r"\b1[ -]?mW (?:\w+ )?exempt|\(b\)\(3\)\(i\)\(A\)"
# These thresholds are held against the greater of the conducted power and this radiated one.
_RADIATED = {
    fcc.sar_exemption_threshold: r.ERP,
    rss102_i5.sar_exemption_limit: r.EIRP,
    rss102_i6.sar_exemption_limit: r.EIRP,
    rss102_i6.interpolated_sar_exemption_limit: r.EIRP,
}


@dataclass(frozen=True)
class Use:
    """A confirmed figure, with the last step of its binding."""

    figure: Figure
    step: Step
    unit: Unit

    @property
    def clause(self) -> str:
        return self.step.relation.source.citation if self.step.relation.source else ""

    @property
    def what(self) -> str:
        return r.words_for(self.step.role)

    def input(self, role: str) -> Binding | None:
        return next((given for given in self.step.inputs if given.role == role), None)

    def note(self, topic: str, message: str, clause: str = "") -> Note:
        return Note(topic, message, self.figure.place, clause or self.clause)


class Method:
    def __init__(self, consequences: Consequences) -> None:
        self.consequences, self.judge, self.outline = consequences, consequences.judge, consequences.judge.outline
        self.uses = [
            Use(figure, decision.proposal.binding, decision.proposal.reading.unit)
            for figure in self.outline.figures
            if (decision := self.judge.decisions[figure]).is_confirmed
            and decision.proposal
            and isinstance(decision.proposal.binding, Step)
        ]

    def notes(self) -> Iterator[Note]:
        """Each flaw once, at its first place, with the number of further figures that share it."""
        flaws = (self._assumptions, self._table_row, self._greater_power, self._range)
        notes = [note for use in self.uses for flaw in flaws for note in flaw(use)]
        notes += [*self._band_edges(), *self._rounding(), *self._tune_up(), *self._routes(), *self._editions()]
        alike: dict[tuple[str, str], list[Note]] = {}
        for note in notes:
            alike.setdefault((note.topic, note.clause), []).append(note)
        for first, *others in alike.values():
            more = f" The same goes for {len(others)} more figure{'s' * (len(others) > 1)}." if others else ""
            yield replace(first, message=first.message + more)

    def _search(self, use: Use) -> Search:
        return Search(self.outline, self.judge.history, use.figure)

    def _assumptions(self, use: Use) -> Iterator[Note]:
        for leaf in use.step.leaves:
            if leaf.reach is Reach.ASSUMED and leaf.role in (r.DISTANCE, r.MEASURING_DISTANCE):
                stated = (*self._search(use).printed(r.DISTANCE), *self._search(use).printed(leaf.role))
                if not any(
                    math.isclose(other.value, leaf.value) or other.value < leaf.value < 0.01 for other in stated
                ):
                    name = r.words_for(leaf.role)
                    message = (
                        f"The {name} is not stated for this {use.what}. "
                        f"{quantity(leaf.value, leaf.unit)} reproduces it, and the report should say so."
                    )
                    yield Note(f"unstated-{name.replace(' ', '-')}", message, use.figure.place)

    def _band_edges(self) -> Iterator[Note]:
        ranges = [f for f in self.outline.figures if f.role == r.FREQUENCY and f.upper and f.is_stated][:_MOST_BANDS]
        cases = [
            (use, leaf)
            for use in self.uses
            if isinstance(leaf := use.input(r.FREQUENCY), Leaf)
            and (r.is_limit(use.step.role) or use.step.role == r.EXCLUSION_VALUE)
            # "2.4 GHz" is the name of a band, and not one of its ends.
            and not (leaf.figure and leaf.figure.number.digits < 3 and leaf.unit.name == "GHz")
        ]
        taken = {(use.step.relation.formula, leaf.value) for use, leaf in cases}
        for use, leaf in cases:
            sign = -1 if use.step.role == r.EXCLUSION_VALUE else 1
            low, high, is_printed = self._band(use, leaf, ranges)
            ends = [(value, end) for end in (low, high) if (value := use.step.value_with({leaf: end})) > 0]
            value, end = min(ends, key=lambda pair: sign * pair[0], default=(use.step.value, 0))
            printed = printed_span(use.figure, use.figure.readings[0], use.figure.number.step / 2)[sign < 0]
            is_stricter = all(sign * (own - value) > _WORTH_A_NOTE * value for own in (printed, use.step.value))
            reach = (high - low) * (0.02 if is_printed else 0.4)
            is_covered = any(formula is use.step.relation.formula and abs(at - end) <= reach for formula, at in taken)
            if is_stricter and (is_printed or sign > 0) and not is_covered:
                yield use.note(
                    "band-edge",
                    f"The {use.what} is taken at {quantity(leaf.value, _MHZ)}, which is not the worst frequency of "
                    f"the band. At {quantity(end, _MHZ)}{'' if is_printed else ', where such a band ends,'} it is "
                    f"{quantity(value, use.unit)}.",
                )

    def _band(self, use: Use, frequency: Leaf, ranges: list[Figure]) -> tuple[float, float, bool]:
        """The ends of the band that a frequency lies in, and whether the report prints them."""
        own = frequency.figure
        for figure in [own] if own and own.upper else ranges:
            low, high = value_of(figure), to_si(figure.upper or 0, figure.readings[0].unit)
            if low <= frequency.value <= high < 1.5 * low:
                return low, high, True
        for band in self.outline.bands(use.figure) or bands_named(self.outline.conditions.text[:2000]):
            if own and lies_in(own, band):
                return to_si(float(band.low), _MHZ), to_si(float(band.high), _MHZ), False
        return frequency.value, frequency.value, False

    def _held_against(self, limit: Figure) -> Figure | None:
        return next((found.result for found in self.consequences.involving[limit] if found.limit is limit), None)

    def _table_row(self, use: Use) -> Iterator[Note]:
        relation = use.step.relation
        if relation.way not in (ROW_ABOVE, ROW_BELOW) or not relation.formula or isinstance(use.step, Solution):
            return
        between = relation_of(relation.formula, **dict(relation.options)).at(*use.step.arguments)
        if printed_span(use.figure, use.figure.readings[0], use.figure.number.step / 2)[0] > between:
            message = (
                f"The {use.what} is read {relation.way}, which is the more lenient row. "
                f"Interpolation, which is unconfirmed, gives {quantity(between, use.unit)}."
            )
            power = self._held_against(use.figure)
            if power and between < value_of(power) <= use.step.value:
                message += f" The {r.words_for(power.role)} of {quantity(value_of(power), use.unit)} is over that."
            yield use.note("table-row", message)

    def _greater_power(self, use: Use) -> Iterator[Note]:
        formula = use.step.relation.formula
        if not formula or formula not in _RADIATED or use.step.role != r.THRESHOLD:
            return
        role, limit, group = _RADIATED[formula], use.step.value, use.figure.group
        conducted, radiated = group.having(r.POWER)[-1:], group.having(r.EIRP, r.ERP)[-1:]
        if conducted and radiated and value_of(radiated[0]) <= limit < value_of(conducted[0]):
            yield use.note(
                "greater-power",
                f"Only the radiated power is under the threshold of {quantity(limit, _MW)}. The conducted power "
                f"({quantity(value_of(conducted[0]), _MW)}) is over it, and the greater of the two counts: the "
                "exemption is not met.",
            )
        elif conducted and not self.outline.prints(r.EIRP) and not self.outline.prints(r.ERP):
            power = value_of(conducted[0])
            ways = (way for way in self._search(use).ways(role) if conducted[0] in way.figures)
            greater = next((way.value for way in ways if all(leaf.figure for leaf in way.leaves)), 0)
            if greater > power:
                yield use.note(
                    "greater-power",
                    f"The threshold is held against conducted power ({quantity(power, _MW)}), but the "
                    f"{r.words_for(role)} is greater ({quantity(greater, _MW)}), and that is what counts. "
                    f"It is {'still under' if greater <= limit else 'over'} the threshold.",
                )

    def _range(self, use: Use) -> Iterator[Note]:
        if isinstance(use.step, Solution):
            return
        distance = use.input(r.DISTANCE)
        if outside := use.step.relation.outside_range(*use.step.arguments):
            needed = f"the {outside.symbol.meaning} must be {outside.range_words}"
            message = f"The formula for this {use.what} does not hold here: {needed}."
            yield use.note("out-of-range", message)
        elif use.step.role == r.DENSITY and distance and distance.figures and distance.value < 0.99 * MOBILE_DISTANCE:
            highest = to_si(float(fcc.SAR_FREQUENCIES.interval.ends[-1]), fcc.SAR_FREQUENCIES.symbol.unit)
            frequencies = self._search(use).printed(r.FREQUENCY)
            if distance.figures[0].role == r.DISTANCE and frequencies and frequencies[0].value <= highest:
                message = (
                    f"Power density is worked out at {quantity(distance.value, _CM)}. Nearer than "
                    f"{quantity(MOBILE_DISTANCE, _CM)} a device is portable, and SAR decides."
                )
                yield use.note("out-of-range", message, fcc.CFR_1_1310.clause("(d)(2)").citation)

    def _rounding(self) -> Iterator[Note]:
        """The figure that the rule's rounding raises most comes first, unless it takes another over the threshold."""
        rule, limit = relation_of(kdb447498.exclusion_value), relation_of(kdb447498.exclusion_limit).at()
        found = []
        for use in self.uses:
            if use.step.relation.formula is rule.formula and use.step.relation.way == UNROUNDED:
                printed, value = use.figure.number.value, rule.at(*use.step.arguments)
                if abs(value - round(printed, 1)) > 0.01:
                    found.append((printed <= limit < value, value - printed, value, use))
        for crosses, _, value, use in sorted(found, key=lambda entry: entry[:2], reverse=True):
            over = f", which is over the threshold of {limit:.1f} for 1 g" if crosses else ""
            yield use.note(
                "rounding",
                "Power and distance are not rounded to the nearest mW and mm first, as the KDB asks. "
                f"With that rounding, {use.figure.number.printed} is {value:.1f}{over}.",
            )

    def _tune_up(self) -> Iterator[Note]:
        for group in (group for group in self.outline.groups if group.sheet and not group.doubtful):
            powers = [power for power in group.having(r.POWER) if power.has_unit and not has("peak", power.label)]
            declared = [power for power in powers if {Trait.TUNED, Trait.MAXIMUM} <= power.traits]
            declared = [power for power in declared if Trait.AVERAGED not in power.traits]
            for power in (power for power in powers if Trait.MEASURED in power.traits and power not in declared):
                unit = power.readings[0].unit
                alike = [top for top in declared if top.readings[0].unit is unit]
                if alike and all(power.number.value > top.number.value + top.number.step for top in alike):
                    message = (
                        f"The measured power ({power.number.printed} {unit}) is above the tune-up maximum "
                        f"({alike[0].number.printed} {unit}) that the calculation rests on."
                    )
                    yield Note("tune-up", message, power.place)

    def _routes(self) -> Iterator[Note]:
        first = {use.step.relation.formula: use for use in reversed(self.uses)}
        newer = [first[rule] for rule in (fcc.sar_exemption_threshold, fcc.erp_exemption_threshold) if rule in first]
        older = [first[rule] for rule in (kdb447498.exclusion_value, kdb447498.exclusion_threshold) if rule in first]
        older = [use for use in older if use.figure.form is Form.CELL or use.figure.number.digits > 2]
        if older and newer:
            message = (
                f"The report uses both the SAR test exclusion of {kdb447498.D01.document} and the exemptions that "
                f"{kdb447498_d04.D04.document} describes. One filing may not mix the two."
            )
            yield older[0].note("routes", message, kdb447498.D01.citation)
        conditions = self.outline.conditions
        if not newer or not conditions.says(_SIMULTANEOUS):
            return
        threshold = relation_of(fcc.one_milliwatt_threshold).at()
        for power in self.outline.figures:
            if power.role in r.POWERS and power.is_stated and power.has_unit and value_of(power) < 0.999 * threshold:
                before = "\n".join(conditions.lines[max(power.place.index - 4, 0) : power.place.index + 1])
                is_apart = not power.group.sheet or power.group.sheet is not newer[0].figure.group.sheet
                if is_apart and has(_ONE_MILLIWATT, before):
                    message = (
                        "One source rests on the 1 mW exemption while another, transmitting with it, rests on a "
                        "different one. The 1 mW exemption may not be combined with any other: each source needs its "
                        "term in the sum of ratios."
                    )
                    yield Note("routes", message, power.place, fcc.one_milliwatt_threshold.source.citation)
                    return

    def _editions(self) -> Iterator[Note]:
        conditions = self.outline.conditions
        cited = (
            (r"(?i)447498(?!.{0,8}d0[2-4]).{0,60}\b(v0[1-5]\w*)", kdb447498.superseded_threshold.source),
            (r"(?i)rss.?102.{0,20}(issue\s?[1-5])\b", rss102_i5.ISSUE_5),
        )
        found = {}
        for pattern, source in cited:
            if edition := re.search(pattern, conditions.text):
                place = conditions.places[conditions.text.count("\n", 0, edition.start())]
                found[source.superseded_by] = f"{source.document.partition(' Issue')[0]} {edition[1]}", place
        for use in self.uses:
            formula = use.step.relation.formula
            successor = formula.source.superseded_by if formula else ""
            if (
                formula
                and successor
                and not (successor == rss102_i6.ISSUE_6.document and conditions.says(r"issue\s?6"))
            ):
                found.setdefault(successor, (f"{formula.source.document} ({formula.title})", use.figure.place))
        for successor, (name, place) in found.items():
            yield Note("superseded", f"The report rests on {name}, which {successor} has superseded.", place, successor)
