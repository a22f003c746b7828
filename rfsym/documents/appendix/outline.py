"""The parts of an appendix, in their order."""

from collections.abc import Iterator, Sequence

from rfsym.assess.assessment import DeviceResult, RuleSetResult
from rfsym.assess.headroom import Headroom
from rfsym.documents.appendix import inputs, results, sources, summary, wording
from rfsym.documents.appendix.brief import brief
from rfsym.documents.appendix.dishes import studies
from rfsym.documents.appendix.gains import greatest_gains
from rfsym.documents.appendix.headroom import headroom
from rfsym.documents.appendix.logo import read_logo
from rfsym.documents.appendix.routes import routes
from rfsym.documents.appendix.sheet import Sheet
from rfsym.documents.appendix.sums import sums
from rfsym.documents.model import Block, Bullets, Document, Heading, Strong
from rfsym.documents.options import Options

TITLE = "RF exposure calculations"
_LONGEST_FOOTER = 70  # characters


def appendix(result: DeviceResult, room: Headroom, options: Options, *, carries_record: bool) -> Document:
    sheet, cover = Sheet(result, options.detail == "full"), result.device.appendix
    logo = read_logo(options.folder / cover.logo) if cover.logo and options.folder else None
    if options.detail == "brief":
        blocks = brief(sheet, room, carries_record=carries_record)
    else:
        blocks = [
            *_calculations(sheet, room.remedies),
            *greatest_gains(sheet, room),
            *headroom(sheet, room),
            *sources.basis(sheet),
            *sources.audit(sheet, carries_record=carries_record),
        ]
    blocks += _derivations(result) if options.derivations else ()
    footer = " · ".join(filter(None, (cover.report_number, cover.fcc_id, result.device.name)))
    footer = footer if len(footer) <= _LONGEST_FOOTER else footer[: _LONGEST_FOOTER - 1] + "…"
    paper = cover.paper or "a4"
    return Document(TITLE, blocks, result.device.name, footer, cover.author or "", paper, logo, numbered=True)


def calculations(result: DeviceResult) -> Document:
    """Without what only a filing needs."""
    return Document(TITLE, _calculations(Sheet(result, full=False)), result.device.name)


def _calculations(sheet: Sheet, remedies: Sequence[str] = ()) -> list[Block]:
    powers = inputs.powers(sheet)
    rule_sets = [block for assessed in sheet.result.assessments for block in _rule_set(sheet, assessed)]
    return [*summary.summary(sheet, remedies), *results.in_full(sheet), *inputs.inputs(sheet), *powers, *rule_sets]


def _rule_set(sheet: Sheet, result: RuleSetResult) -> Iterator[Block]:
    yield Heading(result.rules.title, 1, f"rules-{result.rules.name}")
    yield from results.of_market(sheet, result)
    # The first page names only the first few transmitters of a warning.
    long = [
        warning
        for warning in result.warnings
        if wording.MOST_NAMES < len(warning.transmitters) < len(result.transmitters)
    ]
    yield Bullets([[Strong("Warning"), f" ({', '.join(warning.transmitters)}): {warning.text}"] for warning in long])
    yield from routes(sheet, result)
    yield from studies(sheet, result)
    yield from sums(sheet, result)


def _derivations(result: DeviceResult) -> Iterator[Block]:
    from rfsym.documents.derivation import derivation_blocks
    from rfsym.rules.derivations import behind

    found = behind({trace.formula.id for assessed in result.assessments for trace in assessed.traces})
    if found:
        yield Heading("Derivations", 1, "derivations")
    for derivation in found:
        yield from derivation_blocks(derivation, level=2)
