"""`crewplan compare`: what a changed rule or programme costs, apart from the noise of the search."""

import argparse
import json
from datetime import date
from pathlib import Path

from crewplan_cli.arguments import Commands
from crewplan_cli.status import ExitStatus


def register(commands: Commands) -> None:
    parser = commands.add_parser("compare", help="compare the headcounts of two plans, with both bounds")
    parser.add_argument("first", metavar="FIRST", type=Path, help="plan.json, its folder, or a roster")
    parser.add_argument("second", metavar="SECOND", type=Path, help="the same, after the change")
    parser.add_argument("--json", action="store_true", help="print the comparison as JSON")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> ExitStatus:
    from crewplan.readers.review import plan_source, read_plan_or_roster
    from crewplan.reports.comparison import Comparison, comparison_json, comparison_summary
    from crewplan_cli.display import show

    files = [plan_source(arguments.first), plan_source(arguments.second)]
    comparison = Comparison(*(read_plan_or_roster(file, None, date.today) for file in files))
    if arguments.json:
        print(json.dumps(comparison_json(comparison), indent=1))
    else:
        show(comparison_summary(comparison, *(file.name for file in files)))
    return ExitStatus.DONE
