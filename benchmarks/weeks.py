"""The weeks to measure on. Each is a folder with a programme.csv, and perhaps an airline.toml."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from benchmarks import scheduled
from crewplan.example import WEEK_OF, charter_week
from crewplan.model.week import Week
from crewplan.readers.source import Source
from crewplan.readers.week import read_week, settings_source
from crewplan.reports.plain_form import plain_form

GENERATED = re.compile(r"(legs|fleet)-([1-9][0-9]*)")
"""A scheduled week of so many legs, or a charter week of so many aircraft."""
CHARTER_WEEKS = ("fleet-18", "fleet-54", "fleet-180")
CHARTER_BASES = ("CPH", "ARN", "OSL")


@dataclass(frozen=True)
class Case:
    """A week under one preset."""

    name: str
    folder: Path
    rules: str
    flights: int

    @classmethod
    def at(cls, folder: Path, rules: str | None = None) -> "Case":
        week = week_in(folder, rules)
        return cls(folder.resolve().name, folder, week.settings.rules.preset, len(week.flights))


def week_in(folder: Path, rules: str | None = None) -> Week:
    programme = folder / "programme.csv"
    return read_week(Source.at(programme), settings_source(programme, None), rules)


def weeks_within(data: Path) -> dict[str, Path]:
    """By name. The folder itself may be a week."""
    programmes = [*data.glob("programme.csv"), *sorted(data.glob("*/programme.csv"))]
    return {path.parent.resolve().name: path.parent for path in programmes}


def generate(name: str, parent: Path) -> Path:
    """Writes the week that `name` describes into a folder of that name."""
    if not (match := GENERATED.fullmatch(name)):
        raise ValueError(f"{name} is neither legs-N nor fleet-N")
    return (scheduled.write_week if match[1] == "legs" else _write_charter_week)(parent / name, int(match[2]))


def generated_weeks(parent: Path) -> Iterator[Path]:
    return (generate(name, parent) for name in CHARTER_WEEKS)


def _write_charter_week(folder: Path, aircraft: int) -> Path:
    bases, near = CHARTER_BASES[: 1 + aircraft // 50], aircraft * 5 // 9
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "airline.toml").write_text(f"week_of = {WEEK_OF}\nbases = {list(bases)}\n")
    (folder / "programme.csv").write_text(plain_form(charter_week({"A": near, "B": aircraft - near}, bases=bases)))
    return folder
