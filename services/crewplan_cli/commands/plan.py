"""`crewplan plan`: the fewest crew for a programme."""

import argparse
from pathlib import Path

from crewplan_cli.arguments import Commands, add_rules, add_week, seconds
from crewplan_cli.status import ExitStatus


def register(commands: Commands) -> None:
    parser = commands.add_parser("plan", help="find the fewest crew, and every member's week")
    add_week(parser)
    add_rules(parser)
    parser.add_argument("--from", dest="earlier", metavar="PLAN", help="start from an earlier plan, and keep its lines")
    parser.add_argument("--out", metavar="DIR", type=Path, default=Path("plan"), help="for the results (default: plan)")
    parser.add_argument(
        "--time-limit", metavar="SECONDS", type=seconds, default=300, help="for the search (default: 300)"
    )
    parser.add_argument("--seed", metavar="N", type=int, default=0, help="the same seed gives the same plan")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--crew", metavar="FILE", help="keep to a crew list's bases and classes, holidays included")
    where.add_argument("--server", metavar="HOST:PORT", help="have the services make the plan (see crewplan up)")
    parser.add_argument("--verbose", action="store_true", help="log each step of the search on standard error")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> ExitStatus:
    from crewplan.readers.crew_list import read_crew_list
    from crewplan.readers.review import plan_source, read_earlier
    from crewplan.readers.source import Source
    from crewplan.readers.week import read_week, settings_source
    from crewplan.reports.folder import require_writable, write_plan
    from crewplan.reports.terminal import summary
    from crewplan_cli.display import configure_logs, live_progress, show

    configure_logs(arguments.verbose)
    airline = settings_source(arguments.programme, arguments.airline)
    programme = Source.at(arguments.programme)
    week = read_week(programme, airline, arguments.rules)
    crew = read_crew_list(Source.at(arguments.crew), week) if arguments.crew else None
    earlier = None if arguments.earlier is None else read_earlier(plan_source(arguments.earlier), week)
    require_writable(arguments.out)
    with live_progress() as on_progress:
        if arguments.server is None:
            from crewplan.planning import limited_to, plan_week

            with limited_to(week, crew) as limited:
                plan = plan_week(
                    limited,
                    earlier=earlier,
                    time_limit=arguments.time_limit,
                    seed=arguments.seed,
                    on_progress=on_progress,
                )
        else:
            from crewplan_cli.remote import Order, RemotePlanner

            order = Order(programme, airline, arguments.rules, week, arguments.time_limit, arguments.seed, earlier)
            with RemotePlanner(arguments.server) as planner:
                plan = planner.plan(order, on_progress)
    written = write_plan(week, plan, arguments.out)
    show(summary(week, plan, earlier))
    print(f"\nWrote {', '.join(map(str, written))}")
    return ExitStatus.DONE
