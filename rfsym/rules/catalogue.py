"""Finds the formulas by walking the modules of this package, so that nobody lists them."""

import importlib
import pkgutil
from collections.abc import Iterable, Mapping
from functools import cache
from types import MappingProxyType, ModuleType

from rfsym import rules
from rfsym.core import Formula, Total
from rfsym.errors import DeclarationError, RfsymError, quoted, suggestion


def declared_in(modules: Iterable[ModuleType]) -> dict[str, Formula | Total]:
    """The formulas and sums of these modules by id, in the order of their declaration."""
    found: dict[str, Formula | Total] = {}
    for module in modules:
        for value in vars(module).values():
            if isinstance(value, Formula | Total) and found.setdefault(value.id, value) is not value:
                raise DeclarationError(f"{module.__name__}: two formulas have the id {value.id}.")
    return found


def modules() -> list[ModuleType]:
    return [importlib.import_module(f"{rules.__name__}.{each.name}") for each in pkgutil.iter_modules(rules.__path__)]


@cache
def entries() -> Mapping[str, Formula | Total]:
    """Every formula and every sum, by id."""
    return MappingProxyType(declared_in(modules()))


def formulas() -> dict[str, Formula]:
    return {id: entry for id, entry in entries().items() if isinstance(entry, Formula)}


def totals() -> dict[str, Total]:
    return {id: entry for id, entry in entries().items() if isinstance(entry, Total)}


def entry(id: str) -> Formula | Total:
    if not isinstance(id, str) or id not in entries():
        raise RfsymError(f'there is no formula {quoted(id)}.{suggestion(str(id), entries())} "rfsym list" shows all.')
    return entries()[id]


def formula(id: str) -> Formula:
    found = entry(id)
    if isinstance(found, Total):
        terms = ", ".join(term.id for term in found.terms)
        raise RfsymError(f'{id} is a sum over several sources, which "rfsym evaluate" works out. Its terms: {terms}.')
    return found
