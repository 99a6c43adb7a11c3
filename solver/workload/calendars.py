"""Turns calendars and absences into the periods in which teams work."""

from datetime import datetime, time, timedelta

import numpy as np

from solver.model.dates import DAY, Dates
from solver.model.faults import InputError
from solver.model.items import Calendar, Period, Shift, Team
from solver.model.limits import MAX_SHIFTS
from solver.model.periods import FOREVER, Span, union, union_of_rows, within, without
from solver.model.plan import Plan
from solver.model.times import DAY_NAMES

WEEK = 7 * DAY


def working_time(plan: Plan, teams: list[Team], dates: Dates, end: int, horizon: int) -> list[list[Span]]:
    """Return each team's periods up to `end`, with shifts as far as `horizon`. Teams that are alike share one list."""
    calendars = {calendar.id: calendar for calendar in plan.calendars}
    patterns = [
        (
            team.calendar,
            end if team.available_until is None else min(dates.end_of(team.available_until), end),
            tuple(spans_of(team.unavailable, dates)),
        )
        for team in teams
    ]
    weekly = {name: sum(len(set(shift.days)) for shift in calendar.shifts) for name, calendar in calendars.items()}
    if sum(weekly[name] for name, _, _ in set(patterns) if name) * (horizon // WEEK) > MAX_SHIFTS:
        message = f'Its teams work more than the limit of {MAX_SHIFTS:,} distinct shifts. Give it an earlier "end".'
        raise InputError.at("The plan", message, field="calendars")
    days = _Days(dates, horizon if calendars else 0)
    regular = {
        name: days.shifts_of(calendars[name]) if name else [(0, FOREVER)] for name in {t.calendar for t in teams}
    }
    periods = {
        (name, until, away): without(within(regular[name], 0, until), away) for name, until, away in set(patterns)
    }
    return [periods[pattern] for pattern in patterns]


def spans_of(periods: list[Period], dates: Dates) -> list[Span]:
    return union((dates.start_of(period.start), dates.end_of(period.end)) for period in periods)


def longest_stretch(calendar: Calendar) -> int:
    """Return the longest time without a break in a week that has no holiday and no change of the clocks."""
    stretches = union(
        (day * DAY + start, day * DAY + end)
        for shift in calendar.shifts
        for start, end in [_clock_times(shift)]
        for day in range(21)
        if DAY_NAMES[day % 7] in shift.days
    )
    longest = max(end - start for start, end in stretches)
    return longest if longest < WEEK else FOREVER


def weekly_time(calendar: Calendar) -> int:
    """Return a number of seconds that the calendar has in each regular week, at least."""
    times = ((len(set(shift.days)), *_clock_times(shift)) for shift in calendar.shifts)
    return max(days * (end - start) for days, start, end in times)


def shift_length(shift: Shift) -> int:
    start, end = _clock_times(shift)
    return end - start


def _clock_times(shift: Shift) -> Span:
    """Return the shift's start and end, in seconds on the clock from the midnight before it."""
    start, end = (3600 * int(text[:2]) + 60 * int(text[3:]) for text in (shift.start, shift.end))
    return start, end if end > start else end + DAY


class _Days:
    """The days from just before the plan's start until after a horizon, in the plan's zone."""

    def __init__(self, dates: Dates, horizon: int) -> None:
        first = dates.at(0).date() - timedelta(days=2)
        self.dates, self.days = dates, [first + timedelta(days=number) for number in range(horizon // DAY + 8)]
        midnights = np.array([dates.start_of(day) for day in self.days])
        self.midnights, self.clocks_change = midnights[:-3], midnights[3:] - midnights[:-3] != 3 * DAY
        self.ordinals = first.toordinal() + np.arange(len(self.midnights))
        self.weekdays = (first.weekday() + np.arange(len(self.midnights))) % 7

    def shifts_of(self, calendar: Calendar) -> list[Span]:
        is_open, spans = ~np.isin(self.ordinals, [day.toordinal() for day in calendar.holidays]), []
        for shift in calendar.shifts:
            times = _clock_times(shift)
            worked = np.flatnonzero(is_open & np.isin(self.weekdays, list(map(DAY_NAMES.index, shift.days))))
            spans.append(self.midnights[worked, None] + times)
            for row in np.flatnonzero(self.clocks_change[worked]).tolist():
                midnight = datetime.combine(self.days[worked[row]], time())
                spans[-1][row] = [self.dates.start_of(midnight + timedelta(seconds=each)) for each in times]
        return union_of_rows(np.concatenate(spans))
