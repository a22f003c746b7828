"""The three directives."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, ClassVar

from docutils import nodes
from docutils.parsers.rst import directives
from sphinx.util.docutils import SphinxDirective

from rfsym.core import Formula, Total
from rfsym.core.derivation import Derivation
from rfsym.documents.derivation import derivation_blocks
from rfsym.documents.model import Paragraph, Strong, Text
from rfsym.documents.options import Options
from rfsym.errors import RfsymError
from rfsym.sphinx import formula, links
from rfsym.sphinx.blocks import Content
from rfsym.sphinx.doctree import Doctree


@dataclass(frozen=True)
class Shown:
    title: Text
    blocks: Sequence[Content]
    id: str = ""  # under which the roles find it


class Directive(SphinxDirective, ABC):
    """With `:page:` its title and headings open sections. Otherwise it is one block, which can stand anywhere."""

    required_arguments = 1
    final_argument_whitespace = True
    option_spec: ClassVar[dict[str, Any]] = {"page": directives.flag}
    subtype = "id"  # of its warnings

    @abstractmethod
    def shown(self, argument: str) -> Shown: ...

    def run(self) -> list[nodes.Node]:
        try:
            shown = self.shown(self.arguments[0])
        except RfsymError as error:
            links.warn(error, self.subtype, self.get_location())
            return []
        document, is_page = self.state.document, "page" in self.options
        name = nodes.make_id(f"rfsym-{shown.id or 'assessment'}")
        anchor = f"{name}-{number}" if (number := self.env.new_serialno(name)) else name
        tree = Doctree(shown.blocks, self.env.docname, f"{anchor}-")
        top = tree.sections(shown.title, document) if is_page else tree.flat(shown.title)
        top["classes"].append("rfsym-part")
        top["rfsym-blocks"] = tuple(shown.blocks)
        top["rfsym-anchor"] = anchor
        top["support_smartquotes"] = False  # a transmitter's name stays as it was typed
        top["ids"].append(anchor)
        document.set_id(top)
        self.set_source_info(top)
        if shown.id:
            catalogue = self.env.get_domain(links.Catalogue.name)
            assert isinstance(catalogue, links.Catalogue)
            catalogue.note(shown.id, links.Place(not is_page, self.env.docname, anchor))
        return [top]


class FormulaDirective(Directive):
    def shown(self, argument: str) -> Shown:
        entry = links.look_up("formula", argument)
        assert isinstance(entry, Formula | Total)
        if "page" in self.options:
            return Shown(formula.page_title(entry), formula.page(entry), entry.id)
        return Shown(entry.title, formula.brief(entry), entry.id)


class DerivationDirective(Directive):
    def shown(self, argument: str) -> Shown:
        entry = links.look_up("derivation", argument)
        assert isinstance(entry, Derivation)
        _, *blocks = derivation_blocks(entry, level=0)
        return Shown(entry.title, [*blocks, *(formula.to_derive(entry) if "page" in self.options else ())], entry.id)


class AssessmentDirective(Directive):
    option_spec: ClassVar[dict[str, Any]] = {
        **Directive.option_spec,
        "rules": lambda text: directives.unchanged_required(text).replace(",", " ").split(),
        "detail": lambda text: directives.choice(text, ("brief", "summary", "full")),
    }
    subtype = "device"

    def shown(self, argument: str) -> Shown:
        from rfsym.api.assessing import evaluate
        from rfsym.documents.appendix.outline import appendix

        file = Path(self.env.relfn2path(argument)[1])
        self.env.note_dependency(str(file))
        try:
            result = evaluate(file, rules=self.options.get("rules"))
            options = Options(self.options.get("detail", "summary"), folder=file.parent)
            document = appendix(result, result.headroom(), options, carries_record=False)
        except RfsymError:
            self.env.note_reread()  # so that the next build does not pass in silence
            raise
        return Shown(document.title, [Paragraph(Strong(document.subtitle), "lead"), *document.blocks])
