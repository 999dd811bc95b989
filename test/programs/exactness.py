"""Says whether an operation has one right answer, down to the last bit.

A float sum has none in general, since its terms may be added in any order, but it has one if no
order needs rounding. Programs keep only such operations, so the comparison needs no tolerance.
"""

from collections.abc import Sequence

import numpy as np


class Rejected(Exception):
    """A correct engine might answer otherwise than NumPy, so the generator must try again."""


def require(condition: object) -> None:
    if not condition:
        raise Rejected


def parts_of(values: np.ndarray) -> np.ndarray:
    """The real and imaginary parts as float64, along a new last axis."""
    parts = [values.real, values.imag] if values.dtype.kind == "c" else [values]
    return np.stack(parts, axis=-1, dtype=np.float64)


def quantum(parts: np.ndarray) -> float:
    """The largest power of two that divides every one of these finite numbers."""
    fractions, exponents = np.frexp(parts[parts != 0])
    digits = np.ldexp(fractions, 53).astype(np.int64)
    return float(np.ldexp((digits & -digits).astype(np.float64), exponents - 53).min(initial=2**60))


def holds(dtype: np.dtype, largest: float, step: float) -> bool:
    """Whether the dtype holds every multiple of `step` up to `largest`."""
    limits = np.finfo(dtype)
    most = min(step * 2.0 ** (limits.nmant + 1), float(limits.max))
    return largest <= most and step >= float(limits.smallest_subnormal)


def check_sum(values: np.ndarray, axis: int | tuple[int, ...] | None, dtype: np.dtype) -> None:
    if dtype.kind in "fc":
        parts = parts_of(values)
        parts[~np.isfinite(parts)] = 0
        totals = np.abs(parts).sum(axis=-1).sum(axis=axis)
        require(holds(dtype, totals.max(initial=0), quantum(parts)))


def check_products(left: np.ndarray, right: np.ndarray, terms: int, dtype: np.dtype) -> None:
    """For sums of products, where one side may fuse a product with an addition and one not."""
    if dtype.kind in "fc":
        first, second = parts_of(left), parts_of(right)
        require(np.isfinite(first).all() and np.isfinite(second).all())
        largest = np.abs(first).max(initial=0) * np.abs(second).max(initial=0)
        terms *= 2 if dtype.kind == "c" else 1
        require(holds(dtype, largest * terms, quantum(first) * quantum(second)))


def check_complex_product(left: np.ndarray, right: np.ndarray) -> None:
    """A real factor leaves one product in each part, which is rounded once on either side."""
    if left.imag.any() and right.imag.any():
        check_products(left, right, 1, left.dtype)
    else:
        smallest = np.sqrt(np.finfo(left.dtype).tiny)
        for sizes in (np.abs(parts_of(left)), np.abs(parts_of(right))):
            require(not ((sizes > 0) & (sizes < smallest)).any())


def check_order(*operands: np.ndarray) -> None:
    """IEEE 754 does not say which of 0 and -0 is the larger, nor which complex NaN."""
    if operands[0].dtype.kind in "fc":
        parts = np.concatenate([parts_of(operand).ravel() for operand in operands])
        signs = np.signbit(parts[parts == 0])
        require(signs.all() or not signs.any())
        require(operands[0].dtype.kind == "f" or not np.isnan(parts).any())


def check_cast(values: np.ndarray, dtype: np.dtype) -> None:
    """C leaves open what becomes of a float that an integer cannot hold."""
    require(values.dtype.kind != "c" or dtype.kind == "c")
    if values.dtype.kind == "f" and dtype.kind in "iu" and values.size > 0:
        limits = np.iinfo(dtype)
        require(float(values.min()) >= limits.min and float(values.max()) < limits.max + 1)


def check_complex(name: str, operands: Sequence[np.ndarray]) -> None:
    if name in ("multiply", "square"):
        check_complex_product(operands[0], operands[-1])
    elif name == "divide":
        divisor = operands[1]
        require(not divisor.imag.any() and np.isin(np.abs(divisor.real), [0.5, 1, 2, 4]).all())
    else:
        require(name not in ("absolute", "sign", "sqrt", "reciprocal", "power"))


def check_elementwise(name: str, operands: Sequence[np.ndarray]) -> None:
    """The operands have been given one dtype."""
    kind = operands[0].dtype.kind
    if name in ("maximum", "minimum", "fmax", "fmin", "clip"):
        check_order(*operands)
    elif kind == "c":
        check_complex(name, operands)
    elif kind == "f" and name == "power":
        require(operands[1].ndim == 0 and operands[1] == 2)
    elif kind == "f" and name in ("signbit", "copysign"):
        require(not np.isnan(operands[-1]).any())


def check_reduction(
    name: str, values: np.ndarray, axis: int | tuple[int, ...] | None, dtype: np.dtype
) -> None:
    check_cast(values, dtype)
    if name == "add":
        check_sum(values.astype(dtype), axis, dtype)
    elif name in ("maximum", "minimum"):
        check_order(values)
    else:
        require(dtype.kind not in "fc")
