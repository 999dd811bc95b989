"""NumPy under watch: it raises Rejected for whatever Warpbook may rightly do in another way.

That is anything inexact (exactness.py), and anything in docs/differences.md. The referee only
chooses programs. Expected values come from running them again in plain NumPy.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import exactness
import numpy as np
from exactness import require

BITWISE = {"bitwise_and", "bitwise_or", "bitwise_xor", "left_shift", "right_shift"}


@dataclass
class Watch:
    #: A view of another dtype would show a NaN's bits, which IEEE 754 leaves open.
    refuses_nan: bool = False
    writes: int = 0


watch = Watch()


class Whole(int):
    """An int that a cell holds as a plain number, so that only its company makes it an int."""


def number(value: object) -> object:
    """An element, a total or a named int, as a cell has it."""
    value = value.item() if isinstance(value, np.generic) else value
    if type(value) is int:
        require(abs(value) < 2**53)
        return Whole(value)
    return value


def plain(value: object) -> object:
    if isinstance(value, tuple):
        return tuple(map(plain, value))
    if isinstance(value, Whole):
        return int(value)
    if isinstance(value, np.ndarray):
        value = np.asarray(value)
        require(not (watch.refuses_nan and value.dtype.kind in "fc" and np.isnan(value).any()))
        require(value.dtype != bool or value.view(np.uint8).max(initial=0) <= 1)
    return value


def watched(value: object) -> object:
    if isinstance(value, tuple):
        return tuple(map(watched, value))
    return np.ndarray.view(value, Watched) if type(value) is np.ndarray else value


def check_numbers(operands: Sequence[object], wants_ints: bool) -> None:
    """The rule for whole numbers in docs/differences.md must count each `Whole` as an int."""
    dtypes = [operand.dtype for operand in operands if isinstance(operand, np.ndarray)]
    is_safe = any(dtype.kind in "fc" or dtype in (np.int32, np.int64) for dtype in dtypes)
    require(is_safe or wants_ints or not any(isinstance(x, Whole) for x in operands))


def check_ufunc(name: str, method: str, operands: tuple, options: dict) -> None:
    if method == "at":
        target, _, values = operands
        # Both sides would warn of the imaginary parts, and these programs must print nothing.
        require(np.iscomplexobj(target) or not np.iscomplexobj(values))
        exactness.check_sum(np.append(target, values), None, target.dtype)
    elif method != "__call__":
        dtype = np.dtype(options.get("dtype") or operands[0].dtype)
        exactness.check_reduction(name, operands[0], options.get("axis", 0), dtype)
    elif name == "matmul":
        check_product(*operands)
    else:
        dtype = options.get("dtype") or np.result_type(*operands)
        if name in ("isnan", "isfinite", "signbit") and "out" in options:
            # NumPy 2.4's SIMD loops for these leave parts of a strided result unwritten.
            require(options["out"][0].flags.c_contiguous)
        if "where" in options:
            check_masked(name, operands, *options["out"], options["where"])
        if np.dtype(dtype).kind in "fc":
            exactness.check_elementwise(name, [np.asarray(x, dtype) for x in operands])


def check_product(left: np.ndarray, right: np.ndarray) -> None:
    exactness.check_products(left, right, left.shape[-1], np.result_type(left, right))


def check_ints_fit(operands: tuple) -> None:
    """With an int that does not, NumPy's `where` wraps it, and a masked comparison crashes."""
    for operand in operands:
        if isinstance(operand, int):
            np.array(operand, np.result_type(*operands))


def check_dot(left: np.ndarray, right: np.ndarray) -> None:
    """NumPy takes a lone element for a scalar, and then gives zeros other signs."""
    require(min(left.size, right.size) > 1)
    check_product(left, right)


def check_masked(name: str, operands: tuple, out: np.ndarray, where: np.ndarray) -> None:
    """Given an overlap, NumPy converts all of `out` to the result's dtype and back."""
    check_ints_fit(operands)
    if any(np.may_share_memory(out, operand) for operand in (*operands, where)):
        require(getattr(np, name)(*operands).dtype == out.dtype)


def check_where(_: np.ndarray, *choices: object) -> None:
    check_numbers(choices, wants_ints=False)
    check_ints_fit(plain(choices))


def check_masks(array: np.ndarray, index: object) -> None:
    """NumPy lets an empty mask pass beside an axis of any length."""
    for part in index if isinstance(index, tuple) else (index,):
        is_empty_mask = isinstance(part, np.ndarray) and part.dtype == bool and part.size == 0
        require(not is_empty_mask or array.size == 0)


class Watched(np.ndarray):
    def __array_ufunc__(
        self, ufunc: np.ufunc, method: str, *given: object, **options: object
    ) -> object:
        (out,) = options.get("out", (None,))
        is_exact = out is not None and out.dtype.kind in "iu"
        check_numbers(given, wants_ints=is_exact or ufunc.__name__ in BITWISE)
        operands = plain(given)
        options = {key: plain(value) for key, value in options.items()}
        with np.errstate(all="ignore"):
            check_ufunc(ufunc.__name__, method, operands, options)
        writes = out is not None or method == "at"
        try:
            result = getattr(ufunc, method)(*operands, **options)
        except FloatingPointError:
            # Other errors come before anything is written.
            watch.writes += writes
            raise
        watch.writes += writes
        return watched(result) if out is None else out

    def __getitem__(self, index: object) -> object:
        check_masks(self, index)
        return watched(plain(np.asarray(self)[plain(index)]))

    def __setitem__(self, index: object, value: object) -> None:
        check_masks(self, index)
        exactness.check_cast(np.asarray(plain(value)), self.dtype)
        np.asarray(self)[plain(index)] = plain(value)
        watch.writes += 1

    def __setattr__(self, part: str, value: object) -> None:
        """Only `real` and `imag` are ever set."""
        getattr(self, part)[...] = value

    def fill(self, value: object) -> None:
        self[...] = value

    def astype(self, dtype: str, **options: object) -> object:
        exactness.check_cast(plain(self), np.dtype(dtype))
        return super().astype(dtype, **options)

    def view(self, dtype: str) -> object:
        """Warpbook refuses misaligned elements."""
        result = plain(plain(self).view(dtype))
        steps = [step for step, extent in zip(result.strides, result.shape) if extent > 1]
        require(result.size > 0)
        require(all(place % result.itemsize == 0 for place in [result.ctypes.data, *steps]))
        return watched(result)


#: For functions that do their work without a ufunc.
CHECKS: dict[str, Callable[..., None]] = {
    "where": check_where,
    "dot": check_dot,
    "sort": exactness.check_order,
    "copyto": lambda out, source: exactness.check_cast(source, out.dtype),
}


class WatchedNumPy:
    def __getattr__(self, name: str) -> object:
        function = getattr(np, name)
        if isinstance(function, np.ufunc):
            return function

        def call(*given: object, **options: object) -> object:
            operands = plain(given)
            if name in CHECKS:
                CHECKS[name](*(given if name == "where" else operands))
                return watched(function(*operands, **options))
            return watched(function(*given, **options))

        return call
