"""Mistypes each constant of the rules in turn, in memory, and reports those that no test notices.

The tests are those of the rules against outside figures, and then the proofs. None has the marker `generated`.
"""

import ast
import sys
import time
from collections import Counter
from fractions import Fraction
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

from rfsym.proof.verification import prove
from rfsym.rules import band_names, bands, catalogue
from rfsym.units import table
from tests.mutation.slips import constants, slips

RULES = Path(__file__).parents[1] / "rules"
TESTS = [RULES / "test_figures.py", RULES / "test_worked_examples.py"]
SURVIVED = "not noticed"
NO_FORMULAS = (band_names, bands, catalogue)


def collected():
    class Collector:
        def pytest_collection_finish(self, session):
            self.items = session.items

    collector = Collector()
    options = [
        "--collect-only",
        "-n0",
        "--assert=plain",
        "-p",
        "no:terminal",
        "-p",
        "no:cacheprovider",
        "-m",
        "not generated",
    ]
    if pytest.main([*options, *map(str, TESTS)], [collector]):
        sys.exit("The tests of the rules cannot be collected.")
    return collector.items


def imports(source):
    for node in ast.parse(source).body:
        if isinstance(node, ast.ImportFrom):
            yield node.module
            yield from (f"{node.module}.{each.name}" for each in node.names)


class Rules:
    """The modules of the rules, which are run again in place so that tests find the new formulas."""

    def __init__(self):
        modules = [
            module for module in catalogue.modules() if module not in NO_FORMULAS and not hasattr(module, "__path__")
        ]
        self.modules = {each.__name__: each for each in (table, *modules)}
        self.sources = {name: Path(each.__file__).read_bytes() for name, each in self.modules.items()}
        self.codes = {name: compile(source, name, "exec") for name, source in self.sources.items()}
        self.needs = {name: self.modules.keys() & imports(source) for name, source in self.sources.items()}
        self.order = list(TopologicalSorter(self.needs).static_order())

    def run(self, name, source):
        """Put `source` in the place of one module. Returns it and the modules that build on it."""
        affected = [name]
        for each in self.order:
            if self.needs[each].intersection(affected):
                affected.append(each)
        catalogue.entries.cache_clear()
        if self.modules[name] is table:
            # Units are compared by identity, so the one that holds the constant is changed where it stands.
            table.DIPOLE_GAIN_DB = constants(source, "DIPOLE_GAIN_DB")[0].digits
            object.__setattr__(table.UNITS["dBd"], "offset", Fraction(table.DIPOLE_GAIN_DB))
        else:
            exec(compile(source, name, "exec"), vars(self.modules[name]))
        for each in affected[1:]:
            exec(self.codes[each], vars(self.modules[each]))
        return [self.modules[each] for each in affected]


def noticed_by(rules, name, source, tests):
    """What notices a module's source. The test that does moves to the front, as the next constant is its neighbour."""
    try:
        affected = rules.run(name, source)
    except Exception:
        return "the import"
    for index, test in enumerate(tests):
        try:
            test.obj(**(test.callspec.params if hasattr(test, "callspec") else {}))
        except (Exception, pytest.fail.Exception):
            tests.insert(0, tests.pop(index))
            return "a test of figures"
    entries = catalogue.declared_in(affected).values()
    return "a proof" if any(prove(entry).failures for entry in entries) else SURVIVED


def main(wanted):
    rules, tests = Rules(), collected()
    names = {name.rpartition(".")[2]: name for name in rules.modules}
    if unknown := set(wanted) - set(names):
        sys.exit(f"There is no module {', '.join(unknown)}. There are {', '.join(names)}.")
    outcomes, count = Counter(), 0
    for short in wanted or names:
        name, source = names[short], rules.sources[names[short]]
        found = constants(source, "DIPOLE_GAIN_DB" if rules.modules[name] is table else None)
        tests.sort(key=lambda test: f"[{short}." not in test.name)
        for constant in found:
            for slip in slips(constant.digits):
                outcome = noticed_by(rules, name, constant.mistyped(source, slip), tests)
                outcomes[outcome] += 1
                if outcome == SURVIVED:
                    print(f"{name}, line {constant.line}: {constant.digits} as {slip} is not noticed", flush=True)
        # The control, which also puts the module back: were it to fail, every slip would seem to be noticed.
        if found and (outcome := noticed_by(rules, name, source, tests)) != SURVIVED:
            sys.exit(f"{name} fails {outcome} as it stands.")
        count += len(found)
        print(f"{name}: {len(found)} constants", flush=True)
    print(f"{count} constants, {outcomes.total()} slips, {time.process_time():.0f} s of CPU")
    for outcome, number in outcomes.most_common():
        print(f"{number:6} {outcome if outcome == SURVIVED else f'noticed by {outcome}'}")
    return 1 if outcomes[SURVIVED] else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
