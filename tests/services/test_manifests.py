"""k8s/ as kustomize renders it. .ci/steps checks it against the schemas; this checks that it fits the services."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
import yaml

from crewplan_services import SERVICES
from crewplan_services.bus.topology import JOBS, TASKS
from crewplan_services.local.nats_server import binary
from crewplan_services.settings import PREFIX, ServiceSettings

ROOT = Path(__file__).parents[2]
VARIABLES = {f"{PREFIX}{name.upper()}" for name in ServiceSettings.model_fields}


@pytest.fixture(scope="module")
def rendered():
    if not (kubectl := shutil.which("kubectl")):  # CI does not get this far without it
        pytest.skip("the manifests are rendered by kubectl, which is not on the PATH")
    documents = list(yaml.safe_load_all(subprocess.check_output([kubectl, "kustomize", ROOT / "k8s"])))
    return lambda kind: [document for document in documents if document["kind"] == kind]


def container_of(workload):
    [container] = workload["spec"]["template"]["spec"]["containers"]
    return container


def test_every_workload_has_probes_limits_and_a_budget_and_is_not_root(rendered):
    workloads = rendered("Deployment") + rendered("StatefulSet")
    assert {each["metadata"]["name"] for each in workloads} == {*SERVICES, "nats"}
    budgets = [budget["spec"]["selector"] for budget in rendered("PodDisruptionBudget")]
    for workload in workloads:
        container = container_of(workload)
        assert {"livenessProbe", "readinessProbe"} <= container.keys()
        assert container["resources"]["limits"].keys() == {"cpu", "memory"}
        assert container["securityContext"]["readOnlyRootFilesystem"]
        assert workload["spec"]["template"]["spec"]["securityContext"]["runAsNonRoot"]
        assert workload["spec"]["selector"] in budgets


def test_the_settings_exist_and_secrets_are_only_referred_to(rendered):
    plain = {name for each in rendered("ConfigMap") for name in each["data"] if name.startswith(PREFIX)}
    listed = [variable for each in rendered("Deployment") for variable in container_of(each)["env"]]
    plain |= {variable["name"] for variable in listed if "value" in variable}
    assert {variable["name"] for variable in listed} - plain == {"CREWPLAN_TOKEN", "CREWPLAN_NATS_PASSWORD"}
    assert plain <= VARIABLES
    assert not rendered("Secret")


def test_keda_watches_the_real_queues(rendered):
    [scaled] = rendered("ScaledObject")
    triggers = [trigger["metadata"] for trigger in scaled["spec"]["triggers"]]
    assert [(each["stream"], each["consumer"], each["lagThreshold"]) for each in triggers] == [
        (queue.stream, queue.consumer, "1") for queue in (TASKS, JOBS)
    ]


def test_nats_accepts_its_configuration_with_the_pods_variables(rendered):
    [nats] = rendered("StatefulSet")
    variables = {}
    for variable in container_of(nats)["env"]:
        value = variable.get("value", "12e4")  # a secret may look like a number
        value = "nats-0" if variable["name"] == "POD_NAME" else value
        variables[variable["name"]] = re.sub(r"\$\((\w+)\)", lambda name: variables[name[1]], value)
    subprocess.run([binary(), "-t", "--config", ROOT / "k8s" / "nats.conf"], env=os.environ | variables, check=True)


def test_the_manual_lists_every_setting():
    manual = (ROOT / "docs" / "operations.md").read_text()
    assert {name for name in VARIABLES if f"`{name}`" not in manual} == set()
