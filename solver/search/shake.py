"""The shake: lift a few orders around an undone one, and decode them again in a new sequence."""

import math

from solver.engine.bundles import HIRE_IF_STUCK, HIRED_ONLY, reinsert_in_turn
from solver.engine.chance import below, between, uniform
from solver.engine.jit import entry_kernel, inline_kernel, kernel
from solver.engine.journal import commit, keep_as_best, rehire, roll_back, set_waiting
from solver.engine.lifting import (
    BY_LOT,
    BY_PENALTY,
    BY_START,
    begin_batch,
    enlist,
    lift,
    lift_span,
    lift_string,
    pick_hired_team,
    sort_batch,
)
from solver.engine.squeeze import ANYWHERE, insert
from solver.engine.state import BACKWARDS, BATCH_SIZE, EPSILON, FORWARDS, NEVER, NONE, State
from solver.engine.tables import Flags, Ints
from solver.engine.timelines import book, booking_after, clash, crew_size, is_done, stake_in
from solver.engine.working_time import first_fit, last_fit
from solver.search.forcing import force_in

MACHINE_PEERS = 8


@kernel
def lift_around(state: State, order: int, size: int) -> int:
    """Lift what the order's machine and some of its teams hold at a time in its window. Return that time."""
    work = state.orders[order]
    anchor = between(state, work.earliest, work.latest)
    for _ in range(between(state, 1, min(state.tuning[0].most_teams, work.last_team - work.first_team))):
        team = pick_hired_team(state, order)
        if team != NONE:
            lift_string(state, team, anchor, between(state, 1, size))
    if uniform(state) < state.tuning[0].machine_chance:
        lift_string(state, work.machine, anchor, between(state, 1, size))
    return anchor


@kernel
def draw_slot(state: State, order: int, team: int, time: int) -> tuple[int, int]:
    """Return the team's slot for the order from `time` on, or else its last, or NEVER twice."""
    work = state.orders[order]
    slot = first_fit(state, order, team, time)
    if slot[1] > work.latest:
        slot = last_fit(state, order, team, work.latest)
    return slot if slot[0] >= work.earliest else (NEVER, NEVER)


@inline_kernel
def draw_start(state: State, order: int) -> int:
    work = state.orders[order]
    start = between(state, work.earliest - work.duration // 2, work.latest - work.duration // 2)
    return min(max(start, work.earliest), work.latest - work.duration)


@kernel
def clear_slot(state: State, order: int) -> int:
    """Lift all that keeps the order from one random slot with one crew. Return the slot's start."""
    time = draw_start(state, order)
    for _ in range(1 if state.orders[order].simple else 2 * crew_size(state, order) - 1):
        team = pick_hired_team(state, order)
        start, end = draw_slot(state, order, team, time) if team != NONE else (NEVER, NEVER)
        if start != NEVER:
            time = start
            lift_span(state, team, start, end)
            lift_span(state, state.orders[order].machine, start, end)
    return time


@kernel
def evict_cheapest(state: State, order: int) -> int:
    """Weigh a slot with each of the order's teams, and give it the one whose holders weigh least. Return its start."""
    work, count = state.orders[order], state.orders[order].last_team - state.orders[order].first_team
    chosen, least, start, end, first = NONE, float(NEVER), work.earliest, 0, below(state, count)
    for turn in range(first, first + max(count, state.tuning[0].slots_to_weigh)):
        team = state.qualified[work.first_team + turn % count]
        if state.resources[team].hired:
            time = draw_start(state, order)
            if work.latest - work.earliest > work.duration:  # begin where a booking ends, so as not to cut into it
                time = max(state.bookings[state.bookings[booking_after(state, team, time)].previous].end, work.earliest)
            slot = draw_slot(state, order, team, time)
            stake = stake_in(state, team, slot[0], slot[1]) if slot[0] != NEVER else least
            if stake < least:
                stake += stake_in(state, work.machine, slot[0], slot[1])
                if stake < least:
                    chosen, least, (start, end) = team, stake, slot
    if chosen != NONE:
        lift_span(state, chosen, start, end)
        lift_span(state, work.machine, start, end)
        if clash(state, chosen, start, end)[0] == clash(state, work.machine, start, end)[0] == NEVER:
            book(state, order, chosen, start, end)
    return start


@kernel
def lift_slice(state: State, order: int, size: int) -> None:
    """Lift all that any of the order's teams hold for a while, so that crews can form anew and sequences close up."""
    work = state.orders[order]
    reach = int(work.duration * size * state.tuning[0].slice_reach * uniform(state))
    anchor = between(state, work.earliest, work.latest)
    for listed in range(work.first_team, work.last_team):
        lift_span(state, state.qualified[listed], anchor - reach, anchor + reach)


@inline_kernel
def is_spare(state: State, order: int) -> bool:
    work = state.orders[order]
    return not (is_done(state, order) or work.in_undo or work.locked)


@kernel
def enlist_peers(state: State, focus: int, draws: int) -> None:
    """Add undone orders of the focus's teams or machine whose windows meet the freed time."""
    tally, near = state.tally[0], state.orders[focus]
    for draw in range(draws):
        on_machine = draw % 4 == 0
        reach = MACHINE_PEERS if on_machine else near.peers
        rank = (near.machine_rank if on_machine else focus) + between(state, -reach, reach)
        if 0 <= rank < len(state.orders) and tally.batch_size < BATCH_SIZE:
            peer = state.by_machine[rank] if on_machine else rank
            work = state.orders[peer]
            if is_spare(state, peer) and work.earliest < tally.span_end and work.latest > tally.span_start:
                enlist(state, peer, False)


@kernel
def enlist_relatives(state: State) -> None:
    """Add the undone bundles that are linked to those in the batch: one may be worth doing only for the others.

    Now and then, lift those that are done and linked to the focus, since they may leave it no room.
    """
    entry, tally, lifts = 0, state.tally[0], below(state, 2)
    while entry < tally.batch_size:
        bundle, entry = state.ties[state.batch[entry].order], entry + 1
        for index in range(bundle.first_member, bundle.last_member):
            ties = state.ties[state.members[index]]
            for arc in range(ties.first_arc, ties.last_arc):
                if is_spare(state, state.arcs[arc].other) and tally.batch_size < BATCH_SIZE // 2:
                    enlist(state, state.arcs[arc].other, False)
                elif lifts and entry == 1:
                    lift(state, state.arcs[arc].other)


@kernel
def hire_for(state: State, order: int, anchor: int, preference: int) -> bool:
    """Try a simple order that fits nowhere with a new team."""
    work = state.orders[order]
    first = below(state, work.last_team - work.first_team)
    team = state.qualified[work.first_team + first]
    if state.resources[team].hired or state.resources[team].cost >= work.weight:
        return False
    rehire(state, team, True)
    placed = insert(state, order, first, anchor, preference)
    rehire(state, team, placed)
    return placed


@kernel
def decode_batch(state: State, anchor: int, direction: int, allowance: float) -> bool:
    """Insert the batch in turn. Give up, with False, once it must lose more weight and wages than `allowance`."""
    batch, tally = state.batch, state.tally[0]
    for entry in range(tally.batch_size):
        order = batch[entry].order
        if not batch[entry].lifted:
            allowance += state.orders[order if state.orders[order].simple else state.ties[order].leader].weight
    preference, wages = below(state, ANYWHERE + 1), tally.wages
    for entry in range(tally.batch_size):
        order, may_hire = batch[entry].order, tally.may_hire and tally.wages == wages
        work = state.orders[order]
        roams = batch[entry].lifted and uniform(state) < state.tuning[0].roam_chance
        if work.simple and is_done(state, order):
            continue
        if work.simple:
            first = below(state, work.last_team - work.first_team)
            if roams and insert(state, order, first, between(state, work.earliest, work.latest), preference):
                continue
            if not (
                insert(state, order, first, anchor, preference)
                or (may_hire and hire_for(state, order, anchor, preference))
            ):
                allowance -= work.weight
        else:
            allowance -= reinsert_in_turn(state, order, direction, HIRE_IF_STUCK if may_hire else HIRED_ONLY)
        if allowance < tally.wages - wages - EPSILON:
            return False
    return True


@kernel
def lift_nearby(state: State, focus: int, size: int, direction: int, peers: int) -> int:
    """Fill the batch from around a time in the focus's window, and put it in a sequence. Return that time."""
    tuning = state.tuning[0]
    clears = uniform(state) < tuning.clearing_chance
    anchor = clear_slot(state, focus) if clears else lift_around(state, focus, size)
    if uniform(state) < tuning.second_site_chance:
        lift_around(state, state.batch[below(state, state.tally[0].batch_size)].order, size)
    enlist_peers(state, focus, peers)
    focus_first = clears or uniform(state) < tuning.focus_first_chance
    sort_batch(state, int(focus_first), between(state, BY_PENALTY, BY_LOT), direction)
    return anchor


@kernel
def lift_for_bundle(state: State, leader: int, size: int, direction: int) -> int:
    """Fill the batch in one of three ways, around one of the bundle's orders. Return a time near it."""
    tally, tuning, bundle, way = state.tally[0], state.tuning[0], state.ties[leader], uniform(state)
    focus = state.members[between(state, bundle.first_member, bundle.last_member - 1)]
    tally.whim = tuning.whim * below(state, 2)
    enlist_relatives(state)
    if way > tuning.slice_chance + tuning.force_chance:
        return lift_nearby(state, focus, size, direction, tuning.bundle_draws)
    tally.whole_chance = 0.0
    if way < tuning.slice_chance:
        tally.blur = tuning.blur * state.orders[focus].duration * uniform(state)
        lift_slice(state, focus, size)
        enlist_peers(state, focus, tuning.bundle_draws)
        sort_batch(state, 0, BY_START, direction)
    else:
        state.batch[0].order = force_in(state, leader, BACKWARDS if below(state, 2) else FORWARDS)
        enlist_peers(state, state.batch[below(state, tally.batch_size)].order, tuning.bundle_draws)
        sort_batch(state, 1, between(state, BY_PENALTY, BY_LOT), direction)
    return tally.span_start


@inline_kernel
def chance_to_evict(state: State, order: int) -> float:
    """The less an order can move in time, the more it matters which team it takes."""
    work, tuning = state.orders[order], state.tuning[0]
    tightness = (work.duration / (work.latest - work.earliest)) ** 4
    return tuning.evict_chance + (tuning.tight_evict_chance - tuning.evict_chance) * tightness


@kernel
def shake(state: State, focus: int, size: int, temperature: float) -> None:
    """Rebuild the schedule around an undone order. A worse result stays by the rule of annealing."""
    tally, tuning = state.tally[0], state.tuning[0]
    tally.shakes += 1
    tally.span_start, tally.span_end = state.orders[focus].latest, 0
    direction = BACKWARDS if uniform(state) < tuning.backwards_chance else FORWARDS
    begin_batch(state, tuning.whole_chance)
    enlist(state, focus, False)
    if state.orders[focus].simple and uniform(state) < chance_to_evict(state, focus):
        anchor = evict_cheapest(state, focus)
        enlist_peers(state, focus, tuning.bundle_draws)
        sort_batch(state, 1, between(state, BY_PENALTY, BY_LOT), direction)
    elif state.orders[focus].simple:
        anchor = lift_nearby(state, focus, size, direction, tuning.peer_draws)
    else:
        anchor = lift_for_bundle(state, focus, size, direction)
    if decode_batch(state, anchor, direction, -temperature * math.log(1 - uniform(state))):
        commit(state)
    else:
        roll_back(state)


@inline_kernel
def pick_waiting(state: State) -> int:
    return int(state.waiting[below(state, state.tally[0].waiting_size)])


@entry_kernel
def anneal(state: State, targets: Ints, shakes: int, heat: float, halt: Flags) -> None:
    """Shake around the undone `targets`: harder after each failure, gently again after a success."""
    tally = state.tally[0]
    for order in targets:
        set_waiting(state, order, True)
    size, entry, last = 1, 0, tally.shakes + shakes
    while tally.shakes < last and tally.waiting_size > 0 and not (state.alarm[0] or halt[0]):
        # Targets near each other in the list are near in memory, and their timelines still in the cache.
        stride = tally.waiting_size if tally.shakes % state.tuning[0].shakes_per_visit == 0 else 3
        entry = (entry + below(state, stride)) % tally.waiting_size
        focus, before = state.waiting[entry], tally.cost
        shake(state, focus, size, heat * state.orders[focus].stake)
        size = 1 if tally.cost < before - EPSILON else size % state.tuning[0].largest_shake + 1
        if tally.cost < tally.best_cost + EPSILON:
            keep_as_best(state)
