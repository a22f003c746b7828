"""A batch on a dask.distributed cluster. Files travel with their tasks, so the workers need no shared disk."""

import secrets
import time
import warnings
from collections import deque
from collections.abc import Generator, Iterable
from concurrent.futures import CancelledError
from contextlib import suppress
from typing import Any, TypeVar

from distributed import Client, KilledWorker, WorkerPlugin, get_worker

from rfsym.errors import RfsymError, quoted
from rfsym.review.workers import Failure, Work, Workers, failure
from rfsym.version import __version__

Result = TypeVar("Result")

CONNECT_SECONDS = 10
NO_WORKER_SECONDS = 60
_AHEAD = 8
_BYTES_UNDER_WAY = 500_000_000


class _Processes(WorkerPlugin):  # type: ignore[misc]
    """Gives a worker processes of its own: otherwise a file that crashes would take one worker after another."""

    def __init__(self, work: Work[Any], seconds: float) -> None:
        self.task = work, seconds

    def setup(self, worker: Any) -> None:
        self.workers = Workers(*self.task)

    def teardown(self, worker: Any) -> None:
        self.workers.close()


def _outcome(plugin: str, version: str, name: str, content: bytes) -> Any:
    if version != __version__:
        raise RfsymError(f"A worker has rfsym {__version__}, not {version}. Install the same version everywhere.")
    return get_worker().plugins[plugin].workers.outcome(name, content)


def on_cluster(
    work: Work[Result], files: Iterable[tuple[str, bytes | Failure]], address: str, seconds: float
) -> Generator[Result | Failure, None, None]:
    scheduler = f"The scheduler at {quoted(address)}"
    try:
        if not address.strip():
            raise ValueError(address)
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError):
        raise RfsymError(f"{scheduler} does not answer. Check that it runs, and write tcp://HOST:PORT.") from None
    plugin = f"rfsym-{secrets.token_hex(8)}"
    try:
        try:
            client.register_plugin(_Processes(work, seconds), name=plugin)
        except Exception as error:
            raise RfsymError(
                f"{scheduler} cannot run the check: {quoted(error)}. Install rfsym {__version__} on all its machines."
            ) from None
        yield from _outcomes(client, plugin, files, scheduler)
    except (OSError, CancelledError):
        raise RfsymError(f"{scheduler} was lost. Start it again, and repeat the run.") from None
    finally:
        with suppress(Exception):
            if client.status == "running":
                client.unregister_worker_plugin(plugin)
        client.close()


def _outcomes(
    client: Any, plugin: str, files: Iterable[tuple[str, bytes | Failure]], scheduler: str
) -> Generator[Any, None, None]:
    waiting: deque[tuple[str, Any, int]] = deque()
    under_way = threads = 0
    for n, (name, content) in enumerate(files):
        if n % 100 == 0:
            threads = max(sum(client.nthreads().values()), 2)
        if isinstance(content, Failure):
            waiting.append((name, content, 0))
        else:
            # Dask warns of large arguments, but data scattered as it advises would be lost with its worker.
            with warnings.catch_warnings(action="ignore"):
                future = client.submit(_outcome, plugin, __version__, name, content, key=f"{plugin}-{n}")
            waiting.append((name, future, len(content)))
            under_way += len(content)
        while len(waiting) >= threads * _AHEAD or under_way > _BYTES_UNDER_WAY:
            name, future, size = waiting.popleft()
            under_way -= size
            yield _awaited(client, name, future, scheduler)
    while waiting:
        name, future, _ = waiting.popleft()
        yield _awaited(client, name, future, scheduler)


def _awaited(client: Any, name: str, future: Any, scheduler: str) -> Any:
    if isinstance(future, Failure):
        return future
    staffed, retried = time.monotonic(), False
    while True:
        try:
            return future.result(timeout=1)
        except KilledWorker:
            return failure(name, "every worker that was given it was lost. Check it again by itself.")
        except RfsymError:
            # A worker that shuts down in good order stops its processes first, and so fails the task that they had.
            if retried:
                raise
            retried = True
            future.retry()
        except TimeoutError:
            if client.status != "running":
                raise ConnectionError from None
            if client.nthreads():
                staffed = time.monotonic()
            elif time.monotonic() - staffed > NO_WORKER_SECONDS:
                raise RfsymError(f"{scheduler} has no workers. Start some with `dask worker`.") from None
