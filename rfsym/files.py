"""Reading files as people save them, and writing files whole or not at all."""

import codecs
import os
import re
import secrets
import stat
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from rfsym.errors import FileError, visible

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_UTF_8_LETTER = re.compile(rb"[\xc2\xc3\xce][\xa1-\xbf]|\xe2[\x80\x88][\x80-\xbf]")
_OTHER_ALPHABET = re.compile(rb"[\xb0-\xff][\xa1-\xff]{2}")


def read_bytes(path: Path, *, most: int) -> bytes:
    """A file's content, refused unread if it is larger than `most` bytes."""
    name = visible(str(path))
    try:
        status = path.stat()
        if stat.S_ISDIR(status.st_mode):
            raise FileError(f"{name}: this is a folder. Name a file.")
        if status.st_size <= most:
            with path.open("rb") as stream:
                content = stream.read(most + 1)
            if len(content) <= most:
                return content
    except FileNotFoundError:
        raise FileError(f"{name}: there is no such file. Check the name and the folder.") from None
    except (OSError, ValueError) as error:
        raise FileError(f"{name}: cannot be read: {_cause(error)}. Check that you may open it.") from None
    raise FileError(f"{name}: larger than the limit of {most / 1e6:g} MB. Split it, or keep only the part needed.")


def marked_encoding(content: bytes) -> str | None:
    """The encoding that a byte-order mark, or the zero bytes of unmarked UTF-16, give away."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:400]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 and min(even, odd) <= len(start) / 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def decode(content: bytes, name: str) -> str:
    """Text in UTF-8, UTF-16, UTF-32 or Windows-1252, with line feeds for line ends."""
    marked = marked_encoding(content)
    for encoding in (marked,) if marked else ("utf-8", "cp1252"):
        with suppress(UnicodeDecodeError):
            text = content.decode(encoding)
            if "\0" not in text:
                if encoding == "cp1252":
                    _check_western(content, name)
                return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    raise FileError(f"{visible(name)}: not text in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8 text.")


def _check_western(content: bytes, name: str) -> None:
    """Nearly any bytes decode as Windows-1252, so look for the signs of UTF-8 and of other code pages."""
    if _UTF_8_LETTER.search(content):
        stray = re.search("[\udc80-\udcff]", text := content.decode("utf-8", "surrogateescape"))
        line, cause = text.count("\n", 0, stray.start() if stray else 0), "a character is not UTF-8, as others are"
    elif foreign := _OTHER_ALPHABET.search(content):
        line, cause = content.count(b"\n", 0, foreign.start()), "the text is in a code page that cannot be told"
    else:
        return
    raise FileError(f"{visible(name)}, line {line + 1}: {cause}. Check that line, and save the file as UTF-8.")


def is_among(path: Path, others: Iterable[Path]) -> bool:
    """Whether the file exists, and is one of the others under any name."""
    for other in others:
        with suppress(OSError, ValueError):
            if path.samefile(other):
                return True
    return False


def check_writable(outputs: Iterable[Path], inputs: Iterable[Path] = ()) -> None:
    """Refuse an output that is one of the inputs, is not a plain file, or lies in no folder."""
    sources = list(inputs)
    for path in outputs:
        try:
            if not path.parent.is_dir():
                raise _unwritable(path, "its folder does not exist", "Create the folder, or choose another")
            if not path.exists():
                continue
            if not path.is_file():
                raise _unwritable(path, "it is a folder or a device", "Name a file")
            if is_among(path, sources):
                raise _unwritable(path, "it is an input, and rfsym never overwrites one", "Choose another name")
            if not os.access(path, os.W_OK):
                raise _unwritable(path, "it is read-only", "Choose another name")
        except (OSError, ValueError) as error:
            raise _unwritable(path, _cause(error), "Choose another name") from None


def write_whole(files: Mapping[Path, bytes], inputs: Iterable[Path] = ()) -> None:
    """Write every file beside its place first, and move them in only when all are complete."""
    check_writable(files, inputs)
    drafts: dict[Path, Path] = {}
    try:
        for path, content in files.items():
            drafts[path] = path.resolve().with_name(f".rfsym-{secrets.token_hex(6)}.tmp")
            drafts[path].write_bytes(content)
            if path.exists():
                # On Windows this fails for a file that Word holds open, before any other has been replaced.
                path.open("r+b").close()
                drafts[path].chmod(stat.S_IMODE(path.stat().st_mode))
        for path, draft in drafts.items():
            draft.replace(path.resolve())
    except OSError as error:
        raise _unwritable(path, _cause(error), "Close it in other programs, or choose another place") from None
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()


def _unwritable(path: Path, cause: str, remedy: str) -> FileError:
    return FileError(f"{visible(str(path))}: cannot be written: {cause}. {remedy}.")


def _cause(error: Exception) -> str:
    return str(getattr(error, "strerror", None) or error).lower()
