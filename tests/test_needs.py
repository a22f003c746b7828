"""A test that lacks an extra skips, and fails in CI."""

import pytest

from tests import needs


@pytest.mark.parametrize("name", ["no_such_package", "no_such_package.part"])
@pytest.mark.parametrize(("ci", "outcome"), [("", pytest.skip.Exception), ("true", pytest.fail.Exception)])
def test_a_missing_package_skips_but_fails_in_ci(monkeypatch, name, ci, outcome):
    monkeypatch.setenv("CI", ci)
    with pytest.raises((pytest.skip.Exception, pytest.fail.Exception), match="no_such_package") as raised:
        needs.module(name)
    assert raised.type is outcome
