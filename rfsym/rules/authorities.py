"""Who sets the limits, and what reports call them. Case, spaces and hyphens do not matter in these words."""

from rfsym.core import Authority

FCC = Authority(
    "FCC",
    ("FCC", "47 CFR", "1.1310", "1.1307", "2.1091", "2.1093", "KDB", "447498", "OET", "USA", "United States"),
)
ISED = Authority(
    "ISED",
    ("ISED", "ISEDC", "IC", "Canada", "Canadian", "RSS-102", "RSS-Gen", "Safety Code 6", "SC6"),
)
ICNIRP = Authority(
    "EU or ICNIRP",
    (
        "ICNIRP", "1999/519", "62311", "62479", "50385", "50383", "50663", "50665", "50364", "2014/53", "2013/35",
        "EU", "CE", "UKCA", "Europe", "European", "Council Recommendation", "ARPANSA", "AS/NZS 2772",
    ),
)
JAPAN = Authority("Japan", ("Japan", "Japanese", "Radio Act", "Radio Law", "ARIB", "TELEC", "総務省", "電波法"))

STIMULATION = ("stimulation", "instantaneous", "NS")
"""What reports call the limits that are not averaged over time."""
