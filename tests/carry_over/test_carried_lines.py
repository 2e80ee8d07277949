"""What becomes of each earlier line, on weeks small enough to check by hand."""

from dataclasses import replace

import numpy as np
import pytest

from crewplan.carry_over.earlier import carried_over
from crewplan.carry_over.line_ids import with_ids
from crewplan.generation.network import Network
from crewplan.model.plan import Group, Weight
from crewplan.rules import rules_for
from crewplan.staffing.demand import demand_of
from tests.weeks import NO_STANDBY, fly, line_of, ride, standby, transfer, week_of

ROWS = {
    "OUT": "OUT,A,,Mon,CPH,,ORY,06:00,08:00",
    "BACK": "BACK,A,,Mon,ORY,,CPH,09:00,11:00",
    "TUE": "TUE,A,,Tue,CPH,PMI,CPH,06:00,12:00",
    "WED": "WED,A,,Wed,CPH,FNC,CPH,06:00,16:00",
}
TRANSFERS = "[transfers]\ndefault_minutes = 150\n"
BEFORE = week_of(ROWS.values(), NO_STANDBY + TRANSFERS)
OUT, BACK, TUE, WED = (fly(BEFORE, number) for number in ROWS)
LINE = line_of([OUT, BACK], TUE)


def changed(settings=NO_STANDBY + TRANSFERS, **rows):
    return week_of(filter(None, (ROWS | rows).values()), settings)


def carry(week, *lines, weights=()):
    rules = rules_for(week, "A")
    earlier = carried_over(Network(rules), demand_of(rules, "captain"), Group("A", "captain", lines, weights=weights))
    assert all(map(rules.is_legal, earlier.lines))
    return earlier


def test_a_line_that_is_still_legal_stays_as_it_is():
    roundabout = line_of([ride(BEFORE, "OUT"), transfer("ORY", "CPH", "Mon 10:07", 200)], TUE)
    assert carry(changed(WED=None), roundabout).lines == (roundabout,)


def test_a_line_follows_its_retimed_flight():
    week = changed(TUE="TUE,A,,Tue,CPH,PMI,CPH,07:30,14:00")
    assert carry(week, LINE).lines == (line_of([OUT, BACK], fly(week, "TUE")),)


def test_a_flight_is_followed_over_the_end_of_the_week():
    week = changed(OUT="OUT,A,,Sun,CPH,,ORY,23:30,01:30")
    assert carry(week, line_of([OUT, BACK])).lines == (line_of([fly(week, "OUT"), BACK]),)


def test_a_transfer_moves_with_its_flight():
    week = changed(OUT="OUT,A,,Mon,CPH,,ORY,07:00,09:00")
    [line] = carry(week, line_of([OUT, transfer("ORY", "CPH", "Mon 08:30", 150)])).lines
    assert line == line_of([fly(week, "OUT"), transfer("ORY", "CPH", "Mon 09:30", 150)])


def test_a_namesake_that_was_there_before_is_not_a_retimed_flight():
    week = changed(TUE="TUE,A,,Tue,CPH,PMI,CPH,14:00,20:00")
    evening = line_of([transfer("CPH", "ORY", "Mon 03:00", 150), BACK], fly(week, "TUE"), id="evening")
    assert carry(week, line_of(TUE, WED), evening).lines == (evening, line_of(WED))


def test_a_missed_connection_costs_one_flight():
    week = changed(OUT="OUT,A,,Mon,CPH,,ORY,07:00,09:30")  # now the longer of the two
    assert carry(week, LINE).lines == (line_of([fly(week, "OUT"), transfer("ORY", "CPH", "Mon 10:00", 150)], TUE),)


@pytest.mark.parametrize(
    ("week", "duties"),
    [
        (changed(TUE=None), [[OUT, BACK]]),
        (changed(OUT=None), [[transfer("CPH", "ORY", "Mon 06:00", 150), BACK], TUE]),
        (changed(BACK=None), [[OUT, transfer("ORY", "CPH", "Mon 08:30", 150)], TUE]),
        (changed(NO_STANDBY + "[transfers]\nonly_listed = true\n", BACK=None), [TUE]),
        (changed(OUT=None, BACK=None), [TUE]),  # and the week no longer knows ORY
    ],
)
def test_a_cancelled_flight_is_bridged_or_else_its_trip_is_left_out(week, duties):
    assert carry(week, LINE).lines == (line_of(*duties),)


def test_a_flight_of_another_type_is_ridden_only_if_it_leads_somewhere():
    week = changed(OUT=ROWS["OUT"].replace(",A,", ",B,"), TUE=ROWS["TUE"].replace(",A,", ",B,"))
    assert carry(week, LINE).lines == (line_of([ride(week, "OUT"), BACK]),)


def test_no_seat_is_taken_twice_and_a_whole_line_has_first_call():
    touched, whole = line_of(TUE, WED, id="touched"), line_of(TUE, id="whole")
    assert carry(changed(WED=None), touched, whole, whole).lines == (whole,)


def test_a_shift_is_followed_and_dropped_where_it_is_not_needed():
    # At this rate each flight from CPH needs one member standing by, and Friday has no flight.
    week = changed('[standby]\ncall_off_rate = 0.2\nshifts = ["05:00-13:00"]\n')
    lines = (line_of(TUE, standby("Wed 02:00"), standby("Fri 02:00")), line_of([OUT, BACK], standby("Wed 02:00")))
    assert carry(week, *lines).lines == (line_of(TUE, standby("Wed 03:00")), line_of([OUT, BACK]))


def test_stricter_rules_leave_the_trips_that_are_legal_together():
    week = changed(NO_STANDBY + "[rules]\nmax_weekly_block_hours = 12\n")
    assert carry(week, line_of([OUT, BACK], TUE, WED)).lines == (LINE,)


@pytest.mark.parametrize("limit", ["qualified = { captain = { C = 1 } }", "members = { captain = { CPH = 1 } }"])
def test_lines_beyond_the_members_of_a_class_or_a_base_are_given_up(limit):
    week = changed(f'{NO_STANDBY}[airports]\nFNC.class = "C"\nPMI.class = "C"\n[types.A]\n{limit}\n')
    assert carry(week, line_of(WED), line_of(TUE)).lines == (line_of(WED),)


def test_lines_of_no_use_are_given_up():
    nowhere = transfer("CPH", "QQQ", "Fri 06:00", 100)
    useless = (replace(LINE, base="QQQ"), line_of(), line_of(ride(BEFORE, "TUE")), line_of(nowhere))
    assert carry(BEFORE, *useless).lines == ()


def test_under_a_law_no_line_is_carried_that_would_turn_illegal_by_riding_a_flight():
    """Only the flight by day ends the row of nights, and the search may give its seat to another line."""
    rows = [f"{day},A,,{day},CPH,ARN,CPH,01:00,02:30" for day in ("Mon", "Tue", "Wed")]
    rows += ("DAY,A,,Wed,CPH,BLL,CPH,14:00,15:00", "Thu,A,,Thu,CPH,ARN,CPH,02:30,04:00")
    week = week_of(rows, NO_STANDBY + '[rules]\npreset = "faa117"\n')
    mon, tue, wed, day, thu = (fly(week, number) for number in ("Mon", "Tue", "Wed", "DAY", "Thu"))
    rules = rules_for(week, "A")
    assert rules.is_legal(line_of(mon, tue, wed, day, thu))
    assert not rules.is_legal(line_of(mon, tue, wed, ride(week, "DAY"), thu))
    assert carry(week, line_of(mon, tue, wed, day, thu)).lines == (line_of(mon, tue, wed, day),)


def test_a_trip_of_absurd_length_is_left_out_without_a_search():
    gone = [replace(WED, flight="GONE").shifted(minute) for minute in range(1000)]
    assert carry(BEFORE, line_of(TUE, [*gone, WED.shifted(1000)])).lines == (line_of(TUE),)


def test_weights_follow_their_flights_and_are_unknown_for_new_ones():
    week = changed(TUE="TUE,A,,Tue,CPH,PMI,CPH,07:30,14:00")
    weights = carry(week, LINE, weights=(Weight(OUT, 0.25), Weight(TUE, 0.75))).weights
    by_number = {flight.number: weight for flight, weight in zip(week.flights, weights, strict=False)}
    np.testing.assert_equal(by_number, {"OUT": 0.25, "BACK": 0, "TUE": 0.75, "WED": np.nan})
    assert np.isnan(carry(week, LINE).weights).all()


@pytest.mark.parametrize("members", [-1, 1e308, np.inf, np.nan])
def test_a_weight_that_cannot_be_true_is_unknown(members):
    weights = carry(BEFORE, LINE, weights=(Weight(OUT, members), Weight(BACK, 0.5))).weights
    np.testing.assert_equal(weights[:2], [np.nan, 0.5])


def test_an_id_goes_to_the_equal_line_and_else_to_the_most_alike():
    earlier = [line_of(TUE, id="Ann"), line_of([OUT, BACK], WED, id="Bo")]
    lines = [line_of(TUE, WED), line_of([OUT.shifted(10), BACK]), line_of(TUE)]
    named = with_ids(lines, "A", earlier)
    assert named == (replace(lines[2], id="Ann"), replace(lines[1], id="Bo"), replace(lines[0], id="A-01"))


def test_ids_are_unique_and_stay_at_their_base():
    earlier = [line_of(TUE, id="A-01", base="ARN"), line_of(WED, id="twice"), line_of(OUT, id="twice"), line_of(id="")]
    lines = [line_of(TUE), line_of(WED), line_of(OUT)]
    assert [line.id for line in with_ids(lines, "A", earlier)] == ["twice", "A-02", "A-03"]
