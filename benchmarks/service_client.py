"""A client of running services that outlasts their restarts, and judges what they deliver. The tests use it too."""

import asyncio
import secrets
import time
from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

import grpc
import nats
from google.protobuf.duration_pb2 import Duration
from nats.js.errors import NotFoundError

from crewplan.audit import audit
from crewplan.model.week import Week
from crewplan.readers.source import Source
from crewplan_proto.v1 import model_pb2
from crewplan_proto.v1 import programme_pb2 as api
from crewplan_proto.v1.events_pb2 import Event
from crewplan_proto.v1.programme_pb2_grpc import ProgrammeServiceStub
from crewplan_proto.v1.status_pb2 import PLAN_STATE_SUCCEEDED, PlanStatus
from crewplan_services.bus.connection import OUTAGES
from crewplan_services.bus.topology import EVENTS_STREAM, EVENTS_SUBJECT
from crewplan_services.wire.plans import joined_plan, plan_from
from crewplan_services.wire.times import Calendar

T = TypeVar("T")

PATIENCE_SECONDS = 180


def channel_to(address: str) -> grpc.Channel:
    return grpc.insecure_channel(address, [("grpc.enable_http_proxy", 0), ("grpc.max_reconnect_backoff_ms", 200)])


def eventually(attempt: Callable[[], T | None], seconds: float = PATIENCE_SECONDS) -> T:
    """The first true result. An outage counts as no result yet."""
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        try:
            if result := attempt():
                return result
        except grpc.RpcError as error:
            if error.code() not in (grpc.StatusCode.UNAVAILABLE, grpc.StatusCode.CANCELLED):
                raise
        except (*OUTAGES, OSError):
            pass
        time.sleep(0.05)
    raise AssertionError(f"nothing came of {attempt} in {seconds} s")


class Client:
    def __init__(self, address: str, nats_url: str, token: str = "", **nats_options: Any) -> None:
        self.stub = ProgrammeServiceStub(channel_to(address))
        self.options: dict[str, Any] = {
            "timeout": PATIENCE_SECONDS,
            "metadata": (("authorization", f"Bearer {token}"),),
        }
        self.nats_options = {"servers": nats_url.split(","), "allow_reconnect": False, **nats_options}

    def store(self, programme: Source, airline: Source | None = None, label: str = "") -> api.Programme:
        request = api.CreateProgrammeRequest(
            programme=api.File(name=programme.name, content=programme.data),
            settings=api.File(name=airline.name, content=airline.data) if airline else None,
            label=label,
        )
        return eventually(lambda: self.stub.CreateProgramme(request, **self.options)).programme

    def start(
        self, programme_id: str, seed: int = 0, seconds: int = PATIENCE_SECONDS, request_id: str = "", **earlier: Any
    ) -> str:
        request = api.StartPlanRequest(
            programme_id=programme_id,
            request_id=request_id or secrets.token_hex(),
            time_limit=Duration(seconds=seconds),
            seed=seed,
            **earlier,
        )
        return eventually(lambda: self.stub.StartPlan(request, **self.options)).status.id

    def status(self, plan_id: str) -> PlanStatus:
        request = api.GetPlanStatusRequest(plan_id=plan_id)
        return eventually(lambda: self.stub.GetPlanStatus(request, **self.options)).status

    def wait(self, plan_id: str) -> PlanStatus:
        request = api.WatchPlanRequest(plan_id=plan_id)
        return eventually(lambda: list(self.stub.WatchPlan(request, **self.options)))[-1].status

    def best(self, plan_id: str) -> model_pb2.Plan:
        request = api.GetBestPlanRequest(plan_id=plan_id)
        return eventually(lambda: joined_plan(self.stub.GetBestPlan(request, **self.options)))

    def events(self, plan_id: str) -> list[Event]:
        """All that the stream holds of the plan, duplicates too, once its last event is there."""

        def whole() -> list[Event] | None:
            events = asyncio.run(self._stored_events(plan_id))
            return events if any(event.HasField("ended") for event in events) else None

        return eventually(whole)

    def faults(self, plan_id: str, week: Week) -> list[str]:
        """What keeps the plan from having one legal result, and one set of events that say the same."""
        status = self.wait(plan_id)
        if status.state != PLAN_STATE_SUCCEEDED:
            return [f"it did not succeed: {status}"]
        result = self.best(plan_id)
        breaches = audit(week, plan_from(result, Calendar(week.week_of)))
        return [*(breach.message for breach in breaches), *_event_faults(status, result, self.events(plan_id))]

    async def _stored_events(self, plan_id: str) -> list[Event]:
        events: list[Event] = []
        async with await nats.connect(**self.nats_options, error_cb=_ignore) as connection:
            subject, sequence = f"{EVENTS_SUBJECT}.*.{plan_id}", 0
            while True:
                try:
                    message = await connection.jetstream().get_msg(EVENTS_STREAM, sequence + 1, subject, next=True)
                except NotFoundError:
                    return events
                events.append(Event.FromString(message.data or b""))
                sequence = message.seq or 0


async def _ignore(_: Exception) -> None:
    """nats-py would print each node that it cannot reach."""


def _event_faults(status: PlanStatus, result: model_pb2.Plan, stored: list[Event]) -> Iterator[str]:
    first: dict[str, Event] = {}
    if any(first.setdefault(event.id, event) != event for event in stored):
        yield "two different events share an id"
    *earlier, last = first.values()
    if last.ended.status != status or last.ended.earlier_events != len(earlier):
        yield "the last event is not the plan's end, or miscounts the others"

    lines = [(group.aircraft_type, group.rank, line) for group in result.groups for line in group.lines]
    rosters = [event.roster for event in earlier]
    if [(roster.aircraft_type, roster.rank, line) for roster in rosters for line in roster.lines] != lines:
        yield "the roster events are not the result's lines"

    held = Counter(
        (line.id, activity.start_time.seconds)
        for *_, line in lines
        for duty in line.duties
        for activity in duty.activities
        if activity.kind == model_pb2.ACTIVITY_KIND_STANDBY
    )
    if held != Counter((each.line_id, each.start_time.seconds) for e in earlier for each in e.standby.assignments):
        yield "the stand-by events are not the result's shifts"
