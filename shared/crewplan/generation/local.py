"""The pricer that runs shards on this machine's cores."""

import os
import threading
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from itertools import repeat
from typing import Self

import numpy as np

from crewplan.generation.network import Network
from crewplan.generation.pricing import Effort, Offer, Prices, Shard
from crewplan.generation.shard_search import ShardSearch
from crewplan.model.programme import Flight, Programme
from crewplan.model.settings import Settings
from crewplan.model.settings.crew import Preset
from crewplan.model.week import Week
from crewplan.readers.week import make_week
from crewplan.rules import rules_for


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def compile_kernel(preset: Preset = "points") -> None:
    """Compile a preset's pricing code, or load it from the cache, so that no search has to wait for that."""
    flight = Flight("1", "A", ("CPH", "CPH"), start=0, minutes=60)
    settings = Settings.model_validate({"rules": {"preset": preset}})
    network = Network(rules_for(make_week(Programme((flight,), date(2026, 7, 1)), settings), "A"))
    ShardSearch(network).price(network.shards()[0], Prices(np.ones(len(network.rows)), 0, 0, 1, Effort.QUICK))


class LocalPricer:
    """Use it as a context manager, or call `close`. By default it has a thread for each core."""

    def __init__(self, week: Week, threads: int | None = None) -> None:
        self._week = week
        # Two queues, or each cheap round of a dive would wait for a dear round of the proof beside it.
        self._cheap, self._dear = (ThreadPoolExecutor(threads or usable_cores(), "pricer") for _ in range(2))
        self._searches: dict[str, ShardSearch] = {}
        self._lock = threading.Lock()

    def price(self, shards: Sequence[Shard], prices: Prices) -> list[Offer]:
        if not shards:
            return []
        search = self._search(shards[0].type)
        if len(shards) == 1 or search.is_slight(prices):  # then another thread would only be waited for
            return [search.price(shard, prices) for shard in shards]
        threads = self._cheap if prices.effort <= Effort.BROAD else self._dear
        return list(threads.map(search.price, shards, repeat(prices)))

    def _search(self, aircraft_type: str) -> ShardSearch:
        with self._lock:
            if aircraft_type not in self._searches:
                self._searches[aircraft_type] = ShardSearch(Network(rules_for(self._week, aircraft_type)))
            return self._searches[aircraft_type]

    def close(self) -> None:
        self._cheap.shutdown(cancel_futures=True)
        self._dear.shutdown(cancel_futures=True)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
