"""The zip archives that Word, Excel and OpenDocument files are, opened within limits."""

import io
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from typing import Any, cast
from xml.etree.ElementTree import Element

from rfsym.spreadsheets.limits import Limits, Unreadable, damaged, encrypted

_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, OSError, ValueError, OverflowError)
_SAFE_PARSING = {"resolve_entities": False, "no_network": True, "remove_comments": True, "remove_pis": True}


def opened(content: bytes, limits: Limits) -> zipfile.ZipFile:
    # Listing the members takes time too, so they are first counted by their signatures.
    if content.count(b"PK\x01\x02") > limits.parts:
        raise limits.beyond("parts in an archive", limits.parts)
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
    except _DAMAGE:
        raise damaged() from None
    if any(member.flag_bits & 1 for member in archive.infolist()):
        raise encrypted()
    return archive


def check_size(archive: zipfile.ZipFile, names: Iterable[str], limits: Limits) -> None:
    """zipfile never unpacks more than the size that a member declares, so those sizes are a true bound."""
    try:
        members = [archive.getinfo(name) for name in names]
    except KeyError:
        raise damaged() from None
    if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
        raise damaged()
    if sum(member.file_size for member in members) > limits.unpacked_bytes:
        raise limits.beyond("MB when unpacked", limits.unpacked_bytes // 1_000_000)


def stored(archive: zipfile.ZipFile, name: str, limits: Limits) -> bytes:
    check_size(archive, [name], limits)
    try:
        with archive.open(name) as member:
            return member.read(archive.getinfo(name).file_size)
    except _DAMAGE:
        raise damaged() from None


def unpacked(archive: zipfile.ZipFile, name: str, limits: Limits) -> bytes:
    """A part's XML. Office never writes a document type, and its entities can swell without bound."""
    content = stored(archive, name, limits)
    if b"<!DOCTYPE" in content.replace(b"\0", b""):
        raise Unreadable("holds XML entities, which Word and Excel never write. Save it anew from one of those.")
    return content


def parsed(archive: zipfile.ZipFile, name: str, limits: Limits) -> Element:
    from lxml import etree

    try:
        return cast(Element, etree.fromstring(unpacked(archive, name, limits), etree.XMLParser(**_SAFE_PARSING)))
    except etree.XMLSyntaxError as error:
        raise _malformed(error) from None


def streamed(source: bytes, *tags: str) -> Iterator[Any]:
    """The elements with these tags, as each ends. Each is emptied after its turn, so that memory stays small."""
    from lxml import etree

    try:
        for _, element in etree.iterparse(io.BytesIO(source), tag=tags, **_SAFE_PARSING):
            yield element
            element.clear()
    except etree.XMLSyntaxError as error:
        raise _malformed(error) from None


def _malformed(error: Exception) -> Unreadable:
    if "depth" in str(error):
        return Unreadable("nested deeper than XML may be. Save it again as PDF or plain text.")
    return damaged()
