"""The oracle for tiny plans in whole hours: tries every team and every start, and shares no code with the solver.

It reads calendars by asking, for each hour, what the local clock shows. Routines must be daily, with no leeway.
"""

from datetime import UTC, datetime, time, timedelta
from functools import lru_cache
from zoneinfo import ZoneInfo

from solver import Calendar, Order

HOURS = 64
DAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]


def local_times(start, timezone):
    zone, start = ZoneInfo(timezone), start if isinstance(start, datetime) else datetime.combine(start, time())
    origin = start.replace(tzinfo=zone).astimezone(UTC)
    return [(origin + timedelta(hours=hour)).astimezone(zone) for hour in range(HOURS)]


def on_shift(calendar, moment, holidays):
    for shift in calendar.shifts:
        start, end = int(shift.start[:2]), int(shift.end[:2])
        for days_ago in (0, 1):
            day = (moment - timedelta(days=days_ago)).date()
            runs = DAYS[day.weekday()] in shift.days and day not in holidays
            if runs and start <= moment.hour + 24 * days_ago < (end if end > start else end + 24):
                return True
    return False


@lru_cache(64)
def shift_hours(calendar_json, start, timezone):
    """Return the calendar's hours, and its longest regular stretch."""
    calendar = Calendar.model_validate_json(calendar_json)
    moments = enumerate(local_times(start, timezone))
    weeks = [on_shift(calendar, datetime(2001, 1, 1) + timedelta(hours=hour), []) for hour in range(400)]
    longest = max(map(len, "".join(" x"[works] for works in weeks).split()))
    hours = {hour for hour, moment in moments if on_shift(calendar, moment, calendar.holidays)}
    return hours, longest if longest < 168 else float("inf")


def hours_of(periods):
    return {hour for period in periods for hour in range(int(period.start), int(period.end))}


def working_hours(plan, team):
    """Return the hours that the team works, and its longest regular stretch."""
    hours, longest = set(range(HOURS)), float("inf")
    for calendar in (each for each in plan.calendars if each.id == team.calendar):
        hours, longest = shift_hours(calendar.model_dump_json(), plan.start, plan.timezone)
    until = min(limit for limit in (HOURS, team.available_until, plan.end) if limit is not None)
    return {hour for hour in hours if hour < until} - hours_of(team.unavailable), longest


def all_orders(plan):
    orders = list(plan.orders)
    for routine in plan.routines:
        days = [moment.date() for moment in local_times(plan.start, plan.timezone)]
        for day in dict.fromkeys(days[: int(plan.end)]):
            window = {"earliest_start": days.index(day), "latest_end": days.index(day) + days.count(day)}
            work = {"machine": routine.machine, "skill": routine.skill, "duration": routine.duration}
            orders.append(Order(id=f"{routine.id}@{day}", **work, **window))
    return orders


def ways_to_do(plan, order):
    """Yield each (team, start, hours held as bits) by which the order could be done alone."""
    duration = int(order.duration)
    downtime = hours_of(period for each in plan.machines if each.id == order.machine for period in each.unavailable)
    for team in plan.teams:
        if order.skill in team.skills or team.id in (order.teams or ()):
            hours, longest = working_hours(plan, team)
            may_pause = duration > longest if order.split is None else order.split
            hours = sorted(hour for hour in hours if order.earliest_start <= hour < order.latest_end)
            for start, last in zip(hours, hours[duration - 1 :], strict=False):
                held = range(start, last + 1)
                as_pinned = not order.pinned or (order.pinned.team, order.pinned.start) == (team.id, start)
                if as_pinned and (may_pause or len(held) == duration) and downtime.isdisjoint(held):
                    yield team, start, ((1 << len(held)) - 1) << start


def penalty(order):
    return (50 - 10 * (order.priority or 4)) * order.duration if order.penalty is None else order.penalty


def optimum(plan, frozen_until=0, frozen=None):
    """`frozen` has the (team's id, start) of each order that stays."""
    orders, frozen, best = all_orders(plan), frozen or {}, float("inf")

    def allowed(order, team, start):
        return frozen[order.id] == (team.id, start) if order.id in frozen else order.pinned or start >= frozen_until

    ways = [[way for way in ways_to_do(plan, order) if allowed(order, *way[:2])] for order in orders]

    def extend(index, cost, held):
        nonlocal best
        if cost >= best:
            return
        if index == len(ways):
            best = cost
            return
        order = orders[index]
        machine = ("machine", order.machine)
        for team, _, hours in ways[index]:
            if not hours & (held.get(team.id, 0) | held.get(machine, 0)):
                more = {team.id: held.get(team.id, 0) | hours, machine: held.get(machine, 0) | hours}
                extend(index + 1, cost + (0 if team.id in held else team.cost), held | more)
        if not order.pinned and order.id not in frozen:
            extend(index + 1, cost + penalty(order), held)

    extend(0, 0, {})
    return best
