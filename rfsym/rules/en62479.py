"""EN 62479: the low-power exclusion. Annex B has not been seen, and is left out."""

from rfsym.core import Agrees, Formula, Source, choice
from rfsym.rules import icnirp1998
from rfsym.rules.authorities import ICNIRP
from rfsym.rules.symbols import P_th, body, f, tier

EN_62479 = Source("EN 62479", "2010", "quoted", authority=ICNIRP)

exclusion_level = Formula(
    "en62479.exclusion_level",
    "Low-power exclusion level",
    source=EN_62479.clause("Table A.1"),
    inputs=[f.within("10-300000"), body, tier],
    steps={
        P_th: choice(tier, {
            "general":      choice(body, {"head-body": 20,  "limb": 40}),
            "occupational": choice(body, {"head-body": 100, "limb": 200}),
        }),
    },
    nature="limit",
    claims=[Agrees(icnirp1998.sar_limit, via=P_th / 10, within="0 %")],
    note="Each level is the local SAR limit times 10 g.",
)
