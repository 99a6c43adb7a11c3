import io

import openpyxl
import pytest

from tests.support.tables import HEADER, ROW, csv_of, orders_with, read


@pytest.fixture(scope="module")
def job(api):
    files = [("files", ("a.csv", csv_of(HEADER, ROW))), ("files", ("b.csv", "Team,Skills\nblue,fitter\n"))]
    return api.ended(api.post("/v1/jobs?timezone=Asia/Tokyo", files=files).json()["id"])


def test_several_files_make_one_job_whose_schedule_comes_in_every_format(api, job):
    assert api.schedule(job["id"]).json()["assignments"][0]["start_at"] == "2027-01-04T00:00:00+09:00"
    assert api.schedule(job["id"], format="csv").text.splitlines()[1].startswith("4001,scheduled,blue,pump")
    assert "SUMMARY:4001" in api.schedule(job["id"], format="ics", team="blue").text
    workbook = api.schedule(job["id"], format="xlsx")
    assert workbook.headers["Content-Disposition"].endswith('.xlsx"')
    assert openpyxl.load_workbook(io.BytesIO(workbook.content))["Schedule"]["B2"].value == "blue"
    assert api.schedule(job["id"], **{"from": "2027-01-05"}).json()["assignments"] == []


def test_the_plan_comes_back_as_a_workbook(api, job):
    plan = read(api.get(f"/v1/jobs/{job['id']}/plan?format=xlsx").content).plan
    assert plan.model_dump(mode="json") == api.get(f"/v1/jobs/{job['id']}/plan").json()


def test_the_template_is_accepted_as_it_is(api):
    answer = api.post("/v1/jobs?time_limit=0.1", content=api.get("/v1/example?format=xlsx").content)
    assert api.ended(answer.json()["id"])["status"] == "succeeded"


def test_a_fault_has_its_sheet_row_column_and_value(api):
    answer = api.post("/v1/jobs", files={"plan": ("pm.csv", orders_with(Duration=["2h3o"]))})
    (fault,) = answer.json()["errors"]
    assert [fault[part] for part in ("sheet", "row", "column", "value")] == ["pm.csv", 2, "Duration", "2h3o"]


@pytest.mark.parametrize("query", [{"format": "pdf"}, {"team": "red"}, {"form": "1"}, {"from": "soon"}])
def test_a_bad_download_is_a_problem(api, job, query):
    answer = api.schedule(job["id"], **query)
    assert (answer.status_code, answer.json()["errors"][0]["field"]) == (422, *query)
