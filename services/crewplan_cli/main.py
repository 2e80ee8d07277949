"""The entry point: parses the arguments, runs a command, and turns errors into messages and an exit status."""

import argparse
import atexit
import gc
import importlib
import os
import pkgutil
import signal
import sys
from collections.abc import Sequence

from crewplan.errors import CrewplanError, InputError
from crewplan_cli import commands
from crewplan_cli.status import ExitStatus

OBJECTS_BETWEEN_COLLECTIONS = 100_000


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="crewplan",
        description="Find the fewest cockpit crew who can legally fly a weekly programme.",
        epilog="Exit status: 0 done; 1 breaches found, or no legal plan; 2 bad input or usage.",
    )
    parser.add_argument("--version", action=_ShowVersion, nargs=0, help="show the version and exit")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for module in pkgutil.iter_modules(commands.__path__, f"{commands.__name__}."):
        importlib.import_module(module.name).register(subparsers)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    arguments = build_parser().parse_args(argv)
    if argv is None:  # otherwise the process is the caller's
        tune_process()
    try:
        status: int = arguments.run(arguments)
        sys.stdout.flush()
    except CrewplanError as error:
        _report(error)
        return ExitStatus.BAD_INPUT if isinstance(error, InputError) else ExitStatus.NOT_LEGAL
    except KeyboardInterrupt:
        print("crewplan: interrupted before there was a result.", file=sys.stderr)
        return 128 + signal.SIGINT
    except BrokenPipeError:  # the reader has gone, as in `crewplan convert ... | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return ExitStatus.BROKEN_PIPE
    return status


def tune_process() -> None:
    """A plan is millions of small objects with next to no cycles, so collecting often, or at exit, gains nothing."""
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # numpy's idle threads would spin on the search's cores


def _report(error: CrewplanError) -> None:
    from crewplan.reports.wording import printable

    for problem in error.problems:
        print(f"crewplan: {printable(str(problem))}", file=sys.stderr)


class _ShowVersion(argparse.Action):
    """Looks the version up only when it is asked for; importlib.metadata is slow to load."""

    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version

        print(f"crewplan {version('crewplan')}")
        parser.exit()
