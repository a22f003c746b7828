"""The figures of running text: lists of labels and values, worked arithmetic, and sentences."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

from rfsym.review.numbers import labels
from rfsym.review.numbers import roles as r
from rfsym.review.numbers.figures import IGNORED, OPERAND, PASSING, SENTENCE, SPREAD, WORKED, Figure, Reading
from rfsym.review.numbers.notation import Number, numbers_in, units_in
from rfsym.review.report import Line, Place
from rfsym.units import UNITS

_REACH = 200
"""The most characters that can stand between a label's start and its figure."""
_TO_RANGE = 30
"""The most between a measured field and the distance at which it was measured."""
_SENTENCE_END = re.compile(r"(?<![ .]\w)(?<!\b[Mm]ax)(?<!\b[Mm]in)(?<!\b[Aa]nt)(?<!req)(?<!alc)[.!?]\s+(?=[A-Z])|[;•]")
_OPERATOR_BEFORE = re.compile(r"(?:[*×·/^√+÷]|[\d)\]}\s][xX]|[\d)\]](?:\s?\w{1,3})?\s[-−–]|sqrt|log\S*)[\s({\[]*$")
_OPERATOR_AFTER = re.compile(
    r"[ )}\]]*(?:[*×·/^²√+÷π]|[xX](?![a-z])|[-−–] [\d(])|[ ~]?\(\d[\d.]*\s?[)/*×]| [fRd]\b(?![ (]?[=(])"
    r"| (?!W)[A-Zλη][2²]? ?[/*^²]| ?[lL]og(?![a-z])"
)
_SAME = re.compile(
    r"[\s,]*(?:[=≈~(\[/]|or|equals?(?: to)?|is|i\.e\.,?|→|=>|->|[\s)\],]|(?:which|that)(?= (?:is|equals|corresp))"
    r"|(?:equivalent|correspond(?:s|ing)|comes|converts) to|about|approx(?:\.|imately))*\s*",
    re.IGNORECASE,
)
_RESTATED = re.compile(r"(?i)(?=.*(?:equal|equiv|correspond|numeric|linear|i\.e))[^\d\n]{1,45}")
_LIST = re.compile(r"\s*(?:,|,?\s?and|&|/|to|[-–~])\s*")
_RANGE = re.compile(r"\s*(?:[-−–—~～]|to|up to)?\s*")
_BELOW = r"[<≤]=?|less than(?: or equal to)?|lower than|under|below|within|up to"
_ABOVE = r"[>≥]=?|(?:more|greater) than(?: or equal to)?|above|beyond"
_BOUND = re.compile(rf"(?:(?P<below>{_BELOW})|{_ABOVE})\s*(?:the\s)?$", re.IGNORECASE)
_COMPARED = re.compile(rf"[\s)\],]*(?:(?:which|that|and) )?(?:is |stays )?(?:{_BELOW}|[>≥])\s*(?:the )?", re.IGNORECASE)
_KEYED = re.compile(r"(?:[:=≈]|[)\]]|\s\s|\t|\.\.)\s*[<≤>≥]?\s*$")
_LINKED = re.compile(
    r"(?:\b(?:is|of|was|be|are|to|gives|yields|exclusion value|(?:MPE|exposure) ratio)|[:=≈)\]]|\s\s|\t)\s*$"
)
_TRAILING = re.compile(
    r"[ \t]*\(?(?:as the (?:\w+ )?|max\w*\.? |peak |of (?:the )?)?(?:(?:mpe|sar|exemption|antenna|cable|output) )?"
    rf"(?:{labels.EIRP_WORDS}|{labels.ERP_WORDS}|conducted|limit|ceiling|threshold|exemption|duty|gain|loss|toleran"
    r"|uncontrolled exposure limit|diameter|dish|earth station|efficien|apart|bandwidth|channel spacing|band\b)\w*"
    r"(?![^\n,;.]{0,25}[:=])",
    re.IGNORECASE,
)
_PLAIN = (r.GAIN, r.DUTY, r.RATIO, r.TOTAL)  # what is printed without a unit, and then again with one
_GIVEN = (r.FREQUENCY, r.DISTANCE, r.ROOT_FREQUENCY)
_SECTION = re.compile(r"1\.13(?:07|10)|2\.109[13]|15\.(?:24[79]|407|20[359])|802\.1[15]|447498")
_NO_VALUE_BEFORE = re.compile(r"\s?C\.?F\.?R|\s?[<≤]\s?[fdR]\s?[<≤]")
_CITATION = re.compile(
    r"(?:part|section|sec\.|cfr|kdb|table|issue|bulletin|rss|page|clause|\ben|fcc|figure|equation|oet)\W*$",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Passage:
    """Lines of plain text, joined."""

    text: str
    starts: tuple[int, ...]
    places: tuple[Place, ...]

    @classmethod
    def of(cls, lines: Sequence[Line]) -> "Passage":
        starts = tuple(accumulate((len(line.text) + 1 for line in lines), initial=0))
        return cls("\n".join(line.text for line in lines), starts, tuple(line.place for line in lines))

    def place_at(self, offset: int) -> Place:
        return self.places[bisect_right(self.starts, offset) - 1]


@dataclass(frozen=True)
class Term:
    """A number, or a band of frequencies, or a tolerance after its ± sign."""

    number: Number
    top: float | None = None
    is_tolerance: bool = False


def terms_in(text: str, decimal_commas: bool, *, frequencies: bool = False) -> list[Term]:
    """`frequencies` says that bare numbers are frequencies, as under such a heading."""
    terms: list[Term] = []
    for number in numbers_in(text, decimal_commas):
        last = terms[-1] if terms else None
        gap = text[last.number.end : number.start] if last else ""
        if re.search(r"±\s?$", text[max(0, number.start - 2) : number.start]):
            if last and not last.number.unit and number.unit and not gap.strip(" ±("):
                level = UNITS["dBm"] if number.unit.name == "dB" else number.unit
                terms[-1] = Term(replace(last.number, unit=level))
            terms.append(Term(number, is_tolerance=True))
        elif last and (band := _band(last, number, gap, frequencies)):
            terms[-1] = band
        else:
            terms.append(Term(number))
    for at in range(len(terms) - 2, -1, -1):
        this, following = terms[at].number, terms[at + 1].number
        listed = following.unit and not this.unit and following.unit.dimension == "frequency"
        if listed and _LIST.fullmatch(text[this.end : following.start]) and this.value / (following.value or 1) > 0.3:
            terms[at] = replace(terms[at], number=replace(this, unit=following.unit))
    return terms


def _band(last: Term, number: Number, gap: str, frequencies: bool) -> Term | None:
    low, unit = last.number, last.number.unit or number.unit
    if last.top or not _RANGE.fullmatch(gap) or not (gap.strip() or number.signed):
        return None
    if any(each.dimension != "frequency" for each in (low.unit, number.unit) if each) or not (unit or frequencies):
        return None
    top = abs(number.value) * (float(number.unit.scale / unit.scale) if unit and number.unit else 1)
    return Term(replace(low, unit=unit, end=number.end), top) if top > low.value > 0 else None


def bound_before(text: str) -> str:
    found = _BOUND.search(text[-40:])
    return "" if not found else "<" if found["below"] else ">"


def tolerance(figure: Figure) -> Figure:
    return replace(figure, readings=(Reading(r.TOLERANCE, UNITS["dB"]),), label="tolerance")


def _as_measuring_distance(figure: Figure) -> Figure:
    return replace(figure, readings=(Reading(r.MEASURING_DISTANCE, UNITS["m"]),))


def as_twin(figure: Figure, first: Figure, gap: str) -> Figure | None:
    """The figure as the one before it in another unit, if the units allow that."""
    unit = figure.unit
    own = first.unit or next((each.unit for each in first.readings[:1] if each.role in _PLAIN), None)
    if not (unit and own and first.readings) or unit is own or figure.top:
        return None
    if gap.strip() == "," and unit.dimension == "gain" and unit.decibels and own.decibels:
        return None  # a list of antennas
    if unit.dimension != first.readings[0].unit.dimension:
        return None
    found = tuple(dict.fromkeys(Reading(role, unit) for role, _ in first.readings))
    marks = figure.marks - {SENTENCE} | first.marks & {SENTENCE, PASSING}
    return replace(figure, readings=found, label=first.label, twin=first.order, marks=marks)


class _Reader:
    """Reads one passage from left to right, since a figure's label depends on the figures before it."""

    def __init__(self, passage: Passage, orders: Iterator[int]) -> None:
        self.passage, self.text, self.orders = passage, passage.text, orders
        self.read: list[tuple[Number, Figure]] = []

    def add(self, term: Term) -> None:
        number = term.number
        gap = self.text[self.read[-1][0].end if self.read else 0 : number.start][-_REACH:]
        figure = Figure(
            *(number.printed, number.value, number.step, self.passage.place_at(number.start), next(self.orders)),
            unit=number.unit,
            top=term.top,
            bound=bound_before(gap),
        )
        if term.is_tolerance and (not number.unit or number.unit.decibels):
            if self.read and not gap.strip(" ±("):
                self.read[-1] = (self.read[-1][0], replace(self.read[-1][1], marks=self.read[-1][1].marks | {SPREAD}))
            figure = tolerance(figure)
        elif not number.unit and self._is_no_quantity(number, gap):
            figure = replace(figure, marks=frozenset({IGNORED}))
        else:
            figure = self._labelled(number, figure, gap)
        if number.unit and number.unit.dimension == r.FIELD and number.unit.decibels and self._follows_range(gap):
            self.read[-1] = (self.read[-1][0], _as_measuring_distance(self.read[-1][1]))
        self.read.append((number, figure))

    def _follows_range(self, gap: str) -> bool:
        """As in "the emission at 3 m is 80 dBµV/m"."""
        if not self.read or len(gap) >= _TO_RANGE or re.search(r"[\n.;]", gap):
            return False
        number, figure = self.read[-1]
        return number.unit is UNITS["m"] and OPERAND not in figure.marks

    def _is_no_quantity(self, number: Number, gap: str) -> bool:
        after = self.text[number.end : number.end + 20]
        cited = bool(self.read) and IGNORED in self.read[-1][1].marks and re.fullmatch(r",\s*", gap)
        if cited or _CITATION.search(gap[-12:]) or _SECTION.fullmatch(number.printed) or _NO_VALUE_BEFORE.match(after):
            return True
        names_a_step = after.startswith(")") and re.search(r"\b[a-e]\) ?$", gap)
        return bool(names_a_step) or self._numbers_a_paragraph(number)

    def _numbers_a_paragraph(self, number: Number) -> bool:
        starts_line = re.search(r"(?:^|\n)[\s#(-]*$", self.text[max(0, number.start - 20) : number.start])
        return bool(
            starts_line and re.match(r"[.)][ \t]+\S|[ \t]+[A-Z][A-Za-z]+ [A-Za-z]", self.text[number.end :][:40])
        )

    def _labelled(self, number: Number, figure: Figure, gap: str) -> Figure:
        last = self.read[-1][1] if self.read else None
        trailing = found[0] if (found := _TRAILING.match(self.text, number.end)) else ""
        if self._is_operand(number, gap):
            known = labels.readings(trailing, number.unit) if number.unit else ()
            if not number.unit and 0.01 < number.value < 10 and re.search(r"(?:√|sqrt)[\s({]*$", gap):
                known = (Reading(r.FREQUENCY, UNITS["GHz"]),)
            return replace(figure, readings=known, marks=frozenset({OPERAND, PASSING}))
        own = self._by_own_label(number, figure, trailing)
        if not last or OPERAND in last.marks:
            return own
        bracketed = gap.strip() == "(" and self.text.startswith(")", number.end)
        if bracketed and not number.unit and last.unit and last.unit.name == "dBi" and number.step < 1:
            own = replace(own, unit=UNITS["numeric"])
        restated = _RESTATED.fullmatch(gap) and last.readings[:1] and last.readings[0].role == r.GAIN
        if (restated or _SAME.fullmatch(gap)) and gap.count("\n") < 2 and (twin := as_twin(own, last, gap)):
            if not last.unit:
                self.read[-1] = (self.read[-1][0], replace(last, readings=last.readings[:1]))
            named = labels.readings(trailing, number.unit)
            differs = named and len(named) == 1 and named[0].role != twin.readings[0].role
            return own if differs else twin
        if last.readings and last.readings[0].role == r.FIELD and number.unit is UNITS["m"] and len(gap) < _TO_RANGE:
            return _as_measuring_distance(figure)
        if _COMPARED.fullmatch(gap) and (limits := labels.limit_beside(last.readings, number.unit)):
            return replace(
                own, readings=limits, label=f"{last.label} limit {trailing}", bound="", marks=last.marks & {SENTENCE}
            )
        if _LIST.fullmatch(gap) and last.unit is number.unit and number.unit and not trailing:
            return replace(figure, readings=last.readings, label=last.label, marks=last.marks - {WORKED})
        # As in "1.37 W at 902 MHz, 2.67 W at 2400 MHz"
        first = self.read[-2][1] if len(self.read) > 1 and last.says(r"(?:\bat|@)$") else None
        if first and _LIST.fullmatch(gap) and first.unit is number.unit and number.unit and not trailing:
            return replace(figure, readings=first.readings, label=first.label, marks=first.marks - {WORKED})
        return own

    def _is_operand(self, number: Number, gap: str) -> bool:
        slashed = re.fullmatch(r"\s*/\s*", gap) or re.match(r"\s*/", self.text[number.end : number.end + 3])
        if slashed and number.unit and not re.match(r"[^\n]{0,60}=", self.text[number.end : number.end + 61]):
            return False
        before = _OPERATOR_BEFORE.search(self.text[max(0, number.start - 12) : number.start])
        bullet = re.search(r"(?:^|\n)\s*[*·] *$", self.text[max(0, number.start - 12) : number.start])
        if (
            number.unit
            and number.unit.decibels
            and not before
            and re.match(r" ?\([\d.]+\)", self.text[number.end :][:20])
        ):
            return False
        # As in "= 2040 f = 2040 × 0.9"
        coefficient = re.match(rf" ?\w ?= ?{re.escape(number.printed)}", self.text[number.end : number.end + 30])
        return bool((before and not bullet) or coefficient or _OPERATOR_AFTER.match(self.text, number.end))

    def _by_own_label(self, number: Number, figure: Figure, trailing: str) -> Figure:
        lead = self._lead(number)
        marks = set()
        if re.search(r"[=≈]\s*$", lead):
            label, worked = self._head(number)
            marks = {WORKED} if worked else set()
        elif _KEYED.search(lead) or (len(lead.split()) <= 5 and self._ends_line(number) and lead[:1].isupper()):
            label = lead
        else:
            label, marks = lead, {SENTENCE}
        label = " ".join(label.split())
        if not re.search(r"[^\W\d_]", label) and self.read:
            label = f"{self.read[-1][1].label} {label}"[-_REACH:]
        unit, is_formula = number.unit, bool(re.search(r"[√·×*]\s?\S|\)\s?/\s?\(", label))
        if not unit and SENTENCE not in marks:
            named = units_in(label) if len(label) < 90 and not is_formula else []
            unit = named[-1] if named else None
        found: tuple[Reading, ...] = ()
        if unit:
            found = labels.readings(trailing, unit, True) if trailing else ()
            if not found or found == labels.readings("", unit, True):
                found = labels.readings(label[-60:] if unit.dimension == "length" else label, unit, SENTENCE in marks)
        elif not figure.bound and (SENTENCE not in marks or _LINKED.search(lead) or trailing):
            near = " ".join(label.split()[-12:]) if SENTENCE not in marks else trailing or " ".join(label.split()[-6:])
            found = labels.plausible(labels.readings(near, None), number.value)
        compared = re.match(r"\s*[<≤]", self.text[number.end : number.end + 4])
        if (
            not unit
            and (WORKED in marks or compared)
            and (not found or len(label) > 50 or (is_formula and len(label) > 20) or found[0].role in _GIVEN)
        ):
            found = tuple(
                dict.fromkeys((*(each for each in found if each.role == r.TOTAL), *labels.usual(labels.RESULT)))
            )
        if compared:
            found = tuple(each for each in found if each.role not in r.LIMITS) or found
        if SENTENCE in marks and figure.bound == "<" and (limits := labels.limit_beside(found, unit)):
            found, marks = limits, marks | {PASSING}
        if WORKED in marks and len(label.split()) > 10 and not is_formula:
            marks.add(SENTENCE)
        if re.search(r"(?i)apart|bandwidth|spacing", trailing):
            found = ()
        if re.search(r"band\b", trailing, re.IGNORECASE) and not figure.top and figure.digits < 3:
            marks.add(PASSING)
        return replace(figure, label=f"{label} {trailing}".strip(), readings=found, unit=unit, marks=frozenset(marks))

    def _ends_line(self, number: Number) -> bool:
        return bool(re.match(r"[ \t]*(?:\n|$|±)", self.text[number.end : number.end + 40]))

    def _lead(self, number: Number) -> str:
        """The words that lead up to a number: back to the last figure that could have had the same label."""
        start = max(0, number.start - _REACH)
        for earlier, figure in reversed(self.read[-6:]):
            same = earlier.unit and number.unit and earlier.unit.dimension == number.unit.dimension
            within = re.search(
                r"(?:\bat|@|\bof|\bfor|\bin|[(=])\s?$", self.text[max(0, earlier.start - 4) : earlier.start]
            )
            aside = earlier.unit and earlier.unit.dimension in ("length", "frequency") and within
            closes = re.match(r"[ \t)]*\n", self.text[earlier.end : earlier.end + 40]) and SENTENCE not in figure.marks
            if same or closes or not (aside or IGNORED in figure.marks or (number.unit and SENTENCE in figure.marks)):
                start = max(start, earlier.end)
                break
        lead = _SENTENCE_END.split(self.text[start : number.start])[-1]
        *above, line = lead.split("\n")
        if (line.strip()[:1].isupper() and _KEYED.search(line)) or not above:
            return line.lstrip()
        # A label or a sentence that began on the lines above.
        lead = lead.rpartition("\n\n\n\n")[2].rstrip("\n")
        paragraphs = [part for part in lead.split("\n\n") if part.strip()]
        if not paragraphs:
            return ""
        return paragraphs[-1].lstrip() + ("" if line.strip() else "  " if len(paragraphs[-1].split()) < 9 else " ")

    def _head(self, number: Number) -> tuple[str, bool]:
        """The left side of the equation that ends in this number, and whether arithmetic stands between."""
        start = max(0, number.start - 2 * _REACH)
        for earlier, figure in reversed(self.read[-30:]):
            gap = self.text[earlier.end : earlier.end + 12]
            within = re.search(r"(?:\bat|@)\s?$", self.text[max(0, earlier.start - 4) : earlier.start])
            if earlier.unit and earlier.unit.dimension in ("length", "frequency"):
                within = within or re.search(
                    r"(?:\bfor|[<≤])\s?$", self.text[max(0, earlier.start - 5) : earlier.start]
                )
            if not (figure.marks & {OPERAND, IGNORED} or within or re.match(r"[\s)\]]*[=≈]", gap)):
                start = max(start, earlier.end)
                break
        lines = _SENTENCE_END.split(self.text[start : number.start])[-1].split("\n")
        statement = lines.pop()
        while lines and not _has_head(statement):
            statement = f"{lines.pop()} {statement}"
        if re.match(r"\s*[<≤]", statement) and self.read:
            return "limit =", True
        # Several definitions may share a line.
        head = re.split(
            "[=≈]", re.split(r"(?:,|\band\b|\bso\b)\s(?=[^=≈,()]{1,30}(?:\([^()]*\)\s?)?[=≈])", statement)[-1]
        )[0]
        worked = bool(self.read) and OPERAND in self.read[-1][1].marks
        worked = (
            worked and len(re.findall(r"[A-Za-z]{3,}", self.text[self.read[-1][0].end : number.start][:_REACH])) < 3
        )
        return re.split(r"\s{4,}(?=\S)", head.strip())[-1] + " =", worked


def _has_head(statement: str) -> bool:
    head = re.split("[=≈]", statement)[0]
    return bool(re.search(r"[^\W\d_]", head)) and head.count(")") <= head.count("(") + bool(re.match(r"\s*\w\)", head))


def prose_figures(passage: Passage, terms: Sequence[Term], orders: Iterator[int]) -> list[Figure]:
    reader = _Reader(passage, orders)
    for term in terms:
        reader.add(term)
    return [figure for _, figure in reader.read]
