"""A formula's fingerprint. Stored records hold it, so the way in which it is made must not change."""

import hashlib
from collections.abc import Iterable

from rfsym.core.interval import Interval
from rfsym.core.symbols import Input, Requirement, Symbol
from rfsym.core.tables import Bands, Choice, Definition, Grid


def digest(described: object) -> str:
    return hashlib.sha256(ascii(described).encode()).hexdigest()[:16]


def fingerprint(
    inputs: Iterable[Input], steps: Iterable[tuple[Symbol, Definition]], requires: Iterable[Requirement]
) -> str:
    return digest(
        (
            [
                (declared.name, declared.symbol.notation, declared.symbol.unit.name, _ends(declared.interval))
                for declared in inputs
            ],
            [(symbol.notation, symbol.unit.name, _structure(defined)) for symbol, defined in steps],
            [
                [(_structure(c.left), c.relation, _structure(c.right)) for c in requirement.any_of]
                for requirement in requires
            ],
        )
    )


def _ends(interval: Interval | str) -> object:
    if isinstance(interval, str):
        return interval
    return str(interval.low), interval.includes_low, str(interval.high), interval.includes_high


def _structure(defined: Definition) -> object:
    """A definition as nested plain data, which does not depend on how sympy prints."""
    if isinstance(defined, Grid):
        cells = [list(map(str, (row, *values))) for row, values in defined.cells.items()]
        return list(map(str, defined.columns)), cells, defined.interpolates_columns
    if isinstance(defined, Bands | Choice):
        by = defined.symbol.notation if isinstance(defined, Bands) else defined.option.name
        return by, [(_ends(row.when), _structure(row.then)) for row in defined.rows]
    if defined.args:
        return defined.func.__name__, [_structure(part) for part in defined.args]
    return defined.name if defined.is_Symbol else str(defined.doit())
