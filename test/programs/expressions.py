"""Array expressions of a given shape. `depth` bounds their nesting."""

from collections.abc import Callable
from math import prod

import numpy as np
import views
from exactness import Rejected, require
from leaves import COMPLEX_NUMBERS, leaf, scalar, scrambled
from scope import Scope
from shapes import Shape
from spelling import Term, as_number, call, form, literal, viewed

ARITHMETIC = {"+": 10, "-": 8, "*": 10, "/": 3, "%": 1, "&": 1, "|": 1, "^": 1, "<<": 1, ">>": 1}
COMPARISONS = ["<", "<=", ">", ">=", "==", "!="]
#: Functions that IEEE 754 or integer arithmetic leaves no freedom.
UNARY = ["abs", "abs", "sqrt", "square", "sign", "floor", "ceil", "trunc", "rint", "conjugate"]
UNARY += ["negative", "invert", "isnan", "isfinite", "signbit", "logical_not"]
BINARY = ["add", "subtract", "multiply", "divide", "maximum", "minimum"] * 2
BINARY += ["floor_divide", "remainder", "fmod", "fmax", "copysign", "bitwise_xor", "less"]
BINARY += ["equal", "logical_and", "logical_or", "logical_xor"]


def array(scope: Scope, shape: Shape, depth: int) -> Term:
    if depth > 0:
        try:
            return scope.retry(lambda: scope.pick(MAKERS)(scope, shape, depth - 1), 2)
        except Rejected:
            pass
    return leaf(scope, shape)


def any_array(scope: Scope, depth: int) -> Term:
    shape = scope.array().shape
    return array(scope, views.smaller(scope, shape) if scope.slices(0.45) else shape, depth)


def operand(scope: Scope, shape: Shape, depth: int) -> Term:
    """Anything that broadcasts to the shape."""
    kind = scope.pick({"scalar": 6, "array": 9, "broadcast": 3, "other": depth > 0})
    if kind == "scalar":
        return scalar(scope)
    if kind == "array":
        return array(scope, shape, scope.random.randint(0, depth))
    if kind == "broadcast":
        return leaf(scope, shape, may_broadcast=True)
    other = as_number(reshaping(scope, depth - 1))
    return views.cut(scope, other, shape, may_broadcast=True) if other.shape else other


def pair(scope: Scope, shape: Shape, depth: int) -> list[Term]:
    operands = [array(scope, shape, depth), operand(scope, shape, depth)]
    return operands[::-1] if scope.chance(0.3) else operands


def operator(scope: Scope, shape: Shape, depth: int) -> Term:
    operands = pair(scope, shape, depth)
    return scope.retry(lambda: form(f"({{}} {scope.pick(ARITHMETIC)} {{}})", *operands))


def prefix(scope: Scope, shape: Shape, depth: int) -> Term:
    inner = array(scope, shape, depth)
    return scope.retry(lambda: form(f"({scope.pick('--~+')}{{}})", inner))


def power(scope: Scope, shape: Shape, depth: int) -> Term:
    base = array(scope, shape, depth)
    require(base.dtype.kind != "b")
    exponents = [2, 2, 0.5, -1, 2.0] if base.dtype.kind in "fc" else [2, 2, 3, 0, 1, 7]
    return form("({} ** {})", base, scope.pick(exponents))


def unary(scope: Scope, shape: Shape, depth: int) -> Term:
    inner = array(scope, shape, depth)
    return scope.retry(lambda: call(f"np.{scope.pick(UNARY)}", inner))


def binary(scope: Scope, shape: Shape, depth: int) -> Term:
    operands = pair(scope, shape, depth)
    is_typed = all(operand.shape for operand in operands) and scope.chance(0.2)
    options = {"dtype": scope.dtype()} if is_typed else {}
    return scope.retry(lambda: call(f"np.{scope.pick(BINARY)}", *operands, **options))


def mask(scope: Scope, shape: Shape, depth: int) -> Term:
    """Compares with a value near one of the elements, so that both answers occur."""
    values = array(scope, shape, depth)
    if values.dtype.kind == "b":
        return values
    if prod(shape) > 0 and scope.chance(0.7):
        sample = np.asarray(values.value).flat[scope.random.randrange(prod(shape))].real.item()
        bound = literal(round(sample) + scope.pick([0, 0, 0.5]) if abs(sample) < 1e9 else 0)
    else:
        bound = operand(scope, shape, 0)
    result = form(f"({{}} {scope.pick(COMPARISONS)} {{}})", values, bound)
    if scope.chance(0.2):
        return form(scope.pick(["({} & {})", "({} | ~{})"]), result, mask(scope, shape, 0))
    return result


def choice(scope: Scope, shape: Shape, depth: int) -> Term:
    choices = [operand(scope, shape, depth) for _ in range(2)]
    return call("np.where", mask(scope, shape, 0), *choices)


def converted(scope: Scope, shape: Shape, depth: int) -> Term:
    inner = array(scope, shape, depth)
    return scope.retry(lambda: call("{}.astype", inner, scope.dtype()), 3)


def part(scope: Scope, shape: Shape, depth: int) -> Term:
    inner = array(scope, shape, depth)
    if inner.dtype.kind != "c":
        inner = form(f"({{}} {scope.pick('+*')} {{}})", inner, scope.pick(COMPLEX_NUMBERS))
    result = views.part(scope, inner)
    # Beside a real operand, a part that had kept its other half would lose it unseen.
    return form("({} + {})", result, inner) if scope.chance(0.3) else result


def view_of_result(scope: Scope, shape: Shape, depth: int) -> Term:
    return views.fitted(scope, views.disguised(scope, any_array(scope, depth + 1)), shape)


def rearranged(scope: Scope, shape: Shape, depth: int) -> Term:
    inner = array(scope, shape, depth)
    axis = scope.random.randrange(-len(shape), len(shape))
    shift = scope.pick([1, -1, 2, scope.random.randint(-40, 600)])
    ways: list[Callable[[], Term]] = [
        lambda: call("np.roll", inner, shift, axis=axis),
        lambda: call("np.roll", inner, shift, axis),
        lambda: call("np.roll", inner, shift),
        lambda: call(scope.pick(["np.cumsum", "{}.cumsum"]), inner, axis=axis),
        lambda: call(scope.pick(["np.cumsum", "np.maximum.accumulate"]), inner, axis=axis),
        lambda: call("{}.copy", inner),
        lambda: call("{}.copy", inner),
        lambda: call("np.sort", inner, axis=axis),
        lambda: call("np.clip", inner, *scope.pick([(0, 5), (-1.5, 2.5), (1, 100)])),
        lambda: call("np.zeros_like", inner),
        lambda: viewed("np.flip({}, {})", inner, axis),
    ]
    return scope.retry(lambda: scope.pick(ways)(), 3)


def positions(scope: Scope, extent: int, shape: Shape) -> Term:
    """Indices into an axis, with repeats, and at times negative, narrow or taken from the data."""
    require(extent > 0)
    if len(shape) == 1 and 0 < shape[0] < 5:
        return literal([scope.random.randrange(-extent, extent) for _ in range(shape[0])])
    if scope.chance(0.25):
        result = form("({}.astype({}) % {})", leaf(scope, shape), "int64", extent)
    else:
        result = scrambled(scope, shape, extent)
    if scope.chance(0.25):
        return form("({} - {})", result, scope.pick([extent, extent // 2]))
    narrow = [name for name in ("uint8", "int16", "int32") if np.iinfo(name).max >= extent]
    return call("{}.astype", result, scope.pick(narrow)) if scope.chance(0.2) else result


def picking(scope: Scope, shape: Shape) -> list[Term]:
    """An index with masks or arrays of positions in it."""
    axis = scope.random.randrange(len(shape))
    count = scope.pick([2, 3, shape[axis], shape[axis], shape[axis] // 2 + 1])
    kind = scope.pick({"mask": 5, "rows": 2, "positions": 4, "points": 2, "nonzero": 0.5})
    if kind == "mask":
        return [mask(scope, shape, scope.pick([0, 0, 1]))]
    if kind == "nonzero":
        return [call("np.flatnonzero", mask(scope, shape[:1], 0))]
    if kind == "points":
        count = scope.pick([count, prod(shape)])
        return [positions(scope, extent, (count,)) for extent in shape]
    items = [
        views.slice_of(scope, extent, extent - scope.chance(0.2) * (extent > 0)) for extent in shape
    ]
    if kind == "rows":
        items[axis] = mask(scope, (shape[axis],), 0)
    else:
        items[axis] = positions(scope, shape[axis], scope.pick([(count,)] * 4 + [(2, count // 2)]))
    return items


def gathered(scope: Scope, shape: Shape, depth: int) -> Term:
    source = any_array(scope, depth)
    return views.indexed(scope, source, [positions(scope, n, shape) for n in source.shape])


def chain(scope: Scope, shape: Shape, _: int) -> Term:
    """More operators than one formula, one chain of registers or one graph takes."""
    require(prod(shape) < 40000)
    result = leaf(scope, shape)
    for _ in range(scope.pick([5, 9, 18, 33, 70])):
        other = leaf(scope, shape) if scope.chance(0.6) else scalar(scope)
        operands = scope.pick([(result, other)] * 3 + [(other, result)])
        try:
            result = form(f"({{}} {scope.pick('+++--*')} {{}})", *operands)
        except Rejected:
            continue
    return result


def reduction(scope: Scope, depth: int) -> Term:
    source = any_array(scope, depth)
    rank = len(source.shape)
    axes = [None, *range(-1, rank), *range(rank), *([(0, 2), (1, 2)] if rank == 3 else [])]

    def reduce() -> Term:
        name = scope.pick(REDUCTIONS)
        options: dict[str, object] = {} if (axis := scope.pick(axes)) is None else {"axis": axis}
        if scope.chance(0.25):
            options["keepdims"] = True
        if name == "sum" and scope.chance(0.25):
            is_masked = scope.chance(0.5)
            options |= (
                {"where": mask(scope, source.shape, 0)} if is_masked else {"dtype": scope.dtype()}
            )
        require(name != "mean" or source.dtype.kind != "c")
        is_method = name != "count_nonzero" and scope.chance(0.6)
        return call(f"{{}}.{name}" if is_method else f"np.{name}", source, **options)

    return scope.retry(reduce)


def product(scope: Scope, depth: int) -> Term:
    left = any_array(scope, depth)
    columns = scope.pick([(), (), (2,), (5,), left.shape[-1:]])
    require(prod(left.shape) * prod(columns) < 600_000)
    right = array(scope, (left.shape[-1], *columns), 0)
    return call(scope.pick(["np.matmul", "np.dot"]), left, right)


def selection(scope: Scope, depth: int) -> Term:
    source = any_array(scope, depth)
    return views.indexed(scope, source, picking(scope, source.shape))


def joined(scope: Scope, depth: int) -> Term:
    first = any_array(scope, depth)
    require(prod(first.shape) <= prod(scope.shape))
    axis = scope.random.randrange(len(first.shape))
    if scope.chance(0.4):
        return call("np.diff", first, axis=axis) if first.shape[axis] > 1 else first
    return call("np.concatenate", [first, leaf(scope, first.shape)], axis=axis)


def reshaping(scope: Scope, depth: int) -> Term:
    """An operation that chooses its own shape, or gives a scalar."""
    return scope.pick({reduction: 8, selection: 4, product: 2, joined: 1})(scope, depth)


REDUCTIONS = {"sum": 6, "max": 2, "min": 2, "mean": 2, "prod": 1, "any": 1, "all": 1}
REDUCTIONS |= {"argmax": 1, "argmin": 1, "count_nonzero": 1}
MAKERS = {operator: 30, prefix: 2, power: 2, unary: 4, binary: 4, mask: 2, choice: 3, chain: 0.15}
MAKERS |= {converted: 4, part: 3, view_of_result: 3, rearranged: 5, gathered: 1}
