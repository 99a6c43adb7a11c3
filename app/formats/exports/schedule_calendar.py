"""A schedule as iCalendar (RFC 5545), with one event for each stretch of work."""

import re
import uuid
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta

from icalendar import Calendar, Event, Timezone, TimezoneStandard, vText

from app.formats.exports.selection import Selection
from solver import Assignment, Schedule
from solver.toolkit import HOUR, Workload, to_seconds

NAMESPACE = uuid.uuid5(uuid.NAMESPACE_OID, "wrenchtime")
FIRST_SEQUENCE = datetime(2026, 1, 1, tzinfo=UTC)
CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f]")  # which the format forbids
ESCAPES = str.maketrans({"\\": "\\\\", ";": "\\;", ",": "\\,", "\n": "\\n"})


def schedule_calendar(
    workload: Workload, schedule: Schedule, selection: Selection, made_at: datetime, baseline: Schedule | None
) -> bytes:
    """An event keeps its UID and gains a higher SEQUENCE in a later replan, so that calendars move or cancel it."""
    calendar, name = Calendar(), selection.team or selection.machine or workload.plan.name or "Maintenance"
    calendar.add("prodid", "-//Wrenchtime//Schedule//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", _Text(" ".join(name.split())))
    origin = workload.dates.at(0).astimezone(UTC)
    events = [event for row in schedule.assignments for event in _events(workload, row, origin, schedule.series)]
    if baseline:
        events += _cancelled(workload, baseline, selection, made_at, {event.uid for event in events})
    sequence = max((made_at - FIRST_SEQUENCE) // timedelta(seconds=1), 0)
    for event in events:
        event.add("dtstamp", made_at)
        # Where two teams' files meet in one calendar, the one that has gained the work must win.
        event.add("sequence", sequence if "status" in event else sequence + 1)
        calendar.add_component(event)
    if not events:
        calendar.add_component(_filler())
    return calendar.to_ical()


def _events(workload: Workload, row: Assignment, origin: datetime, series: str | None) -> Iterator[Event]:
    index, parts = workload.order_index.get(row.order), row.stretches
    work_order = None if index is None else workload.orders[index].work_order
    facts = {"Crew" if row.crew else "Team": ", ".join(row.teams), "Machine": row.machine, "Work order": work_order}
    title = f"{row.order}: {row.description}" if row.description else row.order
    identity = uuid.uuid5(NAMESPACE, f"{series}\n{row.order}" if series else row.order)
    for number, (start, end) in enumerate(parts, 1):
        event = Event()
        event.add("uid", f"{identity}-{number}")
        event.add("dtstart", origin + timedelta(seconds=start))
        event.add("dtend", origin + timedelta(seconds=end))
        for field, text in {
            "summary": f"{title} (part {number} of {len(parts)})" if row.segments else title,
            "location": row.machine,
            "description": "\n".join(f"{name}: {fact}" for name, fact in facts.items() if fact),
        }.items():
            if text:
                event.add(field, _Text(text))
        yield event


def _cancelled(
    workload: Workload, baseline: Schedule, selection: Selection, made_at: datetime, kept: set[str]
) -> Iterator[Event]:
    """What the baseline's file had and this one lacks. Past work that has left the plan stays, as history."""
    shows, zero = selection.test_of_work(workload), workload.dates.at(0).astimezone(UTC)
    for row in baseline.assignments:
        if row.start_at is None:
            continue
        origin = row.start_at.astimezone(UTC) - timedelta(seconds=to_seconds(row.start))  # its plan's own start
        if shows(row, (origin - zero).total_seconds() / HOUR):
            for event in _events(workload, row, origin, baseline.series):
                if event.uid not in kept and (row.order in workload.order_index or event.decoded("dtend") > made_at):
                    event.add("status", "CANCELLED")
                    yield event


def _filler() -> Timezone:
    """A calendar must have a component, and this one shows nothing."""
    zone, rule = Timezone(), TimezoneStandard()
    zone.add("tzid", "UTC")
    rule.add("dtstart", datetime(1970, 1, 1))
    rule.add("tzoffsetfrom", timedelta())
    rule.add("tzoffsetto", timedelta())
    zone.add_component(rule)
    return zone


class _Text(vText):
    """The library takes a backslash before an N for a line break."""

    def to_ical(self) -> bytes:
        return CONTROLS.sub("", self).translate(ESCAPES).encode()
