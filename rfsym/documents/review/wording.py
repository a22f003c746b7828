"""The words of a review that its formats share."""

from rfsym.documents.model import Tone
from rfsym.review.findings import CLOSE, SECTIONS, Check, Kind, Note, Review, Section
from rfsym.review.readable import readable

OUTCOMES: dict[Section, str] = {
    "deciding": "Wrong, and it changes the verdict",
    "error": "Wrong",
    "query": "Query",
    "unchecked": "Not checked",
    "close": "Close",
    "agrees": "Agrees",
}
LIMITS = (
    "A figure that agrees follows from the report's own inputs, within the rounding of the printed digits. "
    f"One that is close lies beyond that rounding, but within {CLOSE * 100:.0f} %. "
    "Measured and declared values are taken as given. "
    "A review without errors does not show that the device complies."
)
OVERVIEW = ("Report", "Finding", "Queries", "Results checked", "Not checked", "Copied limits checked")
_KEY = (
    "Errors are red, queries yellow, and figures that are close blue. What agrees is underlined in green. "
    "What has no mark was not checked."
)
_APART: tuple[Kind, ...] = ("number", "table")
_LONGEST_PRINTED = 120
_MOST_LISTED = 30
"""Of one section, in the comment that opens a marked report."""


def headline(review: Review) -> tuple[str, Tone]:
    """Copied limits that agree say nothing of the lab's own work, so they do not make a review clean."""
    sections, results = review.sections, review.of_kind("number")
    checked = sum(check.status != "unchecked" for check in results)
    if review.problem:
        return "Not read", "caution"
    if review.errors:
        return _counted(len(review.errors), "error", "errors"), "fail"
    if "query" in sections:
        return _counted(len(sections["query"]), "query", "queries"), "caution"
    if not checked:
        return "No result could be checked" if review.checked else "Nothing could be checked", "caution"
    if 2 * checked < len(results):
        return "Mostly not checked", "caution"
    return "No error found", "pass" if set(sections) == {"agrees"} else "note"


def overview_counts(review: Review) -> list[str]:
    """The last four columns of `OVERVIEW`."""
    queries = sum(check.section == "query" for check in review.checks)
    unchecked = sum(check.section == "unchecked" for check in review.checks)
    results, limits = (sum(check.status != "unchecked" for check in review.of_kind(kind)) for kind in _APART)
    return [str(count) for count in (queries, results, unchecked, limits)]


def _counted(count: int, one: str, several: str) -> str:
    return f"{count} {one if count == 1 else several}"


def section_title(section: Section, review: Review) -> str:
    if section == "error" and any(check.section == "deciding" for check in review.checks):
        return "Other errors"
    return SECTIONS[section]


def title(check: Check) -> str:
    """Such as "LTE band 13: power density 0.0706"."""
    printed = " ".join(readable(check.printed).split())
    if len(printed) > _LONGEST_PRINTED:
        printed = f"{printed[:_LONGEST_PRINTED]} …"
    what = readable(check.what) or ("formula" if check.kind == "formula" else "")
    figure = f"{what} {printed}".strip()
    return f"{readable(check.row)}: {figure}" if check.row else figure


def message_of(finding: Check | Note) -> str:
    message = readable(finding.message)
    return f"{message} [{finding.clause}]" if finding.clause else message


def inputs(check: Check) -> list[str]:
    """A formula has none: its operands are a counterexample, which its message gives."""
    operands = () if check.kind == "formula" else check.inputs
    return [f"{readable(operand.name)} {operand.value} ({operand.place or 'not printed'})" for operand in operands]


def explanation(check: Check) -> list[str]:
    return [readable(line) for line in check.explanation]


def comment(check: Check, *, explain: bool) -> list[str]:
    """The paragraphs that stand beside a mark."""
    return [f"{OUTCOMES[check.section]}. {title(check)}", message_of(check), *(explanation(check) if explain else ())]


def opening_comment(review: Review) -> list[str]:
    """The review in short, for the first page of a marked report."""
    paragraphs = [f"{headline(review)[0]}. {review.summary}"]
    for section, checks in review.sections.items():
        if section != "agrees":
            paragraphs.append(f"{section_title(section, review)}:")
            paragraphs += [f"• {_page(check)}{title(check)}" for check in checks[:_MOST_LISTED]]
            if len(checks) > _MOST_LISTED:
                paragraphs.append(f"• and {len(checks) - _MOST_LISTED} more")
    if review.notes:
        paragraphs += ["Notes:", *(f"• {_page(note)}{message_of(note)}" for note in review.notes)]
    return [*paragraphs, _KEY, LIMITS]


def _page(finding: Check | Note) -> str:
    return f"{finding.place}: " if finding.place and finding.place.page else ""
