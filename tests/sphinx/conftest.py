import pytest

from tests.sphinx.projects import Project


@pytest.fixture
def project(tmp_path):
    return Project(tmp_path)
