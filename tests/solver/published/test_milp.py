import pytest

from solver import InputError, Options, solve
from tests.support.brute_force import optimum
from tests.support.plans import crowded_plan, order, plan_of, random_plan, team, worked_example

MILP = Options(algorithm="milp", time_limit=600)


@pytest.mark.parametrize("seed", range(80))
def test_it_agrees_with_vns_and_brute_force(seed):
    plan = random_plan(seed)
    for summary in (solve(plan, MILP).summary, solve(plan, Options(time_limit=600)).summary):
        assert (summary.objective, summary.stop_reason) == (pytest.approx(optimum(plan)), "optimal")


def test_the_worked_example_solves_to_two():
    assert solve(worked_example(), MILP).summary.objective == 2


def test_orders_that_are_left_undone_do_not_hold_their_machine():
    """As printed, the model has no solution here."""
    plan = plan_of(*(order(number, (0, 2), 2, "mill") for number in range(3)), teams=[team("a"), team("b")])
    summary = solve(plan, MILP).summary
    assert (summary.objective, summary.lower_bound, summary.orders_scheduled) == (21, 21, 1)


def test_it_can_be_stopped_and_reports_on_the_way():
    progress = []
    schedule = solve(crowded_plan(60), MILP, on_progress=progress.append, should_stop=lambda: len(progress) > 20)
    assert schedule.summary.stop_reason == "stopped"


def test_a_plan_that_is_too_large_is_refused_with_the_limit():
    with pytest.raises(InputError, match=r'the limit is 300,000\. Use the algorithm "vns"'):
        solve(crowded_plan(), MILP)
