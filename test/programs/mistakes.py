"""Statements with one mistake. Both sides must throw the same kind of error, and change nothing."""

import views
from exactness import require
from expressions import any_array
from scope import Scope
from spelling import Statement, Term, spelt
from writes import target


def wrong_code(scope: Scope) -> Term:
    written, value = target(scope), any_array(scope, 1)
    require(min(written.shape + value.shape) > 1)
    rows, longer = written.shape[0], written.shape[-1] + 1
    ones = spelt("np.ones({}, {})", longer, written.dtype.name)
    outside = scope.pick([rows, -rows - 1])
    place = views.place(scope, written, [views.ELLIPSIS])
    choices = [
        spelt("see({} * {} + {})", written, written, ones),
        spelt("{} = {}", place, ones),
        spelt("{} += {}", place, ones),
        spelt("{} += {} * 0 + 0.5", place, written),
        spelt("see({}[{}])", written, outside),
        spelt("{}[{}] = 1", written, [0, outside]),
        spelt("{}[np.ones({}, {})] = 1", written, rows + 1, "bool"),
        spelt("see({}.sum({}))", value, len(value.shape)),
        spelt("see({}.reshape({}))", value, (value.value.size + 1,)),
        spelt("see({}.real.astype({}) * 2 + 300)", spelt("({} > 0)", value), "int8"),
        spelt("see(({} > 0).astype({}) ** (-1))", value, "int32"),
        spelt("see(({} > 0) - ({} > 1))", value, value),
        spelt("({} > 0).imag[0] = 1", value),
    ]
    return scope.pick(choices[:3] + choices[4:] if written.dtype.kind in "fc" else choices)


def mistake(scope: Scope) -> Statement:
    code = wrong_code(scope)
    ending = ("except ERRORS as error:\n    see(error)", "} catch (error) { see(error); }")
    return scope.run(Statement("try:", "try {", [Statement(code.python, f"{code.cell};")], ending))
