"""Prices one task: on the caller's thread, or in a process of its own if it may be what kills generators."""

import multiprocessing
import time
from contextlib import suppress
from multiprocessing.connection import Connection

from crewplan.generation.local import LocalPricer
from crewplan.model.week import Week
from crewplan_proto.internal.v1.work_pb2 import PricingAnswer, PricingTask, Shard
from crewplan_services.wire.pricing import offer_message, prices_from, shard_from


class ShardError(Exception):
    """Names the shard that failed."""


def price(pricer: LocalPricer, task: PricingTask) -> PricingAnswer:
    """One shard after another: a task is one thread's work, and the solver wants to know what each shard costs."""
    prices, answer = prices_from(task.prices), PricingAnswer()
    for shard in task.shards:
        started = time.perf_counter()
        try:
            [offer] = pricer.price([shard_from(shard)], prices)
        except Exception as error:
            raise ShardError(f"{_name(shard)} raised {error!r}") from error
        answer.seconds.append(time.perf_counter() - started)
        answer.offers.append(offer_message(offer))
    return answer


def price_apart(week: Week, task: PricingTask) -> PricingAnswer:
    """It takes seconds to start. But a crash then costs this task alone, and not those of other plans beside it."""
    spawner = multiprocessing.get_context("spawn")  # a fork of a process with gRPC's threads can hang
    receiver, sender = spawner.Pipe(duplex=False)
    child = spawner.Process(target=_send_answer, args=(week, task, sender), daemon=True)
    child.start()
    sender.close()
    try:
        return PricingAnswer.FromString(receiver.recv_bytes())
    except EOFError:
        child.join()
        return PricingAnswer(failure=f"a process died with status {child.exitcode} while it priced {shards_of(task)}")
    finally:
        receiver.close()
        child.join()


def _send_answer(week: Week, task: PricingTask, sender: Connection) -> None:
    try:
        with LocalPricer(week, threads=1) as pricer:
            answer = price(pricer, task)
    except ShardError as error:
        answer = PricingAnswer(failure=str(error))
    with suppress(BrokenPipeError):  # the generator has gone
        sender.send_bytes(answer.SerializeToString())


def shards_of(task: PricingTask) -> str:
    return "; ".join(map(_name, task.shards)) or "under this rule set"


def _name(shard: Shard) -> str:
    return (
        f"the shard of type {shard.aircraft_type}, base {shard.base}, "
        f"day off {shard.day_off} and class {shard.airport_class}"
    )
