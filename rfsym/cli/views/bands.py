"""The bands and their service limits, on the terminal."""

from collections.abc import Sequence

from rfsym.cli.views.page import Page
from rfsym.core.source import EVIDENCE_WORDS
from rfsym.rules.bands import Band, ServiceLimit

_NAME_WIDTH, _RANGE_WIDTH = 15, 15
_MOST_WITH_SOURCES = 4


def show_bands(bands: Sequence[Band]) -> None:
    page = Page()
    page.line(f"{'Name':{_NAME_WIDTH}}{'Uplink (MHz)':{_RANGE_WIDTH}}Service limit in the USA (47 CFR)", "bold")
    for band in bands:
        ranges = [str(span).removesuffix(" MHz") for span in band.ranges]
        remarks = [*(_limit(band, limit) for limit in band.limits), *(["Unlicensed"] if band.unlicensed else [])]
        remarks += [band.note] if band.note else []
        for index in range(max(len(ranges), len(remarks))):
            name, span = "" if index else band.name, ranges[index] if index < len(ranges) else ""
            page.prose(remarks[index] if index < len(remarks) else "", f"{name:{_NAME_WIDTH}}{span:{_RANGE_WIDTH}}")
    limits = [limit for band in bands for limit in band.limits]
    if len(bands) <= _MOST_WITH_SOURCES:
        page.line()
        for source in dict.fromkeys([*(band.source for band in bands), *(limit.source for limit in limits)]):
            edition = f" ({source.edition})" if source.edition else ""
            page.prose(f"{source.citation}{edition}: {EVIDENCE_WORDS[source.evidence]}.", "", "  ", "dim")
    if limits:
        page.prose(
            "The service limits are no exposure limits. They were read in old copies: look for later amendments.",
            style="dim",
        )
    page.print()


def _limit(band: Band, limit: ServiceLimit) -> str:
    part = f", {limit.part}" if limit.part and (limit.part,) != band.ranges else ""
    differs = len({other.stations for other in band.limits if other.part == limit.part}) > 1
    doubt = " (unconfirmed)" if limit.source.evidence == "unconfirmed" else ""
    clause = limit.source.citation.removeprefix("47 CFR ")
    return f"{limit}{f', {limit.stations}' if differs else ''}{part}: {clause}{doubt}"
