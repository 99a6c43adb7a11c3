"""A plan in whole seconds and indices: the one reading of it that the solver and the checker share."""

from collections import defaultdict
from functools import cached_property

import numpy as np

from solver.model.fields import to_seconds
from solver.model.periods import FOREVER, Span
from solver.model.plan import Plan


class Workload:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.teams = plan.teams
        self.orders = plan.orders
        self.team_index = {team.id: index for index, team in enumerate(plan.teams)}

        self.earliest = np.array([max(to_seconds(order.earliest_start), 0) for order in self.orders], np.int64)
        self.latest = np.array([to_seconds(order.latest_end) for order in self.orders], np.int64)
        self.duration = np.array([max(to_seconds(order.duration), 1) for order in self.orders], np.int64)
        self.penalty = np.array([order.penalty for order in self.orders], np.float64)

        machines: dict[str, int] = {}
        self.machine = np.array([machines.setdefault(order.machine, len(machines)) for order in self.orders], np.int64)
        self.machines = list(machines)
        self._find_trades()

        ends = [FOREVER if team.available_until is None else to_seconds(team.available_until) for team in self.teams]
        periods = {end: [(0, end)] if end > 0 else [] for end in ends}
        self.working_time: list[list[Span]] = [periods[end] for end in ends]
        self.released_time: list[list[Span]] = [[(0, FOREVER)]] * len(self.machines)

    @cached_property
    def order_index(self) -> dict[str, int]:
        return {order.id: index for index, order in enumerate(self.orders)}

    def teams_for(self, order: int) -> tuple[int, ...]:
        return self.trades[int(self.trade[order])]

    def _find_trades(self) -> None:
        """Number the trades: the distinct lists of qualified teams."""
        skilled = defaultdict(list)
        for index, team in enumerate(self.teams):
            for skill in dict.fromkeys(team.skills):
                skilled[skill].append(index)
        needs = [order.skill or tuple(order.teams or ()) for order in self.orders]
        trades: dict[tuple[int, ...], int] = {}
        trade_of = {}
        for need in dict.fromkeys(needs):
            teams = skilled[need] if isinstance(need, str) else [self.team_index[team] for team in dict.fromkeys(need)]
            trade_of[need] = trades.setdefault(tuple(teams), len(trades))
        self.trades = list(trades)
        self.trade = np.array([trade_of[need] for need in needs], np.int64)
