"""Lines as columns of the zero-one model, held in arrays so that thousands can be handled at once."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from crewplan.compiled import Flags, Floats, Ints
from crewplan.generation.kernel.records import FLIGHT, STANDBY
from crewplan.generation.pricing import Offer, Shard

Scalar = TypeVar("Scalar", bound=np.generic)


class Itinerary(NamedTuple):
    """A line as it was generated. A column may have given up some of its rows since."""

    base: str
    steps: NDArray[np.void]


@dataclass(frozen=True, eq=False)
class Columns:
    """Column j takes `rows[offsets[j]:offsets[j + 1]]`, which is never empty."""

    offsets: Ints
    rows: Ints
    positioning: Floats
    """Minutes of deadheads and transfers."""
    itineraries: NDArray[np.object_]
    """Each an `Itinerary` from the kernel, or a `Line` from the enumeration or an earlier plan."""

    @classmethod
    def of(cls, sizes: Ints, rows: Ints, positioning: Floats, itineraries: NDArray[np.object_]) -> "Columns":
        offsets = np.zeros(len(sizes) + 1, np.int32)
        np.cumsum(sizes, out=offsets[1:])
        return cls(offsets, rows, positioning, itineraries)

    @classmethod
    def none(cls) -> "Columns":
        return cls.of(np.zeros(0, np.int32), np.zeros(0, np.int32), np.zeros(0), np.zeros(0, object))

    @classmethod
    def offered(cls, shards: Sequence[Shard], offers: Sequence[Offer]) -> "Columns":
        itineraries = [
            Itinerary(shard.base, offer.steps[start:end])
            for shard, offer in zip(shards, offers, strict=True)
            for start, end in pairwise(offer.offsets.tolist())
        ]
        if not itineraries:
            return cls.none()
        kinds, indices, minutes = (
            np.concatenate([offer.steps[field] for offer in offers]) for field in ("kind", "index", "minutes")
        )
        starts = np.cumsum([0, *(len(itinerary.steps) for itinerary in itineraries[:-1])])
        covers = (kinds == FLIGHT) | (kinds == STANDBY)
        return cls.of(
            np.add.reduceat(covers, starts, dtype=np.int32),
            indices[covers],
            np.add.reduceat(np.where(covers, 0.0, minutes), starts),
            np.fromiter(itineraries, object),
        )

    def __len__(self) -> int:
        return len(self.positioning)

    def __add__(self, other: "Columns") -> "Columns":
        return Columns.of(
            np.concatenate([self.sizes, other.sizes]),
            np.concatenate([self.rows, other.rows]),
            np.concatenate([self.positioning, other.positioning]),
            np.concatenate([self.itineraries, other.itineraries]),
        )

    def __getitem__(self, which: Flags | NDArray[np.integer] | list[int]) -> "Columns":
        sizes = self.sizes[which]
        entries = np.repeat(self.offsets[:-1][which] - np.cumsum(sizes) + sizes, sizes) + np.arange(sizes.sum())
        return Columns.of(sizes, self.rows[entries], self.positioning[which], self.itineraries[which])

    @cached_property
    def sizes(self) -> Ints:
        return np.diff(self.offsets)

    @property
    def is_carried(self) -> Flags:
        """For each column, whether it came as a whole `Line`, and not from the kernel."""
        return np.array([not isinstance(each, Itinerary) for each in self.itineraries], bool)

    def rows_of(self, column: int) -> Ints:
        return self.rows[self.offsets[column] : self.offsets[column + 1]]

    def total(self, by_row: NDArray[Scalar]) -> NDArray[Scalar]:
        """For each column, the sum over its rows."""
        return np.add.reduceat(by_row[self.rows], self.offsets[:-1])

    def highest(self, by_row: NDArray[Scalar]) -> NDArray[Scalar]:
        return np.maximum.reduceat(by_row[self.rows], self.offsets[:-1])

    def cover(self, row_count: int) -> NDArray[np.intp]:
        """For each row, the number of columns that take it."""
        return np.bincount(self.rows, minlength=row_count)

    def keeping(self, entries: Flags, riding_minutes: Floats) -> tuple["Columns", Flags]:
        """Give up the entries of `rows` that are not marked; an infinite riding time ends the column instead.

        Also returns which columns are left.
        """
        starts = self.offsets[:-1]
        sizes = np.add.reduceat(entries, starts, dtype=np.int32)
        positioning = self.positioning + np.add.reduceat(np.where(entries, 0.0, riding_minutes[self.rows]), starts)
        left = (sizes > 0) & np.isfinite(positioning)
        rows = self.rows[entries & np.repeat(left, self.sizes)]
        return Columns.of(sizes[left], rows, positioning[left], self.itineraries[left]), left
