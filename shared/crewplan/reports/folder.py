"""The output folder. What is in it is replaced only when all of the new result is safely on disk."""

import os
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from crewplan.errors import InputError, Problem
from crewplan.model.plan import PLAN_FILE, Plan
from crewplan.model.week import Week
from crewplan.reports.plan_json import plan_json
from crewplan.reports.roster import roster_csv


def write_plan(week: Week, plan: Plan, folder: Path) -> list[Path]:
    """Write every file of a plan, and return their paths."""
    # `check` imports this module too, and should not wait for Jinja and XlsxWriter to load.
    from crewplan.reports.page import report_html
    from crewplan.reports.roster_xlsx import roster_xlsx

    contents = {
        PLAN_FILE: plan_json(plan).encode(),
        "report.html": report_html(week, plan),
        "roster.xlsx": roster_xlsx(week, plan),
        "roster.csv": roster_csv(week, plan),
    }
    return write_files(folder, contents)


def require_writable(folder: Path) -> None:
    """Raise InputError now, rather than after the work, if the results could not be written. Creates nothing."""
    with _as_input_error(folder):
        nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
        tempfile.TemporaryFile(dir=nearest).close()


def write_files(folder: Path, contents: Mapping[str, bytes]) -> list[Path]:
    with _as_input_error(folder):
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".writing-", dir=folder) as staging:
            for name, content in contents.items():
                with Path(staging, name).open("wb") as file:
                    file.write(content)
                    file.flush()
                    os.fsync(file.fileno())
            return [Path(staging, name).replace(folder / name) for name in contents]


@contextmanager
def _as_input_error(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cause = f"the results cannot be written here ({error.strerror})"
        raise InputError([Problem(cause, "Name a folder that you may write to", str(folder))]) from None
