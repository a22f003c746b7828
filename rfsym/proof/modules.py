"""Finds what there is to prove: the catalogue, or what users declare in modules of their own."""

import importlib
import os
import runpy
import sys
import traceback
from collections.abc import Iterable
from pathlib import Path
from types import ModuleType
from typing import TypeAlias

from rfsym.core import Formula, Total
from rfsym.core.derivation import Derivation
from rfsym.errors import DeclarationError, FileError, RfsymError, quoted, visible
from rfsym.rules import catalogue, derivations

Entry: TypeAlias = Formula | Total | Derivation
Module: TypeAlias = ModuleType | str | os.PathLike[str]


def built_in() -> dict[str, Entry]:
    return {**catalogue.entries(), **derivations.derivations()}


def declared_in(modules: Iterable[Module]) -> dict[str, Entry]:
    """What these modules declare, by id. What they only import from the catalogue is left out."""
    known = built_in()
    found: dict[str, Entry] = {}
    for module in load(modules):
        name = visible(module.__name__)
        declared: list[Entry] = [*catalogue.declared_in([module]).values(), *derivations.declared_in([module]).values()]
        declared += [term for each in declared if isinstance(each, Total) for term in each.terms]
        own = [each for each in declared if known.get(each.id) is not each]
        if not own:
            raise DeclarationError(f"{name}: it declares no formula or derivation. Assign each to a name at the top.")
        for each in own:
            if each.id in known or found.setdefault(each.id, each) is not each:
                raise DeclarationError(f"{name}: the id {visible(each.id)} is taken. Give it one of its own.")
    return found


def load(modules: Iterable[Module]) -> list[ModuleType]:
    """Modules, each given itself, as its file or by the name under which it is imported. This runs their code.

    Files may import each other, and each runs once. They are forgotten afterwards, so that an edit takes effect.
    """
    before, search_path = set(sys.modules), list(sys.path)
    try:
        return [each if isinstance(each, ModuleType) else _loaded(each, before) for each in modules]
    finally:
        folders = {Path(each) for each in sys.path[: len(sys.path) - len(search_path)]}
        sys.path[:] = search_path
        for name in set(sys.modules) - before:
            if "." not in name and _file(sys.modules[name]).parent in folders:
                del sys.modules[name]


def _file(module: object) -> Path:
    return Path(getattr(module, "__file__", None) or "<none>")


def _loaded(module: str | os.PathLike[str], before: set[str]) -> ModuleType:
    if not isinstance(module, str | os.PathLike):
        raise RfsymError(f"{quoted(module)} is no module. Give a module, its name, or the path of its file.")
    name, path = os.fspath(module), Path(module)
    is_name = isinstance(module, str) and path.suffix != ".py" and all(map(str.isidentifier, name.split(".")))
    if not is_name and not os.path.isfile(path):  # noqa: PTH113  (Path.is_file raises for a name that is too long)
        raise FileError(f"{quoted(name)}: there is no such file. Name a Python file, such as my_rules.py.")
    sys.path.insert(0, str(Path.cwd() if is_name else path.resolve().parent))
    importlib.invalidate_caches()
    try:
        if is_name:
            return importlib.import_module(name)
        if path.stem not in before and _file(sys.modules.get(path.stem)) == path.resolve():
            return sys.modules[path.stem]
        loaded = ModuleType(name)
        vars(loaded).update(runpy.run_path(name, run_name=path.stem), __name__=name, __file__=str(path.resolve()))
        sys.modules.setdefault(path.stem, loaded)
        return loaded
    except (Exception, SystemExit) as error:
        raise _unloadable(name, error, is_name) from error


def _unloadable(name: str, error: BaseException, is_name: bool) -> RfsymError:
    if is_name and isinstance(error, ModuleNotFoundError) and f"{name}.".startswith(f"{error.name}."):
        return FileError(f"{visible(name)}: there is no such module. Name a Python file, such as my_rules.py.")
    place, cause = name, str(error) if isinstance(error, RfsymError) else f"{type(error).__name__}: {error}"
    if isinstance(error, SyntaxError):
        place, cause = f"{error.filename or name}, line {error.lineno or 1}", f"it is not Python: {error.msg}"
    elif frames := [each for each in traceback.extract_tb(error.__traceback__) if _is_users(each)]:
        place = f"{frames[-1].filename}, line {frames[-1].lineno}"
    return DeclarationError(visible(f"{place}: {cause.rstrip('.')}. Mend that, and run it again."))


def _is_users(frame: traceback.FrameSummary) -> bool:
    return frame.name == "<module>" and not Path(frame.filename).is_relative_to(Path(__file__).parents[1])
