"""A device: its transmitters, how they are used, and the rules that it is held to."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, Self

from pydantic import Field, StrictBool, field_validator, model_validator

from rfsym.assess.device import values
from rfsym.assess.device.keys import KeyFault, Keys
from rfsym.assess.device.marks import Mark, read_marks
from rfsym.assess.device.transmitter import BODY, DISTANCE, ROUTE, Body, Tier, Transmitter
from rfsym.assess.names import FORMAT, RouteName, RuleSetName
from rfsym.errors import quoted, suggestion
from rfsym.units import Quantity

MOST_TRANSMITTERS = 2000
MOST_BANDS = 20_000  # in all transmitters together
MOST_GROUP_MEMBERS = 20_000  # in all groups together
MOST_PEAKS = 100  # SPLSR is worked out for every pair


class Cover(Keys):
    """What the appendix's first page says besides the results. Nothing here changes a verdict."""

    applicant: values.Text | None = Field(None, description="the applicant's name.")
    model: values.Text | None = Field(None, description="the model name or number.")
    fcc_id: values.Text | None = Field(None, description="the FCC ID.")
    ic_number: values.Text | None = Field(None, description="the ISED certification number.")
    report_number: values.Text | None = Field(None, description="the report number.")
    date: values.Text | None = Field(None, description="the date, as it is to be printed.")
    author: values.Text | None = Field(None, description="who prepared the appendix.")
    logo: values.Text | None = Field(None, description="a PNG or JPEG file, named from the device file's folder.")
    paper: Literal["a4", "letter"] | None = Field(None, description="a4 or letter.")

    @field_validator("paper", mode="before")
    @classmethod
    def _any_case(cls, paper: object) -> object:
        return paper.casefold() if isinstance(paper, str) else paper


class Device(Keys):
    """A device. The keys are those of a device file; a quantity is text or a pint Quantity."""

    advice = {  # noqa: RUF012
        **dict.fromkeys(Cover.model_fields, " It belongs in the table [appendix]."),
        **dict.fromkeys(
            set(Transmitter.model_fields) - {"name", "distance", "body", "route", "tier", "rules"},
            " It belongs to a transmitter: put it under a line [[transmitter]].",
        ),
        "separation": ' Did you mean "distance"?',
    }

    format: int = Field(FORMAT, description="the version of the file format.", json_schema_extra={"const": FORMAT})
    name: values.Text = Field("Unnamed device", description="the device's name.")
    rules: tuple[RuleSetName, ...] = Field(description='the rule sets, such as ["fcc", "ised-6"].')
    tier: Tier = Field("general", description="who is exposed.")
    distance: values.Distance | None = Field(None, description=DISTANCE)
    body: Body = Field("head-body", description=BODY)
    route: RouteName | None = Field(None, description=ROUTE)
    simultaneous: tuple[tuple[values.Text, ...], ...] | None = Field(
        None, description='lists of the transmitters or radios that are on together, such as [["Wi-Fi", "NFC"]].'
    )
    antenna_spacing: values.Distance | None = Field(None, description="the least distance between any two radiators.")
    ground_reflection: StrictBool = Field(False, description="whether evaluations allow for ground reflection.")
    interpolate: StrictBool = Field(False, description="whether RSS-102 Issue 6's table is interpolated in distance.")
    appendix: Cover = Field(
        default_factory=lambda: Cover.model_validate({}), description="a table [appendix] for the first page."
    )
    transmitters: tuple[Transmitter, ...] = Field(alias="transmitter", description="at least one [[transmitter]].")
    confirmations: tuple[Mark, ...] | None = Field(None, description="the marked items that --confirmations reads.")

    def __init__(self, /, **keys: Any) -> None:
        # Before all else: a later format may have keys that this one does not know.
        given = keys.get("format", FORMAT)
        if type(given) is not int or given != FORMAT:
            newer = type(given) is int and given > FORMAT
            remedy = "Upgrade rfsym to read this file." if newer else f"Write format = {FORMAT}, without quotes."
            raise KeyFault(f"this version of rfsym reads format {FORMAT}, not {quoted(given)}. {remedy}", "format")
        if "transmitter" in keys and "transmitters" in keys:
            raise KeyFault("transmitter is given too. Write [[transmitter]] above each one.", "transmitters")
        super().__init__(**keys)

    @field_validator("rules", mode="before")
    @classmethod
    def _listed_rules(cls, rules: object) -> object:
        return values.rule_set_names(rules)

    @field_validator("confirmations", mode="before")
    @classmethod
    def _marks(cls, tables: object) -> object:
        return read_marks(tables)

    @field_validator("transmitters", mode="before")
    @classmethod
    def _each_transmitter(cls, tables: object) -> tuple[Transmitter, ...]:
        if not isinstance(tables, list | tuple) or not tables:
            raise ValueError("start each transmitter with a line [[transmitter]], with two brackets at each end.")
        if len(tables) > MOST_TRANSMITTERS:
            raise KeyFault(f"it has {len(tables)} transmitters, and the limit is {MOST_TRANSMITTERS}. Split it.")
        return tuple(_transmitter(table, index) for index, table in enumerate(tables))

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        seen: set[str] = set()
        for index, transmitter in enumerate(self.transmitters):
            if transmitter.name in seen:
                raise KeyFault(
                    "an earlier transmitter has this name. Give each its own.", "name", index, transmitter.name
                )
            seen.add(transmitter.name)
            if self.distance_of(transmitter) is None and self.body_of(transmitter) != "implant":
                raise KeyFault(f"distance is missing. Give it, or the device, {DISTANCE}", "", index, transmitter.name)
        by_name = {transmitter.name: transmitter for transmitter in self.transmitters}
        for index, transmitter in enumerate(self.transmitters):
            if transmitter.radio in by_name and by_name[transmitter.radio].radio != transmitter.radio:
                radio = quoted(transmitter.radio)
                cause = f"{radio} is also a transmitter that is not one of its modes. Rename one of them."
                raise KeyFault(cause, "radio", index, transmitter.name)
        _at_most(sum(len(transmitter.frequency) for transmitter in self.transmitters), MOST_BANDS, "frequencies")
        _at_most(sum(transmitter.sar_peak is not None for transmitter in self.transmitters), MOST_PEAKS, "SAR peaks")
        for name in self.rules:
            if not any(name in (own.rules or self.rules) for own in self.transmitters):
                cause = f"no transmitter is left for {name}: each names other rules. Add it to one, or take it away."
                raise KeyFault(cause, "rules")
        self.groups()
        return self

    def distance_of(self, transmitter: Transmitter) -> Quantity | None:
        """None only for an implant."""
        return transmitter.distance or self.distance

    def body_of(self, transmitter: Transmitter) -> Body:
        return transmitter.body or self.body

    def route_of(self, transmitter: Transmitter) -> RouteName | None:
        return transmitter.route or self.route

    @property
    def has_workers(self) -> bool:
        return self.tier != "general" or any(own.tier == "occupational" for own in self.transmitters)

    def under(self, rules: str) -> Self:
        """The device with only the transmitters that one rule set assesses."""
        return self.keeping([own for own in self.transmitters if own.rules is None or rules in own.rules])

    def keeping(self, kept: Sequence[Transmitter]) -> Self:
        if len(kept) == len(self.transmitters):
            return self
        known = {name for own in kept for name in (own.name, own.radio)}
        groups = self.simultaneous and tuple(tuple(n for n in names if n in known) for names in self.simultaneous)
        return self.model_copy(update={"transmitters": tuple(kept), "simultaneous": groups})

    def listed_groups(self) -> tuple[tuple[Transmitter, ...], ...]:
        """Those of `simultaneous`. A radio's name stands for all its modes."""
        named = {
            transmitter.name: [transmitter]
            for transmitter in self.transmitters
            if transmitter.name != transmitter.radio
        }
        for transmitter in self.transmitters:
            if transmitter.radio:
                named.setdefault(transmitter.radio, []).append(transmitter)
        groups, members = [], 0
        for names in self.simultaneous or ():
            groups.append(_group(names, named))
            members += len(groups[-1])
            _at_most(members, MOST_GROUP_MEMBERS, "members in its simultaneous groups")
        return tuple(group for group in groups if group)

    def groups(self) -> tuple[tuple[Transmitter, ...], ...]:
        """The transmitters of each sum. Those that share time are all in any group that holds one of them."""
        groups = (self.transmitters,) if self.simultaneous is None else self.listed_groups()
        sharing = {own.name: own for own in self.transmitters if own.shares_time}
        if sharing:
            named = [{own.name: own for own in group} for group in groups]
            named += [] if any(sharing.keys() & group.keys() for group in named) else [sharing]
            joined = [group | sharing if sharing.keys() & group.keys() else group for group in named]
            _at_most(sum(map(len, joined)), MOST_GROUP_MEMBERS, "members in its simultaneous groups")
            groups = tuple({frozenset(group): tuple(group.values()) for group in joined}.values())
        return tuple(group for group in groups if _are_several(group))


def _transmitter(table: object, index: int) -> Transmitter:
    if isinstance(table, Transmitter):
        return table
    if not isinstance(table, Mapping):
        raise KeyFault(f"{quoted(table)} is not a table of keys. Start it with a line [[transmitter]].", "", index)
    try:
        return Transmitter(**{str(key): value for key, value in table.items()})
    except KeyFault as fault:
        raise KeyFault(fault.cause, fault.key, index, table.get("name")) from None


def _group(names: tuple[str, ...], named: Mapping[str, list[Transmitter]]) -> tuple[Transmitter, ...]:
    members: dict[str, Transmitter] = {}
    for name in names:
        if name not in named:
            raise KeyFault(f"there is no transmitter {quoted(name)}.{suggestion(name, named)}", "simultaneous")
        if any(transmitter.name in members for transmitter in named[name]):
            raise KeyFault(f"{quoted(name)} stands twice in one group. Name it once.", "simultaneous")
        members |= {transmitter.name: transmitter for transmitter in named[name]}
    if len(names) > 1 and not _are_several(list(members.values())):
        raise KeyFault(
            f"{quoted(names[0])} and {quoted(names[1])} are modes of one radio, so they are never on together. "
            "Take away the group or their radio key, or say shares_time = true.",
            "simultaneous",
        )
    return tuple(members.values())


def _are_several(transmitters: Sequence[Transmitter]) -> bool:
    radios = {own.radio or own.name for own in transmitters}
    return len(radios) > 1 or sum(bool(own.shares_time) for own in transmitters) > 1


def _at_most(count: int, most: int, what: str) -> None:
    if count > most:
        raise KeyFault(f"it has more than {most} {what}, which is the limit. Split it.")
