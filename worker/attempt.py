"""One worker's hold on a running job, and what becomes of a job whose worker is gone."""

import logging
from collections.abc import Callable

from solver import Progress, Schedule
from worker.job import Job, Record, now, pack
from worker.store import Change, Store

MOST_DEATHS = 3

log = logging.getLogger("wrenchtime")


class Attempt:
    """Every write checks that the job is still this attempt's, so a worker that was given up on changes nothing."""

    def __init__(self, store: Store, job_id: str, ticket: str) -> None:
        self.store, self.job_id, self.ticket = store, job_id, ticket
        self.stop_requested = False
        self.lost = False

    def claim(self) -> Job | None:
        def take(change: Change) -> bool:
            if change.job.status != "queued":
                return False
            change.job.status, change.record.holder = "running", self.ticket
            change.job.started_at = change.job.started_at or now()
            change.renew_lease()
            return True

        record = self._observe(self.store.change(self.job_id, take))
        return record.job if record and not self.lost else None

    def beat(self, progress: Progress | None) -> None:
        def renew(change: Change) -> None:
            change.job.progress = progress or change.job.progress
            change.renew_lease()

        self._write(renew)

    def save(self, schedule: Schedule, progress: Progress | None, then: Callable[[Change], None] | None = None) -> None:
        packed = pack(schedule)

        def keep(change: Change) -> None:
            change.put("schedule", packed)
            change.job.summary, change.job.progress = schedule.summary, progress or change.job.progress
            if then:
                then(change)

        self._write(keep)

    def fail(self, error: str) -> None:
        self._write(lambda change: change.job.end("failed", error))

    def _write(self, edit: Callable[[Change], None]) -> None:
        def if_held(change: Change) -> bool:
            held = change.record.holder == self.ticket and change.job.status == "running"
            if held:
                edit(change)
            return held

        self._observe(self.store.change(self.job_id, if_held))

    def _observe(self, record: Record | None) -> Record | None:
        self.lost = record is None or record.holder != self.ticket
        self.stop_requested = record is not None and record.stop_requested
        return record


def count_death(change: Change) -> None:
    """Queue the job again, unless it has taken too many workers with it."""
    change.record.deaths += 1
    change.record.holder = None
    log.warning("job=%s lost its worker (%d of %d)", change.job.id, change.record.deaths, MOST_DEATHS)
    if change.record.deaths < MOST_DEATHS:
        change.enqueue(at_front=True)
    else:
        change.job.end("failed", f"Its worker died {MOST_DEATHS} times, perhaps for lack of memory.")


def recover(store: Store) -> None:
    """Queue again each job whose lease has run out, or that a worker took from the queue and never started."""

    def rescue(change: Change) -> bool:
        if change.job.status == "running" and not change.leased:
            count_death(change)
            return True
        if change.job.status == "queued" and store.queue.get_job_position(change.record.ticket) is None:
            change.enqueue(at_front=True)  # at worst it is queued twice, and only one claim can win
            return True
        return False

    for job_id in store.active_ids():
        store.change(job_id, rescue)
