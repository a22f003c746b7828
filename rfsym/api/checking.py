"""`rfsym.check`: a lab report in, and out a review that can write itself to a file."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from rfsym.errors import FileError, quoted, visible
from rfsym.files import check_writable, is_among, read_bytes, write_whole
from rfsym.review import findings
from rfsym.review.checker import review
from rfsym.review.readers import limits, read_report

PathLike = str | os.PathLike[str]


@dataclass(frozen=True, repr=False)
class Review(findings.Review):
    """What was found in one report: `checks`, `notes`, a `summary`, and `to_dict()` with them all."""

    def write(self, *paths: PathLike) -> tuple[str, ...]:
        """Write the review to each path, in the format of its ending: all of the files, or none.

        Returns warnings, such as that a format cannot show a character.
        """
        return write_reviews([self], [Path(path) for path in paths])

    def __repr__(self) -> str:
        return f"<Review of {quoted(self.file)}: {self.summary}>"


def check(report: PathLike, /) -> Review:
    """Check the formulas and numbers of one lab report."""
    if not isinstance(report, str | os.PathLike):
        raise FileError(f"{quoted(report)} is not a report. Give the name of its file.")
    return Review(**vars(review(read_report(Path(report)))))


def check_outputs(outputs: Sequence[Path], reports: Sequence[Path]) -> None:
    """Refuse what could not be written, before the reports are read."""
    from rfsym.documents.review import ENDINGS

    for path in outputs:
        if path.suffix.lower() not in ENDINGS:
            raise FileError(f"{visible(str(path))}: no format has this ending. Use one of {', '.join(ENDINGS)}.")
    check_writable(outputs, reports)


def without_earlier_reviews(files: Sequence[Path], named: Sequence[Path], outputs: Sequence[Path]) -> list[Path]:
    """The files to read, less a folder's reviews that rfsym wrote and is about to replace.

    Any other file that an output would replace stays among them, so that `check_outputs` refuses it.
    """
    from rfsym.documents.authorship import is_review

    replaced = [path for path in outputs if is_among(path, files) and not is_among(path, named)]
    reviews = [path for path in replaced if is_review(read_bytes(path, most=limits.FILE_BYTES))]
    return [file for file in files if not is_among(file, reviews)] or list(files)


def write_reviews(reviews: Sequence[findings.Review], outputs: Sequence[Path]) -> tuple[str, ...]:
    from rfsym.documents.review import render

    reports = [Path(each.file) for each in reviews]
    check_outputs(outputs, reports)
    rendered = {path: render(reviews, path.suffix.lower()) for path in outputs}
    write_whole({path: each.content for path, each in rendered.items()}, reports)
    return tuple(dict.fromkeys(warning for each in rendered.values() for warning in each.warnings))
