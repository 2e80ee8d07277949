import os

import pytest

from crewplan.planning import compile_kernels
from crewplan_services.local.cluster import Cluster, start_all
from tests.services.harness import QUICK, client_of, thaw


@pytest.fixture(scope="package", autouse=True)
def _no_settings_of_the_user():
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("CREWPLAN_")]:
            patch.delenv(name)
        yield


@pytest.fixture(scope="package")
def _shared_cluster(tmp_path_factory):
    compile_kernels()  # once here, and not in every process at the same time
    with Cluster(tmp_path_factory.mktemp("services"), generators=2, settings=QUICK) as cluster:
        yield cluster


@pytest.fixture
def cluster(_shared_cluster):
    """A real NATS and the services, with a token. Whatever a test kills is running again for the next."""
    start_all(_shared_cluster.processes)
    yield _shared_cluster
    thaw(_shared_cluster.processes)


@pytest.fixture
def client(cluster):
    return client_of(cluster)


@pytest.fixture
def restart(cluster):
    """Starts a service again with other settings or another command, for this test only."""
    originals = []

    def restart(process, command=None, *, start=True, **settings):
        originals.append((process, process.command, process.variables))
        process.kill()
        process.command = command or process.command
        process.variables = process.variables | {f"CREWPLAN_{key.upper()}": str(v) for key, v in settings.items()}
        start_all([process] if start else [])

    yield restart
    for process, command, variables in reversed(originals):
        process.kill()
        process.command, process.variables = command, variables
