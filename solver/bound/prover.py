"""Raises the lower bound in short steps, spending them on the blocks where most cost is unexplained."""

import time
from collections.abc import Iterator

import numpy as np

from solver.bound.blocks import hiring_rows, join_pools, machine_lane, overloaded_machines, team_lanes
from solver.bound.clocks import Clocks
from solver.bound.lanes import Lane, Row
from solver.bound.relaxation import Relaxation
from solver.kernels.state import EPSILON, NONE
from solver.kernels.tables import Flags, Ints
from solver.problem import Problem, totals
from solver.run import Run

FIRST_ROWS, ROW_GROWTH, MOST_ROWS = 6, 3, 500  # for each lane, in each round
FIRST_SECONDS, FIRST_NODES = 0.2, 100  # for a solve in whole numbers; each unfinished one triples them
LONGEST_LP_STEP = 0.5
NOMINAL_STEP = 0.002  # what a step counts for when the clock may not steer the run
LARGEST_UNTIMED_MILP = 5000  # entries
TRIFLE = 0.002  # fractions are left once several rounds have closed less than this share of the gap


class Prover:
    def __init__(self, problem: Problem, run: Run) -> None:
        self.problem, self.run = problem, run
        self.clocks = Clocks(problem.workload)
        self.effort = 0.0
        self.finished = False
        self.settled: Flags = np.zeros(problem.pool_count, np.bool_)  # pools whose cost is as low as it can be
        self.part_optima = np.full(problem.part_count, np.nan)  # those that are known by other means
        self._steps = self._prove()

    def work(self, effort: float) -> None:
        """Take steps until this much effort is spent."""
        enough = self.effort + effort
        while self.effort < enough and not self.finished and not self.run.stop_reason:
            began = time.monotonic()
            self.finished = not next(self._steps, False)
            self.effort += time.monotonic() - began if self.run.timed else NOMINAL_STEP

    def _prove(self) -> Iterator[bool]:
        problem, schedule = self.problem, self.run.schedule()
        self._publish(np.zeros(0, np.int64), np.zeros(0))
        machines = []
        for machine in overloaded_machines(problem, self.clocks, schedule):
            machines.append(machine)
            if len(machines) % 50 == 0:
                yield True
        self.block = join_pools(problem, schedule, [pools for _, pools in machines])
        self.contested = [orders for orders, pools in machines if len(pools)]
        count = int(self.block.max(initial=NONE)) + 1
        part, bounds, effort = np.zeros(count, np.int64), np.zeros(count), np.full(count, 1e-4)
        part[self.block] = problem.pool_part
        steps = [self._bound_block(block) for block in range(count)]
        while True:
            gaps = totals(self.block, problem.pool_costs(self.run.schedule()), count) - bounds
            gaps[~np.isnan(self.part_optima[part])] = 0
            self.settled = (gaps <= EPSILON)[self.block]
            promise = np.where(gaps > EPSILON, np.sqrt(np.abs(gaps)) / effort, 0)
            if not promise.any():
                return
            for block in np.argsort(-promise, kind="stable")[: 1 + len(problem) // 5000].tolist():
                if promise[block]:
                    before, bound = self.effort, next(steps[block], None)
                    bounds[block] = max(bounds[block], bound or 0)
                    self._publish(part, bounds)
                    yield True
                    effort[block] += np.inf if bound is None else self.effort - before

    def _publish(self, part: Ints, bounds: np.ndarray) -> None:
        self.run.prove(float(np.fmax(totals(part, bounds, self.problem.part_count), self.part_optima).sum()))

    def _bound_block(self, block: int) -> Iterator[float]:
        """Yield bounds: solve, add the rows that the solution breaks, and solve again."""
        problem, run = self.problem, self.run
        pools = [problem.orders_of_pool(pool) for pool in np.flatnonzero(self.block == block)]
        orders, kinds = np.concatenate(pools), np.unique(problem.team_kind[self.block[problem.team_pool] == block])
        lanes = [lane for pool in pools if len(pool) for lane in team_lanes(problem, self.clocks, pool)]
        for shared in self.contested:
            if len(own := shared[self.block[problem.orders["pool"][shared]] == block]) > 1:
                lanes.append(machine_lane(problem, self.clocks, own))
        relaxation = Relaxation(problem, orders, kinds, run.alarm)

        rows, most, history = list(hiring_rows(problem, orders)), FIRST_ROWS, []
        while rows:
            relaxation.add(rows)
            finished = False
            for _ in range(1000):
                bound, finished = relaxation.solve_in_fractions(self._seconds(LONGEST_LP_STEP))
                yield bound
                if finished:
                    break
            history.append(bound)
            cost = problem.pool_costs(run.schedule())[self.block == block].sum()
            if len(history) > 6 and bound - history[-5] < TRIFLE * (cost - bound):
                break
            rows, most = _broken_rows(lanes, relaxation, most), min(most * ROW_GROWTH, MOST_ROWS)

        seconds, nodes = FIRST_SECONDS, FIRST_NODES
        while run.timed or len(relaxation.columns) < LARGEST_UNTIMED_MILP:
            schedule = run.schedule()
            hired = totals(problem.team_kind, problem.used_teams(schedule), problem.team_count)
            done = (schedule["team"] != NONE).astype(np.float64)
            bound, finished = relaxation.solve_whole(self._seconds(seconds), 10**9 if run.timed else nodes, done, hired)
            yield bound
            if rows := _broken_rows(lanes, relaxation, most):
                relaxation.add(rows)
            elif finished:
                return
            if not finished:
                seconds, nodes = 3 * seconds, min(3 * nodes, 10**9)

    def _seconds(self, wanted: float) -> float:
        return min(wanted, self.run.seconds_left) if self.run.timed else self.run.seconds_left


def _broken_rows(lanes: list[Lane], relaxation: Relaxation, most: int) -> list[Row]:
    done, hired = relaxation.solution()
    rows = [row for lane in lanes for row in lane.broken_rows(done, hired, most)]
    return rows or [row for lane in lanes for row in lane.broken_rows(done, hired, min(most, 30), counting=True)]
