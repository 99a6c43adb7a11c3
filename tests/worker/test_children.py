"""A worker's children, on a real store, with a solver that never looks up from its work."""

import os
import signal
import time

import pytest

from tests.support.plans import worked_example
from tests.support.service import eventually
from worker import children, task
from worker.job import Job, JobOptions, pack
from worker.settings import WorkerSettings
from worker.store import Store


@pytest.fixture
def busy(site, monkeypatch):
    site.start_redis()
    monkeypatch.setenv("WRENCHTIME_REDIS_URL", site.settings["redis_url"])
    monkeypatch.setattr(task, "solve", lambda *_, **__: time.sleep(600))
    yield (family := children.Children(Store(WorkerSettings())))
    for pid in family.running:
        os.kill(pid, signal.SIGKILL)
        os.waitpid(pid, 0)


def start(busy, short):
    job = busy.store.submit(Job(options=JobOptions()), {"plan": pack(worked_example())}, short=short)
    busy.start(job.id, busy.store.queue.get_job_ids()[-1])
    eventually(lambda: busy.store.job(job.id).status == "running")
    return job.id


def test_a_deleted_job_ends_its_process_whatever_that_is_doing(busy):
    busy.store.delete(start(busy, short=False))
    eventually(lambda: busy.reap() or not busy.running)


def test_a_short_job_that_overstays_lets_one_more_start(busy, monkeypatch):
    start(busy, short=False)
    assert busy.have_room
    start(busy, short=True)
    assert not busy.have_room
    later = time.monotonic() + children.OVERSTAY
    monkeypatch.setattr(children, "time", type("Later", (), {"monotonic": lambda: later}))
    assert busy.have_room
    start(busy, short=False)
    assert not busy.have_room
