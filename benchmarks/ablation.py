"""What each part of the search is worth: the median objective without it, less that with it."""

import argparse
import time
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from itertools import product
from pathlib import Path
from statistics import median

from app.cli.files import open_plan
from benchmarks.measuring import print_header, print_machine, print_row
from solver import Options, load_kernels
from solver.cores import available_cores
from solver.engine.problem import Problem
from solver.engine.run import Run
from solver.engine.tuning import Tuning
from solver.search.vns import vns
from solver.workload.workload import Workload

NOISE = "nothing, with other seeds"
WITHOUT = {
    "nothing": {},
    NOISE: {},
    "pushing neighbours": {"sight": 1, "reach": 0},
    "growing shakes": {"largest_shake": 1},
    "clearing a slot": {"clearing_chance": 0},
    "lifting on the machine": {"machine_chance": 0},
    "a second site": {"second_site_chance": 0},
    "other undone orders": {"peer_draws": 0},
    "roaming": {"roam_chance": 0},
    "annealing": {"first_heat": 1e-9, "last_heat": 1e-9},
    "hiring in a shake": {"hiring": False},
    "evicting by weight": {"evict_chance": 0, "tight_evict_chance": 0},
    "persistence": {"persistence": 0},
    "rebuilding": {"rebuilding_share": 0},
    "forcing bundles in": {"force_chance": 0},
    "lifting a slice": {"slice_chance": 0},
    "impatience": {"impatience": 0},
    "following the bound": {"follow_bound": False},
}


@cache
def problem_at(path):
    load_kernels()
    return Problem(Workload(open_plan([path])))


def objective(path, seconds, seed, changes):
    problem = problem_at(path)
    run = Run(problem, Options(time_limit=seconds, seed=seed), time.monotonic(), threads=1)
    vns(problem, run, Tuning(**changes))
    return run.progress().objective


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("plans", type=Path, nargs="+")
    parser.add_argument("--seconds", type=float, default=4)
    parser.add_argument("--seeds", type=int, default=5)
    given = parser.parse_args()
    print_machine()
    print_header("without", *(path.stem for path in given.plans))
    runs = defaultdict(list)
    with ProcessPoolExecutor(available_cores()) as cores:
        for seed, path, (name, changes) in product(range(given.seeds), given.plans, WITHOUT.items()):
            its_seed = seed + given.seeds * (name == NOISE)  # the rows take turns, since a machine's pace drifts
            runs[name, path].append(cores.submit(objective, path, given.seconds, its_seed, changes))
    costs = {key: median(run.result() for run in own) for key, own in runs.items()}
    print_row("nothing", *(costs["nothing", path] for path in given.plans))
    for name in list(WITHOUT)[1:]:
        print_row(name, *(f"{costs[name, path] - costs['nothing', path]:+,.0f}" for path in given.plans))
