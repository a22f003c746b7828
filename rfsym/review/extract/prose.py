"""The figures of running text, each with the words that label it."""

import re
from collections.abc import Iterator
from dataclasses import replace

from rfsym.review.extract.figures import Figure, Form
from rfsym.review.extract.links import Link, limit_of, link_between, make_result, restated, upper_end
from rfsym.review.extract.text import PlainText
from rfsym.review.lexicon import roles as r
from rfsym.review.lexicon.citations import is_citation
from rfsym.review.lexicon.labels import LIMIT_WORDS, RESULTS, Reading, fits_without_unit, has, readings, usual_units
from rfsym.review.lexicon.numbers import Number, numbers_in
from rfsym.review.lexicon.traits import traits_in
from rfsym.review.lexicon.units import UNIT, unit_at, unit_spans
from rfsym.units import UNITS, Unit

_LONGEST_LABEL, _MOST_WORDS = 160, 9
_WIDEST_BAND = 2
"""A range of frequencies whose ends differ by more than this factor is the scope of a rule, not a device's band."""

SENTENCE_END = re.compile(
    r"(?<!\b[Mm]ax)(?<!\b[Mm]in)(?<!\b[Aa]nt)(?<!\b[Ff]req)(?<!\b[Aa]vg)(?<!\b[Cc]alc)(?<![. ][A-Za-z])(?<!\bNo)"
    r"(?<!\b[Ee]st)(?<!\b[Cc]ond)(?<!\b[Dd]ist)(?<!\.)[.!?](?=\s+[A-Z]|\s*$|\s*\n)"
)
_REFERENCE = re.compile(
    r"(?i)(?:§|\b(?:section|sec\.|part|clause|table|page|issue|figure|fig\.|no\.|rev\.?|revision|step|kdb|en|iec|cfr"
    r"|band|channel|ch|note|equation|eq\.|bulletin|oet|edition|version|class|option|mode|antenna|ant\.?|chain"
    r"|cat))[ -]?$"
)
_REFERENCE_AFTER = re.compile(r"\s?C\.?F\.?R")
_YEAR = re.compile(r"19[89]\d|20[0-3]\d")
_OPERATOR_BEFORE = re.compile(r"(?:[*·^√/]|[\d)\]a-zA-Z%²] ?\+|[\d)\]] ?[xX]| [xX]|(?i:log|sqrt|exp)\w*)[ (\[]{0,4}$")
_OPERATOR_AFTER = re.compile(
    r"[ )\]]{0,4}(?:[*·^√/π]|\+(?! ?/)|[xX](?![A-Za-z]{2})|(?i:log|exp\b))|(?<=\d)\(\d| \([\d.]+ ?/| ?f\b(?! ?=)"
    r"| [A-Zλ]\d? ?[/^²]"
)
_MINUS_AFTER = re.compile(r"[ )\]]{0,3}- ?\(?\d[^=\n]{0,60}(?:=|\n\s*=)")
_MINUS_BEFORE = re.compile(r"=[^=\n]{0,60}[\w)] ?- ?\(?$")
_UPPER_BOUND = re.compile(
    r"(?i)(?:[<≤]=?|\b(?:up to|(?:less|closer|no more|no farther|not more) than(?: or equal to)?|below|under"
    r"|within))\s*$"
)
_LOWER_BOUND = re.compile(r"(?i)(?:[>≥]=?|\b(?:above|over|beyond|(?:more|greater) than(?: or equal to)?))\s*$")
_CONNECTOR = re.compile(
    r"(?i)(?:[:=)\]\t\n]|  |\.{3}|\b(?:is|of|as|be|was|are|to|gives|yields|at|equals|worst.case,))[\s~]*$"
)
_WORD_AFTER = re.compile(r" (?!(?:for|which|and|so|is|or|against|at|in|with|the|while|giving|dB)\b)[a-z]{2}")
_NUMBERING_AFTER = re.compile(r"[.)]? {0,6}[A-Z][A-Za-z]|\)|\.\S")
_LABEL_AFTER = re.compile(
    r"(?i) ?\((?![^()]*\d)[^()=]{2,50}\)| (?:of )?(?:peak |average |max\w* |transmit\w* )?"
    r"(?:e\.?i?\.?r\.?p\b\.?|limit|ceiling|threshold|duty|gain|conducted|(?:\w+ )?loss|diameter|dish|tolerance|margin"
    r"|on.time|of (?:the )?(?:\w+ ){0,2}(?:limit|level|allowance)|(?:for|of) (?:production|tune.?up|tolerance)"
    r"|exemption|tune.?up|safe"
    r"|(?:as|is) the (?:\w+ ){0,3}(?:limit|threshold)"
    r"|for (?:the )?(?:general|public|trained|workers|occupational|(?:un)?controlled)\w*)(?![\w ]{0,20}[:=])"
)
_OTHER_UNITS = re.compile(rf"(?:(?: \(|,? or | ?[=/] ?)-?[\d.,]+ ?\(?{UNIT}\)?)+")
_REST_OF_ITEM = re.compile(r" [^;\n=]{1,50}(?=;|\n|$)")
_FOR_THE = re.compile(r" (?:for|as) the( [^;\n=]{1,60}?)(?=\.\s|\.$|,? (?:and|which) (?!e\.?i?\.?r))", re.IGNORECASE)
_SAYS_NOTHING = re.compile(r"(?i)(?:^|[.,;]\s+)\w+(?: \w+)? (?:take|use|assume|get|obtain|to|gives|yields)s? $")
_SUBJECT_AFTER = re.compile(r" (?:for|in|on) (?:the )?([^;,]{2,40}?)(?=[;,]|\n\n|\.\s|\.?$| and )| ?\(([^()]{2,30})\)")
_QUALIFIER = re.compile(r" ?\([A-Za-z.]{3,8}\) ?")
_QUOTES_RULE = r"\b(?:step|in) [a-c]\)|is multiplied by|\bcases\b.*[≤<]"
_ENTRY = re.compile(r"[:=][\s~]*$|(?:\t|  |\n|[)\]])\s*$")
_CONDITION_BEFORE = re.compile(r"(?i)(?:\b(?:at|for|from)|Hz and|@|\b[rdf] ?=|\()\s*$")


def figures_in(source: PlainText, start: int, end: int, decimal_commas: bool) -> Iterator[Figure]:
    """The numbers between two offsets. One whose meaning is not known has no readings."""
    text = source.text[start:end]
    numbers = list(numbers_in(text, decimal_commas))
    figures: list[Figure] = []
    for at, number in enumerate(numbers):
        last = figures[-1] if figures else None
        gap = text[numbers[at - 1].unit_end if at else 0 : number.start]
        link = link_between(last.number, gap, number) if last else None
        link = None if link is Link.RESTATEMENT and ";" in gap and _is_in_items(text, number) else link
        is_operand = _is_operand(text, number, numbers[at - 1] if at else None, numbers[at + 1 : at + 2])
        if last and link is Link.RANGE and not is_operand and _make_range(last, number, text):
            continue
        figure = Figure(number, source.place(start + number.start), "", (), Form.SENTENCE)
        figure.sentence = _sentence(text, number)
        if is_operand:
            figure.form = Form.OPERAND
            figure.readings = readings("", number.unit) if number.unit else ()
        elif not (last and last.form is not Form.OPERAND and _link(figure, last, link, text, gap)):
            _label(figure, text, figures[-12:])
        figures.append(figure)
    return iter(figures)


def _is_operand(text: str, number: Number, before: Number | None, after: list[Number]) -> bool:
    """Whether an operator stands beside it. A slash between two units of one quantity is none."""
    preceding, end = text[max(number.start - 70, 0) : number.start], number.unit_end

    def is_slash_between_units(first: Number, second: Number) -> bool:
        alike = first.unit and second.unit and first.unit.dimension == second.unit.dimension
        return bool(alike and first.unit is not second.unit and text[first.unit_end : second.start].strip() == "/")

    if _OPERATOR_BEFORE.search(preceding[-12:]) and not (before and is_slash_between_units(before, number)):
        return True
    if _OPERATOR_AFTER.match(text, end) and not (after and is_slash_between_units(number, after[0])):
        return True
    if number.printed[0] == "-" and before and text[before.unit_end : number.start] in ("", " ") and "=" in preceding:
        return bool(re.match(r"[^=\n]{0,40}=", text[end:]))
    is_subtracted = _MINUS_BEFORE.search(preceding) and re.match(r"[^=\n]{0,40}\n?\s*=", text[end : end + 80])
    return bool(is_subtracted or (preceding.rstrip(" (").endswith("=") and _MINUS_AFTER.match(text, end)))


def _make_range(first: Figure, second: Number, text: str) -> bool:
    """Take a number for the upper end of a range of frequencies, if it is that."""
    unit = first.number.unit or second.unit
    if first.role != r.FREQUENCY and not (unit and unit.dimension == "frequency"):
        return False
    first.upper = upper_end(first.number, second)
    first.number = replace(first.number, unit=unit, unit_end=second.unit_end)
    if unit:
        first.readings, first.has_unit = (Reading(r.FREQUENCY, unit),), True
    is_scope = first.upper > _WIDEST_BAND * first.number.value
    first.form = Form.RULE_TEXT if is_scope else Form.SENTENCE if first.form is Form.OPERAND else first.form
    return True


def _link(figure: Figure, last: Figure, link: Link | None, text: str, gap: str) -> bool:
    """Give a figure the meaning that its link to the last one implies, if any."""
    number = figure.number
    if link is Link.TOLERANCE and last.role == r.TOLERANCE:
        last.readings, last.has_unit = (Reading(r.POWER, UNITS["dBm"]),), True
    if link is Link.TOLERANCE and (not number.unit or number.unit.decibels) and last.role in (*r.POWERS, r.FIELD):
        figure.readings, figure.label, figure.form = (Reading(r.TOLERANCE, UNITS["dB"]),), "±", last.form
        last.tolerance = figure
    elif link is Link.RESTATEMENT and (last.number.unit or "\n" not in gap):
        if number.unit and not last.has_unit and last.roles[:1] == (r.GAIN,) and number.unit.decibels and gap.strip():
            last.readings, last.has_unit = (Reading(r.GAIN, UNITS["numeric"]),), True
        figure.readings = restated(
            last, number, ("(" in gap and text[number.end : number.end + 1] == ")") or " a " in gap
        )
        if figure.readings:
            figure.twin, figure.label, figure.traits, figure.form = last, last.label, last.traits, last.form
            figure.beside = last.beside
    elif link is Link.COMPARISON:
        if not last.readings and not last.number.unit and "." in last.number.printed.replace(",", "."):
            last.readings = tuple(Reading(role, usual_units(role)[0]) for role in RESULTS)
            last.has_unit = False
        if last.is_stated and not last.is_bound and not last.twin:
            make_result(last)
        figure.readings = limit_of(last, number, number.unit)
        if figure.readings:
            figure.label, figure.has_unit, last.limit = gap.strip(), bool(number.unit) or last.has_unit, figure
    return bool(figure.readings)


def _label(figure: Figure, text: str, earlier: list[Figure]) -> None:
    number = figure.number
    last = earlier[-1] if earlier else None
    gap = text[max(last.number.unit_end if last else 0, number.start - _LONGEST_LABEL) : number.start]
    subject = _SUBJECT_AFTER.match(text, number.unit_end)
    figure.subject = subject[1] or subject[2] if subject else ""
    # "Gain: 2 dBi for BLE; 3 dBi for WLAN". The names may hold numbers.
    listed = next((other for other in reversed(earlier[-4:]) if other.subject and other.readings), None)
    if (
        listed
        and subject
        and subject[1]
        and listed.number.unit is number.unit
        and re.fullmatch(
            rf" \w+ (?:the )?{re.escape(listed.subject)}(?:[;,]|,? and)\s", text[listed.number.unit_end : number.start]
        )
    ):
        figure.readings, figure.label, figure.traits = listed.readings, listed.label, listed.traits
        figure.has_unit, figure.form = listed.has_unit, listed.form
        return
    if not number.unit and not _may_be_figure(text, number, gap):
        return
    after = _words_after(text, number, gap)
    for words, conditions in _labels(text, number, earlier):
        unit = number.unit or _unit_in(words) or _unit_in_brackets_after(text, number)
        label = _own_words(words, unit) + after
        figure.readings = tuple(
            reading for reading in readings(label, unit) if unit or fits_without_unit(reading, number.value)
        )
        figure.label, figure.has_unit, figure.beside = " ".join(label.split()), unit is not None, conditions
        if figure.readings and re.search("[A-Za-z]", words):
            break
    is_listed = not re.search(r"[A-Za-z]", gap.replace("and", "")) and not _is_in_items(text, number)
    if last and last.readings and is_listed and not after:
        _continue_list(figure, last)
    figure.traits = traits_in(figure.label)
    figure.is_bound = bool(re.search(r"[<>≤≥]\s*$", gap))
    if not re.search("[A-Za-z]", figure.label):
        figure.readings = tuple(reading for reading in figure.readings if reading.role != r.SAFE_DISTANCE)
    figure.form = Form.RULE_TEXT if _is_rule_text(figure, gap) else Form.ENTRY if _ENTRY.search(gap) else Form.SENTENCE


def _is_in_items(text: str, number: Number) -> bool:
    """Whether its line is a list of values between semicolons, each with its own words."""
    start = text.rfind("\n", max(number.start - 300, 0), number.start) + 1 or max(number.start - 300, 0)
    return text[start : number.end + 300].partition("\n")[0].count("; ") > 2


def _words_after(text: str, number: Number, gap: str) -> str:
    """The words that label a number from behind: "20 dBm EIRP", "we take 3 dBi for the gain"."""
    others = _OTHER_UNITS.match(text, number.unit_end)
    end = others.end() if others else number.unit_end
    starts_item = not re.search("[A-Za-z]", re.split(r"[;:] ", gap)[-1]) and _is_in_items(text, number)
    if starts_item and (item := _REST_OF_ITEM.match(text, end)):
        return item[0]
    found = _LABEL_AFTER.match(text, number.unit_end) or _LABEL_AFTER.match(text, end)
    if not found and (named := _FOR_THE.match(text, end)) and _SAYS_NOTHING.search(gap):
        return named[1]
    return found[0] if found else ""


def _unit_in_brackets_after(text: str, number: Number) -> Unit | None:
    """The unit of "3 (ERP) W"."""
    found = _QUALIFIER.match(text, number.end)
    spelled = unit_at(text, found.end()) if found else None
    return spelled[0] if spelled else None


def _continue_list(figure: Figure, last: Figure) -> None:
    """A value with no words of its own takes the label of the last one in its unit."""
    first = last.twin if last.twin and last.number.unit is not figure.number.unit else last
    if first.form is not Form.OPERAND and figure.number.unit and first.readings[0].unit is figure.number.unit:
        figure.readings, figure.label, figure.has_unit = first.readings, first.label, True
    elif figure.number.unit and figure.place.index == last.place.index and not figure.label:
        figure.readings, figure.label = readings(first.label, figure.number.unit), first.label


def _may_be_figure(text: str, number: Number, gap: str) -> bool:
    """Whether a number without a unit can be a value, and not a clause, a date or the number of a heading."""
    is_entry = number.step < 1 and gap.rstrip().endswith("=")
    if _REFERENCE.search(gap[-14:]) or is_citation(number.printed) or _REFERENCE_AFTER.match(text, number.end):
        return False
    if _YEAR.fullmatch(number.printed) and not has(r"freq|\bf\b|mhz|mw", gap[-40:]):
        return False
    if _WORD_AFTER.match(text, number.end) and not is_entry:
        return False
    if text[number.end : number.end + 1] in ("(", ":") or re.match(r"[-/.]\d", text[number.end : number.end + 2]):
        return False
    starts_line = not gap.strip() or gap.rstrip(" ").endswith("\n")
    if (starts_line and _NUMBERING_AFTER.match(text, number.end)) or (
        number.step >= 1 and number.value < 200 and re.search(r"\.{5}\s*$", gap)
    ):
        return False
    return bool(
        _CONNECTOR.search(gap[-12:])
        or has(r"\b(?:limit|threshold|ratio|value|gain|gain factor|efficiency|result) $", gap)
    )


def _labels(text: str, number: Number, earlier: list[Figure]) -> Iterator[tuple[str, tuple[Figure, ...]]]:
    """The words that may label a number, the likeliest first, with the figures that stand among them.

    A label runs back over the terms of arithmetic, and over a condition such as the distance in "density at 20 cm".
    """
    conditions: list[Figure] = []
    start = 0
    for figure in reversed(earlier):
        own = figure.number
        is_condition = figure.role in (r.FREQUENCY, r.DISTANCE, r.MEASURING_DISTANCE) and (
            _CONDITION_BEFORE.search(text, max(own.start - 8, 0), own.start) or (conditions and figure.twin)
        )
        same_quantity = own.unit and number.unit and own.unit.dimension == number.unit.dimension
        if figure.readings and figure.form is not Form.OPERAND and (same_quantity or not is_condition):
            start = own.unit_end
            break
        if is_condition:
            conditions.append(figure)
    start = _clause_start(text, max(start, number.start - _LONGEST_LABEL), number.start)
    beside = tuple(figure for figure in conditions if figure.number.start >= start)
    if beside and not number.unit:
        yield text[beside[0].number.unit_end : number.start], beside
    yield text[start : number.start], beside
    # The result of an equation may have its name some lines above: "EIRP = P + G \n = 14 + 2 \n = 16 dBm".
    if text[start : number.start].lstrip(" \n)").startswith("=") and earlier and earlier[-1].readings:
        yield earlier[-1].label, beside


def _clause_start(text: str, start: int, end: int) -> int:
    """Where the sentence or the entry begins that leads up to `end`."""
    for found in SENTENCE_END.finditer(text, start, end + 1):
        start = found.end() if found.end() < end else start
    clause = text.rfind("; ", start, end)
    is_own_item = clause >= 0 and (re.search("[A-Za-zλ]", text[clause:end]) or text[start : end + 80].count("; ") > 1)
    start = clause + 2 if is_own_item else start
    above, _, own = text[start:end].rpartition("\n")
    last_line = above.strip().rpartition("\n")[2]
    if not own.strip() and above.endswith("\n") and len(last_line.split()) > _MOST_WORDS and last_line[-1] not in ":=":
        return end
    line = end
    while (line := text.rfind("\n", start, line)) >= 0:
        rest = text[line + 1 : end].lstrip()
        is_own_line = re.match(r"[-*·>•\s]*[A-Z]|[a-zA-Zλη]\w{0,6} ?=", rest) and re.search("[A-Za-zλη]", rest)
        is_wrapped = len(rest) < 50 and re.search(r"(?:^|\n)[A-Z][a-z]+$|\b(?:the|of|a|its)$", text[start:line])
        if is_own_line and not is_wrapped:
            return line + 1
    return start


def _unit_in(words: str) -> Unit | None:
    """The unit that a label gives its figure, in brackets or at its end."""
    for unit, start, end in reversed(unit_spans(words)):
        closes = re.fullmatch(r"\s?[)\]]?[\s:=.]*", words[end:])
        if closes and words[:start].endswith((" in ", " / ")):
            return unit
        is_bracketed = re.search(r"[(\[](?:in )?\s?$", words[:start]) and "=" not in words[end:].rstrip(" =")
        if (closes and (end - start > 1 or is_bracketed)) or (is_bracketed and len(words) - end < 40):
            return unit
        if unit.name == "numeric" and has("gain", words[start:]):
            return unit
    return None


def _own_words(words: str, unit: Unit | None) -> str:
    """Of an equation, the left side. Of a long sentence before a bare number, the last few words."""
    left, equals, rest = words.partition("=")
    if equals and re.search("[A-Za-zλη]", left):
        describes = re.fullmatch(r"[A-Za-z\s.,-]{8,}[=(]?\s*", rest)
        words = words if describes or (re.fullmatch(r"\W*(?:at )?[rdf]\W*", left, re.I) and "=" in rest) else left
    return words if unit else " ".join(words.split()[-_MOST_WORDS:])


def _is_rule_text(figure: Figure, gap: str) -> bool:
    upper, lower = _UPPER_BOUND.search(gap[-40:]), _LOWER_BOUND.search(gap[-40:])
    is_bounded = figure.role in r.POWERS and has(
        rf"{re.escape(figure.number.printed)} ?\w+ or (?:less|more)", figure.sentence
    )
    if is_bounded or has(_QUOTES_RULE, figure.sentence):
        return True
    if figure.role == r.FREQUENCY:
        return bool(
            upper or lower or has(r"\b(?:between|from)\s*$", gap) or has(r"00 ?MHz and [\d.]+ ?GHz", figure.sentence)
        )
    if r.is_limit(figure.role) and has(r"limit|thresh", figure.label):
        return False
    if r.EXCLUSION_VALUE in figure.roles and has(r"^ for 10?.?g", figure.sentence.partition(figure.number.printed)[2]):
        return figure.number.step >= 0.1
    if figure.role == r.DISTANCE:
        if (
            not upper
            and has("separation|distance", figure.label)
            and has(r"^\W*(?:\w+ ){0,2}(?:separation|distance)\W*[:=]", figure.label)
        ):
            return False
        return bool(upper) or has(r"counts as|taken as|is applied", figure.sentence)
    if figure.role in (*r.POWERS, r.GAIN) and has(
        r"(?:deliver|transmit|output|put|produce|radiate)s(?: out)? up to $", gap
    ):
        return False
    return bool(upper or lower) and not has(LIMIT_WORDS, figure.label[-30:])


def _sentence(text: str, number: Number) -> str:
    start = _clause_start(text, max(number.start - 2 * _LONGEST_LABEL, 0), number.start)
    end = re.compile(r"\.\s|\n(?![a-z])|$").search(text, number.unit_end, number.unit_end + _LONGEST_LABEL)
    return text[start : end.start() if end else number.unit_end]
