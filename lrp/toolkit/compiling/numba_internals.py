"""All that we need of numba and that its documentation does not offer.

No other module names anything private of numba's, and this one is why numba is held to one minor
version. Before moving to another, run tests/toolkit/test_numba_internals.py, which tries each name.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, Protocol

import numba
from numba.core import cgutils, serialize
from numba.core.caching import NullCache
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler, CompileResult
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr

types: Any = numba.types  # its stubs lack the private names
JIT_DISABLED = bool(numba.config.DISABLE_JIT)  # whether NUMBA_DISABLE_JIT is set

# Options of `numba.njit`.
NO_REFERENCE_COUNTING = {"_nrt": False}
NO_ENTRY_FROM_C = {"no_cfunc_wrapper": True}
NO_ENTRY_FROM_PYTHON = {"no_cpython_wrapper": True}


# Dispatchers, which are what `numba.njit` returns.


def refuse_calls_from_python(dispatcher: Any, message: str) -> None:
    """Have each call from Python raise a `TypeError` with this message."""

    def refuse(*_: Any) -> None:
        raise TypeError(message)

    dispatcher._compile_for_args = refuse
    # Python must not find the versions that compiled callers have made. One without an entry from
    # Python would crash the process.
    dispatcher._insert = lambda *_: None


def widen_arguments(dispatcher: Any) -> None:
    """Have compiled callers pass each integer as 64 bits, and each constant as a variable.

    Otherwise numba compiles a copy of the function for each constant and each width.
    """
    resolve = dispatcher.get_call_template

    def widened(kind: Any) -> Any:
        return types.int64 if isinstance(kind, types.Integer) else as_variable(kind)

    def resolve_widened(positional: Sequence[Any], named: Any) -> Any:
        return resolve(tuple(map(widened, positional)), named)

    dispatcher.get_call_template = resolve_widened


def address_for_c(dispatcher: Any, kinds: Sequence[Any]) -> int:
    """Compile the function for these types, and return the address at which C could call it."""
    dispatcher.compile(tuple(kinds))
    compiled = dispatcher.overloads[tuple(kinds)]
    return compiled.library.get_pointer_to_function(compiled.fndesc.llvm_cfunc_wrapper_name)


# Keeping compiled code.


class Version(NamedTuple):
    """What tells one compiled version of a function from the others."""

    argument_types: tuple[Any, ...]
    machine: tuple[str, ...]  # the platform, the CPU and its features


class Store(Protocol):
    """A place for the compiled versions of one function."""

    def load(self, version: Version, revive: Callable[[bytes], Any]) -> Any:
        """What `revive` makes of the bytes that were saved; None to have the version compiled."""

    def save(self, version: Version, pickled: Callable[[], bytes]) -> None:
        """Keep the bytes that `pickled` returns. It raises if the code cannot be kept."""


def use_store(dispatcher: Any, store: Store) -> None:
    """Have the dispatcher look in `store` before it compiles, and save there what it compiles."""
    dispatcher._cache = _StoreAsCache(store)


class _StoreAsCache(NullCache):
    def __init__(self, store: Store) -> None:
        self._store = store

    def load_overload(self, argument_types: Any, context: Any) -> Any:
        version = Version(argument_types, context.codegen().magic_tuple())

        def revive(pickled: bytes) -> Any:
            saved_version, state = serialize.loads(pickled)
            # Types that differ may have the same name, and so the same place in a store.
            return CompileResult._rebuild(context, *state) if saved_version == version else None

        context.refresh()  # a context that has compiled nothing lacks what the code links to
        return self._store.load(version, revive)

    def save_overload(self, argument_types: Any, compiled: Any) -> None:
        version = Version(argument_types, compiled.codegen.magic_tuple())

        def pickled() -> bytes:
            if compiled.library.has_dynamic_globals:
                raise ValueError("it holds an address that only this process can use")
            return serialize.dumps((version, compiled._reduce()))

        self._store.save(version, pickled)


# Compiling no further than LLVM's intermediate code.


class IrOnly(Compiler):
    """The `pipeline_class` for a function that only compiled code calls. It makes no machine code.

    numba optimises every function and makes machine code of it, and does both again in each caller.
    For functions that are nested five deep, that is most of the compile time.
    """

    def __init__(self, *arguments: Any, **named: Any) -> None:
        super().__init__(*arguments, **named)
        self.state.library = _IrLibrary(self.state.targetctx.codegen(), "helper")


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


class _WithoutEnvironments:
    """Stands for the code generator, which would store an environment in the machine code."""

    def __init__(self, codegen: Any) -> None:
        self._codegen = codegen

    def __getattr__(self, name: str) -> Any:
        return getattr(self._codegen, name)

    def set_env(self, *_: Any) -> None:
        pass


# Inferring types. A `kind` is one of numba's types.


def as_variable(kind: Any) -> Any:
    """The type of a variable that holds a value of this type, which may be that of one constant."""
    return types.unliteral(kind)


def star_arguments(kinds: Sequence[Any]) -> Any:
    """The type that stands for `*arguments` of these types in an intrinsic's signature."""
    return types.StarArgTuple.from_types(kinds)


def declare_attributes(owner: type, kind_of: Callable[[Any, str], Any]) -> None:
    """Give attributes to the types of the class `owner`.

    `kind_of(kind, name)` is the type of an attribute, or None if there is no such attribute.
    """

    @infer_getattr
    class Attributes(AttributeTemplate):
        key = owner

        def generic_resolve(self, kind: Any, name: str) -> Any:
            return kind_of(kind, name)


class Call(NamedTuple):
    """A call of a compiled function, whose types are settled."""

    function: Any  # the type of its dispatcher
    signature: Any
    given: tuple[Any, ...]  # the caller's types, which may be narrower than the signature's

    @property
    def returns_nothing(self) -> bool:
        """Whether the function returns None."""
        return self.signature.return_type is types.none


def resolve_call(typing_context: Any, dispatcher: Any, kinds: tuple[Any, ...]) -> Call:
    """Compile the dispatcher's function for arguments of these types, to be called later."""
    function = types.Dispatcher(dispatcher)
    return Call(function, typing_context.resolve_function_type(function, kinds, {}), kinds)


# Emitting code. A value is one of LLVM's.


def unboxed_address(unboxing: Any, owner: Any, attribute: str) -> Any:
    """Emit, in an `unbox` function, the code that reads a Python integer attribute as a pointer."""
    number = unboxing.pyapi.object_getattr_string(owner, attribute)
    pointer = unboxing.pyapi.long_as_voidptr(number)
    unboxing.pyapi.decref(number)
    return pointer


class Emitter(NamedTuple):
    """Emits code, with the context and the builder that numba hands to a lowering function."""

    context: Any
    builder: Any

    def boolean(self, value: bool) -> Any:
        """The constant True or False."""
        return self.context.get_constant(types.boolean, value)

    def none(self) -> Any:
        """The value that stands for None."""
        return self.context.get_dummy_value()

    def llvm_type(self, kind: Any) -> Any:
        """LLVM's type for the values of one of numba's types."""
        return self.context.get_value_type(kind)

    def array(self, kind: Any, load_data: Callable[[Any], Any], shape: Sequence[Any]) -> Any:
        """A C-contiguous array that does not own its data.

        `load_data` is given LLVM's type for a pointer to the data, and emits that pointer.
        """
        context, builder = self
        item_size = cgutils.intp_t(context.get_abi_sizeof(context.get_data_type(kind.dtype)))
        strides = [item_size]
        for length in reversed(shape[1:]):
            strides.insert(0, builder.mul(strides[0], length))
        array = context.make_array(kind)(context, builder)
        context.populate_array(
            array,
            data=load_data(array.data.type),
            shape=shape,
            strides=strides,
            itemsize=item_size,
            meminfo=None,
        )
        return array._getvalue()

    def stack_copy(self, kind: Any, record: Any) -> Any:
        """A copy of a record on the stack. Both are aligned to 8 bytes."""
        copy = cgutils.alloca_once(self.builder, self.context.get_data_type(kind))
        copy.align = 8
        cgutils.raw_memcpy(self.builder, copy, record, cgutils.intp_t(1), kind.size, align=8)
        return copy

    def unpacked(self, values: Any, count: int) -> list[Any]:
        """The `count` members of a tuple."""
        return cgutils.unpack_tuple(self.builder, values, count)

    def call(self, call: Call, values: Sequence[Any]) -> Any:
        """What the function returns for these values, which have the types `call.given`."""
        context, builder = self
        converted = [
            context.cast(builder, value, given, wanted)
            for value, given, wanted in zip(values, call.given, call.signature.args)
        ]
        return context.get_function(call.function, call.signature)(builder, converted)
