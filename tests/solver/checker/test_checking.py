import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from solver import Options, check, solve
from tests.support.plans import order, quickly, random_plan, shift_plan, team


def other(rows, row, kind):
    """Return another assignment on the same team or machine."""
    found = [each for each in rows if each is not row and getattr(each, kind) == getattr(row, kind)]
    assume(found)
    return found[0]


def move(row, start):
    row.start, row.end = start, start + row.end - row.start


def break_rule(rule, plan, schedule, row):
    work = next(each for each in plan.orders if each.id == row.order)
    match rule:
        case "listing":
            schedule.assignments.remove(row)
        case "qualification":
            work.skill, work.teams = "diver", None
        case "machine":
            row.machine = "another"
        case "window":
            move(row, work.latest_end - work.duration + 1 / 3600)
        case "duration":
            row.end -= 1 / 3600
        case "working_time":
            next(each for each in plan.teams if each.id == row.team).available_until = row.end - 1 / 3600
        case "team_overlap" | "machine_overlap":
            move(row, other(schedule.assignments, row, rule.removesuffix("_overlap")).end - 1 / 3600)
        case "summary":
            schedule.summary.objective -= 0.01


RULES = "listing qualification machine window duration working_time team_overlap machine_overlap summary"


@given(seed=st.integers(0, 10**9))
def test_check_catches_each_kind_of_broken_rule(seed):
    plan = random_plan(seed, orders=20, horizon=30)
    schedule = solve(plan, Options(max_iterations=0, threads=1))
    assume(schedule.assignments)
    for rule in RULES.split():
        its_plan, broken = plan.model_copy(deep=True), schedule.model_copy(deep=True)
        break_rule(rule, its_plan, broken, broken.assignments[seed % len(broken.assignments)])
        assert rule in {violation.rule for violation in check(its_plan, broken)}


def paused(**changes):
    """An order that runs from Monday 07:00 to Tuesday 11:00."""
    return shift_plan(order("x", (0, 40), 12, "mill", **changes.pop("order", {})), **changes)


@pytest.mark.parametrize(
    ("rule", "plan"),
    [
        ("working_time", paused(holidays=["2027-01-05"])),
        ("working_time", paused(teams=[team("a", calendar="usual", unavailable=[{"start": 8, "end": 9}])])),
        ("downtime", paused(machines=[{"id": "mill", "unavailable": [{"start": 20, "end": 21}]}])),
        ("pauses", paused(order={"split": False})),
        ("pauses", paused(shifts=[("07:00", "16:00")])),
        ("pin", paused(order={"pinned": {"team": "a", "start": 8}})),
        ("dates", paused(timezone="Europe/Lisbon", start="2027-06-07")),
        ("window", paused(end=30)),
    ],
)
def test_check_catches_each_broken_rule_of_a_dated_plan(rule, plan):
    assert rule in {violation.rule for violation in check(plan, quickly(paused()))}


def test_check_catches_work_in_the_frozen_time_and_frozen_work_that_moved():
    early, late = (quickly(shift_plan(order("x", (0, 40), 2, preferred_start=hour))) for hour in (7, 31))
    plan, options = shift_plan(order("x", (0, 40), 2)), Options(frozen_until=24)
    for schedule, baseline in ((early, late), (late, early)):
        assert [violation.rule for violation in check(plan, schedule, options, baseline=baseline)] == ["frozen"]
