"""Workers in Europe: the action levels and limit values of Directive 2013/35/EU."""

from functools import partial

from rfsym.assess import readings
from rfsym.assess.ruleset import RuleSet
from rfsym.assess.rulesets.international import EU_SUMS, european_routes
from rfsym.assess.rulesets.measurements import Limits
from rfsym.rules import en62479, eu_workers

_LIMITS = Limits(
    eu_workers.sar_limit,
    "sar_10g",
    (eu_workers.power_density,),
    (eu_workers.e_field,),
    (eu_workers.h_field,),
    eu_workers.stimulation_e_field,
    eu_workers.stimulation_h_field,
)

EU_WORKERS = RuleSet(
    "eu-workers",
    "EU at work",
    "EU at work: Directive 2013/35/EU, with EN 62479",
    (eu_workers.DIRECTIVE, en62479.EN_62479),
    partial(european_routes, _LIMITS),
    lambda device: EU_SUMS,
    eu_workers.averaging_time,
    (readings.SUMS, "The Directive's own rule for sums was not seen, so that of ICNIRP 1998 is taken."),
    tier="occupational",
)
