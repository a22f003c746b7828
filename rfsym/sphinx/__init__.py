"""A Sphinx extension that shows rfsym's formulas, derivations and assessments.

Its directives and roles are public. Its modules are not.
"""

import importlib.util
import zlib
from pathlib import Path
from typing import TYPE_CHECKING

from rfsym.errors import RfsymError
from rfsym.extras import install_extra
from rfsym.version import __version__

if TYPE_CHECKING:
    from sphinx.application import Sphinx
    from sphinx.util.typing import ExtensionMetadata

__all__ = ["setup"]

if importlib.util.find_spec("sphinx") is None:
    raise RfsymError(f'rfsym.sphinx needs Sphinx, which comes with the "docs" extra. {install_extra("docs")}')


def setup(app: "Sphinx") -> "ExtensionMetadata":
    from rfsym.sphinx import directives, html, latex, links

    app.add_domain(links.Catalogue)
    app.add_directive("rfsym-formula", directives.FormulaDirective)
    app.add_directive("rfsym-derivation", directives.DerivationDirective)
    app.add_directive("rfsym-assessment", directives.AssessmentDirective)
    for kind in links.KINDS:
        app.add_role(f"rfsym-{kind}", links.Role(kind))
    app.connect("missing-reference", links.elsewhere, priority=900)  # after intersphinx
    html.register(app)
    latex.register(app)
    return {"version": __version__, "env_version": _checksum(), "parallel_read_safe": True, "parallel_write_safe": True}


def _checksum() -> int:
    """Of rfsym's own code, so that no page keeps a figure from before an update."""
    return zlib.crc32(b"".join(path.read_bytes() for path in sorted(Path(__file__).parents[1].rglob("*.py"))))
