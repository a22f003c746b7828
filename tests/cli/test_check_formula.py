import pytest

UNITS = ("--where", "P: dBm", "--where", "G: dBi", "--where", "S: mW/cm2, d: cm")


def test_a_right_formula_agrees(cli):
    run = cli("check-formula", "d = 0.282*10^((P+G)/20)/sqrt(S)", *UNITS)
    assert (run.status, run.out.split(":")[0], run.err) == (0, "Agrees", "")


def test_a_wrong_formula_is_a_finding_with_every_field_of_a_check(cli):
    run = cli("check-formula", "d = 0.282*10^((P+G)/10)/sqrt(S)", *UNITS, "--format", "json")
    assert (run.status, run.json["status"], run.json["kind"]) == (1, "error", "formula")
    assert {"page", "line", "printed", "recomputed", "formula", "inputs", "message", "changes_verdict"} <= set(run.json)


def test_the_right_form_that_is_offered_agrees(cli):
    right = cli("check-formula", "d = 0.282*10^((P+G)/10)/S^0.5", *UNITS, "--format", "json").json["recomputed"]
    assert cli("check-formula", right, *UNITS).status == 0


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["x = a + b*c"], "was not checked"),
        ([""], "empty"),
        (["S = P*G/(4*pi*R^2"], "not closed"),
        (["S = " + "(" * 30 + "P" + ")" * 30], "deep"),
        (["S = " + "P+" * 1500], "the limit is"),
        (["S = P*G/(4*pi*R^2)", "--where", "P"], "not a symbol with its unit"),
        (["S = P*G/(4*pi*R^2)", "--where", "P: mW", "--where", "P: W"], "twice"),
        (["S = P*G/(4*pi*R^2)", "--where", "P: furlongs"], "unit"),
    ],
)
def test_what_cannot_be_checked_is_refused_with_its_cause(cli, arguments, cause):
    run = cli("check-formula", *arguments)
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert cause in run.err
