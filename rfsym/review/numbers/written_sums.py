"""A sum of ratios that is typed out, `0.48/1.0 + 0.13/0.47 = 0.76 < 1`, traced to the figures that it repeats."""

import re
from collections.abc import Iterator

from rfsym.review.numbers import roles as r
from rfsym.review.numbers.derivation import Derivation, is_close
from rfsym.review.numbers.figures import OPERAND, WORKED, Figure
from rfsym.review.numbers.scope import Scope
from rfsym.review.numbers.sums import SUM, ratio_of

_NUMBER = r"\d+(?:\.\d+)?"
_TERM = rf"\(?({_NUMBER})(?:/({_NUMBER}))?\)?"
_SUM = re.compile(rf"(?<![\d.])(?P<terms>{_TERM}(?:\+{_TERM}){{1,20}})=(?P<total>{_NUMBER}),?[<≤]=?1(?:\.0+)?(?!\.?\d)")
_LOOK_BACK = 400


def written_sums(scope: Scope) -> Iterator[tuple[Figure, Derivation]]:
    for figure in scope.figures:
        if WORKED not in figure.marks or figure.unit:
            continue
        for found in _SUM.finditer(
            re.sub(r"(?<=\d) (?=\d)", ";", scope.context.text_at(figure.place)).replace(" ", "")
        ):
            if found["total"] == figure.printed:
                earlier = [each for each in scope.around(figure, _LOOK_BACK, 0) if OPERAND not in each.marks]
                terms = tuple(_term(scope, earlier, *each) for each in re.findall(_TERM, found["terms"]))
                total = Derivation(r.TOTAL, sum(each.value for each in terms), 0, True, False, None, SUM, terms)
                if is_close(figure.value, total):
                    yield figure, total


def _term(scope: Scope, earlier: list[Figure], top: str, bottom: str) -> Derivation:
    """The figures that a term repeats, or its bare value if it is not plain which they are."""
    value = float(top) / (float(bottom or 1) or 1)
    same = [each for each in earlier if each.printed == top]
    ratios = [each for each in same if scope.role(each) == r.RATIO]
    if not bottom and len(ratios) == 1:
        return scope.as_printed(ratios[0])
    pairs = [
        (scope.as_printed(each), scope.as_printed(limit))
        for each in same
        for limit in scope.beside(each) or scope.around(each, 2, 2)
        if scope.role(limit) == r.HELD_AGAINST.get(scope.role(each)) and limit.value == float(bottom or 1) > 0
    ]
    if len(pairs) == 1:
        return ratio_of(*pairs[0])
    return Derivation(r.RATIO, value, 0, True, False, None)
