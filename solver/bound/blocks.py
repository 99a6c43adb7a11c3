"""Blocks: groups of pools that are bounded apart. Each cost belongs to one block, so their bounds add up."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

import numpy as np

from solver.bound.clocks import Clocks
from solver.bound.lanes import Lane, Row
from solver.kernels.state import NONE
from solver.kernels.tables import Flags, Floats, Ints
from solver.problem import Placements, Problem, totals

MOST_UNDONE = 700  # pools that share an overloaded machine are joined while they leave fewer orders undone
MOST_TRADES = 24  # of a pool's trades, and of their pairs, the busiest get lanes


def machine_lane(problem: Problem, clocks: Clocks, orders: Ints) -> Lane:
    teams = {team for trade in np.unique(problem.trade[orders]) for team in problem.workload.trades[trade]}
    machine = int(problem.orders["machine"][orders[0]]) - problem.team_count
    return Lane(problem, orders, clocks.of(teams, machine), {})


def overloaded_machines(problem: Problem, clocks: Clocks, schedule: Placements) -> Iterator[tuple[Ints, Ints]]:
    """For each machine with an undone order, yield its orders and the pools that meet in its overloads."""
    machine, everything = problem.orders["machine"], np.ones(len(problem))
    by_machine = np.argsort(machine, kind="stable")
    first = np.searchsorted(machine[by_machine], np.arange(len(problem.resources) + 1))
    for suspect in np.unique(machine[schedule["team"] == NONE]):
        orders = by_machine[first[suspect] : first[suspect + 1]]
        rows = machine_lane(problem, clocks, orders).broken_rows(everything, everything, 20) if len(orders) > 1 else ()
        yield orders, np.unique(problem.orders["pool"][np.concatenate([orders[:0], *(row.orders for row in rows)])])


def join_pools(problem: Problem, schedule: Placements, meetings: list[Ints]) -> Ints:
    """Return each pool's block."""
    block = np.arange(problem.pool_count)
    undone = totals(problem.orders["pool"], schedule["team"] == NONE, problem.pool_count)
    for pools in meetings:
        for pool in pools[1:]:
            kept, joined = block[pools[0]], block[pool]
            if kept != joined and undone[kept] + undone[joined] <= MOST_UNDONE:
                undone[kept] += undone[joined]
                block[block == joined] = kept
    return np.unique(block, return_inverse=True)[1]


def team_lanes(problem: Problem, clocks: Clocks, orders: Ints) -> Iterator[Lane]:
    """Yield the lanes of one pool's orders: all its teams, its trades, and pairs of trades that share a team."""
    trades, trade_of = np.unique(problem.trade[orders], return_inverse=True)
    crews = [frozenset(problem.workload.trades[trade]) for trade in trades]
    pressure = totals(trade_of, problem.orders["duration"][orders], len(crews)) / [len(crew) for crew in crews]
    busiest = [crews[trade] for trade in np.argsort(-pressure, kind="stable")[:MOST_TRADES]]
    pairs = [one | other for one, other in combinations(busiest, 2) if one & other][:MOST_TRADES]
    for crew in dict.fromkeys([frozenset().union(*crews), *busiest, *pairs]):
        confined: Flags = np.array([other <= crew for other in crews])
        kinds = {kind: clocks.of([kind]) for kind in np.unique(problem.team_kind[list(crew)]).tolist()}
        yield Lane(problem, orders[confined[trade_of]], clocks.of(crew), kinds)


def hiring_rows(problem: Problem, orders: Ints) -> Iterator[Row]:
    """No order of a trade is done unless one of its teams is hired. Its dearest orders are enough to say so."""
    worth: Floats = np.where(problem.orders["locked"][orders], np.inf, problem.orders["penalty"][orders])
    by_trade = defaultdict(list)
    for entry in np.argsort(-worth, kind="stable").tolist():
        by_trade[problem.trade[orders[entry]]].append(entry)
    for trade, entries in by_trade.items():
        kinds = np.unique(problem.team_kind[list(problem.workload.trades[trade])])
        enough = np.searchsorted(np.cumsum(worth[entries]), 2 * problem.team_cost[kinds].max()) + 1
        dearest = orders[entries[:enough]]
        yield Row(dearest, np.full(len(dearest), 1 / len(dearest)), kinds, np.ones(len(kinds)), 0.0)
