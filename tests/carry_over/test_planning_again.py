"""Whole runs from an earlier plan. Each result has passed the audit."""

import json
from dataclasses import replace
from functools import cache

import pytest

import crewplan
from benchmarks.replanning import changed
from crewplan.carry_over.earlier import carried_over
from crewplan.example import charter_week
from crewplan.generation.network import Network
from crewplan.model.plan import Group, Plan
from crewplan.planning import plan_week
from crewplan.readers.review import read_earlier
from crewplan.readers.source import Source
from crewplan.readers.week import read_week
from crewplan.reports.plain_form import plain_form
from crewplan.reports.plan_json import plan_json
from crewplan.rules import rules_for
from crewplan.staffing.demand import demand_of
from tests.weeks import JULY, NO_STANDBY, fly, line_of, week_of, write_week

PROGRAMME = charter_week({"A": 3}, seed=3)
ROWS = [f"{day}{n},A,,{day},CPH,PMI,CPH,06:00,12:00" for n in range(2) for day in ("Mon", "Tue")]


def week_from(programme, settings=JULY):
    return read_week(Source("programme.csv", plain_form(programme).encode()), Source("airline.toml", settings.encode()))


@cache
def earlier_file():
    return Source("plan.json", plan_json(plan_week(week_from(PROGRAMME))).encode())


@pytest.mark.parametrize(
    ("changes", "settings"),
    [
        (3, JULY),
        (15, JULY),
        (0, JULY.replace("07-06", "12-02")),  # another first weekday, and winter's clocks
        (0, JULY.replace("CPH", "ARN")),
        (3, JULY + "[rules]\nmax_weekly_block_hours = 20\n"),
    ],
)
def test_a_changed_week_gets_a_plan_as_good_as_afresh(changes, settings):
    week = week_from(changed(PROGRAMME, changes, seed=0), settings)
    again, afresh = plan_week(week, earlier=read_earlier(earlier_file(), week)), plan_week(week)
    for group, other in zip(again.groups, afresh.groups, strict=True):
        assert group.lower_bound <= other.headcount
        assert group.headcount <= other.headcount + 1


def test_an_unchanged_week_keeps_every_line():
    week = week_from(PROGRAMME)
    earlier = read_earlier(earlier_file(), week)
    again = plan_week(week, earlier=earlier, seed=1)
    assert again.unchanged_since(earlier) == again.headcount == earlier.headcount
    assert again.lower_bound == earlier.lower_bound


def test_most_lines_stay_after_a_small_change():
    week = week_from(changed(PROGRAMME, 2, seed=0))
    earlier = read_earlier(earlier_file(), week)
    assert plan_week(week, earlier=earlier).unchanged_since(earlier) > earlier.headcount / 2


@pytest.mark.parametrize("preset", ["points", "easa", "faa117"])
@pytest.mark.parametrize("seed", range(5))
def test_carried_lines_are_legal_and_take_no_seat_too_many(preset, seed):
    week = week_from(changed(PROGRAMME, 9, seed), f'{JULY}[rules]\npreset = "{preset}"\n')
    rules = rules_for(week, "A")
    demand = demand_of(rules, "captain")
    lines = carried_over(Network(rules), demand, read_earlier(earlier_file(), week).groups[0]).lines
    flown = [flight for line in lines for flight in week.operated(line.activities)]
    assert all(map(rules.is_legal, lines))
    assert len(set(flown)) == len(flown) > len(week.flights) / 2


def test_ranks_with_one_demand_each_keep_their_own_lines():
    week = week_of(ROWS, NO_STANDBY)
    mon0, mon1, tue0, tue1 = (fly(week, number) for number in ("Mon0", "Mon1", "Tue0", "Tue1"))
    groups = (
        Group("A", "captain", (line_of(mon0, tue1, id="Ann"), line_of(mon1, tue0, id="Bo"))),
        Group("A", "first_officer", (line_of(mon1, tue1, id="Cy"), line_of(mon0, tue0, id="Di"))),
    )
    earlier = Plan(week.week_of, week.bases, "points", groups)
    plan = plan_week(week, earlier=earlier)
    assert [group.lines for group in plan.groups] == [group.lines for group in groups]
    assert plan.unchanged_since(earlier) == 4
    assert plan.unchanged_since(replace(earlier, groups=groups[:1])) == 2


def test_a_hand_made_plan_may_name_what_no_longer_exists(tmp_path):
    def line(name, flight, day):
        times = {"start": f"2025-07-{day:02}T06:00:00Z", "end": f"2025-07-{day:02}T12:00:00Z"}
        activity = {"kind": "flight", "flight": flight, "from": "CPH", "to": "CPH", **times}
        return {"id": name, "base": "CPH", "duties": [{"activities": [activity]}]}

    groups = [
        {"type": "A", "rank": "captain", "lines": [line("Ann", "Mon1", 7), line("Bo", "GONE", 8)]},
        {"type": "Z", "rank": "captain", "lower_bound": 10**20, "lines": [line("Cy", "Mon0", 7)]},
    ]
    (tmp_path / "old.json").write_text(json.dumps({"week_of": "2025-07-03", "rules": "ours", "groups": groups}))
    captains, officers = crewplan.plan(write_week(tmp_path, ROWS, NO_STANDBY), earlier=tmp_path / "old.json").groups
    assert [(line.id, next(line.activities).flight) for line in captains.lines] == [("Ann", "Mon1"), ("Bo", "Mon0")]
    assert [line.id for line in officers.lines] == ["A-first_officer-01", "A-first_officer-02"]
