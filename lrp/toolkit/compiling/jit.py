"""How kernels are compiled, and the records that they work on.

Kernels run without numba's reference counting, which would cost more than pricing a move. They
therefore cannot allocate: every array is made in Python and handed in.
"""

import warnings
from collections.abc import Callable
from typing import Any, TypeVar

import numba
import numpy as np

from lrp.toolkit.compiling.kernel_cache import store_for
from lrp.toolkit.compiling.numba_internals import (
    JIT_DISABLED,
    NO_ENTRY_FROM_C,
    NO_ENTRY_FROM_PYTHON,
    NO_REFERENCE_COUNTING,
    IrOnly,
    refuse_calls_from_python,
    use_store,
    widen_arguments,
)

Function = TypeVar("Function", bound=Callable[..., Any])
_OPTIONS: dict[str, Any] = {"error_model": "numpy", **NO_REFERENCE_COUNTING, **NO_ENTRY_FROM_C}
# numba remarks when one kernel's record begins like another's, though it never mixes them up.
warnings.filterwarnings("ignore", "Record.* has been considered a subtype")


class _Interpreted(np.record):  # type: ignore[misc]
    """As in a kernel: a field such as `size` wins over NumPy's own, and numbers are widened."""

    def __getattribute__(self, name: str) -> Any:
        if name not in np.void.dtype.__get__(self).fields:
            return super().__getattribute__(name)
        value = self[name]
        if isinstance(value, np.float32):
            return np.float64(value)
        return int(value) if isinstance(value, np.integer) else value


if JIT_DISABLED:
    np.seterr(all="ignore")  # the random numbers overflow on purpose


def record(*bases: Any, **fields: Any) -> np.dtype:
    """A structured type whose fields read as attributes, in Python and in kernels alike."""
    inherited = [(name, base[name]) for base in bases for name in base.names]
    kind = _Interpreted if JIT_DISABLED else np.record
    return np.dtype((kind, np.dtype([*inherited, *fields.items()], align=True)), align=True)


def kernel(function: Function) -> Function:
    """Compile a function that Python may call, and keep it on disk."""
    if JIT_DISABLED:
        return function
    compiled = numba.njit(nogil=True, **_OPTIONS)(function)
    widen_arguments(compiled)
    use_store(compiled, store_for(function))
    return compiled


def inlined(function: Function) -> Function:
    """Compile a function into its callers. Calling it from Python is an error."""
    return _for_kernels(function, forceinline=True)


def subroutine(function: Function) -> Function:
    """Compile a function that only kernels call, and that is too large or too rare to inline."""
    return _for_kernels(function)


def _for_kernels(function: Function, **options: Any) -> Function:
    if JIT_DISABLED:
        return function
    options |= _OPTIONS | NO_ENTRY_FROM_PYTHON
    compiled = numba.njit(pipeline_class=IrOnly, **options)(function)
    widen_arguments(compiled)
    refuse_calls_from_python(compiled, "this function can only be called from a kernel")
    return compiled
