"""Finishes what a killed process left half done, and deletes what has outlived the retention."""

import asyncio
from collections.abc import Awaitable, Callable
from datetime import UTC, date, datetime, timedelta

from prometheus_client import Gauge

from crewplan_proto.v1.rosters_pb2 import NamedRoster
from crewplan_services.bus.connection import OUTAGES
from crewplan_services.errors import NotFoundError
from crewplan_services.logs import logger
from crewplan_services.settings import ServiceSettings
from crewplan_services.state.plans import Plans, has_ended, objects_of
from crewplan_services.state.programmes import Programmes
from crewplan_services.state.rosters import Rosters

log = logger(__name__)

STRAY_AFTER = timedelta(hours=1)
"""An object that no record names may be one that a writer is about to name."""

MAX_EXPIRY_SECONDS = 3600

UNENDED_PLANS = Gauge("crewplan_plans_unended", "Plans that are queued or running")


class Housekeeping:
    def __init__(self, programmes: Programmes, plans: Plans, rosters: Rosters, settings: ServiceSettings) -> None:
        self._programmes, self._plans, self._rosters, self._settings = programmes, plans, rosters, settings

    async def keep_following_up(self) -> None:
        await _every(self._settings.ack_wait_seconds, self.follow_up)

    async def keep_expiring(self) -> None:
        seconds = min(MAX_EXPIRY_SECONDS, self._settings.retention_seconds)
        await _every(seconds, lambda: self.expire(datetime.now(UTC)))

    async def follow_up(self) -> None:
        unsettled = await self._plans.unsettled()
        UNENDED_PLANS.set(sum(not has_ended(record.status) for record in unsettled))
        for record in unsettled:
            await _tolerantly(self._plans.follow_up(record))
        for roster in await self._rosters.all():
            await _tolerantly(self._rosters.follow_up(roster))

    async def expire(self, now: datetime) -> None:
        """A plan's time runs from its end. A programme stays for as long as any plan or roster is of it."""
        cutoff = now - timedelta(seconds=self._settings.retention_seconds)
        programmes = await self._programmes.all()
        used_programmes, used_objects = set[str](), set[str]()
        for plan in await self._plans.all():
            if has_ended(plan.status) and plan.status.end_time.ToDatetime(UTC) < cutoff:
                await self._plans.delete(plan)
                log.info("plan expired", plan_id=plan.status.id)
            else:
                used_programmes.add(plan.status.programme_id)
                used_objects |= objects_of(plan)
        for roster in await self._rosters.all():
            if _is_over(roster.roster, cutoff):
                await self._rosters.delete(roster)
                log.info("roster expired", roster_id=roster.roster.id)
            else:
                used_programmes.add(roster.roster.programme_id)
                used_objects |= {entry.revision_object for entry in roster.revisions}
        for record in programmes:
            if record.programme.id not in used_programmes and record.programme.create_time.ToDatetime(UTC) < cutoff:
                await self._programmes.delete(record)
                log.info("programme expired", programme_id=record.programme.id)
            else:
                used_objects |= {record.week_object, record.upload_object}
        await self._plans.objects.delete_strays(used_objects, now - STRAY_AFTER)


def _is_over(roster: NamedRoster, cutoff: datetime) -> bool:
    """A roster is in use until its season ends, however long ago it was last changed."""
    return roster.update_time.ToDatetime(UTC) < cutoff and date.fromisoformat(roster.season.last) < cutoff.date()


async def _every(seconds: float, chore: Callable[[], Awaitable[None]]) -> None:
    while True:
        await _tolerantly(chore())
        await asyncio.sleep(seconds)


async def _tolerantly(chore: Awaitable[None]) -> None:
    """Whatever is left undone is found again next time."""
    try:
        await chore
    except (*OUTAGES, NotFoundError) as error:
        log.debug("housekeeping was put off", error=repr(error))
    except Exception:
        log.exception("housekeeping failed")
