"""Runs the Python spelling of a program, under the referee or in plain NumPy."""

import base64
import hashlib
import math
import struct
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import SimpleNamespace

import numpy as np
import referee
from exactness import Rejected

#: The kinds of error that a cell tells apart. The first that fits is the name.
ERRORS = (ValueError, IndexError, OverflowError, TypeError)

Names = dict[str, object]


def names_for(library: object, number: Callable, see: Callable) -> Names:
    def scrambled(shape: tuple[int, ...], factor: int, period: int) -> np.ndarray:
        """As in notebook.js."""
        return library.arange(1, math.prod(shape) + 1).reshape(shape) * factor % period

    helpers = {"number": number, "see": see, "scrambled": scrambled, "fields": SimpleNamespace}
    return {"np": library, "math": math, "ERRORS": ERRORS, **helpers}


def refereed_names() -> Names:
    return names_for(referee.WatchedNumPy(), referee.number, lambda _: None)


@contextmanager
def refereeing() -> Iterator[None]:
    """An error rejects the code too, unless the program is written to catch it."""
    try:
        with np.errstate(all="ignore", invalid="raise" if referee.watch.refuses_nan else "ignore"):
            yield
    except (*ERRORS, ArithmeticError, NameError) as error:
        raise Rejected from error


def contents_of(value: object) -> tuple[str, bytes]:
    """As in observer.js. All NaNs count as one."""
    if isinstance(value, Exception):
        return next(kind.__name__ for kind in ERRORS if isinstance(value, kind)), b""
    if isinstance(value, np.ndarray):
        elements = np.array(value, order="C").reshape(-1)
        if value.dtype.kind in "fc":
            parts = elements.view(elements.real.dtype)
            parts.view(f"i{parts.itemsize}")[np.isnan(parts)] = -1
        return f"{value.dtype} {list(value.shape)}", elements.tobytes()
    value = value.item() if isinstance(value, np.generic) else value
    if isinstance(value, bool) or (isinstance(value, int) and abs(value) >= 2**53):
        return str(value).lower(), b""
    parts = [value.real, value.imag] if isinstance(value, complex) else [value]
    return "float64 scalar", b"".join(
        b"\xff" * 8 if np.isnan(part) else struct.pack("d", part) for part in parts
    )


def observations(code: str, is_detailed: bool) -> list[dict[str, str]]:
    """What the program passes to `see`: each value's type, and its bytes or their digest."""
    seen = []

    def see(value: object) -> None:
        kind, data = contents_of(value)
        data = data if is_detailed else hashlib.sha1(data).digest()
        seen.append({"kind": kind, "data": base64.b64encode(data).decode()})

    def number(value: object) -> object:
        return value.item() if isinstance(value, np.generic) else value

    with np.errstate(all="ignore"):
        exec(code, names_for(np, number, see))
    return seen
