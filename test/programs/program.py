"""The program that a seed stands for."""

from exactness import Rejected
from referee import watch
from running import observations, refereed_names, refereeing
from scope import Scope, Spoiled
from spelling import Statement, lines_of
from statements import Function, loop, new_data, settle, showing, simple
from writes import long_write

MOST_CELLS = 3


class Program:
    def __init__(self, seed: int, largest: int) -> None:
        self.scope = scope = Scope(seed, largest)
        self.functions: list[Function] = []
        self.statements = [
            scope.retry(lambda: new_data(scope)) for _ in range(scope.pick([2, 2, 3]))
        ]
        self.statements += [settle(scope) for _ in range(scope.pick([0, 0, 1, 3]))]
        for step in range(3 if scope.is_huge else scope.random.randint(3, 8)):
            self.extend(is_long_write=scope.is_huge and step == 1)
        # A cell's end computes all that is deferred, so many programs have only one.
        cuts = min(scope.pick([0, 0, 1, MOST_CELLS - 1]), len(self.statements) - 1)
        self.cuts = sorted(scope.random.sample(range(1, len(self.statements)), cuts))
        self.statements += showing(
            scope, scope.random.sample(scope.variables, len(scope.variables))
        )

    def next_statements(self, is_long_write: bool) -> list[Statement]:
        scope = self.scope
        if is_long_write:
            return [Statement("pass", "np.sync();"), scope.retry(lambda: long_write(scope))]
        kind = scope.pick({"simple": 14, "loop": 3, "function": 2, "call": 4 * len(self.functions)})
        if kind == "function":
            self.functions.append(Function(scope))
            return self.functions[-1].statements
        if kind == "call":
            return [scope.pick(self.functions).call_again(scope)]
        return [loop(scope) if kind == "loop" else simple(scope)]

    def extend(self, is_long_write: bool) -> None:
        try:
            self.statements += self.next_statements(is_long_write)
        except Rejected:
            pass
        except Spoiled:
            self.scope.names = self.refereed([])

    def refereed(self, without: list[Statement]) -> dict[str, object]:
        """Runs it afresh, and gives its variables."""
        names = refereed_names()
        watch.refuses_nan = self.scope.reinterprets
        with refereeing():
            exec("\n".join(lines_of(self.statements, "python", without)), names)
        return names

    def describe(self, dropped: list[int], is_detailed: bool) -> dict[str, object] | None:
        """The texts and NumPy's answers. None if it cannot do without the dropped statements."""
        every = [inner for statement in self.statements for inner in statement.walk()]
        without = [every[at] for at in dropped]
        if any(statement.python.startswith("return") for statement in without):
            return None
        if without:
            try:
                self.refereed(without)
            except Rejected:
                return None
        python = "\n".join(lines_of(self.statements, "python", without))
        spans = zip([0, *self.cuts], [*self.cuts, None])
        cells = [lines_of(self.statements[start:end], "cell", without) for start, end in spans]
        return {
            "python": python,
            "cells": ["\n".join(lines) for lines in cells if lines],
            "statements": len(every),
            "expected": observations(python, is_detailed),
        }
