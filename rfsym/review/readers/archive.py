"""The archive of a Word or Excel file, within the limits of a report."""

from collections.abc import Iterable
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from rfsym.review.readers import limits
from rfsym.spreadsheets import archive


def opened(content: bytes) -> ZipFile:
    return archive.opened(content, limits.of_files())


def check_size(parts: ZipFile, names: Iterable[str]) -> None:
    archive.check_size(parts, names, limits.of_files())


def unpacked(parts: ZipFile, name: str) -> bytes:
    return archive.unpacked(parts, name, limits.of_files())


def parsed(parts: ZipFile, name: str) -> Element:
    return archive.parsed(parts, name, limits.of_files())
