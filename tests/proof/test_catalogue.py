"""The generated property tests of every formula and sum, found by walking the catalogue."""

import pytest

from rfsym.proof.properties import properties
from rfsym.rules.catalogue import entries

CASES = {f"{id}-{name}": test for id, entry in entries().items() for name, test in properties(entry).items()}


@pytest.mark.parametrize("case", CASES)
def test_property(case):
    CASES[case]()
