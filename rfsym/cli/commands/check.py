"""`rfsym check`."""

from pathlib import Path
from typing import Annotated

import typer

from rfsym.cli.terminal import FINDING, Format, FormatOption, console
from rfsym.errors import FileError, visible


def command(
    reports: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Lab reports, or folders of them.")],
    output: Annotated[
        list[Path] | None,
        typer.Option(
            "-o", "--output", metavar="FILE", help="Write the review: .html, .pdf, .docx, .csv or .json. Repeatable."
        ),
    ] = None,
    format: FormatOption = Format.text,
    every: Annotated[bool, typer.Option("--all", help="List the figures and formulas that agree, too.")] = False,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Hand the work to this dask.distributed cluster.")
    ] = None,
) -> None:
    """Check the formulas and numbers of lab reports."""
    from rfsym.api.checking import check_outputs, without_earlier_reviews, write_reviews
    from rfsym.cli.views.review import JsonListing, Tally, TextListing, progress_bar
    from rfsym.review import batch
    from rfsym.review.checker import review_content
    from rfsym.review.findings import Review

    skipped: set[Path] = set()
    files, outputs = batch.report_files(reports, skipped), output or []
    if outputs:
        files = without_earlier_reviews(files, reports, outputs)
        check_outputs(outputs, files)
    listing = JsonListing() if format is Format.json else TextListing(every, alone=len(files) == 1)
    tally, kept = Tally(), []
    with progress_bar(len(files)) as bar:
        for outcome in batch.run(review_content, files, scheduler=scheduler, progress=bar.advance):
            review = Review(outcome.name, problem=outcome.problem) if isinstance(outcome, batch.Failure) else outcome
            tally.add(review)
            if outputs:
                kept.append(review)
            else:
                with bar.aside():
                    listing.add(review)
    # The files come first: a pager may hold the output up for ever.
    writing = bool(outputs) and tally.unread < tally.files
    try:
        warnings = write_reviews(kept, outputs) if writing else ()
    finally:
        for review in kept:
            listing.add(review)
        listing.close(tally)
    if skipped:
        console(stderr=format is Format.json).print(batch.skipped_note(skipped), soft_wrap=True)
    if writing:
        for warning in warnings:
            console(stderr=True).print(visible(f"Warning: {warning}"), soft_wrap=True)
        for path in outputs:
            console(stderr=format is Format.json).print(visible(f"Wrote {path}"), soft_wrap=True)
    if refusal := tally.refusal():
        raise FileError(refusal)
    if tally.counts["error"]:
        raise typer.Exit(FINDING)
