"""The bundled example: a year at a generated iron ore plant. It is believable, but it is no real plant's data."""

import random
from collections.abc import Iterator
from datetime import date, timedelta
from typing import Any, NamedTuple

from solver import Plan

YEAR = 2027
WEEKDAYS = ["mon", "tue", "wed", "thu", "fri"]
HOLIDAYS = ["01-01", "02-09", "03-26", "04-21", "05-27", "09-07", "10-12", "11-02", "11-15", "12-24"]
SHIFTS = {"day": ("07:00", "16:00"), "night": ("22:00", "06:00")}
TEAMS = {
    "mech": ("mechanical", ["day", "day", "day", "night", "night"]),
    "elec": ("electrical", ["day", "day", "night"]),
    "lube": ("lubrication", ["day", "day", "night"]),
    "inst": ("instrumentation", ["day", "day"]),
    "weld": ("welding", ["day"]),
}
MACHINES = {"crusher": 4, "screen": 6, "conveyor": 16, "ball-mill": 3, "slurry-pump": 12, "filter": 4}


class Task(NamedTuple):
    code: str
    description: str
    skill: str
    hours: float
    priority: int
    every: str
    leeway: int  # days, early or late
    kinds: tuple[str, ...] = tuple(MACHINES)


TASKS = [
    Task("LUB", "Grease bearings and check oil", "lubrication", 1.25, 3, "1 week", 2),
    Task("INS", "Inspect drive and guards", "mechanical", 3, 3, "2 weeks", 3),
    Task("MOT", "Test motor insulation", "electrical", 3.5, 2, "1 month", 5),
    Task("CAL", "Calibrate sensors", "instrumentation", 2, 4, "1 month", 7),
    Task("ALN", "Align and tension belt", "mechanical", 5, 2, "1 month", 4, ("conveyor",)),
    Task("WLD", "Rebuild wear plates", "welding", 8, 2, "1 month", 4, ("crusher", "screen", "ball-mill")),
    Task("OVH", "Overhaul", "mechanical", 22, 1, "6 months", 10, ("crusher", "ball-mill", "slurry-pump")),
]


def example_plan() -> Plan:
    holidays = [f"{YEAR}-{day}" for day in HOLIDAYS]
    teams: list[dict[str, Any]] = [
        {"id": f"{prefix}-{number}", "skills": [skill], "calendar": calendar}
        for prefix, (skill, calendars) in TEAMS.items()
        for number, calendar in enumerate(calendars, 1)
    ]
    teams[0]["unavailable"] = [{"start": f"{YEAR}-07-05", "end": f"{YEAR}-07-16"}]
    teams[2]["skills"].append("welding")
    teams.append({"id": "rigging-contractor", "skills": ["rigging"], "calendar": "day", "cost": 500})
    return Plan.model_validate(
        {
            "name": "Example iron ore plant (generated)",
            "start": f"{YEAR}-01-01",
            "end": f"{YEAR}-12-31",
            "timezone": "America/Sao_Paulo",
            "calendars": [
                {"id": name, "shifts": [{"days": WEEKDAYS, "start": start, "end": end}], "holidays": holidays}
                for name, (start, end) in SHIFTS.items()
            ],
            "teams": teams,
            "machines": [{"id": "ball-mill-1", "unavailable": [{"start": f"{YEAR}-10-04", "end": f"{YEAR}-10-10"}]}],
            "routines": list(_routines()),
            "orders": list(_orders()),
        }
    )


def _routines() -> Iterator[dict[str, Any]]:
    chance = random.Random(1)
    for task in TASKS:
        for machine in (f"{kind}-{number + 1}" for kind in task.kinds for number in range(MACHINES[kind])):
            count, unit = task.every.split()
            weeks = int(count) * (1 if unit.startswith("week") else 4)
            first_due = date(YEAR, 1, 4) + timedelta(weeks=chance.randrange(weeks), days=chance.randrange(5))
            yield {
                "id": f"{task.code}-{machine}",
                "machine": machine,
                "skill": task.skill,
                "duration": task.hours,
                "priority": task.priority,
                "description": task.description,
                "first_due": first_due,
                "every": task.every,
                "early": f"{task.leeway} days",
                "late": f"{task.leeway} days",
            }


def _orders() -> Iterator[dict[str, Any]]:
    """One-off work: one pinned order, and then at least one for each reason to be left undone."""
    rows = [
        ("crusher-1", "mechanical", 8, 1, "03-08", "03-12", "Replace mantle, with the supplier on site"),
        ("filter-2", "thermography", 2, 3, "02-15", "02-19", "Scan switchgear for hot spots"),
        ("screen-3", "electrical", 6, 2, "04-06T08:00", "04-06T12:00", "Replace vibrator motor"),
        ("conveyor-7", "instrumentation", 3, 3, "05-15", "05-16", "Certify belt scale"),
        ("ball-mill-1", "electrical", 4, 2, "10-05", "10-07", "Service slip rings"),
        ("crusher-2", "welding", 7, 1, "06-08", "06-08", "Hard-face jaw"),
        ("crusher-2", "instrumentation", 6, 3, "06-08", "06-08", "Replace gap sensor"),
        ("filter-1", "instrumentation", 8, 2, "08-17", "08-17", "Upgrade controller"),
        ("filter-3", "instrumentation", 8, 2, "08-17", "08-17", "Upgrade controller"),
        ("filter-4", "instrumentation", 8, 3, "08-17", "08-17", "Upgrade controller"),
        ("conveyor-2", "rigging", 4, 4, "09-13", "09-24", "Remove old gantry"),
    ]
    for number, (machine, skill, hours, priority, start, end, description) in enumerate(rows, 4001):
        work = {"id": number, "machine": machine, "skill": skill, "duration": hours, "priority": priority}
        pin = {"pinned": {"team": "mech-2", "start": f"{YEAR}-03-10T07:00"}} if number == 4001 else {}
        window = {"earliest_start": f"{YEAR}-{start}", "latest_end": f"{YEAR}-{end}"}
        yield work | window | pin | {"description": description}
