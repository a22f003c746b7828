"""The command that installs what a feature lacks. rfsym is in no package index, so the command never names it."""

import re
import sys


def pip_install(*arguments: str) -> str:
    """The command for the Python that is running, which need not be the first on the PATH."""
    python = sys.executable or "python"
    return " ".join([f'"{python}"' if " " in python else python, "-m pip install", *arguments])


def install_extra(extra: str) -> str:
    """A sentence with the extra's own packages, which serves whether rfsym came from a folder, a wheel or a git URL."""
    from importlib import metadata

    try:
        declared = metadata.requires("rfsym") or []
    except metadata.PackageNotFoundError:
        declared = []
    of_extra = re.compile(rf"""([^;]+?)\s*;\s*extra == ["']{extra}["']""")
    packages = [f'"{found[1]}"' for found in map(of_extra.fullmatch, declared) if found]
    if not packages:
        return "Install it in the folder of rfsym's source with: " + pip_install(f'".[{extra}]"')
    return f"Install it with: {pip_install(*packages)}"
