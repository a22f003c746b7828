"""rfsym's own site: a page for each formula, derivation and regulation, and the pages that survey them. Private."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from rfsym.sphinx.directives import Directive, Shown
from rfsym.sphinx.reference import indexes, markets, search, slips, sources, verification

if TYPE_CHECKING:
    from docutils import nodes
    from sphinx.application import Sphinx
    from sphinx.util.typing import ExtensionMetadata

_SURVEYS = {
    "regulations": indexes.by_regulation,
    "quantities": indexes.by_quantity,
    "derivations": indexes.of_derivations,
    "verification": verification.results,
    "markets": markets.side_by_side,
    "slips": slips.slips,
}


class _Survey(Directive):
    """`rfsym-reference`: one of the surveys, or a regulation by the first part of its formulas' ids.

    Its content, a table of the pages below it, ends its section.
    """

    has_content = True

    def run(self) -> "list[nodes.Node]":
        [section] = super().run()
        section.extend(self.parse_content_to_nodes())
        return [section]

    def shown(self, argument: str) -> Shown:
        return _SURVEYS[argument]() if argument in _SURVEYS else indexes.of_regulation(argument)


def setup(app: "Sphinx") -> "ExtensionMetadata":
    app.setup_extension("rfsym.sphinx")
    app.add_directive("rfsym-reference", _Survey)
    app.connect("builder-inited", lambda app: sources.write(Path(app.srcdir)))
    app.connect("doctree-read", search.add_terms, priority=100)  # before Sphinx collects them
    app.connect("html-page-context", _fold_sidebar, priority=100)  # before the theme draws it
    return {"parallel_read_safe": True, "parallel_write_safe": True}


def _fold_sidebar(app: "Sphinx", name: str, template: str, context: dict[str, Any], doctree: object) -> None:
    """Only the open regulation lists its formulas. All of them on every page would double the time of a build."""
    if whole := context.get("toctree"):
        context["toctree"] = lambda **options: whole(**options | {"collapse": True})
