import json
from pathlib import Path

import pytest

from tests.support.plans import worked_example
from tests.support.service import wrenchtime
from tests.support.tables import orders_with


@pytest.fixture
def plan(tmp_path):
    (tmp_path / "plan.json").write_text(worked_example().model_dump_json())
    return tmp_path / "plan.json"


def test_solve_writes_a_schedule_that_check_accepts_until_it_is_spoilt(plan, tmp_path):
    solved = wrenchtime("solve", plan, "--max-iterations", 5000)
    assert "6 of 6 orders done by 2 teams" in solved.stderr
    (schedule := tmp_path / "schedule.json").write_text(solved.stdout)
    assert wrenchtime("check", plan, schedule).returncode == 0
    spoilt = json.loads(solved.stdout)
    spoilt["assignments"][0]["end"] += 0.5
    schedule.write_text(json.dumps(spoilt))
    checked = wrenchtime("check", plan, schedule)
    assert checked.returncode == 1
    assert "duration: Order" in checked.stdout


def test_a_schedule_file_is_the_baseline_of_a_replan(plan, tmp_path):
    wrenchtime("solve", plan, "-o", baseline := tmp_path / "baseline.json")
    replan = wrenchtime("solve", plan, "--baseline", baseline, "--frozen-until", 3, "--seed", 5)
    assert "; 0 moved" in replan.stderr
    assert json.loads(replan.stdout)["assignments"] == json.loads(baseline.read_text())["assignments"]


def test_convert_prints_the_plan_as_understood(plan):
    assert json.loads(wrenchtime("convert", plan).stdout) == json.loads(plan.read_text())


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["missing.json"], "No such file"),
        (["{}", "--time-limit", "0"], "Option --time-limit"),
        (["{}", "-o", "schedule.pdf"], "should end in .json"),
        (["{}", "-o", "{}"], "would replace an input"),
    ],
)
def test_bad_input_exits_with_two_and_one_line(plan, arguments, words):
    result = wrenchtime("solve", *(argument.format(plan) for argument in arguments))
    assert (result.returncode, result.stderr.count("\n")) == (2, 1)
    assert words in result.stderr


def test_tables_go_in_and_each_extension_comes_out(tmp_path):
    (orders := tmp_path / "orders.csv").write_text(orders_with(Latest_end=["03/04/2027"]))
    assert "date_order" in wrenchtime("solve", orders).stderr
    wrenchtime("convert", orders, "--date-order", "dmy", "-o", plan := tmp_path / "plan.xlsx")
    wrenchtime("solve", plan, "-o", schedule := tmp_path / "schedule.json")
    wrenchtime("solve", plan, "-o", tmp_path / "schedule.CSV")
    wrenchtime("export", plan, schedule, "--team", "fitter-1", "--from", "2027-01-04", "-o", tmp_path / "team.ics")
    assert "2027-04-04T00:00:00+00:00" in (tmp_path / "schedule.CSV").read_text()
    assert "DTSTART:20270104T000000Z" in (tmp_path / "team.ics").read_text()


def test_the_version_is_that_of_the_project():
    assert (
        f'version = "{wrenchtime("--version").stdout.strip()}"'
        in (Path(__file__).parents[3] / "pyproject.toml").read_text()
    )
