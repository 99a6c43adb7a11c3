import pytest

from solver import Options, solve
from tests.support.plans import order, plan_of, team

CASES = [
    ("no_qualified_team", '"welder"', plan_of(order("x", skill="welder"))),
    ("window_too_short", "Needs 2.4 h, but its window is 2 h long", plan_of(order("x", (0, 2), 2.4))),
    ("outside_working_time", "2 h", plan_of(order("x", (5, 9), 2), teams=[team("a", available_until=6)])),
    ("machine_busy", '"pump"', plan_of(order("x", (0, 2), 2, "pump"), order("y", (0, 2), 2, "pump", penalty=20))),
    ("teams_busy", "2 h", plan_of(order("x", (0, 2), 2), order("y", (0, 2), 2, penalty=20))),
    ("not_worth_a_team", "costs 50", plan_of(order("x"), teams=[team("a", cost=50)])),
]


@pytest.mark.parametrize(("reason", "words", "plan"), CASES, ids=[case[0] for case in CASES])
def test_an_undone_order_has_a_reason_and_a_sentence(reason, words, plan):
    [undone] = solve(plan, Options(max_iterations=2000)).unscheduled
    assert (undone.order, undone.reason) == ("x", reason)
    assert words in undone.message
