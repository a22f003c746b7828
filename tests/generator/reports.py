"""One labelled report from one seed."""

import random
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from itertools import count

from tests.generator import formats
from tests.generator.devices import Device
from tests.generator.document import MARK, numbers_in, passages, rewritten
from tests.generator.figures import Figure, Sheet, Verdict
from tests.generator.methods import METHODS
from tests.generator.slips import FALSE_PASS, Marker
from tests.generator.style import Style
from tests.generator.surroundings import whole_report

_WITH_SLIP = 0.55
_DAMAGED = {"txt": 0.8, "md": 0.5, "pdf": 0.4}
_MAY_FAIL = 0.25
"""The share of devices that are kept though they are over a limit; the others are drawn again."""
_FALSE_PASSES = 0.07
"""Of slips. Each needs a device that fails, which may take many draws."""
_DRAWS_FOR_A_FAILURE = 40
_BORDERLINE = (0.96, 1.04)
"""So near its limit, rounding could decide a verdict."""
_STATED_BY = {
    "power_dbm": {"power", "top power", "target", "tune-up", "chain power", "fed power", "carrier power"},
    "gain_dbi": {"gain", "chain gain"},
    "distance_cm": {"distance"},
}
"""The figures, any of which gives a key of the device."""


@dataclass(frozen=True)
class Label:
    label: str
    """`ok`: a right result that the report gives enough to recompute. `error`: the first wrong figure. `carried`:
    follows from a wrong figure, or is too little off to be fair game. `given`: an input or a copy, and right."""
    printed: str
    what: str
    unit: str = ""
    right: float | None = None
    """The value without the slip."""
    repeats_error: bool = False
    """Whether this is the wrong figure once more, in another place."""
    line: int | None = None
    sheet: str | None = None
    page: int | None = None
    beside: tuple[str, ...] = ()
    """The numbers of its row or paragraph, which place it in a format that has no lines."""

    @property
    def place(self):
        where = f"page {self.page}" if self.page else f"line {self.line}" if self.line else ""
        return where if self.line else f"{where} beside {' '.join(self.beside[:6])}".strip()


@dataclass(frozen=True)
class Report:
    seed: int
    method: str
    layout: str
    format: str
    damage: str
    slip: str
    changes_verdict: bool
    device: Device
    style: Style
    blocks: list
    unplaced: dict[str, Label]
    """By mark."""

    @property
    def name(self):
        return f"report-{self.seed}.{self.format}"

    @property
    def kinds(self):
        return tuple(filter(None, (self.method, self.layout, self.format, self.damage, self.slip)))

    @cached_property
    def _written(self):
        return formats.write(self.blocks, self.style, self.format, self.damage)

    @property
    def content(self):
        return self._written[0]

    @cached_property
    def labels(self):
        """By mark, in reading order."""
        return {
            found: replace(self.unplaced[found], beside=beside, **self._written[1].get(found, {}))
            for passage in passages(self.blocks)
            for beside in [numbers_in(passage)]
            for found in MARK.findall(passage)
        }

    def to_dict(self):
        fields = ("seed", "method", "layout", "format", "damage", "slip", "changes_verdict")
        labels = [asdict(label) for label in self.labels.values()]
        head = {name: getattr(self, name) for name in fields}
        return {"file": self.name, **head, "device": self.device.to_dict(), "labels": labels}


def _first_draws(seed):
    """The method, the format and the damage."""
    rng = random.Random(f"kind {seed}")
    method = rng.choices(list(METHODS), [share for _, share in METHODS.values()])[0]
    suffix = rng.choices(list(formats.FORMATS), list(formats.FORMATS.values()))[0]
    return method, suffix, rng.choice(formats.DAMAGE[suffix]) if rng.random() < _DAMAGED.get(suffix, 0) else ""


def is_of_kinds(seed, kinds):
    """Whether the seed's report has all these kinds. It is made only if its layout or slip is asked about."""
    others = {*kinds} - {*_first_draws(seed)}
    if others & {*METHODS, *formats.FORMATS}.union(*formats.DAMAGE.values()):
        return False
    return not others or others <= {*make_report(seed).kinds}


def make_report(seed, method=None, style=None, first_mark=0):
    """The last three are for a report that is to follow another in one file."""
    rng, style = random.Random(f"report {seed}"), style or Style(seed)
    drawn, suffix, damage = _first_draws(seed)
    method = method or drawn
    has_slip, may_fail = rng.random() < _WITH_SLIP, rng.random() < _MAY_FAIL
    failures_sought = _DRAWS_FOR_A_FAILURE if has_slip and rng.random() < _FALSE_PASSES else 0
    for draw in count():
        sheet = Sheet(rng, style, first_mark)
        sheet.may_slip = has_slip and draw >= failures_sought
        study = METHODS[method][0](sheet)
        shares = [comparison.share for comparison in sheet.comparisons]
        fails, needs_failure = max(shares, default=0) > 1, bool(shares) and draw < failures_sought
        if any(_BORDERLINE[0] < share < _BORDERLINE[1] for share in shares):
            continue
        if not fails if needs_failure else fails and not may_fail:
            continue
        blocks, marker = whole_report(sheet, study), Marker(sheet)
        finish = marker.with_false_pass if needs_failure else marker.with_slip if has_slip else marker.without_slip
        if outcome := finish():
            break
    texts, labels = _filled_in(sheet, outcome)
    blocks = rewritten(blocks, lambda text: MARK.sub(lambda found: texts[found[0]], text))
    kinds = (method, study.layout, suffix, damage, outcome.slip)
    device = replace(study.device, unstated=_unstated(study.device, blocks, labels))
    return Report(seed, *kinds, outcome.changes_verdict, device, style, blocks, labels)


def _unstated(device, blocks, labels):
    printed, text = {label.what for label in labels.values()}, "\n".join(passages(blocks))
    keys = {key for key, figures in _STATED_BY.items() if not figures & printed}
    if keys & {"power_dbm", "gain_dbi"} and "field" not in printed:
        keys.add("eirp_dbm")
    if any(transmitter.name not in text for transmitter in device.transmitters):
        keys.add("name")
    return frozenset(keys)


def _filled_in(sheet, outcome):
    """By mark: the text that takes its place, and its label. Only what is labelled keeps its mark."""
    style, texts, labels, first_marks = sheet.style, {}, {}, {}
    for placeholder in sorted(sheet.printings, key=lambda placeholder: placeholder in sheet.repeats):
        printing = sheet.printings[placeholder]
        if isinstance(printing, Figure):
            digits = style.figure(printing)
            label = outcome.labels[printing]
            is_first = first_marks.setdefault(printing, placeholder) == placeholder
            kind = label if is_first else {"ok": "given", "error": "carried"}.get(label, label)
            right, repeats_error = outcome.right[printing], label == "error" and not is_first
            labels[placeholder] = Label(kind, digits, printing.what, printing.unit, right, repeats_error)
            texts[placeholder] = placeholder + digits
        elif not isinstance(printing, Verdict):
            texts[placeholder] = printing()
        elif all(comparison.share <= 1 for comparison in printing.comparisons):
            texts[placeholder] = printing.passed
        elif outcome.slip == FALSE_PASS:
            is_first = all(label.what != "verdict" for label in labels.values())
            labels[placeholder] = Label("error" if is_first else "carried", printing.passed, "verdict")
            texts[placeholder] = placeholder + printing.passed
        else:
            texts[placeholder] = printing.failed
    return texts, labels
