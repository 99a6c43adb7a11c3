"""Chooses which teams to try dismissing, hiring or exchanging next."""

from typing import NamedTuple

import numpy as np

from solver.kernels.restaff import restaff
from solver.kernels.state import EPSILON, NONE, State
from solver.kernels.tables import Floats, Ints
from solver.problem import Problem, totals

FIRST_BUDGET = 100  # shakes to repair a pool's first trial
BUDGET_GROWTH = 1.5  # after each failure
MOST_TARGETS = 200

NOBODY = np.zeros(0, np.int64)


class Trial(NamedTuple):
    dismissed: Ints
    hired: Ints


class Staffing:
    """Shares the effort among pools. One that keeps failing is tried less often, and for longer."""

    def __init__(self, problem: Problem, seed: int) -> None:
        self.problem = problem
        self.random = np.random.default_rng(seed)
        pools = problem.team_pool.max(initial=NONE) + 1
        self.first_order = np.searchsorted(problem.orders["pool"], np.arange(pools + 1))
        self.teams = [np.flatnonzero(problem.team_pool == pool) for pool in range(pools)]
        self.effort = np.where(np.diff(self.first_order) > 0, FIRST_BUDGET, np.inf)

    def try_next(self, state: State, most_shakes: int) -> None:
        pool = int(np.argmin(self.effort))
        orders, teams = slice(*self.first_order[pool : pool + 2]), self.teams[pool]
        team_of = state.bookings["resource"][2 * orders.start : 2 * orders.stop : 2]
        load = totals(team_of + 1, state.orders["duration"][orders], self.problem.team_count + 1)[1:]
        undone = orders.start + np.flatnonzero(team_of == NONE)
        trial = self._draw(teams[load[teams] > 0], teams[load[teams] == 0], load, len(undone) > 0)
        targets = self.random.permutation(undone)[:MOST_TARGETS] if len(trial.hired) else NOBODY
        cost, budget = state.tally["cost"][0], min(self.effort[pool], most_shakes)
        restaff(state, trial.dismissed, trial.hired, targets, int(budget), EPSILON)
        if state.tally["cost"][0] > cost - EPSILON:
            self.effort[pool] = min(self.effort[pool] * BUDGET_GROWTH, self.effort[pool] + 1e5)

    def _draw(self, used: Ints, spare: Ints, load: Floats, has_undone: bool) -> Trial:
        shapes = [(1, 0), (1, 0), (1, 1), (2, 1)] + [(0, 1), (1, 2)] * has_undone
        shapes = [(out, into) for out, into in shapes if out <= len(used) and into <= len(spare)]
        out, into = shapes[self.random.integers(len(shapes))]
        lightest = np.argsort(load[used] * self.random.exponential(size=len(used)))
        return Trial(used[lightest[:out]], self.random.permutation(spare)[:into])
