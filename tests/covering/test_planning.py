"""Whole searches on weeks whose answer can be worked out by hand, and on generated charter weeks."""

import statistics
import threading

import numpy as np
import pytest

from crewplan import planning
from crewplan.audit import audit
from crewplan.covering.even_hours import even_hours
from crewplan.errors import NoLegalPlanError
from crewplan.example import charter_week
from crewplan.generation.local import LocalPricer
from crewplan.model.line import Kind
from crewplan.model.plan import Ending
from crewplan.model.progress import Stage
from crewplan.model.settings import Settings
from crewplan.planning import plan_week
from crewplan.readers.week import make_week
from crewplan.rules import rules_for
from tests.weeks import NO_STANDBY, fly, line_of, week_of

DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
CAPTAINS_ONLY = "[types.A]\ncrew = { captain = 1 }\n"
TWO_BASES = 'week_of = 2026-07-06\nbases = ["CPH", "ARN"]\n'


def daily(number, route="CPH,PMI,CPH", times="06:00,12:00", days=DAYS):
    return [f"{number},A,,{day},{route},{times}" for day in days]


def charter(seed=1, **settings):
    return make_week(charter_week({"A": 3, "B": 2}, seed), Settings.model_validate(settings))


def refusal(week):
    with pytest.raises(NoLegalPlanError) as error:
        plan_week(week)
    return str(error.value)


def test_five_daily_flights_need_seven_members():
    # 35 flights, at most one a day and five a week for each member.
    plan = plan_week(week_of([row for n in range(5) for row in daily(f"F{n}")], NO_STANDBY))
    assert [(group.rank, group.headcount, group.lower_bound) for group in plan.groups] == [
        ("captain", 7, 7),
        ("first_officer", 7, 7),
    ]
    assert all(len(line.duties) == 5 for group in plan.groups for line in group.lines)
    assert sum(weight.members for weight in plan.groups[0].weights) == pytest.approx(7, abs=0.3)


def test_stand_by_is_held_exactly_as_often_as_it_is_needed():
    # Two seats a morning need one member on stand-by: 21 days of work, so five members.
    [group] = plan_week(week_of(daily("F1") + daily("F2"), CAPTAINS_ONLY)).groups
    assert (group.headcount, group.lower_bound, group.standby_shifts) == (5, 5, 7)


def test_two_seats_can_be_two_members_on_the_same_line():
    week = week_of(["OUT,A,,Mon,CPH,,SYD,06:00,23:00", "BACK,A,,Wed,SYD,,CPH,06:00,23:00"], NO_STANDBY)
    captains, first_officers = plan_week(week).groups
    assert (captains.headcount, first_officers.headcount) == (2, 1)
    assert captains.lines[0].duties == captains.lines[1].duties


def test_a_leg_between_two_far_airports_gets_a_transfer_on_each_side():
    week = week_of(["F1,A,,Wed,GRU,,GIG,12:00,13:00"], CAPTAINS_ONLY, head='week_of = 2026-07-06\nbases = ["LIS"]\n')
    [line] = plan_week(week).groups[0].lines
    assert [each.kind for each in line.activities] == [Kind.TRANSFER, Kind.FLIGHT, Kind.TRANSFER]
    # A transfer of 12 h 20 min is too long to share the flight's duty, so it comes one night before, and no earlier.
    assert rules_for(week, "A").cycle(line)[0][1].nights_away("LIS") == 1


def test_each_base_flies_its_own_flights_since_that_needs_no_positioning():
    rows = daily("C", days=DAYS[:5]) + daily("S", "ARN,PMI,ARN", days=DAYS[2:])
    [group] = plan_week(week_of(rows, CAPTAINS_ONLY + NO_STANDBY, head=TWO_BASES)).groups
    assert group.headcount_by_base == {"CPH": 1, "ARN": 1}
    assert sum(line.positioning_minutes for line in group.lines) == 0


def test_members_limit_a_base():
    rows = [row for n in range(3) for row in daily(f"F{n}", days=DAYS[:3])]
    limited = CAPTAINS_ONLY + "members = { captain = { CPH = 1 } }\n" + NO_STANDBY
    assert plan_week(week_of(rows, limited, head=TWO_BASES)).groups[0].headcount_by_base == {"CPH": 1, "ARN": 2}
    assert "needs 3 members at CPH, which has 1. Add 2 more" in refusal(week_of(rows, limited))


@pytest.mark.parametrize(("cleared", "mend"), [(2, None), (1, "Clear 1 more for class C"), (0, "Clear 2 more")])
def test_a_daily_hard_airport_needs_two_cleared_members(cleared, mend):
    rows = daily("HARD", "CPH,FNC,CPH") + daily("F1") + daily("F2")
    settings = f'{CAPTAINS_ONLY}qualified = {{ captain = {{ C = {cleared} }} }}\n[airports]\nFNC = {{ class = "C" }}\n'
    week = week_of(rows, settings + NO_STANDBY)
    if mend:
        assert mend in refusal(week)
    else:
        [group] = plan_week(week).groups
        assert group.headcount == 5  # 21 flights
        assert [week.line_class(line) for line in group.lines].count("C") == 2


def test_a_flight_beyond_the_limits_is_named_with_its_rule():
    message = refusal(week_of([*daily("F1"), "LONG,A,,Tue,CPH,DXB,CPH,02:00,21:00"]))
    assert "programme.csv, row 9: LONG" in message
    assert "max_reinforced_duty_hours" in message


def test_a_flight_that_nobody_can_reach_is_named():
    message = refusal(week_of([*daily("F1"), "FAR,A,,Tue,PMI,,IBZ,08:00,09:00"], "[transfers]\nonly_listed = true\n"))
    assert "FAR" in message
    assert "no deadhead or transfer links PMI and IBZ with one base" in message


def test_an_unreachable_hard_airport_is_not_taken_for_a_shortage_of_members():
    settings = CAPTAINS_ONLY + 'qualified = { captain = { C = 5 } }\n[airports]\nFNC = { class = "C" }\n'
    message = refusal(week_of(["X1,A,,Wed,CPH,,FNC,08:00,12:00"], settings + "[transfers]\nonly_listed = true\n"))
    assert "no legal line can hold X1" in message


def test_a_weekly_cap_that_keeps_a_crew_from_getting_home_is_named():
    rows = ["OUT,A,,Mon,CPH,,SYD,06:00,21:00", "BACK,A,,Wed,SYD,,CPH,06:00,21:00"]
    assert "ease max_weekly_block_hours" in refusal(week_of(rows, "[rules]\nmax_weekly_block_hours = 20\n"))


def test_a_cut_search_does_not_claim_that_members_are_missing():
    flights = charter_week({"A": 8}, seed=1)
    least = plan_week(make_week(flights, Settings())).groups[0].headcount
    settings = {"bases": ["CPH"], "types": {"A": {"members": {"captain": {"CPH": least}}}}}
    week = make_week(flights, Settings.model_validate(settings))
    with pytest.raises(NoLegalPlanError, match=r"stopped before it had a plan.*longer time limit"):
        plan_week(week, time_limit=1e-9)


def test_a_crew_that_could_not_get_home_is_no_plan():
    # Riding 17 hours is beyond a duty, so both outward crews would need the one flight home.
    rows = ["O1,A,,Mon,CPH,,SYD,06:00,23:00", "O2,A,,Mon,CPH,,SYD,07:00,23:55", "BACK,A,,Wed,SYD,,CPH,06:00,23:00"]
    assert "no plan was found that fills the seats of O" in refusal(week_of(rows, NO_STANDBY))


@pytest.mark.parametrize("seed", range(3))
def test_generated_weeks_end_within_one_member_of_their_bound(seed):
    week = charter(seed, airports={"FNC": {"class": "C"}}, types={"B": {"qualified": {"captain": {"C": 3}}}})
    plan = plan_week(week)
    assert audit(week, plan) == []
    assert all(0 <= group.headcount - group.lower_bound <= 1 for group in plan.groups)


def test_the_same_seed_gives_the_same_plan_on_any_number_of_threads():
    week = charter()
    with LocalPricer(week, threads=1) as one, LocalPricer(week, threads=5) as five:
        first, second = plan_week(week, seed=7, pricer=one), plan_week(week, seed=7, pricer=five)
    assert first == second
    assert first.ending is Ending.FINISHED
    assert plan_week(week, seed=8) != first


def test_no_time_at_all_still_gives_a_legal_plan():
    week, plans = make_week(charter_week({"A": 12}, seed=1), Settings()), []
    plan = plan_week(week, time_limit=1e-9, on_plan=plans.append)
    assert plan.headcount < plans[0].headcount  # the dive rounds what it has, which beats the greedy plan
    assert plan.ending is Ending.TIME_LIMIT
    assert audit(week, plan) == []
    assert plan.lower_bound <= plan_week(week).headcount < plan.headcount


@pytest.mark.parametrize("stage", [Stage.BOUNDING, Stage.COVERING, Stage.POLISHING])
def test_a_stop_gives_the_best_plan_so_far(stage):
    week, stop = charter(), threading.Event()
    plan = plan_week(week, stop=stop, on_progress=lambda progress: progress.stage is stage and stop.set())
    assert plan.ending is Ending.INTERRUPTED
    assert audit(week, plan) == []


def test_each_plan_on_the_way_is_legal_and_no_larger():
    week, plans = charter(), []
    final = plan_week(week, on_plan=plans.append)
    headcounts = [plan.headcount for plan in plans]
    assert headcounts == sorted(headcounts, reverse=True)
    assert headcounts[0] > headcounts[-1] == final.headcount
    assert all(audit(week, plan) == [] for plan in plans)


def test_a_plan_that_fails_the_audit_never_leaves(monkeypatch):
    honest = planning.plan_group

    def losing_a_line(*arguments):
        solution = honest(*arguments)
        return type(solution)(solution.lines[1:], 0, ())

    monkeypatch.setattr(planning, "plan_group", losing_a_line)
    with pytest.raises(RuntimeError, match="fails its own audit"):
        plan_week(week_of(daily("F1")))


def test_hours_are_evened_out():
    week = week_of([f"F{n},A,,{day},CPH,PMI,CPH,06:00,12:00" for n, day in enumerate(DAYS[:6])])
    lines = [line_of(*(fly(week, f"F{n}") for n in range(5))), line_of(fly(week, "F5"))]
    evened = even_hours(rules_for(week, "A"), lines, {}, np.random.default_rng(0), lambda: False)
    assert statistics.pstdev(map(week.block_minutes, evened)) == 0
    assert sorted(each.flight for line in evened for each in line.activities) == [f"F{n}" for n in range(6)]
