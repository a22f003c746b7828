import shlex
import sys
import tomllib
from importlib import metadata
from pathlib import Path

import pytest

from rfsym.extras import install_extra

EXTRAS = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))["project"][
    "optional-dependencies"
]


@pytest.mark.parametrize("extra", ["ocr", "cluster", "docs"])
def test_the_command_names_the_extras_packages_and_this_python(extra, monkeypatch):
    monkeypatch.setattr(sys, "executable", "/my tools/python")
    words = shlex.split(install_extra(extra).partition("with: ")[2])
    assert words[:4] == ["/my tools/python", "-m", "pip", "install"]
    assert sorted(words[4:]) == sorted(EXTRAS[extra])


def test_a_source_folder_that_was_never_installed_is_named(monkeypatch):
    def missing(name):
        raise metadata.PackageNotFoundError(name)

    monkeypatch.setattr(metadata, "requires", missing)
    assert install_extra("ocr").endswith('-m pip install ".[ocr]"')
