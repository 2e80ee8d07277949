"""Reads `airline.toml`."""

import re
import tomllib
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from pydantic import ValidationError

from crewplan.errors import InputError, Problem, suggest
from crewplan.model.settings import PRESETS, Settings, TransferSettings
from crewplan.readers.consistency import conflicts
from crewplan.readers.source import Source
from crewplan.readers.validation import Conflict, KeyPath, explain

AIRPORT_PAIR = re.compile(r"[^-\s]+-[^-\s]+")


def read_settings(source: Source | None, preset: str | None = None) -> Settings:
    """The settings in `source`, or the defaults. `preset` overrides the file's. Raises InputError."""
    source = source or Source("the settings", b"")
    document = _parse(source)
    if preset is not None:
        if preset not in PRESETS:
            raise InputError([Problem(f"there are no rules named {preset!r}", suggest(preset, PRESETS))])
        if isinstance(rules := document.setdefault("rules", {}), dict):
            rules["preset"] = preset

    found = list(_pop_unknown_transfer_keys(document))
    try:
        settings = Settings.model_validate(document)
    except ValidationError as invalid:
        found += (Conflict(error["loc"], *explain(error, Settings)) for error in invalid.errors())
    else:
        found += conflicts(settings)
    if found:
        problems = (source.problem(each.cause, each.mend, row_of(source, each.key)) for each in found)
        raise InputError(sorted(dict.fromkeys(problems), key=lambda problem: problem.row or 0))
    return settings


def row_of(source: Source, key: KeyPath) -> int | None:
    """The line that comes nearest to naming `key`. tomllib keeps no positions, so this looks at the text."""
    wanted = [part for part in key if isinstance(part, str)]
    table: list[str] = []
    best_depth, best_row = 0, None
    for row, line in enumerate(source.text().splitlines(), start=1):
        if header := re.match(r"\s*\[+([^\]=]+)\]", line):
            named = table = _key_parts(header[1])
        elif assignment := re.match(r"([^=#]+)=", line):
            named = table + _key_parts(assignment[1])
        else:
            continue
        if len(named) > best_depth and named == wanted[: len(named)]:
            best_depth, best_row = len(named), row
    return best_row


def _key_parts(key: str) -> list[str]:
    return [part.strip().strip("\"'") for part in re.findall(r"""\s*"[^"]*"|\s*'[^']*'|[^.]+""", key.strip())]


def _parse(source: Source) -> dict[str, Any]:
    try:
        return tomllib.loads(source.text(), parse_float=Decimal)
    except (ValueError, RecursionError) as error:
        place = re.search(r" \(at line (\d+), column \d+\)", str(error))
        cause = f"this is not TOML: {str(error).replace(place[0], '') if place else error}"
        mend = 'Write key = value, with text and times in quotes, as in bases = ["CPH"]'
        raise InputError([source.problem(cause, mend, int(place[1]) if place else None)]) from None


def _pop_unknown_transfer_keys(document: dict[str, Any]) -> Iterator[Conflict]:
    """`[transfers]` takes pairs of airports as keys, so pydantic cannot tell a misspelt key there."""
    table, known = document.get("transfers"), TransferSettings.model_fields
    for key in list(table) if isinstance(table, dict) else ():
        if key not in known and not AIRPORT_PAIR.fullmatch(key):
            del document["transfers"][key]
            mend = f'{suggest(key, known)}; a pair of airports is written "CPH-BLL"'
            yield Conflict(("transfers", key), f"transfers.{key} is not a known key", mend)
