import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from solver import Options, check, solve
from tests.support.plans import random_plan


def other(rows, row, kind):
    """Return another assignment on the same team or machine."""
    found = [each for each in rows if each is not row and getattr(each, kind) == getattr(row, kind)]
    assume(found)
    return found[0]


def move(row, start):
    row.start, row.end = start, start + row.end - row.start


def break_rule(rule, plan, schedule, row):
    order = next(each for each in plan.orders if each.id == row.order)
    team = next(each for each in plan.teams if each.id == row.team)
    match rule:
        case "listing":
            schedule.assignments.remove(row)
        case "qualification":
            order.skill, order.teams = "diver", None
        case "machine":
            row.machine = "another"
        case "window":
            move(row, order.latest_end - order.duration + 1 / 3600)
        case "duration":
            row.end -= 1 / 3600
        case "working_time":
            team.available_until = row.end - 1 / 3600
        case "team_overlap" | "machine_overlap":
            move(row, other(schedule.assignments, row, rule.removesuffix("_overlap")).end - 1 / 3600)
        case "summary":
            schedule.summary.objective -= 0.01


RULES = "listing qualification machine window duration working_time team_overlap machine_overlap summary"


@pytest.mark.parametrize("rule", RULES.split())
@given(seed=st.integers(0, 10**9))
def test_check_catches_each_kind_of_broken_rule(rule, seed):
    plan = random_plan(seed, orders=20, horizon=30)
    schedule = solve(plan, Options(max_iterations=0, threads=1))
    assume(schedule.assignments)
    break_rule(rule, plan, schedule, schedule.assignments[seed % len(schedule.assignments)])
    assert rule in {violation.rule for violation in check(plan, schedule)}
