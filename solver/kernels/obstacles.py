"""What keeps an undone order out of a finished schedule."""

from solver.kernels.decoder import earliest_slot
from solver.kernels.jit import entry_kernel, kernel
from solver.kernels.state import EPSILON, NEVER, NONE, State
from solver.kernels.tables import Ints
from solver.kernels.timelines import book, booking_after, is_done, set_hired
from solver.kernels.working_time import first_fit

MACHINE_BUSY, TEAMS_BUSY = -1, -2  # any other obstacle is the cost of the team with that index


@kernel
def cheapest_offer(state: State, order: int) -> tuple[int, float, int, int]:
    """Return the team that could add the order for the least extra cost, that cost, and the slot."""
    work = state.orders[order]
    chosen, price, start, end = NONE, 0.0, NEVER, NEVER
    for listed in range(work.first_team, work.last_team):
        team = state.qualified[listed]
        its_price = 0.0 if state.resources[team].hired else state.resources[team].cost
        if chosen == NONE or its_price < price:
            slot = earliest_slot(state, order, team, work.earliest, NEVER, NEVER)
            if slot[0] != NEVER:
                chosen, price, (start, end) = team, its_price, slot
    return chosen, price, start, end


@entry_kernel
def fill(state: State, permutation: Ints) -> None:
    """Add each undone order that fits as things stand and is worth it, so that every excuse is true."""
    hiring = True
    while hiring:  # a new team may have room for orders that were not worth hiring it
        hiring = False
        for order in permutation:
            if not is_done(state, order):
                team, price, start, end = cheapest_offer(state, order)
                if team != NONE and price < state.orders[order].penalty + EPSILON:
                    hiring |= not state.resources[team].hired
                    book(state, order, team, start, end)
                    set_hired(state, team, True)


@kernel
def machine_has_room(state: State, order: int, team: int) -> bool:
    work = state.orders[order]
    time = work.earliest
    while True:
        start, end = first_fit(state, order, team, time)
        if end > work.latest:
            return False
        holder = state.bookings[booking_after(state, work.machine, start)]
        if holder.start >= end:
            return True
        time = holder.end


@entry_kernel
def find_obstacles(state: State, undone: Ints, obstacles: Ints) -> None:
    for entry, order in enumerate(undone):
        obstacles[entry] = cheapest_offer(state, order)[0]
        if obstacles[entry] == NONE:
            obstacles[entry] = MACHINE_BUSY
            for listed in range(state.orders[order].first_team, state.orders[order].last_team):
                if machine_has_room(state, order, state.qualified[listed]):
                    obstacles[entry] = TEAMS_BUSY
                    break
