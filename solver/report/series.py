"""A name that a dated schedule shares with its replans, and with no other plan's schedule."""

import hashlib

from solver.model.schedule import Schedule
from solver.workload.workload import Workload


def series_of(workload: Workload, baseline: Schedule | None) -> str | None:
    """A dated baseline without one is from a release that knew none, so its replans have none either."""
    if not workload.dates.dated:
        return None
    if baseline and (baseline.series or any(row.start_at for row in baseline.assignments[:1])):
        return baseline.series
    names = [workload.plan.name, workload.dates.origin, list(workload.team_index), workload.machines.names]
    digest = hashlib.sha256(repr(names).encode())
    digest.update("\n".join([f"{order.id} {order.description}" for order in workload.orders]).encode())
    for column in (workload.machines.of, workload.earliest, workload.latest, workload.duration, workload.penalty):
        digest.update(column.tobytes())
    return digest.hexdigest()[:16]
