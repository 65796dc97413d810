"""Each private name of numba's that we rely on, tried on a function of a line or two.

Where a name is one that we set or override, numba would ignore a stale one without a word. So the
tests look for its effect, and mostly compare with a function that lacks it.
"""

import ast
import ctypes
import inspect
import os
import subprocess
import sys
from collections import namedtuple
from types import SimpleNamespace

import numba
import numpy as np
import pytest
from llvmlite import binding
from numba import types
from numba.core import event
from numba.extending import NativeValue, intrinsic, models, register_model, typeof_impl, unbox
from support import ROOT

from lrp.toolkit.compiling import numba_internals as internals
from lrp.toolkit.compiling.numba_internals import Emitter, IrOnly

DOCUMENTED = {"numba", "numba.extending", "numba.types", "numba.core.event"}
compiles = pytest.mark.slow


def test_no_other_module_reaches_into_numba():
    def is_private(name):
        return name.startswith("_") and not name.startswith("__") and name != "_asdict"

    for path in (ROOT / "lrp").rglob("*.py"):
        source = path.read_text(encoding="utf-8")
        if path.name == "numba_internals.py" or "numba" not in source:
            continue
        assert "numba.config" not in source and '"_nrt"' not in source, path
        for node in ast.walk(ast.parse(source)):
            if isinstance(node, ast.Import):
                modules = {alias.name for alias in node.names if alias.name.startswith("numba")}
                assert modules <= DOCUMENTED, path
            elif isinstance(node, ast.ImportFrom) and node.module.startswith("numba"):
                for alias in node.names:
                    assert {node.module, f"{node.module}.{alias.name}"} & DOCUMENTED, path
            elif isinstance(node, ast.Attribute) and path.parent.name == "compiling":
                assert not is_private(node.attr) or ast.unparse(node.value) == "self", path


@pytest.mark.parametrize("ours", [internals._IrLibrary, internals._StoreAsCache])
def test_each_method_overrides_one_of_numbas(ours):
    [base] = ours.__bases__
    methods = [name for name, member in vars(ours).items() if inspect.isfunction(member)]
    assert [name for name in methods if not hasattr(base, name)] == []


def double(x):
    return 2 * x


def triple(x):
    return 3 * x


@compiles
def test_the_switch_that_turns_compiling_off_is_seen():
    code = f"import {internals.__name__} as internals; print(internals.JIT_DISABLED)"
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    said = subprocess.check_output([sys.executable, "-c", code], env=environment, text=True)
    assert said == "True\n" and not internals.JIT_DISABLED


@compiles
def test_without_reference_counting_no_references_are_counted():
    def same(array):
        return array

    signature = (types.float64[::1],)
    usual = numba.njit([signature], **internals.NO_ENTRY_FROM_PYTHON)(same)
    bare = numba.njit(
        [signature], **internals.NO_ENTRY_FROM_PYTHON, **internals.NO_REFERENCE_COUNTING
    )(same)
    assert "NRT_incref" in usual.inspect_llvm(signature)
    assert "NRT_incref" not in bare.inspect_llvm(signature)


@compiles
@pytest.mark.parametrize(
    ("option", "entry"),
    [(internals.NO_ENTRY_FROM_C, "@cfunc."), (internals.NO_ENTRY_FROM_PYTHON, "@_ZN7cpython")],
)
def test_an_entry_is_left_out(option, entry):
    signature = (types.int64,)
    assert entry in numba.njit([signature])(double).inspect_llvm(signature)
    assert entry not in numba.njit([signature], **option)(double).inspect_llvm(signature)


@compiles
def test_a_call_from_python_is_refused_and_one_from_compiled_code_is_not():
    callee = numba.njit(double)
    internals.refuse_calls_from_python(callee, "not from here")
    with pytest.raises(TypeError, match="not from here"):
        callee(1)
    assert numba.njit(lambda x: callee(x))(21) == 42
    with pytest.raises(TypeError, match="not from here"):
        callee(1)


@compiles
def test_widened_arguments_need_one_version_for_all_constants_and_widths():
    def versions(callee):
        caller = numba.njit(lambda x: callee(x) + callee(np.int32(x)) + callee(7))
        assert caller(1) == 2 + 2 + 14
        return callee.signatures

    widened = numba.njit(double)
    internals.widen_arguments(widened)
    assert versions(widened) == [(types.int64,)]
    assert len(versions(numba.njit(double))) > 1


class OneSlot:
    """A store that offers what was last saved, whichever version is asked for."""

    version = content = None

    def load(self, version, revive):
        return revive(self.content) if self.content else None

    def save(self, version, pickled):
        self.version = version
        self.content = pickled()


def stored(function, store):
    dispatcher = numba.njit(function)
    internals.use_store(dispatcher, store)
    return dispatcher


@compiles
def test_code_from_a_store_runs_in_place_of_the_function():
    store = OneSlot()
    assert stored(double, store)(5) == 10
    assert store.version.argument_types == (types.int64,)
    assert binding.get_process_triple() in store.version.machine
    assert stored(triple, store)(5) == 10


@compiles
def test_code_from_a_store_runs_in_a_process_that_has_compiled_nothing():
    store = OneSlot()
    # Loading imports the function's module, so it must be one that the other process has.
    allocating = eval("lambda size: np.ones(size).sum()", {"np": np, "__name__": "__main__"})
    stored(allocating, store)(3)
    code = f"""
import sys, types, numba
from {internals.__name__} import use_store
function = numba.njit(lambda size: 0)
use_store(function, types.SimpleNamespace(load=lambda _, revive: revive(sys.stdin.buffer.read())))
print(function(3))
"""
    assert float(subprocess.check_output([sys.executable, "-c", code], input=store.content)) == 3


@compiles
def test_code_for_another_type_of_the_same_name_is_not_taken():
    store = OneSlot()
    assert stored(lambda pair: pair.a, store)(namedtuple("Pair", "a b")(1, 2)) == 1
    assert stored(lambda pair: pair.a, store)(namedtuple("Pair", "b a")(1, 2)) == 2


@compiles
def test_code_that_holds_an_address_is_not_pickled():
    in_this_process = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_int64)(double)
    with pytest.raises(ValueError, match="only this process"):
        stored(lambda x: in_this_process(x), OneSlot())(1)


@compiles
def test_a_function_in_intermediate_code_is_neither_optimised_nor_made_machine_code():
    inner = numba.njit(double)

    def outer(x):
        return inner(x) + 1

    def compiled(**options):
        dispatcher = numba.njit(**internals.NO_ENTRY_FROM_PYTHON, **options)(outer)
        assert numba.njit(lambda x: dispatcher(x))(20) == 41
        [result] = dispatcher.overloads.values()
        name = result.fndesc.llvm_func_name
        return SimpleNamespace(
            is_inlined="double" not in str(result.library.get_function(name)),
            has_machine_code=result.library._final_module
            in result.library._codegen._engine._ee._modules,
            address=result.library.get_pointer_to_function(name),
        )

    usual = compiled()
    assert usual.is_inlined and usual.has_machine_code and usual.address
    ours = compiled(pipeline_class=IrOnly)
    assert not (ours.is_inlined or ours.has_machine_code or ours.address)


@compiles
def test_an_address_in_intermediate_code_keeps_its_caller_out_of_a_store():
    in_this_process = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_int64)(double)
    options = {"pipeline_class": IrOnly, **internals.NO_ENTRY_FROM_PYTHON}
    callee = numba.njit(**options)(lambda x: in_this_process(x))
    with pytest.raises(ValueError, match="only this process"):
        stored(lambda x: callee(x), OneSlot())(1)


@compiles
def test_both_compiling_and_loading_happen_under_the_lock_that_the_clock_watches():
    seen = []

    class Watched(OneSlot):
        def load(self, version, revive):
            seen.append(sum(1 if each.is_start else -1 for _, each in recorder.buffer))

        def save(self, version, pickled):
            self.load(version, None)

    with event.install_recorder("numba:compiler_lock") as recorder:
        stored(double, Watched())(1)
    assert len(seen) == 2 and min(seen) > 0


def test_a_constant_becomes_a_variable_and_a_variable_stays_one():
    assert internals.as_variable(types.literal(True)) == types.boolean
    assert internals.as_variable(types.float32) == types.float32


class HolderType(types.Type):
    """The type of a Python object that has an `address`. Compiled code gets just that pointer."""


class Holder:
    def __init__(self, array):
        self.array = array
        self.address = array.ctypes.data


HOLDER = HolderType("Holder")
typeof_impl.register(Holder)(lambda *_: HOLDER)
register_model(HolderType)(models.OpaqueModel)
unbox(HolderType)(lambda _, held, c: NativeValue(internals.unboxed_address(c, held, "address")))


def emitting(result, emit):
    """A compiled function of one argument, whose code is `emit(emitter, kind, value)`."""

    @intrinsic
    def body(_, kind):
        def generate(context, builder, _, values):
            return emit(Emitter(context, builder), kind, values[0])

        return result(kind), generate

    return numba.njit(lambda argument: body(argument))


@compiles
def test_declared_attributes_have_their_types_and_others_are_errors():
    internals.declare_attributes(HolderType, lambda _, name: {"ready": types.boolean}.get(name))
    numba.extending.lower_getattr_generic(HolderType)(
        lambda context, builder, *_: Emitter(context, builder).boolean(True)
    )
    holder = Holder(np.zeros(1))
    assert numba.njit(lambda held: held.ready)(holder) is True
    with pytest.raises(numba.TypingError, match="missing"):
        numba.njit(lambda held: held.missing)(holder)


@compiles
def test_constants_are_emitted():
    assert emitting(types.boolean, lambda emit, *_: emit.boolean(False))(1) is False
    assert emitting(types.none, lambda emit, *_: emit.none())(1) is None
    assert emitting(types.float32, lambda emit, *_: emit.llvm_type(types.float32)(0.5))(1) == 0.5


@compiles
def test_an_array_is_laid_over_an_unboxed_address():
    holder = Holder(np.arange(24, dtype=np.int16).reshape(2, 3, 4))
    kind = numba.typeof(holder.array)

    def overlay(emit, _, pointer):
        shape = [emit.llvm_type(types.intp)(length) for length in holder.array.shape]
        return emit.array(kind, lambda form: emit.builder.bitcast(pointer, form), shape)

    view = emitting(kind, overlay)
    describe = numba.njit(lambda held: (view(held)[1, 2, 1], view(held).strides))
    references = sys.getrefcount(holder.address)
    assert describe(holder) == (holder.array[1, 2, 1], holder.array.strides)
    references_after = sys.getrefcount(holder.address)
    assert references_after == references


@compiles
def test_a_copy_on_the_stack_has_every_field_and_leaves_the_record_alone():
    @intrinsic
    def copied(_, kind):
        def generate(context, builder, _, values):
            return Emitter(context, builder).stack_copy(kind, values[0])

        return kind(kind), generate

    @numba.njit
    def changed(records):
        copy = copied(records[0])
        copy.first += 10
        return copy.first, copy.last

    records = np.array([(1, 2.5)], [("first", "i8"), ("last", "f8")])
    assert changed(records) == (11, 2.5)
    assert records.tolist() == [(1, 2.5)]


@compiles
def test_an_intrinsic_calls_a_compiled_function_and_converts_its_star_arguments():
    difference = numba.njit("float64(float64, float64)")(lambda a, b: a - b)
    idle = numba.njit(lambda a, b: None)

    @intrinsic
    def calling(typing_context, *kinds):
        call = internals.resolve_call(typing_context, difference, kinds)
        assert not call.returns_nothing
        assert internals.resolve_call(typing_context, idle, kinds).returns_nothing

        def generate(context, builder, _, values):
            emit = Emitter(context, builder)
            return emit.call(call, emit.unpacked(values[0], len(kinds)))

        return types.float64(internals.star_arguments(kinds)), generate

    assert numba.njit(lambda a, b: calling(a, b))(7, 0.5) == 6.5


@compiles
def test_a_compiled_function_can_be_called_at_its_address():
    halved = numba.njit(lambda number: number / 2)
    address = internals.address_for_c(halved, [types.float64])
    assert ctypes.CFUNCTYPE(ctypes.c_double, ctypes.c_double)(address)(5) == 2.5
