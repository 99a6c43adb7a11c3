"""Runs one job, in the child that a worker forks for it."""

import ctypes
import logging
import mmap
import os
import signal
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from redis import RedisError

from solver import InputError, Plan, Progress, Schedule, solve
from solver.toolkit import available_cores, set_pace
from worker import tickets
from worker.attempt import Attempt
from worker.job import Job, unpack
from worker.memory import kept_for_good
from worker.patrol import count_death
from worker.resuming import Earlier
from worker.settings import WorkerSettings
from worker.store import Change, Store, TooLarge

BEAT = 0.25  # seconds between reports of progress, which also renew the lease
NICENESS = 5  # the API and the store come first
LAST_WAIT = 10  # seconds that a job which is told to end still waits for Redis, which may have been told so too
JOBS_AT_ONCE = ctypes.c_int.from_buffer(mmap.mmap(-1, 4))  # in memory that a worker shares with its children

log = logging.getLogger("wrenchtime")


def run_job(job_id: str, ticket: str) -> None:
    attempt = Attempt(Store(WorkerSettings()), job_id, ticket)
    task = Task(attempt)
    if job := attempt.claim():
        task.run(job)


class Task:
    def __init__(self, attempt: Attempt) -> None:
        self.attempt = attempt
        self.progress: Progress | None = None
        self.earlier = Earlier(None, None)
        self.worker_pid = os.getppid()
        self.terminated = False
        signal.signal(signal.SIGTERM, lambda *_: setattr(self, "terminated", True))
        signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGTERM})

    @property
    def orphaned(self) -> bool:
        return os.getppid() != self.worker_pid

    def run(self, job: Job) -> None:
        log.info("job=%s %s", job.id, "resumed" if job.summary else "started")
        os.nice(NICENESS)
        done = threading.Event()
        threading.Thread(target=self._keep_beating, args=(done,), daemon=True).start()
        try:
            schedule = self._solve(job)
            self._insist(lambda: self.attempt.save(schedule, self.progress, lambda end: self._conclude(end, schedule)))
        except RedisError as error:
            log.warning("job=%s is left to its lease: Redis is away: %s", job.id, error)
        except Exception as error:
            log.exception("job=%s failed", job.id)
            self._insist(partial(self.attempt.fail, _cause_of(error)))
        finally:
            done.set()

    def _solve(self, job: Job) -> Schedule:
        store, began = self.attempt.store, time.monotonic()
        with kept_for_good():
            plan = unpack(Plan, store.read(job.id, "plan") or b"")
            baseline, saved = (
                unpack(Schedule, packed) if packed else None
                for packed in (store.read(job.id, "baseline"), store.read(job.id, "schedule"))
            )
        self.earlier = Earlier(job.progress, saved).and_then(time.monotonic() - began, job.options)
        share = max(available_cores() // max(store.count_workers(on_this_machine=True), 1), 1)
        schedule = solve(
            plan,
            self.earlier.left_of(job.options).model_copy(update={"threads": job.options.threads or share}),
            baseline=baseline,
            resume_from=self.earlier.schedule,
            on_progress=self._note,
            on_schedule=self._save,
            should_stop=lambda: self.attempt.stop_requested or self.terminated or self.orphaned,
        )
        return self.earlier.with_its_bound(schedule)

    def _conclude(self, change: Change, schedule: Schedule) -> None:
        summary = schedule.summary
        if summary.stop_reason != "stopped" or change.record.stop_requested:
            change.job.caution(schedule.warnings)  # the search may have released more frozen work
            change.job.end("succeeded")
            log.info("job=%s succeeded objective=%.10g stop=%s", change.job.id, summary.objective, summary.stop_reason)
        elif self.orphaned:
            count_death(change)
        else:
            change.enqueue(at_front=True)
            log.info("job=%s handed back", change.job.id)

    def _note(self, progress: Progress) -> None:
        self.progress = self.earlier.followed_by(progress)

    def _save(self, schedule: Schedule) -> None:
        with suppress(RedisError):  # the search goes on, and a later save makes up for this one
            self.attempt.save(self.earlier.with_its_bound(schedule), self.progress)

    def _keep_beating(self, done: threading.Event) -> None:
        while not done.wait(BEAT):
            if not tickets.is_short(self.attempt.ticket):  # a long job is charged only for its share of the cores
                set_pace(1 / max(JOBS_AT_ONCE.value, 1))
            with suppress(RedisError):
                self.attempt.beat(self.progress)
            if self.attempt.lost:
                os._exit(0)  # nothing that it does counts any more, and reading a large plan heeds no stop

    def _insist(self, write: Callable[[], None]) -> None:
        """Wait for Redis to come back, rather than lose a result."""
        waits_left = LAST_WAIT
        while True:
            try:
                return write()
            except RedisError:
                waits_left -= self.terminated
                if waits_left < 0 or self.orphaned:
                    raise
                time.sleep(1)


def _cause_of(error: Exception) -> str:
    if isinstance(error, TooLarge):
        return f"The schedule is too large for the store. {error}"
    return str(error) if isinstance(error, InputError) else f"The solver failed: {type(error).__name__}: {error}"
