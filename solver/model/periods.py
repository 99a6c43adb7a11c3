"""Sets of time, as sorted lists of spans that do not touch."""

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterable
from itertools import chain
from operator import itemgetter

import numpy as np
from numpy.typing import NDArray

from solver.model.fields import HOUR
from solver.model.limits import MAX_HOURS

Span = tuple[int, int]  # seconds from the plan's start: its first, and the one after its last

FOREVER = MAX_HOURS * HOUR


def union(spans: Iterable[Span]) -> list[Span]:
    periods: list[Span] = []
    for start, end in sorted(spans):
        if periods and start <= periods[-1][1]:
            periods[-1] = (periods[-1][0], max(periods[-1][1], end))
        elif start < end:
            periods.append((start, end))
    return periods


def as_array(spans: Collection[Span]) -> NDArray[np.int64]:
    """Return a row for each span. There may be millions, and `np.array` is slow on tuples."""
    return np.fromiter(chain.from_iterable(spans), np.int64, 2 * len(spans)).reshape(-1, 2)


def union_of_rows(spans: NDArray[np.int64]) -> list[Span]:
    """Like `union`, for many spans."""
    starts, ends = np.sort(spans[spans[:, 0] < spans[:, 1]].T)
    breaks = np.flatnonzero(starts[1:] > ends[:-1])
    starts, ends = np.append(starts[:1], starts[breaks + 1]), np.append(ends[breaks], ends[-1:])
    return list(zip(starts.tolist(), ends.tolist(), strict=True))


def gaps(spans: Iterable[Span]) -> list[Span]:
    """Return the time that the spans leave free."""
    edges = [0, *(min(max(time, 0), FOREVER) for span in union(spans) for time in span), FOREVER]
    return union(zip(edges[::2], edges[1::2], strict=True))


def without(periods: list[Span], spans: Collection[Span]) -> list[Span]:
    return gaps([*gaps(periods), *spans]) if spans else periods


def within(periods: list[Span], start: int, end: int) -> list[Span]:
    """Return the parts of the periods between two times."""
    first, last = bisect_right(periods, start, key=itemgetter(1)), bisect_left(periods, end, key=itemgetter(0))
    if parts := periods[first:last]:
        parts[0] = max(parts[0][0], start), parts[0][1]
        parts[-1] = parts[-1][0], min(parts[-1][1], end)
    return parts


def length(periods: Iterable[Span]) -> int:
    return sum([end - start for start, end in periods])


def in_common(calendars: Iterable[list[Span]], start: int, end: int) -> list[Span]:
    """Return the time between `start` and `end` that all of these sets have."""
    common = [(start, end)]
    for periods in {id(periods): periods for periods in calendars}.values():
        common = [part for span in common for part in within(periods, *span)]
    return common
