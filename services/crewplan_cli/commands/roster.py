"""`crewplan roster`: each member's dated duties for the summer."""

import argparse
import sys

from crewplan_cli.arguments import Commands, add_week
from crewplan_cli.seasonal import add_seasonal, inputs_of
from crewplan_cli.status import ExitStatus


def register(commands: Commands) -> None:
    parser = commands.add_parser("roster", help="give each member of a crew list dated duties for the summer")
    add_week(parser)
    parser.add_argument("crew", metavar="CREW", help="the crew list, as CSV or a spreadsheet")
    add_seasonal(parser, out="roster")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> ExitStatus:
    from crewplan.readers.source import Source
    from crewplan.reports.folder import require_writable
    from crewplan.reports.roster_folder import replace_roster
    from crewplan.reports.season.overview import roster_summary
    from crewplan.rostering.workload import workloads
    from crewplan.seasonal import named_roster
    from crewplan_cli.display import configure_logs, live_progress, show

    configure_logs(verbose=False)
    require_writable(arguments.out)
    with live_progress() as on_progress:
        week, roster = named_roster(inputs_of(arguments, on_progress), Source.at(arguments.crew), _announce)
    roster, written = replace_roster(week, roster, arguments.out)
    show(roster_summary(roster, workloads(week, roster)))
    print(f"\nWrote {', '.join(map(str, written))}")
    return ExitStatus.DONE


def _announce(who: str) -> None:
    from crewplan.reports.wording import printable

    if sys.stderr.isatty():
        print(printable(f"Rostering {who}"), file=sys.stderr)
