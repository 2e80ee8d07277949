"""Takes pricing tasks from the queue, and answers each to the solver that asked."""

import asyncio

import structlog
from nats.aio.msg import Msg
from prometheus_client import Counter

from crewplan.generation.local import LocalPricer, compile_kernel, usable_cores
from crewplan.model.week import Week
from crewplan_proto.internal.v1.work_pb2 import PricingAnswer, PricingTask
from crewplan_services.bus.connection import Bus, persistently
from crewplan_services.bus.topology import TASKS
from crewplan_services.bus.work_queue import TRIES_AMONG_OTHERS, Outcome, WorkQueue
from crewplan_services.generator.tasks import price, price_apart, shards_of
from crewplan_services.logs import logger
from crewplan_services.state.programmes import WEEKS_KEPT, Programmes
from crewplan_services.state.recent import Recent
from crewplan_services.wire.pricing import RELEASE, pieces

log = logger(__name__)

TASKS_ANSWERED = Counter("crewplan_pricing_tasks", "Pricing tasks that were answered", ["outcome"])
SHARDS_PRICED = Counter("crewplan_shards_priced", "Shards that were priced")
PRICING_SECONDS = Counter("crewplan_pricing_seconds", "Time spent on pricing, over all threads")


class Worker:
    """Holds nothing but a cache, so any worker can take any task."""

    def __init__(self, bus: Bus, programmes: Programmes) -> None:
        self._bus, self._programmes = bus, programmes
        self._threads = bus.settings.generator_threads or usable_cores()
        # A pricer that drops out may still be in use, so it is not closed. Its threads end when it is collected.
        self._pricers = Recent(self._new_pricer, WEEKS_KEPT)

    async def keep_working(self) -> None:
        await WorkQueue(self._bus, TASKS).work(self._handle, self._threads)

    async def _new_pricer(self, programme_id: str) -> LocalPricer:
        week = await self._week(programme_id)
        await asyncio.to_thread(compile_kernel, week.settings.rules.preset)
        return LocalPricer(week, self._threads)

    async def _week(self, programme_id: str) -> Week:
        return await persistently(lambda: self._programmes.week(programme_id))

    async def _handle(self, message: Msg) -> Outcome:
        task = PricingTask.FromString(message.data)
        structlog.contextvars.bind_contextvars(plan_id=task.plan_id)
        if task.release != RELEASE:  # the solver offers it again, until a generator of its own release takes it
            log.warning("dropped a task of another release", theirs=task.release, ours=RELEASE)
            return Outcome.DONE
        answer = await self._answer(task, message.metadata.num_delivered)
        if answer.failure:
            log.error("gave a task up", reason=answer.failure)
        for piece in pieces(answer):
            await self._bus.client.publish(task.reply_subject, piece.SerializeToString())
        TASKS_ANSWERED.labels("failed" if answer.failure else "priced").inc()
        SHARDS_PRICED.inc(len(answer.offers))
        PRICING_SECONDS.inc(sum(answer.seconds))
        return Outcome.DONE

    async def _answer(self, task: PricingTask, delivery: int) -> PricingAnswer:
        """Raises on an early try, so that the task comes again. What fails in a process of its own has failed."""
        if delivery > (tries := self._bus.settings.max_attempts):
            return PricingAnswer(failure=f"{tries} generators in a row failed to price {shards_of(task)}")
        if not task.shards:  # the solver only wants to hear when the kernel is ready
            await self._pricers.get(task.programme_id)
            return PricingAnswer()
        if delivery > TRIES_AMONG_OTHERS:
            return await asyncio.to_thread(price_apart, await self._week(task.programme_id), task)
        return await asyncio.to_thread(price, await self._pricers.get(task.programme_id), task)
