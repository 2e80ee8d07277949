"""Puts into words what had to be assumed of a week, and what in its settings has no effect."""

from collections.abc import Iterator, Mapping

from crewplan.model.settings import Limits, TypeSettings
from crewplan.model.settings.crew import LawOptions, PointsLimits
from crewplan.model.week import Week
from crewplan.rules import LAWS
from crewplan.rules.law import extra_pilots


def assumptions_of(week: Week) -> tuple[str, ...]:
    return (*week.programme.assumptions, *_defaults_taken(week), *_warnings(week))


def _defaults_taken(week: Week) -> Iterator[str]:
    settings = week.settings
    if settings.bases is None:
        yield f"bases is not set, so the base is {week.bases[0]}, which has the most departures."

    of_type = {name: settings.of_type(name) for name in week.types}
    yield from _law_defaults(week, of_type) if settings.rules.preset in LAWS else _points_defaults(of_type)
    if unstated := [name for name, limits in of_type.items() if "crew" not in limits.model_fields_set]:
        yield f"crew is not set for {', '.join(unstated)}, so it is one captain and one first officer."

    standby = settings.standby
    if standby.call_off_rate and (
        unset := sorted(type(standby).model_fields.keys() - {"kind", "extra"} - standby.model_fields_set)
    ):
        shown = dict(standby) | {"shifts": " ".join(map(str, standby.shifts))}
        yield f"Stand-by is sized with the default {', '.join(f'{key} {shown[key]}' for key in unset)}."
    if settings.transfers.default_minutes is None and not settings.transfers.only_listed:
        yield "Transfers that are not listed take an estimated 75 minutes, plus one for each 12 km."


def _warnings(week: Week) -> Iterator[str]:
    settings = week.settings
    if unused := [name for name in settings.types if name not in week.types]:
        yield f"No flight has the type {', '.join(unused)} of the settings; the types are {', '.join(week.types)}."
    if unused := [code for code in settings.airports if code not in week.airports]:
        yield f"No flight touches {', '.join(unused)} of the settings' airports."

    transfers = settings.transfers
    unplaced = [code for code, airport in week.airports.items() if airport.position is None]
    if unplaced and transfers.default_minutes is None and not transfers.only_listed:
        yield f"The position of {', '.join(unplaced)} is unknown, so only listed transfers lead there."

    yield from _unused_settings(week)
    yield from _routes_without_block(week)


def _points_defaults(of_type: Mapping[str, TypeSettings]) -> Iterator[str]:
    if any(PointsLimits.model_fields.keys() - limits.model_fields_set for limits in of_type.values()):
        yield "Points parameters that the settings leave out have crewplan's defaults, which are our own assumptions."


def _law_defaults(week: Week, of_type: Mapping[str, TypeSettings]) -> Iterator[str]:
    rules, standby = week.settings.rules, week.settings.standby
    yield (
        f"The rules are {LAWS[rules.preset].title}, in the stricter reading where the text is open. "
        "The points curve is only information, and its defaults are our own assumptions."
    )
    if any({"report_minutes", "release_minutes"} - limits.model_fields_set for limits in of_type.values()):
        report, release = Limits().report_minutes, Limits().release_minutes
        yield f"Where they are not set, report_minutes is {report} and release_minutes is {release}."
    if unstated := [name for name, limits in of_type.items() if "rest_facility" not in limits.model_fields_set]:
        yield f"rest_facility is not set for {', '.join(unstated)}, so no flight of it is reinforced."
    if bare := [name for name, of in of_type.items() if of.rest_facility and not extra_pilots(of.reinforcement)]:
        yield f"The reinforcement of {', '.join(bare)} has no captain, officer or pilot, so no flight is reinforced."
    if any(limits.split_duty for limits in of_type.values()):
        yield "With split_duty, every break that needs a room with a bed is taken to have one."
    if rules.preset == "easa" and "disruptive_schedule" not in rules.model_fields_set:
        yield f"disruptive_schedule is not set, so it is of the {rules.disruptive_schedule} type."
    if standby.call_off_rate and "kind" not in standby.model_fields_set:
        yield "The kind of stand-by is not set, so it is held at home."
    if rules.preset == "faa117" and any(airport.position is None for airport in week.airports.values()):
        yield "Where an airport's position is unknown, an hour of time difference stands for 15 degrees of longitude."


def _unused_settings(week: Week) -> Iterator[str]:
    settings = week.settings
    preset = settings.rules.preset
    sections = (settings.rules, settings.standby, *settings.types.values())
    stated = {key for section in sections for key in section.model_fields_set}
    idle = set() if preset == "easa" else {"disruptive_schedule"}
    if preset not in LAWS:
        idle |= {*LawOptions.model_fields, "rest_facility", "kind"}
    if unused := sorted(stated & idle):
        yield f"The {preset} rules make no use of {', '.join(unused)}."


def _routes_without_block(week: Week) -> Iterator[str]:
    is_law = week.settings.rules.preset in LAWS
    of_type = {name: week.settings.of_type(name) for name in week.types}
    capped = {name for name, of in of_type.items() if is_law or of.max_weekly_block_hours or of.max_duty_block_hours}
    if routes := [f for f in week.flights if f.type in capped and f.landings > 1 and f.stated_block is None]:
        weekly_only = not is_law and not any(limits.max_duty_block_hours for limits in of_type.values())
        yield (
            f"Routes with stops and no block time ({len(routes)}, the first is {routes[0].number}) count whole, "
            f"from dep to arr, towards {'max_weekly_block_hours' if weekly_only else 'the limits on block time'}; "
            "a block column would lower that."
        )
