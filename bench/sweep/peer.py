"""NumPy's side of the sweep. Each line of JSON calls one function below, as for ../peer.py."""

import ast
import json
import math
import sys
import time
import warnings
from pathlib import Path

import ml_dtypes  # noqa: F401
import numpy as np

sys.path.insert(0, str(Path(__file__).parents[2] / "test" / "support"))
from translation import NAMES, Translation

warnings.simplefilter("ignore")
names: dict[str, object] = dict(NAMES)


def make_inputs(n: int, folder: str) -> list[str]:
    """Vectors have n elements, and matrices as many in all."""
    rng, side = np.random.default_rng(0), math.isqrt(n)
    m = rng.random((side, side))
    arrays = {
        "x": rng.random(n),
        "y": rng.random(n),
        "out": rng.random(n),
        "near1": 1 + 1e-6 * rng.standard_normal(n),
        "above1": 1 + rng.random(n),
        "c": rng.random(n) + 1j * rng.random(n),
        "b": rng.random(n) < 0.5,
        "i": rng.integers(0, n, n),
        "j": rng.integers(0, n, n),
        "k": rng.integers(0, 3, n),
        "u": rng.integers(0, 256, n, np.uint8),
        "m": m,
        "w": rng.random((side, side)),
        "square": rng.random((side, side)),
        "definite": m @ m.T / side**2 + np.eye(side),
        "v": rng.random(side),
        "sorted": np.sort(rng.random(side)),
        "few": rng.random(min(side, 200)),
        "points": rng.random((n // 6 * 2, 3)),
    }
    np.savez(Path(folder, "inputs"), **arrays)
    names.update(arrays, n=n, side=side)
    return list(arrays)


def checksum(result: object) -> float:
    if isinstance(result, (list, tuple)):
        return checksum(result[0])
    return 0.0 if result is None else float(np.nansum(np.abs(np.asarray(result, complex))))


def measure(call: str, budget: float) -> tuple[float, str]:
    """The least microseconds for a call, over batches that take `budget` ms in all, and a checksum."""
    tree = Translation().visit(ast.parse(f"lambda: {call}", mode="eval"))
    work = eval(compile(ast.fix_missing_locations(tree), "call", "eval"), names)
    end = time.perf_counter() + budget / 1000
    first = work()
    best, count, batches = math.inf, 1, 0
    while batches < 2 or time.perf_counter() < end:
        start = time.perf_counter()
        for _ in range(count):
            work()
        elapsed = time.perf_counter() - start
        best, batches = min(best, elapsed / count), batches + 1
        count *= 2 if elapsed < budget / 16000 else 1
    return 1e6 * best, repr(0.0 if "random" in call else checksum(first))


for line in sys.stdin:
    function, *arguments = json.loads(line)
    print("answer", json.dumps(globals()[function](*arguments)), flush=True)
