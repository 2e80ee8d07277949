"""Shards, prices and offers: the pricing seam, as it crosses NATS."""

import secrets
from collections.abc import Iterator
from importlib.metadata import version
from typing import cast

import numpy as np

from crewplan.generation.pricing import STEP, Effort, Offer, Prices, Shard
from crewplan.model.settings import AirportClass
from crewplan_proto.internal.v1 import work_pb2
from crewplan_services.bus.topology import MAX_BODY_BYTES

RELEASE = version("crewplan")


def shard_message(shard: Shard) -> work_pb2.Shard:
    return work_pb2.Shard(
        aircraft_type=shard.type, base=shard.base, day_off=shard.day_off, airport_class=shard.airport_class
    )


def shard_from(message: work_pb2.Shard) -> Shard:
    return Shard(message.aircraft_type, message.base, message.day_off, cast(AirportClass, message.airport_class))


def prices_message(prices: Prices) -> work_pb2.Prices:
    return work_pb2.Prices(
        rows=prices.rows.astype(np.float64, copy=False).tobytes(),
        positioning_cost=prices.positioning_cost,
        threshold=prices.threshold,
        max_lines=prices.max_lines,
        effort=prices.effort,
        followers=prices.followers.astype(np.int32, copy=False).tobytes(),
    )


def prices_from(message: work_pb2.Prices) -> Prices:
    """Arrays are made from a bytearray: numba would compile anew for one that is read-only."""
    return Prices(
        rows=np.frombuffer(bytearray(message.rows), np.float64),
        positioning_cost=message.positioning_cost,
        threshold=message.threshold,
        max_lines=message.max_lines,
        effort=Effort(message.effort),
        followers=np.frombuffer(bytearray(message.followers), np.int32),
    )


def offer_message(offer: Offer) -> work_pb2.Offer:
    offsets = offer.offsets.astype(np.int32, copy=False)
    return work_pb2.Offer(ceiling=offer.ceiling, steps=offer.steps.tobytes(), offsets=offsets.tobytes())


def offer_from(message: work_pb2.Offer) -> Offer:
    return Offer(
        ceiling=message.ceiling,
        steps=np.frombuffer(bytearray(message.steps), STEP),
        offsets=np.frombuffer(bytearray(message.offsets), np.int32),
    )


def pieces(answer: work_pb2.PricingAnswer) -> Iterator[work_pb2.Piece]:
    data, mark = answer.SerializeToString(), secrets.randbits(64)
    starts = range(0, len(data) or 1, MAX_BODY_BYTES)
    for index, start in enumerate(starts):
        yield work_pb2.Piece(answer=mark, index=index, count=len(starts), data=data[start : start + MAX_BODY_BYTES])


class Assembly:
    """Puts an answer together from pieces, which may come twice, and from more than one generator."""

    def __init__(self) -> None:
        self._slices: dict[int, dict[int, bytes]] = {}

    def add(self, piece: work_pb2.Piece) -> work_pb2.PricingAnswer | None:
        """The answer, once it is whole."""
        slices = self._slices.setdefault(piece.answer, {})
        slices[piece.index] = piece.data
        if len(slices) < piece.count:
            return None
        return work_pb2.PricingAnswer.FromString(b"".join(slices[index] for index in range(piece.count)))
