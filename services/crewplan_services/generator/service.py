"""The call of proto/crewplan/v1/generator.proto."""
# ruff: noqa: N802  # gRPC names the methods

from collections.abc import AsyncIterator
from contextlib import aclosing
from functools import partial

from crewplan.generation.local import compile_kernel
from crewplan_proto.v1 import generator_pb2 as api
from crewplan_proto.v1.generator_pb2_grpc import GeneratorServiceServicer, add_GeneratorServiceServicer_to_server
from crewplan_services.bus.connection import Bus
from crewplan_services.errors import InvalidArgumentError
from crewplan_services.generator.enumeration import enumerated
from crewplan_services.generator.worker import Worker
from crewplan_services.runtime.calls import Context
from crewplan_services.runtime.host import Service
from crewplan_services.runtime.requests import Room, require_one_of, time_limit
from crewplan_services.state.programmes import Programmes

DEFAULT_LINES, MAX_LINES = 1000, 100_000
DEFAULT_SECONDS, MAX_SECONDS = 60, 600
ENUMERATIONS_AT_ONCE = 2


def assemble(bus: Bus) -> Service:
    compile_kernel()  # that of a law waits for the first plan under it: see Attempt._await_kernel
    programmes = Programmes(bus)
    return Service(
        name=api.DESCRIPTOR.services_by_name["GeneratorService"].full_name,
        add_to=partial(add_GeneratorServiceServicer_to_server, GeneratorService(programmes)),
        loops=[Worker(bus, programmes).keep_working],
    )


class GeneratorService(GeneratorServiceServicer):
    def __init__(self, programmes: Programmes) -> None:
        self._programmes = programmes
        self._room = Room(ENUMERATIONS_AT_ONCE, "enumerations")

    async def EnumerateRoundTrips(
        self, request: api.EnumerateRoundTripsRequest, _: Context
    ) -> AsyncIterator[api.EnumerateRoundTripsResponse]:
        seconds = time_limit(request.time_limit, DEFAULT_SECONDS, MAX_SECONDS)
        if not 0 <= request.max_lines <= MAX_LINES:
            raise InvalidArgumentError(f"max_lines must be from 1 to {MAX_LINES}, not {request.max_lines}")
        record = await self._programmes.get(request.programme_id)
        require_one_of("aircraft type", request.aircraft_type, record.programme.aircraft_types)
        if request.base:
            require_one_of("base", request.base, record.programme.bases)
        stored = await self._programmes.stored(record)

        end, room_for = api.ENUMERATION_END_COMPLETE, request.max_lines or DEFAULT_LINES
        with self._room.place():
            try:
                async with aclosing(enumerated(request, record.programme, stored, seconds)) as lines:
                    async for line in lines:
                        if not room_for:
                            end = api.ENUMERATION_END_MAX_LINES
                            break
                        room_for -= 1
                        yield api.EnumerateRoundTripsResponse(line=line)
            except TimeoutError:
                end = api.ENUMERATION_END_TIME_LIMIT
        yield api.EnumerateRoundTripsResponse(end=end)
