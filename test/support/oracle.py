"""Answers each line of JSON with what NumPy makes of it. oracle.ts is the other side."""

import base64
import json
import math
import sys
import warnings
from itertools import starmap

import ml_dtypes  # noqa: F401 (gives NumPy the name "bfloat16")
import mpmath
import numpy as np
import scipy.io.wavfile
import scipy.linalg
import scipy.ndimage
import scipy.special
import scipy.stats
from translation import calls_in, run_case

warnings.simplefilter("ignore")
np.seterr(all="ignore")
mpmath.mp.prec = 120

KINDS = [ValueError, IndexError, OverflowError, TypeError, MemoryError]
KINDS += [AssertionError, ZeroDivisionError]


class Subscript:
    def __getitem__(self, index):
        return index


def decode(value):
    if isinstance(value, list):
        return tuple(decode(item) for item in value)
    if not isinstance(value, dict):
        return value
    if "array" in value:
        flat = np.frombuffer(base64.b64decode(value["array"]), value["dtype"])
        return flat.reshape(value["shape"]).copy()
    if "float" in value:
        return float(value["float"])
    if "int" in value:
        return int(value["int"])
    if "complex" in value:
        return complex(*map(float, value["complex"]))
    return {key: decode(item) for key, item in value["options"].items()}


def encode(value):
    if isinstance(value, (list, tuple)):
        return [encode(item) for item in value]
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, np.dtype):
        return value.name
    array = np.asarray(value)
    return {
        "array": base64.b64encode(array.tobytes()).decode(),
        "dtype": array.dtype.name,
        "shape": array.shape,
        "scalar": not isinstance(value, np.ndarray),
    }


def inverse_erfc(y):
    start = float(scipy.special.erfcinv(float(y)))
    return mpmath.findroot(lambda x: mpmath.log(mpmath.erfc(x) / y), (start, start + 1e-9))


def worst_ulp(exact, result, *arguments, envelope=None):
    """The largest error of `result` in units of its last place, and the arguments there."""
    worst = (0.0, *(0.0 for _ in arguments))
    for got, *point in zip(result, *arguments, strict=True):
        truth = exact(*(mpmath.mpf(float(x)) for x in point))
        nearest = result.dtype.type(float(truth))
        if np.isfinite(nearest) and np.isfinite(got):
            size = result.dtype.type(max(abs(nearest), envelope(*point) if envelope else 0))
            error = float(abs(mpmath.mpf(float(got)) - truth) / float(np.spacing(size)))
        else:
            error = 0.0 if got == nearest else np.inf
        worst = max(worst, (error, *map(float, point)))
    return np.array(worst)


def worst_steps(exact, result, *arguments):
    """The most floats between `result` and the correctly rounded value, and the arguments there."""

    def ordinal(value):
        return int(np.float64(abs(value)).view("int64")) * (-1 if value < 0 else 1)

    def steps(got, *point):
        truth = mpmath.mpf(exact(*(mpmath.mpf(float(x)) for x in point)))
        # mpmath would round a subnormal number twice.
        is_tiny = abs(truth) < 2.0**-1022
        nearest = (
            float(mpmath.nint(mpmath.ldexp(truth, 1074))) * 5e-324 if is_tiny else float(truth)
        )
        return float(abs(ordinal(got) - ordinal(nearest))), *map(float, point)

    return np.array(max(starmap(steps, zip(result, *arguments, strict=True))))


def worst_quad(exact, *arrays):
    """The largest error in ulp. The arrays hold the words of the results, then of the arguments."""

    def values(words):
        for low, high in words.reshape(-1, 2).tolist():
            field = high >> 48 & 0x7FFF
            digits = (field > 0) << 112 | high % 2**48 << 64 | low
            yield mpmath.ldexp(-digits if high >> 63 else digits, max(field, 1) - 16383 - 112)

    def error(got, *point):
        truth = mpmath.mpf(exact(*point))
        return float(mpmath.ldexp(abs(got - truth), 113 - mpmath.frexp(truth)[1]))

    with mpmath.workprec(400):
        return max(starmap(error, zip(*map(values, arrays), strict=True)))


def answer(request):
    names = {name: decode(value) for name, value in request["names"].items()}
    names |= {"np": np, "scipy": scipy, "mp": mpmath, "S": Subscript()}
    names |= {"run_case": run_case, "worst_ulp": worst_ulp, "inverse_erfc": inverse_erfc}
    names |= {"math": math, "worst_steps": worst_steps, "worst_quad": worst_quad}
    names |= {"calls_in": calls_in}
    *statements, last = request["code"].strip().split("\n")
    try:
        exec("\n".join(statements), names)
        return {"value": encode(eval(last, names))}
    except Exception as error:
        kinds = [kind.__name__ for kind in KINDS if isinstance(error, kind)]
        kinds = ["LinAlgError"] if isinstance(error, np.linalg.LinAlgError) else kinds
        return {"error": kinds, "message": repr(error)}


for line in sys.stdin:
    print(json.dumps(answer(json.loads(line))), flush=True)
