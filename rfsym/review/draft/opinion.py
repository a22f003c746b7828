"""The second opinion: rfsym's own verdict on the device that a report describes."""

from rfsym.assess.assessment import DeviceResult
from rfsym.assess.device.model import Device
from rfsym.assess.procedure import assess
from rfsym.errors import RfsymError
from rfsym.prose import listed
from rfsym.review.draft.model import Draft
from rfsym.review.findings import Note

_MOST_TRANSMITTERS, _MOST_NAMED = 100, 3


def second_opinion(draft: Draft) -> Note | None:
    """There is none unless the draft is complete, and a device file would accept it."""
    if draft.blanks or draft.omissions or not 0 < len(draft.transmitters) <= _MOST_TRANSMITTERS:
        return None
    alone: dict[str, list[str]] = {"simultaneous": []} if draft.leaves_groups_open else {}
    try:
        result = assess(Device(**draft.to_dict() | alone))
    except RfsymError:
        return None
    count = len(draft.transmitters)
    device = "one transmitter" if count == 1 else f"{count} transmitters{', each alone' if alone else ''}"
    theirs = "" if draft.passes is None else f" The report {'passes' if draft.passes else 'does not pass'} the device."
    message = f"From the report's inputs for {device}, rfsym finds {_verdicts(result)}.{theirs}"
    return Note("second-opinion", message if result.verdict.passes else f"{message} --draft writes those inputs out.")


def _verdicts(result: DeviceResult) -> str:
    phrases = []
    for each in result.assessments:
        failing = [part.name for part in each.transmitters if not part.verdict.passes]
        causes = listed(failing, most=_MOST_NAMED) if failing else "" if each.verdict.passes else "a sum"
        remarks = [f"for {causes}"] * bool(causes) + ["on unconfirmed figures"] * bool(each.doubts)
        remark = f" ({', '.join(remarks)})" if remarks else ""
        phrases.append(f'"{each.verdict}" under {each.rules.name}{remark}')
    return listed(phrases)
