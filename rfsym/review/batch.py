"""Many reports at once: on this machine's cores or on a cluster, in order, and whatever one of them does."""

import os
from collections import Counter, deque
from collections.abc import Callable, Collection, Generator, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing, suppress
from importlib.util import find_spec
from pathlib import Path
from typing import TypeVar

from rfsym.errors import FileError, RfsymError, visible
from rfsym.extras import install_extra
from rfsym.files import read_bytes
from rfsym.review.readers import ENDINGS, NATIVE_ENDINGS, limits
from rfsym.review.workers import Failure, Work, Workers, attempt

__all__ = ["Failure", "report_files", "run", "skipped_note"]

Result = TypeVar("Result")

_MOST_ENDINGS = 8
_FEW_FILES = 8
_SMALL_BYTES = 200_000
# Results wait for the slowest file before them, so each core may run this many files ahead.
_AHEAD = 16


def report_files(paths: Iterable[str | Path], skipped: set[Path] | None = None) -> list[Path]:
    """The paths in order and each once, with every folder replaced by the reports in it and below it.

    The other files of those folders are added to `skipped`.
    """
    files: dict[str, Path] = {}
    others: set[Path] = set()
    for path in map(Path, paths):
        found = [path]
        if os.path.isdir(path):  # noqa: PTH112 (Path.is_dir may raise)
            own_others: set[Path] = set()
            found = sorted(_within(path, own_others))
            if not found:
                endings = f"Reports' names end in {', '.join(sorted(ENDINGS))}."
                raise FileError(
                    f"{visible(str(path))}: this folder holds no report. {endings} {skipped_note(own_others)}".rstrip()
                )
            others |= own_others
        for file in found:
            files.setdefault(os.path.normcase(file.absolute()), file)
    if skipped is not None:
        skipped.update(file for file in others if os.path.normcase(file.absolute()) not in files)
    return list(files.values())


def skipped_note(skipped: Collection[Path]) -> str:
    """A sentence that counts the files by their endings, or nothing."""
    counts = Counter(visible(path.suffix.lower()) or "without an ending" for path in sorted(skipped))
    listed = [f"{count} {ending}" for ending, count in counts.most_common(_MOST_ENDINGS)]
    if len(counts) > _MOST_ENDINGS:
        listed.append("and others")
    files = "1 file" if len(skipped) == 1 else f"{len(skipped)} files"
    return f"Skipped {files} in no format of a report: {', '.join(listed)}." if skipped else ""


def _within(folder: Path, others: set[Path]) -> Iterator[Path]:
    # A folder that cannot be listed is passed on like a file, so that it gets a message of its own.
    closed: list[OSError] = []
    for parent, folders, names in os.walk(folder, onerror=closed.append):
        folders[:] = [name for name in folders if not name.startswith((".", "__MACOSX"))]
        # Office keeps a lock file, ~$name, beside each open document.
        for path in (Path(parent, name) for name in names if not name.startswith((".", "~$"))):
            if path.suffix.lower() in ENDINGS and not _is_pipe(path):
                yield path
            else:
                others.add(path)
    yield from (Path(error.filename) for error in closed)


def _is_pipe(path: Path) -> bool:
    with suppress(OSError):
        return path.is_fifo()
    return False


def run(
    work: Work[Result],
    files: Sequence[Path],
    *,
    scheduler: str | None = None,
    progress: Callable[[int, int], object] | None = None,
    seconds: float = limits.SECONDS,
) -> Generator[Result | Failure, None, None]:
    """Yield `work(name, content)` for each file in turn, or the Failure that it met.

    `work` must be importable by its module's name. `progress` gets the number of files done, and of all. A file that
    keeps a worker for more than `seconds` fails.
    """
    outcomes: Generator[Result | Failure, None, None]
    if scheduler is not None:
        if find_spec("distributed") is None:
            raise RfsymError(f'A scheduler needs the "cluster" extra. {install_extra("cluster")}')
        from rfsym.review.cluster import on_cluster

        outcomes = on_cluster(work, ((str(path), _content(path)) for path in files), scheduler, seconds)
    elif _are_light(files):
        outcomes = (_outcome(lambda name, content: attempt(work, name, content), path) for path in files)
    else:
        outcomes = _on_cores(work, files, seconds)
    with closing(outcomes):
        for done, outcome in enumerate(outcomes, 1):
            if progress:
                progress(done, len(files))
            yield outcome


def _are_light(files: Sequence[Path]) -> bool:
    """Whether starting workers would take longer than the work, and no file can crash the others' process."""
    if len(files) <= 1:
        return True
    if len(files) > _FEW_FILES or any(path.suffix.lower() in NATIVE_ENDINGS for path in files):
        return False
    return sum(map(_size, files)) <= _SMALL_BYTES


def _size(path: Path) -> int:
    with suppress(OSError, ValueError):
        return path.stat().st_size
    return 0


def _content(path: Path) -> bytes | Failure:
    try:
        return read_bytes(path, most=limits.FILE_BYTES)
    except FileError as error:
        return Failure(str(path), str(error))


def _outcome(work: Work[Result | Failure], path: Path) -> Result | Failure:
    content = _content(path)
    return content if isinstance(content, Failure) else work(str(path), content)


def _on_cores(work: Work[Result], files: Sequence[Path], seconds: float) -> Generator[Result | Failure, None, None]:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    waiting: deque[Future[Result | Failure]] = deque()
    # The workers end first, which frees the threads that wait for them.
    with ThreadPoolExecutor(cores) as threads, closing(Workers(work, seconds)) as workers:
        try:
            for path in files:
                waiting.append(threads.submit(_outcome, workers.outcome, path))
                if len(waiting) >= cores * _AHEAD:
                    yield waiting.popleft().result()
            while waiting:
                yield waiting.popleft().result()
        finally:
            threads.shutdown(wait=False, cancel_futures=True)
