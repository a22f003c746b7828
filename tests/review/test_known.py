"""What the reviewer knows: each flag settles the query that names it, and a contradiction is a finding."""

import pytest

import rfsym
from rfsym.errors import RfsymError

# 20 dBm into 3 dBi is 199.5 mW: 0.0397 mW/cm² at 20 cm, and 0.01764 mW/cm² at 30 cm.
ENTRIES = "Frequency: 2437 MHz\nOutput power: 20 dBm\nAntenna gain: 3 dBi\n"
PLAIN = f"RF exposure, FCC 1.1310\n{ENTRIES}Distance: 20 cm\nPower density: 0.0397 mW/cm²\n"


def table(heading, value):
    return (
        "RF exposure, FCC 1.1310\n\n"
        f"| Mode | Frequency (MHz) | Power (dBm) | Gain (dBi) | Distance (cm) | {heading} |\n"
        "|---|---|---|---|---|---|\n"
        f"| Wi-Fi | 2437 | 20 | 3 | 20 | {value} |\n"
    )


@pytest.fixture
def check(tmp_path):
    def checked(text, **known):
        (tmp_path / "report.md").write_text(text, "utf-8")
        return rfsym.check(tmp_path / "report.md", **known)

    return checked


def found(review, printed):
    (only,) = (check for check in review.checks if check.printed == printed)
    return only


@pytest.mark.parametrize(
    ("text", "printed", "flag", "known", "status"),
    [
        (
            f"FCC 1.1310\n{ENTRIES}Power density: 0.01764 mW/cm²\n",
            "0.01764",
            "--distance",
            {"distance": "30 cm"},
            "agrees",
        ),
        (
            f"FCC 1.1310\n{ENTRIES}Power density: 0.01764 mW/cm²\n",
            "0.01764",
            "--distance",
            {"distance": "0.2 m"},
            "error",
        ),
        (f"{PLAIN}Limit: 5.0 mW/cm²\n", "5.0", "--tier", {"tier": "occupational"}, "agrees"),
        (f"{PLAIN}Limit: 5.0 mW/cm²\n", "5.0", "--tier", {"tier": "general"}, "error"),
        (table("Limit (mW/cm²)", "0.77").replace(", FCC 1.1310", ""), "0.77", "--rules", {"rules": "fcc"}, "error"),
        (table("Result", "0.0517"), "0.0517", "--column", {"columns": {"result": "Power density (mW/cm2)"}}, "error"),
    ],
)
def test_the_flag_that_a_query_names_settles_it(check, text, printed, flag, known, status):
    query = found(check(text), printed)
    assert query.query
    assert query.message.endswith(f"{flag} would settle it.")
    assert found(check(text, **known), printed).status == status


def test_the_part_of_the_body_decides_the_numeric_threshold(check):
    # 3.0 × 5 / √2.48 is 9.53 mW, and 7.5 × 5 / √2.48 is 23.81 mW.
    text = (
        "SAR test exclusion by FCC KDB 447498 D01 v06\n\n"
        "| Mode | Frequency (MHz) | Power (mW) | Distance (mm) | Exclusion threshold (mW) |\n|---|---|---|---|---|\n"
        "| BLE | 2480 | 4 | 5 | 23.81 |\n"
    )
    assert found(check(text), "23.81").message.endswith("--body would settle it.")
    assert found(check(text, body="limb"), "23.81").status == "agrees"
    assert found(check(text, body="head-body"), "23.81").recomputed.value == pytest.approx(9.525, abs=0.001)


@pytest.mark.parametrize(
    ("known", "line", "words"),
    [
        ({"rules": "ised-6"}, 1, "The report takes the FCC limits, but you gave --rules ised-6."),
        ({"distance": "5 cm"}, 5, "The report takes 20 cm, but you gave --distance 5 cm."),
        ({"tier": "occupational"}, 7, "The report takes the general limits, but you gave --tier occupational."),
        ({"body": "head-body"}, 8, "The report takes the limits for limbs, but you gave --body head-body."),
    ],
)
def test_a_contradiction_is_one_finding_at_the_statement(check, known, line, words):
    review = check(f"{PLAIN}The general population limits apply.\nIt is worn on the wrist.\n", **known)
    assert [(error.place.line, error.message[: len(words)]) for error in review.errors] == [(line, words)]
    assert found(review, "0.0397").status == "agrees"


def test_another_edition_of_the_rules_is_a_finding(check):
    # 3.0 × 5 / √2.48 is 9.53 mW.
    text = (
        "SAR test exclusion by FCC KDB 447498 D01 v06\n\n"
        "Mode\tFrequency (MHz)\tPower (mW)\tDistance (mm)\tExclusion threshold (mW)\nBLE\t2480\t4\t5\t9.53\n"
    )
    (error,) = check(text, rules="fcc").errors
    assert error.message.startswith("The report follows KDB 447498 D01 v06, but you gave --rules fcc.")
    assert not check(text, rules="fcc-v06").errors


def test_the_rules_do_not_make_a_stray_power_a_threshold(check):
    text = f"{ENTRIES}Distance: 20 cm\nCalculated result and limit (worst case) 26.09 dBm at 2437 MHz\n"
    assert not check(text, rules="fcc").errors
    assert "--rules" not in found(check(text), "26.09").message


def test_a_quoted_rule_and_both_tiers_side_by_side_contradict_nothing(check):
    text = (
        "Controlled limits apply provided that people know of the exposure. Those for the public are stricter.\n"
        "For limb-worn devices the thresholds are 2.5 times as great.\n\n"
        f"{PLAIN}Limit: 5.0 mW/cm²\nLimit: 1.0 mW/cm²\nThe first is for controlled exposure.\n"
    )
    assert not check(text, tier="general", body="head-body").errors


def test_what_agrees_with_the_report_changes_nothing(check):
    known = {"rules": ["fcc"], "tier": "general", "body": "head-body", "distance": "200 mm"}
    assert check(PLAIN, **known).checks == check(PLAIN).checks


def test_a_column_against_a_plain_heading_is_a_finding_and_outranks_it(check):
    # 23 dBm of EIRP is 20.85 dBm of ERP.
    review = check(table("EIRP (dBm)", "20.85"), columns={"EIRP": "ERP"})
    assert [(error.printed, error.place.line) for error in review.errors] == [("EIRP (dBm)", 3)]
    assert found(review, "20.85").status == "agrees"


def test_a_column_can_be_ignored_and_a_mistyped_one_is_noted(check):
    text = table("EIRP (dBm)", "27.00")
    assert check(text).errors
    assert not check(text, columns={"EIRP (dBm)": "ignore"}).errors
    notes = [note.message for note in check(text, columns={"EIPR (dBm)": "ignore"}).notes if note.topic == "column"]
    assert notes == ['No table has the heading "EIPR (dBm)", so --column changed nothing. Did you mean "EIRP (dBm)"?']


@pytest.mark.parametrize(
    ("known", "words"),
    [
        ({"rules": "fc"}, 'rules: "fc" is unknown. Did you mean "fcc"?'),
        ({"tier": "public"}, "Use general or occupational."),
        ({"body": "implant"}, "Use head-body or limb."),
        ({"distance": 20}, "has no unit"),
        ({"distance": "-1 cm"}, "is negative"),
        ({"columns": {"Result": "whatever"}}, "names no quantity or unit"),
        ({"columns": ["Result"]}, "is no dictionary"),
    ],
)
def test_what_cannot_be_meant_is_refused(check, known, words):
    with pytest.raises(RfsymError) as refusal:
        check(PLAIN, **known)
    assert words in str(refusal.value)
