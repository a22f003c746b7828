"""A derivation: a list of moves, which are carried out when the steps are first asked for."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

from rfsym.core.derivation import outputs
from rfsym.core.derivation.moves import Move
from rfsym.core.derivation.steps import Step
from rfsym.core.derivation.working import worked
from rfsym.core.formula import Formula
from rfsym.core.total import Total
from rfsym.errors import DeclarationError, RfsymError


class Derivation:
    """`results` are the moves whose outcome is the point of it, by default the last.

    `explains` are the formulas whose form or constants it accounts for. `far_field` says that it holds only there.
    Nothing here vouches for a step: `rfsym.derivation` checks them all.
    """

    def __init__(
        self,
        id: str,
        title: str,
        *,
        summary: str = "",
        moves: Iterable[Move],
        results: Iterable[Move] = (),
        explains: Iterable[Formula | Total] = (),
        far_field: bool = False,
    ) -> None:
        self.id = id
        self.title = title
        self.summary = summary
        self.moves = tuple(moves)
        self._results = tuple(results) or self.moves[-1:]
        explained = tuple(explains)
        self.explains = tuple(formula.id for formula in explained)
        self.unconfirmed = tuple(formula for formula in explained if formula.source.evidence == "unconfirmed")
        self.far_field = far_field
        self._check_declaration()

    def _check_declaration(self) -> None:
        if not self.moves:
            raise DeclarationError(f"{self.id}: a derivation needs at least one move.")
        for index, move in enumerate(self.moves):
            if not isinstance(move, Move):
                raise self.refusal(index + 1, f"{move!r} is not a move.")
            if not isinstance(move.says, str) or not move.says.strip():
                raise self.refusal(index + 1, "a move begins with a sentence that says what it does.")
            if any(premise not in self.moves[:index] for premise in move.premises):
                raise self.refusal(index + 1, "it goes on from a move that is not listed before it.")
        if any(result not in self.moves for result in self._results):
            raise DeclarationError(f"{self.id}: each result must be one of its moves.")

    def refusal(self, number: int, cause: object) -> DeclarationError:
        return DeclarationError(f"{self.id}, step {number}: {cause}")

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        done: dict[Move, Step] = {}
        steps = []
        for number, move in enumerate(self.moves, 1):
            try:
                done[move] = worked(number, move, tuple(done[premise] for premise in move.premises))
            except RfsymError as error:
                raise self.refusal(number, error) from None
            except (ArithmeticError, ValueError):
                cause = "its constants cannot be computed, as it has no value where each symbol is 1."
                raise self.refusal(number, cause) from None
            steps.append(done[move])
        return tuple(steps)

    @property
    def results(self) -> tuple[Step, ...]:
        return tuple(self.steps[self.moves.index(move)] for move in self._results)

    @property
    def cites(self) -> tuple[str, ...]:
        """The ids of the formulas and sums that it takes from."""
        return tuple(dict.fromkeys(formula.id for move in self.moves for formula in move.cites))

    def latex(self) -> str:
        """The equations alone, as LaTeX mathematics, each with the number of its step and its units."""
        return outputs.mathematics(self)

    def text(self, width: int = 80) -> str:
        """All of it as plain text, with the sentences wrapped at `width`."""
        return outputs.plain_text(self, width)

    def to_dict(self) -> dict[str, Any]:
        return outputs.record(self)

    def _repr_markdown_(self) -> str:
        return outputs.markdown(self)

    def __repr__(self) -> str:
        return f"<Derivation {self.id}: {self.title}>"
