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
    if importlib.util.find_spec(name) is None:
        _missing(name)
    return importlib.import_module(name)
