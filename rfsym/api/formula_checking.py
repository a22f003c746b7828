"""The public call that checks one formula."""

from collections.abc import Mapping

from rfsym.errors import RfsymError
from rfsym.review.checks import typed_formula
from rfsym.review.findings import Check


def check_formula(text: str, where: Mapping[str, str] | None = None) -> Check:
    """Check one formula, plain or LaTeX, against the catalogue.

    `where` gives each symbol's unit, such as `{"P": "dBm", "G": "numeric"}`, or says what it is: `"EIRP in mW"`.
    A symbol without a unit may be in any usual one, and the message says which.
    """
    if not isinstance(text, str):
        raise RfsymError(f"a formula is text, not {type(text).__name__}. Give it in quotes.")
    if where is not None and not (
        isinstance(where, Mapping) and all(isinstance(text, str) for pair in where.items() for text in pair)
    ):
        raise RfsymError('"where" maps symbols to units, both as text. Write it as {"P": "dBm"}.')
    return typed_formula.check_formula(text, where)
