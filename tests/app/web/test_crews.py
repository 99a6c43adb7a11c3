import pytest
from playwright.sync_api import expect

from solver import Plan
from tests.support.browser import choose_files, chromium, needs_chromium, press, watched_page

pytestmark = [needs_chromium, pytest.mark.slow]

LABELS, AXIS, ROW = 150, 28, 28  # pixels of the chart
LIFT = [{"skill": "fitter", "count": 2}, {"skill": "crane"}]
ON_MILL = {"machine": "mill", "skill": "fitter", "duration": 48, "earliest_start": 72, "latest_end": 120}
PLAN = Plan(
    start="2027-01-04",
    end="2027-01-10",
    teams=[{"id": "mech", "skills": ["fitter"], "count": 2}, {"id": "crane", "skills": ["crane"]}],
    machines=[{"id": "mill", "capacity": 2}],
    shutdowns=[{"id": "stop", "start": 72, "end": 120}],
    orders=[
        {"id": "lift", "needs": LIFT, "duration": 48, "latest_end": 48, "work_order": "<b>W", "due": "2027-01-01"},
        {"id": "left", **ON_MILL, "after": [{"order": "lift", "type": "SS", "lag": 2}], "work_order": "<b>W"},
        {"id": "right", **ON_MILL, "shutdown": "stop"},
        {"id": "huge", "skill": "fitter", "count": 3, "duration": 1},
    ],
)


@pytest.fixture
def result(api):
    with chromium() as browser, watched_page(browser, str(api.base_url)) as page:
        choose_files(page, plan_json=PLAN.model_dump_json())
        expect(page.locator(".lead")).to_contain_text("3 of 4")
        yield page


def click(page, row, hour):
    """Return the title of the order that a click on the chart selects."""
    canvas = page.locator(".gantt canvas")
    expect(canvas).to_have_attribute("width", str(page.locator(".gantt").evaluate("chart => chart.clientWidth")))
    x = LABELS + (canvas.bounding_box()["width"] - LABELS) * hour / 168
    canvas.click(position={"x": x, "y": AXIS + ROW * (row + 0.5)})
    return page.locator(".details h3").all_inner_texts()


def fact(page, name):
    return page.locator(f'.details dt:text-is("{name}") + dd')


def test_a_crews_order_is_on_each_members_row_and_the_keys_go_on_from_that_row(result):
    assert [click(result, row, 24) for row in range(3)] == [["Order lift"]] * 3
    expect(fact(result, "Crew")).to_have_text("mech#1, mech#2, crane")
    expect(fact(result, "Due")).to_have_text("Fri 1 Jan 2027 (ends 4 days after)")
    (following,) = click(result, 2, 96)
    click(result, 2, 24)
    result.keyboard.press("ArrowRight")
    expect(result.locator(".details h3")).to_have_text(following)


def test_an_order_leads_to_what_follows_it_and_back(result):
    click(result, 0, 24)
    expect(fact(result, "Work order")).to_have_text("<b>W")
    fact(result, "Followed by").get_by_role("button", name="left").click()
    expect(fact(result, "Follows")).to_have_text("lift (start to start, 2 h between)")
    fact(result, "Follows").get_by_role("button").click()
    expect(result.locator(".details h3")).to_have_text("Order lift")


def test_orders_that_share_a_machine_or_have_none_can_each_be_chosen(result):
    press(result, "By machine")
    assert sorted(click(result, 0, 96) + click(result, 1, 96)) == ["Order left", "Order right"]
    assert click(result, 2, 24) == ["Order lift"]
    expect(result.locator(".legend")).to_contain_text("Shutdown")
    result.locator("#undone").get_by_role("button", name="huge").click()
    expect(result.locator(".details")).to_contain_text("Too few teams for its crew")


def test_the_load_and_a_teams_week_count_each_member(result):
    expect(result.locator(".sheet tbody tr")).to_contain_text(["mech#1, mech#2"])
    result.locator("#map").get_by_role("button", name="By skill").click()
    for row, hours in enumerate(["48 of 168", "192 of 336"]):
        result.locator(".map td").nth(row).hover()
        expect(result.locator(".readout")).to_contain_text(hours)
