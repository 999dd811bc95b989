"""What the generator knows at one point in a program. It runs each statement as it writes it."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from math import prod
from random import Random
from typing import TypeVar

import numpy as np
from exactness import Rejected
from referee import watch
from running import refereed_names, refereeing
from shapes import STREAMED, shape_near, threshold_for
from spelling import Statement, Term, in_row_order, lines_of, spelt

T = TypeVar("T")

INTEGERS = [f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64)]
COMPLEX = ["complex64", "complex128"]
DTYPES = ["bool", *INTEGERS, "float16", "float32", "float64", *COMPLEX]


class Spoiled(Exception):
    """Code was rejected after it had written to an array, so the variables must be made again."""


class Scope:
    def __init__(self, seed: int, largest: int) -> None:
        self.random = Random(seed)
        #: Each program likes some choices and avoids others, so that rare ones meet.
        self.tastes: dict[object, float] = defaultdict(lambda: self.pick([0.3, 1, 1, 3]))
        size = threshold_for(seed, self.random, largest)
        self.is_huge = size == STREAMED
        self.shape = shape_near(size + 8192 * self.is_huge, self.random)
        #: A few dtypes for each program, so that arrays of one dtype often meet.
        self.dtypes = self.random.sample(DTYPES, self.pick([1, 2, 3, 6]))
        self.dtypes += self.pick([[], ["float64"] * 3, ["float32"], [self.pick(COMPLEX)] * 3])
        if self.is_huge:
            self.dtypes = ["float64", "int64", self.pick(DTYPES)]
        self.reinterprets = watch.refuses_nan = self.chance(0.25)
        #: A slice makes the engine compute a deferred array, so many programs have few.
        self.slicing = self.pick([0.1, 1])
        self.names = refereed_names()
        #: The variables in sight, and for loop counters how much further they will count.
        self.variables: list[str] = []
        self.reach: dict[str, int] = {}
        #: An array to choose often: the one being written, so that operands overlap it.
        self.favourite: str | None = None
        #: The arrays of the last statement. Writing one next tests the deferred work that reads it.
        self.mentioned: list[str] = []
        self.count = 0

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def slices(self, probability: float) -> bool:
        return self.chance(probability * self.slicing)

    def pick(self, choices: Sequence[T] | Mapping[T, float]) -> T:
        if not choices:
            raise Rejected
        if isinstance(choices, Mapping):
            weights = [weight * self.tastes[choice] for choice, weight in choices.items()]
            return self.random.choices(list(choices), weights)[0]
        return self.random.choice(choices)

    def dtype(self) -> str:
        return self.pick(self.dtypes if self.chance(0.85) else DTYPES)

    def retry(self, make: Callable[[], T], times: int = 6) -> T:
        for _ in range(times - 1):
            try:
                return make()
            except Rejected:
                continue
        return make()

    def new_name(self, letter: str) -> str:
        self.count += 1
        return f"{letter}{self.count}"

    def variable(self, name: str) -> Term:
        return Term(name, name, self.names[name])

    def holding(self, kind: type) -> list[str]:
        return [name for name in self.variables if isinstance(self.names[name], kind)]

    def array(self, kinds: str = "biufc") -> Term:
        """Mostly a large one, and often the latest, which may still be deferred."""
        names = [name for name in self.holding(np.ndarray) if self.names[name].dtype.kind in kinds]
        if self.favourite in names and self.chance(0.4):
            return self.variable(self.favourite)
        if self.chance(0.85):
            names = [name for name in names if 4 * self.names[name].size >= prod(self.shape)]
        return self.variable(names[-1] if names and self.chance(0.4) else self.pick(names))

    def run(self, statement: Statement) -> Statement:
        writes = watch.writes
        try:
            with refereeing():
                exec("\n".join(lines_of([statement], "python")), self.names)
        except Rejected as rejection:
            if statement.body or watch.writes > writes:
                raise Spoiled from rejection
            raise
        self.mentioned = re.findall(r"\b[ap]\d+", statement.python)
        return statement

    def do(self, code: Term) -> Statement:
        return self.run(Statement(code.python, f"{code.cell};"))

    def declare(self, term: Term) -> Statement:
        is_array = isinstance(term.value, np.ndarray)
        name = self.new_name("a" if is_array else "s")
        keyword = "let" if is_array else self.pick(["const", "const", "let"])
        value = in_row_order(term)
        statement = self.do(spelt(f"{name} = {{}}", value, cell=f"{keyword} {name} = {{}}"))
        self.variables.append(name)
        return statement
