"""One solver's try at one plan. Its number fences it: once the record has a higher one, it can write nothing."""

import asyncio
import threading
import time
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, suppress
from functools import partial

from crewplan.errors import CrewplanError, InputError, Problem
from crewplan.model.plan import Plan
from crewplan.model.progress import Progress, Stage
from crewplan.model.week import Week
from crewplan.planning import plan_week
from crewplan.rules import LAWS, rules_for
from crewplan.staffing.demand import demands_by_rank
from crewplan_proto.internal.v1.storage_pb2 import PlanRecord
from crewplan_proto.v1 import status_pb2
from crewplan_services.bus.connection import OUTAGES, Bus, persistently
from crewplan_services.errors import GaveUpError, NotFoundError
from crewplan_services.logs import logger
from crewplan_services.solver.audits import require_legal
from crewplan_services.solver.pricer import RemotePricer
from crewplan_services.state.plans import Plans, end, has_ended
from crewplan_services.state.programmes import Programmes
from crewplan_services.wire.plans import plan_from, plan_message, progress_message
from crewplan_services.wire.problems import problems_message
from crewplan_services.wire.times import Calendar

log = logger(__name__)

REPORT_SECONDS = 0.25
MAX_REASON_BYTES = 100_000
KEEPING_SHARE = 0.05
"""The share of the time that may go to storing and auditing the best plan so far."""

SERVICE_MEND = "See the services' logs for this plan's id, and start the plan again"


def fail(record: PlanRecord, error: Exception) -> None:
    if isinstance(error, CrewplanError):
        is_input = isinstance(error, InputError)
        kind = status_pb2.FAILURE_KIND_BAD_INPUT if is_input else status_pb2.FAILURE_KIND_NO_LEGAL_PLAN
        problems = error.problems
    else:
        kind = status_pb2.FAILURE_KIND_SERVICE
        cause = str(error) if isinstance(error, GaveUpError | NotFoundError) else f"the solver raised {error!r}"
        problems = (Problem(cause, SERVICE_MEND),)
    record.status.failure.CopyFrom(status_pb2.Failure(kind=kind, reasons=problems_message(problems, MAX_REASON_BYTES)))
    end(record.status, status_pb2.PLAN_STATE_FAILED)


class Attempt:
    def __init__(self, bus: Bus, programmes: Programmes, plans: Plans, claimed: PlanRecord) -> None:
        self._bus, self._programmes, self._plans = bus, programmes, plans
        self._claimed, self._status = claimed, claimed.status
        self._seconds = claimed.status.time_limit.ToNanoseconds() / 1e9
        self._progress: dict[tuple[str, str], Progress] = {}
        self._best: Plan | None = None

    def holds(self, record: PlanRecord) -> bool:
        return record.status.attempts == self._status.attempts and not has_ended(record.status)

    async def run(self) -> None:
        """Return once the plan has ended, by this attempt or by a cancellation, or another attempt has taken over."""
        tasks = [asyncio.create_task(self._plan()), asyncio.create_task(self._report_while_held())]
        try:
            ended, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
        finally:
            for task in tasks:
                task.cancel()
            await asyncio.wait(tasks)
        for task in ended:
            task.result()

    async def _plan(self) -> None:
        try:
            week = await persistently(lambda: self._programmes.week(self._status.programme_id))
            stored = await persistently(lambda: self._plans.earlier(self._claimed))
            earlier = None if stored is None else await asyncio.to_thread(plan_from, stored, Calendar(week.week_of))
            if week.settings.rules.preset in LAWS:
                await self._await_kernel(week)
            await self._keep(await self._search(week, earlier), is_result=True)
        except Exception as error:
            log.warning("plan failed", exc_info=not isinstance(error, CrewplanError | GaveUpError), error=str(error))
            await self._write(partial(fail, error=error))

    @asynccontextmanager
    async def _pricer(self) -> AsyncIterator[RemotePricer]:
        pricer = RemotePricer(self._bus, self._status.id, self._status.programme_id)
        async with pricer.connected(self._seconds + self._bus.settings.patience_seconds):
            yield pricer

    async def _await_kernel(self, week: Week) -> None:
        """A generator compiles a law's kernel when it first meets the law. As in a local run, the time limit waits."""
        for name in week.types:
            for rank in await asyncio.to_thread(demands_by_rank, rules_for(week, name)):
                self._note_progress(Progress(name, rank, Stage.COMPILING, None, 0))
        async with self._pricer() as pricer:
            await asyncio.to_thread(pricer.await_kernel)

    async def _search(self, week: Week, earlier: Plan | None) -> Plan:
        stop = threading.Event()
        keeper = asyncio.create_task(self._keep_best_so_far())
        try:
            async with self._pricer() as pricer:
                return await asyncio.to_thread(
                    plan_week,
                    week,
                    earlier=earlier,
                    time_limit=self._seconds,
                    seed=self._status.seed,
                    pricer=pricer,
                    on_progress=self._note_progress,
                    on_plan=self._note_plan,
                    stop=stop,
                )
        finally:
            stop.set()
            keeper.cancel()

    def _note_progress(self, progress: Progress) -> None:
        self._progress[progress.type, progress.rank] = progress

    def _note_plan(self, plan: Plan) -> None:
        self._best = plan

    async def _report_while_held(self) -> None:
        while self.holds(await self._write(lambda _: None)):
            await asyncio.sleep(REPORT_SECONDS)

    async def _keep_best_so_far(self) -> None:
        kept = None
        while True:
            started = time.monotonic()
            if (best := self._best) is not None and best is not kept:
                try:
                    await self._keep(best, is_result=False)
                except GaveUpError as error:
                    log.warning("the best plan so far was not kept", error=str(error))
                kept = best
            pause = (time.monotonic() - started) / KEEPING_SHARE
            await asyncio.sleep(min(max(pause, REPORT_SECONDS), self._bus.settings.ack_wait_seconds))

    async def _keep(self, plan: Plan, is_result: bool) -> None:
        """Store the plan, have it audited, and only then let the record name it."""
        message = await asyncio.to_thread(plan_message, plan)
        name = await persistently(lambda: self._plans.objects.put(self._status.id, message))
        await require_legal(self._bus, self._status, name)
        unused = {name}

        def adopt(record: PlanRecord) -> None:
            status = record.status
            # An earlier attempt may have come further than this one has yet.
            if is_result or not record.plan_object or plan.headcount <= status.headcount:
                unused.add(record.plan_object)
                record.plan_object, status.headcount, status.lower_bound = name, plan.headcount, plan.lower_bound
            if is_result:
                end(status, status_pb2.PLAN_STATE_SUCCEEDED)

        record = await self._write(adopt)
        for each in unused - {"", record.plan_object}:
            with suppress(*OUTAGES):  # housekeeping finds what is left
                await self._plans.objects.delete(each)

    async def _write(self, change: Callable[[PlanRecord], None]) -> PlanRecord:
        """Apply the change and the latest progress, if this attempt still holds the plan."""

        def fenced(record: PlanRecord) -> None:
            if self.holds(record):
                record.status.ClearField("progress")
                record.status.progress.extend(map(progress_message, list(self._progress.values())))
                change(record)

        return await persistently(lambda: self._plans.update(self._status.id, fenced))
