"""A draft as a device file. The report's text stays inside strings and comments."""

import json
import textwrap
from collections.abc import Iterator, Mapping
from pathlib import PurePath

from rfsym.assess.names import FORMAT
from rfsym.errors import visible
from rfsym.prose import listed
from rfsym.review.draft.model import Draft, Entry, Setting

_WIDTH, _MOST_PLACES = 118, 4
_UNSAID = "rfsym could not tell which transmitters are on together. Without this key, all are."


def draft_file(draft: Draft, report: str) -> str:
    name = PurePath(report).name
    opening = f"The device of {name}, as rfsym read it. Hold each value against the place in its comment."
    blanks = ' Fill in each key that is "", or delete it if it does not apply.' if draft.blanks else ""
    lines = [line for sentence in (opening + blanks, *draft.omissions) for line in _comment(sentence)]
    lines += [f"format = {FORMAT}", f"name = {_value(PurePath(name).stem[:_WIDTH])}", *_keys(draft.device)]
    if draft.leaves_groups_open:
        lines += [*_comment(_UNSAID), "# simultaneous = []"]
    for keys in draft.transmitters:
        lines += ["", "[[transmitter]]", *_keys(keys)]
    return "\n".join(lines) + "\n"


def _comment(sentence: str) -> list[str]:
    return [f"# {line}" for line in textwrap.wrap(visible(sentence), _WIDTH)]


def _keys(keys: Mapping[str, Entry]) -> Iterator[str]:
    for key, entry in keys.items():
        places = listed(dict.fromkeys(map(str, entry.places)), most=_MOST_PLACES) if entry.places else ""
        comment = visible(": ".join(filter(None, (places, entry.remark))))
        yield f"{key} = {_value('' if entry.value is None else entry.value)}{f'  # {comment}' if comment else ''}"


def _value(value: Setting) -> str:
    if isinstance(value, tuple):
        return f"[{', '.join(map(_value, value))}]"
    return json.dumps(visible(value) if isinstance(value, str) else value, ensure_ascii=False)
