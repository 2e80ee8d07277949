"""Runs the kernel on one shard: sets its task, gives it room, and reads its lines back."""

import threading
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from crewplan.compiled import Flags, Floats, dtype_of, empty_table, table
from crewplan.generation.ceiling import Plane, lowest_ceiling
from crewplan.generation.kernel.labelling import search_shard
from crewplan.generation.kernel.outlook import HOURS
from crewplan.generation.kernel.records import (
    NONE,
    SCRATCH_SLOTS,
    Appointment,
    Budget,
    Finish,
    Front,
    Label,
    Limits,
    Search,
    Step,
    Tally,
    Task,
    Trail,
)
from crewplan.generation.kernel.trail import copy_steps, count_steps
from crewplan.generation.network import Network
from crewplan.generation.pricing import CLOSED, Effort, Offer, Prices, Shard
from crewplan.generation.tables import Tables
from crewplan.generation.tasks import task_for
from crewplan.model.clock import WEEK
from crewplan.model.settings import AIRPORT_CLASSES
from crewplan.rules.sums import Measure

SUM_FIELDS = {Measure.BLOCK: "block", Measure.DUTY: "duty", Measure.FDP: "fdp"}
"""Of a task, and of a finish."""

MOST_CAPPED_LABELS = 400
"""In one front of a search for a ceiling. Beyond it, a cap is replaced by a charge."""
MOST_CHARGED_LABELS = 2000
"""With no cap left to replace. It keeps the time and the memory of one shard within bounds."""

FEW_ROWS = 200

Finishes = NDArray[np.void]


class Room(threading.local):
    """The kernel's working memory, which each thread keeps from one search to the next."""

    def __init__(self, label: type[Label], places: int, legs: int, rows: int) -> None:
        self._label = label
        self.fronts = empty_table(Front, 2 * places + 1)
        self.labels = empty_table(label, (len(self.fronts), 32))
        self.outlook = np.empty((2 * places, HOURS))
        self.scratch = empty_table(label, len(SCRATCH_SLOTS))
        self.agenda = empty_table(Appointment, 1 << 12)
        self.appointed = empty_table(label, len(self.agenda))
        self.first_appointment = np.empty(WEEK + 1 + legs, np.int32)
        self.trail = empty_table(Trail, 1 << 14)
        self.finishes = empty_table(Finish, rows)
        self.tally: Any = empty_table(Tally, 1)[0]

    def grow(self) -> bool:
        """Make more of what the last search ran out of. False if it had enough."""
        if self.tally["out_of_front_room"]:
            self.labels = empty_table(self._label, (len(self.fronts), 2 * self.labels.shape[1]))
        if self.tally["trail_size"] >= len(self.trail) - 1:
            self.trail = empty_table(Trail, 4 * len(self.trail))
        if self.tally["agenda_size"] == len(self.agenda):
            self.agenda = empty_table(Appointment, 4 * len(self.agenda))
            self.appointed = empty_table(self._label, len(self.agenda))
        return bool(self.tally["out_of_front_room"] or self.tally["out_of_room"])


class ShardSearch:
    """Prices the shards of one aircraft type. Any number of threads may use it at once."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.tables = tables = Tables(network)
        self._limits = table(Limits, [tables.limits])[0]
        most_legs = max(len(timetable.legs) for timetable in tables.timetables.values())
        self._room = Room(tables.dialect.label, len(network.places), most_legs, len(network.rows))
        self._row_origins = np.array([tables.place_index[activity.origin] for activity in network.rows])

    def is_slight(self, prices: Prices) -> bool:
        """Whether the kernel will take no longer than the Python around it."""
        open_rows = int((prices.rows > CLOSED).sum())
        return self.tables.limits.is_plain and prices.effort <= Effort.BROAD and open_rows < FEW_ROWS

    def price(self, shard: Shard, prices: Prices) -> Offer:
        too_hard = self.network.row_classes > AIRPORT_CLASSES.index(shard.airport_class)
        prices = replace(prices, rows=np.where(too_hard, CLOSED, prices.rows))
        if prices.effort is Effort.RELAXED:
            return self._relaxed_offer(shard, prices, prices.threshold)
        figures = self.tables.dialect.figures
        finishes = self._run(shard, prices, figures, task_for(self.tables, shard, prices, prices.effort))
        is_exact = finishes is not None and not self.tables.dialect.relaxations
        if finishes is None:
            finishes = self._run(shard, prices, figures, task_for(self.tables, shard, prices, Effort.THOROUGH))
        assert finishes is not None
        offer = self._offer(finishes, prices.max_lines)
        if prices.effort is not Effort.EXACT:
            return offer
        best = float(finishes["value"].max(initial=prices.threshold))
        return replace(offer, ceiling=best if is_exact else self._relaxed_offer(shard, prices, best).ceiling)

    def _relaxed_offer(self, shard: Shard, prices: Prices, floor: float) -> Offer:
        """From the tightest relaxation whose fronts stay small. If none does, no line earns more than all prices."""
        task = task_for(self.tables, shard, prices, Effort.EXACT)._replace(threshold=-np.inf)
        for figures, charged, most_labels in self._relaxations():
            best_at = partial(self._best_plane, shard, prices, figures, task._replace(most_labels=most_labels), charged)
            if (ceiling := lowest_ceiling(best_at, len(charged), floor)) < np.inf:
                break
        else:
            ceiling = max(float(prices.rows.clip(0).sum()), floor)
        return replace(self._offer(self._finishes(), prices.max_lines), ceiling=ceiling)

    def _relaxations(self) -> Iterator[tuple[Any, tuple[Measure, ...], int]]:
        """The figures, the caps to charge for instead of keeping them, and the size of a front at which to give up.

        Charges lose most where a line holds few flights, and that is where the fronts stay small without them.
        """
        caps = tuple(self.tables.caps)
        *tighter, loosest = self.tables.dialect.relaxations or (self.tables.dialect.figures,)
        for charged in dict.fromkeys([(), tuple(measure for measure in caps if measure is not Measure.BLOCK), caps]):
            yield from ((figures, charged, MOST_CAPPED_LABELS) for figures in tighter)
            yield loosest, charged, MOST_CHARGED_LABELS if charged == caps else MOST_CAPPED_LABELS

    def _best_plane(
        self, shard: Shard, prices: Prices, figures: Any, task: Task, charged: Sequence[Measure], multipliers: Floats
    ) -> Plane | None:
        fields, caps = [SUM_FIELDS[each] for each in charged], np.array([self.tables.caps[each] for each in charged])
        costs = multipliers / caps.clip(1)
        budgets: dict[str, Any] = {field: Budget(cost=cost) for field, cost in zip(fields, costs, strict=True)}
        finishes = self._run(shard, prices, figures, task._replace(**budgets))
        if finishes is None:
            return None
        if not len(finishes):
            return Plane(-np.inf, np.zeros(len(caps)))
        best = finishes[finishes["value"].argmax()]
        used = np.array([best[field] for field in fields])
        return Plane(float(best["value"] + costs @ used), (caps - used) / caps.clip(1))

    def _run(self, shard: Shard, prices: Prices, figures: Any, task: Task) -> Finishes | None:
        """The best line that ends with each row. None if the search gave up."""
        room, packed = self._room, table(Task, [task])[0]
        followers = prices.followers if len(prices.followers) else np.full(len(prices.rows), NONE, np.int32)
        may_begin = prices.rows > CLOSED
        may_begin[followers[followers != NONE]] = False
        wanted = self._wanted_places(shard, prices.effort, may_begin)
        while True:
            search_shard(
                Search(
                    self.tables.timetables[shard.base],
                    self._limits,
                    figures,
                    packed,
                    prices.rows,
                    followers,
                    may_begin,
                    wanted,
                    room.fronts,
                    room.labels,
                    room.outlook,
                    room.scratch,
                    room.agenda,
                    room.appointed,
                    room.first_appointment,
                    room.trail,
                    room.finishes,
                    room.tally,
                )
            )
            if not room.grow():
                return None if room.tally["gave_up"] else self._finishes()

    def _finishes(self) -> Finishes:
        """Of this thread's last search."""
        finishes = np.asarray(self._room.finishes)
        return cast(Finishes, finishes[finishes["trail"] != NONE])

    def _wanted_places(self, shard: Shard, effort: Effort, may_begin: Flags) -> Flags:
        """Short of an exact search, members position only to home and to where open flights leave from."""
        wanted = np.full(len(self.network.places), effort >= Effort.EXACT)
        wanted[self._row_origins[may_begin]] = True
        wanted[self.tables.place_index[shard.base]] = True
        return wanted

    def _offer(self, finishes: Finishes, most: int) -> Offer:
        ends = finishes["trail"][np.argsort(-finishes["value"], kind="stable")[:most]]
        offsets = np.zeros(len(ends) + 1, np.int32)
        count_steps(self._room.trail, ends, offsets)
        steps = np.zeros(offsets[-1], dtype_of(Step))
        copy_steps(self._room.trail, ends, offsets, steps)
        return Offer(np.inf, steps, offsets)
