"""The store when it is away or full, and what it keeps for how long."""

from pathlib import Path

from solver import Plan, Schedule, check
from tests.support.plans import worked_example
from tests.support.service import eventually

STORED = Path(__file__).parent / "stored_jobs"


def assert_refused_for_now(api):
    answer = api.post("/v1/jobs", content=worked_example().model_dump_json())
    assert (answer.status_code, "Retry-After" in answer.headers) == (503, True)


def test_both_sides_recover_from_a_redis_that_is_away_or_full(site):
    redis = site.start_redis()
    api = site.serve()
    first = api.ended(api.submit(worked_example()))["id"]
    redis.kill()
    redis.wait()
    assert_refused_for_now(api)
    assert (api.get("/healthz").status_code, api.get("/readyz").status_code) == (200, 503)
    assert "wrenchtime_store_up 0" in api.get("/metrics").text
    site.start_redis()
    second = api.ended(api.submit(worked_example()))["id"]

    site.redis.config_set("maxmemory", 1)
    assert_refused_for_now(api)
    assert api.delete(f"/v1/jobs/{first}").status_code == 204
    site.redis.config_set("maxmemory", 0)
    third = api.ended(api.submit(worked_example()))["id"]
    assert [(job["id"], job["status"]) for job in api.get("/v1/jobs").json()["jobs"]] == [
        (third, "succeeded"),
        (second, "succeeded"),
    ]


def test_a_finished_job_expires_whole(site):
    api = site.serve("--workers", 0, embedded=False, retention_days=1 / 86_400)
    waiting, cancelled = (api.submit(worked_example()) for _ in range(2))
    api.post(f"/v1/jobs/{cancelled}/stop")
    eventually(lambda: not site.redis.keys(f"*{cancelled}*"))
    assert [job["id"] for job in api.get("/v1/jobs").json()["jobs"]] == [waiting]


def test_jobs_stored_in_format_1_open_replan_and_run(site):
    """The files hold the values of the keys that they are named after. They must never change."""
    site.start_redis()
    ids = {status: (STORED / "1" / status / "id").read_text() for status in ("succeeded", "queued")}
    for status, job_id in ids.items():
        for part in (STORED / "1" / status).glob("*.*"):
            site.redis.set(f"wrenchtime:job:{job_id}:{part.name.partition('.')[0]}", part.read_bytes())
        site.redis.zadd("wrenchtime:jobs", {job_id: 0})
    site.redis.sadd("wrenchtime:active", ids["queued"])
    api = site.serve()
    plan = Plan(**api.get(f"/v1/jobs/{ids['succeeded']}/plan").json())
    assert check(plan, Schedule(**api.schedule(ids["succeeded"]).json())) == []
    assert api.schedule(ids["succeeded"], format="csv").text.count("scheduled") == 7
    for job_id in (ids["queued"], api.submit(plan, baseline=ids["succeeded"])):
        assert api.ended(job_id)["summary"]["orders_moved"] == 0
