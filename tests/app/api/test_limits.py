import gzip
import json

import pytest

from tests.support.plans import order, team, worked_example
from tests.support.service import Site

PLAN = worked_example().model_dump_json().encode()
GZIP = {"Content-Encoding": "gzip"}


@pytest.fixture(scope="module")
def api():
    with Site() as site:
        yield site.serve("--workers", 0, max_body_mb=5, max_queue=2)


@pytest.mark.parametrize(
    "request_",
    [
        lambda: {"content": b" " * 6_000_000},
        lambda: {"content": (b" " * 100_000 for _ in range(60))},
        lambda: {"content": gzip.compress(b" " * 50_000_000), "headers": GZIP},
        lambda: {"files": {"a": b" " * 3_000_000, "b": b" " * 3_000_000}},
    ],
    ids=["stated", "streamed", "gzipped", "multipart"],
)
def test_a_body_past_the_limit_is_refused(api, request_):
    answer = api.post("/v1/jobs", **request_())
    assert (answer.status_code, "5 MB" in answer.json()["detail"]) == (413, True)


@pytest.mark.parametrize(
    ("query", "body", "words"),
    [
        ("", '{"name": ' + "[" * 100_000, "32 levels"),
        ("", '{"teams": [], "orders": [' + "{}," * 1_000_000 + "{}]}", "1,000,000 orders"),
        ("", json.dumps({"teams": [team(number) for number in range(10_001)]}), "10,000 teams"),
        ("", json.dumps({"teams": [], "orders": [order("a", (0, 1e9))]}), "500,000 hours"),
        ("", json.dumps(dict.fromkeys(range(1000))), "200 fields"),
        ("time_limit=1e6", PLAN, "86400"),
        ("threads=65", PLAN, "64"),
    ],
    ids=["nesting", "orders", "teams", "horizon", "fields", "time limit", "threads"],
)
def test_a_limit_is_named(api, query, body, words):
    answer = api.post(f"/v1/jobs?{query}", content=body)
    assert (answer.status_code, words in answer.json()["detail"]) == (422, True), answer.text


def test_brackets_in_text_are_no_nesting_and_a_flood_of_faults_is_cut_short(api):
    orders = [order(number) for number in range(7000)] + [{}] * 500_000
    faults = api.post("/v1/jobs", json={"name": '\\"' + "[" * 99, "teams": [], "orders": orders}).json()["errors"]
    assert (len(faults), faults[0]["path"]) == (100, ["orders", 7000, "id"])


def test_a_cut_gzip_stream_is_no_plan(api):
    assert "cut off" in api.post("/v1/jobs", content=gzip.compress(PLAN)[:-4], headers=GZIP).json()["detail"]


def test_a_full_queue_asks_for_patience_until_there_is_room(api):
    answers = [api.post("/v1/jobs", content=gzip.compress(PLAN), headers=GZIP) for _ in range(3)]
    assert [answer.status_code for answer in answers] == [202, 202, 429]
    assert "limit of 2" in answers[2].json()["detail"] and "Retry-After" in answers[2].headers
    api.delete(answers[0].headers["Location"])
    assert api.post("/v1/jobs", content=PLAN).status_code == 202
