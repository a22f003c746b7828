"""What the reviewer knows, and the report may leave open."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from rfsym.errors import RfsymError, UnitError, quoted, suggestion
from rfsym.prose import listed
from rfsym.review.lexicon import citations as c
from rfsym.review.lexicon.labels import roles_named
from rfsym.review.lexicon.units import to_si, unit_spans
from rfsym.review.rule_sets import RULE_SETS, authority_of
from rfsym.units import UNITS, Quantity
from rfsym.units.pint_bridge import as_quantity

IGNORE = "ignore"


@dataclass(frozen=True)
class Known:
    rules: tuple[str, ...] = ()
    tier: str = ""
    body: str = ""
    distance: Quantity | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    """For a heading as it is printed, a heading that says plainly what the column holds: "Power density (mW/cm²)"."""

    @property
    def metres(self) -> float | None:
        return to_si(float(self.distance.value), self.distance.unit) if self.distance else None

    def choices(self, kind: str) -> frozenset[str]:
        """The authorities, the tier or the part of the body. There are none if the reviewer does not say."""
        if kind == c.AUTHORITY:
            return frozenset(map(authority_of, self.rules))
        return frozenset({self.tier if kind == c.TIER else self.body} - {""})


def read_known(
    rules: str | Iterable[str] | None = None,
    tier: str | None = None,
    body: str | None = None,
    distance: object = None,
    columns: Mapping[str, str] | None = None,
) -> Known:
    lists = () if rules is None else rules if isinstance(rules, Iterable) and not isinstance(rules, str) else [rules]
    names = [_one_of("rules", name, RULE_SETS) for names in lists for name in str(names).split(",")]
    if not isinstance(columns or {}, Mapping):
        raise RfsymError(f'columns: {quoted(columns)} is no dictionary. Write it as {{"Result": "EIRP (dBm)"}}.')
    return Known(
        tuple(dict.fromkeys(names)),
        "" if tier is None else _one_of("tier", tier, (c.GENERAL, c.OCCUPATIONAL)),
        "" if body is None else _one_of("body", body, (c.HEAD_AND_BODY, c.LIMB)),
        None if distance is None else _length(distance),
        {str(heading): _meaning(heading, str(meaning)) for heading, meaning in (columns or {}).items()},
    )


def _one_of(key: str, given: object, choices: Sequence[str]) -> str:
    word = str(given).strip().casefold()
    if word not in choices:
        raise RfsymError(
            f"{key}: {quoted(given)} is unknown.{suggestion(word, choices)} Use {listed(choices, ' or ')}."
        )
    return word


def _length(given: object) -> Quantity:
    try:
        length = as_quantity(given, UNITS["cm"])
    except UnitError as error:
        raise UnitError(f"distance: {error}") from None
    if length.value < 0:
        raise UnitError(f'distance: {quoted(given)} is negative. Give a length such as "20 cm".')
    return length


def _meaning(heading: object, meaning: str) -> str:
    if meaning.strip().casefold() == IGNORE:
        return IGNORE
    if not roles_named(meaning) and not unit_spans(meaning):
        raise RfsymError(
            f"column {quoted(heading)}: {quoted(meaning)} names no quantity or unit that rfsym knows. "
            f'Write a heading such as "Power density (mW/cm2)", or "{IGNORE}".'
        )
    return meaning.strip()
