"""Decorators that compile a function on its first use, for the types in its annotations."""

import functools
from collections.abc import Callable
from typing import Annotated, Any, Generic, ParamSpec, TypeVar, cast, get_type_hints

import numba
import numpy as np
from numba.extending import intrinsic
from numpy.typing import NDArray

from ogive.engine.kernels.cache import KernelCache
from ogive.engine.types import Array

Matrix = Annotated[Array, "two dimensions"]
Integers = NDArray[np.int64]

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")
Function = TypeVar("Function", bound=Callable[..., object])

_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
_TYPES: dict[object, object] = {
    float: numba.float64,
    int: numba.int64,
    Array: numba.float64[::1],
    Matrix: numba.float64[:, ::1],
    Integers: numba.int64[::1],
}

KERNELS: list["Kernel[..., Any]"] = []


def _field_types(annotated: object) -> list[object]:
    hints = get_type_hints(annotated, include_extras=True)
    return [
        _TYPES[hint] if hint in _TYPES else numba.types.Tuple.from_types(_field_types(hint), hint)
        for name, hint in hints.items()
        if name != "return"
    ]


class Kernel(Generic[Arguments, Returned]):
    """A cached function of one signature, callable from Python and from compiled code.

    Its arguments are numbers, contiguous arrays and named tuples of those. Any other type is an
    error, so no input can set off another compilation.
    """

    def __init__(self, function: Callable[Arguments, Returned]) -> None:
        self._function = function
        self._cache = KernelCache(function)
        KERNELS.append(self)

    @functools.cached_property
    def compiled(self) -> Any:  # noqa: ANN401
        types = tuple(_field_types(self._function))
        dispatcher = self._cache.compile(lambda: numba.njit(self._function, **_OPTIONS), types)
        dispatcher.disable_compile()
        return dispatcher

    @functools.cached_property
    def address(self) -> int:
        """What `call` takes. Passing a curve this way lets one compiled solver serve them all."""
        (result,) = self.compiled.overloads.values()
        return int(result.library.get_pointer_to_function(result.fndesc.llvm_func_name))

    def load(self) -> None:
        _ = self.address

    @property
    def _numba_type_(self) -> object:
        return numba.types.Dispatcher(self.compiled)

    def __call__(self, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Returned:
        return self.compiled(*args, **kwargs)  # type: ignore[no-any-return]


def inner(function: Function) -> Function:
    """For use by compiled code only. It may not allocate, so it need not count references."""
    return cast(Function, numba.njit(function, no_cpython_wrapper=True, _nrt=False, **_OPTIONS))


def reordered(function: Function) -> Function:
    """As `inner`, for sums that may be taken in any order and so in vector registers."""
    flags = {"reassoc", "contract"}
    compiled = numba.njit(function, no_cpython_wrapper=True, _nrt=False, fastmath=flags, **_OPTIONS)
    return cast(Function, compiled)


def _call(typing_context: Any, address: Any, arguments: Any) -> Any:  # noqa: ANN401
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:  # noqa: ANN401
        nothing, types = numba.types.none, tuple(arguments)
        prototype = context.call_conv.get_function_type(nothing, types)
        function = builder.inttoptr(values[0], prototype.as_pointer())
        unpacked = [builder.extract_value(values[1], index) for index in range(len(types))]
        context.call_conv.call_function(builder, function, nothing, types, unpacked)
        return context.get_dummy_value()

    return numba.types.none(address, arguments), generate


# call(address, arguments) runs the kernel at that address, which must return nothing.
call: Callable[[int, tuple[object, ...]], None] = intrinsic(_call)
