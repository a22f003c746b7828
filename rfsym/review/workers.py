"""Processes that each work on one file at a time, so that a crash or a hang costs that file alone.

They are plain subprocesses: unlike those of multiprocessing, they never run the caller's script again, and a cluster's
worker may start them.
"""

import faulthandler
import io
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import IO, Generic, TypeVar, cast

from rfsym.errors import RfsymError, quoted, visible

Result = TypeVar("Result")
Work = Callable[[str, bytes], Result]


@dataclass(frozen=True, slots=True)
class Failure:
    name: str
    problem: str
    """A whole message, which starts with the file's name."""


def failure(name: str, problem: str) -> Failure:
    shown = visible(name)
    return Failure(name, problem if problem.startswith(shown) else f"{shown}: {problem}")


def attempt(work: Work[Result], name: str, content: bytes) -> Result | Failure:
    try:
        return work(name, content)
    except RfsymError as error:
        return failure(name, str(error))
    except MemoryError:
        return failure(name, "needs more memory than is free. Keep only the RF exposure section.")
    except Exception as error:
        cause = f"{type(error).__name__}: {quoted(error)}"
        return failure(name, f"not checked, through a fault in rfsym ({cause}). Try a copy in another format.")


class Workers(Generic[Result]):
    """As many processes as there are threads that call `outcome` at once."""

    def __init__(self, work: Work[Result], seconds: float) -> None:
        self._task = pickle.dumps((work, seconds))
        self._seconds = seconds
        self._lock = threading.Lock()
        self._idle: list[subprocess.Popen[bytes]] = []
        self._busy: set[subprocess.Popen[bytes]] = set()
        self._closed = False

    def outcome(self, name: str, content: bytes) -> Result | Failure:
        process = self._take()
        start = time.monotonic()
        try:
            _send(cast(IO[bytes], process.stdin), (name, content))
            outcome: Result | Failure = pickle.load(cast(IO[bytes], process.stdout))
        except (OSError, EOFError, pickle.UnpicklingError):
            self._release(process, sound=False)
            if self._closed:
                raise RfsymError("The run was stopped.") from None
            if time.monotonic() - start >= self._seconds:
                return failure(name, f"not done within {self._seconds:g} s. Keep only the RF exposure section.")
            return failure(name, "the process that read it crashed or ran out of memory. Save the file anew.")
        self._release(process, sound=True)
        return outcome

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for process in self._busy:
                process.kill()
            while self._idle:
                _end(self._idle.pop())

    def _take(self) -> subprocess.Popen[bytes]:
        with self._lock:
            if self._closed:
                raise RfsymError("The run was stopped.")
            while self._idle and self._idle[-1].poll() is not None:
                _end(self._idle.pop())
            process = self._idle.pop() if self._idle else self._start()
            self._busy.add(process)
            return process

    def _start(self) -> subprocess.Popen[bytes]:
        try:
            # -P keeps the current folder, which may hold anyone's files, off the module path.
            process = subprocess.Popen(
                [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env={**os.environ, "PYTHONPATH": os.pathsep.join(map(str, sys.path))},
            )
            _send(cast(IO[bytes], process.stdin), self._task)
        except OSError as error:
            raise RfsymError(f"No worker process could be started: {error}. Check the files one by one.") from None
        return process

    def _release(self, process: subprocess.Popen[bytes], *, sound: bool) -> None:
        with self._lock:
            self._busy.discard(process)
            if sound and not self._closed:
                self._idle.append(process)
            else:
                _end(process)


def _send(stream: IO[bytes], value: object) -> None:
    stream.write(pickle.dumps(value))
    stream.flush()


def _end(process: subprocess.Popen[bytes]) -> None:
    process.kill()
    with suppress(OSError), process:
        pass


def serve() -> None:
    """A worker's life. It ends with its input, so it never outlives the process that started it for long."""
    requests, replies = cast(io.BufferedReader, sys.stdin.buffer), os.fdopen(os.dup(1), "wb")
    # Whatever a library prints must not mix with the replies.
    os.dup2(2, 1)
    task = pickle.load(requests)

    def reply(name: str, content: bytes) -> bytes:
        work, seconds = pickle.loads(task)
        # This watchdog needs no interpreter lock, so it also ends a loop in compiled code.
        faulthandler.dump_traceback_later(seconds, exit=True)
        try:
            return pickle.dumps(work(name, content))
        finally:
            faulthandler.cancel_dump_traceback_later()

    while requests.peek(1):
        outcome = attempt(reply, *pickle.load(requests))
        replies.write(pickle.dumps(outcome) if isinstance(outcome, Failure) else outcome)
        replies.flush()
