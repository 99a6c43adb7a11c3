"""The decoder: orders take, in turn, the earliest time at which their machine and a team are free."""

from solver.kernels.jit import entry_kernel, inline_kernel, kernel
from solver.kernels.state import NEVER, NONE, State
from solver.kernels.tables import Flags, Ints
from solver.kernels.timelines import book, booking_after, head, set_hired
from solver.kernels.working_time import first_fit


@inline_kernel
def earliest_slot(state: State, order: int, team: int, time: int, before: int, patience: int) -> tuple[int, int]:
    """Return the team's first free slot for the order that starts in [time, before), or NEVER twice.

    The search gives up after passing `patience` bookings.
    """
    work, bookings = state.orders[order], state.bookings
    on_team, on_machine = booking_after(state, team, time), booking_after(state, work.machine, time)
    for _ in range(patience):
        start, end = first_fit(state, order, team, time)
        if end > work.latest or start >= before:
            break
        if bookings[on_team].start < end:
            time, on_team = max(start, bookings[on_team].end), bookings[on_team].next
        elif bookings[on_machine].start < end:
            time, on_machine = max(start, bookings[on_machine].end), bookings[on_machine].next
        else:
            return start, end
    return NEVER, NEVER


@kernel
def decode_order(state: State, order: int) -> int:
    """Place the order at its earliest start, with the first team listed on a tie. Return that team."""
    work = state.orders[order]
    chosen, start, end = NONE, NEVER, NEVER
    for listed in range(work.first_team, work.last_team):
        team = state.qualified[listed]
        its_start, its_end = earliest_slot(state, order, team, work.earliest, start, NEVER)
        if its_start < start:
            chosen, start, end = team, its_start, its_end
            if start == work.earliest:
                break
    if chosen != NONE:
        book(state, order, chosen, start, end)
        set_hired(state, chosen, True)
    return chosen


@entry_kernel
def decode(state: State, permutation: Ints) -> None:
    for order in permutation:
        if state.alarm[0]:
            return
        decode_order(state, order)


@inline_kernel
def last_end(state: State, resource: int) -> int:
    return state.bookings[state.bookings[head(state, resource)].previous].end


@entry_kernel
def find_possible(state: State, possible: Flags) -> None:
    """Flag the orders that some team could do if there were no other work."""
    for order in range(len(state.orders)):
        work = state.orders[order]
        for listed in range(work.first_team, work.last_team):
            if first_fit(state, order, state.qualified[listed], work.earliest)[1] <= work.latest:
                possible[order] = True
                break
