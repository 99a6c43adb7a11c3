"""Says, before any work is queued, whether an algorithm can take a plan."""

from collections import Counter, defaultdict

import numpy as np

from solver.model.faults import InputError
from solver.model.limits import MAX_MILP_CONSTRAINTS
from solver.model.options import Options
from solver.model.plan import Plan
from solver.model.workload import Workload


def admit(plan: Plan, options: Options) -> None:
    """Raise an `InputError` if the options cannot be applied to the plan."""
    if options.algorithm == "milp" and (obstacle := _milp_obstacle(Workload(plan))):
        raise InputError.at('Option "algorithm"', f'{obstacle} Use the algorithm "vns".', field="algorithm")


def _milp_obstacle(workload: Workload) -> str | None:
    if (size := _milp_constraints(workload)) > MAX_MILP_CONSTRAINTS:
        return f"The MILP of this plan has about {size:,} constraints, and the limit is {MAX_MILP_CONSTRAINTS:,}."
    return None


def _milp_constraints(workload: Workload) -> int:
    """There is one for each two orders of a team, and two for each two orders of a machine and two of their teams."""
    possible = workload.latest - workload.earliest >= workload.duration
    by_team: dict[int, int] = defaultdict(int)
    for trade, orders in Counter(workload.trade[possible].tolist()).items():
        for team in workload.trades[trade]:
            by_team[team] += orders
    teams = np.array([len(teams) for teams in workload.trades], np.float64)[workload.trade[possible]]
    by_machine = np.bincount(workload.machine[possible], teams)
    return sum(orders**2 for orders in by_team.values()) + int(by_machine @ by_machine - teams @ teams)
