"""`rfsym.check`: a lab report in, and out a review that can write itself to a file."""

import os
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from rfsym.errors import FileError, quoted, visible
from rfsym.files import check_writable, is_among, read_bytes, write_whole
from rfsym.review import findings
from rfsym.review.checker import review
from rfsym.review.known import Known, read_known
from rfsym.review.readers import limits, page_numbers, read_content

PathLike = str | os.PathLike[str]


@dataclass(frozen=True, repr=False)
class Review(findings.Review):
    """What was found in one report: `checks`, `notes`, a `summary`, and `to_dict()` with them all."""

    def write(self, *paths: PathLike, explain: bool = False) -> tuple[str, ...]:
        """Write the review to each path, in the format of its ending: all of the files, or none.

        Returns warnings, such as that a format cannot show a character.
        """
        return write_reviews([self], [Path(path) for path in paths], explain=explain)

    def mark(self, path: PathLike, *, explain: bool = False) -> tuple[str, ...]:
        """Write a copy of the PDF or Word report with the findings on its pages.

        Returns warnings, such as that the report is signed.
        """
        return write_reviews([self], [], Path(path), explain=explain)

    def write_draft(self, path: PathLike) -> tuple[str, ...]:
        """Write the device that the report describes, as a new device file.

        Returns warnings, such as which keys are left to fill in.
        """
        return write_reviews([self], [], draft=Path(path))

    def __repr__(self) -> str:
        return f"<Review of {quoted(self.file)}: {self.summary}>"


def check(
    report: PathLike,
    /,
    *,
    pages: str | Iterable[int] | None = None,
    rules: str | Iterable[str] | None = None,
    tier: str | None = None,
    body: str | None = None,
    distance: object = None,
    columns: Mapping[str, str] | None = None,
) -> Review:
    """Check the formulas and numbers of one lab report. `pages`, such as "2, 10-11", are the only ones to read.

    The other arguments settle what the report leaves open. `columns` gives a plain heading for a printed one, as in
    `{"Result": "EIRP (dBm)"}`.
    """
    if not isinstance(report, str | os.PathLike):
        raise FileError(f"{quoted(report)} is not a report. Give the name of its file.")
    known, chosen = read_known(rules, tier, body, distance, columns), None
    if pages is not None:
        is_list = isinstance(pages, Iterable) and not isinstance(pages, str)
        chosen = page_numbers(",".join(map(str, pages)) if is_list else str(pages))
    content = read_bytes(Path(report), most=limits.FILE_BYTES)
    return Review(**vars(review_file(str(Path(report)), content, pages=chosen, known=known)))


def review_file(
    name: str,
    content: bytes,
    *,
    pages: Collection[int] | None = None,
    known: Known | None = None,
    keep_layout: bool = True,
    keep_file: bool = True,
) -> findings.Review:
    """The work on one report, wherever it runs. Its tables and its file are kept for the review's documents."""
    from rfsym.review.draft.opinion import second_opinion

    report = read_content(name, content, pages)
    original = findings.Original(report.format, report.tables if keep_layout else (), content if keep_file else b"")
    found = review(report, known)
    opinion = second_opinion(found.draft) if found.draft else None
    return replace(found, original=original, notes=(*found.notes, opinion) if opinion else found.notes)


def check_outputs(
    outputs: Sequence[Path], reports: Sequence[Path], marked: Path | None = None, draft: Path | None = None
) -> None:
    """Refuse what could not be written, before the reports are read."""
    from rfsym.documents.review import ENDINGS, MARKED_ENDINGS

    for path in outputs:
        if path.suffix.lower() not in ENDINGS:
            raise FileError(f"{visible(str(path))}: no format has this ending. Use one of {', '.join(ENDINGS)}.")
    if marked:
        name = visible(str(marked))
        if len(reports) > 1:
            raise FileError(f"{name}: a marked copy is of one report, and there are {len(reports)}. Name one.")
        if not any(marked.suffix.lower() in endings for endings in MARKED_ENDINGS.values()):
            raise FileError(f"{name}: a marked copy ends in .pdf or .docx, as its report does. Choose such a name.")
        if any(os.path.realpath(marked) == os.path.realpath(path) for path in outputs):
            raise FileError(f"{name}: named for both the review and the marked copy. Choose two names.")
    if draft:
        name = visible(str(draft))
        if len(reports) > 1:
            raise FileError(f"{name}: a draft is of one report, and there are {len(reports)}. Name one.")
        if draft.suffix.lower() != ".toml":
            raise FileError(f"{name}: a draft is a device file, which ends in .toml. Choose such a name.")
        if os.path.lexists(draft):
            raise FileError(f"{name}: it exists, and may hold what you filled in. Delete it, or choose another name.")
    check_writable([*outputs, *filter(None, (marked, draft))], reports)


def without_earlier_reviews(files: Sequence[Path], named: Sequence[Path], outputs: Sequence[Path]) -> list[Path]:
    """The files to read, less a folder's reviews that rfsym wrote and is about to replace.

    Any other file that an output would replace stays among them, so that `check_outputs` refuses it.
    """
    from rfsym.documents.authorship import is_review

    replaced = [path for path in outputs if is_among(path, files) and not is_among(path, named)]
    reviews = [path for path in replaced if is_review(read_bytes(path, most=limits.FILE_BYTES))]
    return [file for file in files if not is_among(file, reviews)] or list(files)


def write_reviews(
    reviews: Sequence[findings.Review],
    outputs: Sequence[Path],
    marked: Path | None = None,
    draft: Path | None = None,
    *,
    explain: bool = False,
) -> tuple[str, ...]:
    from rfsym.documents import review as documents

    reports = [Path(found.file) for found in reviews]
    check_outputs(outputs, reports, marked, draft)
    rendered = {marked: documents.marked(reviews[0], marked.suffix.lower(), explain=explain)} if marked else {}
    rendered |= {draft: documents.drafted(reviews[0])} if draft else {}
    rendered |= {path: documents.render(reviews, path.suffix.lower(), explain=explain) for path in outputs}
    write_whole({path: file.content for path, file in rendered.items()}, reports)
    return tuple(dict.fromkeys(warning for file in rendered.values() for warning in file.warnings))
