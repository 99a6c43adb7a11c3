"""The oracle for tiny plans in whole hours: tries every team and every start, and shares no code with the solver."""


def ways_to_do(plan, order):
    """Yield each (team, hours held as bits) by which the order could be done alone."""
    duration = int(order.duration)
    for team in plan.teams:
        if order.skill in team.skills or team.id in (order.teams or ()):
            until = order.latest_end if team.available_until is None else min(order.latest_end, team.available_until)
            for start in range(int(order.earliest_start), int(until) - duration + 1):
                yield team, ((1 << duration) - 1) << start


def optimum(plan):
    ways = [list(ways_to_do(plan, order)) for order in plan.orders]
    best = float("inf")

    def extend(index, cost, held):
        nonlocal best
        if cost >= best:
            return
        if index == len(ways):
            best = cost
            return
        order = plan.orders[index]
        machine = ("machine", order.machine)
        for team, hours in ways[index]:
            if not hours & (held.get(team.id, 0) | held.get(machine, 0)):
                more = {team.id: held.get(team.id, 0) | hours, machine: held.get(machine, 0) | hours}
                extend(index + 1, cost + (0 if team.id in held else team.cost), held | more)
        extend(index + 1, cost + order.penalty, held)

    extend(0, 0, {})
    return best
