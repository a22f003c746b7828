"""The device file's JSON Schema agrees with the reader."""

import json
import tomllib

import jsonschema
import pytest

import rfsym
from rfsym.assess.device.schema import SHIPPED, schema_text
from rfsym.examples import EXAMPLES
from tests.assess import random_devices

VALIDATOR = jsonschema.Draft202012Validator(json.loads(SHIPPED.read_text("utf-8")))
RADIO = {"name": "A", "frequency": "2450 MHz", "power": "10 dBm", "gain": "0 dBi"}


def device(radio=None, **keys):
    """A key that is None is left out."""
    transmitter = {key: value for key, value in (RADIO | (radio or {})).items() if value is not None}
    return {"rules": ["fcc"], "distance": "20 cm", "transmitter": [transmitter], **keys}


@pytest.mark.generated
def test_the_shipped_schema_is_current():
    assert SHIPPED.read_text("utf-8") == schema_text(), "run python -m rfsym.assess.device.schema"


def test_it_is_a_schema_that_describes_every_key():
    VALIDATOR.check_schema(schema := VALIDATOR.schema)
    assert all(
        "description" in key for each in (schema, *schema["$defs"].values()) for key in each["properties"].values()
    )


@pytest.mark.parametrize("example", EXAMPLES)
def test_it_accepts_an_example(example):
    VALIDATOR.validate(tomllib.loads(EXAMPLES[example].read_text("utf-8")))


def test_it_accepts_devices_of_every_kind_as_typed_and_as_recorded():
    for keys in (device(), device(rules="fcc"), *map(random_devices.device, range(40))):
        VALIDATOR.validate(keys)
        VALIDATOR.validate(rfsym.Device(**keys).to_dict())


@pytest.mark.parametrize(
    "keys",
    [
        device(format=2),
        device(rules=["fcc-v07"]),
        device(rules=[]),
        device(distanse="20 cm"),
        device(distance=20),
        device(tier="workers"),
        device(ground_reflection="yes"),
        device(simultaneous=["A"]),
        device(transmitter=[]),
        device(appendix={"paper": "a3"}),
        device({"name": None}),
        device({"frequency": []}),
        device({"power": None}),
        device({"power": "high"}),
        device({"gain": None}),
        device({"eirp": "1 W"}),
        device({"tune_up": "1 dB"}),
        device({"on_time": "1 min"}),
        device({"coil_turns": 5}),
    ],
)
def test_it_rejects_what_rfsym_rejects(keys):
    assert not VALIDATOR.is_valid(keys)
    with pytest.raises(rfsym.RfsymError):
        rfsym.Device(**keys)
