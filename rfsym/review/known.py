"""What the reviewer knows, and the report may leave open."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Known:
    authorities: frozenset[str] = frozenset()
    """By name, as `rfsym.rules.authorities` has them."""
    tier: str = ""
    body: str = ""
    distance: float | None = None
    """In metres."""
    columns: Mapping[str, str] = field(default_factory=dict)
    """For a heading as it is printed, a heading that says plainly what the column holds: "Power density (mW/cm²)"."""
