"""A table of keys that is checked as it is built, and that says in plain words what is wrong with it."""

from collections.abc import Mapping
from typing import Any, ClassVar, Self, get_args

from pydantic import BaseModel, ConfigDict, ValidationError

from rfsym.errors import DeviceError, quoted, suggestion


class KeyFault(DeviceError):
    """A fault in a device, with its place as data, so that a file's reader can add the line or the cell."""

    def __init__(self, cause: str, key: str = "", transmitter: int | None = None, name: object = None) -> None:
        super().__init__(cause, key, transmitter, name)
        self.cause, self.key, self.transmitter, self.name = cause, key, transmitter, name

    def __str__(self) -> str:
        named = isinstance(self.name, str) and self.name.strip()
        where = (
            "" if self.transmitter is None else f"transmitter {quoted(self.name) if named else self.transmitter + 1}"
        )
        key = self.key if self.key.isidentifier() and len(self.key) < 40 else self.key and quoted(self.key)
        return ": ".join(part for part in (where, key, self.cause) if part)


class Keys(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", populate_by_name=True, defer_build=True)

    # What people write instead of a key, with the advice that they get.
    advice: ClassVar[Mapping[str, str]] = {}

    def __init__(self, /, **keys: Any) -> None:
        known = [field.alias or name for name, field in type(self).model_fields.items()]
        for key in keys:
            if key not in known and key not in type(self).model_fields:
                hint = self.advice.get(key.casefold()) or suggestion(key, known) or f" The keys: {', '.join(known)}."
                raise KeyFault(f"there is no such key.{hint}", key)
        try:
            super().__init__(**keys)
        except ValidationError as error:
            raise self._fault(error.errors()[0]) from None

    @classmethod
    def _fault(cls, error: Mapping[str, Any]) -> KeyFault:
        key, kind, given = str(error["loc"][0]), error["type"], error["input"]
        field = next((f for name, f in cls.model_fields.items() if key in (name, f.alias)), None)
        if kind == "missing" and field:
            return KeyFault(f"{key} is missing. Give {field.description}")
        if kind == "value_error":
            return KeyFault(str(error["ctx"]["error"]), key)
        if kind == "literal_error" and field:
            choices = _words(field.annotation)
            return KeyFault(
                f"{quoted(given)} is not one of {', '.join(choices)}.{suggestion(str(given), choices)}", key
            )
        if kind.startswith("bool"):
            return KeyFault(f"{quoted(given)} is not true or false. Write one of them, without quotes.", key)
        return KeyFault(f"{quoted(given)} is not what it takes: {field.description if field else error['msg']}", key)

    def to_dict(self) -> dict[str, Any]:
        """The keys as a device file holds them. Building from them gives an equal object."""
        return self.model_dump(mode="json", by_alias=True, exclude_none=True)

    def changed(self, **keys: Any) -> Self:
        """A checked copy with some keys replaced. None takes a key away."""
        return type(self)(**{name: value for name, value in (dict(self) | keys).items() if value is not None})


def _words(annotation: Any) -> list[str]:
    """The words of a Literal, wherever it stands in an annotation."""
    return [annotation] if isinstance(annotation, str) else [w for part in get_args(annotation) for w in _words(part)]
