"""The study of an earth station, as its licence application holds it."""

from collections.abc import Iterator

from rfsym.assess.assessment import RuleSetResult
from rfsym.assess.dishes import Region, Study, study_of
from rfsym.core.trace import lineage
from rfsym.documents.appendix import wording
from rfsym.documents.appendix.sheet import Sheet
from rfsym.documents.model import Block, Break, Cell, Heading, Paragraph, Strong, Table, Text, Toned
from rfsym.units import against, significant

_TIERS = {"general": "General population", "occupational": "Occupational"}
_NOTE = (
    "Each region has its greatest power density. In the transition region it falls as 1/R, and in the far field as "
    "1/R². The safe distance is along the axis, for the whole band, and rounded up. The field at the feed is higher "
    "than any of these: work there needs the transmitter switched off. * It rests on unconfirmed figures."
)


def studies(sheet: Sheet, result: RuleSetResult, *, with_working: bool = True) -> Iterator[Block]:
    for member in result.members:
        if study := study_of(member):
            yield Heading(f"The regions of the dish: {member.name}", 2)
            yield _table(sheet, study)
            yield Paragraph(_NOTE, "note")
            if with_working:
                yield from sheet.working.chain(lineage(*(region.density for region in study.regions)))


def _extent(sheet: Sheet, region: Region) -> Text:
    start, end = (sheet.working.result(edge.result, "m", edge) if edge else "" for edge in (region.start, region.end))
    if start and end:
        return [start, " to ", end]
    return ["from ", start] if start else ["up to ", end] if end else wording.NONE


def _table(sheet: Sheet, study: Study) -> Table:
    unit = next(iter(study.limits.values())).result.unit
    rows: list[list[Text | Cell]] = []
    for region in study.regions:
        ratios = (study.ratio(region, tier) for tier in study.limits)
        rows.append(
            [
                region.name + ("*" if region.density.doubts else ""),
                _extent(sheet, region),
                sheet.working.result(region.density.result, unit.name, region.density),
                *(
                    [against(ratio), " ", Toned("within", "pass") if ratio <= 1 else Toned("over", "fail")]
                    for ratio in ratios
                ),
            ]
        )
    limits = (significant(limit.value) for limit in study.limits.values())
    rows.append([Cell(Strong(f"Limit ({unit})"), 3), *limits])
    safe = (str(distance) if distance else "any" for distance in study.safe_distances.values())
    rows.append([Cell(Strong("Safe distance"), 3), *safe])
    heading: list[Text] = ["Region", ["Distance", Break(), "(m)"], wording.heading("Power density", unit)]
    heading += [[_TIERS[tier], Break(), "ratio"] for tier in study.limits]
    caption = f"The regions of OET Bulletin 65, at {wording.megahertz(study.frequency)} MHz."
    return Table(heading, rows, "l" + "r" * (len(heading) - 1), caption, wide=True)
