"""The proofs and the generated property tests of every formula and sum, found by walking the catalogue."""

from rfsym.rules.catalogue import entries
from rfsym.testing import suite

test_entry = suite(*entries().values())
