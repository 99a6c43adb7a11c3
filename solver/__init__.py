"""Schedules preventive maintenance: `solve(plan, options)` and `check(plan, schedule)`."""

from solver.admission import admit
from solver.checker import Violation, check
from solver.model.faults import Fault, InputError
from solver.model.options import Options
from solver.model.plan import Order, Plan, Team
from solver.model.schedule import Assignment, Progress, Schedule, Summary, Unscheduled
from solver.solving import load_kernels, solve

__all__ = [
    "Assignment",
    "Fault",
    "InputError",
    "Options",
    "Order",
    "Plan",
    "Progress",
    "Schedule",
    "Summary",
    "Team",
    "Unscheduled",
    "Violation",
    "admit",
    "check",
    "load_kernels",
    "solve",
]
