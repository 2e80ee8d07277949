"""`crewplan init`: a commented `airline.toml`, from what a programme shows."""

import argparse
import os
import sys
from pathlib import Path

from crewplan.errors import InputError, Problem
from crewplan_cli.arguments import Commands
from crewplan_cli.status import ExitStatus


def register(commands: Commands) -> None:
    parser = commands.add_parser("init", help="write a commented airline.toml from what a programme shows")
    parser.add_argument("programme", metavar="PROGRAMME", help="the flight programme")
    parser.add_argument("--out", metavar="FILE", help="the file to write (default: airline.toml beside the programme)")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> ExitStatus:
    from crewplan.readers.source import Source
    from crewplan.readers.survey import survey
    from crewplan.readers.week import SETTINGS_FILE
    from crewplan.reports.folder import write_files
    from crewplan.reports.starter_settings import starter_settings
    from crewplan.reports.wording import printable

    source = Source.at(arguments.programme)
    out = Path(arguments.out) if arguments.out else Path(arguments.programme).with_name(SETTINGS_FILE)
    if os.path.lexists(out):
        raise InputError(
            [Problem("this exists already, and was left as it is", "Name a new file with --out", str(out))]
        )
    found = survey(source)
    write_files(out.parent, {out.name: starter_settings(found).encode()})
    print(printable(f"Wrote {out}."), flush=True)
    if not found.programme or not found.programme.flights:
        raise InputError(found.problems)
    for problem in found.problems:
        print(printable(f"Still to settle: {problem}"), file=sys.stderr)
    return ExitStatus.DONE
