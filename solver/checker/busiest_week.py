"""The week in which a trade, here the used teams that have the same skills, has least time to spare."""

from collections import defaultdict
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from solver.checker.done import Done
from solver.model.fields import HOUR
from solver.model.periods import as_array
from solver.model.schedule import BusiestWeek
from solver.workload.weeks import week_edges
from solver.workload.workload import Workload

Ints = NDArray[np.int64]


def busiest_week(workload: Workload, done: Done) -> BusiestWeek | None:
    if not done.rows:
        return None
    edges = np.array(week_edges(workload, int(done.end.max())))
    trades: dict[tuple[str, ...], list[int]] = defaultdict(list)
    for team in np.unique(done.seat_team).tolist():
        trades[tuple(sorted(set(workload.teams[team].skills)))].append(team)
    calendars = {id(workload.working_time[team]): workload.working_time[team] for team in chain(*trades.values())}
    within_the_plan = edges.clip(0, max(workload.horizon, done.end.max()))
    weekly = {key: _by_week(within_the_plan, *as_array(periods).T) for key, periods in calendars.items()}
    team_of, starts, ends = _stretches(done)
    peaks = []
    for skills, teams in trades.items():
        own, available = np.isin(team_of, teams), sum(weekly[id(workload.working_time[team])] for team in teams)
        loads = _by_week(edges, starts[own], ends[own]) / np.maximum(available, 1)
        peaks.append((round(float(loads.max()), 6), max(edges.item(loads.argmax()), 0), list(skills)))
    load, start, names = max(peaks)
    start_at = workload.dates.at(start) if workload.dates.dated else None
    return BusiestWeek(start=start / HOUR, start_at=start_at, load=load, skills=names)


def _stretches(done: Done) -> NDArray[np.int64]:
    """Return the team, start and end of each spell of work."""
    whole = ~np.isin(done.seat_entry, list(done.segments))
    entries = done.seat_entry[whole]
    parts = [(team, *span) for entry, spans in done.segments.items() for team in done.crew(entry) for span in spans]
    unbroken = np.stack([done.seat_team[whole], done.start[entries], done.end[entries]])
    return np.hstack([unbroken, np.array(parts, np.int64).reshape(-1, 3).T])


def _by_week(edges: Ints, starts: Ints, ends: Ints) -> NDArray[np.float64]:
    def since(moments: Ints) -> NDArray[np.float64]:
        """Sum, at each edge, the time since those moments that lie before it."""
        weeks = np.searchsorted(edges, moments)
        count, total = (np.bincount(weeks, each, len(edges) + 1)[:-1].cumsum() for each in (None, moments))
        return edges * count - total

    return np.diff(since(starts) - since(ends))
