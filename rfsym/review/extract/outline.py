"""The outline of a report: its figures in their rows and blocks, and which of them each figure can draw on."""

import re
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum

from rfsym.review.catalogue.relations import LEAST_DISTANCE
from rfsym.review.extract.arithmetic import Worked
from rfsym.review.extract.blocks import blocks_of
from rfsym.review.extract.conditions import Conditions
from rfsym.review.extract.figures import Figure, Form, Group
from rfsym.review.extract.flattened import flattened_tables
from rfsym.review.extract.halves import join_halves
from rfsym.review.extract.keys import Key
from rfsym.review.extract.prose import figures_in
from rfsym.review.extract.tables import TableReader
from rfsym.review.extract.text import PlainText
from rfsym.review.extract.turned import turned_tables
from rfsym.review.extract.twins import put_headings_right, settle
from rfsym.review.known import Known
from rfsym.review.lexicon import roles as r
from rfsym.review.lexicon.labels import has
from rfsym.review.lexicon.numbers import number_at
from rfsym.review.lexicon.radios import radios_in
from rfsym.review.lexicon.roles import Role
from rfsym.review.lexicon.units import to_si
from rfsym.review.report import Place, Report, Table
from rfsym.rules.band_names import bands_named
from rfsym.rules.bands import Band

_MOST_OF_A_KIND, _MOST_LOOKED_AT = 5, 40
_LINES_AFTER = 10  # in prose, how far below a result its inputs may be given
_BAND_SLACK = 0.02  # labs round the edges of bands
# These may be stated once for a whole report, even inside another radio's calculation.
_HOLD_ON = (r.DISTANCE, r.MEASURING_DISTANCE, r.FREQUENCY, r.DIAMETER, r.WAVELENGTH, r.EFFICIENCY, r.TOLERANCE)


class Reach(Enum):
    """Where an input stands, as seen from the result."""

    OWN = "in its own row or block"
    HEADING = "in a heading of its table"
    SHARED = "in a neighbouring row"
    NAMED = "from the name of its band"
    STATED = "stated in the text"
    SAME_ROW = "in the row of that name in another table"
    GIVEN = "given by the reviewer"
    FAR = "in another calculation"
    ASSUMED = "not printed, and assumed"


@dataclass(frozen=True, slots=True)
class Candidate:
    figure: Figure
    reach: Reach
    rank: int = 0
    """How many likelier figures of its role there are."""
    is_sole: bool = True
    """Whether the report offers no other value in its place."""


class Outline:
    def __init__(self, report: Report, copied: Collection[int], arithmetic: Sequence[Worked], known: Known) -> None:
        """`copied` are the lines of tables that are copied from a regulation."""
        self.known = known
        self.conditions = Conditions(report, copied, known)
        self.groups: list[Group] = []
        self.figures: list[Figure] = []
        self.unknown: list[Figure] = []
        """The numbers in prose that have no known meaning."""
        self._decimal_commas = self.conditions.decimal_commas
        self._distances = _distances_in(self.conditions.text, self._decimal_commas)
        self._read(report, copied)
        self._attach(arithmetic)
        sheets = list(dict.fromkeys(group.sheet for group in self.groups if group.sheet))
        join_halves(sheets)
        self.swapped = [pair for sheet in sheets if not sheet.flattened for pair in put_headings_right(sheet)]
        """The first result and limit of each table whose headings have changed places."""
        self._index()

    def _read(self, report: Report, copied: Collection[int]) -> None:
        pieces: list[tuple[str, Place]] = []
        for at, block in enumerate(report.blocks):
            lines = [line for line in block.lines if line.place.index not in copied]
            if not isinstance(block, Table):
                pieces += [(line.text + "\n", line.place) for line in lines]
            elif lines and sum(cell.place.index in copied for cell in block.cells) * 2 < len(block.cells):
                caption = "".join(text for text, _ in pieces[-3:]).strip()
                around = [*report.blocks[max(at - 3, 0) : at], *report.blocks[at + 1 : at + 4][::-1]]
                beside = (line.text for other in around if not isinstance(other, Table) for line in other.lines[-30:])
                key = Key(beside, self.known.columns)
                table = TableReader(block, caption, key, self._decimal_commas)
                if table.is_of_instruments:
                    continue
                if table.is_ragged:
                    pieces += [(line.text.replace("|", " ") + "\n", line.place) for line in lines]
                elif table.is_list:
                    pieces += table.as_list()
                else:
                    self._read_prose(pieces)
                    self.groups += table.read().groups
                    pieces = []
            pieces += [("\n", block.place)] if pieces else []
        self._read_prose(pieces)

    def _read_prose(self, pieces: list[tuple[str, Place]]) -> None:
        source, position = PlainText(pieces), 0
        turned = list(turned_tables(source, self._decimal_commas))
        upright = flattened_tables(source, self._decimal_commas, self._distances)
        found = [
            *turned,
            *(table for table in upright if not any(table[0] < end and start < table[1] for start, end, _ in turned)),
        ]
        tables = [*sorted(found, key=lambda table: table[0]), (len(source.text), 0, None)]
        for start, end, sheet in tables:
            figures = list(figures_in(source, position, start, self._decimal_commas))
            self.unknown += [figure for figure in figures if not figure.readings or figure.form is Form.OPERAND]
            self.groups += blocks_of(source, position, start, figures)
            self.groups += sheet.groups if sheet else []
            position = end

    def _attach(self, arithmetic: Sequence[Worked]) -> None:
        """Give each printed result its arithmetic. One that no label explains becomes a figure for that alone."""
        printed: dict[tuple[int, str], list[Figure]] = defaultdict(list)
        known = [figure for group in self.groups for figure in group.figures if figure.group is group]
        for figure in dict.fromkeys([*known, *self.unknown]):
            printed[figure.place.index, figure.number.printed.lstrip("+")].append(figure)
        for worked in arithmetic:
            free = [f for f in printed[worked.place.index, worked.printed.lstrip("+")] if f.worked is None]
            if free:
                figure = min(
                    free, key=lambda f: (not f.is_stated, abs((f.place.column or 0) - (worked.place.column or 0)))
                )
                figure.worked, figure.twin = worked, None
                figure.form = figure.form if figure.is_stated else Form.SENTENCE
                if figure not in figure.group.figures:
                    figure.group.figures.append(figure)
                    figure.group.figures.sort(key=lambda f: (f.place.index, f.place.column or 0))

    def _index(self) -> None:
        self._in_prose: dict[Role, list[Figure]] = defaultdict(list)
        self._rows: dict[object, list[Group]] = defaultdict(list)
        self._found: dict[tuple[Group, Role], list[Candidate]] = {}
        self.position = {group: at for at, group in enumerate(self.groups)}
        for group in self.groups:
            settle(group, self.conditions)
            for figure in (figure for figure in group.figures if figure.group is group):
                figure.order = len(self.figures)
                self.figures.append(figure)
                # A table of one row states its frequency and distance as a sentence would.
                is_alone = group.sheet and len(group.sheet.groups) == 1 and figure.role in (r.FREQUENCY, r.DISTANCE)
                for role in figure.roles if (not group.sheet or is_alone) and figure.form is not Form.OPERAND else ():
                    self._in_prose[role].append(figure)
            for key in dict.fromkeys(_row_keys(group)) if group.sheet else ():
                self._rows[key].append(group)
        self._roles = {figure.role for figure in self.figures if figure.is_stated}
        stated = (self._in_prose[role][:_MOST_LOOKED_AT] for role in (r.DUTY, r.LOSS, r.TOLERANCE, r.GAIN, r.DISTANCE))
        self.factors = [figure for figures in stated for figure in figures]
        """What the text states that may hold for any calculation."""
        self.attached = {figure.tolerance for figure in self.figures if figure.tolerance}
        """The tolerances that follow the ± of one figure."""

    def prints(self, role: Role) -> bool:
        return role in self._roles

    def bands(self, figure: Figure) -> tuple[Band, ...]:
        """The bands that its label, its row or its sentence names."""
        group = figure.group
        places = (figure.label, group.name, group.words, group.sheet.caption[-60:] if group.sheet else figure.sentence)
        return next((named for words in places if (named := bands_named(words))), ())

    def candidates(self, result: Figure, role: Role) -> list[Candidate]:
        """The figures that can be an input of this role for a result, the likeliest first."""
        group = result.group
        beside = [figure for figure in result.beside if role in figure.roles and figure is not result]
        own = [figure for figure in (*group.continued, *_around(group.figures, result)) if role in figure.roles]
        if not group.sheet:
            own = [figure for figure in own if figure.place.index <= result.place.index + _LINES_AFTER]
            # An entry above the result settles it: a later sentence may speak of any of the calculations.
            if any(figure.order < result.order and figure.form is Form.ENTRY and figure.role == role for figure in own):
                own = [figure for figure in own if figure.order < result.order or figure.form is not Form.SENTENCE]
        own.sort(key=lambda figure: (figure.order > result.order, abs(figure.order - result.order)))
        stated = beside or [figure for figure in own if figure.is_stated]
        if any(figure.role == role or role == result.role or role not in _HOLD_ON for figure in stated):
            return _ranked(stated[: 2 * _MOST_OF_A_KIND], Reach.OWN)
        if (group, role) not in self._found:
            self._found[group, role] = list(self._beyond(result, role))
        operands = [f for f in own if f.form is Form.OPERAND and f.place.index <= result.place.index + 1]
        return [*self._found[group, role], *_ranked(stated[:2], Reach.OWN)] or _ranked(operands[:2], Reach.FAR)

    def _beyond(self, result: Figure, role: Role) -> Iterator[Candidate]:
        group = result.group
        if group.sheet and (shared := [figure for figure in group.shared if role in figure.roles]):
            yield from _ranked(shared, Reach.SHARED)
            return
        if group.sheet and (headings := [figure for figure in group.sheet.figures if role in figure.roles]):
            yield from _ranked(headings[:_MOST_OF_A_KIND], Reach.HEADING)
            return
        namesakes = [figure for row in self.namesakes(group) for figure in row.figures if role in figure.roles]
        yield from _ranked(namesakes[: 2 * _MOST_OF_A_KIND], Reach.SAME_ROW)
        prose = self._in_prose[role]
        at = bisect_left(prose, result.order, key=lambda figure: figure.order)
        near = [*prose[max(at - _MOST_LOOKED_AT, 0) : at][::-1], *prose[at : at + _MOST_LOOKED_AT]]
        # A note straight under a table is as near as its caption.
        near.sort(key=lambda figure: not self._adjoins(figure.group, group))
        near = [figure for figure in near if figure.is_stated]
        is_of_several = len({_value(figure) for figure in near if figure.role == role}) > 1 and role != r.DISTANCE
        near = self._of_its_radio(near, result)
        is_far = {figure: self._is_in_other_calculation(figure, role) for figure in near}
        stated = _ranked(_distinct(figure for figure in near if not is_far[figure]), Reach.STATED)
        yield from (
            replace(found, is_sole=False)
            if is_of_several and not _is_for(found.figure, group) and not (role == r.FREQUENCY and self.bands(result))
            else found
            for found in stated
        )
        yield from _ranked(_distinct(figure for figure in near if is_far[figure]), Reach.FAR)
        # A calculation in words may take its power and frequency from the table of measurements above it.
        at = self.position[group]
        table = self.groups[at - 1].sheet if at and not group.sheet and role in (r.POWER, r.FREQUENCY) else None
        cells = [figure for row in table.groups[:_MOST_LOOKED_AT] for figure in row.having(role)] if table else []
        yield from _ranked(
            sorted(cells, key=lambda figure: _value(figure)[0], reverse=True)[:_MOST_OF_A_KIND], Reach.FAR
        )

    def namesakes(self, group: Group) -> list[Group]:
        """The rows of other tables that have this row's name or frequency, the nearest first."""
        for key in _row_keys(group):
            rows = self._rows.get(key, [])
            at = bisect_left(rows, self.position[group], key=self.position.__getitem__)
            near = [*rows[max(at - _MOST_LOOKED_AT, 0) : at][::-1], *rows[at : at + _MOST_LOOKED_AT]]
            if others := [row for row in near if row.sheet is not group.sheet]:
                return others[:_MOST_OF_A_KIND]
        return []

    def _adjoins(self, block: Group, group: Group) -> bool:
        first, last = (group.sheet.groups[0], group.sheet.groups[-1]) if group.sheet else (group, group)
        before, after = self.position[first] - 1, self.position[last] + 1
        return self.position[block] == before or (bool(group.sheet) and self.position[block] == after)

    def _is_in_other_calculation(self, figure: Figure, role: Role) -> bool:
        results = figure.group.having(r.DENSITY, r.EXCLUSION_VALUE, r.SAFE_DISTANCE) if role not in _HOLD_ON else []
        is_input = role in (r.GAIN, r.DUTY, r.LOSS, *r.POWERS) or r.is_limit(role)
        return any(result.is_labelled and result.order > figure.order for result in results) or (
            not is_input and role in r.LIMIT_OF and role != r.FIELD
        )

    def _of_its_radio(self, figures: list[Figure], result: Figure) -> list[Figure]:
        """Where the text gives a value for each radio, those of the result's own."""
        bands, radios = self.bands(result), set(radios_in(result.group.words))
        if bands and figures and figures[0].role == r.FREQUENCY:
            return [figure for figure in figures if any(lies_in(figure, band) for band in bands)]
        words = {figure: figure.subject if _names_radio(figure.subject) else figure.label for figure in figures}
        named = {figure: set(radios_in(words[figure]) or radios_in(figure.group.name)) for figure in figures}
        exact = [figure for figure in figures if _is_for(figure, result.group)]
        same = [figure for figure in figures if named[figure] & radios]
        in_band = [figure for figure in figures if set(bands_named(words[figure])) & set(bands)]
        longest = max((len(figure.subject) for figure in exact), default=0)
        exact = [figure for figure in exact if len(figure.subject) == longest]
        return exact or in_band or same or [figure for figure in figures if not (named[figure] and radios)]


def lies_in(frequency: Figure, band: Band) -> bool:
    low, high = (to_si(end, frequency.readings[0].unit) / 1e6 for end in (frequency.number.value, frequency.upper or 0))
    return float(band.low) * (1 - _BAND_SLACK) <= max(low, high) and low <= float(band.high) * (1 + _BAND_SLACK)


def _around(figures: list[Figure], result: Figure) -> list[Figure]:
    """The other figures of a group. Of a very long block, those near the result."""
    if len(figures) > 2 * _MOST_LOOKED_AT:
        at = bisect_left(figures, result.order, key=lambda figure: figure.order)
        figures = figures[max(at - _MOST_LOOKED_AT, 0) : at + _MOST_LOOKED_AT]
    return [figure for figure in figures if figure is not result]


def _row_keys(group: Group) -> list[object]:
    """What a row is known by, the most telling first. The last are codes in its name, such as "n66" and "A2"."""
    name = _squeezed(group.name)
    frequency = next((figure.number.value for figure in group.figures if figure.role == r.FREQUENCY), None)
    keys = ((name, frequency) if name and frequency else None, _squeezed(group.words), name, frequency)
    return [*filter(None, keys), *re.findall(r"(?<![\w.-])[a-z]{1,3}\d{1,2}(?![\w.-])", group.name.lower())]


def _root(figure: Figure) -> Figure:
    return _root(figure.twin) if figure.twin else figure


def _value(figure: Figure) -> tuple[float, float | None]:
    root = _root(figure)
    return float(f"{to_si(root.number.value, root.readings[0].unit):.3g}"), root.upper


def _distinct(figures: Iterable[Figure]) -> list[Figure]:
    found: dict[object, Figure] = {}
    for figure in figures:
        found.setdefault((figure.number.value, figure.upper, figure.readings[0]), figure)
    return list(found.values())[:_MOST_OF_A_KIND]


def _ranked(figures: Sequence[Figure], reach: Reach) -> list[Candidate]:
    is_sole = len({_value(figure) for figure in figures}) == 1
    return [Candidate(figure, reach, rank, is_sole) for rank, figure in enumerate(figures)]


def _squeezed(words: str) -> str:
    return re.sub(r"\W+", "", words.lower())


def _names_radio(words: str) -> bool:
    return bool(radios_in(words) or bands_named(words))


def _distances_in(text: str, decimal_commas: bool) -> list[float]:
    """The lengths that a report prints most often, and the least that the rules take."""
    numbers = (number_at(found[0], 0, decimal_commas) for found in re.finditer(r"(?<![\d.,])[\d.,]+ ?[cm]?m\b", text))
    lengths = Counter(to_si(number.value, number.unit) for number in numbers if number and number.unit and number.value)
    return [*(length for length, _ in lengths.most_common(2)), LEAST_DISTANCE]


def _is_for(figure: Figure, group: Group) -> bool:
    """Whether the words around a figure in the text give the name of this row."""
    name, subject = _squeezed(group.name), _squeezed(figure.subject)
    pattern = r"[\W_]*".join(map(re.escape, re.findall(r"\w+", group.name)))
    is_in_label = (
        len(name) > 1 and not _names_radio(figure.subject) and has(rf"(?<!\w){pattern}(?![\w-])", figure.label)
    )
    return is_in_label or any(
        len(said) > 1 and re.search(rf"{said}(?![\dc])", _squeezed(group.words))
        for said in (subject, _squeezed(figure.label))
    )
