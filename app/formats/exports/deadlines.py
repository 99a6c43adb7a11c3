"""When an order is due, and how late it is."""

from solver import Assignment, Order
from solver.toolkit import DAY, FOREVER, Workload, to_seconds


def due_of(workload: Workload, order: Order) -> int | None:
    """Return the second as the plan gives it, which for overdue work lies before the plan's start."""
    return None if order.due is None else min(max(workload.dates.end_of(order.due), -FOREVER), FOREVER)


def days_late(workload: Workload, done: Assignment) -> float | None:
    """They count from the due date that stands beside them, even if that lies before the plan's start."""
    due = due_of(workload, workload.orders[workload.order_index[done.order]])
    return (end - due) / DAY if due is not None and (end := to_seconds(done.end)) > due else None
