"""`crewplan up`, `crewplan plan --server` and the example client, as a user runs them."""

import ast
import json
import signal
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

from benchmarks.service_client import Client, eventually
from crewplan.api import check
from crewplan.reports.plan_json import plan_json
from crewplan_cli.main import main
from crewplan_proto.v1 import programme_pb2 as api
from crewplan_proto.v1 import status_pb2
from crewplan_services.local.processes import free_ports, is_free
from crewplan_services.wire.plans import plan_from
from crewplan_services.wire.times import Calendar
from tests.processes import running
from tests.services import faulty_service
from tests.services.harness import AUTHORIZED, TOKEN, freeze, nats_url, thaw
from tests.services.weeks import CHARTER, HEADER, NEXT_CHARTER, TINY, UNFLYABLE, Case

ROOT = Path(__file__).parents[2]
EXAMPLE_CLIENT = ROOT / "examples" / "client.py"


@pytest.fixture(autouse=True)
def _token(monkeypatch):
    monkeypatch.setenv("CREWPLAN_TOKEN", TOKEN)


@contextmanager
def up(data, port, *more):
    with running("up", "--port", port, "--data", data, *more) as process:
        assert any(line.startswith("Ready") for line in process.stdout), process.stderr.read()
        yield process, json.loads((data / "endpoints.json").read_text())["endpoints"]


@pytest.mark.parametrize(
    ("case", "status"), [(CHARTER, 0), (UNFLYABLE, 1), (Case(HEADER + "NB1,A,,Wed,CPH,,QQQ,6,7\n"), 2)]
)
def test_a_remote_run_gives_the_output_files_and_status_of_a_local_one(cluster, tmp_path, capsys, case, status):
    def run(*more):
        out = tmp_path / "plan"
        exit_status = main(["plan", str(case.saved_in(tmp_path)), "--out", str(out), "--seed", "3", *more])
        names = sorted(path.name for path in out.glob("*"))
        plan = (out / "plan.json").read_text() if names else None
        if names:
            out.rename(tmp_path / f"kept-{len(more)}")
        return exit_status, capsys.readouterr(), names, plan

    local = run()
    assert local[0] == status
    assert run("--server", cluster.programme.address) == local


def test_a_remote_run_from_an_earlier_plan_is_the_local_one(cluster, tmp_path, capsys):
    earlier = tmp_path / "earlier.json"
    earlier.write_text(plan_json(plan_from(CHARTER.local_plan, Calendar(CHARTER.week.week_of))))
    arguments = ["plan", str(NEXT_CHARTER.saved_in(tmp_path)), "--out", str(tmp_path), "--from", str(earlier)]

    def run(*more):
        return main([*arguments, *more]), capsys.readouterr().out, (tmp_path / "plan.json").read_text()

    local = run()
    assert "Unchanged from the earlier plan" in local[1]
    assert run("--server", cluster.programme.address) == local


def running_plan(client):
    request = api.ListPlansRequest(state=status_pb2.PLAN_STATE_RUNNING)
    return eventually(lambda: client.stub.ListPlans(request, **AUTHORIZED).plans, 60)[0].id


def test_ctrl_c_cancels_the_plan_and_writes_its_best_so_far(cluster, client, restart, tmp_path):
    programme = CHARTER.saved_in(tmp_path)
    restart(cluster.solver, faulty_service.command("solver", "pauses"))
    with running("plan", programme, "--out", tmp_path, "--server", cluster.programme.address) as command:
        plan_id = running_plan(client)
        eventually(lambda: client.status(plan_id).HasField("headcount"), 60)
        command.send_signal(signal.SIGINT)
        assert command.wait(120) == 0
        assert "interrupted" in command.stdout.read()
    assert client.status(plan_id).state == status_pb2.PLAN_STATE_CANCELLED
    assert check(programme, tmp_path / "plan.json") == []


def test_the_command_outlasts_a_restart_of_the_programme_service(cluster, client, tmp_path):
    programme = CHARTER.saved_in(tmp_path)
    freeze(cluster.generators)
    with running("plan", programme, "--out", tmp_path, "--server", cluster.programme.address) as command:
        running_plan(client)
        cluster.programme.kill()
        thaw(cluster.generators)
        cluster.programme.start()
        assert command.wait(300) == 0
    assert json.loads((tmp_path / "plan.json").read_text())["ending"] == "finished"


def test_trouble_with_the_server_is_a_message_and_status_2(cluster, tmp_path, capsys, monkeypatch):
    def complaint(server, *more):
        assert main(["plan", str(TINY.saved_in(tmp_path)), "--out", str(tmp_path), "--server", server, *more]) == 2
        return capsys.readouterr().err

    assert "HOST:PORT" in complaint("nonsense")
    assert "too large" in complaint(cluster.programme.address, "--seed", str(2**70))
    monkeypatch.delenv("CREWPLAN_TOKEN")
    assert "Set CREWPLAN_TOKEN" in complaint(cluster.programme.address)
    cluster.programme.kill()
    assert "does not answer" in complaint(cluster.programme.address)


def test_up_keeps_its_data_guards_its_folder_and_leaves_nothing_running(tmp_path, capsys):
    data, port = tmp_path / "dæta folder", next(free_ports())
    with up(data, port, "--workers", 2) as (process, endpoints):
        assert set(endpoints) == {"nats", "programme", "fatigue", "generator-1", "generator-2", "solver"}
        client = Client(f"127.0.0.1:{port}", endpoints["nats"], TOKEN)
        plan_id = client.start(client.store(*TINY.files).id)
        assert client.faults(plan_id, TINY.week) == []

        for folder, words in ((data, "another crewplan up"), (tmp_path / "other", "cannot listen")):
            assert main(["up", "--port", str(port), "--data", str(folder)]) == 2
            assert words in capsys.readouterr().err
        process.send_signal(signal.SIGINT)
        assert (process.wait(120), process.stderr.read()) == (0, "")
    assert all(is_free(int(endpoint.rpartition(":")[2])) for endpoint in endpoints.values())

    with up(data, port) as (process, endpoints):
        assert Client(f"127.0.0.1:{port}", endpoints["nats"], TOKEN).faults(plan_id, TINY.week) == []
        if sys.platform == "linux":
            process.kill()
            eventually(lambda: all(is_free(int(each.rpartition(":")[2])) for each in endpoints.values()), 60)


def test_up_uses_a_nats_of_the_users_own(cluster, client, tmp_path, monkeypatch):
    monkeypatch.setenv("CREWPLAN_NATS_URL", nats_url(cluster))
    monkeypatch.setenv("CREWPLAN_ACK_WAIT_SECONDS", "2")
    stored = client.store(*TINY.files)
    with up(tmp_path, next(free_ports())) as (_, endpoints):
        assert "nats" not in endpoints
        second = Client(endpoints["programme"], nats_url(cluster), TOKEN)
        assert second.faults(second.start(stored.id), TINY.week) == []


def test_the_example_client_prints_every_line_and_shift(cluster, tmp_path):
    programme = CHARTER.saved_in(tmp_path)
    places = ["--server", cluster.programme.address, "--nats", nats_url(cluster)]
    command = [sys.executable, EXAMPLE_CLIENT, programme, "--airline", tmp_path / "airline.toml", *places]
    *rows, last = subprocess.check_output(command, text=True, timeout=300).splitlines()
    lines = [line.id for group in CHARTER.local_plan.groups for line in group.lines]
    assert [row.split()[1] for row in rows if row.startswith("roster")] == lines
    assert any(row.startswith("stand-by") for row in rows)
    assert last.startswith(f"{len(lines)} members")


def test_the_code_in_the_api_manual_runs(cluster, tmp_path):
    code = (ROOT / "docs" / "api.md").read_text().split("```python")[1].split("```")[0]
    code = code.replace("127.0.0.1:50051", cluster.programme.address).replace("Bearer TOKEN", f"Bearer {TOKEN}")
    TINY.saved_in(tmp_path)
    assert "A-captain-01" in subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True).split()


def test_the_example_client_and_the_stubs_need_nothing_else_of_crewplan():
    probe = f"import runpy, sys; runpy.run_path({str(EXAMPLE_CLIENT)!r}); print(list(sys.modules))"
    loaded = ast.literal_eval(subprocess.check_output([sys.executable, "-c", probe], text=True))
    assert {name.partition(".")[0] for name in loaded if name.startswith("crewplan")} == {"crewplan_proto"}
