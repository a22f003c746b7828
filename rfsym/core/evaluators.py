"""The generated evaluators of a formula: for floats, for NumPy arrays, and for pint Quantities."""

from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from rfsym.core.code.floats import float_function
from rfsym.core.code.printer import identifier
from rfsym.core.code.signature import Signature, as_float
from rfsym.core.symbols import Input
from rfsym.errors import UnitError
from rfsym.units import UNITS, Unit
from rfsym.units.pint_bridge import is_pint, known_unit, magnitude_and_unit, pint_maker, registry_of

if TYPE_CHECKING:
    from rfsym.core.formula import Formula

_KEPT = 128  # generated functions for one formula
_FLOATS = (float, int)


def float_evaluator(formula: "Formula", units: Mapping[str, object], to: object = None) -> Callable[..., float]:
    """A function of floats in the order and the units of `units`, which may also fix options."""
    signature = Signature.read(formula, units, to)
    function = float_function(signature)
    function.__name__ = function.__qualname__ = identifier(formula.id)
    function.__doc__ = signature.description
    return function


def array_evaluator(formula: "Formula", units: Mapping[str, object], to: object = None) -> Callable[..., Any]:
    """As `float_evaluator`, for arrays, which are broadcast."""
    from rfsym.core.code.blocks import ArrayEvaluator

    return ArrayEvaluator(Signature.read(formula, units, to))


def quantity_evaluator(formula: "Formula") -> Callable[[Mapping[str, object]], Any]:
    """A function of the inputs by name that gives a pint Quantity, in the registry of the inputs if they have one.

    Quantities of floats and of arrays go to generated code; anything else is worked out exactly.
    """
    options = {option.name for option in formula.options}

    @lru_cache(maxsize=_KEPT)
    def for_floats(registry: Any, *named: tuple[str, Any]) -> tuple[Callable[..., float], Callable[..., Any]] | None:
        formula.check_names(dict(named))
        try:
            units = {
                name: unit if name in options else known_unit(unit, formula.input(name).symbol.unit)
                for name, unit in named
            }
        except UnitError:
            return None
        if None in units.values():
            return None
        return float_evaluator(formula, units), pint_maker(formula.result.unit, registry)

    @lru_cache(maxsize=_KEPT)
    def for_arrays(*named: tuple[str, object]) -> Callable[..., Any]:
        return array_evaluator(formula, dict(named))

    def in_general(inputs: Mapping[str, Any]) -> Any:
        formula.check_names(inputs)
        make = pint_maker(formula.result.unit, registry_of(inputs.values()))
        if not any(_is_array(inputs[declared.name]) for declared in formula.inputs):
            return make(as_float(formula, formula.trace(**inputs).value))
        typed = {declared.name: _numbers(formula, declared, inputs[declared.name]) for declared in formula.inputs}
        function = for_arrays(
            *((name, unit) for name, (_, unit) in typed.items()), *formula.read_options(inputs).items()
        )
        return make(function(*(numbers for numbers, _ in typed.values())))

    def evaluate(inputs: Mapping[str, Any]) -> Any:
        numbers, named, registry = [], [], None
        for name, value in inputs.items():
            if isinstance(getattr(value, "_magnitude", None), _FLOATS) and name not in options:
                numbers.append(value._magnitude)
                named.append((name, value._units))
                registry = value._REGISTRY
            elif name in options and isinstance(value, str):
                named.append((name, value))
            else:
                return in_general(inputs)
        generated = for_floats(registry, *named)
        return generated[1](generated[0](*numbers)) if generated else in_general(inputs)

    return evaluate


def _is_array(value: Any) -> bool:
    number = value.magnitude if is_pint(value) else value
    return bool(getattr(number, "ndim", 0)) or isinstance(number, list | tuple)


def _numbers(formula: "Formula", declared: Input, value: object) -> tuple[Any, Unit]:
    """One input of a call with arrays: its number or numbers, and their unit."""
    like = declared.symbol.unit
    if not _is_array(value):
        quantity = formula.bind(declared, value).given.quantity
        return float(quantity.value), quantity.unit
    try:
        if is_pint(value):
            return magnitude_and_unit(value, like)
        if like is not UNITS["1"]:
            raise UnitError("the array has no unit. Make it a pint Quantity, or use array_evaluator.")
    except UnitError as error:
        raise UnitError(f"{formula.id}: {declared.name}: {error}") from None
    return value, like
