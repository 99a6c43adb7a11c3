"""The comparison of Aquino, Chagas and Souza (2018), on instances of their 100 sizes cut from the plant's file."""

import argparse
import random
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from statistics import mean, pstdev

from app.cli.files import open_plan
from benchmarks.measuring import print_header, print_machine, print_row, traced
from solver import Options, Plan, Team, load_kernels
from solver.cores import available_cores
from solver.engine.problem import Problem
from solver.engine.run import Run
from solver.published.classic import Classic
from solver.search.first_schedules import plain_schedule
from solver.workload.workload import Workload

ORDERS = (20, 30, 40, 60, 80)
TEAMS = {2: (2, 3, 4, 5, 10), 3: (3, 4, 5, 6, 12), 4: (3, 4, 5, 6, 12), 5: (4, 5, 6, 7, 14)}  # by machines
BUSIEST = 60
COLUMNS = (
    "machines,orders,teams,milp,its teams,its orders done,its gap %,its s,"
    "classic best,its deviation,its mean s,vns,its bound,its s"
)


def staffed(orders, teams):
    skills = [skill for skill, _ in Counter(order.skill for order in orders).most_common()]
    return Plan(orders=orders, teams=[Team(id=str(n), skills=[skills[n % len(skills)]]) for n in range(teams)])


def cut(plant, machines, size):
    """Draw consecutive orders of busy machines, until one pass by deadline with the fewest teams fails to fit them."""
    chance, fewest = random.Random(100 * machines + size), TEAMS[machines][0]
    possible = [order for order in plant.orders if order.latest_end - order.earliest_start >= order.duration]
    hours = Counter()
    for order in possible:
        hours[order.machine] += order.duration
    while True:
        chosen = chance.sample([machine for machine, _ in hours.most_common(BUSIEST)], machines)
        orders = [order for order in possible if order.machine in chosen]
        skills = dict(Counter(order.skill for order in orders).most_common(fewest))
        orders = sorted((order for order in orders if order.skill in skills), key=lambda order: order.earliest_start)
        orders = orders[chance.randint(0, max(len(orders) - size, 0)) :][:size]
        shape = (len(orders), len({order.machine for order in orders}), len({order.skill for order in orders}))
        if shape == (size, machines, fewest):
            problem = Problem(Workload(staffed(orders, fewest)))
            if not plain_schedule(problem, problem.by_deadline()).done.all():
                return orders


def full_classic_run(plan, seed):
    """To its own end, with no bound to cut it short."""
    problem = Problem(Workload(plan))
    run = Run(problem, Options(time_limit=3600, seed=seed), time.monotonic(), threads=1)
    list(Classic(problem, run).local_optima())
    return run.progress().objective, run.elapsed


def compare(plan, given):
    milp, vns = (
        traced(plan, algorithm=algorithm, time_limit=seconds, threads=1)
        for algorithm, seconds in (("milp", given.milp_seconds), ("vns", 1))
    )
    costs, seconds = zip(*(full_classic_run(plan, seed) for seed in range(given.runs)), strict=True)
    exact, ours = milp.schedule.summary, vns.schedule.summary
    print_cells = (
        *(len({order.machine for order in plan.orders}), len(plan.orders), len(plan.teams)),
        *(exact.objective, exact.teams_used, exact.orders_scheduled, 100 * exact.gap, milp.points[-1].elapsed),
        *(min(costs), pstdev(costs), mean(seconds), ours.objective, ours.lower_bound, vns.points[-1].elapsed),
    )
    tallies = {
        "milp proves the optimum": exact.gap == 0,
        "classic is no worse than milp": min(costs) <= exact.objective + 1e-6,
        "vns is no worse than either": ours.objective <= min(*costs, exact.objective) + 1e-6,
        "vns is better than classic": ours.objective < min(costs) - 1e-6,
        "vns proves the optimum": ours.gap == 0,
    }
    return print_cells, tallies, mean(seconds)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("plant", type=Path)
    parser.add_argument("--milp-seconds", type=float, default=5)
    parser.add_argument("--runs", type=int, default=3, help="of classic; the paper has 10")
    given = parser.parse_args()
    load_kernels()
    plant = open_plan([given.plant])
    cuts = {(machines, size): cut(plant, machines, size) for machines in TEAMS for size in ORDERS}
    plans = [staffed(orders, teams) for (machines, _), orders in cuts.items() for teams in TEAMS[machines]]
    print_machine()
    print_header(*COLUMNS.split(","))
    counts, seconds = Counter(), {size: [] for size in ORDERS}
    with ProcessPoolExecutor(available_cores()) as cores:
        for plan, (cells, tallies, taken) in zip(plans, cores.map(partial(compare, given=given), plans), strict=True):
            print_row(*cells)
            counts.update({claim: int(holds) for claim, holds in tallies.items()})
            seconds[len(plan.orders)].append(taken)
    print(*(f"\n{claim}: {count} of {len(plans)}" for claim, count in counts.items()), sep="")
    print(*(f"\nclassic at {size} orders: {mean(taken):.2f} s" for size, taken in seconds.items()), sep="")
