"""Lets a command finish, with its true exit status, when the reader of its output has gone, as `| head` does."""

import errno
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, redirect_stderr, redirect_stdout, suppress
from pathlib import Path
from typing import IO, Any, cast

# Windows reports a closed pipe as an invalid argument.
_CLOSED = (errno.EPIPE, errno.EINVAL, errno.ECONNRESET)


class _Stream:
    """A stream that drops what a closed pipe cannot take."""

    def __init__(self, stream: IO[Any]) -> None:
        self._stream = stream

    def __getattr__(self, name: str) -> Any:
        found = getattr(self._stream, name)
        return _Stream(found) if name == "buffer" else found

    def write(self, content: str | bytes) -> int:
        self._attempt(self._stream.write, content)
        return len(content)

    def flush(self) -> None:
        self._attempt(self._stream.flush)

    def _attempt(self, action: Callable[..., object], *arguments: object) -> None:
        try:
            action(*arguments)
        except OSError as error:
            # Python flushes once more at its exit, and would change the status if that failed.
            with suppress(OSError, ValueError), Path(os.devnull).open("wb") as nowhere:
                os.dup2(nowhere.fileno(), self._stream.fileno())
            if error.errno not in _CLOSED:
                raise


@contextmanager
def outliving_closed_pipes() -> Iterator[None]:
    with ExitStack() as stack:
        for stream, redirect in ((sys.stdout, redirect_stdout), (sys.stderr, redirect_stderr)):
            guarded = _Stream(stream or stack.enter_context(Path(os.devnull).open("w", encoding="utf-8")))
            stack.enter_context(redirect(cast(IO[str], guarded)))
        yield
