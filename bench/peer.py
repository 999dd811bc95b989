"""NumPy's side of a workload. Each line of JSON calls one function below; arrays.js sends them."""

import json
import sys
import textwrap
import time
from pathlib import Path

import numpy as np

names = {"np": np, "rng": np.random.default_rng(0)}


def prepare(data, program, folder):
    names["folder"] = folder
    inputs = eval(data, names)
    names.update(inputs)
    exec("def work():\n" + textwrap.indent(textwrap.dedent(program), "    "), names)
    for name, array in inputs.items():
        np.save(Path(folder, name), array)
    return {name: array.dtype.name for name, array in inputs.items()}


def difference(folder):
    """The largest difference from Warpbook's results, relative to the largest value of each."""
    differences = []
    for position, result in enumerate(map(np.asarray, names["work"]())):
        other = np.load(Path(folder, "results.npz"))[f"arr_{position}"].reshape(result.shape)
        differences.append(np.abs(result - other).max() / np.abs(result).max())
    return repr(float(np.max(differences)))


def milliseconds():
    start = time.perf_counter()
    results = names["work"]()
    elapsed = time.perf_counter() - start
    del results
    return 1000 * elapsed


for line in sys.stdin:
    function, *arguments = json.loads(line)
    print(json.dumps(globals()[function](*arguments)), flush=True)
