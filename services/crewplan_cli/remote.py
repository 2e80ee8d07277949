"""`crewplan plan --server`: the same plan, made by the services."""

import logging
import secrets
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Self, TypeVar

import grpc
import structlog
from grpc_status import rpc_status

from crewplan.errors import CrewplanError, InputError, NoLegalPlanError, Problem
from crewplan.model.plan import Plan
from crewplan.model.progress import Progress
from crewplan.model.week import Week
from crewplan.readers.source import Source
from crewplan_proto.v1 import model_pb2, status_pb2
from crewplan_proto.v1 import programme_pb2 as api
from crewplan_proto.v1.programme_pb2_grpc import ProgrammeServiceStub
from crewplan_services.settings import PREFIX, ClientSettings, is_loopback
from crewplan_services.wire.plans import joined_plan, plan_from, plan_message, progress_from
from crewplan_services.wire.problems import problems_from
from crewplan_services.wire.times import Calendar
from crewplan_services.wire.weeks import description

log = structlog.wrap_logger(logging.getLogger("crewplan.remote"))
T = TypeVar("T")

CALL_SECONDS = 120
FIRST_CONTACT_SECONDS = 5
OUTAGE_SECONDS = 120
"""How long the services may be away in the middle of a plan, as while they restart."""

CANCEL_SECONDS = 5
RETRY_SECONDS = 0.25
PASSING = (grpc.StatusCode.UNAVAILABLE, grpc.StatusCode.DEADLINE_EXCEEDED, grpc.StatusCode.CANCELLED)

MENDS = {
    grpc.StatusCode.UNAVAILABLE: f"Check the address, that the services run, and {PREFIX}TLS_CA if they use TLS",
    grpc.StatusCode.UNAUTHENTICATED: f"Set {PREFIX}TOKEN to the services' token",
    grpc.StatusCode.RESOURCE_EXHAUSTED: "docs/operations.md lists the limits and their settings",
}


@dataclass(frozen=True)
class Order:
    programme: Source
    airline: Source | None
    rules: str | None
    week: Week
    """The files as they were read here. The reports join it with the plan."""
    time_limit: float
    seed: int
    earlier: Plan | None = None


class RemotePlanner:
    """A context manager. Trouble with the services is an InputError: it says nothing of whether a plan exists."""

    def __init__(self, server: str) -> None:
        settings = ClientSettings.from_environment()
        self._server, self._channel = server, _channel(server, settings)
        self._stub = ProgrammeServiceStub(self._channel)
        token = settings.token
        self._metadata = (("authorization", f"Bearer {token.get_secret_value()}"),) if token else ()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._channel.close()

    def plan(self, order: Order, on_progress: Callable[[Progress], None]) -> Plan:
        """As `plan_week`: on Ctrl-C the plan is cancelled, and the result is its best so far."""
        start = self._start_request(order)
        try:
            plan_id = self._start(start)
            log.info("plan accepted", plan_id=plan_id)
            status = self._follow(plan_id, on_progress)
        except KeyboardInterrupt:
            status = self._cancel(self._start(start, CANCEL_SECONDS))  # the request id finds the plan in any case
            if not status.HasField("headcount"):
                raise
        if status.state == status_pb2.PLAN_STATE_FAILED:
            is_illegal = status.failure.kind == status_pb2.FAILURE_KIND_NO_LEGAL_PLAN
            raise (NoLegalPlanError if is_illegal else InputError)(problems_from(status.failure.reasons))
        if not status.HasField("headcount"):
            raise InputError([Problem(f"plan {status.id} was cancelled before it had a result", "Start it again")])
        return self._best(status.id)

    def _start_request(self, order: Order) -> api.StartPlanRequest:
        airline = _file(order.airline) if order.airline else None
        upload = api.CreateProgrammeRequest(programme=_file(order.programme), settings=airline, rules=order.rules or "")
        earlier = plan_message(order.earlier) if order.earlier else None
        request = api.StartPlanRequest(request_id=secrets.token_hex(), earlier_plan=earlier)
        try:
            request.seed = order.seed
            request.time_limit.FromNanoseconds(max(1, round(order.time_limit * 1e9)))
        except (ValueError, OverflowError):
            raise InputError(
                [Problem("the seed or the time limit is too large to send", "Give a smaller one")]
            ) from None
        stored = self._persist(
            lambda: self._stub.CreateProgramme(upload, CALL_SECONDS, self._metadata), FIRST_CONTACT_SECONDS
        )
        if _outline(stored.programme) != _outline(description(order.week)):
            cause = f"{self._server} reads the programme as another week than this crewplan does"
            raise InputError([Problem(cause, "Set week_of in the settings, and use the same release at both ends")])
        request.programme_id = stored.programme.id
        return request

    def _start(self, request: api.StartPlanRequest, patience: float = OUTAGE_SECONDS) -> str:
        return self._persist(lambda: self._stub.StartPlan(request, patience, self._metadata), patience).status.id

    def _cancel(self, plan_id: str) -> status_pb2.PlanStatus:
        request = api.CancelPlanRequest(plan_id=plan_id)
        cancel = self._stub.CancelPlan
        return self._persist(lambda: cancel(request, CANCEL_SECONDS, self._metadata), CANCEL_SECONDS).status

    def _follow(self, plan_id: str, on_progress: Callable[[Progress], None]) -> status_pb2.PlanStatus:
        """A watch that breaks or runs out is opened again. Only one that cannot be opened counts as an outage."""
        request = api.WatchPlanRequest(plan_id=plan_id)
        shown: set[Progress] = set()

        def watch() -> status_pb2.PlanStatus:
            updates = self._stub.WatchPlan(request, CALL_SECONDS, self._metadata)
            status = next(updates).status
            with suppress(grpc.RpcError, StopIteration):
                while True:
                    now = [progress_from(each) for each in status.progress]
                    for progress in (each for each in now if each not in shown):
                        log.debug("progress", **vars(progress))
                        on_progress(progress)
                    shown.clear()
                    shown.update(now)
                    status = next(updates).status
            return status

        while not (status := self._persist(watch, OUTAGE_SECONDS)).HasField("end_time"):
            pass
        return status

    def _best(self, plan_id: str) -> Plan:
        request = api.GetBestPlanRequest(plan_id=plan_id)
        get = self._stub.GetBestPlan
        message = self._persist(lambda: joined_plan(get(request, CALL_SECONDS, self._metadata)), OUTAGE_SECONDS)
        return plan_from(message, Calendar.starting(message.week_start))

    def _persist(self, call: Callable[[], T], patience: float) -> T:
        """Repeat a call through an outage of up to `patience` seconds."""
        deadline = time.monotonic() + patience
        while True:
            try:
                return call()
            except grpc.RpcError as error:
                if error.code() not in PASSING or time.monotonic() > deadline:
                    raise self._explained(error) from None
            time.sleep(RETRY_SECONDS)

    def _explained(self, error: grpc.RpcError) -> CrewplanError:
        status, problems = rpc_status.from_call(error), model_pb2.Problems()  # type: ignore[arg-type]  # it is a Call
        if status and any(detail.Unpack(problems) for detail in status.details):
            return InputError(problems_from(problems))
        verb = "does not answer" if error.code() in PASSING else "refused"
        mend = MENDS.get(error.code(), "See docs/api.md, and the log of the programme service")
        return InputError([Problem(f"{self._server} {verb}: {error.details()}", mend)])


def _channel(server: str, settings: ClientSettings) -> grpc.Channel:
    host, _, port = server.rpartition(":")
    if not (host and port.isdecimal() and 0 < int(port) < 2**16):
        raise InputError([Problem(f"{server!r} is not the address of a server", "Write it as HOST:PORT")])
    options = [
        ("grpc.enable_http_proxy", int(not is_loopback(host))),
        ("grpc.initial_reconnect_backoff_ms", 200),
        ("grpc.max_reconnect_backoff_ms", 1000),
    ]
    if not (settings.tls or settings.tls_ca):
        return grpc.insecure_channel(server, options)
    authorities = Source.at(settings.tls_ca).data if settings.tls_ca else None
    return grpc.secure_channel(server, grpc.ssl_channel_credentials(authorities), options)


def _file(source: Source) -> api.File:
    return api.File(name=source.name.encode(errors="replace").decode(), content=source.data)


def _outline(programme: api.Programme) -> object:
    return programme.week_start, programme.flight_count, programme.rules, list(programme.bases)
