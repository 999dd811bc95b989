"""The sizes at which the engine changes its way of working, and shapes on both sides of them."""

from math import isqrt
from random import Random

Shape = tuple[int, ...]

#: Numbers of elements, with how often a program is built around each.
THRESHOLDS = {
    # Arithmetic in JavaScript takes 256 elements times steps, rows of 24 are read in place, and a
    # SIMD block has 32.
    4: 6,
    12: 8,
    24: 6,
    32: 8,
    48: 5,
    96: 8,
    # Long rows, tiny products, the smallest allocations, and tiles.
    128: 5,
    256: 4,
    512: 8,
    1024: 2,
    # Deferral begins at 4,096, and native memory at 32 KiB, which depends on the dtype.
    2048: 3,
    4096: 24,
    6000: 8,
    8192: 4,
    # The end of plans for lone operations, and threads.
    16384: 5,
    32768: 6,
    # Tapes end, masks are applied in chunks, and a write of 1 MiB collects garbage before it copies.
    65536: 1.5,
    131072: 0.6,
    262144: 0.2,
    # The end of plans for whole statements.
    1048576: 0.05,
}
#: 20 MiB of float64, from which stores stream past the cache. Writes this long may go to new memory.
STREAMED = 20 * 2**17
ROW_LENGTHS = [1, 2, 3, 4, 7, 16, 17, 31, 32, 33, 64, 127, 128, 129, 511, 512, 513, 4097]


def threshold_for(seed: int, random: Random, largest: int) -> int:
    if seed % 1000 == 0 and largest >= STREAMED:
        return STREAMED
    sizes = [size for size in THRESHOLDS if size <= largest]
    return random.choices(sizes, [THRESHOLDS[size] for size in sizes])[0]


def shape_near(size: int, random: Random) -> Shape:
    nudge = random.choice([-1, 0, 0, 1, 2, 3])
    kind = random.choices(["line", "square", "rows", "columns", "box"], [6, 4, 3, 2, 1])[0]
    if kind == "line":
        return (size + nudge,)
    if kind == "square":
        return (max(isqrt(size) + nudge, 2),) * 2
    length = random.choice([length for length in ROW_LENGTHS if 2 * length <= size])
    count = -(-size // length) + nudge
    if kind == "box":
        return tuple(random.sample([2, -(-count // 2), length], 3))
    return (count, length) if kind == "rows" else (length, count)
