"""Messages that come twice, and work that can never succeed."""

import asyncio
from dataclasses import replace

import pytest

from benchmarks.service_client import eventually
from crewplan_proto.v1 import status_pb2
from crewplan_services.bus.topology import ANSWERS_SUBJECT, EVENTS_STREAM, JOBS, TASKS
from crewplan_services.state.plans import Plans
from tests.services import faulty_service
from tests.services.harness import QUICK, freeze, held_mid_plan, nats_url, on_bus, on_nats, thaw
from tests.services.weeks import CHARTER, TINY

POISONED = replace(TINY, csv=TINY.csv.replace(",A,", f",{faulty_service.POISONED_TYPE},"))


def reason_of_failure(client, plan_id):
    status = client.wait(plan_id)
    assert (status.state, status.failure.kind) == (status_pb2.PLAN_STATE_FAILED, status_pb2.FAILURE_KIND_SERVICE)
    assert [event.ended.status for event in client.events(plan_id)] == [status]
    return status.failure.reasons.problems[0].cause


def wait_reviving(client, plan_ids, process):
    """Starts the process again whenever it dies, as an orchestrator would."""

    def have_ended():
        if not process.is_running:
            process.start()
        return all(client.status(plan_id).HasField("end_time") for plan_id in plan_ids)

    eventually(have_ended)


def test_every_task_and_answer_is_delivered_twice(client):
    programme_id = client.store(*CHARTER.files).id
    copies = []

    async def plan_with_copies(connection):
        async def copy(message):
            if not message.headers:
                # The queue refuses a second message on a subject, so a task's copy takes another.
                subject = message.subject + ("-again" if message.subject.startswith(TASKS.subject) else "")
                copies.append(subject)
                await connection.publish(subject, message.data, headers={"Copy": "yes"})

        for prefix in (TASKS.subject, ANSWERS_SUBJECT):
            await connection.subscribe(f"{prefix}.>", cb=copy)
        await connection.flush()
        return await asyncio.to_thread(lambda: client.wait(client.start(programme_id)).id)

    plan_id = on_nats(client, plan_with_copies)
    assert {subject.split(".")[2] for subject in copies} == {"tasks", "answers"}
    assert client.faults(plan_id, CHARTER.week) == []
    assert client.best(plan_id) == CHARTER.local_plan


def test_a_job_is_delivered_again_while_it_runs_and_after_it_has_ended(cluster, client):
    async def deliver_again(connection):
        await connection.jetstream().purge_stream(JOBS.stream)
        await connection.publish(f"{JOBS.subject}.{plan_id}")

    def jobs_left():
        return on_nats(client, lambda connection: connection.jetstream().stream_info(JOBS.stream)).state.messages

    with held_mid_plan(cluster, client.store(*CHARTER.files).id) as plan_id:
        on_nats(client, deliver_again)
        eventually(lambda: client.status(plan_id).attempts == 2, 60)
    ended, events = client.wait(plan_id), client.events(plan_id)
    on_nats(client, deliver_again)
    eventually(lambda: jobs_left() == 0, 60)
    assert (client.status(plan_id), client.events(plan_id)) == (ended, events)
    assert client.faults(plan_id, CHARTER.week) == []
    assert client.best(plan_id) == CHARTER.local_plan


def test_events_that_are_published_again_after_nats_has_forgotten_them_keep_their_ids(cluster, client):
    plan_id = client.start(client.store(*CHARTER.files).id)
    once = client.events(plan_id)

    async def announce_again(bus):
        config = (await bus.jetstream.stream_info(EVENTS_STREAM)).config
        await bus.jetstream.update_stream(config, duplicate_window=0.1)
        record = await Plans(bus).get(plan_id)
        record.announced = False
        while len(await asyncio.to_thread(client.events, plan_id)) < 2 * len(once):
            await Plans(bus).follow_up(record)
        await bus.jetstream.update_stream(config)

    on_bus(nats_url(cluster), lambda bus: asyncio.wait_for(announce_again(bus), 30))
    assert client.faults(plan_id, CHARTER.week) == []


@pytest.mark.parametrize(("fault", "words"), [("shard raises", "ZeroDivisionError"), ("shard kills", "died")])
def test_a_shard_that_always_fails_ends_its_plan_and_no_other(cluster, client, restart, fault, words):
    generator, spare = cluster.generators
    spare.kill()
    restart(generator, faulty_service.command("generator", fault), generator_threads=4)  # holds both plans' tasks
    freeze([generator])
    poisoned = client.start(client.store(*POISONED.files).id)
    healthy = client.start(client.store(*TINY.files).id)
    eventually(lambda: client.status(poisoned).progress and client.status(healthy).progress)
    thaw([generator])
    wait_reviving(client, [poisoned, healthy], generator)
    reason = reason_of_failure(client, poisoned)
    assert words in reason
    assert "type POISON, base CPH, day off 3" in reason
    assert client.faults(healthy, TINY.week) == []


def test_a_plan_that_kills_every_solver_is_given_up_and_takes_no_other_with_it(cluster, client, restart):
    restart(cluster.solver, faulty_service.command("solver", "search kills"), start=False)
    healthy, poisoned = (client.start(client.store(*case.files).id) for case in (CHARTER, POISONED))
    wait_reviving(client, [healthy, poisoned], cluster.solver)
    assert f"{QUICK['max_attempts']} solvers were lost" in reason_of_failure(client, poisoned)
    assert client.faults(healthy, CHARTER.week) == []


def test_a_wrong_plan_is_stopped_by_the_audit(cluster, client, restart):
    restart(cluster.solver, faulty_service.command("solver", "line lost"))
    plan_id = client.start(client.store(*TINY.files).id)
    assert "the audit refused the plan, first for seats" in reason_of_failure(client, plan_id)
    assert not client.status(plan_id).HasField("headcount")


@pytest.mark.parametrize(("absent", "words"), [("generator", "had not priced"), ("fatigue", "no fatigue service")])
def test_a_plan_does_not_wait_for_ever_for_a_missing_service(cluster, client, restart, absent, words):
    restart(cluster.solver, patience_seconds=1)
    for process in cluster.services:
        if process.name.startswith(absent):
            process.kill()
    plan_id = client.start(client.store(*TINY.files).id, seconds=1 if absent == "generator" else 180)
    assert words in reason_of_failure(client, plan_id)
