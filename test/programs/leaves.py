"""Where expressions end: scalars, new data, and views of variables."""

from types import SimpleNamespace

import numpy as np
from exactness import Rejected
from referee import Whole
from scope import Scope
from shapes import Shape
from spelling import Term, as_number, call, form, literal
from views import disguised, element, fitted

INTS = [0, 1, 1, 2, 2, 3, 3, 5, 7, -1, -2, -3, 100, 255, 1000, 2**31, 2**40]
FLOATS = [0.5, 0.5, 0.25, 1.5, -0.75, 2.5, 1.0, 2.0, 2.0, -1.0, 3.0, 0.0, 1000.0, 0.1, 1.496e11]
COMPLEX_NUMBERS = [1j, 1 + 2j, 0.5 - 1j, -2 + 0.25j, 2 + 0j]


def bigint(value: int) -> Term:
    return Term(str(value), f"{value}n", value)


def constant(scope: Scope) -> Term:
    kind = scope.pick({"int": 10, "float": 8, "bigint": 1, "complex": 1, "bool": 0.3})
    if kind == "bigint":
        return bigint(abs(scope.pick(INTS)))
    choices = {"int": INTS, "float": FLOATS, "complex": COMPLEX_NUMBERS, "bool": [True, False]}
    return literal(scope.pick(choices[kind]))


def named(scope: Scope) -> Term:
    term = scope.variable(scope.pick(scope.holding(int | float | complex | SimpleNamespace)))
    return form("{}.step", term) if isinstance(term.value, SimpleNamespace) else term


def plain_number(scope: Scope) -> Term:
    """An int or a float that is a JavaScript number, so that a cell can do arithmetic on it."""
    names = scope.holding(Whole | float)
    if names and scope.chance(0.7):
        return scope.variable(scope.pick(names))
    return (
        literal(scope.pick(FLOATS)) if scope.chance(0.6) else as_number(literal(scope.pick(INTS)))
    )


def computed(scope: Scope) -> Term:
    """Ints are not multiplied together, since JavaScript's 0 * -1 is -0."""
    first = plain_number(scope)
    if scope.chance(0.15):
        return form("math.sqrt({})", first, cell="Math.sqrt({})")
    if scope.chance(0.3):
        return form("({} * {})", first, scope.pick(FLOATS))
    return as_number(form(f"({{}} {scope.pick('+-/')} {{}})", first, plain_number(scope)))


def scalar(scope: Scope) -> Term:
    try:
        if scope.chance(0.06):
            return computed(scope)
        if scope.chance(0.35):
            return named(scope)
        if scope.chance(0.12):
            return as_number(element(scope, scope.array()))
    except Rejected:
        pass
    return constant(scope)


def scrambled(scope: Scope, shape: Shape, period: int) -> Term:
    """Integers from 0 up to `period`, in no simple order."""
    factor = scope.pick([5, 37, 1009, 7919, 104729, 15485863])
    if len(shape) == 1 and scope.chance(0.1):
        return form("((np.arange({}) * {}) % {})", shape[0], factor, period)
    return call("scrambled", shape, factor, period)


def patterned(scope: Scope, shape: Shape, dtype: str) -> Term:
    """Mostly small multiples of a power of two, whose sums and products are exact."""
    kind = np.dtype(dtype).kind
    period = scope.pick([3, 7, 13, 13, 61, 101, 251])
    values = scrambled(scope, shape, period)
    if kind == "b":
        values = form("({} > {})", values, period // 2)
    elif kind in "iu" and scope.chance(0.15):
        values = form("({} * {})", values, bigint(0x1E3779B97F4A7C15))
    elif kind != "u" and scope.chance(0.7):
        values = form("({} - {})", values, period // 2)
    if kind in "fc" and scope.chance(0.5):
        values = form("({} / {})", values, scope.pick([2, 4, 4, 7]))
    if kind == "c":
        values = form("({} + {} * {})", values, scrambled(scope, shape, 11), 1j)
    return call("{}.astype", values, dtype)


def data(scope: Scope, shape: Shape, dtype: str) -> Term:
    kind = np.dtype(dtype).kind
    if scope.chance(0.8):
        return patterned(scope, shape, dtype)
    if scope.chance(0.5):
        return call(scope.pick(["np.zeros", "np.ones"]), shape, dtype)
    return call("np.full", shape, {"c": 1 + 2j, "f": -1.5, "b": True}.get(kind, 3), dtype)


def leaf(scope: Scope, shape: Shape, may_broadcast: bool = False) -> Term:
    try:
        return scope.retry(
            lambda: fitted(scope, disguised(scope, scope.array()), shape, may_broadcast), 8
        )
    except Rejected:
        return data(scope, shape, scope.dtype())
