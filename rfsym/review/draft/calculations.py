"""Finds the calculations of a report, and how sure their inputs are."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from rfsym.review.catalogue.relations import FACTORS
from rfsym.review.draft.calculation import SOURCES, Calculation
from rfsym.review.draft.inputs import DECLARED, Input, Inputs, agree, binding_of, is_plain
from rfsym.review.draft.unused import offered_for, unused_input
from rfsym.review.extract.figures import Figure, Form, Group, Sheet
from rfsym.review.extract.outline import Outline
from rfsym.review.judge.consequences import Consequences
from rfsym.review.judge.decisions import Decision
from rfsym.review.judge.judge import Judge
from rfsym.review.lexicon import roles as r
from rfsym.review.lexicon.labels import has
from rfsym.review.lexicon.traits import Trait

_RESULTS = (r.DENSITY, r.FIELD, r.H_FIELD, r.SAFE_DISTANCE, r.EXCLUSION_VALUE, r.SAR, r.ALLOWED_GAIN)
_KEPT = (r.GAIN, *FACTORS, r.DISTANCE, r.MEASURING_DISTANCE, r.DIAMETER)
_PATTERN = "pattern|suppress|discriminat|off.(?:beam|axis)"
_A_FREQUENCY = r"freq|band|range|channel|operat|transmi|\bf\b"
_LEAST_BARE = 100
"""A cell with a lesser number, and no word for frequency in its heading, has more likely slipped under the unit."""
_BEYOND_ROUNDING = 1.05
_OF_ONE_CARRIER = r"per.(?:carrier|channel|chain)"
_NEAR = 12  # figures
_LEAST_POWER, _GREATEST_POWER = 1e-15, 1e8


def calculations(consequences: Consequences) -> list[Calculation]:
    """First those that end in a result or a comparison; then those that go no further than a radiated power."""
    judge = consequences.judge
    outline, decisions = judge.outline, judge.decisions
    compared = {comparison.result for comparison in consequences.comparisons}
    stated = [figure for figure in outline.figures if figure.readings and (figure.is_stated or figure.worked)]
    bound = {figure for figure in stated if binding_of(decisions[figure])}
    finals = [f for f in stated if (f.role in _RESULTS and f in bound) or (f.role in r.POWERS and f in compared)]
    finals = [figure for figure in finals if figure.role != r.SAFE_DISTANCE or figure.number.digits > 1]
    ratios = [figure for figure in stated if figure.role == r.RATIO and figure in bound]
    radiated = [figure for figure in reversed(stated) if figure.role in (r.EIRP, r.ERP) and figure in bound]
    found: list[Calculation] = []
    used: set[Figure] = set()
    # A result that borrows the power of a finished calculation is mostly a summary of it.
    complete = {figure.group for figure in finals if figure.role in _RESULTS and decisions[figure].is_confirmed}
    complete -= {figure.group for figure in finals if _is_copy(decisions[figure])}
    for result in (*sorted(finals, key=lambda figure: _is_copy(decisions[figure])), *ratios, *radiated):
        inputs = Inputs(result, decisions)
        source = _source(inputs)
        is_final = result.role not in (r.RATIO, r.EIRP, r.ERP) or result in compared
        is_copy = _is_copy(decisions[result])
        if source and result.group is not source.figure.group and source.figure.group in complete:
            is_copy |= not result.group.sheet or not decisions[result].is_confirmed
            used |= {source.figure} if is_copy else set()
        if source and not (source.figure in used and (is_copy or not is_final or result.role == r.RATIO)):
            used.add(source.figure)
            found.append(_calculation(inputs, source, consequences))
    garbled = _garbled(judge)
    for calculation in found:
        _doubt(calculation, garbled)
    return sorted(found, key=lambda calculation: calculation.source.figure.order)


def _is_copy(decision: Decision) -> bool:
    """Whether it repeats a result, or picks the worst of several."""
    binding, figure = binding_of(decision), decision.figure
    return bool(binding and figure.role not in r.POWERS and all(leaf.role == figure.role for leaf in binding.leaves))


def _garbled(judge: Judge) -> set[Sheet]:
    """The tables that have lost their rules, and whose results mostly do not follow from their cells as read."""
    balance: Counter[Sheet] = Counter()
    for figure, decision in judge.decisions.items():
        sheet = figure.group.sheet
        if sheet and (sheet.flattened or sheet.aligned) and decision.status and decision.status != "error":
            binding = binding_of(decision)
            is_telling = binding and (binding.steps or r.is_limit(figure.role)) and figure.number.digits > 1
            # Any two neighbours may be a power and a gain, so only a result bears guessed columns out.
            is_telling = is_telling and (not sheet.flattened or figure.role in (*_RESULTS, r.RATIO, r.ERP))
            balance[sheet] += -2 if not decision.is_confirmed else 2 * bool(is_telling)
    return {sheet for sheet, score in balance.items() if (score <= 0 and sheet.flattened) or score < 0}


def _doubt(calculation: Calculation, garbled: set[Sheet]) -> None:
    def weighed(given: Input) -> Input:
        group = given.figure.group
        is_misplaced = group.sheet in garbled or (group.doubtful and not given.figure.has_unit)
        return replace(given, is_sure=False) if is_misplaced else given

    calculation.source = weighed(calculation.source)
    calculation.inputs = {role: weighed(given) for role, given in calculation.inputs.items()}
    if not calculation.source.is_sure and (tolerance := calculation.inputs.get(r.TOLERANCE)):
        calculation.inputs[r.TOLERANCE] = replace(tolerance, is_sure=False)
    calculation.frequencies = [given for given in calculation.frequencies if weighed(given).is_sure]
    if calculation.result.group.sheet in garbled:
        calculation.relations = []


def _source(inputs: Inputs) -> Input | None:
    """The one power or field strength that a result starts from. A SAR is scaled between two, up to the greater."""
    sources = [given for role in SOURCES for given in inputs.by_role[role]]
    sources = [given for given in sources if given.figure is not inputs.result or given.role != r.FIELD]
    if inputs.result.role == r.SAR and len({given.figure.group for given in sources}) == 1:
        return max(sources, key=lambda given: given.value)
    conducted = [given for given in sources if given.role == r.POWER]
    is_one = len({given.figure.group for given in sources}) == 1 or len({given.figure for given in sources}) == 1
    return (conducted or sources)[0] if is_one and len({given.figure for given in conducted}) < 2 else None


def _calculation(inputs: Inputs, source: Input, consequences: Consequences) -> Calculation:
    result, judge = inputs.result, consequences.judge
    groups = list(dict.fromkeys([result.group, *inputs.groups, source.figure.group]))
    rows = [result.group, *judge.outline.namesakes(result.group)] if result.group.sheet else [result.group]
    limits = [figure for row in rows for figure in row.figures[:200] if r.is_limit(figure.role)]
    limits += [found.limit for found in consequences.involving[result] if isinstance(found.limit, Figure)]
    behind = [Inputs(limit, judge.decisions) for limit in dict.fromkeys(limits) if limit.readings]
    relations = [relation for each in (inputs, *behind) for relation in each.relations]
    if top := _tune_up_above(source, inputs):
        declared = Inputs(top, judge.decisions)
        source, inputs.by_role[r.TOLERANCE] = _source(declared) or source, declared.by_role[r.TOLERANCE]
    calculation = Calculation(result, _vetted(source), groups, inputs.figures, relations=relations)
    own = [each for each in behind if each.result.group is result.group]
    for role in _KEPT:
        used = [given for given in inputs.by_role[role] if given.figure.role != r.SAFE_DISTANCE]
        used = used or [
            given for each in own for given in each.by_role[role] if role == r.DISTANCE and given.figure.is_stated
        ]
        if role == r.LOSS:
            calculation.has_pattern = any(has(_PATTERN, given.figure.label) for given in used)
            used = [given for given in used if not has(_PATTERN, given.figure.label)]
        if given := _combined(used) or unused_input(role, calculation, judge.outline):
            calculation.inputs[role] = _vetted_input(given, judge.outline)
    calculation.frequencies = _frequencies(calculation, [inputs, *own], judge.outline)
    checked = [judge.decisions.get(figure) for figure in (*inputs.figures, *limits)]
    if not any(decision and (decision.is_confirmed or decision.status == "error") for decision in checked):
        calculation.doubt()
        calculation.frequencies = [given for given in calculation.frequencies if given.figure.form is Form.CELL]
    return calculation


def _frequencies(calculation: Calculation, behind: Sequence[Inputs], outline: Outline) -> list[Input]:
    """Those of its row, or else those that its result and limits rest on, or else those that the text gives it."""
    groups, sheet = calculation.groups, calculation.result.group.sheet
    in_rows = [[Input.of(cell) for cell in group.having(r.FREQUENCY) if _is_frequency_cell(cell)] for group in groups]
    used = [given for each in behind for given in each.by_role[r.FREQUENCY] if given.is_sure]
    used = [given for given in used if given.figure in calculation.figures or given.figure.is_stated]
    offered = offered_for(r.FREQUENCY, calculation, outline)
    if sheet and sheet.flattened:
        in_rows, offered = [], [given for given in offered if given.figure.number.digits > 2]
    others = ([given for given in found if _may_be_frequency(given.figure, groups)] for found in (used, offered))
    for found in (*in_rows, *others):
        sure = [given for given in found if given.is_sure or given.figure in calculation.figures]
        if kept := [given for given in sure if not _is_name(given)]:
            return kept
    return []


def _is_frequency_cell(figure: Figure) -> bool:
    return figure.form is Form.CELL and (has(_A_FREQUENCY, figure.label) or figure.number.value > _LEAST_BARE)


def _may_be_frequency(figure: Figure, groups: list[Group]) -> bool:
    """Whether it is the transmitter's, and not one that a rule or a title mentions."""
    is_beside = figure.form is Form.HEADING or (figure.group in groups and figure.form is not Form.CELL)
    return is_beside or has(_A_FREQUENCY, figure.label) or (figure.upper is not None and not figure.label)


def _is_name(frequency: Input) -> bool:
    """Such as the "2.4 GHz" of "Wi-Fi 2.4 GHz"."""
    figure = frequency.figure
    is_round = frequency.unit.name == "GHz" and figure.number.digits < 3 and figure.upper is None
    return is_round and (figure.form is not Form.CELL) and not has("freq|^f$", figure.label)


def _tune_up_above(source: Input, inputs: Inputs) -> Figure | None:
    """The tune-up power of its row, where a result starts from a measured power or leaves the tolerance out."""
    figure, tolerances = source.figure, inputs.by_role[r.TOLERANCE]
    if source.role not in r.POWERS or figure.role != r.POWER or not source.is_printed:
        return None
    tops = [top for top in figure.group.having(r.POWER) if top.traits & DECLARED or top.tolerance]
    tops = [top for top in tops if not top.traits & {Trait.MEASURED, Trait.GREATER} and not has("peak", top.label)]
    tops = [top for top in tops if is_plain(top) and 0 < top.order - figure.order < _NEAR]
    top = max(tops, key=lambda each: Input.of(each).top, default=None)
    is_short = top and not tolerances and not figure.tolerance and Input.of(top).top > source.top * _BEYOND_ROUNDING
    return top if top is not figure and (Trait.MEASURED in figure.traits or is_short) else None


def _vetted(source: Input) -> Input:
    """A chain of results may agree in any unit, and a number that was not read may be the tune-up power."""
    figure = source.figure
    is_open = not figure.has_unit and (not source.unit.decibels or source.role == r.FIELD)
    is_open |= source.is_printed and (_is_unexplained(source) or has(_OF_ONE_CARRIER, figure.label))
    is_open |= Trait.MEASURED in figure.traits and source.role == r.POWER and bool(figure.group.unread)
    is_open |= has(r"± ?(?:\(.*)?$", figure.label) and not figure.tolerance
    is_open |= not _LEAST_POWER < source.value < _GREATEST_POWER
    return replace(source, is_sure=False) if is_open else source


def _is_unexplained(source: Input) -> bool:
    """Whether it comes after a declared power of its own row, is no total, and is the lesser or a radiated one."""
    figure = source.figure
    earlier = [other for other in figure.group.having(r.POWER) if 0 < figure.order - other.order < _NEAR // 2]
    earlier = [
        other for other in earlier if not other.traits & {Trait.MEASURED, Trait.CHAIN} and not has("peak", other.label)
    ]
    is_lesser = any(Input.of(other).value > source.value * _BEYOND_ROUNDING for other in earlier)
    return bool(earlier) and (is_lesser or source.role != r.POWER or not has("[a-z]{4}.*[a-z]{3}", figure.label))


def _vetted_input(given: Input, outline: Outline) -> Input:
    """A linear gain is open if it follows from none that the report states in decibels."""
    is_linear = given.role == r.GAIN and given.is_printed and not given.unit.decibels
    gains = (figure for figure in outline.factors if figure.role == r.GAIN and figure.readings[0].unit.decibels)
    levels = [Input.of(figure).value for figure in gains] if is_linear else []
    is_open = bool(levels) and not any(math.isclose(level, given.value, rel_tol=0.02) for level in levels)
    return replace(given, is_sure=False) if is_open or has("attenuator", given.figure.label) else given


def _combined(used: list[Input]) -> Input | None:
    """One value for a key. Two losses add up, and of anything else two values leave it open."""
    distinct = list({given.figure: given for given in used}.values())
    if len(distinct) < 2 or agree(distinct):
        return max(used, key=lambda given: given.is_sure, default=None)
    is_sure = distinct[0].role in (r.LOSS, r.DUTY) and all(given.is_sure for given in distinct)
    is_sure &= len({given.figure.group for given in distinct if given.figure.group.sheet}) < 2
    return replace(distinct[0], value=math.prod(given.value for given in distinct), is_sure=is_sure, is_printed=False)
