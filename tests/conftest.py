import sys

import pytest
from hypothesis import settings

import smoothlib as sl

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def river():
    return sl.datasets.load("river")


@pytest.fixture
def drawing():
    """Draw without a screen, and leave no figure or style behind."""
    import matplotlib

    matplotlib.use("agg")
    with matplotlib.rc_context():
        yield
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close("all")
