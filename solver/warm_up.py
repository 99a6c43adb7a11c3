"""Calls each entry kernel once, on no orders, so that no job pays for compiling or loading it."""

from functools import cache

import numpy as np

from solver.kernels.construct import complete, restore
from solver.kernels.decoder import decode
from solver.kernels.exhaust import Branch, exhaust
from solver.kernels.homing import settle
from solver.kernels.obstacles import fill, find_obstacles
from solver.kernels.overloads import Demand, Point, find_overloads
from solver.kernels.restaff import mend, restaff
from solver.kernels.shake import anneal
from solver.kernels.state import NONE
from solver.kernels.swaps import advance, best_swap
from solver.kernels.tables import table
from solver.model.plan import Plan
from solver.model.workload import Workload
from solver.problem import Problem, load, unload


@cache
def warm_up() -> None:
    problem = Problem(Workload(Plan(teams=[])))
    state, none = problem.new_state(), np.zeros(0, np.int64)
    load(state, problem.only_fixed())
    unload(state)
    decode(state, none)
    complete(state, none)
    anneal(state, none, 0, 0.0, state.alarm)
    find_overloads(table(Demand, 0), table(Point, 0), none, 0.0)
    restaff(state, none, none, none, 0, 0.0)
    exhaust(state, none, table(Branch, 1), problem.only_fixed(), 0.0, 1)
    best_swap(state, none, 0, none, problem.only_fixed(), 0.0)
    advance(state, NONE)
    fill(state, none)
    find_obstacles(state, problem.only_fixed(), none)
    restore(state, problem.only_fixed())
    mend(state, none, 0, 0, state.alarm)
    settle(state, none, False)
