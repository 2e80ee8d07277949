"""`crewplan convert`: the week as it was understood, in the plain form."""

import argparse
import io
import sys

from crewplan_cli.arguments import Commands, add_week
from crewplan_cli.status import ExitStatus


def register(commands: Commands) -> None:
    parser = commands.add_parser("convert", help="print the week as it was understood, in the plain form")
    add_week(parser)
    parser.add_argument("--left-out", action="store_true", help="print instead each row that gave no flight, and why")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> ExitStatus:
    from crewplan.readers.source import Source
    from crewplan.readers.week import read_week, settings_source
    from crewplan.reports.plain_form import left_out_rows, plain_form
    from crewplan.reports.wording import printable

    week = read_week(Source.at(arguments.programme), settings_source(arguments.programme, arguments.airline))
    for assumption in week.programme.assumptions:
        print(printable(assumption), file=sys.stderr)
    if isinstance(sys.stdout, io.TextIOWrapper):  # the result is a file, so the terminal's encoding must not decide
        sys.stdout.reconfigure(encoding="utf-8")
    sys.stdout.write((left_out_rows if arguments.left_out else plain_form)(week.programme))
    return ExitStatus.DONE
