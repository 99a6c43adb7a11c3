"""Chooses which teams to try dismissing, hiring or exchanging next."""

from typing import NamedTuple

import numpy as np

from solver.kernels.restaff import restaff
from solver.kernels.state import EPSILON, NONE, State
from solver.kernels.tables import Flags, Floats, Ints
from solver.problem import Placements, Problem, members, totals

FIRST_BUDGET = 100  # shakes to repair a pool's first trial
BUDGET_GROWTH = 1.5  # after each failure
LARGEST_BUDGET = 100_000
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
        self.teams = members(problem.team_pool)
        self.effort = np.full(problem.pool_count, float(FIRST_BUDGET))

    def share_out(self, schedule: Placements, settled: Flags, threads: int) -> list[Ints]:
        """Return each thread's pools: those of different parts if there are enough, or else all, in a race."""
        problem, count = self.problem, self.problem.pool_count
        gain = totals(problem.orders["pool"], problem.orders["penalty"] * (schedule["team"] != NONE), count)
        lone = (np.bincount(problem.team_pool) == 1) & (gain > totals(problem.team_pool, problem.team_cost, count))
        pools = np.flatnonzero(~settled & ~lone & (problem.pool_costs(schedule) > 0))
        parts, part = np.unique(problem.pool_part[pools], return_inverse=True)
        if len(parts) < threads:
            return [pools] * threads if len(pools) else []
        owner = self.random.permutation(len(parts))[part] % threads
        return [pools[owner == thread] for thread in range(threads)]

    def try_next(self, state: State, pools: Ints, most_shakes: int) -> None:
        pool = int(pools[np.argmin(self.effort[pools])])
        orders, teams = self.problem.orders_of_pool(pool), self.teams[pool]
        team_of = state.bookings["resource"][2 * orders]
        load = totals(team_of + 1, state.orders["duration"][orders], self.problem.team_count + 1)[1:]
        undone = orders[team_of == NONE]
        trial = self._draw(teams[load[teams] > 0], teams[load[teams] == 0], load, len(undone) > 0)
        targets = self.random.permutation(undone)[:MOST_TARGETS] if len(trial.hired) else NOBODY
        cost, budget = state.tally["cost"][0], min(self.effort[pool], LARGEST_BUDGET, most_shakes)
        restaff(state, trial.dismissed, trial.hired, targets, int(budget), EPSILON)
        if state.tally["cost"][0] > cost - EPSILON:
            self.effort[pool] += min(self.effort[pool] * (BUDGET_GROWTH - 1), LARGEST_BUDGET)

    def _draw(self, used: Ints, spare: Ints, load: Floats, has_undone: bool) -> Trial:
        shapes = [(1, 0), (1, 0), (0, 1)] if has_undone or not len(used) else [(1, 0)]
        if len(np.unique(self.problem.team_kind[np.append(used, spare)])) > 1:
            shapes += [(1, 1), (2, 1), (1, 2)]
        shapes = [(out, into) for out, into in shapes if out <= len(used) and into <= len(spare)]
        out, into = shapes[self.random.integers(len(shapes))]
        lightest = np.argsort(load[used] * self.random.exponential(size=len(used)))
        return Trial(used[lightest[:out]], self.random.permutation(spare)[:into])
