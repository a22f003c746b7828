"""Where a project shows each formula and derivation, and the roles that link there."""

from collections.abc import Iterator, Set
from typing import Any, ClassVar, NamedTuple

from docutils import nodes
from sphinx.addnodes import pending_xref
from sphinx.application import Sphinx
from sphinx.builders import Builder
from sphinx.domains import Domain, ObjType
from sphinx.environment import BuildEnvironment
from sphinx.util import logging
from sphinx.util.docutils import ReferenceRole
from sphinx.util.nodes import make_refnode

from rfsym.errors import RfsymError
from rfsym.proof.modules import Entry, built_in
from rfsym.rules import catalogue, derivations

KINDS = ("formula", "derivation")
TITLE = "rfsym-entry-title"  # the class of a link's words, if they are ours

_LOG = logging.getLogger(__name__)


def warn(message: object, subtype: str, location: str | nodes.Node) -> None:
    _LOG.warning("%s", message, type="rfsym", subtype=subtype, location=location)


def kind_of(id: str) -> str:
    return "derivation" if id in derivations.derivations() else "formula"


def look_up(kind: str, id: str) -> Entry:
    if id in built_in() and kind_of(id) != kind and not derivations.involving(id):
        raise RfsymError(f"{id} is a {kind_of(id)}, not a {kind}. Use rfsym-{kind_of(id)}.")
    return catalogue.entry(id) if kind == "formula" else derivations.derivation(id)


class Place(NamedTuple):
    """Sorts so that a page of its own comes first."""

    within_a_page: bool
    page: str
    anchor: str


class Catalogue(Domain):
    name = label = "rfsym"
    object_types: ClassVar[dict[str, ObjType]] = {kind: ObjType(kind, kind) for kind in KINDS}
    initial_data: ClassVar[dict[str, Any]] = {"pages": {}}  # the places on each page, by id

    def note(self, id: str, place: Place) -> None:
        self.data["pages"].setdefault(place.page, {}).setdefault(id, place)

    def clear_doc(self, docname: str) -> None:
        self.data["pages"].pop(docname, None)

    def merge_domaindata(self, docnames: Set[str], otherdata: dict[str, Any]) -> None:
        self.data["pages"].update({page: ids for page, ids in otherdata["pages"].items() if page in docnames})

    def _place(self, id: str) -> Place | None:
        return min((ids[id] for ids in self.data["pages"].values() if id in ids), default=None)

    def resolve_xref(
        self,
        env: BuildEnvironment,
        fromdocname: str,
        builder: Builder,
        typ: str,
        target: str,
        node: pending_xref,
        contnode: nodes.Element,
    ) -> nodes.reference | None:
        if place := self._place(target):
            return make_refnode(builder, fromdocname, place.page, place.anchor, contnode, target)
        return None

    def resolve_any_xref(self, *arguments: Any, **named: Any) -> list[tuple[str, nodes.reference]]:
        return []

    def get_objects(self) -> Iterator[tuple[str, str, str, str, str, int]]:
        for id in sorted({id for ids in self.data["pages"].values() for id in ids}):
            if place := self._place(id):
                yield id, id, kind_of(id), place.page, place.anchor, -1


def reference(id: str, content: nodes.Element, page: str) -> pending_xref:
    return pending_xref("", content, refdomain=Catalogue.name, reftype=kind_of(id), reftarget=id, refdoc=page)


class Role(ReferenceRole):
    def __init__(self, kind: str) -> None:
        self.kind = kind

    def run(self) -> tuple[list[nodes.Node], list[nodes.system_message]]:
        try:
            entry = look_up(self.kind, self.target)
        except RfsymError as error:
            warn(error, "id", self.get_location())
            return [nodes.literal(self.rawtext, self.title)], []
        source = getattr(entry, "source", None)
        words = self.title if self.has_explicit_title else entry.title + (f" ({source.citation})" if source else "")
        content = nodes.inline(self.rawtext, words, classes=[] if self.has_explicit_title else [TITLE])
        link = reference(entry.id, content, self.env.docname)
        link["address"] = source.address if source else ""
        link["support_smartquotes"] = False
        self.set_source_info(link)
        return [link], []


def elsewhere(app: Sphinx, env: BuildEnvironment, link: pending_xref, content: nodes.TextElement) -> Any:
    """The role links a formula that the project does not show to its regulation."""
    if link.get("refdomain") != Catalogue.name:
        return None
    return nodes.reference("", "", content, internal=False, refuri=link["address"]) if link.get("address") else content
