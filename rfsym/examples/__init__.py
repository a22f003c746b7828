"""The device files that `rfsym init` offers. The devices are made up."""

from pathlib import Path
from types import MappingProxyType

EXAMPLES = MappingProxyType({path.stem: path for path in sorted(Path(__file__).parent.glob("*.toml"))})
