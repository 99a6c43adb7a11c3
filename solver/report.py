"""Turns placements back into names and hours, and checks the result."""

import math

import numpy as np
from pydantic import TypeAdapter

from solver.checker import violations
from solver.explain import explain
from solver.kernels.obstacles import fill
from solver.kernels.state import NONE
from solver.model.fields import HOUR
from solver.model.schedule import Assignment, Schedule, StopReason, Summary
from solver.problem import Placements, Problem, load, unload
from solver.run import meets

ASSIGNMENTS = TypeAdapter(list[Assignment])


def report(problem: Problem, placements: Placements, lower_bound: float, stop_reason: StopReason | None) -> Schedule:
    """Return the checked schedule. `lower_bound` leaves out the unavoidable penalty."""
    state = problem.new_state()
    load(state, placements)
    fill(state, np.argsort(-problem.orders["penalty"], kind="stable"))
    placements = unload(state)[0]
    schedule = Schedule(
        summary=_summary(problem, placements, lower_bound, stop_reason),
        assignments=_assignments(problem, placements),
        unscheduled=explain(problem, state, placements),
    )
    if violation := next(violations(problem.workload, schedule), None):
        raise RuntimeError(f"The solver made an invalid schedule, which is a bug. {violation}")
    return schedule


def _summary(problem: Problem, placements: Placements, lower_bound: float, stop_reason: StopReason | None) -> Summary:
    undone, used = placements["team"] == NONE, problem.used_teams(placements)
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
    )


def _assignments(problem: Problem, placements: Placements) -> list[Assignment]:
    workload, done = problem.workload, placements[placements["team"] != NONE]
    done = done[np.lexsort((done["team"], done["start"]))]
    orders = [workload.orders[order] for order in problem.source[done["order"]].tolist()]
    teams = [workload.teams[team].id for team in done["team"].tolist()]
    starts, ends = (done["start"] / HOUR).tolist(), (done["end"] / HOUR).tolist()
    return ASSIGNMENTS.validate_python(
        {"order": order.id, "team": team, "machine": order.machine, "start": start, "end": end}
        for order, team, start, end in zip(orders, teams, starts, ends, strict=True)
    )
