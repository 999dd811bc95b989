"""Declarations, loops and functions."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from math import prod

import numpy as np
import views
from exactness import Rejected, require
from expressions import any_array, reshaping
from leaves import FLOATS, computed, constant, data, plain_number
from mistakes import mistake
from referee import Whole
from scope import Scope, Spoiled
from spelling import Statement, Term, as_number, form, in_row_order, lines_of, literal, spelt
from writes import WRITES


def new_data(scope: Scope) -> Statement:
    return scope.declare(data(scope, scope.shape, scope.pick(scope.dtypes)))


def new_array(scope: Scope) -> Statement:
    return scope.declare(any_array(scope, scope.pick([1, 1, 2, 2, 3])))


def new_view(scope: Scope) -> Statement:
    return scope.declare(views.window(scope, scope.array()))


def new_copy(scope: Scope) -> Statement:
    """Of most rows. It may go on reading the original until one of the two is written."""
    whole = scope.array()
    shape = (max(whole.shape[0] - scope.pick([0, 1, 1, 2]), 0), *whole.shape[1:])
    return scope.declare(form("{}.copy()", views.cut(scope, whole, shape)))


def new_result(scope: Scope) -> Statement:
    return scope.declare(as_number(reshaping(scope, scope.pick([0, 1, 2]))))


def to_name(term: Term) -> Term:
    """Once an int literal has a name, it is a number like any other. A float stays a float."""
    return as_number(term) if type(term.value) is int and not term.cell.endswith("n") else term


def new_constant(scope: Scope) -> Statement:
    if scope.chance(0.3):
        statement = scope.declare(to_name(literal(scope.random.randrange(4))))
        scope.reach[scope.variables[-1]] = 0
        return statement
    if scope.chance(0.15):
        return scope.declare(form("fields(step={})", scope.pick(FLOATS), cell="{{ step: {} }}"))
    return scope.declare(computed(scope) if scope.chance(0.25) else to_name(constant(scope)))


def look(scope: Scope) -> Statement:
    kind = scope.pick({"element": 2, "array": 1, "other": 2})
    if kind == "element":
        return scope.do(spelt("see({})", views.element(scope, any_array(scope, 1))))
    return scope.do(
        spelt("see({})", any_array(scope, 2) if kind == "array" else reshaping(scope, 1))
    )


def settle(scope: Scope) -> Statement:
    """Computes deferred work or collects garbage, neither of which may show."""
    calls = {f"np.sync({scope.array().cell});": 30, "np.sync();": 0.15, "np.memory();": 0.15}
    return Statement("pass", scope.pick(calls))


SIMPLE = {new_array: 14, new_view: 5, new_result: 7, new_constant: 6, look: 5, settle: 5}
SIMPLE |= {new_data: 1, new_copy: 4, mistake: 1.5, **WRITES}


def simple(scope: Scope) -> Statement:
    def make() -> Statement:
        scope.favourite = scope.pick([None, *scope.mentioned])
        return scope.pick(SIMPLE)(scope)

    return scope.retry(make, 50)


def showing(scope: Scope, names: list[str]) -> list[Statement]:
    shown = scope.holding(np.ndarray | Whole | float | bool | complex)
    return [Statement(f"see({name})", f"see({name});") for name in names if name in shown]


@contextmanager
def block(scope: Scope, given: dict[str, object]) -> Iterator[None]:
    """Its statements have run by the time that anything is rejected."""
    outer = len(scope.variables)
    scope.names |= given
    scope.variables += given
    try:
        yield
    except Rejected as rejection:
        raise Spoiled from rejection
    finally:
        del scope.variables[outer:]


def body_of(scope: Scope, may_loop: bool) -> list[Statement]:
    """A local variable that nothing else uses is shown, so that no statement goes unchecked."""
    outer = len(scope.variables)
    body = [
        loop(scope, may_loop=False) if may_loop and scope.chance(0.12) else simple(scope)
        for _ in range(scope.random.randint(1, 4))
    ]
    words = re.findall(r"\w+", "\n".join(lines_of(body, "cell")))
    return body + showing(
        scope, [name for name in scope.variables[outer:] if words.count(name) < 2]
    )


def loop(scope: Scope, may_loop: bool = True) -> Statement:
    is_long = may_loop and prod(scope.shape) < 7000 and scope.chance(0.04)
    name, turns = scope.new_name("i"), 45 if is_long else scope.pick([2, 2, 3, 4])
    scope.reach[name] = turns - 1
    with block(scope, {name: Whole(0)}):
        body = body_of(scope, may_loop and not is_long)
    scope.run(Statement(f"for {name} in map(number, range(1, {turns})):", "", body))
    cell = f"for (let {name} = 0; {name} < {turns}; {name}++) {{"
    return Statement(f"for {name} in map(number, range({turns})):", cell, body)


def annotation(scope: Scope, argument: Term) -> str:
    if isinstance(argument.value, np.ndarray):
        return scope.pick(["", "", ": NDArray", f': NDArray<"{argument.dtype}">'])
    is_number = isinstance(argument.value, Whole | float)
    return scope.pick(["", ": number"]) if is_number else ""


def another(scope: Scope, argument: Term, annotated: str) -> Term:
    """An argument for a later call, which finds the same code with other dtypes and strides."""
    if not isinstance(argument.value, np.ndarray):
        return plain_number(scope) if isinstance(argument.value, Whole | float) else argument
    other = views.fitted(scope, views.disguised(scope, scope.array()), argument.shape)
    require("<" not in annotated or other.dtype == argument.dtype)
    return other


def calling(scope: Scope, function: str, arguments: list[Term]) -> tuple[str, Statement]:
    result = scope.new_name("a")
    code = spelt(f"{result} = {function}({', '.join(['{}'] * len(arguments))})", *arguments)
    return result, Statement(code.python, f"let {code.cell};")


class Function:
    """Is written by running its body on the arguments of its first call."""

    def __init__(self, scope: Scope) -> None:
        self.name = scope.new_name("f")
        self.arguments = [views.window(scope, scope.array()) for _ in range(scope.pick([1, 2, 2]))]
        if scope.chance(0.6):
            self.arguments += [
                plain_number(scope) if scope.chance(0.7) else to_name(constant(scope))
            ]
        self.annotations = [annotation(scope, argument) for argument in self.arguments]
        parameters = {scope.new_name("p"): argument.value for argument in self.arguments}
        outer = list(scope.variables)
        with block(scope, parameters):
            body = body_of(scope, may_loop=True)
            value = computed(scope) if scope.chance(0.2) else in_row_order(any_array(scope, 2))
        body.append(Statement(f"return {value.python}", f"return {value.cell};"))
        typed = ", ".join(map(str.__add__, parameters, self.annotations))
        is_arrow = scope.chance(0.3)
        definition = Statement(
            f"def {self.name}({', '.join(parameters)}):\n    global {', '.join(outer)}",
            f"const {self.name} = ({typed}) => {{"
            if is_arrow
            else f"function {self.name}({typed}) {{",
            body,
            ("", "};" if is_arrow else "}"),
        )
        result, call = calling(scope, self.name, self.arguments)
        self.statements = [scope.run(definition), call]
        scope.names[result] = value.value
        scope.variables.append(result)

    def call_again(self, scope: Scope) -> Statement:
        pairs = zip(self.arguments, self.annotations)
        arguments = [scope.retry(lambda pair=pair: another(scope, *pair)) for pair in pairs]
        result, call = calling(scope, self.name, arguments)
        try:
            scope.run(call)
        except Rejected as rejection:
            raise Spoiled from rejection
        scope.variables.append(result)
        return call
