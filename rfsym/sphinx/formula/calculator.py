"""What `static/rfsym.js` needs to build a formula's calculator. The arithmetic is the exported JavaScript's."""

from typing import Any

from rfsym.core import Symbol, Total, Trace
from rfsym.core.symbols import Input
from rfsym.core.trace import AnyTrace
from rfsym.documents.appendix.wording import capital
from rfsym.sphinx.blocks import Calculator
from rfsym.sphinx.formula.inputs import terms, typical_trace
from rfsym.sphinx.formula.statement import standing
from rfsym.units.figures import DIGITS, in_full
from rfsym.units.table import units_of


def calculator(trace: AnyTrace) -> Calculator:
    entry = trace.formula
    forms = [typical_trace(term, entry) for term in entry.terms] if isinstance(entry, Total) else terms(trace)
    kinds = [form.formula for form in forms]
    return Calculator(
        {
            "id": entry.id,
            "result": _symbol(entry.result),
            "digits": DIGITS,
            "standing": standing(entry),
            "forms": list(map(_form, forms)),
            "sum": isinstance(entry, Total)
            and {"relation": entry.relation, "sources": [kinds.index(term.formula) for term in terms(trace)]},
        }
    )


def _form(trace: Trace) -> dict[str, Any]:
    formula = trace.formula
    return {
        "id": formula.id,
        "title": formula.title,
        "inputs": [
            _input(declared) | {"value": in_full(given.value), "chosen": given.unit.name}
            for declared, given in zip(
                formula.inputs, (entered.given.quantity for entered in trace.inputs), strict=True
            )
        ],
        "options": [{"name": option.name, "choices": option.choices} for option in formula.options],
    }


def _input(declared: Input) -> dict[str, Any]:
    is_share = declared.symbol.unit.name == "1" and declared.interval.high == 1
    return _symbol(declared.symbol) | {"range": declared.range_words} | ({"units": ["1", "%"]} if is_share else {})


def _symbol(symbol: Symbol) -> dict[str, Any]:
    """A count or a ratio has no other unit: 3 dB of antennas, or a tolerance of 10 %, would be misread."""
    unit = symbol.unit
    units = [unit] if unit.dimension == "ratio" else units_of(unit.dimension)
    return {
        "name": symbol.name,
        "symbol": symbol.notation,
        "meaning": capital(symbol.meaning.split(";")[0]),
        "unit": unit.name,
        "units": [unit.name for unit in units],
    }
