"""The words that device files and results use. This module imports nothing heavy, so `--help` can list them."""

from enum import StrEnum
from typing import Literal

FORMAT = 1

RuleSetName = Literal["fcc", "fcc-v06", "ised-5", "ised-6", "eu", "eu-workers", "icnirp-2020"]
RouteName = Literal[
    "one-milliwatt",
    "sar-based",
    "erp-based",
    "mpe",
    "sar-exclusion",
    "sar-exemption",
    "eirp-exemption",
    "low-power",
    "reference-level",
    "aperture",
    "measured-sar",
    "measured-field",
]


class Verdict(StrEnum):
    """Best first."""

    EXEMPT = "exempt"
    COMPLIES = "complies"
    EVALUATION_REQUIRED = "evaluation-required"
    EXCEEDS = "exceeds"

    @property
    def passes(self) -> bool:
        return self in (Verdict.EXEMPT, Verdict.COMPLIES)

    @property
    def meaning(self) -> str:
        return _MEANINGS[self]


_MEANINGS = {
    Verdict.EXEMPT: "no routine evaluation is needed",
    Verdict.COMPLIES: "the evaluated exposure is within the limits",
    Verdict.EVALUATION_REQUIRED: "no exemption or calculation shows compliance, so it must be evaluated",
    Verdict.EXCEEDS: "the evaluated exposure is over a limit",
}


def worst(*verdicts: Verdict) -> Verdict:
    return max(verdicts, key=list(Verdict).index)
