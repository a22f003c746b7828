"""The device file, as people save it and as they get it wrong."""

import codecs
import pickle
import tomllib

import pint
import pytest

import rfsym
from rfsym.examples import EXAMPLES

DEVICE = """\
format = 1
name = "Gerät"
rules = ["fcc"]
distance = "20 cm"

[[transmitter]]
name = "Wi-Fi"
frequency = "2402–2480MHZ"
power = "15 dBm"
gain = "2 dBi"

[[transmitter]]
name = "BLE"
frequency = "2,45 GHz"
field = "94.93 dBµV/m @ 3 m"
"""


@pytest.fixture
def file(tmp_path):
    return tmp_path / "device.toml"


@pytest.mark.parametrize(
    "content",
    [
        codecs.BOM_UTF8 + DEVICE.encode(),
        DEVICE.replace("\n", "\r\n").encode(),
        DEVICE.encode("utf-16"),
        DEVICE.encode("utf-16-be"),
        DEVICE.encode("cp1252"),
        DEVICE.replace(" = ", "\u00a0=\u00a0").encode(),
    ],
    ids=["bom", "crlf", "utf-16", "unmarked-utf-16", "windows-1252", "no-break-spaces"],
)
def test_however_it_is_saved(file, content):
    file.write_bytes(content)
    assert rfsym.evaluate(file).to_dict() == rfsym.evaluate(tomllib.loads(DEVICE)).to_dict()


POWER, TOP = 'power = "15 dBm"', "format = 1"


@pytest.mark.parametrize(
    ("old", "new", "told"),
    [
        (POWER, 'power = "15"', ["line 9", '"Wi-Fi"', "power", "no unit"]),
        (POWER, "power = 15", ["line 9", "no unit"]),
        (POWER, "power = 15 dBm", ["line 9", "inside the quotes"]),
        (POWER, "power = “15 dBm”", ["line 9", "curly quotes"]),
        (POWER, 'power = "15 MHz"', ["not of power"]),
        (POWER, 'power = "-1 mW"', ["not above zero"]),
        (POWER, 'power = "nan mW"', ["finite"]),
        (POWER, 'power = "1e99999 mW"', ["absurd"]),
        (POWER, 'power = "5 MW"', ["ambiguous"]),
        (POWER, 'powr = "15 dBm"', ["line 9", "powr", 'Did you mean "power"']),
        (POWER, "", ["line 6", "power is missing"]),
        (POWER, POWER + '\neirp = "1 W"', ["line 10", "only one of"]),
        (POWER, POWER + "\n" + POWER, ["line 10", "twice"]),
        (POWER, POWER + '\nduty = "101 %"', ["duty", "over 100 %"]),
        (POWER, POWER + "\nduty = 0.5", ["duty", "no unit"]),
        (POWER, POWER + '\ntolerance = "-1 dB"', ["tolerance", "negative"]),
        (POWER, POWER + '\nloss = "-1 dB"', ["loss", "negative"]),
        (POWER, POWER + "\ninterpolate = true", ["interpolate", "belongs to the device"]),
        (POWER, POWER + '\nroute = "sar_based"', ['Did you mean "sar-based"']),
        (POWER, POWER + '\nemission = "am"', ["emission", "ssb"]),
        (POWER, POWER + '\non_time = "1 min"', ["off_time must be given too"]),
        (POWER, POWER + '\nsar_peak = ["1 mm", "2 mm"]', ["three lengths"]),
        (POWER, POWER + '\nradio = "BLE"', ["radio", "also a transmitter"]),
        ('gain = "2 dBi"', "", ["needs the antenna gain"]),
        ('"2 dBi"', '"2 dB"', ["line 10", "dBi", "dBd"]),
        ('"2 dBi"', '["2 dBi", "3 dBi"]', ["correlated"]),
        ("2402–2480", "2480-2402", ["line 8", "reversed"]),
        ("2,45 GHz", "2,450 MHz", ["line 14", '"BLE"', "ambiguous"]),
        ('"2,45 GHz"', "[]", ["frequency", "from 1 to"]),
        (" @ 3 m", "", ["measuring distance"]),
        (" @ 3 m", " @ 0 m", ["above zero"]),
        ('"BLE"', '"Wi-Fi"', ["line 13", "has this name"]),
        ('name = "BLE"', "", ["transmitter 2", "name is missing"]),
        ('"BLE"', "5", ["not text"]),
        ('distance = "20 cm"', "", ["distance is missing"]),
        ('"20 cm"', '"-20 cm"', ["line 4", "negative"]),
        ('["fcc"]', '["ised6"]', ["line 3", 'Did you mean "ised-6"']),
        ('["fcc"]', "[]", ["rules", "empty"]),
        ('rules = ["fcc"]', "", ["rules is missing"]),
        (TOP, "format = 2\nfuture = 1", ["Upgrade rfsym"]),
        (TOP, 'simultaneous = [["WiFi", "BLE"]]', ["line 1", 'Did you mean "Wi-Fi"']),
        (TOP, 'simultaneous = ["Wi-Fi", "BLE"]', ["simultaneous", "lists of"]),
        (TOP, 'simultaneous = [["BLE", "BLE"]]', ["twice"]),
        (TOP, 'ground_reflection = "no"', ["true or false"]),
        (TOP, 'gain = "2 dBi"', ["belongs to a transmitter"]),
        (TOP, 'fcc_id = "X"', ["[appendix]"]),
        (TOP, 'appendix.autor = "X"', ['Did you mean "author"']),
        (TOP, '"\\u001b[31m" = 1', ["\\x1b[31m"]),
        (TOP, "a = " + "[" * 5000, ["nested too deeply"]),
        (TOP, "a" + ".a" * 50000 + " = 1", ["nested too deeply"]),
        (TOP, "format = " + "9" * 5000, ["number is too long"]),
        (DEVICE, "", ["empty"]),
        (DEVICE, "#" * 2_000_001, ["limit"]),
        (DEVICE, DEVICE + '[[transmitter]]\nname = "x"\n' * 2000, ["limit is 2000"]),
    ],
    ids=lambda value: str(value)[:30],
)
def test_bad_input_gets_one_message_and_leaves_no_file(cli, file, old, new, told):
    file.write_text(DEVICE.replace(old, new, 1), "utf-8")
    run = cli("evaluate", file, "-o", file.with_suffix(".json"))
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert all(words in run.err for words in ["device.toml", *told]), run.err
    assert list(file.parent.iterdir()) == [file]


@pytest.mark.parametrize("example", EXAMPLES)
def test_a_device_is_rebuilt_from_its_own_keys(example):
    device = rfsym.evaluate(EXAMPLES[example]).device
    assert rfsym.Device(**device.to_dict()) == device


def test_a_device_in_code_takes_quantities_of_any_registry():
    units = pint.UnitRegistry()
    radio = rfsym.Transmitter(name="A", frequency=2.25 * units.GHz, power=0.02 * units.W, gain="0 dBi")
    device = rfsym.Device(rules=["fcc"], distance=20 * units.mm, transmitters=[radio])
    assert rfsym.evaluate(device).to_dict()["assessments"][0]["transmitters"][0]["ratio"] == 0.5
    assert rfsym.evaluate(device, rules=["eu"]).to_dict()["assessments"][0]["transmitters"][0]["ratio"] == 1


@pytest.mark.parametrize("make", [lambda: rfsym.Transmitter(name="A"), rfsym.Device, lambda: rfsym.evaluate(5)])
def test_a_bad_device_in_code_raises_our_error(make):
    with pytest.raises(rfsym.DeviceError):
        make()


@pytest.mark.parametrize(
    ("content", "told"),
    [
        (DEVICE.replace("Gerät", "Датчик").encode("cp1251"), "line 2: the text is in a code page"),
        (DEVICE.replace("Gerät", "网关").replace("µ", "u").replace("–", "-").encode("gbk"), "line 2: the text is in"),
        (DEVICE.encode().replace(b"BLE", b"BL\xc9"), "line 13: a character is not UTF-8"),
    ],
    ids=["cp1251", "gbk", "mixed"],
)
def test_an_encoding_is_never_guessed(file, content, told):
    file.write_bytes(content)
    with pytest.raises(rfsym.FileError, match=told):
        rfsym.evaluate(file)


def test_an_assessment_survives_a_pickle():
    assessment = rfsym.evaluate(EXAMPLES["tracker"])
    copy = pickle.loads(pickle.dumps(assessment))
    assert (copy.to_dict(), copy.file) == (assessment.to_dict(), assessment.file)
