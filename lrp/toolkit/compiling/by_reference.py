"""Hands a large named tuple to kernels as one pointer.

numba passes a tuple of arrays as seven values for each array, in every call of every function. For
a search state of twenty arrays, most of the compile time goes into that. A reference is one value.
"""

import struct
from collections.abc import Iterator
from typing import Any, TypeVar, cast

import numba
import numpy as np
from llvmlite import ir
from numba.core import types
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    NativeValue,
    infer_getattr,
    lower_getattr_generic,
    models,
    register_model,
    unbox,
)

from lrp.toolkit.fingerprint import short_hash

Fields = TypeVar("Fields", bound=tuple[Any, ...])
_WORD = ir.IntType(64)


def by_reference(fields: Fields) -> Fields:
    """A stand-in for the named tuple, whose fields a kernel reads by name as usual.

    A field is a C-contiguous array, a number, None, a bool or another such tuple. A bool is
    compiled in as a constant, so each value gets a kernel of its own, without the branches that it
    rules out.
    """
    return fields if numba.config.DISABLE_JIT else cast(Fields, _Reference(fields))


class _Reference:
    """Keeps the tuple alive, and lays its fields out in a block of 64-bit words."""

    def __init__(self, fields: Any) -> None:
        self.fields, self._numba_type_ = fields, _ReferenceType(fields)
        self.words = np.array(list(_words_of(fields)), np.int64)
        self.address = self.words.ctypes.data


def _words_of(value: Any) -> Iterator[int]:
    """An array is its address and its shape. What is known when compiling takes no word."""
    if isinstance(value, tuple):
        for field in value:
            yield from _words_of(field)
    elif isinstance(value, np.ndarray):
        assert value.flags.c_contiguous
        yield from (value.ctypes.data, *value.shape)
    elif isinstance(value, float):
        yield from struct.unpack("q", struct.pack("d", value))
    elif value is not None and not isinstance(value, bool):
        yield value


class _ReferenceType(types.Type):
    """Knows each field's type and first word, and the value of each bool."""

    def __init__(self, fields: Any) -> None:
        self.members, self.offsets, self.constants, offset = {}, {}, {}, 0
        for name, value in fields._asdict().items():
            self.members[name], self.offsets[name] = _type_of(value), offset
            offset += len(list(_words_of(value)))
            if isinstance(value, bool):
                self.constants[name] = value
        described = repr((self.members, self.constants))
        super().__init__(f"{type(fields).__name__}_{short_hash(described)}")


def _type_of(value: Any) -> Any:
    if isinstance(value, tuple):
        return _ReferenceType(value)
    if isinstance(value, np.ndarray):
        return types.Array(numba.from_dtype(value.dtype), value.ndim, "C")
    return numba.typeof(value)


@register_model(_ReferenceType)
class _Pointer(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _WORD.as_pointer())


@unbox(_ReferenceType)
def _unbox(_: Any, reference: Any, c: Any) -> Any:
    address = c.pyapi.object_getattr_string(reference, "address")
    pointer = c.builder.bitcast(c.pyapi.long_as_voidptr(address), _WORD.as_pointer())
    c.pyapi.decref(address)
    return NativeValue(pointer)


@infer_getattr
class _Members(AttributeTemplate):
    key = _ReferenceType

    def generic_resolve(self, kind: _ReferenceType, name: str) -> Any:
        return kind.members.get(name)


@lower_getattr_generic(_ReferenceType)
def read_field(context: Any, builder: Any, kind: _ReferenceType, pointer: Any, name: str) -> Any:
    """Emit the code that reads one field through the pointer."""
    member = kind.members[name]

    def load(index: int, form: Any = _WORD) -> Any:
        place = builder.gep(pointer, [_WORD(kind.offsets[name] + index)], inbounds=True)
        value = builder.load(builder.bitcast(place, form.as_pointer()))
        # The block never changes, so LLVM may keep the value across stores to the arrays.
        value.set_metadata("invariant.load", builder.module.add_metadata([]))
        return value

    if name in kind.constants:
        return context.get_constant(types.boolean, kind.constants[name])
    if member is types.none:
        return context.get_dummy_value()
    if isinstance(member, _ReferenceType):
        return builder.gep(pointer, [_WORD(kind.offsets[name])])
    if not isinstance(member, types.Array):
        return load(0, context.get_value_type(member))
    array = context.make_array(member)(context, builder)
    shape = [load(1 + axis) for axis in range(member.ndim)]
    strides = [size := _WORD(context.get_abi_sizeof(context.get_data_type(member.dtype)))]
    for length in shape[:0:-1]:
        strides.insert(0, builder.mul(strides[0], length))
    context.populate_array(
        array,
        data=load(0, array.data.type),
        shape=shape,
        strides=strides,
        itemsize=size,
        meminfo=None,
    )
    return array._getvalue()
