"""One worker's hold on a running job."""

from collections.abc import Callable

from solver import Progress, Schedule
from worker.job import Job, Record, now, pack
from worker.store import Change, Store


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
