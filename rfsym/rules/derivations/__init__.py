"""The derivations of the catalogue, found by walking this package's modules when one is first asked for."""

import importlib
import pkgutil
from collections.abc import Iterable, Mapping
from functools import cache
from types import MappingProxyType, ModuleType
from typing import TYPE_CHECKING

from rfsym.errors import DeclarationError, RfsymError, quoted, suggestion

if TYPE_CHECKING:
    from rfsym.core.derivation import Derivation


def declared_in(modules: Iterable[ModuleType]) -> "dict[str, Derivation]":
    """The derivations of these modules by id, in the order of their declaration."""
    from rfsym.core.derivation import Derivation

    found: dict[str, Derivation] = {}
    for module in modules:
        for value in vars(module).values():
            if isinstance(value, Derivation) and found.setdefault(value.id, value) is not value:
                raise DeclarationError(f"{module.__name__}: two derivations have the id {value.id}.")
    return found


def modules() -> list[ModuleType]:
    return [importlib.import_module(f"{__name__}.{each.name}") for each in pkgutil.iter_modules(__path__)]


@cache
def derivations() -> "Mapping[str, Derivation]":
    """Every derivation, by id."""
    return MappingProxyType(declared_in(modules()))


def derivation(id: str, among: "Mapping[str, Derivation] | None" = None) -> "Derivation":
    among = among or derivations()
    if isinstance(id, str) and id in among:
        return among[id]
    near = " and ".join(each.id for each in behind([str(id)]) or involving(str(id)) if each.id in among)
    hint = f" For that formula, see {near}." if near else suggestion(str(id), among)
    raise RfsymError(f'there is no derivation {quoted(id)}.{hint} "rfsym derive" lists all.')


def behind(formula_ids: Iterable[str]) -> "list[Derivation]":
    """The derivations that calculations with these formulas rest on."""
    wanted = set(formula_ids)
    return [each for each in derivations().values() if wanted.intersection(each.explains)]


def involving(formula_id: str) -> "list[Derivation]":
    """The derivations that take from a formula, or explain it."""
    return [each for each in derivations().values() if formula_id in (*each.cites, *each.explains)]
