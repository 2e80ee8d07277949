"""The pricer that sends shards to the generators. It is all that differs from a local run."""

import asyncio
import itertools
import secrets
import threading
import time
from collections.abc import AsyncIterator, Sequence
from concurrent.futures import Future
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass, field

from nats.aio.msg import Msg

from crewplan.generation.pricing import Effort, Offer, Prices, Shard
from crewplan_proto.internal.v1.work_pb2 import Piece, PricingAnswer, PricingTask
from crewplan_services.bus.connection import OUTAGES, Bus
from crewplan_services.bus.topology import ANSWERS_SUBJECT, TASKS
from crewplan_services.bus.work_queue import WorkQueue
from crewplan_services.errors import GaveUpError
from crewplan_services.solver.batching import AMPLE_TASK_SECONDS, batched
from crewplan_services.wire.pricing import RELEASE, Assembly, offer_from, prices_message, shard_message

TEND_SECONDS = 0.5


@dataclass
class _Open:
    """A task that waits for its answer."""

    number: int
    body: bytes
    answer: Future[PricingAnswer] = field(default_factory=Future)
    assembly: Assembly = field(default_factory=Assembly)
    made_at: float = field(default_factory=time.monotonic)


class RemotePricer:
    """`price` blocks, and is for the search's threads. All else runs on the event loop.

    Neither a task nor its answer is confirmed. A task that is still open is offered again, and the queue refuses it
    while it holds the first one; so whatever is lost, with a generator or with NATS itself, is made up.
    """

    def __init__(self, bus: Bus, plan_id: str, programme_id: str) -> None:
        self._bus, self._queue, self._loop = bus, WorkQueue(bus, TASKS), asyncio.get_running_loop()
        self._blank = PricingTask(plan_id=plan_id, programme_id=programme_id, release=RELEASE)
        self._name = f"{plan_id}.{secrets.token_hex(4)}"  # an earlier attempt's answers must not reach this one
        self._numbers = itertools.count()
        self._open: dict[int, _Open] = {}
        self._lock = threading.Lock()
        self._refusal: Exception | None = None
        self._to_offer: asyncio.Queue[list[_Open]] = asyncio.Queue()
        self._seconds: dict[tuple[Shard, Effort], float] = {}
        self._hands = 1

    def price(self, shards: Sequence[Shard], prices: Prices) -> list[Offer]:
        """Raises GaveUpError if a shard keeps failing, or the generators stay silent."""
        guesses = [self._seconds.get((shard, prices.effort), AMPLE_TASK_SECONDS) for shard in shards]
        batches = batched(guesses, self._hands)
        tasks = self._send([[shards[position] for position in batch] for batch in batches], prices)
        offers: dict[int, Offer] = {}
        for batch, task in zip(batches, tasks, strict=True):
            answer = task.answer.result()
            for position, offer, seconds in zip(batch, answer.offers, answer.seconds, strict=True):
                offers[position] = offer_from(offer)
                self._seconds[shards[position], prices.effort] = seconds
        return [offers[position] for position in range(len(shards))]

    def await_kernel(self) -> None:
        """Blocks until a generator has compiled the programme's kernel. It raises as `price` does."""
        [task] = self._send([[]], None)
        task.answer.result()

    @asynccontextmanager
    async def connected(self, seconds: float) -> AsyncIterator[None]:
        """`price` works within this, for at most `seconds`. Afterwards it raises, and so ends the search."""
        answers = await self._bus.client.subscribe(f"{ANSWERS_SUBJECT}.{self._name}.*", cb=self._receive)
        chores = [asyncio.create_task(self._keep_offering()), asyncio.create_task(self._keep_tending(seconds))]
        try:
            yield
        finally:
            self._refuse(GaveUpError("the attempt is over"))
            for chore in chores:
                chore.cancel()
            with suppress(*OUTAGES):
                await answers.unsubscribe()
                await self._queue.withdraw(f"{self._name}.*")

    def _send(self, batches: list[list[Shard]], prices: Prices | None) -> list[_Open]:
        message = PricingTask(prices=None if prices is None else prices_message(prices))
        message.MergeFrom(self._blank)
        tasks = []
        for batch in batches:
            number = next(self._numbers)
            message.reply_subject = f"{ANSWERS_SUBJECT}.{self._name}.{number}"
            message.ClearField("shards")
            message.shards.extend(map(shard_message, batch))
            tasks.append(_Open(number, message.SerializeToString()))
        with self._lock:
            if self._refusal:
                raise self._refusal
            self._open.update((task.number, task) for task in tasks)
        self._loop.call_soon_threadsafe(self._to_offer.put_nowait, tasks)
        return tasks

    async def _keep_offering(self) -> None:
        while True:
            for task in await self._to_offer.get():
                with suppress(*OUTAGES):
                    await self._queue.offer(f"{self._name}.{task.number}", task.body)

    async def _keep_tending(self, seconds: float) -> None:
        """Offer again what is overdue, and keep count of the generators' threads."""
        deadline = time.monotonic() + seconds
        while time.monotonic() < deadline:
            with self._lock:
                overdue = [task for task in self._open.values() if time.monotonic() - task.made_at > TEND_SECONDS]
            self._to_offer.put_nowait(overdue)
            with suppress(*OUTAGES):
                # A thread between two tasks is not counted, so believe a lower count only by degrees.
                self._hands = max(await self._queue.hands(), self._hands - 1)
            await asyncio.sleep(TEND_SECONDS)
        self._refuse(GaveUpError(f"the generators had not priced the shards after {seconds:g} s"))

    async def _receive(self, message: Msg) -> None:
        task = self._open.get(int(message.subject.rpartition(".")[2]))
        if task is None or (answer := task.assembly.add(Piece.FromString(message.data))) is None:
            return
        if answer.failure:
            self._refuse(GaveUpError(answer.failure))
            return
        with self._lock:
            del self._open[task.number]
        task.answer.set_result(answer)

    def _refuse(self, reason: Exception) -> None:
        """Fail every call, now and later, for the first reason."""
        with self._lock:
            self._refusal = self._refusal or reason
            waiting, self._open = self._open, {}
        for task in waiting.values():
            task.answer.set_exception(self._refusal)
