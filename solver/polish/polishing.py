"""Among schedules of the same cost: stay as in the baseline, then be least late, then follow the preference."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solver.engine.construct import complete
from solver.engine.filling import fill
from solver.engine.groups import totals
from solver.engine.problem import Problem, load, unload
from solver.engine.replacing import replace_cheaper
from solver.engine.run import Run, meets
from solver.engine.slabs import confine, cut_slabs, is_torn, set_free, uncut
from solver.engine.state import NONE, Placements, State
from solver.engine.tables import Floats, Ints
from solver.engine.tuning import Tuning
from solver.model.dates import DAY
from solver.model.options import Options
from solver.polish.nudging import nudge_each
from solver.polish.regret import BASELINE, FEW_STOPS, LATENESS, LEVEL, ON_TIME, add_up
from solver.polish.weeks import weeks_of
from solver.workload.measures import measures

PREFERENCES = {"on_time": ON_TIME, "level": LEVEL, "few_stops": FEW_STOPS}
SHARE, LARGE_SHARE = 0.15, 0.3  # of the time limit that is kept back: usually, and if there is much to polish
SECONDS_PER_ORDER = 2e-4
SHORTEST_CYCLE, CYCLE_GROWTH = 500, 4  # shakes
SHAKES_PER_STRAY = 300  # in the first cycle, for each order that is not where a baseline has it
LONGEST_ROUND = 4  # sweeps over the orders, or else a few thousand shakes
INDIFFERENCE = 20  # how much dearer it is to bring work forward in a plan that does not say what is urgent


class Goal(NamedTuple):
    wage: float  # the share of the regret that a million shakes must be expected to take away
    first_heat: float = 0.0
    last_heat: float = 0.0
    force_chance: float = 0.8


GOALS = {
    BASELINE: Goal(1e-6),
    LATENESS: Goal(1e-4, 1.0, 0.02),
    ON_TIME: Goal(0.3),
    LEVEL: Goal(4e-4, force_chance=0.3),
    FEW_STOPS: Goal(3e-4, 0.3, 0.08),
}


def seconds_to_polish(problem: Problem, options: Options, time_limit: float) -> float:
    """Return the time that a search which never ends by itself must leave."""
    has_much = options.prefer != "on_time" or (problem.wishes["due"] < problem.orders["latest"]).any()
    share, per_order = (LARGE_SHARE, 5 * SECONDS_PER_ORDER) if has_much else (SHARE, SECONDS_PER_ORDER)
    free = np.where(problem.wishes["home_team"] == NONE, 1, 0.05).sum()  # few orders of a baseline have strayed
    return float(min(share * time_limit, per_order * (free + SHORTEST_CYCLE)))


def topped_up(problem: Problem, placements: Placements, replacing: bool = False) -> Placements:
    """Add every undone order that simply fits or, if `replacing`, fits in place of a cheaper one."""
    if placements.done.all():
        return placements
    state, dearest_first = problem.new_state(), problem.in_sequence(-problem.orders["worth"])
    load(state, placements)
    fill(state, dearest_first)
    while replacing and replace_cheaper(state, dearest_first):
        fill(state, dearest_first)
    return unload(state)[0]


def polish(problem: Problem, run: Run, prefer: str, tuning: Tuning = Tuning()) -> None:  # noqa: B008  (it is frozen)
    """Improve the run's schedule, goal by goal, until its time is up or none of them pays any more."""
    with ThreadPoolExecutor(run.threads, "polish") as executor:
        polisher = Polisher(problem, run, PREFERENCES[prefer], tuning, executor)
        moves, late, _ = polisher.regret
        if moves:
            polisher.pursue(BASELINE, 0.5)
        if late:
            polisher.rebuild()
            polisher.pursue(LATENESS, 0.85 if prefer == "on_time" else 0.5)
        polisher.pursue(polisher.preference, 1.0)


class Regret(NamedTuple):
    moves: int
    lateness: float
    preference: float


class Polisher:
    def __init__(
        self, problem: Problem, run: Run, preference: int, tuning: Tuning, executor: ThreadPoolExecutor
    ) -> None:
        self.problem, self.run, self.preference, self.executor = problem, run, preference, executor
        self.random = np.random.default_rng(run.seed)
        self.states = [
            problem.new_state(int(seed), run.alarm, tuning) for seed in self.random.integers(1 << 32, size=run.threads)
        ]
        if preference == LEVEL:
            weeks, loads = weeks_of(problem)
            self.states = [replace(state, weeks=weeks, loads=loads.copy()) for state in self.states]
        self.best = run.schedule()
        self.regret = self._regret_of(self.best)
        self.movable = np.flatnonzero(self.best.done & ~problem.orders["locked"])

    def pursue(self, goal: int, share: float) -> None:
        """Shake in cycles that grow, for at most a share of what is left of the run."""
        run, level = self.run, min(goal, ON_TIME)
        wage = GOALS[goal].wage * (INDIFFERENCE if goal == ON_TIME and not _states_wishes(self.problem) else 1)
        ends = run.effort + share * (run.budget - run.effort)
        strays = np.count_nonzero(~self.problem.at_home(self.best)[self.movable])  # in a replan, only they can gain
        shakes, pace = min(len(self.movable), SHAKES_PER_STRAY * int(strays)), 0.0
        while len(self.movable) and self.regret[level] and run.effort < ends and not run.is_over():
            began, before, is_first = run.effort, self.regret[level], not pace
            if pace * shakes * (1 + CYCLE_GROWTH / 2) > ends - began:  # the last cycle takes all the time
                shakes = int((ends - began) / pace) + 1
            self._cycle(goal, max(shakes, SHORTEST_CYCLE), is_first, ends)
            pace = max(run.effort - began, 1e-9) / max(shakes, SHORTEST_CYCLE)
            shakes = CYCLE_GROWTH * max(shakes, SHORTEST_CYCLE)
            gain = 1 - self.regret[level] / before
            if gain < wage * shakes / 1e6 and (not is_first or (goal == ON_TIME and before != self.regret[level])):
                return

    def rebuild(self) -> None:
        """Decode the done orders afresh, by what each loses in a day for the scarce hours that it takes."""
        problem, run, orders = self.problem, self.run, self.problem.orders
        if problem.is_replan:
            return
        leader, hours = problem.ties["leader"], orders["duration"] * problem.crew_size
        backlog = (
            totals(problem.group, hours * self.best.done, problem.team_count)
            / np.bincount(problem.team_group, minlength=problem.team_count).clip(1)
        )[problem.group]
        span = totals(leader, orders["duration"], len(problem))[leader]
        slack = (problem.wishes["due"] - orders["earliest"] - span).clip(0) / backlog.max()

        def build(state: State, knobs: Floats) -> Placements:
            scarcity, patience, brevity = knobs[:3]
            weights = np.exp(knobs[3:])[problem.group] * (backlog / backlog.max() + 0.01) ** scarcity
            loss = totals(leader, problem.wishes["penalty"] * np.exp(-slack * np.exp(patience)), len(problem))
            rate = (loss / totals(leader, hours * weights, len(problem)).clip(1e-9))[leader] / span**brevity
            sequence = problem.in_sequence(-rate, problem.ties["urgency"])
            set_free(state, problem)
            load(state, problem.only_fixed())
            complete(state, sequence[self.best.done[sequence]])
            state.tally["shakes"][0] += len(problem) // 3
            return unload(state)[0]

        knobs, failures, ends = np.zeros(3 + problem.team_count), 0, run.effort + 0.15 * (run.budget - run.effort)
        knobs[:2], allowed = (1.0, 1.5), 3
        while failures < allowed and run.effort < ends and not run.is_over():
            steps = np.append([0.3, 0.3, 0.05], np.full(problem.team_count, 0.2))
            trials = [
                knobs + steps * self.random.normal(size=len(knobs)) * (self.random.random(len(knobs)) < 0.4)
                for _ in self.states
            ]
            failures += 1
            for trial, schedule in zip(trials, list(self.executor.map(build, self.states, trials)), strict=True):
                if self._offer(schedule):
                    knobs, failures, allowed = trial, 0, min(allowed + 10, 60)
            self._count_shakes()

    def _cycle(self, goal: int, shakes: int, is_first: bool, ends: float) -> None:
        """The first cycle only takes what is free. The others cool down."""
        settings, schedule, began, done = GOALS[goal], self.best, self.run.effort, 0
        length = max(
            min(LONGEST_ROUND * len(self.movable), shakes // 8), min(shakes, 2000), min(shakes, len(self.movable))
        )
        while done < shakes and self.run.effort < ends and not self.run.is_over():
            cooled = max(done / shakes, (self.run.effort - began) / (ends - began))
            is_cold = is_first or not settings.first_heat or done + length >= shakes or cooled > 0.95
            heat = 0.0 if is_cold else settings.first_heat * (settings.last_heat / settings.first_heat) ** cooled
            schedule = self._round(schedule, goal, length, 0.0 if is_first else settings.force_chance, heat)
            self._offer(schedule)
            done += length

    def _round(self, schedule: Placements, goal: int, shakes: int, force_chance: float, heat: float) -> Placements:
        problem, halt = self.problem, np.zeros(1, np.bool_)
        threads = self.run.threads if len(self.movable) > SHORTEST_CYCLE else 1
        slabs = cut_slabs(problem, schedule, self.movable, threads, self.random) if threads > 1 else uncut(problem)
        racing = threads == 1 or is_torn(slabs)
        slabs = uncut(problem) if racing else slabs
        turns = [
            self._turns(
                self.movable[slabs.owner[self.movable] == (0 if racing else thread)],
                goal,
                schedule,
                shakes // (1 if racing else threads),
            )
            for thread in range(threads)
        ]

        def nudge(thread: int) -> Placements:
            state = self.states[thread]
            confine(state, problem, schedule, slabs, 0 if racing else thread)
            load(state, schedule)
            state.tally["goal"][0] = goal
            if goal == LEVEL:
                add_up(state)
            nudge_each(state, turns[thread], force_chance, heat, halt)
            return unload(state)[0]

        results = list(self.executor.map(nudge, range(threads)))
        self._count_shakes()
        if racing:
            return min(results, key=self._regret_of) if results[1:] else results[0]
        merged = schedule.copy()
        for thread, result in enumerate(results):
            problem.merge(merged, result, slabs.owner == thread)
        return merged if meets(problem.cost(merged), problem.cost(schedule)) else results[0]

    def _turns(self, orders: Ints, goal: int, schedule: Placements, shakes: int) -> Ints:
        """Go through the orders by time, so that a gap is passed on. Those on their way home begin with the last."""
        if goal == BASELINE:
            orders = orders[
                ~self.problem.at_home(schedule)[orders] & (self.problem.wishes["home_team"][orders] != NONE)
            ]
        home = self.problem.wishes["home"][orders]
        orders = orders[
            np.argsort(np.where(home > schedule.start[orders], -home, schedule.start[orders]), kind="stable")
        ]
        return np.tile(orders, max(round(shakes / len(orders)), 1)) if len(orders) else orders

    def _offer(self, schedule: Placements) -> bool:
        cost, regret = self.problem.cost(schedule), self._regret_of(schedule)
        is_better = meets(cost, self.run.cost) and (regret < self.regret or not meets(self.run.cost, cost))
        if is_better and (schedule.done == self.best.done).all():
            self.best, self.regret = schedule, regret
            self.run.keep(schedule)
            return True
        return False

    def _regret_of(self, schedule: Placements) -> Regret:
        problem, done, state = self.problem, schedule.done, self.states[0]
        moves = np.count_nonzero((problem.wishes["home_team"] != NONE) & done & ~problem.at_home(schedule))
        late = round(
            float((problem.wishes["penalty"] * (schedule.end - problem.wishes["due"]).clip(0))[done].sum() / DAY), 6
        )
        if self.preference == FEW_STOPS:
            stops = measures(problem.workload, problem.source[done], schedule.start[done], schedule.end[done])
            return Regret(int(moves), late, stops.machine_stops)
        load(state, schedule)
        return Regret(int(moves), late, add_up(state)[self.preference == LEVEL])

    def _count_shakes(self) -> None:
        self.run.count(sum(int(state.tally["shakes"][0]) for state in self.states))


def _states_wishes(problem: Problem) -> bool:
    return any(order.priority or order.preferred_start is not None for order in problem.workload.orders)
