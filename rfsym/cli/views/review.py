"""Reviews in the terminal and as JSON. Each is printed as it arrives, so that an archive takes no more memory."""

import json
import sys
import textwrap
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field

from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

from rfsym.cli.terminal import console
from rfsym.cli.views.page import Page
from rfsym.documents.review import wording
from rfsym.errors import visible
from rfsym.review.findings import FORMAT, Check, Review, Section, Status

_STYLES: dict[Section, str] = {
    "deciding": "bold red",
    "error": "bold red",
    "query": "bold yellow",
    "close": "bold blue",
    "agrees": "bold green",
}
_MOST_UNCHECKED = 20


@dataclass
class Tally:
    files: int = 0
    unread: int = 0
    empty: int = 0
    """Files that were read, and in which nothing could be checked."""
    faulty: int = 0
    counts: Counter[Status] = field(default_factory=Counter)
    first_problem: str = ""
    first_file: str = ""

    def add(self, review: Review) -> None:
        self.files += 1
        self.unread += bool(review.problem)
        self.empty += not review.problem and not review.checked
        self.faulty += bool(review.errors)
        self.counts.update(review.counts)
        self.first_problem = self.first_problem or review.problem or ""
        self.first_file = self.first_file or review.file

    def refusal(self) -> str:
        """Why the input could not be used, if that is so."""
        if self.unread:
            others = f" {self.unread - 1} more could not be read either." if self.unread > 1 else ""
            return self.first_problem + others
        if self.empty < self.files:
            return ""
        name = visible(self.first_file) + (f" and {self.files - 1} more" if self.files > 1 else "")
        return (
            f"{name}: nothing could be checked, as no RF-exposure calculation was found with its inputs. "
            "Check that it is the exposure report, and that its tables are text and not pictures."
        )


def _show_check(page: Page, check: Check, *, explain: bool) -> None:
    heading = f"{check.place}: {wording.title(check)}" if check.place else wording.title(check)
    if check.section == "deciding":
        page.prose(f"{heading}  CHANGES THE VERDICT", "  ", "      ", "bold")
    else:
        page.prose(heading, "  ", "      ")
    page.prose(wording.message_of(check), "    ")
    for line in wording.explanation(check) if explain else ():
        page.prose(line, "    · ", style="dim")


def show_review(review: Review, *, every: bool, explain: bool) -> None:
    page = Page()
    page.unbroken(review.file, "bold")
    for section, checks in review.sections.items():
        if section == "agrees" and not every:
            continue
        page.line()
        page.line(wording.section_title(section, review), _STYLES.get(section, "bold"))
        most = _MOST_UNCHECKED if section == "unchecked" and not every else len(checks)
        for check in checks[:most]:
            _show_check(page, check, explain=explain)
        if len(checks) > most:
            page.line(f"  and {len(checks) - most} more, which --all lists.")
    if review.notes:
        page.line()
        page.line("Notes", "bold")
    for note in review.notes:
        page.prose(
            f"{note.place}: {wording.message_of(note)}" if note.place else wording.message_of(note), "  ", "    "
        )
    page.line()
    page.prose(review.summary)
    page.print()


@dataclass(frozen=True)
class TextListing:
    every: bool
    explain: bool
    alone: bool

    def add(self, review: Review) -> None:
        page = Page()
        if not review.problem:
            show_review(review, every=self.every or self.explain, explain=self.explain)
        elif not self.alone:
            page.prose(review.problem, style="bold red")
        if not self.alone:
            page.line()
            page.print()

    def close(self, tally: Tally) -> None:
        if not self.alone:
            page, clean = Page(), tally.files - tally.faulty - tally.empty - tally.unread
            page.prose(
                f"{tally.files} files: {tally.faulty} with errors, {clean} with none found, "
                f"{tally.empty} with nothing to check, {tally.unread} not read.",
                style="bold",
            )
            page.print()


@dataclass
class JsonListing:
    explain: bool
    started: bool = False

    def add(self, review: Review) -> None:
        opening = ",\n" if self.started else f'{{\n "format": {FORMAT},\n "reports": [\n'
        # ASCII only, so that it is the same JSON in every console encoding.
        text = json.dumps(review.to_dict(explain=self.explain), indent=1, allow_nan=False)
        sys.stdout.write(opening + textwrap.indent(text, "  "))
        self.started = True

    def close(self, tally: Tally) -> None:
        sys.stdout.write("\n ]\n}\n")


@dataclass(frozen=True)
class Bar:
    progress: Progress

    def advance(self, done: int, total: int) -> None:
        self.progress.update(self.progress.task_ids[0], completed=done, total=total)

    @contextmanager
    def aside(self) -> Iterator[None]:
        """Takes the bar off the screen while something else is printed there."""
        shares_screen = not self.progress.disable and sys.stdout.isatty()
        if shares_screen:
            self.progress.stop()
        yield
        if shares_screen:
            sys.stdout.flush()
            self.progress.start()


@contextmanager
def progress_bar(files: int) -> Iterator[Bar]:
    errors = console(stderr=True)
    progress = Progress(
        *(BarColumn(), MofNCompleteColumn(), TimeRemainingColumn()),
        console=errors,
        transient=True,
        redirect_stdout=False,
        disable=files < 2 or not errors.is_terminal,
    )
    progress.add_task("", total=files)
    # Rich 13 prints an empty line on leaving a bar that is disabled.
    with nullcontext() if progress.disable else progress:
        yield Bar(progress)
