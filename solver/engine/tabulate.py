"""Writes a workload into the kernels' tables."""

from dataclasses import asdict
from itertools import chain

import numpy as np

from solver.engine import state as rows
from solver.engine.state import NEVER, NONE, SPLIT_FREELY, SPLIT_IF_LONG, SPLIT_NEVER, State
from solver.engine.tables import Flags, Ints, Table, copied, table
from solver.engine.tuning import Tuning
from solver.model.fields import HOUR
from solver.model.limits import MAX_CREW, MAX_NEEDS
from solver.model.periods import FOREVER, Span, as_array
from solver.workload.commitments import Commitments
from solver.workload.crews import Trade, only
from solver.workload.machines import NO_MACHINE

ALWAYS = [(0, FOREVER)]  # the first row of the periods
SPLITS = {False: SPLIT_NEVER, None: SPLIT_IF_LONG, True: SPLIT_FREELY}


class Tables:
    """It starts with all of the workload's orders, each on its own. `keep` chooses some, and ties them together."""

    def __init__(self, commitments: Commitments, counts_stops: bool) -> None:
        self.counts_stops = counts_stops
        self.commitments, self.workload = commitments, commitments.workload
        self.team_count = len(self.workload.teams)
        self.source = np.arange(len(self.workload.orders))  # each order's index in the workload
        self.orders, self.ties = table(rows.Order, len(self.source)), table(rows.Ties, len(self.source))
        self.arcs, self.wishes = table(rows.Arc, 0), table(rows.Wish, 0)
        self.by_machine = self.members = np.zeros(0, np.int32)
        self._list_trades()
        self._list_resources()
        self._list_orders()
        self._lay_out_bookings()
        self.tick = int(np.gcd.reduce(np.concatenate([[HOUR], self.orders["duration"], self.orders["earliest"]])))

    def __len__(self) -> int:
        return len(self.orders)

    def keep(self, orders: Ints) -> None:
        """Keep these rows, in this sequence. They must be whole bundles, with all that those follow."""
        self.source, self.orders, self.ties = self.source[orders], self.orders.take(orders), self.ties.take(orders)
        self.row_of = np.full(len(self.workload.orders), NONE)
        self.row_of[self.source] = np.arange(len(self))
        self._list_arcs()
        self._list_bundles()
        self._lay_out_bookings()

    def new_state(self, seed: int = 0, alarm: Flags | None = None, tuning: Tuning | None = None) -> State:
        """Return private copies of what a search changes. `load` gives it a schedule."""
        size, bookings = len(self), table(rows.Booking, len(self.owners), order=self.owners)
        return State(
            orders=copied(self.orders),
            ties=self.ties,
            wishes=self.wishes,
            arcs=self.arcs,
            members=self.members,
            resources=copied(self.resources),
            periods=self.periods,
            qualified=self.qualified,
            fits=self.fits,
            places=self.places,
            by_machine=self.by_machine,
            bookings=bookings,
            bookmarks=np.zeros(self.resources["last_mark"].max(initial=0), np.int32),
            occupancy=np.zeros(len(bookings), np.int32),
            mates=self.mates.copy(),
            undo=table(rows.Placement, size),
            rehired=np.zeros(self.team_count, np.int32),
            trail=table(rows.Placement, size),
            waiting=np.zeros(size, np.int32),
            batch=table(rows.Candidate, rows.BATCH_SIZE),
            row=table(rows.Neighbour, rows.ROW_SIZE),
            stack=np.zeros(size, np.int32),
            applicants=table(rows.Applicant, self.team_count),
            openings=table(rows.Opening, MAX_NEEDS + MAX_CREW),
            crew=np.zeros(MAX_CREW, np.int32),
            spare_crew=np.zeros(MAX_CREW, np.int32),
            loner=np.zeros(1, np.int32),
            weeks=np.zeros(0, np.int64),
            loads=table(rows.Week, 0),
            offers=table(rows.Offer, 1),
            limits=table(rows.Limits, 1, heeds_teams=True, heeds_machine=True),
            tally=table(rows.Tally, 1, tick=self.tick, random=np.random.default_rng(seed).integers(1 << 62)),
            tuning=table(Tuning, 1, **asdict(tuning or Tuning())),
            alarm=np.zeros(1, np.bool_) if alarm is None else alarm,
        )

    def _list_trades(self) -> None:
        """A pinned or frozen order has a trade of its own, with fewer teams."""
        numbers, trade = {trade: n for n, trade in enumerate(self.workload.trades)}, self.workload.trade.copy()
        fixed = {order: only(slot.crew) for order, slot in self.commitments.fixed.items()}
        for order, narrowed in (self.commitments.choices.trades | fixed).items():
            trade[order] = numbers.setdefault(_merged(narrowed), len(numbers))
        self.trades = trades = list(numbers)
        self.qualified = np.fromiter(chain.from_iterable(each.teams for each in trades), np.int32)
        self.fits = np.fromiter(chain.from_iterable(map(_fits, trades)), np.int64)
        self.places = np.array([places.size for each in trades for places in each], np.int32)
        self.orders["trade"] = trade
        for columns, name, sizes in (
            (self.orders, "team", [len(each.teams) for each in trades]),
            (self.ties, "need", [len(each) for each in trades]),
        ):
            first, last = runs(np.array(sizes, np.int64))
            columns[f"first_{name}"], columns[f"last_{name}"] = first[trade], last[trade]

    def _list_resources(self) -> None:
        """An order that need not wait for any other's machine gets one of its own, unless its stops matter."""
        workload, machines = self.workload, self.workload.machines
        crowd = np.bincount(machines.of % len(machines.capacity), minlength=len(machines.capacity))
        private = ((machines.capacity >= crowd) & (machines.capacity > 1))[machines.of]
        private &= (machines.of == NO_MACHINE) | (not self.counts_stops)
        self.orders["machine"] = self.team_count + np.where(private, len(crowd) + np.cumsum(private) - 1, machines.of)
        self.resources = table(rows.Resource, self.team_count + len(crowd) + int(private.sum()), capacity=1, twin=NONE)
        self.resources["capacity"][self.team_count :][: len(crowd)] = machines.capacity
        self.resources["last_mark"] = 1

        self.periods, first, last = _period_table([*workload.working_time, *machines.accesses])
        teams, access = self.resources[: self.team_count], self.team_count + machines.access
        teams["first_period"], teams["last_period"] = first[: self.team_count], last[: self.team_count]
        teams["until"] = [periods[-1][1] if periods else 0 for periods in workload.working_time]
        teams["cost"], teams["longest_stretch"] = [team.cost for team in workload.teams], workload.longest_stretch
        self.orders["first_period"], self.orders["last_period"] = first[access], last[access]

    def _list_orders(self) -> None:
        workload, choices, orders, ties = self.workload, self.commitments.choices, self.orders, self.ties
        teams, trade = self.resources[: self.team_count], orders["trade"]
        has_breaks = (teams["last_period"] != teams["first_period"] + 1) | (
            self.periods["start"].take(teams["first_period"], mode="clip") > 0
        )
        longest = self._over_trades(np.minimum, teams["longest_stretch"], FOREVER)[trade]
        split = np.array([SPLITS[order.split] for order in workload.orders], np.int64)
        orders["plain"] = ~self._over_trades(np.maximum, has_breaks, False)[trade] & (orders["first_period"] == 0)
        has_no_pause = (split == SPLIT_IF_LONG) & (workload.duration <= longest) | orders["plain"]
        orders["split"] = np.where(has_no_pause, SPLIT_NEVER, split)
        orders["duration"], orders["penalty"], orders["waiting_at"] = workload.duration, workload.penalty, NONE

        rigid = orders["split"] == SPLIT_NEVER
        latest = np.minimum(workload.latest, self._over_trades(np.maximum, teams["until"], 0)[trade])
        orders["earliest"], ties["starts_by"] = choices.earliest, choices.starts_by
        orders["latest"] = np.minimum(latest, np.where(rigid, choices.starts_by + workload.duration, NEVER))
        orders["simple"] = (workload.crew_size == 1) & (rigid | (choices.starts_by == FOREVER))
        orders["simple"] &= self.resources["capacity"][orders["machine"]] == 1
        orders["simple"][workload.precedence.sequence] = False

        if fixed := list(self.commitments.fixed):
            spans = np.array([slot.span for slot in self.commitments.fixed.values()])
            orders["earliest"][fixed], orders["latest"][fixed], orders["locked"][fixed] = *spans.T, True
            ties["starts_by"][fixed], ties["ends_from"][fixed] = spans.T
        # So that any schedule with the required orders beats any without.
        orders["penalty"][list(self.commitments.required)] += 2 * (workload.penalty.sum() + teams["cost"].sum()) or 1

    def _over_trades(self, reduce: np.ufunc, values: Ints | Flags, initial: int) -> Ints:
        """Reduce the values of each trade's teams."""
        reduced = np.full(len(self.trades), initial, values.dtype)
        trade = np.repeat(np.arange(len(self.trades)), [len(each.teams) for each in self.trades])
        reduce.at(reduced, trade, values[self.qualified])
        return reduced  # type: ignore[return-value]

    def _list_arcs(self) -> None:
        """List each link twice: with the order that follows, and then with the one that is followed."""
        precedence = self.workload.precedence
        links = np.array([arc for arcs in precedence.into.values() for arc in arcs], np.int64).reshape(-1, 5)
        before, after, from_end, to_end, lag = links[self.row_of[links[:, 1]] != NONE].T
        bundle, must = np.full(len(self.row_of), NONE), np.zeros(len(self.row_of), np.bool_)
        bundle[precedence.sequence] = list(precedence.bundle_of.values())
        must[[*self.commitments.required, *self.commitments.fixed]] = True
        holder = np.concatenate([2 * self.row_of[after], 2 * self.row_of[before] + 1])
        self.arcs = table(
            rows.Arc,
            len(holder),
            lag=np.tile(lag, 2),
            other=self.row_of[np.concatenate([before, after])],
            onward=holder % 2,
            own_end=np.concatenate([to_end, from_end]),
            other_end=np.concatenate([from_end, to_end]),
            needed=np.concatenate([np.ones(len(lag)), (bundle[before] == bundle[after]) | must[after]]),
        )[np.argsort(holder, kind="stable")]
        first, last = runs(np.bincount(holder, minlength=2 * len(self)))
        self.ties["first_arc"], self.ties["first_onward"], self.ties["last_arc"] = first[::2], first[1::2], last[1::2]

    def _list_bundles(self) -> None:
        """In `members`, each bundle comes after all that it follows."""
        precedence = self.workload.precedence
        bundle = len(precedence.bundles) + np.arange(len(self.row_of))
        bundle[precedence.sequence] = list(precedence.bundle_of.values())
        sequence = np.concatenate([precedence.sequence, np.flatnonzero(bundle >= len(precedence.bundles))])
        self.members = self.row_of[sequence][self.row_of[sequence] != NONE].astype(np.int32)
        own = bundle[self.source]
        first, last = (np.searchsorted(own[self.members], own, side) for side in ("left", "right"))
        # A locked order is never pending, so it cannot stand for its bundle.
        free = np.flatnonzero(np.append(~self.orders["locked"][self.members], True))
        leader = free[np.searchsorted(free, first)]
        self.ties["first_member"], self.ties["last_member"] = first, last
        self.ties["leader"] = self.members[np.where(leader < last, leader, first)]

    def _lay_out_bookings(self) -> None:
        """After each order's two come the timelines' heads, the mates' bookings, and the exits of shared machines."""
        orders, extra = np.arange(len(self)), self.workload.crew_size[self.source] - 1
        self.ties["first_mate"], self.ties["last_mate"] = runs(extra)
        self.mate_order = np.repeat(orders, extra)
        self.mates = table(rows.Mate, len(self.mate_order), home=NONE)
        sharing = np.flatnonzero(self.resources["capacity"][self.orders["machine"]] > 1)
        owners = [np.repeat(orders, 2), np.full(len(self.resources), NONE), self.mate_order, sharing, [NONE]]
        self.owners = np.concatenate(owners).astype(np.int32)  # type: ignore[arg-type]
        self.ties["exit"] = NONE
        self.ties["exit"][sharing] = len(self.owners) - 1 - len(sharing) + np.arange(len(sharing))


def runs(sizes: Ints) -> tuple[Ints, Ints]:
    """Return where each of some runs, laid end to end, begins and ends."""
    return np.cumsum(sizes) - sizes, np.cumsum(sizes)


def _merged(trade: Trade) -> Trade:
    """Make one need of those that leave no choice, so that a large pinned crew has few."""
    named = tuple(team for places in trade if len(places.teams) == places.size for team in places.teams)
    others = [places for places in trade if len(places.teams) != places.size]
    return Trade([*only(named), *others]) if len(set(named)) == len(named) > 0 else trade


def _fits(trade: Trade) -> list[int]:
    if len(trade) == 1:
        return [1] * len(trade.teams)
    fits = dict.fromkeys(trade.teams, 0)
    for need, places in enumerate(trade):
        for team in places.teams:
            fits[team] |= 1 << need
    return list(fits.values())


def _period_table(lists: list[list[Span]]) -> tuple[Table[rows.Period], Ints, Ints]:
    """Return the periods, and where each list begins and ends in them. A list that is shared is written once."""
    spans, first = ALWAYS.copy(), dict[int, int]()
    for periods in lists:
        if id(periods) not in first:
            first[id(periods)] = 0 if periods == ALWAYS else len(spans)
            spans += periods if periods != ALWAYS else ()
    starts, ends = as_array(spans).T
    firsts = np.array([first[id(periods)] for periods in lists], np.int64)
    sizes = np.array([len(periods) for periods in lists], np.int64)
    return table(rows.Period, len(spans), start=starts, end=ends, before=runs(ends - starts)[0]), firsts, firsts + sizes
