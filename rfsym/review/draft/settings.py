"""The keys of the device as a whole: its rule sets, route, tier and part of the body."""

from collections.abc import Iterator, Sequence

from rfsym.review.catalogue.relations import Relation
from rfsym.review.draft.calculation import Calculation
from rfsym.review.draft.model import Entry
from rfsym.review.extract.conditions import Conditions
from rfsym.review.judge.judge import Judge
from rfsym.review.lexicon import citations as c
from rfsym.review.lexicon.labels import has
from rfsym.review.report import Place
from rfsym.review.rule_sets import RULE_SETS, authority_of, routes_of, rule_sets_with

# Where two rule sets share a limit, these words tell them apart.
_CITED_AS = {
    "fcc": r"1\.13(?:07|10)|2\.109[13]|\bD04\b|\bOET\b",
    "fcc-v06": r"447498[^\n]{0,60}v0?6",
    "ised-5": r"issue\W{0,2}5",
    "ised-6": r"issue\W{0,2}6",
    "eu": r"1999/519|ICNIRP\W{0,2}1998|62311|62479",
    "eu-workers": r"2013/35",
    "icnirp-2020": r"ICNIRP\W{0,2}2020",
}
_NAMED_AT_ALL = _CITED_AS | {"ised-5": "", "ised-6": "", "fcc": r"1\.1307|\bD04\b", "fcc-v06": r"447498|exclusion"}
"""Without these words, a figure that follows such a threshold does so by chance."""
_PLAINLY = {
    c.TIER: r"occupational|\bcontrolled\W+(?:exp|env|lim|use)|workers|trained|professional",
    c.BODY: r"extremit|limb|wrist|ankle|10.?g",
}
_OF_DISHES, _MEASURED = "aperture", "measured-sar"

Use = tuple[Relation, Place]


def uses_in(calculations: Sequence[Calculation]) -> list[Use]:
    """Each relation that a calculation or its limit rests on, at its first place."""
    found = {relation: each.result.place for each in reversed(calculations) for relation in each.relations}
    return [(relation, place) for relation, place in reversed(found.items()) if relation.formula]


def rule_sets_in(uses: Sequence[Use], conditions: Conditions) -> dict[str, Place]:
    """Those that the report's own figures or citations show. An authority whose edition is open has none."""
    rules = [(relation.formula, place) for relation, place in uses if relation.formula and relation.authority]
    used = {authority_of(name) for formula, _ in rules for name in rule_sets_with(formula)}
    named = {name for _, names in conditions.statements(c.AUTHORITY) for name in names}
    found: dict[str, Place] = {}
    for authority in used | named:
        names = [name for name in RULE_SETS if authority_of(name) == authority]
        own = [(sets, place) for formula, place in rules if (sets := rule_sets_with(formula) & set(names))]
        plain = {name: place for sets, place in own if len(sets) == 1 for name in sets}
        if plain := {name: place for name, place in plain.items() if conditions.says(_NAMED_AT_ALL[name])}:
            found |= plain
            continue
        possible = [name for name in names if all(name in sets for sets, _ in own if len(sets) > 1)]
        cited = {name: place for name in possible if (place := _citation(name, conditions))}
        # The limits of 47 CFR 1.1310 are the same under both, so citing them does not speak against the KDB.
        cited = {"fcc-v06": cited["fcc-v06"]} if "fcc-v06" in cited else cited
        found |= cited if len(cited) == 1 else {}
    return dict(sorted(found.items(), key=lambda pair: RULE_SETS.index(pair[0])))


def _citation(name: str, conditions: Conditions) -> Place | None:
    lines = zip(conditions.lines, conditions.places, strict=True) if conditions.says(_CITED_AS[name]) else ()
    return next((place for line, place in lines if has(_CITED_AS[name], line)), None)


def settings(uses: Sequence[Use], judge: Judge) -> dict[str, Entry]:
    conditions, known = judge.outline.conditions, judge.outline.known
    rules = rule_sets_in(uses, conditions)
    authorities = {relation.authority for relation, _ in uses if conditions.names(relation.authority)}
    if known.rules:
        keys = {"rules": Entry(known.rules, remark="from --rules")}
    elif rules and authorities <= set(map(authority_of, rules)):
        keys = {"rules": Entry(tuple(rules), tuple(dict.fromkeys(rules.values())))}
    else:
        keys = {"rules": Entry(remark="the report does not make plain which rules, or which edition, it follows")}
    if tuple(rules) == keys["rules"].value and (route := _route(uses, list(rules))):
        keys["route"] = route
    keys |= dict(_choices(uses, conditions))
    for relation, place in uses:
        if relation.formula and relation.formula.id.startswith("oet65.ground_reflection"):
            keys.setdefault("ground_reflection", Entry(True, (place,)))
    return keys


def _route(uses: Sequence[Use], rules: Sequence[str]) -> Entry | None:
    """The route, if the report takes only one, under one rule set."""
    routes = routes_of(rules[0]) if len(rules) == 1 else {}
    taken = {name: place for relation, place in uses if relation.formula for name in routes.get(relation.formula, ())}
    is_dish = any(relation.formula and "dish" in relation.formula.id for relation, _ in uses)
    taken = {name: place for name, place in taken.items() if name != _OF_DISHES}
    if len(taken) != 1 or is_dish or _MEASURED in taken:
        return None
    return Entry(next(iter(taken)), tuple(taken.values()), "without this key, rfsym takes the best route")


def _choices(uses: Sequence[Use], conditions: Conditions) -> Iterator[tuple[str, Entry]]:
    """The stricter choice needs no key, and holds wherever the report uses it at all."""
    for kind, lenient in ((c.TIER, c.OCCUPATIONAL), (c.BODY, c.LIMB)):
        taken = {dict(relation.options).get(kind): place for relation, place in uses}
        taken.pop(None, None)
        stated = {name: conditions.places[index] for index, names in conditions.statements(kind) for name in names}
        if given := conditions.known.choices(kind):
            yield kind, Entry(next(iter(given)), remark=f"from --{kind}")
        elif set(taken or stated) == {lenient} and conditions.says(_PLAINLY[kind]):
            places = tuple((stated | taken).values())
            is_plain = bool(taken) and (set(stated) == {lenient} or (not stated and not _is_both(kind, conditions)))
            yield kind, Entry(lenient, places) if is_plain else Entry(None, places, f"perhaps {lenient}")


def _is_both(kind: str, conditions: Conditions) -> bool:
    """Nearly every report that has a limit for limbs gives the one for the head too."""
    return kind == c.TIER and conditions.mentions(kind) == {c.GENERAL, c.OCCUPATIONAL}
