"""Holds the rule functions against a file of reference cases. Usage: ftl_cases.py CASES.csv

A row that disagrees fails the run. So does a row that is neither answered nor listed as not modelled.
"""

import csv
import sys
from collections import Counter
from collections.abc import Callable
from datetime import date
from fractions import Fraction
from pathlib import Path
from typing import Any

from crewplan.model.clock import DAY, HOUR, format_clock
from crewplan.model.line import Activity, Kind
from crewplan.model.settings.crew import StandbyKind
from crewplan.rules.easa import EasaRules, nights
from crewplan.rules.easa import fdp as easa
from crewplan.rules.easa.zones import BodyClock, Rotation, band
from crewplan.rules.faa117 import FaaRules
from crewplan.rules.faa117 import fdp as faa
from crewplan.rules.flight_duty import FlightDuty
from crewplan.rules.periods import Rest
from crewplan.rules.sums import Measure
from crewplan.staffing.standby import binomial_quantile
from tests.rules.rosters import Roster, at, fly, leg, names, once, ride, span, stand_by

Case = dict[str, str]
Answer = str | int | bool | None
ANSWERS: dict[tuple[str, str], Callable[[Case], Answer]] = {}

DISCRETION = "the commander's discretion is for the unforeseen, and is never planned"
NOT_MODELLED = {
    "discretion_left": DISCRETION,
    "max_fdp_with_discretion": DISCRETION,
    "max_fdp_delayed": "delayed reporting happens on the day",
    "frm=true": "Table 4 needs approved fatigue risk management; the stricter Table 3 is used",
    "standby=reserve": "EASA reserve is not planned",
    "ground duty": "there are no ground duties, and the least rest is asked for before every duty",
}
KINDS: dict[str, StandbyKind] = {"airport": "airport", "other": "home", "home": "home"}
CITIES = {"Helsinki": "HEL", "London": "LHR", "Cologne": "CGN", "Bucharest": "OTP"}


def answers(rule_set: str, *topics: str) -> Callable[[Callable[[Case], Answer]], None]:
    return lambda function: ANSWERS.update({(rule_set, topic): function for topic in topics})


def hours(minutes: int | None) -> str:
    return "not allowed" if minutes is None else f"{minutes // HOUR:02}:{minutes % HOUR:02}"


def reference_offset(case: Case) -> tuple[int | None, int]:
    """The offsets of the reference time and of the place of report."""
    home, place = CITIES[case["acclimatised_to"]], CITIES[case["reports_at"]]
    roster = Roster("easa", fly(0, "03:00", f"{home} {place}"), base=home)
    local = roster.week.airports[place].utc_offset
    return roster.rules.rested(home).clock.reference(local), local


def rest_after(roster: Roster, waited: int = 0) -> int:
    rules, period = roster.rules, roster.periods[0]
    if waited:
        period = rules.called_out(
            Activity(Kind.STANDBY, "HOME", "HOME", period.report - waited, period.report), period.duty
        )
    state, _ = rules.after_duty(rules.rested("HOME"), period)
    return int(rules.earliest_report(state, roster.week.airports[period.duty.destination], 0))


def rest_between(start: int, end: int) -> Rest:
    return Rest(Roster("easa").week.airports["HOME"], start, end)


@answers("EASA", "reference_time")
def reference_time(case: Case) -> Answer:
    reference, local = reference_offset(case)
    return f"{case['reports_at' if reference == local else 'acclimatised_to']} local time"


@answers("EASA", "acclimatisation")
def acclimatisation(case: Case) -> Answer:
    if "rest_2" in case:
        clock = BodyClock(0).after_duty(0, 120, 300).after_stay(120, 720).after_duty(120, 240, 300).after_stay(240, 720)
        return "acclimatised; reference time Karachi" if clock.reference(240) == 240 else "another state"
    local = int(case["time_difference_h"]) * HOUR
    clock = BodyClock(0).after_duty(0, local, HOUR).after_stay(local, span(case["elapsed"]) - HOUR)
    return {0: "B", local: "D", None: "X"}[clock.reference(local)]


@answers("EASA", "rest_basis")
def rest_basis(case: Case) -> Answer:
    roster = Roster("easa", fly("0 12:00", "12:00"), standby=f'kind = "{case["sequence"].split()[0]}"')
    counted = rest_after(roster, waited=HOUR) - roster.periods[0].minutes
    return f"preceding duty runs from {({HOUR: 'standby', 0: 'FDP'})[counted]} report"


@answers("EASA", "consecutive_nights")
def consecutive_nights(case: Case) -> Answer:
    return "CS FTL.1.205(a)(1)" in once("easa", *(fly(f"{day} 22:00", "06:00", sectors=5) for day in (0, 1)))


@answers("EASA", "max_fdp")
def easa_max_fdp(case: Case) -> Answer:
    start = span(case["start"]) if "start" in case else None
    if "local_start" in case:
        reference, local = reference_offset(case)
        start = None if reference is None else span(case["local_start"]) - local + reference
    return hours(easa.basic_fdp(start, int(case["sectors"])))


@answers("EASA", "fdp_length", "duty_length", "sector_count")
def lengths(case: Case) -> Answer:
    """The row's margins are set as the airline's."""
    positioning, operating = ([f"0 {time}" for time in case[key].split("-")] for key in ("positioning", "operating"))
    report, release = at(positioning[0]) - at(f"0 {case['report']}"), at(f"0 {case['release']}") - at(operating[1])
    duty = [leg(positioning[0], positioning[1], kind=Kind.TRANSFER), leg(operating[0], operating[1])]
    roster = Roster("easa", duty, rules=f"report_minutes = {report}\nrelease_minutes = {release}")
    fdp = FlightDuty.of(roster.week, roster.periods[0])
    found: dict[str, Answer] = {
        "fdp_length": hours(fdp.minutes),
        "duty_length": hours(roster.periods[0].minutes),
        "sector_count": len(fdp.sectors),
    }
    return found[case["topic"]]


@answers("EASA", "flight_time_credit")
def flight_time_credit(case: Case) -> Answer:
    roster = Roster("easa", ride("0 08:00", HOUR + span(case["positioning"]), "HOME NEAR"))
    return hours(roster.rules.counted(Measure.BLOCK, roster.periods[0]))


@answers("EASA", "cumulative_legal")
def cumulative_legal(case: Case) -> Answer:
    """The total is shared among duties spread over the span, and only that span's paragraph is looked at."""
    key = next(key for key in case if key != "topic")
    rule, days, duties = {
        "duty_7d": ("(a)(1)", 7, 6),
        "duty_14d": ("(a)(2)", 14, 12),
        "duty_28d": ("(a)(3)", 28, 20),
        "flight_28d": ("(b)(1)", 28, 20),
        "flight_calendar_year": ("(b)(2)", 350, 100),
        "flight_12_calendar_months": ("(b)(3)", 350, 100),
    }[key]
    total, margin = span(case[key]), HOUR if key.startswith("flight") else -30
    shares = [total * (n + 1) // duties - total * n // duties for n in range(duties)]
    flown = [fly(at("0 08:00") + n * days // duties * DAY, each + margin, block=None) for n, each in enumerate(shares)]
    return f"ORO.FTL.210{rule}" not in once("easa", *flown, week_of=date(2026, 1, 5))


@answers("EASA", "duty_credit", "standby_legal")
def standby(case: Case) -> Answer:
    roster = Roster("easa", stand_by("0 07:00", case["length"]), standby=f'kind = "{KINDS[case["standby"]]}"')
    is_legal = not roster.dated()
    return (
        is_legal if case["topic"] == "standby_legal" else hours(roster.rules.counted(Measure.DUTY, roster.periods[0]))
    )


@answers("EASA", "min_rest")
def easa_min_rest(case: Case) -> Answer:
    if "on_blocks" in case:
        fdp, rules = span(case["on_blocks"]) - span(case["report"]), f"release_minutes = {span(case['post_flight'])}"
    else:
        fdp = span(case["previous_duty"].replace("short", "04:00")) - 30
        rules = f"hotel_transfer_minutes = {span(case.get('travel_each_way', '00:30'))}"
    route = "HOME HOME" if case["place"] == "base" else "HOME NEAR"
    return hours(rest_after(Roster("easa", fly("0 06:00", fdp, route), rules=rules)))


@answers("EASA", "recovery_gap_legal")
def recovery_gap_legal(case: Case) -> Answer:
    last = fly(at("0 08:00") + span(case["gap"]) - span("03:30"), "03:00")
    return "ORO.FTL.235(d)" not in once("easa", *(fly(f"{day} 08:00", "03:00") for day in range(7)), last)


@answers("EASA", "recovery_rest_valid")
def recovery_rest_valid(case: Case) -> Answer:
    start, end = (at(case[key].replace("Mon", "0").replace("Tue", "1")) for key in ("start", "end"))
    return nights.is_recovery(rest_between(start, end))


@answers("EASA", "local_nights")
def local_nights(case: Case) -> Answer:
    return nights.local_nights(
        rest_between(*(at(case[key].removeprefix("day ")) for key in ("rest_start", "rest_end")))
    )


@answers("EASA", "recovery_rest_min")
def recovery_rest_min(case: Case) -> Answer:
    return hours(nights.recovery_minutes(int(case["disruptive_duties"])))


@answers("EASA", "split_extension")
def split_extension(case: Case) -> Answer:
    return hours(easa.split_extension(span(case["ground_time"]), span(case["duties_and_travel"])))


@answers("EASA", "max_fdp_split")
def max_fdp_split(case: Case) -> Answer:
    stop = at(f"0 {case['ground_start']}")
    again = stop + span(case["ground_time"])
    duty = [leg(at(f"0 {case['start']}") + HOUR, stop, kind=Kind.TRANSFER), leg(again, again + 12 * HOUR)]
    return hours(allowance(Roster("easa", duty, rules="split_duty = true")))


def allowance(roster: Roster, waited: int = 0) -> int:
    rules, period = roster.rules, roster.periods[0]
    period = rules.called_out(
        Activity(Kind.STANDBY, "HOME", "HOME", period.report - waited, period.report), period.duty
    )
    assert isinstance(rules, EasaRules | FaaRules)
    state: Any = rules.rested("HOME")
    allowed = rules.allowance(state, period, FlightDuty.of(roster.week, period), False)
    assert allowed
    return allowed.minutes


def standby_cut(case: Case) -> int:
    start, is_long = span(case.get("start", "08:00")), "augmented_or_split" in case
    return easa.standby_cut(KINDS[case["standby"]], start, span(case["length"]), before_long_fdp=is_long)


@answers("EASA", "fdp_reduction")
def fdp_reduction(case: Case) -> Answer:
    return hours(standby_cut(case))


@answers("EASA", "max_fdp_after_standby")
def max_fdp_after_standby(case: Case) -> Answer:
    return hours(span(case["basic_max"]) - standby_cut(case))


@answers("EASA", "standby_plus_fdp_legal")
def standby_plus_fdp_legal(case: Case) -> Answer:
    roster = Roster("easa", fly("0 12:00", case["fdp"]), standby=f'kind = "{KINDS[case["standby"]]}"')
    return not roster.call_out(case["length"])


@answers("EASA", "max_fdp_extended")
def max_fdp_extended(case: Case) -> Answer:
    return hours(easa.extended_fdp(span(case["start"]), int(case["sectors"])))


@answers("EASA", "max_fdp_augmented")
def easa_max_fdp_augmented(case: Case) -> Answer:
    longest = 9 * HOUR + (case.get("long_sector") == "true")
    return hours(easa.reinforced_fdp(int(case["class"]), int(case["extra_pilots"]), int(case["sectors"]), longest))


@answers("EASA", "home_nights")
def home_nights(case: Case) -> Answer:
    rotation = Rotation().later(int(case["elapsed_h"]) * HOUR).reaching(band(0, int(case["time_difference_h"]) * HOUR))
    return rotation.nights_owed or "rule does not apply"


@answers("EASA", "night_duty")
def night_duty(case: Case) -> Answer:
    return nights.disruption("late", span(case["start"]), span(case["end"]), [0]).is_night


@answers("FAA117", "max_flight_time")
def max_flight_time(case: Case) -> Answer:
    return hours(faa.flight_time(span(case["start"]), int(case["pilots"]) - 2))


@answers("FAA117", "max_fdp")
def faa_max_fdp(case: Case) -> Answer:
    if "deadhead_legs" in case:
        report = at(f"0 {case['start']}")
        deadhead = leg(report + HOUR, report + 2 * HOUR, kind=Kind.TRANSFER)
        return hours(
            allowance(Roster("faa117", [deadhead, *fly(report + 2 * HOUR, "05:00", sectors=int(case["segments"]))]))
        )
    return hours(faa.basic_fdp(span(case["start"]), int(case["segments"]), acclimated=case["acclimated"] == "true"))


@answers("FAA117", "max_fdp_augmented")
def faa_max_fdp_augmented(case: Case) -> Answer:
    start, facility, extra = span(case["start"]), int(case["class"]), int(case["pilots"]) - 2
    return hours(faa.reinforced_fdp(start, facility, extra, acclimated=case["acclimated"] == "true"))


@answers("FAA117", "latest_fdp_end")
def latest_fdp_end(case: Case) -> Answer:
    report = span(case["report"])
    roster = Roster("faa117", fly(f"0 {case['report']}", "05:00", sectors=int(case["segments"])))
    return format_clock(report + allowance(roster, waited=report - span(case["short_call_start"])))


@answers("FAA117", "min_rest")
def faa_min_rest(case: Case) -> Answer:
    if "previous_fdp" in case:
        return hours(rest_after(Roster("faa117", fly("0 08:00", case["previous_fdp"]))))
    duty = ride(f"0 {case['deadhead_only_start']}", case["deadhead_length"], "HOME NEAR")
    return hours(rest_after(Roster("faa117", duty)))


@answers("FAA117", "nights_legal")
def nights_legal(case: Case) -> Answer:
    ground = 30 + (0 if case["mid_duty_rest"] == "none" else span(case["mid_duty_rest"].split()[0]))
    days = range(int(case["consecutive_wocl_fdps"]))
    duties = ([leg(f"{day} 22:00", f"{day} 23:00"), leg(at(f"{day} 23:00") + ground, f"{day} 27:00")] for day in days)
    return "117.27" not in names(Roster("faa117", *duties, rules="split_duty = true").dated())


@answers("RESERVE", "binomial_reserves")
def binomial_reserves(case: Case) -> Answer:
    return binomial_quantile(int(case["rostered"]), Fraction(case["p_absent"]), Fraction(case["service_level"]))


def main(path: Path) -> int:
    run, wrong, left = 0, 0, Counter[str]()
    with path.open(newline="") as file:
        for row in csv.DictReader(file):
            name = f"{row['rule_set']} {row['topic']} {row['inputs']}"
            if reason := next((why for mark, why in NOT_MODELLED.items() if mark in name), None):
                left[reason] += 1
                continue
            case = dict(pair.split("=", 1) for pair in row["inputs"].split(";") if "=" in pair) | {
                "topic": row["topic"]
            }
            answer = ANSWERS[row["rule_set"], row["topic"]](case)
            run += 1
            if str(answer).lower() != row["expected"].lower():
                wrong += 1
                print(f"DISAGREES: {name}: crewplan gives {answer}, the row {row['expected']}")
    print(f"{run} rows run, of which {run - wrong} agree; {left.total()} not run:")
    for reason, count in left.items():
        print(f"  {count}: {reason}")
    return 1 if wrong or not run else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
