import hashlib
import json
from importlib import resources

import jsonschema
import pytest

import rfsym
from rfsym.documents.carriers import read_record
from rfsym.documents.record import checksum
from rfsym.examples import EXAMPLES
from tests.assess.devices import radio
from tests.documents.samples import ALL_RULES, device, written

DEVICES = {
    "all rule sets": device(rules=ALL_RULES),
    "several antennas and no route": device(
        radio(power="1 W", gain=["2 dBi", "3 dBi"], correlated=True), radio("B", "60 GHz", eirp="1 W"), distance="5 mm"
    ),
    "example": EXAMPLES["earbud"],
}


def validator(name):
    schema = json.loads(resources.files("rfsym").joinpath("schemas", f"{name}.schema.json").read_text("utf-8"))
    jsonschema.Draft202012Validator.check_schema(schema)
    return jsonschema.Draft202012Validator(schema)


def closed(schema):
    """The schema, allowing no field that it does not describe."""
    if not isinstance(schema, dict):
        return schema
    shut = {"additionalProperties": False} if schema.get("type") == "object" and "properties" in schema else {}
    return {key: value if key == "device" else closed(value) for key, value in schema.items()} | shut


@pytest.mark.parametrize("ending", [".json", ".html"])
@pytest.mark.parametrize("name", DEVICES)
def test_records_validate_and_the_schema_describes_every_field(name, ending):
    _, whole = read_record(written(DEVICES[name], ending).content)
    jsonschema.validate(whole, closed(validator("record").schema))
    validator("device").validate(whole["record"]["device"])


def test_the_schema_refuses_what_is_no_record():
    whole = json.loads(written(device(), ".json").content)
    assert not validator("record").is_valid(whole | {"verdict": "fine"})
    del whole["assessments"][0]["transmitters"][0]["routes"][0]["limit"]
    assert not validator("record").is_valid(whole)


def test_the_json_holds_the_results_the_inputs_and_the_fingerprints():
    assessment, whole = rfsym.evaluate(device()), json.loads(written(device(), ".json").content)
    assert assessment.to_dict().items() <= whole.items()
    assert rfsym.Device(**whole["record"]["device"]) == assessment.device
    assert whole["record"]["rfsym"] == rfsym.__version__
    assert whole["record"]["formulas"]["physics.eirp"] == rfsym.formula("physics.eirp").fingerprint


def test_a_checksum_is_made_as_the_manual_says():
    assert checksum({"b": [1, 2.50], "a": "µ"}) == hashlib.sha256(b'{"a":"\\u00b5","b":[1.0,2.5]}').hexdigest()
