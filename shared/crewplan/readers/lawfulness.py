"""Settings that would loosen the law."""

from collections.abc import Iterator

from crewplan.model.clock import HOUR, format_duration
from crewplan.model.settings import Limits, Settings
from crewplan.readers.validation import Conflict
from crewplan.rules import LAWS
from crewplan.rules.law import LawRules
from crewplan.rules.sums import Measure


def no_looser_than(law: type[LawRules], limits: Limits) -> Iterator[Conflict]:
    """The law holds whatever the settings say. Refusing a looser figure keeps anyone from believing otherwise."""

    def loosens(key: str, allowed: str, mend: str) -> Conflict:
        cause = f"{key} ({getattr(limits, key)}) would loosen {law.title}, which {allowed}"
        return Conflict((key,), cause, f"Give {mend}, or leave it out")

    ceilings, stated = law.ceilings(limits), limits.model_fields_set
    if "min_rest_hours" in stated and limits.min_rest_hours * HOUR < ceilings.least_rest:
        least = ceilings.least_rest // HOUR
        yield loosens("min_rest_hours", f"asks for at least {least} h", f"{least} or more")
    if ceilings.sectors and (limits.max_sectors or 0) > ceilings.sectors:
        yield loosens("max_sectors", f"allows at most {ceilings.sectors}", f"{ceilings.sectors} or less")

    def weekly(measure: Measure) -> int | None:
        return min((limit.weekly_minutes for limit in law.legal_windows if limit.measure is measure), default=None)

    release, to_release = limits.release_minutes, "from report to release after a flight"
    for key, most, span in (
        ("max_duty_hours", ceilings.fdp and ceilings.fdp + release, to_release),
        ("max_reinforced_duty_hours", ceilings.reinforced_fdp + release, to_release),
        ("max_duty_block_hours", ceilings.duty_block, "in a duty"),
        ("max_weekly_block_hours", weekly(Measure.BLOCK), "in a week that repeats"),
        ("max_weekly_duty_hours", weekly(Measure.DUTY), "in a week that repeats"),
    ):
        if most and key in stated and (getattr(limits, key) or 0) * HOUR > most:
            yield loosens(
                key, f"allows at most {format_duration(most)} {span}", f"{most * 100 // HOUR / 100:g} or less"
            )


def options_of(preset: str, limits: Limits) -> Iterator[Conflict]:
    if preset == "easa" and "days_off" in limits.model_fields_set and limits.days_off != "consecutive":
        cause = "days off that lie apart would not give the recovery rest of ORO.FTL.235(d)"
        yield Conflict(("days_off",), cause, 'Write days_off = "consecutive", or leave it out')
    if preset == "faa117" and limits.planned_extensions:
        cause = "planned_extensions would loosen 117.19, which allows an extension only for the unforeseen"
        yield Conflict(("planned_extensions",), cause, "Leave it out")


def lawful_shifts(settings: Settings) -> Iterator[Conflict]:
    if law := LAWS.get(settings.rules.preset):
        for shift in settings.standby.shifts_in_use:
            rule, most, why = law.standby_allowance(settings.standby.kind, shift)
            if shift.minutes > most:
                cause = f"the stand-by shift {shift} is beyond the {format_duration(most)} that {rule} allows {why}"
                yield Conflict(("standby", "shifts"), cause, "Shorten it")
