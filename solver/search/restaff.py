"""The neighbourhood of staffing: dismiss or hire teams, repair, and keep the result if it is no worse."""

from solver.engine.bundles import HIRED_ONLY, RUINOUS, lift_bundle, reinsert_in_turn
from solver.engine.chance import below, between
from solver.engine.jit import entry_kernel, kernel
from solver.engine.journal import commit, keep_as_best, put_back, roll_back, set_waiting, take_off, touch
from solver.engine.squeeze import ROOMIEST, insert
from solver.engine.state import ALONE, EPSILON, FORWARDS, NONE, SETTLED, WHOLE, State
from solver.engine.tables import Flags, Ints
from solver.engine.timelines import head, is_done, is_idle, set_hired
from solver.search.shake import pick_waiting, shake

MOVES_PER_SHAKE = 4  # a trial moves whole teams' work, which counts towards an iteration limit


@kernel
def empty_team(state: State, team: int) -> None:
    while not is_idle(state, team):
        order = state.bookings[state.bookings[head(state, team)].next].order
        take_off(state, order)
        state.orders[order].pending = SETTLED if state.orders[order].simple else ALONE


@kernel
def insert_touched(state: State) -> bool:
    """Return False if an order that is locked has lost what it depends on."""
    lost = 0.0
    for entry in range(state.tally[0].undo_size):
        order = state.undo[entry].order
        work, was_done = state.orders[order], state.undo[entry].team != NONE
        if not work.simple:
            loss = reinsert_in_turn(state, order, FORWARDS, HIRED_ONLY)
            lost += loss if was_done else 0.0
            continue
        first = below(state, work.last_team - work.first_team)
        for anchor in (state.undo[entry].start, between(state, work.earliest, work.latest)):
            if not is_done(state, order):
                insert(state, order, first, anchor, ROOMIEST)
    return lost < RUINOUS


@kernel
def repair(state: State, shakes: int) -> None:
    """Shake until the schedule beats the best. An order gains weight with each turn, and so displaces others."""
    tally = state.tally[0]
    for attempt in range(shakes):
        if tally.cost < tally.best_cost - EPSILON or tally.waiting_size == 0 or state.alarm[0]:
            return
        focus = pick_waiting(state)
        shake(state, focus, attempt % state.tuning[0].largest_shake + 1, 0.0)
        touch(state, focus)  # so that the trail lists every order whose weight has changed
        commit(state)
        state.orders[focus].weight += state.tuning[0].impatience * state.orders[focus].worth


@entry_kernel
def restaff(state: State, teams: Ints, dismissed: Ints, hired: Ints, targets: Ints, shakes: int, margin: float) -> bool:
    """Try the best schedule with others of a pool's `teams`, aiming also at the undone `targets`.

    Keep the result, and return True, if it costs less than the best plus `margin`.
    """
    tally = state.tally[0]
    for team in dismissed:
        empty_team(state, team)
        set_hired(state, team, False)
    for team in hired:
        set_hired(state, team, True)
    for order in targets:
        touch(state, order)
        set_waiting(state, order, True)
        if not state.orders[order].simple:
            lift_bundle(state, order, WHOLE)
    is_sound = insert_touched(state)
    tally.shakes += tally.undo_size // MOVES_PER_SHAKE
    if is_sound:
        commit(state)
    else:
        roll_back(state)
    if is_sound and tally.waiting_size <= shakes + len(targets):
        repair(state, shakes)

    for entry in range(tally.trail_size):
        work = state.orders[state.trail[entry].order]
        work.weight = work.worth
    while tally.waiting_size > 0:
        set_waiting(state, state.waiting[0], False)
    hire_the_busy(state, teams)
    kept = is_sound and tally.cost < tally.best_cost + margin
    if not kept:
        put_back(state, state.trail, tally.trail_size, True)
        hire_the_busy(state, teams)
    keep_as_best(state)
    return kept


@kernel
def hire_the_busy(state: State, teams: Ints) -> None:
    for team in teams:
        set_hired(state, team, not is_idle(state, team))


@entry_kernel
def mend(state: State, targets: Ints, shakes: int, patience: int, halt: Flags) -> None:
    """Try to fit in the undone `targets` one by one, and leave no trace of a try that lowers no cost."""
    tally, nobody = state.tally[0], targets[:0]
    last = tally.shakes + shakes
    while tally.shakes < last and len(targets) and not (state.alarm[0] or halt[0]):
        entry = below(state, len(targets))
        tally.shakes += 1
        if not is_done(state, targets[entry]):
            restaff(state, nobody, nobody, nobody, targets[entry : entry + 1], between(state, 1, patience), -EPSILON)
