"""Slices and other views, made to measure."""

from collections.abc import Sequence
from math import prod

import numpy as np
from exactness import require
from referee import Whole
from scope import DTYPES, Scope
from shapes import Shape
from spelling import Term, form, in_row_order, literal, spelt, viewed

EVERYTHING = Term(":", "`:`", slice(None))
NEW_AXIS = Term("None", "null", None)
ELLIPSIS = Term("...", "`...`", ...)


def index_of(scope: Scope, items: Sequence[Term]) -> Term:
    """What stands between the brackets. A cell may give several slices as one text."""
    cell = ", ".join(item.cell for item in items)
    if all(item.cell[0] == "`" for item in items) and scope.chance(0.7):
        cell = cell.replace("`, `", ", ")
    cell = cell if "${" in cell else cell.replace("`", '"')
    values = tuple(item.value for item in items)
    return Term(", ".join(item.python for item in items), cell, values)


def indexed(scope: Scope, array: Term, items: Sequence[Term]) -> Term:
    is_copy = any(isinstance(item.value, np.ndarray | list) for item in items)
    array = array if is_copy else in_row_order(array)
    return form("{}[{}]", array, index_of(scope, items), is_new=is_copy)


def counted(scope: Scope, highest: int) -> tuple[str, int] | None:
    """A variable and an offset whose sum stays between 0 and `highest` as the loops turn."""
    names = [name for name in scope.holding(Whole) if scope.reach.get(name, np.inf) <= highest]
    if not names or scope.chance(0.35):
        return None
    name = scope.pick(names)
    start = scope.pick([0, scope.random.randint(0, highest - scope.reach[name])])
    return name, start - scope.names[name]


def plus(name: str, offset: int) -> str:
    return name if offset == 0 else f"{name} {'+' if offset > 0 else '-'} {abs(offset)}"


def position(scope: Scope, extent: int) -> Term:
    require(extent > 0)
    if (counter := counted(scope, extent - 1)) is not None:
        name, offset = counter
        return Term(plus(name, offset), plus(name, offset), scope.names[name] + offset)
    place = scope.pick([0, -1, scope.random.randrange(-extent, extent)])
    return Term(str(place), str(place), place)


def slice_of(scope: Scope, extent: int, length: int) -> Term:
    """Takes `length` of `extent` elements."""
    steps = [step for step in (1, 1, 1, 1, 1, -1, 2, 2, -2, 3) if (length - 1) * abs(step) < extent]
    step = scope.pick(steps) if length > 0 else 1
    span = (length - 1) * abs(step) + 1
    if step > 0 and (counter := counted(scope, extent - span)) is not None:
        name, offset = counter
        start, stop, tail = plus(name, offset), plus(name, offset + span), f":{step}" * (step > 1)
        first = scope.names[name] + offset
        value = slice(first, first + span, step)
        return Term(f"{start}:{stop}{tail}", f"`${{{start}}}:${{{stop}}}{tail}`", value)
    low = scope.pick([0, extent - span, scope.random.randint(0, extent - span)])
    start, stop = (low, low + span) if step > 0 else (low + span - 1, low - 1)
    start = None if start == (0 if step > 0 else extent - 1) else start
    stop = None if stop in (-1, extent) else stop - extent * scope.chance(0.5)
    text = ":".join("" if end is None else str(end) for end in (start, stop))
    text += f":{step}" * (step != 1)
    return Term(text, f"`{text}`", slice(start, stop, step))


def smaller(scope: Scope, shape: Shape) -> Shape:
    """The shape of some window on an array."""
    extents = [
        scope.pick([extent] * 5 + [max(extent - cut, 1) for cut in (1, 1, 2, 3, extent // 2)])
        for extent in shape
    ]
    if len(extents) > 1 and scope.chance(0.12):
        del extents[scope.random.randrange(len(extents))]
    if scope.chance(0.01):
        extents[0] = 0
    return tuple(map(min, extents, shape)) if 0 in shape else tuple(extents)


def cut(scope: Scope, array: Term, shape: Shape, may_broadcast: bool = False) -> Term:
    """A view with the shape, or if that may be, one that broadcasts to it."""
    extents = array.shape
    if extents == shape and not scope.slices(0.3):
        return array
    spare = len(extents) - len(shape)
    require(spare >= 0 or may_broadcast)
    dropped = scope.random.sample(range(len(extents)), max(spare, 0))
    is_column = spare == -1 and scope.chance(0.4)
    wanted = iter(shape[:-1] if is_column else shape[max(-spare, 0) :])
    items = []
    for axis, extent in enumerate(extents):
        if axis in dropped:
            items.append(position(scope, extent))
            continue
        length = next(wanted)
        if may_broadcast and (extent < length or scope.chance(0.1)):
            length = 1
        require(length <= extent)
        items.append(slice_of(scope, extent, length))
    return indexed(scope, array, items + [NEW_AXIS] * is_column)


def part(scope: Scope, array: Term) -> Term:
    require(array.dtype.kind == "c")
    return viewed(scope.pick(["{}.real"] * 4 + ["{}.imag"] * 3 + ["np.real({})"]), array)


def reinterpreted(scope: Scope, array: Term) -> Term:
    """Bools are left out, since Warpbook allows them no bytes but 0 and 1."""
    require(scope.reinterprets and array.dtype.kind != "b")
    alike = [name for name in DTYPES[1:] if np.dtype(name).itemsize == array.dtype.itemsize]
    return viewed("{}.view({})", array, scope.pick(alike if scope.chance(0.5) else DTYPES[1:]))


def reshaped(scope: Scope, array: Term, shape: Shape) -> Term:
    if len(shape) == 1 and scope.chance(0.5):
        return viewed("{}.ravel()", array)
    return viewed("{}.reshape({})", array, shape)


def disguised(scope: Scope, array: Term) -> Term:
    """The array, or a view of about all of it."""
    if array.dtype.kind == "c" and scope.chance(0.35):
        array = part(scope, array)
    if scope.reinterprets and array.dtype.kind != "b" and scope.chance(0.25):
        array = scope.retry(lambda: reinterpreted(scope, array), 3)
    if len(array.shape) > 1 and scope.slices(0.25):
        array = viewed(scope.pick(["{}.T"] * 3 + ["{}.swapaxes(0, 1)"]), array)
    if scope.chance(0.06):
        array = reshaped(scope, array, scope.pick([(prod(array.shape),), array.shape[::-1]]))
    return array


def fitted(scope: Scope, array: Term, shape: Shape, may_broadcast: bool = False) -> Term:
    if array.shape != shape and prod(array.shape) == prod(shape):
        return reshaped(scope, array, shape)
    return cut(scope, array, shape, may_broadcast)


def window(scope: Scope, array: Term) -> Term:
    array = disguised(scope, array)
    return cut(scope, array, smaller(scope, array.shape)) if scope.slices(0.6) else array


def element(scope: Scope, array: Term) -> Term:
    return indexed(scope, array, [position(scope, extent) for extent in array.shape])


def place(scope: Scope, array: Term, items: Sequence[Term]) -> Term:
    """The left side of an assignment."""
    return spelt("{}[{}]", literal(array), index_of(scope, items))
