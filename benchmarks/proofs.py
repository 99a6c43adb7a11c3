"""Seeks a false proof: no run's bound may lie above another's cost. python -m benchmarks.proofs PLAN..."""

import argparse
import random
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from pathlib import Path
from unittest.mock import patch

from app.cli.files import open_plan
from benchmarks.measuring import print_header, print_machine, print_row
from solver import Options, Plan, load_kernels, solve
from solver.bound.prover import Prover
from solver.cores import available_cores

SEEDS = 3
plan_at = cache(lambda path: open_plan([path]))


def part_of(plan, chance):
    """Consecutive orders, most of them kept, with most of the teams."""
    orders = sorted(plan.orders, key=lambda order: order.earliest_start)
    size = min(round(30 * 60 ** chance.random()), len(orders))
    orders = orders[chance.randint(0, len(orders) - size) :][:size]
    return Plan(
        **{
            kind: [each for each in items if chance.random() < 0.9]
            for kind, items in (("orders", orders), ("teams", plan.teams))
        }
    )


def trial(number, given):
    """Return the highest bound and the lowest cost. One run has no bound to end it, or to steer it."""
    chance = random.Random(number)
    plan = part_of(plan_at(chance.choice(given.plans)), chance)
    runs = [solve(plan, Options(time_limit=given.seconds, threads=1, seed=seed)).summary for seed in range(SEEDS)]
    with patch.object(Prover, "_publish"), patch.object(Prover, "_in_turn", lambda _: iter(())):
        runs.append(solve(plan, Options(time_limit=given.seconds, threads=1, seed=SEEDS)).summary)
    return max(run.lower_bound for run in runs), min(run.objective for run in runs)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("plans", type=Path, nargs="+", help="in plain hours, without links or lists of teams")
    parser.add_argument("--parts", type=int, default=400)
    parser.add_argument("--seconds", type=float, default=1)
    given = parser.parse_args()
    load_kernels()
    print_machine()
    with ProcessPoolExecutor(available_cores()) as cores:
        results = list(cores.map(partial(trial, given=given), range(given.parts)))
    wrong = [number for number, (bound, cost) in enumerate(results) if bound > cost + 1e-6]
    print_header("parts", "proven", "bounds above a cost")
    print_row(len(results), sum(bound >= cost - 1e-6 for bound, cost in results), len(wrong))
    if wrong:
        raise SystemExit(f"WRONG BOUND on the parts numbered {wrong}.")
