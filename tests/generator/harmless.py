"""Changes to a report that must leave the findings on it alone."""

import random
from collections import Counter
from dataclasses import replace

from tests.generator import words
from tests.generator.document import ABOVE, Heading, PageBreak, Paragraph, Series, Table, rewritten
from tests.generator.formats import FORMATS
from tests.generator.reports import make_report
from tests.generator.scoring import outcome_of, pair_up, review_of
from tests.generator.style import Style

_SECOND_DEVICE = 10**6
"""Added to the seed, for the device that is appended."""
_SECOND_MARKS = 30000
_STRAY = "accused, though it is no figure"


def with_prose(report, rng):
    """Sentences that say nothing of exposure, at the ends of sections."""
    blocks = []
    for block in report.blocks:
        if blocks and isinstance(block, Heading) and rng.random() < 0.6:
            blocks.append(Paragraph(" ".join(rng.sample(words.HARMLESS, 2))))
        blocks.append(block)
    return replace(report, blocks=[*blocks, Paragraph(rng.choice(words.HARMLESS))])


def reordered(report, rng):
    """Another order of rows and of the modes' blocks. Rows that share a merged cell stay together."""

    def shuffled(parts):
        order = rng.sample(parts, len(parts))
        return order[::-1] if order == parts else order

    def moved(block):
        if isinstance(block, Series):
            return Series(shuffled(block.parts))
        if not (isinstance(block, Table) and block.any_order):
            return block
        runs = []
        for row in block.body:
            if ABOVE in row:
                runs[-1].append(row)
            else:
                runs.append([row])
        return replace(block, body=[row for run in shuffled(runs) for row in run])

    return replace(report, blocks=[moved(block) for block in report.blocks])


def respaced(report, rng):
    """Other line widths, gaps and alignments, and spaces that do not break before units."""
    style = Style(rng.random())
    style.decimal_comma = report.style.decimal_comma

    def tied(text):
        for unit in ("dBm", "MHz", "mW", "cm"):
            text = text.replace(f" {unit}", f"\N{NO-BREAK SPACE}{unit}")
        return text

    return replace(report, style=style, blocks=rewritten(report.blocks, tied))


def in_another_format(report, rng):
    return replace(report, format=rng.choice([suffix for suffix in FORMATS if suffix != report.format]))


def with_second_device(report, rng):
    """The same lab's report on another device, after the first."""
    second = make_report(report.seed + _SECOND_DEVICE, report.method, report.style, _SECOND_MARKS)
    blocks = [*report.blocks, PageBreak(), *second.blocks]
    return replace(report, blocks=blocks, unplaced=report.unplaced | second.unplaced)


CHANGES = {
    "prose": with_prose,
    "order": reordered,
    "spacing": respaced,
    "format": in_another_format,
    "second-device": with_second_device,
}


def undamaged(report):
    """Damage loses what a change would have to keep, so the comparison starts from a report without any."""
    return replace(report, damage="")


def changed(report, change):
    return CHANGES[change](report, random.Random(f"{change} {report.seed}"))


def findings(report, marks):
    """How many figures among `marks` had each outcome, by their digits, which like figures have in common."""
    met, strays = pair_up(report, review_of(report))
    found = Counter(
        (report.labels[mark].printed, outcome_of(check))
        for mark, check in met.items()
        if mark in marks and outcome_of(check) != "unchecked"
    )
    found.update((" ".join(check.printed.split()), _STRAY) for check in strays if check.status == "error")
    return found


def differences(report, change, before=None):
    """A line for each finding that the change takes away or brings. `before` is the report's own findings."""
    before = findings(report, report.unplaced) if before is None else before
    after = findings(changed(report, change), report.unplaced)
    return [
        f"{printed} {tense} {outcome}"
        for tense, gone in (("is no longer", before - after), ("is now", after - before))
        for printed, outcome in gone
        if (change, outcome) != ("second-device", _STRAY)  # it could be about either device
    ]
