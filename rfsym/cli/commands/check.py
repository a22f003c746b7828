"""`rfsym check`."""

from functools import partial
from pathlib import Path
from typing import Annotated, Any, get_args

import typer

from rfsym.assess.names import RuleSetName
from rfsym.cli.terminal import FINDING, Format, FormatOption, console, read_columns
from rfsym.errors import FileError, visible

_MOST_WITH_PAGES = 20
"""An HTML review of more reports shows their text, as their files would all have to stay in memory."""


def _known(help: str, metavar: str) -> Any:
    return typer.Option(help=f"If the report leaves it open: {help}", metavar=metavar)


def command(
    reports: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Lab reports, or folders of them.")],
    output: Annotated[
        list[Path] | None,
        typer.Option(
            "-o", "--output", metavar="FILE", help="Write the review: .html, .pdf, .docx, .csv or .json. Repeatable."
        ),
    ] = None,
    marked: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write a copy of the PDF or Word report with the findings on its pages."),
    ] = None,
    draft: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the device that the report describes, as a device file.")
    ] = None,
    pages: Annotated[
        str | None, typer.Option(metavar="LIST", help="Read only these pages of a PDF or a scan, such as 2,10-11.")
    ] = None,
    rules: Annotated[list[str] | None, _known(f"{', '.join(get_args(RuleSetName))}. Repeatable.", "NAME")] = None,
    tier: Annotated[str | None, _known("general or occupational.", "NAME")] = None,
    body: Annotated[str | None, _known("head-body or limb.", "PART")] = None,
    distance: Annotated[str | None, _known('the separation, such as "20 cm".', "LENGTH")] = None,
    column: Annotated[
        list[str] | None,
        _known('what a column holds, as "Result=EIRP (dBm)" or "Notes=ignore". Repeatable.', "HEADING=WORDS"),
    ] = None,
    format: FormatOption = Format.text,
    every: Annotated[bool, typer.Option("--all", help="List the figures and formulas that agree, too.")] = False,
    explain: Annotated[
        bool, typer.Option("--explain", help="Say for every figure why it was confirmed, doubted or passed over.")
    ] = False,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Hand the work to this dask.distributed cluster.")
    ] = None,
) -> None:
    """Check the formulas and numbers of lab reports."""
    from rfsym.api.checking import check_outputs, review_file, without_earlier_reviews, write_reviews
    from rfsym.cli.views.review import JsonListing, Tally, TextListing, progress_bar
    from rfsym.review import batch
    from rfsym.review.findings import Review
    from rfsym.review.known import read_known
    from rfsym.review.readers import page_numbers

    known = read_known(rules, tier, body, distance, read_columns(column))
    skipped: set[Path] = set()
    files, outputs = batch.report_files(reports, skipped), output or []
    written = [*outputs, *filter(None, (marked, draft))]
    if written:
        files = without_earlier_reviews(files, reports, outputs)
        check_outputs(outputs, files, marked, draft)
    html = any(path.suffix.lower() == ".html" for path in outputs)
    work = partial(
        review_file,
        pages=None if pages is None else page_numbers(pages),
        known=known,
        keep_layout=html,
        keep_file=bool(marked) or (html and len(files) <= _MOST_WITH_PAGES),
    )
    listing = JsonListing(explain) if format is Format.json else TextListing(every, explain, alone=len(files) == 1)
    tally, kept = Tally(), []
    with progress_bar(len(files)) as bar:
        for outcome in batch.run(work, files, scheduler=scheduler, progress=bar.advance):
            review = Review(outcome.name, problem=outcome.problem) if isinstance(outcome, batch.Failure) else outcome
            tally.add(review)
            if written:
                kept.append(review)
            else:
                with bar.aside():
                    listing.add(review)
    # The files come first: a pager may hold the output up for ever.
    writing = bool(written) and tally.unread < tally.files
    try:
        warnings = write_reviews(kept, outputs, marked, draft, explain=explain) if writing else ()
    finally:
        for review in kept:
            listing.add(review)
        listing.close(tally)
    if skipped:
        console(stderr=format is Format.json).print(batch.skipped_note(skipped), soft_wrap=True)
    if writing:
        for warning in warnings:
            console(stderr=True).print(visible(f"Warning: {warning}"), soft_wrap=True)
        for path in written:
            console(stderr=format is Format.json).print(visible(f"Wrote {path}"), soft_wrap=True)
    if refusal := tally.refusal():
        raise FileError(refusal)
    if tally.counts["error"]:
        raise typer.Exit(FINDING)
