"""Solves the parts of a plan that are small enough to try every schedule."""

import numpy as np

from solver.kernels.exhaust import Branch, exhaust
from solver.kernels.tables import Floats, table
from solver.problem import Problem, load, members
from solver.run import Run

MOST_ORDERS = 12
NODES_PER_PART = 30_000
NODES_TO_SHARE = 300_000


def solve_tiny_parts(problem: Problem, run: Run) -> Floats:
    """Offer the run their optima. Return the optimum of each part of the plan, or NaN where it is not known."""
    optima, size = np.full(problem.part_count, np.nan), np.bincount(problem.part, minlength=problem.part_count)
    optima[size == 0] = 0
    tiny = np.flatnonzero((size > 0) & (size <= MOST_ORDERS))
    if len(tiny):
        state, best, path = problem.new_state(alarm=run.alarm), run.schedule(), table(Branch, MOST_ORDERS + 1)
        load(state, problem.nothing_done())
        orders = {problem.part[own[0]]: own for own in members(problem.part)}
        penalties, costs = problem.part_costs(problem.nothing_done()), problem.part_costs(best)
        nodes = NODES_PER_PART + NODES_TO_SHARE // len(tiny)
        for part in tiny:
            saving, complete = exhaust(state, orders[part], path, best, penalties[part] - costs[part], nodes)
            if complete:
                optima[part] = penalties[part] - saving
        run.offer(best)
    return optima
