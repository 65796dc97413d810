"""Compiles a function that only kernels call as far as LLVM's intermediate code, and no further.

numba optimises every function and makes machine code of it, and does both again in each caller. For
helpers that are nested five deep, that is most of the compile time. This uses numba's private
classes, which is one reason why its version is held.
"""

from typing import Any

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class _WithoutEnvironments:
    """Stands for the code generator, which would store an environment in the machine code."""

    def __init__(self, codegen: Any) -> None:
        self._codegen = codegen

    def __getattr__(self, name: str) -> Any:
        return getattr(self._codegen, name)

    def set_env(self, *_: Any) -> None:
        pass


class _IrLibrary(JITCodeLibrary):
    @property
    def codegen(self) -> Any:
        return _WithoutEnvironments(self._codegen)

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalize_dynamic_globals()
        self._finalized = True

    def get_pointer_to_function(self, _: str) -> int:
        self._ensure_finalized()
        return 0


class IrOnly(Compiler):
    """The `pipeline_class` for such functions."""

    def __init__(self, *arguments: Any, **named: Any) -> None:
        super().__init__(*arguments, **named)
        self.state.library = _IrLibrary(self.state.targetctx.codegen(), "helper")
