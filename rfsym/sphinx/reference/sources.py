"""Sphinx needs a file for each page. These hold one directive each, and git ignores them."""

from collections.abc import Iterable
from pathlib import Path

from rfsym.rules import catalogue, derivations
from rfsym.sphinx.reference.regulations import FOLDER, regulations

_UNSEARCHED = ":nosearch:\n\n"  # an index has every word, and would come before the page that is sought


def _page(directive: str, argument: str, below: Iterable[tuple[str, str]] = ()) -> str:
    entries = "".join(f"      {title} <{name}>\n" for title, name in below)
    toctree = f"\n   .. toctree::\n      :hidden:\n\n{entries}" if entries else ""
    return f".. rfsym-{directive}:: {argument}\n   :page:\n{toctree}"


def _pages() -> dict[str, str]:
    groups, derived = regulations().values(), derivations.derivations().values()
    return {
        **{id: _page("formula", id) for id in catalogue.entries()},
        **{derivation.id: _page("derivation", derivation.id) for derivation in derived},
        **{
            regulation.name: _page("reference", regulation.name, ((e.title, e.id) for e in regulation.entries))
            for regulation in groups
        },
        "regulations": _UNSEARCHED
        + _page("reference", "regulations", ((regulation.title, regulation.name) for regulation in groups)),
        "derivations": _UNSEARCHED
        + _page("reference", "derivations", ((derivation.title, derivation.id) for derivation in derived)),
        "quantities": _UNSEARCHED + _page("reference", "quantities"),
        **{name: _page("reference", name) for name in ("markets", "slips", "verification")},
    }


def write(source: Path) -> None:
    """Only what has changed, so that a second build has nothing to do."""
    folder = source / FOLDER
    folder.mkdir(parents=True, exist_ok=True)
    pages = {folder / f"{name}.rst": text.encode() for name, text in _pages().items()}
    for stale in set(folder.glob("*.rst")) - set(pages):
        stale.unlink()
    for path, content in pages.items():
        if not path.is_file() or path.read_bytes() != content:
            path.write_bytes(content)
