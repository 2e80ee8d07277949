"""Stored plans, from the request to the last event.

A plan's record is the only truth about it. Every step first changes the record by compare-and-set, and then does
what follows from it: queues the job, or publishes the events. `follow_up` does that from the record alone, so the
programme service can finish what a killed process left half done.
"""

import hashlib
import re
import secrets
from collections.abc import Callable

from nats.js.api import Header
from prometheus_client import Counter

from crewplan_proto.internal.v1.storage_pb2 import PlanRecord
from crewplan_proto.v1 import model_pb2
from crewplan_proto.v1.status_pb2 import (
    PLAN_STATE_QUEUED,
    PLAN_STATE_RUNNING,
    PLAN_STATE_SUCCEEDED,
    PlanState,
    PlanStatus,
)
from crewplan_services.bus.connection import Bus
from crewplan_services.bus.stores import Objects, Records
from crewplan_services.bus.topology import JOBS, PLANS_BUCKET
from crewplan_services.bus.work_queue import WorkQueue
from crewplan_services.errors import NotFoundError, NotNowError
from crewplan_services.logs import logger
from crewplan_services.state.events import events_of, subject_of
from crewplan_services.wire.times import now

log = logger(__name__)

# An id is the record's key, which a request id decides, and then a random tail. So a repeated request finds its plan
# in one step, and a request id that is used again after a deletion gives new ids to the plan and its events.
KEY_DIGITS = 20
TAIL_DIGITS = 8

PLANS_ENDED = Counter("crewplan_plans_ended", "Plans whose end this process announced", ["state"])


def has_ended(status: PlanStatus) -> bool:
    return status.state not in (PLAN_STATE_QUEUED, PLAN_STATE_RUNNING)


def end(status: PlanStatus, state: PlanState.ValueType) -> None:
    """The first end stands."""
    if not has_ended(status):
        status.state = state
        status.end_time.CopyFrom(now())


def objects_of(record: PlanRecord) -> set[str]:
    return {record.plan_object, record.earlier_object} - {""}


class Plans:
    def __init__(self, bus: Bus) -> None:
        self.jobs = WorkQueue(bus, JOBS)
        self.objects = Objects(bus)
        self._bus = bus
        self._records = Records(bus, PLANS_BUCKET, PlanRecord)
        self._settled_up_to = 0

    async def add(self, record: PlanRecord, earlier: model_pb2.Plan | None = None) -> PlanRecord:
        """The new plan, or the one that holds the same request id."""
        key = _key_of_request(record.status.request_id or secrets.token_hex())
        record.status.id, record.status.state = key + secrets.token_hex(TAIL_DIGITS // 2), PLAN_STATE_QUEUED
        record.status.create_time.CopyFrom(now())
        if earlier is not None:
            record.earlier_object = await self.objects.put(record.status.id, earlier)
        return await self._records.create(key, record)

    async def of_request(self, request_id: str) -> PlanRecord | None:
        return await self._records.get(_key_of_request(request_id)) if request_id else None

    async def get(self, plan_id: str) -> PlanRecord:
        """Raises NotFoundError, as does all that takes an id."""
        return _named(plan_id, await self._records.get(_key(plan_id)))

    async def all(self) -> list[PlanRecord]:
        return await self._records.all()

    async def unsettled(self) -> list[PlanRecord]:
        """The plans whose end is not announced. Each call reads only from the oldest that the last one found."""
        found: dict[str, PlanRecord] = {}
        settled_up_to = self._settled_up_to
        async for revision, record in self._records.since(settled_up_to):
            if not record.announced:
                found[record.status.id] = record
            elif not found:
                settled_up_to = revision
        self._settled_up_to = settled_up_to
        return list(found.values())

    async def update(self, plan_id: str, change: Callable[[PlanRecord], None]) -> PlanRecord:
        return _named(plan_id, await self._records.update(_key(plan_id), lambda old: change(_named(plan_id, old))))

    async def best(self, plan_id: str) -> model_pb2.Plan:
        """Raises NotNowError if there is none."""
        missing = ""
        while (record := await self.get(plan_id)).plan_object != missing:
            plan = await self.objects.get(record.plan_object, model_pb2.Plan)
            if plan is not None:
                if record.status.state != PLAN_STATE_SUCCEEDED:
                    plan.ending = model_pb2.ENDING_INTERRUPTED
                return plan
            missing = record.plan_object  # a better one has just taken its place
        raise NotNowError("the search has no complete plan to give")

    async def earlier(self, record: PlanRecord) -> model_pb2.Plan | None:
        """The plan that this one starts from, if any."""
        if not record.earlier_object:
            return None
        if (plan := await self.objects.get(record.earlier_object, model_pb2.Plan)) is None:
            raise NotFoundError("the plan to start from is no longer in the store")
        return plan

    async def follow_up(self, record: PlanRecord) -> None:
        """Do what the record's state calls for. It is safe to repeat, by any number at once."""
        if not has_ended(record.status):
            await self.jobs.add(record.status.id)
        elif not record.announced:
            await self._announce(record.status)

    async def delete(self, record: PlanRecord) -> None:
        await self.follow_up(record)
        await self._records.delete(_key(record.status.id))
        for name in objects_of(record):
            await self.objects.delete(name)

    async def _announce(self, status: PlanStatus) -> None:
        result = await self.best(status.id) if status.state == PLAN_STATE_SUCCEEDED else None
        for event in events_of(status, result):
            headers = {Header.MSG_ID.value: event.id}
            await self._bus.jetstream.publish(subject_of(event), event.SerializeToString(), headers=headers)
        await self.jobs.withdraw(status.id)
        await self.update(status.id, lambda record: setattr(record, "announced", True))
        state = PlanState.Name(status.state).removeprefix("PLAN_STATE_").lower()
        PLANS_ENDED.labels(state).inc()
        log.info("plan ended", plan_id=status.id, state=state)


def _key_of_request(request_id: str) -> str:
    return hashlib.sha256(request_id.encode()).hexdigest()[:KEY_DIGITS]


def _key(plan_id: str) -> str:
    if not re.fullmatch(f"[0-9a-f]{{{KEY_DIGITS + TAIL_DIGITS}}}", plan_id):
        raise _no_such(plan_id)
    return plan_id[:KEY_DIGITS]


def _named(plan_id: str, record: PlanRecord | None) -> PlanRecord:
    if record is None or record.status.id != plan_id:
        raise _no_such(plan_id)
    return record


def _no_such(plan_id: str) -> NotFoundError:
    return NotFoundError(f"there is no plan {plan_id!r}")
