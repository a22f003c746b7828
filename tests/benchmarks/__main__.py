import importlib
import os
import pkgutil
import platform
import sys
from pathlib import Path


def main(wanted):
    areas = [each.name for each in pkgutil.iter_modules([str(Path(__file__).parent)]) if each.name[0] != "_"]
    if unknown := set(wanted) - set(areas):
        sys.exit(f"There is no benchmark {', '.join(unknown)}. There are: {', '.join(areas)}.")
    print(f"Python {platform.python_version()}, {platform.system()} {platform.machine()}, {os.cpu_count()} cores")
    missed = False
    for area in wanted or areas:
        module = importlib.import_module(f"{__package__}.{area}")
        if not hasattr(module, "run"):
            continue
        print(f"\n{area}")
        for work, ratio, target in module.run():
            over = target is not None and ratio > target
            missed |= over
            goal = "" if target is None else f"target {target:g}{', MISSED' if over else ''}"
            print(f"  {ratio:9.3g}  {goal:20} {work}", flush=True)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
