"""Settings that are each in range, but cannot hold together."""

from collections.abc import Iterator

from crewplan.errors import suggest
from crewplan.model.airports import time_zone_of
from crewplan.model.clock import DAY, HOUR, NIGHT
from crewplan.model.settings import Limits, Settings, StandbySettings, TypeSettings
from crewplan.readers.lawfulness import lawful_shifts, no_looser_than, options_of
from crewplan.readers.validation import Conflict, KeyPath, dotted
from crewplan.rules import LAWS
from crewplan.rules.periods import DAY_OFF_MINUTES

SHORTEN_SHIFT = "Shorten it in the shifts under [standby], or raise the limit"


def conflicts(settings: Settings) -> Iterator[Conflict]:
    yield from _known_airports(settings)
    yield from _transfer_pairs(settings)
    yield from _distinct_shifts(settings.standby)
    yield from lawful_shifts(settings)
    airline_wide = list(_limits(settings.rules, settings))
    yield from (conflict._replace(key=("rules", *conflict.key)) for conflict in airline_wide)
    for name in settings.types:
        of_type = settings.of_type(name)
        for key, cause, mend in (
            *_limits(of_type, settings),
            *_limited_ranks(of_type),
            *_members_bases(of_type, settings),
        ):
            if (key, cause, mend) not in airline_wide:
                yield Conflict(("types", name, *key), f"for type {name}, {cause}", mend)


def unknown_airport_mend(code: str) -> str:
    return f'Use its IATA code, or add {code} = {{ timezone = "Europe/Oslo" }} with its own zone under [airports]'


def _known_airports(settings: Settings) -> Iterator[Conflict]:
    named: list[tuple[KeyPath, str]] = [(("bases",), base) for base in settings.bases or ()]
    named += ((("airports", code), code) for code in settings.airports)
    named += ((("transfers", "-".join(pair)), code) for pair in settings.transfers.listed for code in pair)
    for key, code in named:
        if time_zone_of(code, settings) is None:
            yield Conflict(key, f"{dotted(key)}: the airport {code!r} is unknown", unknown_airport_mend(code))


def _transfer_pairs(settings: Settings) -> Iterator[Conflict]:
    listed = settings.transfers.listed
    for (one, other), minutes in listed.items():
        key = ("transfers", f"{one}-{other}")
        if one == other:
            yield Conflict(key, f"the transfer {one}-{other} leads nowhere", "Name two different airports")
        elif one > other and listed.get((other, one), minutes) != minutes:
            cause = f"{one}-{other} and {other}-{one} have different times"
            yield Conflict(key, cause, "List the pair once; its time holds both ways")


def _distinct_shifts(standby: StandbySettings) -> Iterator[Conflict]:
    if len(set(standby.shifts)) < len(standby.shifts):
        yield Conflict(("standby", "shifts"), "a stand-by shift is listed twice", "List each shift once")


def _limited_ranks(of_type: TypeSettings) -> Iterator[Conflict]:
    for key, ranks in (("qualified", of_type.qualified), ("members", of_type.members)):
        for rank in ranks:
            if rank not in of_type.ranks:
                yield Conflict((key, rank), f"{rank!r} is not a rank of the crew", suggest(rank, of_type.ranks))


def _members_bases(of_type: TypeSettings, settings: Settings) -> Iterator[Conflict]:
    for rank, by_base in of_type.members.items():
        for base in by_base:
            if base not in (settings.bases or ()):
                mend = suggest(base, settings.bases) if settings.bases else "List it in bases"
                yield Conflict(("members", rank), f"members names {base!r}, which is not one of the bases", mend)


def _limits(limits: Limits, settings: Settings) -> Iterator[Conflict]:
    standby, law = settings.standby, LAWS.get(settings.rules.preset)
    yield from _durations(limits, standby, with_defaults=law is None)
    if law is None:
        yield from _points(limits, standby)
    else:
        yield from no_looser_than(law, limits)
        yield from options_of(settings.rules.preset, limits)


def _at(limits: Limits, *keys: str) -> KeyPath:
    """A conflict points at the first of its keys that the airline set."""
    return tuple(key for key in keys if key in limits.model_fields_set)[:1]


def _durations(limits: Limits, standby: StandbySettings, *, with_defaults: bool) -> Iterator[Conflict]:
    """The limits in hours. Their defaults belong to the points rules, and hold under no other preset."""

    def holds(*keys: str) -> bool:
        return with_defaults or set(keys) <= limits.model_fields_set

    if holds("min_rest_hours") and limits.min_rest_hours * HOUR + limits.rest_buffer_minutes > DAY_OFF_MINUTES:
        buffer = " with rest_buffer_minutes" if limits.rest_buffer_minutes else ""
        yield Conflict(
            _at(limits, "min_rest_hours"),
            f"min_rest_hours ({limits.min_rest_hours}){buffer} is longer than a day off with both its nights",
            f"Give {DAY_OFF_MINUTES // HOUR} or less{' in all' if buffer else ''}",
        )
    if (
        holds("max_duty_hours", "max_reinforced_duty_hours")
        and limits.max_duty_hours > limits.max_reinforced_duty_hours
    ):
        yield Conflict(
            _at(limits, "max_duty_hours", "max_reinforced_duty_hours"),
            f"max_duty_hours ({limits.max_duty_hours}) is above "
            f"max_reinforced_duty_hours ({limits.max_reinforced_duty_hours})",
            "Lower max_duty_hours, or raise max_reinforced_duty_hours",
        )
    for shift in standby.shifts_in_use if holds("max_duty_hours") else ():
        if shift.minutes > limits.max_duty_hours * HOUR - limits.duty_buffer_minutes:
            cause = f"the stand-by shift {shift} is beyond max_duty_hours"
            yield Conflict(_at(limits, "max_duty_hours", "duty_buffer_minutes"), cause, SHORTEN_SHIFT)


def _points(limits: Limits, standby: StandbySettings) -> Iterator[Conflict]:
    day_off = (2 * NIGHT * limits.night_recovery_per_hour + (DAY - NIGHT) * limits.day_recovery_per_hour) / HOUR
    if day_off < limits.max_points:
        yield Conflict(
            _at(limits, "max_points", "night_recovery_per_hour", "day_recovery_per_hour"),
            f"a day off sheds {day_off} points, so it would not bring F from max_points ({limits.max_points}) to 0",
            "Lower max_points, or raise night_recovery_per_hour or day_recovery_per_hour",
        )
    if limits.min_reduction > limits.full_reduction:
        yield Conflict(
            _at(limits, "min_reduction", "full_reduction"),
            f"min_reduction ({limits.min_reduction}) is above full_reduction ({limits.full_reduction})",
            "Lower min_reduction, or raise full_reduction",
        )
    for shift in standby.shifts_in_use:
        if shift.minutes * limits.points_per_standby_hour > limits.max_points * HOUR:
            cause = f"the stand-by shift {shift} is beyond max_points"
            yield Conflict(_at(limits, "points_per_standby_hour", "max_points"), cause, SHORTEN_SHIFT)
