"""The generated evaluators of a formula: for floats, for NumPy arrays, and for pint Quantities."""

from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from rfsym.core.code.floats import float_function
from rfsym.core.code.printer import identifier
from rfsym.core.code.signature import Signature
from rfsym.core.symbols import Input
from rfsym.errors import UnitError
from rfsym.units import UNITS, Unit
from rfsym.units.pint_bridge import is_pint, magnitude_and_unit, to_pint

if TYPE_CHECKING:
    from rfsym.core.formula import Formula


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
    names = [each.name for each in formula.inputs]
    needed, allowed = set(names), set(formula.input_names)

    @lru_cache(maxsize=256)
    def generated(units: tuple[Unit, ...], choices: tuple[str, ...], arrays: bool) -> Callable[..., Any]:
        named = dict(zip(formula.input_names, (*units, *choices), strict=True))
        return (array_evaluator if arrays else float_evaluator)(formula, named)

    def evaluate(inputs: Mapping[str, object]) -> Any:
        if not needed <= inputs.keys() <= allowed:
            formula.check_names(inputs)
        values: list[Any] = [inputs[name] for name in names]
        typed = [_typed(formula, each, value) for each, value in zip(formula.inputs, values, strict=True)]
        registry = next((value._REGISTRY for value in values if is_pint(value)), None)
        arrays = any(each and _is_array(each[0]) for each in typed)
        if not arrays and not (typed and all(each and isinstance(each[0], float | int) for each in typed)):
            return to_pint(float(formula.trace(**inputs).value), formula.result.unit, registry)
        numbers, units = zip(
            *(each or _read(formula, *given) for each, *given in zip(typed, formula.inputs, values, strict=True)),
            strict=True,
        )
        function = generated(units, tuple(formula.read_options(inputs).values()), arrays)
        return to_pint(function(*numbers), formula.result.unit, registry)

    return evaluate


def _is_array(number: object) -> bool:
    return bool(getattr(number, "ndim", 0)) or isinstance(number, list | tuple)


def _typed(formula: "Formula", declared: Input, value: object) -> tuple[Any, Unit] | None:
    """The number or array that a value holds, with its unit, unless it must be read first."""
    like = declared.symbol.unit
    if is_pint(value):
        try:
            return magnitude_and_unit(value, like)
        except UnitError as error:
            raise UnitError(f"{formula.id}: {declared.name}: {error}") from None
    if not _is_array(value):
        return None
    if like is not UNITS["1"]:
        raise UnitError(f"{formula.id}: {declared.name}: the array has no unit. Make it a pint Quantity.")
    return value, like


def _read(formula: "Formula", declared: Input, value: object) -> tuple[float, Unit]:
    quantity = formula.bind(declared, value).given.quantity
    return float(quantity.value), quantity.unit
