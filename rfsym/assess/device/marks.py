"""What an engineer found on holding an unconfirmed item against the standard."""

from collections.abc import Mapping
from typing import Literal

from pydantic import Field, field_validator

from rfsym.assess.device import values
from rfsym.assess.device.keys import KeyFault, Keys

MOST_MARKS = 1000  # far more than the catalogue has items


class Mark(Keys):
    """One item of the sheet that "rfsym confirm" writes, as an engineer marked it."""

    id: values.Text = Field(description="the item's id, as the sheet prints it.")
    fingerprint: values.Text = Field(description="the item's fingerprint, as the sheet prints it.")
    status: Literal["confirmed", "differs"] = Field(description="confirmed or differs.")
    name: values.Text = Field(description="the name of the engineer who held it against the standard.")
    date: values.Text = Field(description='the day on which that was done, such as "2025-03-31".')
    remark: values.Text | None = Field(None, description="a remark, such as what the standard says instead.")

    @field_validator("date")
    @classmethod
    def _has_figures(cls, date: str) -> str:
        if not any(character.isdigit() for character in date):
            raise ValueError('it is no date. Write it as "2025-03-31".')
        return date

    @property
    def formula(self) -> str:
        """The id of the formula that the item is, or is a part of."""
        return self.id.partition("/")[0]


def read_marks(tables: object) -> tuple[Mark, ...] | None:
    """The value of the device's key `confirmations`."""
    if tables is None:
        return None
    if not isinstance(tables, list | tuple) or not all(isinstance(table, Mark | Mapping) for table in tables):
        raise ValueError('give the file that "rfsym confirm" wrote with --confirmations, and leave this key out.')
    if len(tables) > MOST_MARKS:
        raise ValueError(f"there are more than {MOST_MARKS}, which is the limit.")
    try:
        marks = [
            table if isinstance(table, Mark) else Mark(**{str(key): value for key, value in table.items()})
            for table in tables
        ]
    except KeyFault as fault:
        raise ValueError(str(fault)) from None
    return tuple(dict.fromkeys(marks)) or None
