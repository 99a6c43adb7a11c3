"""Sets of time, as sorted lists of spans that do not touch."""

from collections.abc import Iterable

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


def gaps(spans: Iterable[Span]) -> list[Span]:
    """Return the time that the spans leave free."""
    edges = [0, *(min(max(time, 0), FOREVER) for span in union(spans) for time in span), FOREVER]
    return union(zip(edges[::2], edges[1::2], strict=True))


def without(periods: list[Span], spans: Iterable[Span]) -> list[Span]:
    return gaps([*gaps(periods), *spans])
