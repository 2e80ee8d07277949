"""Puts a roster's rows together into duties, lines and groups. The order of the rows does not matter."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from crewplan.errors import InputError, Problem
from crewplan.model.clock import DAY, WEEK
from crewplan.model.line import Activity, Duty, Line
from crewplan.model.plan import Group, Plan
from crewplan.readers.roster.entries import ACTIVITY_COLUMNS, Cells, Entry, read_entry
from crewplan.readers.roster.stamp import Stamp
from crewplan.readers.source import Source
from crewplan.readers.tables import CellError, cell_text, read_table
from crewplan.readers.timetable.times import style_of_numbers

REQUIRED = ("line", "type", "rank", "base", "duty", *ACTIVITY_COLUMNS)
OTHER_NAMES = {"day": ("day_utc",), "activity": ("kind",), "start_utc": ("start",), "end_utc": ("end",)}
COLUMNS = {column: OTHER_NAMES.get(column, ()) for column in (*REQUIRED, "plan")}


@dataclass(frozen=True)
class RosterTable:
    groups: Mapping[tuple[str, str], Sequence[Line]]
    """The lines of each type and rank. Their minutes count from Monday."""
    stamp: Stamp | None

    def in_week(self, week_of: date) -> Plan:
        """A roster proves nothing, so the plan has no bound."""
        shift = -week_of.weekday() * DAY
        groups = tuple(
            Group(aircraft_type, rank, tuple(_shifted(line, shift) for line in lines))
            for (aircraft_type, rank), lines in self.groups.items()
        )
        if self.stamp:
            return Plan(week_of, self.stamp.bases, self.stamp.rules, groups)
        bases = dict.fromkeys(line.base for group in groups for line in group.lines)
        return Plan(week_of, tuple(bases), "points", groups)


def read_roster_table(source: Source) -> RosterTable:
    """Raises InputError with every row that cannot be understood."""
    problems: list[Problem] = []
    records = list(read_table(source, COLUMNS, REQUIRED, problems=problems).records())
    stamp = _stamp(source, records)
    numbers = style_of_numbers({cells.get(column, "") for _, cells in records for column in ("start_utc", "end_utc")})
    by_id: dict[str, list[Entry]] = defaultdict(list)
    for row, cells in records:
        try:
            if cells.keys() - {"plan"}:
                entry = read_entry(row, cells, numbers)
                by_id[entry.line].append(entry)
        except CellError as error:
            problems.append(source.problem(error.cause, error.mend, row))

    groups: dict[tuple[str, str], list[Line]] = defaultdict(list)
    for entries in by_id.values():
        for group, of_group in _by_group(source, entries, problems).items():
            groups[group].append(_line(list(_completed(source, of_group, "base", problems))))
    if problems:
        raise InputError(sorted(problems, key=lambda problem: problem.row or 0))
    return RosterTable(groups, stamp)


def _stamp(source: Source, records: Iterable[tuple[int, Cells]]) -> Stamp | None:
    first_rows: dict[str, int] = {}
    for row, cells in records:
        if "plan" in cells:
            first_rows.setdefault(cell_text(cells["plan"]), row)
    stamp, stamp_row = None, 0
    for text, row in first_rows.items():
        try:
            found = Stamp.parse(text)
        except CellError as error:
            raise source.refusal(f"plan: {error.cause}", error.mend, row) from None
        if stamp not in (None, found):
            mend = "Keep one of the two in that column; a cell there may be empty"
            raise source.refusal(f"plan: the week, the rules or the bases differ from row {stamp_row}", mend, row)
        stamp, stamp_row = found, row
    return stamp


def _by_group(source: Source, entries: list[Entry], problems: list[Problem]) -> dict[tuple[str, str], list[Entry]]:
    """Two groups may each have a line of the same name."""
    for column in ("type", "rank"):
        if not all(getattr(entry, column) for entry in entries):
            entries = list(_completed(source, entries, column, problems))
    groups = defaultdict(list)
    for entry in entries:
        groups[entry.type, entry.rank].append(entry)
    return groups


def _completed(source: Source, entries: Sequence[Entry], column: str, problems: list[Problem]) -> Iterator[Entry]:
    """The rows of one line with the value that they share. A row may leave it to the others."""
    stated = Counter(value for entry in entries if (value := getattr(entry, column)))
    if not stated:
        cause = f"the line {entries[0].line!r} has no {column}"
        problems.append(source.problem(cause, "Give it on one of the line's rows", entries[0].row))
    usual = max(stated, key=stated.__getitem__, default="")
    completion: dict[str, Any] = {column: usual}
    for entry in entries:
        if (value := getattr(entry, column)) not in ("", usual):
            cause = f"the line {entry.line!r} has the {column} {value!r} here, and {usual!r} on other rows"
            problems.append(source.problem(cause, f"Give all its rows the same {column}", entry.row))
        yield entry if value else replace(entry, **completion)


def _line(entries: Sequence[Entry]) -> Line:
    duties: dict[str | int, list[Activity]] = defaultdict(list)
    for entry in entries:
        if entry.activity:
            duties[entry.duty or entry.row].append(entry.activity)
    return Line.folded(entries[0].base, map(_duty, duties.values()), entries[0].line)


def _duty(activities: Iterable[Activity]) -> Duty:
    """A duty may run over the week's end, so it starts after the longest gap between its activities."""
    ordered = sorted(activities, key=lambda activity: activity.start % WEEK)
    first = max(range(len(ordered)), key=lambda index: (ordered[index].start - ordered[index - 1].start) % WEEK)
    return Duty.unrolled(ordered[first:] + ordered[:first])


def _shifted(line: Line, minutes: int) -> Line:
    return Line.folded(line.base, (duty.shifted(minutes) for duty in line.duties), line.id)
