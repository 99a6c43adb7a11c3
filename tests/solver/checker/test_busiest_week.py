from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver import check
from tests.support.plans import order, quickly, shift_plan, team

WEEK, SHIFT_HOURS = 168, 40
WORK = st.tuples(st.integers(0, 2), st.integers(1, 30), st.sampled_from(["fitter", "welder"]), st.integers(1, 2))
TEAMS = [team("a", count=2, calendar="usual"), team("b", count=2, skills=["welder"], calendar="usual")]


@given(st.lists(WORK, min_size=1, max_size=6))
@settings(max_examples=25)
def test_the_busiest_week_is_the_fullest_by_a_count_of_hours(work):
    orders = [
        order(number, (WEEK * week, WEEK * (week + 2)), hours, skill=skill, count=count)
        for number, (week, hours, skill, count) in enumerate(work)
    ]
    schedule, worked = quickly(shift_plan(*orders, teams=TEAMS, end=4 * WEEK), max_iterations=50), Counter()
    used = Counter(name[0] for name in {name for row in schedule.assignments for name in row.teams})
    for row in schedule.assignments:
        for part in row.segments or [row]:
            worked[row.team[0], part.start // WEEK] += (part.end - part.start) * len(row.teams)
    loads = {(trade, week): hours / (SHIFT_HOURS * used[trade]) for (trade, week), hours in worked.items()}
    busiest = schedule.summary.busiest_week
    trade = "a" if busiest.skills == ["fitter"] else "b"
    assert busiest.load == pytest.approx(max(loads.values())) == loads[trade, busiest.start / WEEK]


def test_check_refuses_another_busiest_week():
    schedule = quickly(plan := shift_plan(order("1", (0, 48), 4)))
    schedule.summary.busiest_week.load /= 2
    assert [violation.rule for violation in check(plan, schedule)] == ["summary"]
