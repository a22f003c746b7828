"""Notes on the method: right figures that are not the ones that the rule asks for."""

import pytest

from tests.review.judge.reports import reviewed

NEW = "Exemption under 47 CFR 1.1307(b)(3), SAR-based\n"
KDB = "SAR test exclusion, KDB 447498 D01 v06\n"
MPE = "RF exposure, FCC 1.1310\n"


def threshold(frequency, printed):
    return f"{NEW}Band: 5180 - 5825 MHz\nFrequency: {frequency} MHz\nDistance: 29 mm\nERP: 20.5 mW\nPth: {printed} mW"


def conducted(gain):
    return (
        f"{NEW}Frequency: 5825 MHz\nDistance: 29 mm\nConducted power: 31.6 mW\nAntenna gain: {gain} dBi\nPth: 54.05 mW"
    )


def exclusion(power, value, frequency=2480, distance=5):
    return f"{KDB}Frequency: {frequency} MHz\nMax. power: {power} mW\nDistance: {distance} mm\nExclusion value: {value}"


def density(distance, value):
    return f"{MPE}Frequency: 2437 MHz\nEIRP: 100 mW\n{distance}Power density: {value} mW/cm²"


def canadian(power, eirp):
    heading = "Frequency (MHz)\tDistance (mm)\tConducted power (mW)\tGain (dBi)\tEIRP (mW)\tExemption limit (mW)"
    return f"RSS-102 Issue 5\n{heading}\n2450\t5\t{power}\t-3.5\t{eirp}\t4"


def measured(power):
    return f"{MPE}Measured power (dBm)\tMax tune-up power (dBm)\tMax tune-up power (mW)\n{power}\t20.5\t112.2"


def two_sources(together):
    return (
        f"{threshold(5825, 54.05)}\n\nThe NFC reader has the 1 mW exemption.\nPower: 0.02 mW\n\n"
        f"The two radios {together} simultaneously."
    )


def from_table(frequency, limit):
    return f"RSS-102 Issue 5\nFrequency: {frequency} MHz\nDistance: 5 mm\nPower: 5.62 mW\nExemption limit: {limit} mW"


def described(gain):
    heading = "Frequency (MHz)\tPower (mW)\tGain (dBi)\tDistance (cm)\tPower density (mW/cm²)"
    return f"{MPE}Antenna gain: {gain} dBi\n\n{heading}\n2437\t100\t2.0\t20\t0.0315"


def kept_apart(separation):
    return (
        f"{MPE}Frequency: 155 MHz\nOutput power: 50 W\nAntenna gain: 3 dBi\nLimit: 0.2 mW/cm²\n"
        f"Safe distance: 199.2 cm\nSeparation distance: {separation} cm"
    )


def radiated(sentence):
    return f"{MPE}{sentence}\nEIRP = -14.98 dBm"


FLAWS = {
    # 7 - 3 × (2440 - 1900) / (2450 - 1900) = 4.055
    "the lenient row": (
        "table-row",
        from_table(2440, 7),
        from_table(2440, 4),
        "4.055 mW",
    ),
    "a greater gain is described": ("greater-gain", described("5.0"), described("2.0"), "5 dBi"),
    "nearer than is safe": ("conclusion", kept_apart(100), kept_apart(200), "199.2 cm"),
    "no measuring distance": (
        "unstated-measuring-distance",
        radiated("The field strength is 80.25 dBuV/m."),
        radiated("The field strength measured at 3 m is 80.25 dBuV/m."),
        "3 m",
    ),
    "wrong end of a band": ("band-edge", threshold(5180, 56.78), threshold(5825, 54.05), "54.05 mW"),
    "ERP is greater": ("greater-power", conducted(2.8), conducted(1.2), "36.7 mW"),
    "conducted is greater": ("greater-power", canadian(6.31, 2.82), canadian(3.16, 1.41), "6.31 mW"),
    "above tune-up": ("tune-up", measured(21.4), measured(19.4), "21.4 dBm"),
    "rounding skipped": ("rounding", exclusion(2.51, 0.79), exclusion(2.51, 0.9), "0.9"),
    "rounding decides": ("rounding", exclusion(9.5, 2.99), exclusion(9, 2.83), "3.1"),
    "1 mW with another route": ("routes", two_sources("transmit"), two_sources("never transmit"), "1 mW"),
    "old and new guidance": (
        "routes",
        f"{threshold(5825, 54.05)}\n\n{exclusion(4, 1.26)}",
        exclusion(4, 1.26),
        "D04",
    ),
    "above 6 GHz": ("out-of-range", exclusion(2, 1.02, 6500), exclusion(2, 0.96, 5800), "GHz"),
    "beyond 50 mm": ("out-of-range", exclusion(60, 1.18, 2480, 80), exclusion(60, 2.36, 2480, 40), "50"),
    "MPE for a portable": (
        "out-of-range",
        density("Distance: 5 cm\n", 0.318),
        density("Distance: 20 cm\n", 0.0199),
        "5 cm",
    ),
    "old KDB": ("superseded", exclusion(4, 1.26).replace("v06", "v05r02"), exclusion(4, 1.26), "v05r02"),
    "old RSS-102": (
        "superseded",
        "RSS-102 Issue 5\nFrequency: 2402 MHz\nEIRP: 0.1 W\nExemption limit: 2.676 W",
        "RSS-102 Issue 6\nFrequency: 2402 MHz\nEIRP: 0.1 W\nExemption limit: 2.676 W",
        "Issue 6",
    ),
    "no distance": ("unstated-distance", density("", 0.01989), density("Distance: 20 cm\n", 0.01989), "20 cm"),
}


@pytest.mark.parametrize(("topic", "flawed", "sound", "figure"), FLAWS.values(), ids=FLAWS)
def test_a_flaw_of_method_is_a_note_and_no_error(topic, flawed, sound, figure):
    review = reviewed(flawed)
    (note,) = [each for each in review.notes if each.topic == topic]
    assert figure in note.message
    assert note.place.line
    assert not review.errors
    assert reviewed(sound).checked
    assert topic not in {each.topic for each in reviewed(sound).notes}
