"""Fit a simple order into a timeline by pushing its simple neighbours aside, each within its own window."""

from solver.engine.chance import uniform
from solver.engine.jit import inline_kernel, kernel
from solver.engine.journal import touch
from solver.engine.state import NEVER, NONE, State
from solver.engine.timelines import book, booking_after, head, team_of
from solver.engine.working_time import first_fit, last_fit, time_worked

PLACED, NO_ROOM, CROSSED = 0, 1, 2  # CROSSED: there was room, but the other resource was busy
EARLIEST, LATEST, ROOMIEST, ANYWHERE = 0, 1, 2, 3


@inline_kernel
def shares(state: State, booking: int, resource: int) -> bool:
    """Say whether the order behind this booking holds `resource` by its other booking."""
    return booking < 2 * len(state.orders) and state.bookings[booking ^ 1].resource == resource


@inline_kernel
def earliest_end(state: State, booking: int, time: int) -> int:
    """Return how early the booking could end if its own timeline were free from `time`."""
    order = state.bookings[booking].order
    if not state.orders[order].simple:
        return state.bookings[booking].end
    crossing = state.bookings[booking ^ 1].previous
    if not shares(state, crossing, state.bookings[booking].resource):
        time = max(time, state.bookings[crossing].end)
    time = max(time, state.orders[order].earliest)
    if time >= state.bookings[booking].start:
        return state.bookings[booking].end
    return first_fit(state, order, team_of(state, order), time)[1]


@inline_kernel
def latest_start(state: State, booking: int, time: int) -> int:
    """Return how late the booking could start if its own timeline were free up to `time`."""
    order = state.bookings[booking].order
    if not state.orders[order].simple:
        return state.bookings[booking].start
    crossing = state.bookings[booking ^ 1].next
    if not shares(state, crossing, state.bookings[booking].resource):
        time = min(time, state.bookings[crossing].start)
    time = min(time, state.orders[order].latest)
    if time <= state.bookings[booking].end:
        return state.bookings[booking].start
    return last_fit(state, order, team_of(state, order), time)[0]


@inline_kernel
def find_walls(state: State, order: int, resource: int, anchor: int) -> tuple[int, int, int]:
    """Return the two bookings between which others may be pushed, and the idle time between them."""
    work, bookings, ring = state.orders[order], state.bookings, head(state, resource)
    right = booking_after(state, resource, anchor)
    left = bookings[right].previous
    busy, beyond = 0, 0
    for _ in range(state.tuning[0].sight):
        beyond += bookings[left].end <= work.earliest
        if left == ring or beyond > state.tuning[0].reach:
            break
        busy += state.orders[bookings[left].order].duration
        left = bookings[left].previous
    beyond = 0
    for _ in range(state.tuning[0].sight):
        beyond += bookings[right].start >= work.latest
        if right == ring or beyond > state.tuning[0].reach:
            break
        busy += state.orders[bookings[right].order].duration
        right = bookings[right].next
    opens, closes = bookings[left].end, bookings[right].start
    is_unbroken = work.plain or resource == work.machine
    return left, right, (closes - opens if is_unbroken else time_worked(state, resource, opens, closes)) - busy


@inline_kernel
def slot_in_gap(state: State, order: int, team: int, resource: int, time: int, limit: int) -> tuple[int, int]:
    """Return the first slot in [time, limit] at which the order's other resource is free too."""
    other = state.orders[order].machine if resource == team else team
    crossing = booking_after(state, other, time)
    while True:
        start, end = first_fit(state, order, team, time)
        if end > limit:
            return NEVER, NEVER
        if state.bookings[crossing].start >= end:
            return start, end
        if not shares(state, crossing, resource):  # one that does is pushed along
            time = max(start, state.bookings[crossing].end)
        crossing = state.bookings[crossing].next


@inline_kernel
def shift(state: State, order: int, start: int, end: int) -> None:
    touch(state, order)
    for booking in (2 * order, 2 * order + 1):
        state.bookings[booking].start, state.bookings[booking].end = start, end


@kernel
def push_aside(state: State, after: int, start: int, end: int) -> None:
    """Clear [start, end) in front of the booking `after`."""
    before = state.bookings[after].previous
    while state.bookings[before].end > start:
        start, its_end = last_fit(state, before >> 1, team_of(state, before >> 1), start)
        shift(state, before >> 1, start, its_end)
        before = state.bookings[before].previous
    while state.bookings[after].start < end:
        its_start, end = first_fit(state, after >> 1, team_of(state, after >> 1), end)
        shift(state, after >> 1, its_start, end)
        after = state.bookings[after].next


@inline_kernel
def appeal(state: State, preference: int, start: int, room: int) -> float:
    if preference == EARLIEST:
        return -start
    if preference == LATEST:
        return start
    return room if preference == ROOMIEST else uniform(state)


@kernel
def squeeze_in(state: State, order: int, team: int, resource: int, anchor: int, preference: int) -> int:
    """Give the order to the team near `anchor`, pushing along `resource`: the team or the machine."""
    work, bookings, row = state.orders[order], state.bookings, state.row
    left, right, idle = find_walls(state, order, resource, anchor)
    if idle < work.duration:
        return NO_ROOM

    size, booking = 0, bookings[left].next
    row[0].booking, row[0].earliest_end = left, bookings[left].end
    while booking != right and row[size].earliest_end + work.duration <= work.latest:
        size += 1
        row[size].booking = booking
        row[size].earliest_end = earliest_end(state, booking, row[size - 1].earliest_end)
        booking = bookings[booking].next
    limit, last = bookings[right].start, bookings[right].previous
    while last != row[size].booking:
        limit, last = latest_start(state, last, limit), bookings[last].previous

    outcome, best, after, start, end = NO_ROOM, -1.0 * NEVER, NONE, 0, 0
    for gap in range(size, -1, -1):
        opens, closes = max(row[gap].earliest_end, work.earliest), min(limit, work.latest)
        if closes - opens >= work.duration:
            outcome = CROSSED
            liking = appeal(state, preference, opens, closes - opens)
            if liking > best:
                # Pushing the earlier neighbours is the last resort: it spends their slack.
                unpushed = min(bookings[row[gap].booking].end, last_fit(state, order, team, closes)[0])
                slot = slot_in_gap(state, order, team, resource, max(opens, unpushed), closes)
                if slot[0] == NEVER and unpushed > opens:
                    slot = slot_in_gap(state, order, team, resource, opens, closes)
                if slot[0] != NEVER:
                    best, after, (start, end) = liking, bookings[row[gap].booking].next, slot
        if gap == 0 or limit < work.earliest + work.duration:
            break
        limit = latest_start(state, row[gap].booking, limit)
    if after == NONE:
        return outcome
    push_aside(state, after, start, end)
    touch(state, order)
    book(state, order, team, start, end)
    return PLACED


@inline_kernel
def is_barred(state: State, order: int, resource: int) -> bool:
    """Say whether another order holds the resource at a time that both must cover, wherever they are pushed."""
    work = state.orders[order]
    opens, closes = work.latest - work.duration, work.earliest + work.duration
    if opens >= closes:
        return False
    booking = state.bookings[booking_after(state, resource, opens)]
    if booking.start >= closes:
        return False
    other = state.orders[booking.order]
    return not other.simple or (other.latest - other.duration < closes and other.earliest + other.duration > opens)


@kernel
def insert(state: State, order: int, first: int, anchor: int, preference: int) -> bool:
    """Give the order to the first hired team that has room near `anchor`, from its `first`-th on."""
    work = state.orders[order]
    anchor = min(max(anchor, work.earliest), work.latest)
    count = 0 if is_barred(state, order, work.machine) else work.last_team - work.first_team
    for turn in range(first, first + count):
        team = state.qualified[work.first_team + (turn if turn < count else turn - count)]
        if state.resources[team].hired and not is_barred(state, order, team):
            outcome = squeeze_in(state, order, team, team, anchor, preference)
            if outcome == CROSSED:
                outcome = squeeze_in(state, order, team, work.machine, anchor, preference)
            if outcome == PLACED:
                return True
    return False
