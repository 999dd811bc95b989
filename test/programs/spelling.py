"""Pieces of a program, each spelt both in Python and as a cell."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np
from running import refereed_names, refereeing

LIBRARY = refereed_names()
compiled = lru_cache(4096)(lambda code: compile(code, "term", "eval"))


@dataclass(frozen=True)
class Term:
    """An expression, and its value at the point in the program where it is written."""

    python: str
    cell: str
    value: object = None
    #: It makes a new array, and so shares memory with no variable.
    is_new: bool = False

    @property
    def shape(self) -> tuple[int, ...]:
        return np.shape(self.value)

    @property
    def dtype(self) -> np.dtype:
        return np.asarray(self.value).dtype


@dataclass(eq=False)
class Statement:
    """A line, or the head of a block with its `body`."""

    python: str
    cell: str
    body: list["Statement"] = field(default_factory=list)
    #: What follows the body, in Python and in a cell.
    ending: tuple[str, str] = ("", "}")

    def walk(self) -> Iterator["Statement"]:
        yield self
        for statement in self.body:
            yield from statement.walk()


def lines_of(statements: Sequence[Statement], language: str, without: Sequence = ()) -> list[str]:
    lines = []
    for statement in statements:
        if statement not in without:
            lines.append(getattr(statement, language))
            if statement.body:
                body = lines_of(statement.body, language, without)
                body = body or (["pass"] if language == "python" else [])
                lines += [f"    {line}" for line in body]
                lines += statement.ending[language == "cell"].splitlines()
    return lines


def literal(value: object) -> Term:
    if isinstance(value, Term):
        return value
    if isinstance(value, list | tuple):
        parts = [literal(part) for part in value]
        python = ", ".join(part.python for part in parts)
        python = f"[{python}]" if isinstance(value, list) else f"({python},)"
        cell = f"[{', '.join(part.cell for part in parts)}]"
        return Term(python, cell, type(value)(part.value for part in parts))
    if isinstance(value, complex):
        parts = f"{value.real}, {value.imag}"
        return Term(f"complex({parts})", f"np.complex({parts})", value)
    python, cell = repr(value), json.dumps(value)
    return Term(*(f"({text})" if text[0] == "-" else text for text in (python, cell)), value)


def form(python: str, *given: object, cell: str | None = None, is_new: bool = True) -> Term:
    """Fills in a template, which serves for the cell too unless that has its own."""
    parts = [literal(part) for part in given]
    values = {f"part{at}": part.value for at, part in enumerate(parts)}
    with refereeing():
        value = eval(compiled(python.format(*values)), LIBRARY, values)
    return replace(spelt(python, *parts, cell=cell), value=value, is_new=is_new)


def spelt(python: str, *given: object, cell: str | None = None) -> Term:
    """The same without running it, for code that writes."""
    parts = [literal(part) for part in given]
    return Term(
        python.format(*(part.python for part in parts)),
        (cell or python).format(*(part.cell for part in parts)),
    )


def call_templates(function: str, count: int, keywords: Sequence[str]) -> tuple[str, str]:
    """A function such as "{}.sum" is a method of the first of the `count` arguments."""
    places = ["{}"] * (count - function.count("{}"))
    python = ", ".join(places + [f"{keyword}={{}}" for keyword in keywords])
    options = ", ".join(f"{keyword}: {{}}" for keyword in keywords)
    cell = ", ".join(places + ([f"{{{{ {options} }}}}"] if keywords else []))
    return f"{function}({python})", f"{function}({cell})"


def call(function: str, *given: object, **options: object) -> Term:
    python, cell = call_templates(function, len(given), list(options))
    return form(python, *given, *options.values(), cell=cell)


def spelt_call(function: str, *given: object, **options: object) -> Term:
    python, cell = call_templates(function, len(given), list(options))
    return spelt(python, *given, *options.values(), cell=cell)


def in_row_order(term: Term) -> Term:
    """A cell's new arrays are row-major, where NumPy's follow their operands. Views show that."""
    if term.is_new and len(term.shape) > 1:
        return form("np.ascontiguousarray({})", term, cell="{}")
    return term


def viewed(template: str, array: Term, *given: object) -> Term:
    return form(template, in_row_order(array), *given, is_new=False)


def apart(term: Term) -> Term:
    """NumPy's assignments do not always mind an overlap, so they get a copy."""
    if isinstance(term.value, np.ndarray) and not term.is_new:
        return form("{}.copy()", term, cell="{}")
    return term


def as_number(term: Term) -> Term:
    """A NumPy scalar has a dtype, and a cell's has none."""
    return term if isinstance(term.value, np.ndarray) else form("number({})", term, cell="{}")
