"""Finds the header among a sheet's first rows, and the columns in it."""

import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import islice

from crewplan.readers.tables.cells import cell_text
from crewplan.readers.tables.sheet import Row

MAX_TITLE_ROWS = 100
LONGEST_HEADING = 200
REMEMBERED_CELLS = 4096
"""The top rows are searched for the header several times, and their cells repeat."""

Matches = dict[str, list[int]]
"""For each column that was found, the positions of the headings that name it, the best first."""


def heading_key(heading: str) -> str:
    """What is left of a heading without case, accents, spaces and punctuation."""
    letters = unicodedata.normalize("NFKD", heading.casefold())
    return "".join(filter(str.isalnum, letters)) or heading.strip()


class Headings:
    """The names under which each column may stand, the best first."""

    def __init__(self, names: Mapping[str, Iterable[str]], keys: Callable[[str], Sequence[str]]) -> None:
        self._keys = lru_cache(REMEMBERED_CELLS)(keys)
        self._named: dict[str, dict[str, int]] = {}
        for column, its_names in names.items():
            for rank, name in enumerate(its_names):
                self._named.setdefault(heading_key(name), {}).setdefault(column, rank)

    def match(self, row: Row) -> Matches:
        ranked = sorted(
            (rank, looseness, position, column)
            for position, cell in enumerate(row.cells)
            if cell != ""
            for looseness, key in enumerate(self._keys(cell_text(cell)[:LONGEST_HEADING]))
            for column, rank in self._named.get(key, {}).items()
        )
        matches: Matches = {}
        for *_, position, column in ranked:
            if position not in matches.setdefault(column, []):
                matches[column].append(position)
        return matches

    def best_row(self, rows: Iterable[Row]) -> tuple[int, Row] | None:
        """The first of the rows that name most columns, after their count. Where none does, the first wide row."""
        top = list(islice(rows, MAX_TITLE_ROWS + 1))
        if not top:
            return None
        best = max(top, key=lambda row: (named := len(self.match(row)), not named and _filled(row)))
        return len(self.match(best)), best


def _filled(row: Row) -> int:
    return len(row.cells) - row.cells.count("")
