"""Reads `roster.csv` or `roster.xlsx` back, after a planner has edited it."""

from crewplan.readers.roster.lines import RosterTable, read_roster_table
from crewplan.readers.roster.stamp import Stamp

__all__ = ["RosterTable", "Stamp", "read_roster_table"]
