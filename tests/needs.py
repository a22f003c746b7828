"""What a test needs beyond the `docs` and `testing` extras: it skips without it, but fails when CI is set."""

import importlib.util
import os
import shutil

import pytest


def _missing(what):
    if os.environ.get("CI"):
        pytest.fail(f"{what} is missing, and CI must have it")
    pytest.skip(f"needs {what}")


def program(*names):
    """The path of the first of these programs that is installed."""
    return next(filter(None, map(shutil.which, names)), None) or _missing(names[0])


def module(name):
    """The module, imported. Only its package is looked for: `find_spec` raises for a part of a missing package."""
    package = name.partition(".")[0]
    if importlib.util.find_spec(package) is None:
        _missing(package)
    return importlib.import_module(name)
