"""Compiles a user's function, and lets a kernel call it by its address.

The kernel is thus the same for all such functions, and an edit compiles only the function itself.
"""

import re
import types
from collections.abc import Callable, Sequence
from numbers import Number
from pathlib import Path
from typing import Any, NamedTuple

import numba
import numpy as np
from llvmlite import ir
from numba.extending import intrinsic

from lrp.model.errors import InputError
from lrp.toolkit.compiling.kernel_cache import store_for
from lrp.toolkit.compiling.numba_internals import Emitter, address_for_c, use_store
from lrp.toolkit.fingerprint import short_hash

# An index out of range must raise, where a kernel would read whatever lies there.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "boundscheck": True}
_PLACE = re.compile(r'(?:File "|Raised from )(?P<file>.+\.py)(?:", line | \()(?P<line>\d+)')
_COLOURS = re.compile(r"\x1b\[\d+m")
_NO_CAUSE = re.compile(r"\s*(Failed in .*)?")  # a line of numba's message that says nothing
_MOST_QUOTED = 160  # characters of that message


class Entry(NamedTuple):
    """Machine code that takes three pointers. It lasts as long as its `owner`."""

    address: int
    owner: Any


def jitted(function: Any, folder: Path, done: dict[Any, Any] | None = None) -> Any:
    """A copy of the function for numba, and of those in the `folder` that it calls by name."""
    done = {} if done is None else done
    function = getattr(function, "py_func", function)  # the user may have applied `numba.njit`
    if not isinstance(function, types.FunctionType):
        raise InputError("numba can compile only a plain function, written with def")
    if function not in done:
        names = dict(function.__globals__)
        copy = types.FunctionType(
            function.__code__, names, function.__name__, function.__defaults__, function.__closure__
        )
        done[function] = numba.njit(**_OPTIONS)(copy)
        for name, value in names.items():
            if isinstance(value, types.FunctionType) and _lies_in(folder, value):
                names[name] = jitted(value, folder, done)
    return done[function]


def frozen_digest(function: Any, folder: Path) -> str:
    """A hash of what compiling the function fixes: its code, and the values that it names.

    The files alone would not do, since a value may come from elsewhere, or from an earlier import.
    """
    parts: list[Any] = []
    seen: set[int] = set()

    def add(value: Any, names: Sequence[str]) -> None:
        value = getattr(value, "py_func", value)
        if id(value) in seen:
            return
        if isinstance(value, types.FunctionType):
            seen.add(id(value))
            parts.append(value.__qualname__)
            if _lies_in(folder, value) or value is function:
                cells = [cell.cell_contents for cell in value.__closure__ or ()]
                own = _add_code(value.__code__, parts)
                for each in [value.__defaults__, *cells, *map(value.__globals__.get, own)]:
                    add(each, own)
        elif isinstance(value, types.ModuleType):
            seen.add(id(value))
            for name in names:
                add(vars(value).get(name), names)
            seen.discard(id(value))
        elif isinstance(value, tuple):
            for each in value:
                add(each, names)
        elif isinstance(value, np.ndarray):
            parts.append((value.dtype.str, value.shape, value.tobytes()))
        elif isinstance(value, Number | str | np.generic):
            parts.append(value)

    add(function, ())
    return short_hash(parts)


def _add_code(code: types.CodeType, parts: list[Any]) -> list[str]:
    """Add the code and that within it to the `parts`, and return the names that they use."""
    parts.append((code.co_code, code.co_names))
    names = list(code.co_names)
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            names += _add_code(constant, parts)
        else:
            parts.append(constant)
    return names


def _lies_in(folder: Path, function: types.FunctionType) -> bool:
    path = Path(function.__code__.co_filename)
    return folder in path.parents and "site-packages" not in path.relative_to(folder).parts


def entry_of(wrapper: Any, kinds: Sequence[Any], *, digest: str, folder: Path) -> Entry:
    """Compile a function that calls the user's code in `folder`, or load it by its `digest`."""
    wrapper.__name__ = wrapper.__qualname__ = f"{wrapper.__name__}_{digest}"
    compiled = numba.njit(error_model="numpy")(wrapper)
    use_store(compiled, store_for(wrapper))
    try:
        return Entry(address_for_c(compiled, kinds), compiled)
    except Exception as error:  # numba's errors have no common class
        raise InputError(_complaint(_COLOURS.sub("", str(error)), folder)) from None


def _complaint(message: str, folder: Path) -> str:
    """numba's long message as one line, with the innermost place in the user's files."""
    causes = [line for line in message.splitlines() if not _NO_CAUSE.fullmatch(line)]
    cause = (
        causes[0].partition(" Raised from")[0].strip()[:_MOST_QUOTED]
        if causes
        else "it gives no cause"
    )
    for found in _PLACE.finditer(message):
        path = Path(found["file"]).resolve()
        if folder.resolve() in path.parents and "site-packages" not in path.parts:
            return f"numba cannot compile {path.name}, line {found['line']}: {cause}"
    return f"numba cannot compile it: {cause}"


@intrinsic
def _call_entry(_: Any, address: Any, first: Any, second: Any, third: Any) -> Any:
    def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
        pointer = ir.IntType(8).as_pointer()
        form = ir.FunctionType(ir.VoidType(), [pointer] * 3)
        function = builder.inttoptr(values[0], form.as_pointer())
        builder.call(function, [builder.inttoptr(value, pointer) for value in values[1:]])
        return Emitter(context, builder).none()

    return numba.void(address, first, second, third), generate


# (address, first, second, third): call an `Entry` from a kernel, with pointers given as integers.
call_entry: Callable[..., None] = _call_entry
