"""Pydantic's findings in the user's terms."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, get_args, get_origin

from pydantic import BaseModel
from pydantic_core import ErrorDetails

from crewplan.errors import suggest

KeyPath = Sequence[str | int]


class Conflict(NamedTuple):
    """A finding of our own, among settings that pydantic has passed."""

    key: KeyPath
    cause: str
    mend: str


def explain(error: ErrorDetails, model: type[BaseModel]) -> tuple[str, str]:
    """The cause and the mend of one validation error of `model`."""
    path = [part for part in error["loc"] if part != "[key]"]
    name = dotted(path)
    match error["type"]:
        case "refusal":
            return f"{name}: {error['ctx']['cause']}", error["ctx"]["mend"]
        case "extra_forbidden":
            return f"{name} is not a known key", suggest(str(path[-1]), keys_at(model, path[:-1]))
        case "missing":
            return f"{name} is missing", "Add it"
        case "model_type" | "dict_type":
            return f"{name} cannot be {_shown(error['input'])}", "It should hold keys with their values"
        case "tuple_type" | "list_type":
            return f"{name} cannot be {_shown(error['input'])}", "It should be a list, in square brackets"
        case _:
            mend = error["msg"].replace("Decimal input", "It").replace("Input", "It").replace("Tuple", "It")
            return f"{name} cannot be {_shown(error['input'])}", mend


def dotted(path: KeyPath) -> str:
    parts = (f"[{part}]" if isinstance(part, int) else f".{part}" for part in path)
    return "".join(parts).removeprefix(".") or "the file"


def keys_at(model: type[BaseModel], path: KeyPath) -> list[str]:
    """The keys that the section at `path` accepts."""
    section: Any = model
    for part in path:
        section = get_args(section)[1] if get_origin(section) is dict else section.model_fields[part].annotation
        section = next(_without_none(section))
    return [field.alias or name for name, field in section.model_fields.items()]


def _without_none(annotation: Any) -> Iterator[Any]:
    options = get_args(annotation) if type(None) in get_args(annotation) else (annotation,)
    return (option for option in options if option is not type(None))


def _shown(value: object) -> str:
    text = repr(value) if isinstance(value, str) else str(value)
    return text if len(text) <= 40 else text[:37] + "..."
