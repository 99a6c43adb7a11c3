"""Turns placements back into names, hours and dates, and checks the result."""

import math
from collections.abc import Callable

import numpy as np

from solver.checker.busiest_week import busiest_week
from solver.checker.checking import violations
from solver.checker.done import Done
from solver.engine.problem import Problem
from solver.engine.run import meets
from solver.engine.state import Placements
from solver.model.fields import HOUR
from solver.model.schedule import Move, Schedule, StopReason, Summary
from solver.report.assignments import assignments
from solver.report.comparing import newly_done
from solver.report.explain import explain
from solver.report.hours import count_hours
from solver.report.series import series_of
from solver.workload.measures import measures


def report(
    problem: Problem,
    placements: Placements,
    lower_bound: float,
    stop_reason: StopReason | None,
    between_steps: Callable[[], None] = lambda: None,
) -> Schedule:
    """Return the checked schedule. `lower_bound` leaves out the unavoidable penalty.

    A large one takes seconds, so the caller gets a turn `between_steps`, and may raise to give it up.
    """
    workload = problem.workload
    order, team = problem.seats(placements)
    teams, skills = count_hours(workload, problem.source[order], team)
    moved, baseline = _moves(problem, placements), problem.commitments.baseline
    between_steps()
    done = assignments(problem, placements)
    between_steps()
    undone = explain(problem, placements)
    between_steps()
    schedule = Schedule(
        summary=_summary(problem, placements, lower_bound, stop_reason),
        assignments=done,
        unscheduled=undone,
        moved=moved,
        newly_done=newly_done(baseline, done) if baseline else None,
        teams=teams,
        skills=skills,
        warnings=problem.commitments.warnings,
        series=series_of(workload, baseline),
    )
    schedule.summary.orders_moved = None if moved is None else len(moved)
    entries = Done(workload, schedule)
    if violation := next(violations(workload, entries, problem.commitments), None):
        raise RuntimeError(f"The solver made an invalid schedule, which is a bug. {violation}")
    schedule.summary.busiest_week = busiest_week(workload, entries)  # the checker's own figure, so it needs no check
    return schedule


def _summary(problem: Problem, placements: Placements, lower_bound: float, stop_reason: StopReason | None) -> Summary:
    undone, used = ~placements.done, problem.used_teams(placements)
    penalty = problem.unavoidable_penalty + math.fsum(problem.orders["penalty"][undone])
    objective = round(penalty + math.fsum(problem.team_cost[used]), 9)
    cost = problem.cost(placements)
    optimal = meets(cost, lower_bound) and meets(lower_bound, cost)
    lower_bound = objective if optimal else round(problem.unavoidable_penalty + lower_bound, 9)
    scheduled = int(np.count_nonzero(~undone))
    return Summary(
        objective=objective,
        lower_bound=lower_bound,
        gap=(objective - lower_bound) / objective if objective else 0,
        teams_used=int(used.sum()),
        penalty=round(penalty, 9),
        unavoidable_penalty=round(problem.unavoidable_penalty, 9),
        orders_scheduled=scheduled,
        orders_unscheduled=len(problem.workload.orders) - scheduled,
        stop_reason=stop_reason,
        **measures(
            problem.workload, problem.source[~undone], placements.start[~undone], placements.end[~undone]
        )._asdict(),
    )


def _moves(problem: Problem, placements: Placements) -> list[Move] | None:
    workload, baseline = problem.workload, problem.commitments.baseline
    if baseline is None:
        return None
    before = {row.order: row for row in baseline.assignments}
    stayed = set(problem.source[problem.at_home(placements)].tolist())
    return [
        Move(
            order=(name := workload.orders[order].id),
            previous_team=before[name].team,
            previous_crew=before[name].crew,
            previous_start=slot.start / HOUR,
            previous_start_at=workload.dates.at(slot.start) if workload.dates.dated else None,
        )
        for order, slot in problem.commitments.previous.items()
        if order not in stayed
    ]
