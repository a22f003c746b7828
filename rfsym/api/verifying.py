"""Proving the catalogue, or users' own declarations."""

import os
from collections.abc import Iterable
from types import ModuleType

from rfsym.errors import RfsymError, quoted, suggestion
from rfsym.proof.modules import Entry, Module, built_in, declared_in
from rfsym.proof.result import Verification
from rfsym.proof.verification import prove


def verify(*what: str | Entry, modules: Module | Iterable[Module] = ()) -> Verification:
    """Prove the whole catalogue, or else all that `modules` declare: Python files, modules or their names.

    `what` narrows that down. Each is an id, the first part of ids ("fcc"), or a formula, sum or derivation itself.
    """
    named = [modules] if isinstance(modules, str | os.PathLike | ModuleType) else list(modules)
    entries = declared_in(named) if named else built_in()
    chosen = [entry for wanted in what for entry in _matching(wanted, entries)] if what else entries.values()
    return prove(*dict.fromkeys(chosen))


def _matching(wanted: object, entries: dict[str, Entry]) -> list[Entry]:
    if isinstance(wanted, Entry):
        return [wanted]
    found = [entry for id, entry in entries.items() if wanted in (id, id.partition(".")[0])]
    if found:
        return found
    groups = dict.fromkeys(id.partition(".")[0] for id in entries)
    hint = suggestion(str(wanted), [*entries, *groups]) or f" The ids start with {', '.join(groups)}."
    if str(wanted).endswith(".py"):
        hint = " To prove a file of your own, give it as a module: rfsym verify --module FILE."
    raise RfsymError(f"there is no formula or derivation {quoted(wanted)}.{hint}")
