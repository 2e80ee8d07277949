"""A baseline is worth beating only if its plans are legal, and optimal where a week is small enough for it."""

from dataclasses import replace
from functools import partial

import pytest

from benchmarks.baselines import column_generation, cp_sat, enumeration
from benchmarks.baselines.__main__ import figures
from benchmarks.baselines.contest import plan_by, plan_by_crewplan
from benchmarks.weeks import generate, week_in
from crewplan.audit import audit
from crewplan.generation.enumeration import round_trips
from crewplan.generation.local import LocalPricer
from crewplan.generation.network import Network
from crewplan.planning import plan_week
from crewplan.rules import rules_for
from tests.generation.weeks import random_week
from tests.weeks import NO_STANDBY, week_of

BASELINES = ("enumeration", "column-generation", "cp-sat")
AMPLE_SECONDS = 60

# The two trips of each day overlap, and the seven days of a member hold two days off: 14 trips at five a member.
DAILY = [
    f"{number},X,,{day},CPH,PMI,CPH,{departure},{arrival}"
    for day in ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
    for number, departure, arrival in (("F1", "08:00", "14:00"), ("F2", "09:00", "15:00"))
]
ONE_RANK = "[types.X]\ncrew = { captain = 1 }\n"


def outcome_of(baseline, week, seconds=AMPLE_SECONDS, enough=None):
    with LocalPricer(week) as pricer:
        solve = {
            "enumeration": partial(enumeration.solve, pricer),
            "column-generation": partial(column_generation.solve, pricer),
            "cp-sat": cp_sat.solve,
        }[baseline]
        return plan_by(solve, week, seconds, enough or {})


@pytest.mark.parametrize("baseline", ["enumeration", "cp-sat"])
def test_a_week_whose_optimum_is_known_by_counting(baseline):
    week = week_of(DAILY, NO_STANDBY + ONE_RANK)
    plan = outcome_of(baseline, week, enough={("X", "captain"): 3}).plan
    assert audit(week, plan) == []
    assert plan.headcount == 3
    assert plan.lower_bound <= 3


def test_column_generation_proves_the_bound_that_counting_gives():
    week = week_of(DAILY, NO_STANDBY + ONE_RANK)
    plan = outcome_of("column-generation", week).plan
    assert audit(week, plan) == []
    assert plan.lower_bound == 3 <= plan.headcount


@pytest.mark.parametrize("seed", [0, 4, 10, 16, 19])
def test_the_baselines_agree_with_the_proven_optimum_of_an_awkward_week(seed):
    week = random_week(seed, flights=4, of_type={"qualified": {"captain": {"C": 3}}})
    optimum = plan_week(week)
    assert optimum.headcount == optimum.lower_bound

    plans = {baseline: outcome_of(baseline, week).plan for baseline in BASELINES}
    for plan in plans.values():
        assert audit(week, plan) == []
        assert plan.lower_bound <= optimum.headcount <= plan.headcount
    assert plans["enumeration"].headcount == optimum.headcount


def test_the_enumeration_lists_what_crewplans_own_listing_does_and_proves_the_optimum():
    week = week_of(DAILY[:8], NO_STANDBY + ONE_RANK)
    network = Network(rules_for(week, "X"))
    lines = (line for shard in network.shards() for line in round_trips(network, shard, range(8)))
    sets = {frozenset(network.row_at(each) for each in line.activities if not each.is_positioning) for line in lines}

    outcome = outcome_of("enumeration", week)
    assert outcome.remark == f"{len(sets)} round-trips"
    assert outcome.plan.headcount == outcome.plan.lower_bound == 2


@pytest.mark.parametrize("seed", range(20, 40))
def test_cp_sat_gives_a_legal_plan_or_says_why_it_has_none(seed):
    week = random_week(seed, flights=6)
    outcome = outcome_of("cp-sat", week)
    assert audit(week, outcome.plan) == [] if outcome.plan else outcome.remark


@pytest.mark.parametrize("baseline", ["column-generation", "cp-sat"])
@pytest.mark.parametrize("name", ["fleet-3", "legs-30"])
def test_a_baseline_with_no_time_still_gives_its_legal_start(baseline, name, tmp_path):
    week = week_in(generate(name, tmp_path))
    assert audit(week, outcome_of(baseline, week, seconds=0).plan) == []


def test_an_unfinished_enumeration_gives_no_plan():
    outcome = outcome_of("enumeration", week_of(DAILY), seconds=0)
    assert outcome.plan is None
    assert "still listing" in outcome.remark


def test_a_plan_that_fails_the_audit_has_no_headcount():
    week = week_of(DAILY, NO_STANDBY + ONE_RANK)
    outcome = plan_by_crewplan(week, AMPLE_SECONDS)
    assert figures(week, outcome)["headcount"] == 3

    (group,) = outcome.plan.groups
    short_handed = replace(outcome.plan, groups=(replace(group, lines=group.lines[1:]),))
    measured = figures(week, replace(outcome, plan=short_handed))
    assert measured["has_failed"]
    assert "headcount" not in measured
