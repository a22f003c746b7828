"""RF-exposure compliance from formulas that are each defined once.

The names in `__all__` are public, as are `rfsym.declare`, `rfsym.testing` and `rfsym.sphinx`. All else is private.
"""

import importlib
from typing import TYPE_CHECKING

from rfsym.errors import DeclarationError, DeviceError, FileError, RangeError, RfsymError, UnitError
from rfsym.version import __version__

if TYPE_CHECKING:
    from rfsym.api.assessing import Assessment, evaluate
    from rfsym.api.bands import bands
    from rfsym.api.checking import check
    from rfsym.api.confirming import confirm
    from rfsym.api.deriving import derivation
    from rfsym.api.formula_checking import check_formula
    from rfsym.api.replaying import replay
    from rfsym.api.verifying import verify
    from rfsym.assess.device.model import Device
    from rfsym.assess.device.transmitter import Transmitter
    from rfsym.core import Formula, Trace
    from rfsym.rules.catalogue import formula, formulas

__all__ = [
    "Assessment",
    "DeclarationError",
    "Device",
    "DeviceError",
    "FileError",
    "Formula",
    "RangeError",
    "RfsymError",
    "Trace",
    "Transmitter",
    "UnitError",
    "__version__",
    "bands",
    "check",
    "check_formula",
    "confirm",
    "derivation",
    "evaluate",
    "formula",
    "formulas",
    "replay",
    "verify",
]

# Imported on first use, so that `rfsym --help` does not wait for sympy.
_LAZY = {
    "api.assessing": ("Assessment", "evaluate"),
    "api.bands": ("bands",),
    "api.checking": ("check",),
    "api.confirming": ("confirm",),
    "api.formula_checking": ("check_formula",),
    "api.deriving": ("derivation",),
    "api.replaying": ("replay",),
    "api.verifying": ("verify",),
    "assess.device.model": ("Device",),
    "assess.device.transmitter": ("Transmitter",),
    "core": ("Formula", "Trace"),
    "rules.catalogue": ("formula", "formulas"),
}

if not TYPE_CHECKING:

    def __getattr__(name):
        for module, names in _LAZY.items():
            if name in names:
                return getattr(importlib.import_module(f"{__name__}.{module}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
