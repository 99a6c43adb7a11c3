"""The list of rules, and the door to them."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from solver.checker import order_rules, schedule_rules
from solver.checker.done import Done
from solver.model.faults import quote
from solver.model.options import Options
from solver.model.plan import Plan
from solver.model.schedule import Schedule
from solver.workload.baseline import slots_in
from solver.workload.commitments import Commitments
from solver.workload.workload import Workload

ORDER_RULES: dict[str, Callable[[Workload, Done], order_rules.Breaches]] = {
    "qualification": order_rules.qualification,
    "machine": order_rules.machine,
    "window": order_rules.window,
    "duration": order_rules.duration,
    "working_time": order_rules.working_time,
    "downtime": order_rules.downtime,
    "shutdown": order_rules.shutdown,
    "pauses": order_rules.pauses,
    "pin": order_rules.pin,
    "dates": order_rules.dates,
    "precedence": order_rules.precedence,
}
SCHEDULE_RULES: dict[str, Callable[[Workload, Done], Iterator[str]]] = {
    "work_order": schedule_rules.whole_work_orders,
    "team_overlap": schedule_rules.team_overlaps,
    "machine_overlap": schedule_rules.machine_overlaps,
    "summary": schedule_rules.summary,
}


class Violation(NamedTuple):
    rule: str
    message: str

    def __str__(self) -> str:
        return f"{self.rule}: {self.message}"


def check(
    plan: Plan, schedule: Schedule, options: Options | None = None, *, baseline: Schedule | None = None
) -> list[Violation]:
    """Return every rule that the schedule breaks: none, if it is valid.

    Given the options and the baseline of a replan, it checks the frozen time too.
    """
    workload, frozen_until = Workload(plan), options.frozen_until if options else None
    commitments = None if frozen_until is None else Commitments(workload, frozen_until, baseline)
    if commitments and commitments.required and schedule.warnings not in ([], commitments.warnings):
        # Only a search can tell that the rest of a frozen work order finds no room, so take its warning's word.
        slots = slots_in(workload, schedule)
        moved = [order for order, slot in commitments.fixed.items() if slots.get(order) != slot]
        stranded = commitments.required & workload.precedence.needed_by(moved).keys()
        commitments = Commitments(workload, frozen_until, baseline, stranded)
    return list(violations(workload, Done(workload, schedule), commitments))


def violations(workload: Workload, done: Done, commitments: Commitments | None) -> Iterator[Violation]:
    for message in schedule_rules.listing(workload, done):
        yield Violation("listing", message)
    for name, order_rule in ORDER_RULES.items():
        for entry, fault in order_rule(workload, done):
            yield Violation(name, f"Order {quote(done.rows[entry].order)} {fault}.")
    for name, rule in SCHEDULE_RULES.items():
        yield from (Violation(name, message) for message in rule(workload, done))
    for message in schedule_rules.frozen_time(commitments, done) if commitments and commitments.opens else ():
        yield Violation("frozen", message)
