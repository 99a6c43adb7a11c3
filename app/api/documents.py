"""Makes downloads from what the store keeps. A large one is made in another process, so this imports no HTTP."""

from datetime import datetime

from app.example import example_plan
from app.formats.exports.selection import Selection
from app.formats.exports.writing import write_plan, write_schedule
from solver import Plan, Schedule
from worker.job import unpack


def schedule_document(plan: bytes, schedule: bytes, format: str, selection: Selection, made_at: datetime) -> bytes:
    return write_schedule(unpack(Plan, plan), unpack(Schedule, schedule), format, selection, made_at)


def plan_document(plan: bytes, format: str) -> bytes:
    return write_plan(unpack(Plan, plan), format)


def example_document(format: str) -> bytes:
    return write_plan(example_plan(), format)
