"""The default algorithm: variable neighbourhood search on the decoder."""

import numpy as np

from solver.kernels.construct import complete
from solver.kernels.shake import anneal
from solver.kernels.state import NONE
from solver.problem import Problem, load, unload
from solver.run import Run
from solver.search.staffing import Staffing
from solver.search.tiny_parts import solve_tiny_parts

ROUND = 5000


def vns(problem: Problem, run: Run) -> None:
    state, staffing = problem.new_state(run.seed, run.alarm), Staffing(problem, run.seed)
    load(state, problem.nothing_done())
    complete(state, problem.by_deadline())
    schedule = unload(state)[1]
    run.offer(schedule)
    run.prove(float(np.nansum(solve_tiny_parts(problem, run))))
    while not run.is_over():
        load(state, schedule)
        anneal(state, np.flatnonzero(schedule["team"] == NONE), min(ROUND, run.iterations_left), 0.0)
        run.iterations = int(state.tally["shakes"][0])
        load(state, unload(state)[1])
        for _ in range(20):
            if not run.is_over():
                staffing.try_next(state, run.iterations_left - 1)
                run.iterations = int(state.tally["shakes"][0])
        schedule = unload(state)[1]
        run.offer(schedule)
