"""The checker reads rfsym's own appendices as it would any lab's: from the printed text alone."""

import pytest

import rfsym
from rfsym.examples import EXAMPLES
from rfsym.review.checker import review
from rfsym.review.readers import read_report

EVERY_RULE_SET = ["fcc", "fcc-v06", "ised-5", "ised-6", "eu", "icnirp-2020"]


@pytest.mark.parametrize(
    ("example", "rules", "ending"),
    [("earbud", EVERY_RULE_SET, "pdf"), ("gateway", EVERY_RULE_SET, "docx"), ("amateur", None, "pdf")],
)
def test_an_appendix_has_no_error_and_its_figures_are_confirmed(tmp_path, example, rules, ending):
    path = tmp_path / f"appendix.{ending}"
    rfsym.evaluate(EXAMPLES[example], rules=rules).write(path)
    found = review(read_report(path))
    assert [(check.printed, check.message) for check in found.errors] == []
    assert found.counts["agrees"] > max(50, 0.85 * len(found.checks))
    assert {"EIRP", "ratio"} <= {check.what for check in found.checks if check.status == "agrees"}


@pytest.mark.parametrize("example", ["charger", "dish", "cellular-module"])
@pytest.mark.parametrize("detail", ["brief", "summary"])
def test_the_appendix_of_another_kind_of_product_has_no_error(tmp_path, example, detail):
    path = tmp_path / "appendix.pdf"
    rfsym.evaluate(EXAMPLES[example]).write(path, detail=detail)
    found = review(read_report(path))
    assert found.counts["agrees"]
    assert [(check.printed, check.message) for check in found.errors] == []


def test_a_figure_that_is_edited_in_an_appendix_is_caught(tmp_path):
    path = tmp_path / "appendix.md"
    rfsym.evaluate(EXAMPLES["earbud"]).write(path)
    # 4 dBm, 1 dB of tolerance, 77 % duty and -1.5 dBi give an EIRP of 1.724 mW.
    text = path.read_text("utf-8")
    assert "1.724" in text
    path.write_text(text.replace("1.724", "1.124", 1), "utf-8")
    assert [check.printed for check in rfsym.check(path).errors] == ["1.124"]
