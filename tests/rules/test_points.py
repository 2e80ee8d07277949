"""Each points rule at its limit, and one minute past it. Report is an hour before, release half an hour after."""

from fractions import Fraction

import pytest

from crewplan.model.line import Kind
from crewplan.rules import rules_for
from crewplan.rules.curve import fatigue_curve
from crewplan.rules.periods import Rest
from crewplan.rules.points import RESTED, Fatigue
from tests.weeks import at, fly, later, line_of, ride, standby, transfer, week_of

both_sides = pytest.mark.parametrize("past", [0, 1], ids=["at the limit", "a minute past it"])
UNREINFORCED = "[types.A]\nreinforcement = {}\n"
LPA_ROUTE = "F1,A,,Mon,CPH,LPA,CPH,06:00,17:00"


def breached(week, *duties, base="CPH"):
    return [breach.rule for breach in rules_for(week, "A").breaches(line_of(*duties, base=base))]


def flown_one_by_one(rows, settings="", **more):
    week = week_of(rows, settings, **more)
    return breached(week, *(fly(week, flight.number) for flight in week.flights), base=week.bases[0])


def hop(number, day, report):
    return f"{number},A,,{day},CPH,BLL,CPH,{later(report, 60)},{later(report, 150)}"


def test_the_worked_example():
    week = week_of([LPA_ROUTE])
    rules, home = rules_for(week, "A"), week.airports["CPH"]
    tired, _ = rules.after_duty(RESTED, rules.alone(week.flights[0]))
    assert Fraction(tired.level, rules.units_per_point) == 12.5 * 6 + 2 * 5 == 85

    # From 19:30 local, 2.5 h of day shed 10. Eight hours end at 03:30 local, after 5.5 h of night.
    assert rules.earliest_report(tired, home, at("Mon 17:30")) == at("Tue 01:30")
    shortest, _ = rules.after_rest(tired, Rest(home, at("Mon 17:30"), at("Tue 01:30")))
    assert Fraction(shortest.level, rules.units_per_point) == 85 - (10 + Fraction(11, 2) * 9) == Fraction(51, 2)
    assert shortest.after_short_rest

    # 70 more points take 7 h 46.7 min of night, which is 05:47 local.
    assert rules.after_rest(tired, Rest(home, at("Mon 17:30"), at("Tue 03:46")))[0].after_short_rest
    assert not rules.after_rest(tired, Rest(home, at("Mon 17:30"), at("Tue 03:47")))[0].after_short_rest


@both_sides
def test_max_points(past):
    # 15 h x 6 + 2 landings x 5 = 100, of which 13.5 h are the route.
    rows = [f"F1,A,,Mon,CPH,LPA,CPH,06:00,{later('19:30', past)}"]
    assert flown_one_by_one(rows, UNREINFORCED) == ["max_points"] * past


@both_sides
def test_rounding_decides_nothing(past):
    # 10 h x 0.1 + 2 x 0.1 is 1.2 exactly, and a little more in floating point.
    settings = UNREINFORCED + "points_per_hour = 0.1\npoints_per_landing = 0.1\nmax_points = 1.2\n"
    settings += "points_per_standby_hour = 0\n"
    assert flown_one_by_one([f"F1,A,,Mon,CPH,LPA,CPH,06:00,{later('14:30', past)}"], settings) == ["max_points"] * past


@both_sides
@pytest.mark.parametrize("way", ["deadhead", "transfer"])
def test_positioning_costs_its_surcharge_and_no_landing(way, past):
    # 3 + 5 points leave 92, which is 15 h 20 min of duty: from 05:00 to 20:20.
    week = week_of(["P,B,,Mon,CPH,AAL,BLL,06:00,08:00", f"F,A,,Mon,BLL,,CPH,18:00,{later('19:50', past)}"])
    out = ride(week, "P") if way == "deadhead" else transfer("CPH", "BLL", "Mon 06:00", 120)
    assert breached(week, [out, fly(week, "F")]) == ["max_points"] * past


@both_sides
def test_max_duty_hours(past):
    # 16 h at 4 points an hour is far from 100 points, so only the length binds.
    rows = [f"F1,A,,Mon,CPH,LPA,CPH,06:00,{later('20:30', past)}"]
    assert flown_one_by_one(rows, UNREINFORCED + "points_per_hour = 4\n") == ["max_duty_hours"] * past


@both_sides
@pytest.mark.parametrize(("settings", "arrival"), [("", "19:30"), ("[rules]\npoints_per_hour = 4\n", "20:30")])
def test_a_flight_beyond_the_points_or_the_hours_is_reinforced(settings, arrival, past):
    week = week_of([f"F1,A,,Mon,CPH,LPA,CPH,06:00,{later(arrival, past)}"], settings)
    rules = rules_for(week, "A")
    assert [rules.seats(week.flights[0], rank) for rank in ("captain", "first_officer")] == [1 + past, 1]


@both_sides
def test_max_reinforced_duty_hours(past):
    # 18.5 h x 3.6 + 1.5 h x 6 + 10 = 85.6 points in a duty of 20 h.
    rows = [f"F1,A,,Mon,CPH,DXB,CPH,02:00,{later('20:30', past)}"]
    assert flown_one_by_one(rows) == ["max_reinforced_duty_hours"] * past


@both_sides
def test_reinforced_share(past):
    # With a share of 0.9: 15 h x 5.4 + 1.5 h x 6 + 10 = 100.
    rows = [f"F1,A,,Mon,CPH,DXB,CPH,02:00,{later('17:00', past)}"]
    assert flown_one_by_one(rows, "[rules]\nreinforced_share = 0.9\n") == ["max_points"] * past


def test_a_deadhead_on_a_reinforced_flight_has_no_relief():
    week = week_of(["F1,A,,Mon,CPH,DXB,CPH,02:00,18:00"])
    assert breached(week, fly(week, "F1")) == []
    assert breached(week, fly(week, "F1", Kind.DEADHEAD)) == ["max_points", "max_duty_hours"]


@both_sides
def test_min_rest_hours(past):
    # Released at 20:00 UTC with 28 points, which the night sheds long before the eight hours are over.
    rows = [hop("F1", "Mon", "17:00"), hop("F2", "Tue", later("04:00", -past))]
    assert flown_one_by_one(rows) == ["min_rest_hours"] * past


@both_sides
def test_min_reduction_by_day(past):
    # Released at 06:00 local with 9.5 x 6 + 10 = 67 points. 50 of them take 12.5 h of day: until 16:30 UTC.
    rows = ["F1,A,,Mon,CPH,PMI,CPH,19:30,03:30", hop("F2", "Tue", later("16:30", -past))]
    assert flown_one_by_one(rows) == ["min_reduction"] * past


@both_sides
def test_a_rest_need_not_shed_more_than_there_is(past):
    # Released at 06:00 local with 5 x 6 + 10 = 40 points, which take 10 h of day.
    rows = ["F1,A,,Tue,CPH,BLL,CPH,00:00,03:30", hop("F2", "Tue", later("14:00", -past))]
    assert flown_one_by_one(rows) == ["min_reduction"] * past


@both_sides
def test_the_rest_after_a_short_one_must_be_full(past):
    # The worked example's short rest leaves 25.5. A duty of 9 h and 2 landings makes it 89.5 at 12:30 local.
    # 9.5 h of day shed 38, and the other 42 take 4 h 40 min of night: until 00:40 UTC.
    rows = [LPA_ROUTE, "F2,A,,Tue,CPH,PMI,CPH,02:30,10:00", hop("F3", "Wed", later("00:40", -past))]
    assert flown_one_by_one(rows) == ["full_reduction"] * past


@both_sides
def test_night_is_local_where_the_rest_is_taken(past):
    # Released in Los Angeles (UTC-7) at 22:00 local with 13 x 6 + 5 = 83 points. The night sheds 72 by 06:00, and the
    # 8 more that make it a full rest take two hours: 15:00 UTC. On Copenhagen's clock it would all have been day.
    week = week_of(["F1,A,,Mon,CPH,,LAX,17:00,04:30"])
    rules = rules_for(week, "A")
    tired, _ = rules.after_duty(RESTED, rules.alone(week.flights[0]))
    rested, _ = rules.after_rest(tired, Rest(week.airports["LAX"], at("Tue 05:00"), at("Tue 15:00") - past))
    assert rested == Fatigue((3 + Fraction(past, 15)) * rules.units_per_point, after_short_rest=bool(past))


@both_sides
def test_stand_by_begins_fully_rested(past):
    # 85 points from 19:30 local: 10 by 22:00, 72 by 06:00, and the last 3 by 06:45 local.
    week = week_of([LPA_ROUTE])
    assert breached(week, fly(week, "F1"), standby(f"Tue {later('04:45', -past)}")) == ["rested_for_standby"] * past


@both_sides
def test_stand_by_has_its_own_rate_and_no_margins(past):
    # 12 h x 3 = 36 points at 06:00 local, which take 9 h of day.
    week = week_of([hop("F1", "Tue", later("13:00", -past))])
    assert breached(week, standby("Mon 16:00", 720), fly(week, "F1")) == ["min_reduction"] * past


@both_sides
def test_fatigue_carries_over_the_end_of_the_week(past):
    rows = [LPA_ROUTE.replace("Mon", "Sun"), hop("F2", "Mon", later("01:30", -past))]
    assert flown_one_by_one(rows) == ["min_rest_hours"] * past


@pytest.mark.parametrize(("late", "early"), [(0, 0), (1, 0), (0, 1)])
@pytest.mark.parametrize(("base", "hours_east"), [("CPH", 2), ("AKL", 12), ("HNL", -10)])
def test_a_day_off_holds_both_its_nights(base, hours_east, late, early):
    # In local time: work on Monday and Tuesday, released on Wednesday at 22:00, and back on Saturday at 06:00.
    # That gives Thursday and Friday off, and no other day.
    reports = ["Mon 10:00", "Tue 10:00", "Sun 10:00"]
    starts = [*map(at, reports), at("Wed 19:00") + late, at("Sat 06:00") - early]
    rows = []
    for number, local_report in enumerate(starts):
        day, minute = divmod((local_report + 60 - 60 * hours_east) % 10_080, 1440)
        weekday = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"][day]
        rows.append(f"F{number},A,,{weekday},{base},BLL,{base},{later('00:00', minute)},{later('01:30', minute)}")
    head = f'week_of = 2026-07-06\nbases = ["{base}"]\n'
    assert flown_one_by_one(rows, head=head) == ["days_off"] * (late + early)


@pytest.mark.parametrize(("free", "breaches"), [(("Tue", "Wed"), []), (("Tue", "Thu"), ["days_off"])])
def test_consecutive_days_off(free, breaches):
    days = [day for day in ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun") if day not in free]
    rows = [hop(day, day, "08:00") for day in days]
    assert flown_one_by_one(rows) == []
    assert flown_one_by_one(rows, '[rules]\ndays_off = "consecutive"\n') == breaches


def test_days_away_from_base_are_not_days_off():
    assert flown_one_by_one(["F1,A,,Mon,CPH,,PMI,06:00,09:00", "F2,A,,Sun,PMI,,CPH,06:00,09:00"]) == ["days_off"]


@both_sides
def test_max_weekly_block_hours(past):
    rows = [LPA_ROUTE, f"F2,A,,Wed,CPH,PMI,CPH,06:00,{later('15:00', past)}"]
    assert flown_one_by_one(rows, "[rules]\nmax_weekly_block_hours = 20\n") == ["max_weekly_block_hours"] * past


def test_a_breach_gives_its_figures():
    week = week_of([LPA_ROUTE, "F2,A,,Tue,CPH,LPA,CPH,02:30,13:30"])
    [breach] = rules_for(week, "A").breaches(line_of(fly(week, "F1"), fly(week, "F2")))
    assert breach.line == "L1"
    assert breach.message == "the duty from Tue 01:30Z takes F from 25.5 to 110.5; the limit is 100"


def test_the_fatigue_curve_turns_at_each_change_of_rate():
    week = week_of([LPA_ROUTE])
    corners = [("Mon 05:00", 0), ("Mon 06:00", 6), ("Mon 17:00", 72), ("Mon 17:00", 82), ("Mon 17:30", 85)]
    corners += [("Mon 20:00", 75), ("Tue 04:00", 3), ("Tue 04:45", 0)]
    expected = [*((at(moment), level) for moment, level in corners), (at("Mon 05:00") + 10_080, 0)]
    assert fatigue_curve(rules_for(week, "A"), line_of(fly(week, "F1"))) == expected
