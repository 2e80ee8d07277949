"""Takes plans from the queue, and sees each to its end and its events."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager, suppress

import structlog
from nats.aio.msg import Msg
from prometheus_client import Gauge

from crewplan_proto.internal.v1.storage_pb2 import PlanRecord
from crewplan_proto.v1.status_pb2 import PLAN_STATE_QUEUED, PLAN_STATE_RUNNING
from crewplan_services.bus.connection import OUTAGES, Bus, persistently
from crewplan_services.bus.work_queue import TRIES_AMONG_OTHERS, Outcome
from crewplan_services.errors import GaveUpError, NotFoundError
from crewplan_services.logs import logger
from crewplan_services.solver.attempt import Attempt, fail
from crewplan_services.state.plans import Plans, has_ended
from crewplan_services.state.programmes import Programmes

log = logger(__name__)

PLANS_RUNNING = Gauge("crewplan_plans_running", "Plans that this solver works on")


class Worker:
    def __init__(self, bus: Bus) -> None:
        self._bus, self._programmes, self._plans = bus, Programmes(bus), Plans(bus)
        self._places = asyncio.Semaphore(bus.settings.plans_per_solver)
        self._door = asyncio.Lock()

    async def keep_working(self) -> None:
        await self._plans.jobs.work(self._handle, self._bus.settings.plans_per_solver)

    async def _handle(self, job: Msg) -> Outcome:
        """A job is only a subject that ends in a plan's id. The record says what, if anything, is left to do."""
        plan_id = job.subject.rpartition(".")[2]
        structlog.contextvars.bind_contextvars(plan_id=plan_id)
        with suppress(NotFoundError):  # it was cancelled and deleted
            async with self._room_for(await persistently(lambda: self._plans.get(plan_id))):
                record = await persistently(lambda: self._plans.update(plan_id, self._claim))
                if not has_ended(record.status):
                    await self._attempt(record)
                    record = await persistently(lambda: self._plans.get(plan_id))
            if not has_ended(record.status):
                log.info("another solver has taken over")
                return Outcome.NOT_MINE
            await persistently(lambda: self._plans.follow_up(record))
        return Outcome.DONE

    @asynccontextmanager
    async def _room_for(self, record: PlanRecord) -> AsyncIterator[None]:
        """A plan that has lost solvers before runs alone, so that one which kills them takes no other with it."""
        is_suspect = _solvers_lost(record) >= TRIES_AMONG_OTHERS and not has_ended(record.status)
        async with AsyncExitStack() as held:
            async with self._door:
                for _ in range(self._bus.settings.plans_per_solver if is_suspect else 1):
                    await held.enter_async_context(self._places)
            yield

    def _claim(self, record: PlanRecord) -> None:
        status = record.status
        if has_ended(status):
            return
        if (lost := _solvers_lost(record)) >= self._bus.settings.max_attempts:
            fail(record, GaveUpError(f"{lost} solvers were lost while they worked on this plan"))
        else:
            status.state = PLAN_STATE_RUNNING
            status.attempts += 1

    async def _attempt(self, claimed: PlanRecord) -> None:
        log.info("plan taken up", attempt=claimed.status.attempts)
        attempt = Attempt(self._bus, self._programmes, self._plans, claimed)

        def hand_back(record: PlanRecord) -> None:
            if attempt.holds(record):
                record.status.state = PLAN_STATE_QUEUED
                record.handed_back += 1

        try:
            with PLANS_RUNNING.track_inprogress():
                await attempt.run()
        except asyncio.CancelledError:  # this solver is shutting down
            with suppress(*OUTAGES, NotFoundError):
                await self._plans.update(claimed.status.id, hand_back)
            raise


def _solvers_lost(record: PlanRecord) -> int:
    """For a plan whose job has come round again."""
    return record.status.attempts - record.handed_back
