"""What Redis, RQ and the system really do to a service."""

import random

import pytest
import redis

from solver import InputError
from tests.support.plans import crowded_plan, order, plan_of, worked_example
from tests.support.service import eventually, wrenchtime
from worker.embedded import server_program
from worker.settings import WorkerSettings
from worker.store import Store


@pytest.mark.slow
def test_a_lone_worker_outlasts_a_redis_that_is_full_and_then_away(site):
    server = site.start_redis()
    api, worker = site.serve("--workers", 0), site.start_worker()
    api.ready()
    site.redis.config_set("maxmemory", 1)
    eventually(lambda: "Trying again" in site.log)
    server.kill()
    tries = site.log.count("Trying again")
    eventually(lambda: site.log.count("Trying again") > tries + 1 or worker.poll() is not None)
    site.start_redis()
    assert worker.poll() is None
    assert api.ended(api.submit(worked_example()))["status"] == "succeeded"


@pytest.mark.slow
def test_rq_has_no_hold_on_a_running_job_that_its_clean_up_could_act_on(site):
    api = site.serve(embedded=False)
    api.searching(job_id := api.submit(crowded_plan(), time_limit=600))
    queue = Store(WorkerSettings(redis_url=site.settings["redis_url"])).queue
    assert site.redis.exists(queue.started_job_registry.key, queue.intermediate_queue_key) == 0
    assert site.redis.keys("rq:job:*") == []
    assert api.get(f"/v1/jobs/{job_id}").json()["status"] == "running"


@pytest.mark.slow
def test_after_a_failover_old_connections_give_way_to_the_new_primary(site):
    old, new, address = (site.folder / name for name in ("old", "new", "address"))
    site.start_redis("--unixsocket", old)
    site.start([server_program(), "--port", 0, "--unixsocket", new, "--dir", site.folder, "--save", ""])
    eventually(redis.Redis(unix_socket_path=str(new)).ping)
    address.symlink_to(old)
    api = site.serve(embedded=True, redis_url=f"unix://{address}")
    api.ended(api.submit(worked_example()))
    site.redis.replicaof("127.0.0.1", site.redis_port)  # of itself, so that it stays one
    assert api.post("/v1/jobs", content=worked_example().model_dump_json()).status_code == 503
    address.unlink()
    address.symlink_to(new)
    assert api.ended(api.submit(worked_example()))["status"] == "succeeded"


@pytest.mark.slow
def test_a_plan_that_is_too_long_for_redis_is_refused_with_the_cause(site):
    site.start_redis("--proto-max-bulk-len", "1mb")
    api, chance = site.serve("--workers", 0), random.Random(0)
    plan = plan_of(*(order(chance.randbytes(90).hex()) for _ in range(13_000)))
    answer = api.post("/v1/jobs", content=plan.model_dump_json())
    assert (answer.status_code, "proto-max-bulk-len" in answer.text) == (413, True)
    assert api.get("/v1/jobs").json()["jobs"] == []


@pytest.mark.slow
def test_a_schedule_that_is_too_long_for_redis_fails_its_job_with_the_cause(site):
    site.start_redis()
    api, chance = site.serve("--workers", 0), random.Random(0)
    job_id = api.submit(plan_of(*(order(chance.randbytes(90).hex(), duration=11) for _ in range(13_000))))
    site.redis.config_set("proto-max-bulk-len", "1mb")
    site.start_worker()
    job = api.ended(job_id)
    assert (job["status"], "too large for the store" in job["error"]) == ("failed", True)


def test_a_redis_that_is_too_old_is_refused_by_its_version(site, monkeypatch):
    site.start_redis()
    store = Store(WorkerSettings(redis_url=site.settings["redis_url"]))
    monkeypatch.setattr(store.redis, "info", lambda _: {"redis_version": "6.10.1"})
    store.require_reachable()
    monkeypatch.setattr(store.redis, "info", lambda _: {"redis_version": "6.0.16"})
    with pytest.raises(InputError, match=r"version 6\.0\.16\. Use 6\.2 or later"):
        store.require_reachable()


@pytest.mark.slow
def test_sigterm_to_every_process_at_once_counts_no_death(site):
    api = site.serve(embedded=True)
    api.searching(job_id := api.submit(crowded_plan(), time_limit=600))
    for process in [*site.family(api.process), api.process]:
        process.terminate()
    api.process.wait(60)
    assert site.serve("--workers", 0, embedded=True).get(f"/v1/jobs/{job_id}").json()["status"] == "queued"
    assert "lost its worker" not in site.log


@pytest.mark.parametrize("password", ["hidden/secret", "1/secret", "hidden?secret", "hidden#secret"])
def test_no_part_of_a_password_is_printed(password):
    result = wrenchtime("worker", redis_url=f"redis://:{password}@127.0.0.1:1")
    assert (result.returncode, "%2F" in result.stderr) == (2, True)
    assert not any(part in result.stderr for part in ("hidden", "secret"))


def test_an_unknown_filter_is_refused(site):
    answer = site.serve("--workers", 0).get("/v1/jobs?state=failed")
    assert (answer.status_code, answer.json()["errors"][0]["field"]) == (422, "state")
