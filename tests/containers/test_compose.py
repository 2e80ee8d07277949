"""Builds the image, brings up docker-compose.yml with two generators, and plans a week. Needs Docker and Compose.

PYTHON_IMAGE and WHEELS in the environment go to the build. With CI_NEEDS_DOCKER set, it is a failure to lack either.
"""

import os
import secrets
import shutil
import subprocess
from functools import cache
from pathlib import Path

import pytest
from docker.errors import DockerException
from testcontainers.compose import DockerCompose

import docker
from benchmarks.service_client import Client
from crewplan.api import check
from crewplan_cli.main import main
from crewplan_services.local.processes import free_ports
from tests.services.weeks import CHARTER

ROOT = Path(__file__).parents[2]
TOKEN, PASSWORD = secrets.token_hex(), "12" + secrets.token_hex()


@cache
def compose_command():
    """Compose as a program or as a plug-in of Docker. Version 1 has no `up --wait`."""
    for command in (["docker-compose"], ["docker", "compose"]):
        if shutil.which(command[0]):
            version = subprocess.run([*command, "version", "--short"], capture_output=True, text=True)
            if version.returncode == 0 and not version.stdout.lstrip("v").startswith("1."):
                return command
    return None


def lacking(what):
    (pytest.fail if os.environ.get("CI_NEEDS_DOCKER") else pytest.skip)(f"the container tests need {what}")


class Compose(DockerCompose):
    @property
    def compose_command_property(self):
        return [*compose_command(), "--file", "docker-compose.yml"]

    def run(self, *arguments):
        subprocess.run([*self.docker_compose_command(), *arguments], cwd=self.context, check=True)

    def ids(self, service):
        return [container.ID for container in self.get_containers() if container.Service == service]


@pytest.fixture(scope="module")
def engine():
    try:
        engine = docker.from_env()
        engine.ping()
    except (DockerException, OSError) as error:
        lacking(f"a Docker engine, and none answers ({type(error).__name__})")
    if not compose_command():
        lacking("Docker Compose, version 2 or later, and none is on the PATH")
    return engine


@pytest.fixture(scope="module")
def compose(engine):
    ports, name = free_ports(), f"crewplan-test-{secrets.token_hex(4)}"
    variables = {
        "COMPOSE_PROJECT_NAME": name,  # stopping removes the volumes, which must not be a user's
        "CREWPLAN_IMAGE": name,
        "CREWPLAN_TOKEN": TOKEN,
        "CREWPLAN_NATS_PASSWORD": PASSWORD,
        "CREWPLAN_PORT": str(next(ports)),
        "CREWPLAN_NATS_PORT": str(next(ports)),
    }
    with pytest.MonkeyPatch.context() as patch:
        for variable, value in variables.items():
            patch.setenv(variable, value)
        compose = Compose(ROOT)
        compose.run("build")
        try:
            compose.run("up", "--wait", "--scale", "generator=2")
            yield compose
        finally:
            compose.run("logs", "--tail", "20")
            compose.stop()
            engine.images.remove(name)


def address(compose, service, port):
    return f"127.0.0.1:{compose.get_service_port(service, port)}"


def test_both_generators_help_to_plan_a_week(engine, compose, tmp_path):
    programme = CHARTER.saved_in(tmp_path)
    assert main(["plan", str(programme), "--out", str(tmp_path), "--server", address(compose, "programme", 50051)]) == 0
    assert check(programme, tmp_path / "plan.json") == []

    scrape = "import urllib.request as r; print(r.urlopen('http://127.0.0.1:9464/metrics').read().decode())"
    metrics = [engine.containers.get(each).exec_run(["python", "-c", scrape]) for each in compose.ids("generator")]
    assert [b'crewplan_pricing_tasks_total{outcome="priced"}' in each.output for each in metrics] == [True, True]


def test_every_container_is_healthy_read_only_and_not_root(engine, compose):
    containers = [engine.containers.get(each.ID) for each in compose.get_containers()]
    assert len(containers) == 6
    for container in containers:
        assert container.health == "healthy"
        assert container.attrs["HostConfig"]["ReadonlyRootfs"]
        assert container.exec_run(["id", "-u"]).output == b"10001\n"


def test_the_image_holds_the_compiled_kernel(engine, compose):
    """What a container compiled for itself would be a file that the image lacks."""
    for service in ("generator", "solver"):
        container = engine.containers.get(compose.ids(service)[0])
        baked, used = (
            container.exec_run(["sh", "-c", f"cd {folder} && find . -name '*.nbc' | sort"]).output
            for folder in ("/opt/kernel", "/tmp/kernel")
        )
        assert baked
        assert used == baked


def test_a_plan_and_its_events_outlive_the_containers(compose):
    def client():
        nats_url = f"nats://{address(compose, 'nats', 4222)}"
        return Client(address(compose, "programme", 50051), nats_url, TOKEN, user="crewplan", password=PASSWORD)

    plan_id = client().wait(client().start(client().store(*CHARTER.files).id)).id
    compose.run("down")
    compose.run("up", "--wait", "programme")
    assert client().faults(plan_id, CHARTER.week) == []
