"""The sums of transmitters that are on together: a column for each way in which the rule set tries them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from rfsym.assess.member import are_several, turns_of
from rfsym.assess.names import Verdict
from rfsym.assess.results import SumResult
from rfsym.assess.routes import FIELD_WORDS, Field
from rfsym.assess.ways import Sum, Sums, Way
from rfsym.documents.workbook.cells import (
    AGAIN,
    AS_ASSESSED,
    CHANGED,
    CHECK,
    MEASURE,
    Sheet,
    both,
    either,
    first_of,
    is_close,
    is_over,
    least,
    negated,
    number,
    of_all,
    passes,
    words,
)
from rfsym.documents.workbook.standalone import Live, settled

WIDTHS = (34, 20, *[18] * 12)
_MOST_ARGUMENTS = 50  # so that a formula stays within the 8,192 characters that Excel takes
_STATE, _FIRST_TERM = 2, 3


@dataclass(frozen=True, eq=False)
class _Column:
    way: Way
    field: Field | None
    members: Mapping[Live, None]  # those that it sums

    @property
    def title(self) -> str:
        title = self.way.title + ("" if self.way.totals else ", judged alone")
        title += ", where they are given" if self.way.partial else ""
        return f"{title} ({FIELD_WORDS[self.field]})" if self.field else title

    def term(self, live: Live) -> str:
        live.cells.chains.purpose = f"{live.cells.rules}, term in a sum"
        return live.cells.ratio(self.way.pick(live.member.plan, self.field))

    def of_radio(self, radio: Sequence[Live]) -> str:
        """Its worst turn. A radio that this sum does not concern adds nothing."""
        lives = {live.member: live for live in radio if live in self.members}
        if not lives:
            return "0"
        (turns,) = turns_of(list(lives)).values()
        add = self._combined("SUM" if self.way.totals else "MAX")
        sums = [
            _folded(radio[0], [self.term(lives[mode]) for mode in modes], add, whole=True) for modes in turns.values()
        ]
        return _folded(radio[0], sums, self._combined("MAX"))

    def _combined(self, function: str) -> Callable[[Sequence[str]], str]:
        def combined(cells: Sequence[str]) -> str:
            listed = ",".join(cells)
            return f"{function}({listed})" if self.way.partial else of_all(function, listed, len(cells))

        return combined


def _folded(live: Live, cells: Sequence[str], combine: Callable[[Sequence[str]], str], *, whole: bool = False) -> str:
    """A formula over any number of cells, though a function takes only so many. If `whole`, it is one cell."""
    while len(cells) > (1 if whole else _MOST_ARGUMENTS):
        parts = (cells[at : at + _MOST_ARGUMENTS] for at in range(0, len(cells), _MOST_ARGUMENTS))
        cells = [live.cells.chains.row("of several modes together", combine(part)).cell for part in parts]
    return cells[0] if len(cells) == 1 else combine(cells)


def _worst_state(cells: Sequence[str]) -> str:
    cases = [(either(f"{cell}={words(state)}" for cell in cells), words(state)) for state in (CHECK, AGAIN, MEASURE)]
    same = both(f"{cell}={words(AS_ASSESSED)}" for cell in cells)
    return first_of([*cases, (same, words(AS_ASSESSED))], words(CHANGED))


def _state(live: Live) -> str:
    """Its inputs' state, unless the cells cannot decide its verdict, or a measurement is out of date."""
    cells, inputs = live.cells, live.cells.chains.inputs
    close = either([f"{live.verdict}={words(AGAIN)}", *map(is_close, cells.routes.values())])
    cases = [(f"AND({close},NOT({inputs.unchanged}))", words(AGAIN)), (cells.outdated(cells.routes), words(MEASURE))]
    return cells.chains.row("state", first_of(cases, inputs.state)).cell


def _is_evaluated(columns: Sequence[_Column]) -> str:
    """The test that the term of some mode is an evaluation."""
    flags = []
    for column in columns:
        for live in column.members:
            test = live.cells.is_evaluation(column.way.pick(live.member.plan, column.field))
            if test != "FALSE":
                flags.append(live.cells.chains.row("1 if its term is an evaluation", f"IF({test},1,0)").cell)
    if not flags:
        return "FALSE"
    return _folded(next(iter(columns[0].members)), flags, lambda cells: f"MAX({','.join(cells)})", whole=True) + ">0"


def sum_block(sheet: Sheet, title: str, members: Sequence[Live], sums: Sums, result: SumResult) -> tuple[str, str]:
    """Writes one group's sums, and gives the formulas of its verdict and its ratio."""
    stimulating = [live for live in members if live.member.plan.conditions]
    summed = [(sums.heating, members)]
    summed += [(sums.stimulation, stimulating)] if are_several([live.member for live in stimulating]) else []
    columns = {
        way: [_Column(way, field, dict.fromkeys(lives)) for field in way.fields([live.member.plan for live in lives])]
        for description, lives in summed
        for way in (*description.ways, description.conclusive)
    }
    states, radios, totals = _table(sheet, title, members, columns)

    def counted(state: str) -> str:
        return f"COUNTIF({states},{words(state)})"

    outdated = f"{counted(MEASURE)}>0" if any(live.cells.chains.inputs.outdated for live in members) else "FALSE"
    verdict, ratio = _decision(sums.heating, columns, totals, outdated)
    if len(summed) > 1:
        holds = either(passes(totals[way]) for way in sums.stimulation.ways)
        exceeds = is_over(totals[sums.stimulation.conclusive])
        failing = first_of([(f"{verdict}={words(Verdict.EXCEEDS)}", verdict)], words(Verdict.EVALUATION_REQUIRED))
        verdict = first_of([(holds, verdict), (exceeds, words(Verdict.EXCEEDS))], failing)
    unchanged, resort = f"{counted(AS_ASSESSED)}={radios}", sums.heating.last_resort
    undecided = [*map(is_close, totals.values()), f"{counted(AGAIN)}>0"]
    if resort and any(getattr(live.member.result.transmitter, resort.key) for live in members):
        undecided.append(is_over(totals[sums.heating.ways[-1]]))
        ratio = first_of([(unchanged, number(result.ratio))], ratio) if result.ratio is not None else ratio
    unusable = f"{counted(CHECK)}>0"
    close = either(undecided)
    return settled(sheet, verdict, unusable=unusable, close=close, unchanged=unchanged, assessed=result.verdict), ratio


def _table(
    sheet: Sheet, title: str, members: Sequence[Live], columns: dict[Way, list[_Column]]
) -> tuple[str, int, dict[Way, str]]:
    """Gives the range of the radios' states, how many there are, and the cell of each way's sum."""
    radios: dict[str, list[Live]] = {}
    for live in members:
        radios.setdefault(live.member.radio, []).append(live)
    places = {column: at for at, column in enumerate((c for own in columns.values() for c in own), _FIRST_TERM)}
    sheet.new_row()
    sheet.prose(title, "section")
    headings = (column.title for column in places)
    first = 1 + sheet.line("Radio, with its worst mode", "Inputs", *headings, style="heading")
    for radio, modes in radios.items():
        row = sheet.line(radio)
        for column, at in places.items():
            sheet.compute(row, at, column.of_radio(modes), "ratio")
        sheet.compute(row, _STATE, _folded(modes[0], list(map(_state, modes)), _worst_state), "verdict")
    last, row = sheet.rows, sheet.line("Together", style="together", span=2)
    totals = {}
    for way, own in columns.items():
        cells = []
        for column in own:
            terms, function = sheet.at(first, places[column], last), "SUM" if way.totals else "MAX"
            formula = f"SUM({terms})" if way.partial else of_all(function, terms, len(radios))
            cells.append(sheet.compute(row, places[column], formula, "total"))
        totals[way] = _folded(members[0], cells, lambda sums: of_all("MAX", ",".join(sums), len(sums)), whole=True)
    return sheet.at(first, _STATE, last), len(radios), totals


def _decision(
    description: Sum, columns: dict[Way, list[_Column]], totals: dict[Way, str], outdated: str
) -> tuple[str, str]:
    """The cell of the verdict, and the formula of the ratio."""
    reported = least([totals[way] for way in description.ways if way.reported])
    verdicts, ratios = [], []
    for index, way in enumerate(description.ways):
        evaluated, total = _is_evaluated(columns[way]), totals[way]
        measured = [(both([evaluated, outdated]), words(MEASURE)), (evaluated, words(Verdict.COMPLIES))]
        verdicts.append((passes(total), first_of(measured, words(Verdict.EXEMPT))))
        lower = [totals[later] for later in description.ways[index + 1 : index + 2] if later.after_a_pass]
        ratios.append((passes(total), first_of([(evaluated, least([total, *lower]))], total) if lower else total))
    conclusive = totals[description.conclusive]
    verdicts.append((is_over(conclusive), words(Verdict.EXCEEDS)))
    ratios.append((both([is_over(conclusive), negated(f"ISNUMBER({reported})")]), conclusive))
    chains = next(iter(columns[description.conclusive][0].members)).cells.chains
    verdict = chains.row("verdict of a sum that it is in", first_of(verdicts, words(Verdict.EVALUATION_REQUIRED)))
    return verdict.cell, first_of(ratios, reported)
