"""Prove and test formulas and derivations of your own, as rfsym does its catalogue. It needs the `testing` extra."""

from collections.abc import Callable
from functools import partial
from typing import Any

from rfsym.errors import RfsymError
from rfsym.extras import install_extra

try:
    import pytest
    from hypothesis.strategies import SearchStrategy
except ModuleNotFoundError as error:
    raise RfsymError(f'rfsym.testing needs {error.name}, of the "testing" extra. {install_extra("testing")}') from None

from rfsym.core import Formula
from rfsym.core.derivation import Derivation
from rfsym.proof import strategies
from rfsym.proof.modules import Entry, Module, declared_in
from rfsym.proof.properties import EXAMPLES, properties
from rfsym.proof.verification import prove

__all__ = ["check", "inputs", "suite"]


def suite(*declarations: Module | Entry, examples: int = EXAMPLES) -> Any:
    """A pytest test with a case for each property of these formulas and derivations, or of all in these modules.

    Assign it to a name that starts with `test_`. More `examples` make each property test longer.
    """
    cases = [
        pytest.param(test, id=f"{entry.id}-{name}")
        for entry in _entries(declarations)
        for name, test in _tests(entry, examples).items()
    ]

    @pytest.mark.parametrize("case", cases)
    def test(case: Callable[[], None]) -> None:
        case()

    return test


def check(*declarations: Module | Entry, examples: int = EXAMPLES) -> None:
    """Run the same tests at once. The first that fails raises AssertionError, with the inputs at which it does."""
    for entry in _entries(declarations):
        for test in _tests(entry, examples).values():
            test()


def inputs(formula: Formula) -> SearchStrategy[dict[str, str]]:
    """A Hypothesis strategy of valid keyword arguments for the formula. It favours boundaries."""
    return strategies.arguments(formula)


def _entries(declarations: tuple[Module | Entry, ...]) -> list[Entry]:
    if not declarations:
        raise RfsymError("there is nothing to test. Give a module, a formula or a derivation.")
    modules = [declared for declared in declarations if not isinstance(declared, Entry)]
    return [*(declared for declared in declarations if isinstance(declared, Entry)), *declared_in(modules).values()]


def _tests(entry: Entry, examples: int) -> dict[str, Callable[[], None]]:
    return {"proofs": partial(_proved, entry), **({} if isinstance(entry, Derivation) else properties(entry, examples))}


def _proved(entry: Entry) -> None:
    if failures := prove(entry).failures:
        raise AssertionError("\n".join(map(str, failures)))
