"""A copy of a Word report with the findings as comments. The parts that need no change are copied as they are."""

import io
import posixpath
import zipfile
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count
from typing import Any

from lxml import etree

from rfsym.documents.model import Rendered
from rfsym.documents.review import wording
from rfsym.documents.review.marks import AUTHOR, COLOURS, Extent, marks, occurrences, whole_line
from rfsym.documents.review.word_runs import add_reference, add_setting, cut_out, element, runs_of
from rfsym.documents.writers.tree import printable
from rfsym.review.findings import Review, Section
from rfsym.review.readers import limits
from rfsym.review.readers.equations import attribute
from rfsym.review.readers.word import main_part, paragraphs
from rfsym.review.report import Spot, WordParagraph
from rfsym.spreadsheets import archive

_TYPES = "[Content_Types].xml"
_TYPES_SPACE = "{http://schemas.openxmlformats.org/package/2006/content-types}"
_LINKS_SPACE = "{http://schemas.openxmlformats.org/package/2006/relationships}"
_COMMENTS_TYPE = "application/vnd.openxmlformats-officedocument.wordprocessingml.comments+xml"
_COMMENTS_LINK = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/comments"
_STRICT_COMMENTS_LINK = "http://purl.oclc.org/ooxml/officeDocument/relationships/comments"
_COPIED_BYTES = 1_000_000_000
"""Unpacked, with the pictures."""
_SIGNED = "is digitally signed, and the comments void that signature in the copy. Keep the original as the signed one."


class _Package:
    """The parts of a Word file. Those that are asked for are parsed, and written anew."""

    def __init__(self, parts: zipfile.ZipFile) -> None:
        self._parts = parts
        self._roots: dict[str, Any] = {}
        self._paragraphs: dict[str, list[Any]] = {}
        self.main = main_part(parts) or ""

    def root(self, name: str, blank: Any = None) -> Any:
        if name not in self._roots:
            exists = name in self._parts.namelist()
            self._roots[name] = archive.parsed(self._parts, name, limits.of_files()) if exists else blank
        return self._roots[name]

    def paragraph(self, source: WordParagraph) -> Any:
        if source.part not in self._paragraphs:
            self._paragraphs[source.part] = paragraphs(self.root(source.part))
        return self._paragraphs[source.part][source.number]

    def comments(self) -> Any:
        """The part that holds them, which is made if the report has none."""
        folder, name = posixpath.split(self.main)
        links = self.root(f"{folder}/_rels/{name}.rels", _blank(f"{_LINKS_SPACE}Relationships"))
        body = self.root(self.main)
        link = next((link for link in links if link.get("Type", "").endswith("/comments")), None)
        if link is None:
            kind = _STRICT_COMMENTS_LINK if "purl.oclc.org" in body.tag else _COMMENTS_LINK
            link = etree.SubElement(
                links, f"{_LINKS_SPACE}Relationship", Id="rfsymComments", Type=kind, Target="comments.xml"
            )
        path = posixpath.normpath(posixpath.join("/", folder, link.get("Target", "")))
        types = self.root(_TYPES, _blank(f"{_TYPES_SPACE}Types"))
        if all(entry.get("PartName") != path for entry in types):
            etree.SubElement(types, f"{_TYPES_SPACE}Override", PartName=path, ContentType=_COMMENTS_TYPE)
        return self.root(path[1:], _blank(element(body, "comments").tag, "w"))

    def saved(self) -> bytes:
        whole = replace(limits.of_files(), unpacked_bytes=_COPIED_BYTES)
        archive.check_size(self._parts, self._parts.namelist(), whole)
        content = io.BytesIO()
        with zipfile.ZipFile(content, "w") as copy:
            for name in dict.fromkeys([*self._parts.namelist(), *self._roots]):
                if name in self._roots:
                    part = etree.tostring(self._roots[name], encoding="UTF-8", xml_declaration=True, standalone=True)
                else:
                    part = archive.stored(self._parts, name, whole)
                copy.writestr(zipfile.ZipInfo(name), part, zipfile.ZIP_DEFLATED)
        return content.getvalue()


def _blank(tag: str, prefix: str | None = None) -> Any:
    return etree.Element(tag, nsmap={prefix: etree.QName(tag).namespace})


def marked_word(review: Review, content: bytes, *, explain: bool) -> Rendered:
    with archive.opened(content, limits.of_files()) as parts:
        marker = _Marker(review, _Package(parts))
        marker.add_opening(wording.opening_comment(review))
        for mark in marks(review):
            if mark.extent and mark.check.section in COLOURS:
                marker.add(mark.extent, mark.check.section, wording.comment(mark.check, explain=explain))
        for note in review.notes:
            if note.place and (extent := whole_line(review.lines, note.place)):
                marker.add(extent, None, [f"Note. {wording.message_of(note)}"])
        signed = any(name.startswith("_xmlsignatures/") for name in parts.namelist())
        return Rendered(marker.package.saved(), (_SIGNED,) if signed else ())


class _Marker:
    def __init__(self, review: Review, package: _Package) -> None:
        self.package = package
        self._lines = review.lines
        self._comments = package.comments()
        taken = (attribute(comment, "id") or "" for comment in self._comments)
        self._numbers = count(max((int(number) for number in taken if number.isdecimal()), default=-1) + 1)
        self._spots: defaultdict[object, list[tuple[int, Spot]]] = defaultdict(list)
        for index, line in enumerate(review.lines):
            for spot in line.spots:
                self._spots[spot.source].append((index, spot))

    def add_opening(self, comment: Sequence[str]) -> None:
        sources = (source for source in self._spots if isinstance(source, WordParagraph))
        paragraph = self.package.paragraph(next(sources, WordParagraph(self.package.main, 0)))
        self._comment(paragraph, list(runs_of(paragraph))[:1], comment)

    def add(self, extent: Extent, section: Section | None, comment: Sequence[str]) -> None:
        """What agrees is underlined, and gets no comment. Without a section, the text keeps its look."""
        found = list(self._runs(extent))
        for paragraph, runs, exact in found if section else ():
            for run in runs if exact or section != "agrees" else ():
                if section == "agrees":
                    add_setting(run, element(paragraph, "u", val="single", color=COLOURS[section]))
                elif section:
                    add_setting(run, element(paragraph, "shd", val="clear", color="auto", fill=COLOURS[section]))
        if found and section != "agrees":
            self._comment(found[0][0], found[0][1], comment)

    def _runs(self, extent: Extent) -> Iterator[tuple[Any, list[Any], bool]]:
        """Each paragraph that the characters touch, its runs that hold them, and whether those hold nothing else."""
        line = self._lines[extent.line]
        for spot in line.spots:
            start, end = max(spot.start, extent.start), min(spot.end, extent.end)
            if start >= end or not isinstance(spot.source, WordParagraph):
                continue
            paragraph, printed, siblings = (
                self.package.paragraph(spot.source),
                line.text[start:end],
                self._spots[spot.source],
            )
            hits = [
                (index, own.start + hit.start())
                for index, own in siblings
                for hit in occurrences(printed, self._lines[index].text[own.start : own.end])
            ]
            here = (extent.line, start)
            runs = cut_out(paragraph, printed, hits.index(here), len(hits)) if here in hits else []
            is_all = len(siblings) == 1 and not line.text[spot.start : start].strip("$ ") + line.text[
                end : spot.end
            ].strip("$ ")
            yield paragraph, runs or list(runs_of(paragraph)), bool(runs) or is_all

    def _comment(self, paragraph: Any, runs: Sequence[Any], texts: Sequence[str]) -> None:
        number = next(self._numbers)
        add_reference(paragraph, runs, number)
        self._comments.append(comment := element(paragraph, "comment", id=str(number), author=AUTHOR, initials="rf"))
        for text in texts:
            inner = comment
            for name in ("p", "r", "t"):
                inner.append(inner := element(paragraph, name))
            inner.text = printable(text)
