"""Inputs for the tests of the service."""

import random

STAR = "hub a\nhub b\nhub c\n"  # distortion 3
IDLE = 9100  # a seed with which a faulty worker's job sleeps until it is stopped


def path(size: int) -> str:
    return "".join(f"v{i} v{i + 1}\n" for i in range(size - 1))


def hard(size: int = 200, seed: int = 1) -> str:
    """A ring with a random matching. No time limit here is enough for a proof."""
    ends = list(range(size))
    random.Random(seed).shuffle(ends)
    ring = [(v, (v + 1) % size) for v in range(size)]
    return "".join(f"v{u} v{v}\n" for u, v in ring + list(zip(ends[::2], ends[1::2], strict=True)))


def matrix(names: list[str], seed: int = 1) -> str:
    """As CSV: the distances of random points in a city of square blocks."""
    rng = random.Random(seed)
    points = [(rng.randrange(1000), rng.randrange(1000)) for _ in names]
    rows = [
        [name, *(str(abs(x - a) + abs(y - b)) for a, b in points)]
        for name, (x, y) in zip(names, points, strict=True)
    ]
    return "".join(",".join(row) + "\n" for row in [["", *names], *rows])
