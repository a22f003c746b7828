import pytest

from tests.surface import stored, surface

pytestmark = pytest.mark.generated


@pytest.fixture(scope="module")
def offered():
    return surface()


def test_all_that_was_released_is_still_offered(offered):
    assert sorted(stored() - offered) == []


def test_nothing_is_offered_by_accident(offered):
    assert sorted(offered - stored()) == [], "if it is meant to be public for good, run python -m tests.surface"
