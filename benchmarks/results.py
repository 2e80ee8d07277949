"""The record of one run. It lies beside the run's plan, in OUT/WEEK/METHOD-RULES/."""

import json
import shutil
from dataclasses import asdict, dataclass
from enum import StrEnum
from pathlib import Path

from benchmarks.weeks import Case
from crewplan.reports.folder import write_files

RESULT_FILE = "result.json"


class Method(StrEnum):
    COMMAND = "command"
    """All of `crewplan plan`, from the start of Python to the last report."""
    CREWPLAN = "crewplan"
    """Its search, on the same clock as the baselines."""
    ENUMERATION = "enumeration"
    COLUMN_GENERATION = "column-generation"
    CP_SAT = "cp-sat"


@dataclass(frozen=True)
class Result:
    week: str
    rules: str
    flights: int
    method: str
    seconds: float
    cpu_seconds: float
    """Of the whole process, like `megabytes`."""
    megabytes: int
    headcount: int | None = None
    """None if there is no legal plan."""
    bound: int | None = None
    seconds_to_headcount: float | None = None
    remark: str = ""
    has_failed: bool = False
    """The run crashed, or its plan broke a rule."""

    def matches(self, other: "Result") -> bool:
        return self.headcount is not None and (other.headcount is None or self.headcount <= other.headcount)


def folder_of(out: Path, case: Case, method: Method) -> Path:
    return out / case.name / f"{method}-{case.rules}"


def fresh_folder(out: Path, case: Case, method: Method) -> Path:
    """So that an earlier run's plan cannot pass for this one's."""
    shutil.rmtree(folder := folder_of(out, case, method), ignore_errors=True)
    return folder


def record(folder: Path, result: Result) -> Result:
    write_files(folder, {RESULT_FILE: json.dumps(asdict(result), indent=1).encode()})
    return result


def recorded(out: Path) -> list[Result]:
    return [Result(**json.loads(path.read_text())) for path in sorted(out.glob(f"*/*/{RESULT_FILE}"))]
