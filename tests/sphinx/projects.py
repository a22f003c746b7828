"""A stranger's Sphinx project, which names the extension and sets nothing else."""

import io
import os
import time
from dataclasses import dataclass
from pathlib import Path

from lxml import html

from tests import needs

DEVICE = """\
format = 1
name = "Sensor"
rules = ["fcc"]
distance = "29 mm"

[[transmitter]]
name = "Wi-Fi"
frequency = "5180-5825 MHz"
power = "15 dBm"
gain = "2.8 dBi"
"""


@dataclass
class Project:
    folder: Path

    def __post_init__(self):
        self.write("conf.py", 'extensions = ["rfsym.sphinx"]\n')

    def write(self, name, text):
        path = self.folder / "source" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, "utf-8")
        return path

    def change(self, name, text):
        """Later than the last build, however coarse the file system's clock."""
        os.utime(self.write(name, text), (time.time() + 5,) * 2)

    def index(self, text):
        self.write("index.rst", f"Design note\n===========\n\n{text}\n")

    def build(self, builder="html", **settings):
        """Returns the warnings."""
        application = needs.module("sphinx.application")
        from sphinx.util.docutils import docutils_namespace, patch_docutils

        source, warnings = self.folder / "source", io.StringIO()
        with patch_docutils(source), docutils_namespace():
            folders = (source, source, self.folder / builder, self.folder / "doctrees")
            application.Sphinx(*folders, builder, status=None, warning=warnings, **settings).build()
        return warnings.getvalue()

    def page(self, name="index", builder="html"):
        return parsed(self.folder / builder / f"{name}.html")


def parsed(path):
    return html.fromstring(path.read_text("utf-8"))


def words(element):
    return " ".join(element.text_content().split())


def loaded(page):
    """The address of all that a page would fetch."""
    return page.xpath("//@src | //link[@rel='stylesheet' or @rel='preload' or @rel='preconnect']/@href")


def dead_anchors(page):
    ids = set(page.xpath("//@id"))
    return [each for each in page.xpath("//a/@href") if each.startswith("#") and each[1:] and each[1:] not in ids]
