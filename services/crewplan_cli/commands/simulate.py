"""`crewplan simulate`: how often a plan's stand-by really covers call-offs, and what more of it would cost."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from crewplan_cli.arguments import Commands, add_rules, add_week, seconds
from crewplan_cli.status import ExitStatus

if TYPE_CHECKING:
    from crewplan.model.plan import Plan
    from crewplan.model.simulation import Simulation, Topping
    from crewplan.model.week import Week

MOST_WEEKS = 100_000
EXTRA_FILE = "standby.toml"


def register(commands: Commands) -> None:
    parser = commands.add_parser("simulate", help="draw call-offs, and see how many a plan's stand-by can cover")
    add_week(parser)
    parser.add_argument("plan", metavar="PLAN", help="the plan")
    add_rules(parser)
    parser.add_argument("--weeks", metavar="N", type=_weeks, default=1000, help="to simulate (default: 1000)")
    parser.add_argument("--seed", metavar="N", type=int, default=0, help="the same seed gives the same result")
    parser.add_argument("--add-standby", action="store_true", help="add stand-by until service_level is met")
    parser.add_argument("--out", metavar="DIR", type=Path, help="for the plan with the added stand-by")
    parser.add_argument(
        "--time-limit", metavar="SECONDS", type=seconds, default=300, help="for each new plan (default: 300)"
    )
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> ExitStatus:
    from crewplan.errors import InputError, Problem
    from crewplan.reports.folder import require_writable
    from crewplan.reports.simulation import simulation_json, simulation_summary, topping_summary
    from crewplan.rostering.annual import with_annual_staff
    from crewplan.rostering.call_offs.simulation import simulate
    from crewplan_cli.display import configure_logs, show

    configure_logs(verbose=False)
    if arguments.out and not arguments.add_standby:
        raise InputError([Problem("--out is for the plan that --add-standby makes", "Give both, or neither")])
    if arguments.out:
        require_writable(arguments.out)
    week, plan = _legal_plan(arguments)
    simulation = simulate(week, plan, arguments.weeks, arguments.seed)
    if not arguments.json:
        show(simulation_summary(simulation))
    topping = None
    if arguments.add_standby:
        plan = with_annual_staff(week, plan)
        topping = _top_up(arguments, week, plan, simulation)
    if arguments.json:
        print(simulation_json(plan, simulation, topping))
    elif topping:
        show(topping_summary(plan, topping))
        if arguments.out:
            print(f"\nWrote the plan and {EXTRA_FILE} to {arguments.out}")
    return ExitStatus.DONE


def _legal_plan(arguments: argparse.Namespace) -> tuple["Week", "Plan"]:
    from crewplan.audit import audit
    from crewplan.errors import NoLegalPlanError
    from crewplan.readers.review import plan_source, read_for_review
    from crewplan.readers.source import Source
    from crewplan.readers.week import settings_source

    file, airline = plan_source(arguments.plan), settings_source(arguments.programme, arguments.airline)
    week, plan = read_for_review(Source.at(arguments.programme), file, airline, arguments.rules)
    # Too little stand-by is just what a simulation can measure.
    if breaches := [breach for breach in audit(week, plan) if breach.rule != "standby_cover" or arguments.add_standby]:
        cause = f"only a legal plan can be simulated, and this breaches {breaches[0].rule}: {breaches[0].message}"
        raise NoLegalPlanError([file.problem(cause, "See all its breaches with crewplan check")])
    return week, plan


def _top_up(arguments: argparse.Namespace, week: "Week", plan: "Plan", simulation: "Simulation") -> "Topping":
    from crewplan.model.plan import Ending
    from crewplan.planning import plan_week
    from crewplan.reports.folder import write_files, write_plan
    from crewplan.reports.simulation import extra_toml
    from crewplan.rostering.call_offs.topping_up import top_up
    from crewplan_cli.display import live_progress

    def planner(asking: "Week") -> "Plan":
        with live_progress() as on_progress:
            made = plan_week(asking, time_limit=arguments.time_limit, seed=arguments.seed, on_progress=on_progress)
        if made.ending is Ending.INTERRUPTED:
            raise KeyboardInterrupt
        return made

    week, topping = top_up(week, plan, simulation, planner)
    if arguments.out:
        write_plan(week, topping.plan, arguments.out)
        write_files(arguments.out, {EXTRA_FILE: extra_toml(topping.extra).encode()})
    return topping


def _weeks(text: str) -> int:
    if not (text.isascii() and text.isdigit() and 1 <= int(text) <= MOST_WEEKS):
        raise argparse.ArgumentTypeError(f"give a whole number from 1 to {MOST_WEEKS}, not {text}")
    return int(text)
