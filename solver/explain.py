"""Says why each undone order is undone."""

import numpy as np

from solver.kernels.obstacles import MACHINE_BUSY, TEAMS_BUSY, find_obstacles
from solver.kernels.state import NONE, State
from solver.model.faults import quote
from solver.model.fields import hours_text, number_text
from solver.model.schedule import Reason, Unscheduled
from solver.model.workload import Workload
from solver.problem import Placements, Problem


def explain(problem: Problem, state: State, placements: Placements) -> list[Unscheduled]:
    """List the undone orders in the plan's sequence. `state` holds the schedule."""
    workload = problem.workload
    impossible = np.setdiff1d(np.arange(len(workload.orders)), problem.source).tolist()
    excuses = {order: _why_impossible(workload, order) for order in impossible}
    undone = np.flatnonzero(placements["team"] == NONE)
    obstacles = np.zeros_like(undone)
    find_obstacles(state, undone, obstacles)
    for order, obstacle in zip(problem.source[undone].tolist(), obstacles.tolist(), strict=True):
        excuses[order] = _why_left_out(workload, order, obstacle)
    return [
        Unscheduled(order=workload.orders[order].id, reason=reason, message=message)
        for order, (reason, message) in sorted(excuses.items())
    ]


def _why_impossible(workload: Workload, order: int) -> tuple[Reason, str]:
    skill, duration = workload.orders[order].skill, workload.duration[order]
    window = max(workload.latest[order] - workload.earliest[order], 0)
    if not workload.teams_for(order):
        return "no_qualified_team", f"No team has the skill {quote(skill)}." if skill else "It lists no team."
    if window < duration:
        return "window_too_short", f"Needs {hours_text(duration)}, but its window is {hours_text(window)} long."
    return "outside_working_time", f"No qualified team works for {hours_text(duration)} within its window."


def _why_left_out(workload: Workload, order: int, obstacle: int) -> tuple[Reason, str]:
    machine, needed = quote(workload.orders[order].machine), hours_text(workload.duration[order])
    if obstacle == MACHINE_BUSY:
        return "machine_busy", f"Machine {machine} is never free for {needed} within its window."
    if obstacle == TEAMS_BUSY:
        return "teams_busy", f"No qualified team is free for {needed} while machine {machine} is."
    team = workload.teams[obstacle]
    return "not_worth_a_team", (
        f"Team {quote(team.id)} could do it, but has no other work and costs {number_text(team.cost)}: "
        f"more than its penalty of {number_text(workload.penalty[order])}."
    )
