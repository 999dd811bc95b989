"""Prints, as JSON, the arrays that a release is to save. NumPy makes them, so it knows the answers."""

import json
import sys

import ml_dtypes
import numpy as np


def edges(dtype: str) -> np.ndarray:
    """Two rows of three, with the ends of the dtype's range."""
    if dtype == "bool":
        values = [True, False, False, True, True, False]
    elif "int" in dtype:
        values = [np.iinfo(dtype).min, 1, 2, 3, 100, np.iinfo(dtype).max]
    elif "complex" in dtype:
        values = [1 + 2j, -0.1j, complex(np.inf, -0.0), 1 / 3, np.finfo(dtype).max, 5 - 6j]
    else:
        limits = ml_dtypes.finfo(dtype)
        values = [-0.0, 0.1, limits.smallest_subnormal, limits.max, -np.inf, np.nan]
    return np.array(values, dtype).reshape(2, 3)


def described(formula: str) -> dict[str, object]:
    array = np.asarray(eval(formula, {"np": np, "edges": edges}))
    return {"dtype": array.dtype.name, "shape": array.shape, "bytes": array.tobytes().hex()}


json.dump({formula: described(formula) for formula in json.load(sys.stdin)}, sys.stdout)
