import re

import pytest

from solver import Plan, Schedule, check
from tests.support.plans import crowded_plan, order, plan_of, team, worked_example


def test_a_posted_plan_comes_back_as_a_valid_schedule(api):
    answer = api.post("/v1/jobs?max_iterations=5000", content=worked_example().model_dump_json())
    assert answer.status_code == 202
    job = api.ended(answer.json()["id"])
    assert api.get(answer.headers["Location"]).json() == job
    assert (job["status"], job["summary"]["objective"]) == ("succeeded", 2)
    assert check(worked_example(), Schedule(**api.schedule(job["id"]).json())) == []
    assert Plan(**api.get(f"/v1/jobs/{job['id']}/plan").json()) == worked_example()


def test_benchmark_text_is_told_by_its_content(api):
    headers = {"Content-Type": "application/x-www-form-urlencoded"}
    answer = api.post("/v1/jobs?max_iterations=10", content="1 1 1\n1 7 5 0 10 2 25\n1 7 0 8760\n", headers=headers)
    assert api.ended(answer.json()["id"])["summary"]["orders_scheduled"] == 1


def test_stop_keeps_a_running_jobs_best_and_cancels_a_queued_one(api):
    running, queued = (api.submit(crowded_plan(), time_limit=600) for _ in range(2))
    api.searching(running)
    assert api.schedule(running).json()["summary"]["stop_reason"] is None
    assert api.schedule(queued).status_code == 409
    assert api.post(f"/v1/jobs/{queued}/stop").json()["status"] == "cancelled"
    api.post(f"/v1/jobs/{running}/stop")
    job = api.ended(running)
    assert (job["status"], job["summary"]["stop_reason"]) == ("succeeded", "stopped")
    assert api.post(f"/v1/jobs/{running}/stop").json() == job


def test_a_deleted_job_is_forgotten_and_frees_its_worker(api):
    job_id = api.submit(crowded_plan(), time_limit=600)
    api.searching(job_id)
    assert api.delete(f"/v1/jobs/{job_id}").status_code == 204
    assert api.ended(api.submit(worked_example(), max_iterations=1))["status"] == "succeeded"
    assert api.get(f"/v1/jobs/{job_id}").status_code == api.schedule(job_id).status_code == 404


def test_jobs_are_listed_newest_first_in_pages(api):
    ids = [api.submit(worked_example(), max_iterations=1) for _ in range(3)]
    first = api.get("/v1/jobs?limit=2").json()
    second = api.get("/v1/jobs", params={"limit": 1, "cursor": first["next_cursor"]}).json()
    assert [job["id"] for job in first["jobs"] + second["jobs"]] == ids[::-1]


def test_a_bad_plan_is_a_problem_that_names_order_and_field_and_nothing_is_queued(api):
    newest = [job["id"] for job in api.get("/v1/jobs").json()["jobs"]]
    answer = api.post("/v1/jobs", json={"teams": [team("a")], "orders": [order("x", duration=0)]})
    assert (answer.status_code, answer.headers["Content-Type"]) == (422, "application/problem+json")
    assert [(fault["order"], fault["field"]) for fault in answer.json()["errors"]] == [("x", "duration")]
    assert [job["id"] for job in api.get("/v1/jobs").json()["jobs"]] == newest


@pytest.mark.parametrize("query", ["time_limit=0", "time_limit=nan", "algorithm=magic", "timelimit=3", "seed=1&seed=2"])
def test_a_bad_option_is_named(api, query):
    answer = api.post(f"/v1/jobs?{query}", content=worked_example().model_dump_json())
    assert (answer.status_code, answer.json()["errors"][0]["field"]) == (422, query.split("=")[0])


def test_the_api_docs_need_no_other_host_and_their_example_runs(api):
    for link in re.findall(r'(?:src|href)="([^"]+)"', api.get("/docs").text):
        assert link.startswith("/")
        assert api.get(link).is_success
    body = api.get("/openapi.json").json()["paths"]["/v1/jobs"]["post"]["requestBody"]
    answer = api.post("/v1/jobs?max_iterations=100", json=body["content"]["application/json"]["example"])
    assert api.ended(answer.json()["id"])["status"] == "succeeded"


@pytest.mark.parametrize("algorithm", ["classic", "milp"])
def test_a_published_method_runs_as_a_job(api, algorithm):
    job = api.ended(api.submit(worked_example(), algorithm=algorithm, time_limit=600))
    assert (job["status"], job["summary"]["objective"]) == ("succeeded", 2)


def test_a_plan_too_large_for_the_milp_is_refused_at_submission(api):
    answer = api.post("/v1/jobs?algorithm=milp", content=crowded_plan().model_dump_json())
    assert answer.status_code == 422
    assert "300,000" in answer.json()["detail"] and "vns" in answer.json()["detail"]


def test_a_replan_keeps_frozen_work_says_what_moved_and_outlives_its_baseline(api):
    usual = [order("early", (0, 2), 2), order("late", (4, 10), 2)]
    first = api.ended(api.submit(plan_of(*usual)))["id"]
    urgent = [order("too-soon", (0, 2), 2, penalty=99), order("urgent", (4, 6), 2, penalty=99)]
    second = api.submit(plan_of(*usual, *urgent), baseline=first, frozen_until=3)
    api.delete(f"/v1/jobs/{first}")
    assert api.ended(second)["summary"]["orders_moved"] == 1
    schedule = api.schedule(second).json()
    assert {row["order"]: row["start"] for row in schedule["assignments"]} == {"early": 0, "urgent": 4, "late": 6}
    assert schedule["moved"] == [{"order": "late", "previous_team": "a", "previous_start": 4}]


def test_an_unknown_baseline_is_refused(api):
    answer = api.post("/v1/jobs?baseline=nothing", content=worked_example().model_dump_json())
    assert (answer.status_code, answer.json()["errors"][0]["field"]) == (422, "baseline")
