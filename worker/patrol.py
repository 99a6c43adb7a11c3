"""Finds the jobs that no worker is looking after, and queues them again."""

import logging

from worker.store import Change, Store

MOST_DEATHS = 3

log = logging.getLogger("wrenchtime")


def count_death(change: Change) -> None:
    """Queue the job again, unless it has taken too many workers with it."""
    change.record.deaths += 1
    change.record.holder = None
    log.warning("job=%s lost its worker (%d of %d)", change.job.id, change.record.deaths, MOST_DEATHS)
    if change.record.deaths < MOST_DEATHS:
        change.enqueue(at_front=True)
    else:
        change.job.end("failed", f"Its worker died {MOST_DEATHS} times, perhaps for lack of memory.")


class Patrol:
    """A job must look abandoned on two rounds in a row: after an outage, a live worker needs a moment to show it."""

    def __init__(self, store: Store) -> None:
        self.store = store
        self.suspects: set[str] = set()  # tickets

    def go_round(self) -> None:
        suspects, self.suspects = self.suspects, set()

        def rescue(change: Change) -> bool:
            record, status = change.record, change.job.status
            lease_ran_out = status == "running" and not change.leased
            never_started = status == "queued" and self.store.queue.get_job_position(record.ticket) is None
            if not (lease_ran_out or never_started):
                return False
            if record.ticket not in suspects:
                self.suspects.add(record.ticket)
                return False
            if lease_ran_out:
                count_death(change)
            else:
                change.enqueue(at_front=True)  # at worst it is queued twice, and only one claim can win
            return True

        for job_id in self.store.active_ids():
            if self.store.change(job_id, rescue) is None:
                self.store.delete(job_id)  # which was cut short
