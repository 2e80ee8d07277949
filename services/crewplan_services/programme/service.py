"""The calls of proto/crewplan/v1/programme.proto."""
# ruff: noqa: N802  # gRPC names the methods

import asyncio
import hashlib
from collections.abc import AsyncIterator
from datetime import date

import grpc

from crewplan.readers.source import Source
from crewplan.readers.week import read_week
from crewplan_proto.internal.v1.storage_pb2 import PlanRecord
from crewplan_proto.v1 import model_pb2, rosters_pb2
from crewplan_proto.v1 import programme_pb2 as api
from crewplan_proto.v1.programme_pb2_grpc import ProgrammeServiceServicer, add_ProgrammeServiceServicer_to_server
from crewplan_proto.v1.rosters_pb2_grpc import add_RosterServiceServicer_to_server
from crewplan_proto.v1.status_pb2 import PLAN_STATE_CANCELLED, PLAN_STATE_UNSPECIFIED, PlanStatus
from crewplan_services.bus.connection import Bus
from crewplan_services.errors import AlreadyExistsError, LimitError, NotNowError
from crewplan_services.logs import logger
from crewplan_services.programme.housekeeping import Housekeeping
from crewplan_services.programme.rosters import RosterService
from crewplan_services.runtime.calls import Context
from crewplan_services.runtime.host import Service
from crewplan_services.runtime.requests import newest_first, page, require_short, time_limit
from crewplan_services.settings import MEBIBYTE
from crewplan_services.state.plans import Plans, end, has_ended
from crewplan_services.state.programmes import Programmes
from crewplan_services.state.rosters import Rosters
from crewplan_services.wire.plans import plan_from, plan_parts
from crewplan_services.wire.times import Calendar
from crewplan_services.wire.weeks import by_departure, settings_source

log = logger(__name__)

DEFAULT_TIME_LIMIT = 300
MAX_LABEL_LENGTH = 200
MAX_FILE_NAME_LENGTH = 4096
READS_AT_ONCE = 2
WATCH_SECONDS = 0.1


def assemble(bus: Bus) -> Service:
    servicer = ProgrammeService(bus)
    stores = servicer.programmes, servicer.plans, servicer.rosters
    housekeeping = Housekeeping(*stores, bus.settings)

    def add_to(server: grpc.aio.Server) -> None:
        add_ProgrammeServiceServicer_to_server(servicer, server)
        add_RosterServiceServicer_to_server(RosterService(*stores, servicer.admission), server)

    return Service(
        name=api.DESCRIPTOR.services_by_name["ProgrammeService"].full_name,
        add_to=add_to,
        loops=[housekeeping.keep_following_up, housekeeping.keep_expiring],
        other_names=[rosters_pb2.DESCRIPTOR.services_by_name["RosterService"].full_name],
    )


class ProgrammeService(ProgrammeServiceServicer):
    def __init__(self, bus: Bus) -> None:
        self.programmes, self.plans, self.rosters = Programmes(bus), Plans(bus), Rosters(bus)
        self._settings = bus.settings
        self._reading = asyncio.Semaphore(READS_AT_ONCE)
        self.admission = asyncio.Lock()
        """Keeps a look at the plans, and the step that rests on it, together."""

    async def CreateProgramme(self, request: api.CreateProgrammeRequest, _: Context) -> api.CreateProgrammeResponse:
        require_short("label", request.label, MAX_LABEL_LENGTH)
        for file in (request.programme, request.settings):
            require_short("a file's name", file.name, MAX_FILE_NAME_LENGTH)
        source = Source(request.programme.name or "the programme", request.programme.content)
        async with self._reading:
            week = await asyncio.to_thread(read_week, source, settings_source(request), request.rules or None)
        if len(week.flights) > (most := self._settings.max_flights):
            raise LimitError(f"the week has {len(week.flights)} flights, and this service takes at most {most}")
        return api.CreateProgrammeResponse(programme=await self.programmes.add(request, week))

    async def GetProgramme(self, request: api.GetProgrammeRequest, _: Context) -> api.GetProgrammeResponse:
        return api.GetProgrammeResponse(programme=(await self.programmes.get(request.programme_id)).programme)

    async def ListProgrammes(self, request: api.ListProgrammesRequest, _: Context) -> api.ListProgrammesResponse:
        every = (record.programme for record in await self.programmes.all())
        found, token = page([each for each in every if request.label in ("", each.label)], request, newest_first)
        return api.ListProgrammesResponse(programmes=found, next_page_token=token)

    async def ListFlights(self, request: api.ListFlightsRequest, _: Context) -> api.ListFlightsResponse:
        stored = await self.programmes.stored(await self.programmes.get(request.programme_id))
        flights, token = await asyncio.to_thread(page, stored.flights, request, by_departure)
        return api.ListFlightsResponse(flights=flights, next_page_token=token)

    async def DownloadProgramme(
        self, request: api.DownloadProgrammeRequest, _: Context
    ) -> AsyncIterator[api.DownloadProgrammeResponse]:
        upload = await self.programmes.upload(await self.programmes.get(request.programme_id))
        for piece in _pieces(upload.programme):
            yield api.DownloadProgrammeResponse(programme=piece)
        for piece in _pieces(upload.settings) if upload.HasField("settings") else ():
            yield api.DownloadProgrammeResponse(settings=piece)

    async def DeleteProgramme(self, request: api.DeleteProgrammeRequest, _: Context) -> api.DeleteProgrammeResponse:
        async with self.admission:
            record = await self.programmes.get(request.programme_id)
            if users := sum(plan.status.programme_id == request.programme_id for plan in await self.plans.all()):
                raise NotNowError(f"stored plans are of this programme ({users}); delete them first")
            if users := sum(each.roster.programme_id == request.programme_id for each in await self.rosters.all()):
                raise NotNowError(f"stored rosters are of this programme ({users}); delete them first")
            await self.programmes.delete(record)
        return api.DeleteProgrammeResponse()

    async def StartPlan(self, request: api.StartPlanRequest, _: Context) -> api.StartPlanResponse:
        require_short("request_id", request.request_id, MAX_LABEL_LENGTH)
        wanted = _record_for(request, self._settings.max_time_limit_seconds)
        async with self.admission:
            record = await self.plans.of_request(request.request_id)
            if record is None:
                await self.programmes.get(request.programme_id)
                if await self.plans.jobs.length() >= (most := self._settings.max_queued_plans):
                    raise LimitError(f"{most} plans are queued or running, which is the limit; try again later")
                record = await self.plans.add(wanted, await self._earlier(request))
                log.info("plan accepted", plan_id=record.status.id)
            await self.plans.follow_up(record)
        if _terms(record) != _terms(wanted):
            raise AlreadyExistsError(f"request_id is that of plan {record.status.id}, which was a different request")
        return api.StartPlanResponse(status=record.status)

    async def GetPlanStatus(self, request: api.GetPlanStatusRequest, _: Context) -> api.GetPlanStatusResponse:
        return api.GetPlanStatusResponse(status=(await self.plans.get(request.plan_id)).status)

    async def ListPlans(self, request: api.ListPlansRequest, _: Context) -> api.ListPlansResponse:
        matching = [
            record.status
            for record in await self.plans.all()
            if request.programme_id in ("", record.status.programme_id)
            and request.state in (PLAN_STATE_UNSPECIFIED, record.status.state)
        ]
        found, token = page(matching, request, newest_first)
        return api.ListPlansResponse(plans=found, next_page_token=token)

    async def WatchPlan(self, request: api.WatchPlanRequest, _: Context) -> AsyncIterator[api.WatchPlanResponse]:
        """It asks rather than subscribes: a question that fails says so, and a subscription that broke is silent."""
        told = None
        while True:
            status = (await self.plans.get(request.plan_id)).status
            if status != told:
                yield api.WatchPlanResponse(status=status)
                told = status
            if has_ended(status):
                return
            await asyncio.sleep(WATCH_SECONDS)

    async def GetBestPlan(self, request: api.GetBestPlanRequest, _: Context) -> AsyncIterator[api.GetBestPlanResponse]:
        for part in plan_parts(await self.plans.best(request.plan_id)):
            yield part

    async def CancelPlan(self, request: api.CancelPlanRequest, _: Context) -> api.CancelPlanResponse:
        record = await self.plans.update(request.plan_id, lambda record: end(record.status, PLAN_STATE_CANCELLED))
        await self.plans.follow_up(record)
        return api.CancelPlanResponse(status=record.status)

    async def DeletePlan(self, request: api.DeletePlanRequest, _: Context) -> api.DeletePlanResponse:
        record = await self.plans.get(request.plan_id)
        if not has_ended(record.status):
            raise NotNowError("the plan has not ended; cancel it first")
        await self.plans.delete(record)
        return api.DeletePlanResponse()

    async def _earlier(self, request: api.StartPlanRequest) -> model_pb2.Plan | None:
        if not request.HasField("earlier_plan"):
            return await self.plans.best(request.earlier_plan_id) if request.earlier_plan_id else None
        # Read once here, so that the call is refused for a faulty one, and the plan does not fail for it later.
        await asyncio.to_thread(plan_from, request.earlier_plan, Calendar(date.min))
        return request.earlier_plan


def _record_for(request: api.StartPlanRequest, most_seconds: float) -> PlanRecord:
    status = PlanStatus(programme_id=request.programme_id, request_id=request.request_id, seed=request.seed)
    status.time_limit.FromNanoseconds(round(time_limit(request.time_limit, DEFAULT_TIME_LIMIT, most_seconds) * 1e9))
    earlier = request.earlier_plan_id.encode() or request.earlier_plan.SerializeToString(deterministic=True)
    return PlanRecord(status=status, earlier_digest=hashlib.sha256(earlier).digest() if earlier else b"")


def _terms(record: PlanRecord) -> object:
    """What two requests under one id must agree on."""
    return record.status.programme_id, record.status.seed, record.status.time_limit, record.earlier_digest


def _pieces(file: api.File) -> list[api.File]:
    content = file.content
    starts = range(0, len(content) or 1, MEBIBYTE)
    return [api.File(name=file.name, content=content[start : start + MEBIBYTE]) for start in starts]
