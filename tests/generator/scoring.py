"""Holds the checker's findings on a report against its labels."""

from collections import Counter
from dataclasses import dataclass, field

from tests.generator.document import numbers_in
from tests.generator.slips import FALSE_PASS

CONFIRMED, CAUGHT, NOTICED = "numbers confirmed", "errors caught", "caught or queried"
FALSE_ALARMS, CALLED_RIGHT, QUERIED = "false alarms", "errors called right", "right numbers queried"
MEASURES = (CONFIRMED, CAUGHT, NOTICED, FALSE_ALARMS, CALLED_RIGHT, QUERIED)
_WANTED = (CONFIRMED, CAUGHT, NOTICED)
_LINES_OF_A_CALCULATION = 2
"""A check of arithmetic that runs over several lines may stand this far from its result."""


@dataclass
class Score:
    hits: Counter = field(default_factory=Counter)
    totals: Counter = field(default_factory=Counter)
    misses: list[str] = field(default_factory=list)

    def add(self, other):
        self.hits.update(other.hits)
        self.totals.update(other.totals)


def review_of(report):
    from rfsym.review.checker import review_content  # making reports needs nothing of rfsym

    return review_content(report.name, report.content)


def outcome_of(check):
    if check.status == "unchecked":
        return "queried" if getattr(check, "query", False) else "unchecked"
    return "accused" if check.status == "error" else "confirmed"


def pair_up(report, review):
    """The check that each mark meets, and the checks that meet none. A check meets one label at most.

    Where a line has the same digits twice, nothing says which of them a check means. It then goes to the label that it
    suits best, so that doubt never counts against the checker.
    """
    by_digits, met, strays = {}, {}, []
    for mark, label in report.labels.items():
        if label.what != "verdict":
            for digits in dict.fromkeys(numbers_in(label.printed)):
                by_digits.setdefault(digits, []).append(mark)
    order = ("accused", "queried", "confirmed", "unchecked")
    for check in sorted(review.checks, key=lambda check: order.index(outcome_of(check))):
        marks = _candidates(report, review, check, by_digits)
        suited = ("ok", "given", "carried", "error")
        if outcome_of(check) in ("accused", "queried"):
            suited = ("error", "carried", "given", "ok")
        free = [mark for mark in marks if mark not in met]
        if free:
            met[min(free, key=lambda mark: suited.index(report.labels[mark].label))] = check
        elif not any(outcome_of(met[mark]) == outcome_of(check) for mark in marks):
            strays.append(check)
    return met, strays


def _candidates(report, review, check, by_digits):
    """The marks that have the check's digits and stand where it does."""
    numbers, place, labels = numbers_in(check.printed), check.place, report.labels
    if not place or not numbers or (check.kind == "formula" and check.status != "error"):
        return []
    marks = by_digits.get(numbers[-1] if check.kind == "formula" else numbers[0], [])
    on_line = set(numbers_in(review.lines[place.index].text))
    if report.format in ("docx", "pdf"):
        marks = [mark for mark in marks if labels[mark].page == place.page]
        likeness = {mark: _likeness(on_line, labels[mark].beside) for mark in marks}
        return [mark for mark in marks if likeness[mark] == max(likeness.values())]
    reach = 0 if numbers[0] in on_line and check.kind != "formula" else _LINES_OF_A_CALCULATION
    here = [mark for mark in marks if labels[mark].line == place.line]
    return here or [mark for mark in marks if abs(labels[mark].line - (place.line or 0)) <= reach]


def _likeness(numbers, others):
    return len(numbers & {*others}) / len(numbers | {*others})


def _in_same_row(label, check, review):
    if not check.place:
        return False
    if label.line:
        return label.line == check.place.line
    return bool(label.beside) and _likeness({*numbers_in(review.lines[check.place.index].text)}, label.beside) > 0.6


def score(report, review):
    met, strays = pair_up(report, review)
    labels, result = report.labels, Score()

    def count(measure, is_hit, label, check):
        result.hits[measure] += is_hit
        result.totals[measure] += 1
        if is_hit != (measure in _WANTED):
            result.misses.append(_miss(measure, report, review, label, check))

    # A false pass and a frequency that belies its band are faults of a row: the checker may point at any part of it.
    of_rows = [
        label
        for label in labels.values()
        if label.what == "verdict" or (label.what == "frequency" and label.label == "error")
    ]

    def is_about_row(check):
        is_of_verdict = check.changes_verdict if report.slip == FALSE_PASS else not numbers_in(check.printed)
        return (report.changes_verdict and is_of_verdict) or any(_in_same_row(row, check, review) for row in of_rows)

    findings = [*((labels[mark], check) for mark, check in met.items()), *((None, check) for check in strays)]
    for label, check in findings:
        if check.status == "error":
            is_founded = (label and label.label in ("error", "carried")) or is_about_row(check)
            count(FALSE_ALARMS, not is_founded, label, check)

    for mark, label in labels.items():
        check = met.get(mark)
        if label.label == "ok":
            is_excused = check and check.status == "error" and is_about_row(check)
            if not is_excused:
                count(CONFIRMED, bool(check) and outcome_of(check) == "confirmed", label, check)
                count(QUERIED, bool(check) and outcome_of(check) == "queried", label, check)
        elif label.label == "error":
            outcomes = {outcome_of(check)} if check else set()
            again = [
                other for repeat, other in findings if repeat and repeat.repeats_error and repeat.right == label.right
            ]
            if label in of_rows:
                again += [other for _, other in findings if is_about_row(other)]
                outcomes |= _outcomes_of_notes(label, review)
            outcomes |= {outcome_of(other) for other in again} - {"confirmed"}
            is_noticed = bool(outcomes & {"accused", "queried"})
            count(CAUGHT, "accused" in outcomes, label, check)
            count(NOTICED, is_noticed, label, check)
            count(CALLED_RIGHT, "confirmed" in outcomes and not is_noticed, label, check)
    return result


def _outcomes_of_notes(label, review):
    """A note on the conclusion is as good as a query; one on a band's name is as good as an error."""
    topics = {note.topic for note in review.notes}
    if label.what == "verdict":
        return {"queried"} if "conclusion" in topics else set()
    return {"accused"} if any("band" in topic for topic in topics - {"band-edge"}) else set()


def _miss(measure, report, review, label, check):
    if label:
        right = f", rightly {label.right:.5g}" if label.label == "error" and label.right is not None else ""
        subject = f"{label.place}: {label.what} {label.printed} {label.unit} [{label.label}{right}]"
    else:
        subject = f"{check.place}: {check.kind} {check.printed} [no label]"
    finding = f"{outcome_of(check)}: {check.message}" if check else review.problem or "no check"
    return f"{measure}: seed {report.seed} ({', '.join(report.kinds)}) {subject} -> {finding}"
