import pytest
from hypothesis import HealthCheck, Phase, settings

from solver import load_kernels
from tests.support.service import Site

# Most examples are seeds, which shrinking cannot simplify.
settings.register_profile(
    "seeded", derandomize=True, deadline=None, suppress_health_check=list(HealthCheck), phases=[Phase.generate]
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def kernels():
    """Compile first, so that the processes which tests start find the kernels on disk."""
    load_kernels()


@pytest.fixture
def site():
    with Site() as site:
        yield site


@pytest.fixture(scope="module")
def api():
    """A client of a whole service that a module's tests share."""
    with Site() as site:
        yield site.serve().ready()
