"""Times Warpbook's kernel and ipykernel through Jupyter's own client, and prints medians as JSON."""

import json
import time
from statistics import median

from jupyter_client import KernelManager

TURNS = 7
CELLS = 310
FIRST = {"warpbook": "1 + 1", "python3": "1 + 1"}
FIRST_ARRAY = {"warpbook": "np.arange(3) * 2", "python3": "import numpy as np; np.arange(3) * 2"}
LINE = {
    "warpbook": "const a{0} = np.arange(5) * {0}; a{0}.sum()",
    "python3": "a{0} = np.arange(5) * {0}; a{0}.sum()",
}


def run(client, code):
    reply = client.execute_interactive(code, output_hook=lambda message: None, timeout=60)
    if reply["content"]["status"] != "ok":
        raise RuntimeError(reply["content"])


def session(name, first, cells=0):
    """Milliseconds from the start to kernel_info and to the first result, and those of each cell."""
    manager = KernelManager(kernel_name=name)
    start = time.perf_counter()
    manager.start_kernel()
    client = manager.blocking_client()
    client.start_channels(hb=False)
    try:
        client.kernel_info(reply=True, timeout=60)
        answered = time.perf_counter()
        # An execute request could outrun the subscription to its output, so the reply is awaited.
        if client.execute(first, reply=True, timeout=60)["content"]["status"] != "ok":
            raise RuntimeError(f"{first} failed")
        times = [answered - start, time.perf_counter() - start]
        client.wait_for_ready()
        for number in range(cells):
            before = time.perf_counter()
            run(client, LINE[name].format(number))
            times.append(time.perf_counter() - before)
        return [1000 * seconds for seconds in times]
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


def main():
    samples = {name: [] for name in FIRST}
    for turn in range(TURNS + 1):
        for name, first in FIRST.items():
            info, result = session(name, first)
            _, array, *cells = session(name, FIRST_ARRAY[name], CELLS if turn < 4 else 20)
            # The first turn is the warm-up.
            if turn > 0:
                samples[name].append([[info], [result], [array], cells[4:15], cells[294:305]])
    columns = {name: zip(*rows, strict=True) for name, rows in samples.items()}
    medians = {
        name: [median(time for turn in column for time in turn) for column in found]
        for name, found in columns.items()
    }
    print(json.dumps(medians))


main()
