"""A new market and a new formula become known to the checker by their declarations alone."""

import json
import subprocess
import sys

DECLARATIONS = """
from rfsym.core import Formula, Source, Symbol, bands
from rfsym.core.source import Authority
from rfsym.rules.symbols import EIRP, S_limit, f

ATLANTIS = Authority("Atlantis", ("ARC-7",))
CODE = Source("Atlantis radio code", evidence="rule-text", authority=ATLANTIS)
INDEX = Symbol("K", "siting_index", "1", "siting index")

limit = Formula(
    "atlantis.power_density",
    "Power density limit",
    source=CODE,
    inputs=[f.within("300-6000")],
    steps={S_limit: bands(f, {"300-2000": f / 700, "2000-6000": 3})},
    nature="limit",
)
index = Formula(
    "atlantis.siting_index", "Siting index", source=CODE, inputs=[EIRP], steps={INDEX: EIRP / 37}, nature="rule"
)
"""
CHECK = """
import json, sys
import rfsym.rules
rfsym.rules.__path__.append(sys.argv[1])
from rfsym.review.checker import review_content
review = review_content("report.txt", sys.stdin.buffer.read())
print(json.dumps([(check.printed, check.status, check.formula) for check in review.checks]))
"""
# 900/700 = 1.286, 1800/700 = 2.571, 500/37 = 13.51 and 250/37 = 6.757
REPORT = """RF exposure under ARC-7
Frequency (MHz)\tEIRP (mW)\tLimit (mW/cm²)\tSiting index
900\t500\t1.286\t13.51
1800\t250\t2.571\t6.757
2400\t100\t5.000\t7.703
"""


def test_a_declared_market_and_formula_are_checked(tmp_path):
    (tmp_path / "atlantis.py").write_text(DECLARATIONS, "utf-8")
    run = subprocess.run(
        [sys.executable, "-c", CHECK, tmp_path], input=REPORT.encode(), capture_output=True, check=True
    )
    limit, index = "atlantis.power_density", "atlantis.siting_index"
    assert json.loads(run.stdout) == [
        ["1.286", "agrees", limit],
        ["13.51", "agrees", index],
        ["2.571", "agrees", limit],
        ["6.757", "agrees", index],
        ["5.000", "error", limit],
        ["7.703", "error", index],
    ]
