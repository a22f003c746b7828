import importlib
import os
import pkgutil
import platform
import subprocess
import sys
from pathlib import Path


def main(wanted):
    areas = [each.name for each in pkgutil.iter_modules([str(Path(__file__).parent)]) if each.name[0] != "_"]
    if unknown := set(wanted) - set(areas):
        sys.exit(f"There is no benchmark {', '.join(unknown)}. There are: {', '.join(areas)}.")
    if len(wanted) != 1:
        # Each in a process of its own, so that none collects another's garbage.
        return max(subprocess.call([sys.executable, "-m", __package__, area]) for area in wanted or areas)
    machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
    print(f"\n{wanted[0]}: Python {platform.python_version()}, {machine}")
    missed = False
    for work, ratio, target in importlib.import_module(f"{__package__}.{wanted[0]}").run():
        over = target is not None and ratio > target
        missed |= over
        goal = "" if target is None else f"target {target:g}{', MISSED' if over else ''}"
        print(f"  {ratio:9.3g}  {goal:20} {work}", flush=True)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
