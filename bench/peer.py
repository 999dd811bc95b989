"""A peer's side of a workload. Each line of JSON calls one function below; peers.js sends them."""

import json
import sys
import textwrap
import time
from pathlib import Path

import numpy as np
from libraries import LIBRARIES

library = LIBRARIES[sys.argv[1]]()
names = dict(library.names)
inputs = {}


def ready():
    return True


def make_data(data, folder, scale):
    made = eval(data, {"np": np, "rng": np.random.default_rng(0), "folder": folder, "scale": scale})
    for name, array in made.items():
        np.save(Path(folder, name), array)
    return {name: array.dtype.name for name, array in made.items()}


def prepare(input_names, program, folder, scale):
    names.update(folder=folder, scale=scale)
    for name in input_names:
        inputs[name] = library.adopt(np.load(Path(folder, f"{name}.npy")))
    body = textwrap.indent(textwrap.dedent(program), "    ")
    exec(f"def work({', '.join(inputs)}):\n{body}", names)
    names["work"] = library.compile(names["work"])


def difference(folder, is_random):
    """The largest difference from Warpbook's results, relative to the largest value of each."""
    differences = []
    for position, result in enumerate(map(np.asarray, names["work"](*inputs.values()))):
        other = np.load(Path(folder, "results.npz"))[f"arr_{position}"].reshape(result.shape)
        if is_random:
            # The libraries draw different numbers, so their quantiles are compared.
            result, other = (np.quantile(x, [0.01, 0.1, 0.5, 0.9, 0.99]) for x in (result, other))
        differences.append(np.abs(result - other).max() / np.abs(result).max())
    return repr(float(np.max(differences)))


def milliseconds():
    start = time.perf_counter()
    results = names["work"](*inputs.values())
    library.wait(results)
    elapsed = time.perf_counter() - start
    del results
    return 1000 * elapsed


for line in sys.stdin:
    function, *arguments = json.loads(line)
    print("answer", json.dumps(globals()[function](*arguments)), flush=True)
