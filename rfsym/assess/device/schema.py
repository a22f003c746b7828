"""The JSON Schema of the device file, for editors. `python -m rfsym.assess.device.schema` writes the shipped copy."""

import json
from pathlib import Path
from typing import Any

from pydantic.json_schema import GenerateJsonSchema

from rfsym.assess.device.model import MOST_TRANSMITTERS, Device
from rfsym.assess.device.transmitter import MEASURED_FIELDS

SHIPPED = Path(__file__).parents[2] / "schemas" / "device.schema.json"

_SOURCES = ("power", "eirp", "erp", "field")
_COIL = ("coil_turns", "coil_current", "coil_size")


class _ForToml(GenerateJsonSchema):
    """TOML has no null, and an editor shows a key's description better without a title that repeats the key."""

    def nullable_schema(self, schema: Any) -> dict[str, Any]:
        return self.generate_inner(schema["schema"])

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def device_schema() -> dict[str, Any]:
    """It checks keys and kinds of value. Units and ranges are checked by rfsym itself."""
    schema = Device.model_json_schema(by_alias=True, schema_generator=_ForToml)
    transmitter = schema["$defs"]["Transmitter"]
    for table in (schema, *schema["$defs"].values()):
        for key in table["properties"].values():
            if key.get("default", "") is None:
                del key["default"]
            if "description" in key:
                key["description"] = key["description"][0].upper() + key["description"][1:]
    keys = schema["properties"]
    keys["transmitter"] |= {"minItems": 1, "maxItems": MOST_TRANSMITTERS}
    for table in (keys, transmitter["properties"]):
        rules = table["rules"]
        table["rules"] = {"description": rules.pop("description"), "anyOf": [rules | {"minItems": 1}, rules["items"]]}
    sources = [{"required": [key]} for key in _SOURCES]
    only_measured = {"anyOf": [{"required": [key]} for key in MEASURED_FIELDS], "not": {"anyOf": sources}}
    transmitter["oneOf"] = [*sources, only_measured]
    transmitter["dependentRequired"] = {
        "power": ["gain"],
        "correlated": ["gain"],
        "antenna_diameter": ["gain"],
        "aperture_efficiency": ["antenna_diameter"],
        "on_time": ["off_time"],
        "off_time": ["on_time"],
        **{key: [other for other in _COIL if other != key] for key in _COIL},
    }
    transmitter["description"] = "A transmitter, or one mode of a radio."
    return {
        "$schema": _ForToml.schema_dialect,
        **schema,
        "title": "rfsym device file",
        "description": "A device for rfsym evaluate. Every quantity is text with its unit.",
    }


def schema_text() -> str:
    return json.dumps(device_schema(), indent=2, ensure_ascii=False, sort_keys=True) + "\n"


if __name__ == "__main__":
    SHIPPED.write_text(schema_text(), encoding="utf-8", newline="\n")
