"""The zip archives that Word and Excel files are, opened within limits."""

import io
import zipfile
import zlib
from typing import cast
from xml.etree.ElementTree import Element

from rfsym.review.readers import limits

_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, OSError, ValueError, OverflowError)


def damaged() -> limits.Unreadable:
    return limits.Unreadable("a Word or Excel file that is cut short or damaged. Fetch it again, or save it anew.")


def opened(content: bytes) -> zipfile.ZipFile:
    # Listing the members takes time too, so they are first counted by their signatures.
    if content.count(b"PK\x01\x02") > limits.ARCHIVE_MEMBERS:
        raise limits.beyond("parts in an archive", limits.ARCHIVE_MEMBERS)
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
    except _DAMAGE:
        raise damaged() from None
    members = archive.infolist()
    if any(member.flag_bits & 1 for member in members):
        raise limits.Unreadable("encrypted with a password. Save a copy without the password.")
    return archive


def check_size(archive: zipfile.ZipFile, names: list[str]) -> None:
    """zipfile never unpacks more than the size that a member declares, so those sizes are a true bound."""
    members = [archive.getinfo(name) for name in names]
    if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
        raise damaged()
    if sum(member.file_size for member in members) > limits.UNPACKED_BYTES:
        raise limits.beyond("MB when unpacked", limits.UNPACKED_BYTES // 1_000_000)


def unpacked(archive: zipfile.ZipFile, name: str) -> bytes:
    """A part's XML. Office never writes a document type, and its entities can swell without bound."""
    check_size(archive, [name])
    try:
        with archive.open(name) as member:
            content = member.read(archive.getinfo(name).file_size)
    except _DAMAGE:
        raise damaged() from None
    if b"<!DOCTYPE" in content.replace(b"\0", b""):
        raise limits.Unreadable("holds XML entities, which Word and Excel never write. Save it anew from one of those.")
    return content


def parsed(archive: zipfile.ZipFile, name: str) -> Element:
    from lxml import etree

    parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True)
    try:
        return cast(Element, etree.fromstring(unpacked(archive, name), parser))
    except etree.XMLSyntaxError as error:
        raise (limits.too_deep() if "depth" in str(error) else damaged()) from None
