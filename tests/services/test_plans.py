"""A plan's life, from the request to its deletion."""

from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta

import pytest
from grpc import StatusCode

from benchmarks.service_client import eventually
from crewplan.audit import audit
from crewplan.errors import NoLegalPlanError
from crewplan.planning import plan_week
from crewplan_proto.v1 import model_pb2, status_pb2
from crewplan_proto.v1 import programme_pb2 as api
from crewplan_services.bus.topology import OBJECTS_BUCKET
from crewplan_services.programme.housekeeping import Housekeeping
from crewplan_services.state.plans import Plans
from crewplan_services.state.programmes import Programmes
from crewplan_services.state.rosters import Rosters
from crewplan_services.wire.plans import plan_from, plan_message
from crewplan_services.wire.problems import problems_from
from crewplan_services.wire.times import Calendar
from tests.services import faulty_service
from tests.services.harness import AUTHORIZED, freeze, held_mid_plan, http_get, log_of, nats_url, on_bus, refused, thaw
from tests.services.weeks import CHARTER, NEXT_CHARTER, OTHER_CHARTER, TINY, UNDER_A_LAW, UNFLYABLE


def cancel(client, plan_id):
    return client.stub.CancelPlan(api.CancelPlanRequest(plan_id=plan_id), **AUTHORIZED).status


def delete(client, plan_id):
    client.stub.DeletePlan(api.DeletePlanRequest(plan_id=plan_id), **AUTHORIZED)


def test_two_plans_at_once_are_each_the_plan_of_a_local_run(cluster, client):
    with held_mid_plan(cluster, client.store(*CHARTER.files).id) as first:
        second = client.start(client.store(*OTHER_CHARTER.files).id)
        eventually(lambda: client.status(second).state == status_pb2.PLAN_STATE_RUNNING)
    for plan_id, case in ((first, CHARTER), (second, OTHER_CHARTER)):
        assert client.faults(plan_id, case.week) == []
        assert client.best(plan_id) == case.local_plan
        assert any(event.standby.assignments for event in client.events(plan_id))


def test_a_plan_under_a_law_waits_for_its_kernel_and_is_then_that_of_a_local_run(cluster, client):
    local_plan = UNDER_A_LAW.local_plan  # first, so that the kernel is compiled once
    freeze(cluster.generators)
    plan_id = client.start(client.store(*UNDER_A_LAW.files).id)
    progress = eventually(lambda: client.status(plan_id).progress)
    assert {each.stage for each in progress} == {status_pb2.STAGE_COMPILING}  # the search, and its clock, come later
    thaw(cluster.generators)
    assert client.faults(plan_id, UNDER_A_LAW.week) == []
    assert (client.best(plan_id), local_plan.rules) == (local_plan, "faa117")


def test_a_watch_streams_progress_up_to_the_end(cluster, client):
    with held_mid_plan(cluster, client.store(*CHARTER.files).id) as plan_id:
        watch = client.stub.WatchPlan(api.WatchPlanRequest(plan_id=plan_id), **AUTHORIZED)
        running = next(update.status for update in watch if update.status.progress)
    assert running.state == status_pb2.PLAN_STATE_RUNNING
    last = list(watch)[-1].status
    assert last.state == status_pb2.PLAN_STATE_SUCCEEDED
    assert {(each.aircraft_type, each.rank, each.stage, each.headcount) for each in last.progress} == {
        (group.aircraft_type, group.rank, status_pb2.STAGE_DONE, len(group.lines))
        for group in CHARTER.local_plan.groups
    }


def test_a_request_id_starts_one_plan_however_often_it_is_sent(client):
    programme_id = client.store(*TINY.files, label="repeated").id
    with ThreadPoolExecutor(4) as threads:
        [plan_id] = set(threads.map(lambda _: client.start(programme_id, request_id="a.b *>"), range(8)))
    client.wait(plan_id)
    assert client.start(programme_id, request_id="a.b *>") == plan_id
    listed = client.stub.ListPlans(api.ListPlansRequest(programme_id=programme_id), **AUTHORIZED).plans
    assert [(status.id, status.attempts) for status in listed] == [(plan_id, 1)]
    with refused(StatusCode.ALREADY_EXISTS, plan_id):
        client.start(programme_id, request_id="a.b *>", seed=1)


def test_a_request_id_that_is_used_again_after_a_deletion_gives_new_events(client):
    programme_id = client.store(*TINY.files).id
    first = client.wait(client.start(programme_id, request_id="again")).id
    delete(client, first)
    second = client.start(programme_id, request_id="again")
    assert client.faults(second, TINY.week) == []
    assert {event.id for event in client.events(first)}.isdisjoint(event.id for event in client.events(second))
    with refused(StatusCode.NOT_FOUND):
        client.status(first)


def test_a_plan_keeps_its_own_copy_of_the_earlier_one_through_a_lost_solver(cluster, client):
    first = client.wait(client.start(client.store(*CHARTER.files).id)).id
    programme_id = client.store(*NEXT_CHARTER.files).id
    freeze(cluster.generators)
    plan_id = client.start(programme_id, request_id="from the first", earlier_plan_id=first)
    delete(client, first)
    eventually(lambda: client.status(plan_id).state == status_pb2.PLAN_STATE_RUNNING)
    cluster.solver.kill()
    thaw(cluster.generators)
    cluster.solver.start()

    earlier = plan_from(CHARTER.local_plan, Calendar(NEXT_CHARTER.week.week_of))
    assert client.faults(plan_id, NEXT_CHARTER.week) == []
    assert client.best(plan_id) == plan_message(plan_week(NEXT_CHARTER.week, earlier=earlier))
    assert client.start(programme_id, request_id="from the first", earlier_plan_id=first) == plan_id
    for other in ({}, {"earlier_plan": CHARTER.local_plan}):
        with refused(StatusCode.ALREADY_EXISTS, plan_id):
            client.start(programme_id, request_id="from the first", **other)


def test_an_earlier_plan_that_is_missing_or_faulty_is_refused(client):
    programme_id = client.store(*TINY.files).id
    with refused(StatusCode.NOT_FOUND, "no plan 'gone'"):
        client.start(programme_id, earlier_plan_id="gone")
    with refused(StatusCode.INVALID_ARGUMENT, "every duty needs an activity"):
        client.start(programme_id, earlier_plan={"groups": [{"lines": [{"duties": [{}]}]}]})


def test_a_cancelled_plan_keeps_its_best_so_far_and_publishes_no_roster(cluster, client, restart):
    restart(cluster.solver, faulty_service.command("solver", "pauses"))
    plan_id = client.start(client.store(*CHARTER.files).id)
    eventually(lambda: client.status(plan_id).HasField("headcount"), 60)
    with refused(StatusCode.FAILED_PRECONDITION, "cancel it first"):
        delete(client, plan_id)
    cancelled = cancel(client, plan_id)
    eventually(lambda: "crewplan_plans_running 0" in http_get(f"{cluster.solver.monitor_url}/metrics"), 60)
    assert cancelled.state == status_pb2.PLAN_STATE_CANCELLED
    assert cancel(client, plan_id) == cancelled
    best = client.best(plan_id)
    assert best.ending == model_pb2.ENDING_INTERRUPTED
    assert audit(CHARTER.week, plan_from(best, Calendar(CHARTER.week.week_of))) == []
    assert [event.ended.status for event in client.events(plan_id)] == [cancelled]


def test_a_full_queue_refuses_until_there_is_room(cluster, client, restart):
    cluster.solver.kill()
    restart(cluster.programme, max_queued_plans=2)
    programme_id = client.store(*TINY.files).id
    queued = [client.start(programme_id, request_id=name) for name in ("one", "two")]
    with refused(StatusCode.RESOURCE_EXHAUSTED, "2 plans"):
        client.start(programme_id)
    assert client.start(programme_id, request_id="two") == queued[1]
    with refused(StatusCode.FAILED_PRECONDITION, "no complete plan"):
        client.best(queued[0])
    waiting = client.stub.ListPlans(api.ListPlansRequest(state=status_pb2.PLAN_STATE_QUEUED), **AUTHORIZED).plans
    assert [status.id for status in waiting] == queued[::-1]
    cancel(client, queued.pop())
    for plan_id in (*queued, client.start(programme_id)):
        cancel(client, plan_id)


def test_a_week_that_cannot_be_flown_fails_with_the_reasons_of_a_local_run(client):
    with pytest.raises(NoLegalPlanError) as local:
        plan_week(UNFLYABLE.week)
    status = client.wait(client.start(client.store(*UNFLYABLE.files).id))
    assert (status.state, status.failure.kind) == (status_pb2.PLAN_STATE_FAILED, status_pb2.FAILURE_KIND_NO_LEGAL_PLAN)
    assert tuple(problems_from(status.failure.reasons)) == local.value.problems
    assert [event.ended.status for event in client.events(status.id)] == [status]


@pytest.mark.parametrize("seconds", [-1, 86_401])
def test_a_time_limit_out_of_range_is_refused(client, seconds):
    with refused(StatusCode.INVALID_ARGUMENT, "time_limit"):
        client.start(client.store(*TINY.files).id, seconds=seconds)


def test_a_programme_cannot_be_deleted_under_its_plan(client):
    programme_id = client.store(*TINY.files, label="to delete").id
    plan_id = client.wait(client.start(programme_id)).id
    request = api.DeleteProgrammeRequest(programme_id=programme_id)
    with refused(StatusCode.FAILED_PRECONDITION, "delete them first"):
        client.stub.DeleteProgramme(request, **AUTHORIZED)
    delete(client, plan_id)
    client.stub.DeleteProgramme(request, **AUTHORIZED)
    with refused(StatusCode.NOT_FOUND):
        client.start(programme_id)


def test_retention_removes_all_but_what_an_unended_plan_needs(cluster, client):
    ended = client.wait(client.start(client.store(*TINY.files).id)).id
    cluster.solver.kill()
    queued = client.start(client.store(*TINY.files, label="another version").id, earlier_plan_id=ended)

    def objects_left_after(days):
        async def expire(bus):
            await Plans(bus).objects.put("stray", model_pb2.Plan(rules="named by no record"))
            await bus.jetstream.publish(f"$O.{OBJECTS_BUCKET}.C.half-written", b"a chunk")
            await Housekeeping(Programmes(bus), Plans(bus), Rosters(bus), bus.settings).expire(
                datetime.now(UTC) + timedelta(days)
            )
            return (await bus.jetstream.stream_info(f"OBJ_{OBJECTS_BUCKET}")).state.messages

        return on_bus(nats_url(cluster), expire)

    objects_left_after(89)
    assert client.best(ended) == TINY.local_plan
    assert objects_left_after(91) == 3 * 2  # a week, its upload and the earlier plan: a description and a chunk each
    assert [status.id for status in client.stub.ListPlans(api.ListPlansRequest(), **AUTHORIZED).plans] == [queued]
    cluster.solver.start()
    assert client.faults(queued, TINY.week) == []


def test_logs_are_json_with_the_plans_id_and_metrics_count_the_work(cluster, client):
    plan_id = client.wait(client.start(client.store(*TINY.files).id)).id
    for process, event in (
        (cluster.programme, "plan accepted"),
        (cluster.solver, "plan taken up"),
        (cluster.fatigue, "plan audited"),
    ):
        assert any((line["event"], line.get("plan_id")) == (event, plan_id) for line in log_of(process))
    assert 'code="OK",method="/crewplan.v1.ProgrammeService/StartPlan"' in http_get(
        f"{cluster.programme.monitor_url}/metrics"
    )
    assert 'crewplan_audits_total{verdict="legal"}' in http_get(f"{cluster.fatigue.monitor_url}/metrics")
