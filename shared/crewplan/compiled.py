"""How crewplan uses numba: compiler options, the cache of compiled code, and records with named fields."""

import hashlib
import os
import tempfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Annotated, Any, Protocol, TypeVar, cast, get_args, get_type_hints

import numba
import numpy as np
from numba.extending import overload
from numpy.typing import NDArray
from platformdirs import user_cache_path

Function = TypeVar("Function", bound=Callable[..., Any])
Row = TypeVar("Row")

Float64 = Annotated[float, np.float64]
Int64 = Annotated[int, np.int64]
Int32 = Annotated[int, np.int32]
Int16 = Annotated[int, np.int16]
Flag = Annotated[bool, np.bool_]

Floats = NDArray[np.float64]
Ints = NDArray[np.int32]
Flags = NDArray[np.bool_]

QUICKLY_LOADING_NUMBA = ("0.68.",)
"""The releases whose private parts `_load_without_compiler` is tested on. Any other loads in numba's own way."""

_INLINED: dict[str, Any] = {
    "error_model": "numpy",
    "_nrt": False,
    "forceinline": True,
    "no_cpython_wrapper": True,
    "no_cfunc_wrapper": True,
}


class Table(Protocol[Row]):
    """A numpy array of records. Reading an element gives a view of it; assigning one copies it."""

    shape: tuple[int, ...]

    def __getitem__(self, index: Any) -> Row: ...
    def __setitem__(self, index: Any, row: Row) -> None: ...
    def __len__(self) -> int: ...
    def __iter__(self) -> Iterator[Row]: ...


def dtype_of(record: type) -> np.dtype[np.void]:
    """The numpy layout of a class whose fields are annotated with the types above, or with another such class."""
    return _layout(record)


@cache
def _layout(record: type) -> np.dtype[np.void]:
    hints = get_type_hints(record, include_extras=True)
    fields = [(name, get_args(hint)[1] if get_args(hint) else dtype_of(hint)) for name, hint in hints.items()]
    return np.dtype(fields, align=True)


def empty_table(record: type[Row], shape: int | tuple[int, int]) -> Table[Row]:
    return cast(Table[Row], np.zeros(shape, dtype_of(record)))


def table(record: type[Row], rows: list[Row]) -> Table[Row]:
    """Packs named tuples for compiled code."""
    return cast(Table[Row], np.array(rows, dtype_of(record)))


def pack(record: type[Row], **fields: Any) -> Row:
    """One record for compiled code. Fields that are not given are zero."""
    packed = np.zeros(1, dtype_of(record))
    for name, value in fields.items():
        packed[name] = value
    return cast(Row, packed[0])


def inlined(function: Function) -> Function:
    """A part of a kernel. It may not allocate, which spares it the counting of references to its arrays."""
    part: Any = numba.njit(**_INLINED)(function)
    if template_for := getattr(part, "get_call_template", None):  # it has none if compiling is turned off
        part.get_call_template = lambda args, keywords: template_for(tuple(map(_widened, args)), keywords)
    return cast(Function, part)


def _widened(argument: Any) -> Any:
    """Otherwise a part is compiled anew for each width of integer, and each constant, that it is called with."""
    return numba.int64 if isinstance(argument, numba.types.Integer) else getattr(argument, "literal_type", argument)


class Hooks:
    """Parts of a kernel that have a version for each kind of record. The choice is made while compiling.

    So it costs nothing at run time, and a kind that is never used is never compiled.
    """

    def __init__(self, field: str) -> None:
        """A hook's first argument is a named tuple, and the record in its `field` decides."""
        self._field = field
        self._names: set[str] = set()
        self._versions: dict[tuple[str, Any], Callable[..., Any]] = {}

    def declare(self, default: Function) -> Function:
        def choose(holder: Any, *_: Any) -> Callable[..., Any]:
            record = holder.types[holder.fields.index(self._field)]
            return self._versions.get((default.__name__, record), default)

        self._names.add(default.__name__)
        cast(Any, overload)(default, jit_options=_INLINED, strict=False)(choose)
        return default

    def version_for(self, *records: type) -> Callable[[Function], Function]:
        """Decorates a function that has a hook's name."""

        def register(version: Function) -> Function:
            if version.__name__ not in self._names:
                raise LookupError(f"there is no hook called {version.__name__}")
            for record in records:
                self._versions[version.__name__, cast(Any, numba).from_dtype(dtype_of(record))] = version
            return version

        return register


def kernel(function: Function) -> Function:
    """Compiled code that Python calls. It runs without the GIL, and is kept on disk between runs."""
    folder, config = _cache_folder(), cast(Any, numba.config)
    users_folder, config.CACHE_DIR = config.CACHE_DIR, folder
    try:
        options: dict[str, Any] = {"_nrt": False, "nogil": True, "cache": bool(folder), "no_cfunc_wrapper": True}
        compiled = numba.njit(error_model="numpy", **options)(function)
    finally:
        config.CACHE_DIR = users_folder
    if folder and numba.__version__.startswith(QUICKLY_LOADING_NUMBA):
        with suppress(AttributeError, ImportError):  # it has no cache if compiling is turned off
            _load_without_compiler(cast(Any, compiled)._cache)
    return cast(Function, compiled)


def _load_without_compiler(stored: Any) -> None:
    """numba would set up its whole compiler before it reads its cache. Compiled code needs only the runtime."""
    from numba.core.runtime.nrt import rtsys

    load_as_usual = stored.load_overload

    def load(signature: Any, context: Any) -> Any:
        try:
            rtsys.initialize(context)
            return stored._load_overload(signature, context)
        except Exception:
            return load_as_usual(signature, context)

    stored.load_overload = load


@cache
def _cache_folder() -> str:
    """A writable folder, or "" if there is none.

    numba notices a change only in a kernel's own file, so the folder is named after every file that kernels use.
    """
    package = Path(__file__).parent
    patterns = ("compiled.py", "model/clock.py", "rules/periods.py", "rules/*/figures.py", "*/kernel/*.py")
    sources = [path for pattern in patterns for path in sorted(package.glob(pattern))]
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:16]
    folder = Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("crewplan"), f"kernel-{digest}")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return ""
    return str(folder)
