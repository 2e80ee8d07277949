"""How each rule set is put to the kernel: its kind of label, and its figures, taken from the evaluator's own."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from crewplan.compiled import pack, table
from crewplan.generation.kernel.easa import EasaFigures, EasaLabel
from crewplan.generation.kernel.faa117 import FaaFigures, FaaLabel
from crewplan.generation.kernel.law import ANY_TIME, FDP_TABLE_SHAPE, UNKNOWN_TIME, window
from crewplan.generation.kernel.points import PointsFigures, PointsLabel
from crewplan.generation.kernel.records import NEVER, STANDBY, Label, Leg
from crewplan.generation.network import SPLIT_DUTY_FACTOR, Network
from crewplan.model.clock import DAY
from crewplan.model.line import Activity, Duty
from crewplan.rules.easa import EasaRules
from crewplan.rules.easa import fdp as easa_fdp
from crewplan.rules.easa import figures as easa_figures
from crewplan.rules.faa117 import FaaRules
from crewplan.rules.faa117 import fdp as faa_fdp
from crewplan.rules.flight_duty import FlightDuty
from crewplan.rules.law import LawRules
from crewplan.rules.points import PointsRules
from crewplan.rules.sums import Measure


class Dialect(ABC):
    label: ClassVar[type[Label]]
    times_lone_transfers: ClassVar[bool]
    """Whether lone transfers are timed for each flight. Otherwise the hooks know when waiting for one pays."""
    figures: Any
    """Every line that the kernel finds with these is legal."""
    relaxations: tuple[Any, ...] = ()
    """Figures with which it misses no legal line, the tightest first. Empty where `figures` does both."""
    highest_level = 0
    least_rest = 0

    @abstractmethod
    def completed(self, leg: Leg, activity: Activity) -> Leg:
        """The leg of a flight or a stand-by, with the fields that only this rule set reads."""


class PointsDialect(Dialect):
    """Points are counted in the largest unit that divides every rate and limit."""

    label = PointsLabel
    times_lone_transfers = False

    def __init__(self, network: Network, rules: PointsRules) -> None:
        self._rules = rules
        self.highest_level, self.least_rest = rules.max_points, rules.min_rest_minutes
        figures = PointsFigures(
            max_points=self.highest_level,
            per_minute=rules.per_minute,
            slowest_per_minute=rules.per_reinforced_minute if network.reinforces else rules.per_minute,
            per_positioning=rules.per_positioning,
            night_recovery=rules.night_recovery,
            day_recovery=rules.day_recovery,
            min_reduction=rules.min_reduction,
            full_reduction=rules.full_reduction,
            min_rest=rules.min_rest_minutes,
            max_duty=rules.max_duty_minutes,
            max_reinforced_duty=rules.max_reinforced_duty_minutes if network.reinforces else rules.max_duty_minutes,
            needs_report=rules.weekly_cap(Measure.DUTY) is not None,
        )
        self.figures = table(PointsFigures, [figures])[0]

    def completed(self, leg: Leg, activity: Activity) -> Leg:
        rules = self._rules
        if leg.kind == STANDBY:
            return leg._replace(points=activity.minutes * rules.per_standby_minute)
        return leg._replace(points=activity.minutes * rules.per_minute + rules.surcharge(activity))


class LawDialect(Dialect):
    times_lone_transfers = True

    def __init__(self, network: Network, rules: LawRules) -> None:
        self._network, self._rules = network, rules
        self.figures, self.relaxations = self._figures(is_relaxed=False), (self._figures(is_relaxed=True),)

    @abstractmethod
    def _figures(self, *, is_relaxed: bool) -> Any: ...

    @abstractmethod
    def _longest_break(self, fdp: FlightDuty) -> int: ...

    def completed(self, leg: Leg, activity: Activity) -> Leg:
        if leg.kind == STANDBY:
            return leg
        fdp = FlightDuty.of(self._rules.week, self._rules.period(Duty((activity,))))
        longest_sector = max(sector.minutes for sector in fdp.sectors)
        return leg._replace(longest_sector=longest_sector, longest_break=self._longest_break(fdp))

    def _shared_figures(self, is_relaxed: bool) -> dict[str, Any]:
        rules, limits = self._rules, self._rules.limits
        basic, reinforced = rules.own_max_duty_minutes, rules.own_max_reinforced_duty_minutes
        reinforced = reinforced if self._network.reinforces else basic
        return {
            "is_relaxed": is_relaxed,
            "splits_duty": limits.split_duty,
            "standby_is_at_airport": rules.standby_kind == "airport",
            "min_rest": rules.own_min_rest_minutes,
            "rest_buffer": limits.rest_buffer_minutes,
            "hotel": rules.hotel_minutes,
            "duty_buffer": limits.duty_buffer_minutes,
            "max_duty": NEVER if basic is None else basic,
            "max_reinforced_duty": NEVER if reinforced is None else reinforced,
            "break_overhead": limits.break_overhead_minutes,
        }


class EasaDialect(LawDialect):
    label = EasaLabel
    _rules: EasaRules

    def __init__(self, network: Network, rules: EasaRules) -> None:
        super().__init__(network, rules)
        if rules.limits.split_duty:
            # Breaks multiply the labels. Without them, every duty may last as long as a split one ever can.
            unbroken: Any = self._figures(is_relaxed=True)
            unbroken["splits_duty"] = False
            unbroken["basic_fdp"] *= SPLIT_DUTY_FACTOR
            self.relaxations += (unbroken,)

    def _figures(self, *, is_relaxed: bool) -> EasaFigures:
        rules, limits = self._rules, self._rules.limits
        facility = limits.rest_facility if rules.can_reinforce else None
        return pack(
            EasaFigures,
            **self._shared_figures(is_relaxed),
            basic_fdp=_fdp_table(easa_fdp.basic_fdp, is_relaxed),
            extended_fdp=_fdp_table(easa_fdp.extended_fdp, is_relaxed) if limits.planned_extensions else 0,
            reinforced_fdp=easa_figures.REINFORCED_FDP[rules.extra_pilots][facility] if facility else 0,
            plans_extensions=limits.planned_extensions,
            early_start=window(easa_figures.EARLY_START[rules.schedule]),
            late_finish=window(easa_figures.LATE_FINISH[rules.schedule]),
        )

    def _longest_break(self, fdp: FlightDuty) -> int:
        return max((each.end - each.start for each in fdp.breaks), default=0) if self._rules.limits.split_duty else 0


class FaaDialect(LawDialect):
    label = FaaLabel
    _rules: FaaRules

    def _figures(self, *, is_relaxed: bool) -> FaaFigures:
        extra_pilots, facility = self._rules.extra_pilots, self._rules.limits.rest_facility

        def basic(start: int | None, segments: int) -> int | None:
            return None if start is None else faa_fdp.basic_fdp(start, segments, acclimated=True)

        def reinforced(start: int | None, segments: int) -> int | None:
            if start is None or not (facility and extra_pilots) or segments > self._rules.most_reinforced_sectors:
                return None
            return faa_fdp.reinforced_fdp(start, facility, extra_pilots, acclimated=True)

        flight_times = [faa_fdp.flight_time(start, 0) for start in range(DAY)]
        return pack(
            FaaFigures,
            **self._shared_figures(is_relaxed),
            basic_fdp=_fdp_table(basic, is_relaxed),
            reinforced_fdp=_fdp_table(reinforced, is_relaxed),
            flight_time=max(flight_times) if is_relaxed else [*flight_times, 0],
            reinforced_flight_time=min(faa_fdp.flight_time(start, extra_pilots) for start in range(DAY)),
        )

    def _longest_break(self, fdp: FlightDuty) -> int:
        return self._rules.break_minutes(fdp)


def _fdp_table(longest: Callable[[int | None, int], int | None], is_relaxed: bool) -> NDArray[np.int64]:
    """By time of report and sectors. Relaxed, a later report never has to end sooner, and so is never worse."""
    minutes = np.zeros(FDP_TABLE_SHAPE, np.int64)
    for row in (*range(DAY), UNKNOWN_TIME):
        minutes[row] = [longest(row if row < DAY else None, sectors) or 0 for sectors in range(minutes.shape[1])]
    minutes[ANY_TIME] = minutes.max(axis=0)
    if is_relaxed:
        reports = np.arange(2 * DAY)[:, np.newaxis]
        ends = np.maximum.accumulate(reports + np.tile(minutes[:DAY], (2, 1)))
        minutes[:DAY] = (ends - reports)[DAY:]
    return minutes


_DIALECTS: dict[type, Callable[[Network, Any], Dialect]] = {
    PointsRules: PointsDialect,
    EasaRules: EasaDialect,
    FaaRules: FaaDialect,
}


def dialect_of(network: Network) -> Dialect:
    return _DIALECTS[type(network.rules)](network, network.rules)
