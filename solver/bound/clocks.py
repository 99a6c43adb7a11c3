"""Clocks that run only while work can be done."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.engine.tables import Floats, Ints
from solver.model.periods import Span, as_array, gaps, union_of_rows, without
from solver.workload.workload import Workload


class Clock:
    def __init__(self, periods: list[Span]) -> None:
        self.edges = as_array(periods or [(0, 0)]).ravel().astype(np.float64)
        worked = np.cumsum(self.edges[1::2] - self.edges[::2])
        self.readings = np.concatenate([[0], np.repeat(worked, 2)[:-1]])
        lengths = np.sort(self.edges[1::2] - self.edges[::2])
        self.usual_stretch = float(lengths[len(lengths) // 2]) if len(lengths) > 1 else 0.0

    def reading(self, time: NDArray[Any]) -> Floats:
        return np.rint(np.interp(time, self.edges, self.readings))

    def time(self, reading: Floats) -> Floats:
        return np.rint(np.interp(reading, self.readings, self.edges))

    def stretches(self, start: float, end: float) -> Floats:
        """Return the lengths of the stretches between two readings."""
        breaks = self.readings[1::2]
        return np.diff(np.concatenate([[start], breaks[slice(*np.searchsorted(breaks, (start, end)))], [end]]))


class Clocks:
    """Thousands of lanes share a few calendars, so each clock is made once."""

    def __init__(self, workload: Workload) -> None:
        self.workload = workload
        self._made: dict[tuple[frozenset[int], int], Clock] = {}
        self._spans: dict[int, Ints] = {}  # of each calendar

    def of(self, teams: Iterable[int], machine: int | None = None) -> Clock:
        """Return the clock that runs while any of the teams works and the machine is released."""
        calendars = {id(periods): periods for periods in (self.workload.working_time[team] for team in teams)}
        listed = self.workload.machines.released_time  # an order's own machine is not among them
        released = listed[machine] if machine is not None and machine < len(listed) else None
        key = (frozenset(calendars), id(released))
        if key not in self._made:
            working = self._union(calendars)
            self._made[key] = Clock(working if released is None else without(working, gaps(released)))
        return self._made[key]

    def _union(self, calendars: dict[int, list[Span]]) -> list[Span]:
        """Hundreds of people may each have a calendar, so this is done on arrays."""
        for name in calendars.keys() - self._spans.keys():
            self._spans[name] = as_array(calendars[name])
        return union_of_rows(np.concatenate([self._spans[name] for name in calendars]))
