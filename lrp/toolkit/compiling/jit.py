"""How kernels are compiled, and the records that they work on.

Kernels run without numba's reference counting, which would cost more than pricing a move. They
therefore cannot allocate: every array is made in Python and handed in.
"""

import warnings
from collections.abc import Callable
from typing import Any, TypeVar

import numba
import numpy as np

from lrp.toolkit.compiling.ir_only import IrOnly
from lrp.toolkit.compiling.kernel_cache import cache_of

Function = TypeVar("Function", bound=Callable[..., Any])
_types: Any = numba.types
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
# numba remarks when one kernel's record begins like another's, though it never mixes them up.
warnings.filterwarnings("ignore", "Record.* has been considered a subtype")


class _Interpreted(np.record):  # type: ignore[misc]
    """As in a kernel: a field such as `size` wins over NumPy's own, and integers do not wrap."""

    def __getattribute__(self, name: str) -> Any:
        if name not in np.void.dtype.__get__(self).fields:
            return super().__getattribute__(name)
        return int(value) if isinstance(value := self[name], np.integer) else value


if numba.config.DISABLE_JIT:
    np.seterr(all="ignore")  # the random numbers overflow on purpose


def record(*bases: Any, **fields: Any) -> np.dtype:
    """A structured type whose fields read as attributes, in Python and in kernels alike."""
    inherited = [(name, base[name]) for base in bases for name in base.names]
    kind = _Interpreted if numba.config.DISABLE_JIT else np.record
    return np.dtype((kind, np.dtype([*inherited, *fields.items()], align=True)), align=True)


def kernel(function: Function) -> Function:
    """Compile a function that Python may call, and keep it on disk."""
    if numba.config.DISABLE_JIT:
        return function
    compiled = _one_signature(numba.njit(nogil=True, **_OPTIONS)(function))
    compiled._cache = cache_of(function)
    return compiled


def inlined(function: Function) -> Function:
    """Compile a function into its callers. Calling it from Python is an error."""
    return _for_kernels(function, forceinline=True)


def subroutine(function: Function) -> Function:
    """Like `inlined`, for a function that is too large or too seldom called to be copied."""
    return _for_kernels(function)


def _for_kernels(function: Function, **options: Any) -> Function:
    if numba.config.DISABLE_JIT:
        return function
    options |= {"no_cpython_wrapper": True, "pipeline_class": IrOnly}
    compiled = numba.njit(**options, **_OPTIONS)(function)
    compiled._compile_for_args = _refuse
    return _one_signature(compiled)


def _refuse(*_: Any) -> None:
    raise TypeError("this function can only be called from a kernel")


def _one_signature(compiled: Any) -> Any:
    """Widen the arguments, or numba compiles a copy for each constant and each integer width."""
    resolve = compiled.get_call_template

    def widen(kind: Any) -> Any:
        return _types.int64 if isinstance(kind, _types.Integer) else _types.unliteral(kind)

    compiled.get_call_template = lambda args, named: resolve(tuple(map(widen, args)), named)
    return compiled
