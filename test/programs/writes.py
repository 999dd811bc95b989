"""Statements that change an array."""

import numpy as np
import views
from exactness import require
from expressions import ARITHMETIC, BINARY, UNARY, array, mask, operand, picking, positions
from leaves import leaf, scalar
from scope import Scope
from shapes import Shape
from spelling import Statement, Term, apart, call, form, in_row_order, spelt, spelt_call


def target(scope: Scope) -> Term:
    variable = scope.array()
    scope.favourite = variable.python
    return views.window(scope, variable)


def value_for(scope: Scope, shape: Shape, dtype: np.dtype) -> Term:
    """Often converted first, since few dtypes may be written in place into a given one."""
    value = operand(scope, shape, scope.pick([0, 1, 2, 2]))
    if value.shape and not np.can_cast(value.dtype, dtype, "same_kind") and scope.chance(0.8):
        is_complex = value.dtype.kind == "c"
        return views.part(scope, value) if is_complex else call("{}.astype", value, dtype.name)
    return value


def store(scope: Scope, place: Term, value: Term) -> Statement:
    """A plain or a compound assignment."""
    if scope.chance(0.5):
        return scope.do(spelt("{} = {}", place, apart(value)))
    return scope.retry(
        lambda: scope.do(spelt(f"{{}} {scope.pick(ARITHMETIC)}= {{}}", place, value)), 3
    )


def in_place(scope: Scope) -> Statement:
    variable = scope.array()
    scope.favourite = variable.python
    value = value_for(scope, variable.shape, variable.dtype)
    return scope.retry(
        lambda: scope.do(spelt(f"{{}} {scope.pick(ARITHMETIC)}= {{}}", variable, value))
    )


def rebind(scope: Scope) -> Statement:
    """`a = a * b + c`, which in a loop builds a long graph."""
    variable = scope.array()
    value = form(f"({{}} {scope.pick('+-*')} {{}})", variable, operand(scope, variable.shape, 1))
    if value.dtype != variable.dtype:
        value = call("{}.astype", value, variable.dtype.name)
    return scope.do(spelt("{} = {}", variable, in_row_order(value)))


def to_slices(scope: Scope) -> Statement:
    whole = target(scope)
    shape = tuple(views.smaller(scope, (extent,))[0] for extent in whole.shape)
    items = [views.slice_of(scope, *lengths) for lengths in zip(whole.shape, shape)]
    if scope.chance(0.25):
        items, shape = [views.ELLIPSIS], whole.shape
    elif len(shape) > 1 and scope.chance(0.2):
        items, shape = [views.position(scope, whole.shape[0]), *items[1:]], shape[1:]
    return store(scope, views.place(scope, whole, items), value_for(scope, shape, whole.dtype))


def to_element(scope: Scope) -> Statement:
    whole = target(scope)
    place = views.place(scope, whole, [views.position(scope, extent) for extent in whole.shape])
    if scope.chance(0.3):
        # A cell's arithmetic on an element is that of plain numbers, whatever the dtype.
        sign = scope.pick("+-*")
        python, cell = f"{{0}} = number(number({{0}}) {sign} {{1}})", f"{{0}} {sign}= {{1}}"
        return scope.do(spelt(python, place, scope.pick([0.5, 3]), cell=cell))
    return scope.do(spelt("{} = {}", place, scalar(scope)))


def to_part(scope: Scope) -> Statement:
    whole = scope.array("c")
    scope.favourite = whole.python
    whole = (
        views.cut(scope, whole, views.smaller(scope, whole.shape)) if scope.slices(0.4) else whole
    )
    part = form(scope.pick(["{}.real", "{}.imag"]), whole)
    return store(scope, part, value_for(scope, part.shape, part.dtype))


def to_picked(scope: Scope) -> Statement:
    whole = target(scope)
    items = [apart(item) for item in picking(scope, whole.shape)]
    picked = views.indexed(scope, whole, items)
    kind = scope.pick({"scalar": 3, "itself": 2, "alike": 2, "any": 2})
    if kind == "scalar":
        value = scalar(scope)
    elif kind == "itself":
        value = form(f"({{}} {scope.pick('+-*')} {{}})", picked, scalar(scope))
    elif kind == "alike":
        value = views.indexed(scope, array(scope, whole.shape, 1), items)
    else:
        value = value_for(scope, picked.shape, whole.dtype)
    return store(scope, views.place(scope, whole, items), value)


def fill(scope: Scope) -> Statement:
    return scope.do(spelt_call("{}.fill", target(scope), scalar(scope)))


def to_out(scope: Scope) -> Statement:
    out = target(scope)
    first = array(scope, out.shape, scope.pick([0, 0, 1]))
    second = value_for(scope, out.shape, out.dtype)
    options = {"out": out} | ({"where": mask(scope, out.shape, 0)} if scope.chance(0.5) else {})

    def write() -> Statement:
        if scope.chance(0.2):
            return scope.do(spelt_call(f"np.{scope.pick(UNARY)}", first, **options))
        return scope.do(spelt_call(f"np.{scope.pick(BINARY)}", first, second, **options))

    return scope.retry(write)


def total_to_out(scope: Scope) -> Statement:
    source = array(scope, target(scope).shape, 1)
    name = scope.pick(["np.sum", "np.max", "np.cumsum"])
    axis = scope.random.randrange(len(source.shape))
    result = call(name, source, axis=axis)
    require(result.shape)
    out = scope.retry(lambda: same_dtype(views.cut(scope, target(scope), result.shape), result))
    return scope.do(spelt_call(name, source, axis=axis, out=out))


def same_dtype(term: Term, model: Term) -> Term:
    require(term.dtype == model.dtype)
    return term


def copy_where(scope: Scope) -> Statement:
    out = target(scope)
    source, where = apart(array(scope, out.shape, 1)), apart(mask(scope, out.shape, 0))
    return scope.do(spelt_call("np.copyto", out, source, where=where))


def add_at(scope: Scope) -> Statement:
    whole = target(scope)
    count = scope.pick([7, whole.shape[0]])
    values = call("{}.astype", leaf(scope, (count, *whole.shape[1:])), whole.dtype.name)
    where = apart(positions(scope, whole.shape[0], (count,)))
    return scope.do(spelt_call("np.add.at", whole, where, values))


def long_write(scope: Scope) -> Statement:
    """Costly enough that the engine writes to new memory, so that it can be interrupted."""
    whole = scope.array()
    value = call("{}.astype", views.indexed(scope, whole, [views.ELLIPSIS]), "int32")
    for step in range(12):
        value = form("(np.floor_divide({}, {}) + {})", value, scope.pick([1, -1, 1, 2]), step)
    return scope.do(spelt("{} = {}", views.place(scope, whole, [views.ELLIPSIS]), value))


WRITES = {in_place: 6, rebind: 4, to_slices: 9, to_element: 4, to_part: 14, to_picked: 8, fill: 2}
WRITES |= {to_out: 6, total_to_out: 1, copy_where: 1, add_at: 1}
