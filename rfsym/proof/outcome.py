"""How a check ends: it returns its method, or raises `Refuted` or `Undecided`."""

from collections.abc import Callable, Iterable

from rfsym.errors import DeclarationError
from rfsym.proof.result import METHODS, Method, Place, Proof


class Refuted(Exception):
    """The claim is false. The message is a sentence that says why."""

    def __init__(self, reason: str, counterexample: Place | None = None, method: Method = "symbolic") -> None:
        super().__init__(reason)
        self.counterexample = counterexample or {}
        self.method = method


class Undecided(Exception):
    """The claim was neither proved nor refuted. The message is a sentence that says what stood in the way."""


def weakest(methods: Iterable[Method]) -> Method:
    return max(methods, key=METHODS.index, default="symbolic")


def attempt(id: str, kind: str, claim: str, check: Callable[[], Method], latex: str = "") -> Proof:
    try:
        return Proof(id, kind, claim, check(), True, latex=latex)
    except Refuted as error:
        return Proof(id, kind, claim, error.method, False, str(error), error.counterexample, latex=latex)
    except DeclarationError as error:
        return Proof(id, kind, claim, "symbolic", False, f"It is declared wrongly: {error}", latex=latex)
    except Undecided as error:
        return Proof(id, kind, claim, "interval", False, str(error), undecided=True, latex=latex)
    except ArithmeticError as error:
        return Proof(id, kind, claim, "interval", False, f"It may meet {error}.", undecided=True, latex=latex)
