import pytest
from outside import BUILD, run


@pytest.fixture(scope="session")
def prefix(tmp_path_factory):
    """The build under test, installed in one folder and then moved to another. Tests must leave it as it is."""
    folder = tmp_path_factory.mktemp("installed")
    run("cmake", "--install", BUILD, "--prefix", folder / "first", "--strip")
    return (folder / "first").rename(folder / "moved")
