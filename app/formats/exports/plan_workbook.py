"""A plan as a workbook that reads back as the same plan."""

import json
from collections.abc import Sequence
from datetime import date, datetime, time
from typing import Any

from app.formats.exports.book import Book
from app.formats.tables.cells import SEPARATORS
from app.formats.tables.records import MOMENTS, SERIAL_DAYS
from solver import Plan

WORK = ("id", "machine", "skill", "teams", "duration", "priority", "penalty")
SHEETS = {
    "Plan": ("name", "start", "end", "timezone"),
    "Orders": (
        *WORK,
        "earliest_start",
        "latest_end",
        "description",
        "preferred_start",
        "pinned_team",
        "pinned_start",
        "split",
    ),
    "Routines": (*WORK, "first_due", "every", "early", "late", "description", "split"),
    "Teams": ("id", "skills", "calendar", "cost", "available_until"),
    "Shifts": ("calendar", "days", "start", "end"),
    "Holidays": ("calendar", "date"),
    "Downtime": ("machine", "team", "start", "end"),
}
HEADERS = {
    ("Plan", "name"): "Plan name",
    ("Plan", "start"): "Plan start",
    ("Plan", "end"): "Plan end",
    ("Plan", "timezone"): "Time zone",
    ("Orders", "id"): "Order",
    ("Orders", "duration"): "Duration (h)",
    ("Routines", "id"): "Routine",
    ("Routines", "duration"): "Duration (h)",
    ("Teams", "id"): "Team",
}


def plan_workbook(plan: Plan) -> bytes:
    book, tables = Book(), _tables(plan.model_dump())
    for title, fields in SHEETS.items():
        headers = [HEADERS.get((title, field), field.replace("_", " ").capitalize()) for field in fields]
        book.table(title, headers, ([_cell(field, row.get(field)) for field in fields] for row in tables[title]))
    return book.close()


def _tables(plan: dict[str, Any]) -> dict[str, Sequence[dict[str, Any]]]:
    calendars = plan.get("calendars", [])
    for order in plan["orders"]:
        order |= {f"pinned_{part}": value for part, value in order.pop("pinned", {}).items()}
    downtime = [
        {"machine": machine["id"], **period}
        for machine in plan.get("machines", [])
        for period in machine.get("unavailable", [{}])
    ]
    absences = [{"team": team["id"], **period} for team in plan["teams"] for period in team.get("unavailable", [])]
    return {
        "Plan": [plan],
        "Orders": plan["orders"],
        "Routines": plan.get("routines", []),
        "Teams": plan["teams"],
        "Shifts": [{"calendar": each["id"], **shift} for each in calendars for shift in each["shifts"]],
        "Holidays": [{"calendar": each["id"], "date": day} for each in calendars for day in each.get("holidays", [])],
        "Downtime": downtime + absences,
    }


def _cell(field: str, value: Any) -> Any:
    """Whatever a cell of its own type would change is written as text."""
    if isinstance(value, list):
        if not value:
            return "[]" if field == "teams" else None
        is_plain = not any(SEPARATORS.search(name) or name.startswith("[") for name in value)
        return ", ".join(value) if is_plain else json.dumps(value, ensure_ascii=False)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        if field in MOMENTS and (SERIAL_DAYS[0] <= value <= SERIAL_DAYS[1]) and value.is_integer():
            return f"{value:.0f} h"
        return value if float(f"{value:.16G}") == value else repr(value)
    if isinstance(value, datetime) and (value.tzinfo or value.microsecond or value.time() == time()):
        return value.isoformat(" ")
    return value.isoformat() if isinstance(value, date) and value.year <= 1900 else value
