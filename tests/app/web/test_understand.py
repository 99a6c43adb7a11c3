import re

import pytest
from playwright.sync_api import expect

from tests.support.browser import needs_chromium, press, watched_page
from tests.support.plans import order, plan_of, shift_plan, team
from tests.support.tables import orders_with

pytestmark = needs_chromium

MARKUP = "<img src=x>"
MONDAY, TUESDAY = ("2027-01-04", "2027-01-04"), ("2027-01-05", "2027-01-05")
SHORT = shift_plan(
    order("first", MONDAY, 8, penalty=90),
    order("second", MONDAY, 6, penalty=50),
    order("too long", TUESDAY, 30),
    order("weld", TUESDAY, 3, needs=[{"skill": MARKUP}, {"skill": "fitter"}]),
    order("tardy", TUESDAY, 2, due="2027-01-01", description=MARKUP),
    order("timely", TUESDAY, 2, due="2027-01-05"),
)
THREE_TEAMS = shift_plan(
    order("one", MONDAY, 4, teams=["a"], description="Change the oil of the main gearbox, and take a sample"),
    order("two", MONDAY, 4, teams=["b"]),
    order("next week", ("2027-01-11", "2027-01-11"), 4, teams=["c"]),
    teams=[team(name, calendar="usual") for name in "abc"],
)


@pytest.fixture(scope="module")
def tab(browser, api):
    with watched_page(browser, str(api.base_url)) as page:
        yield page


@pytest.fixture
def page(tab):
    """One tab serves all the tests, since opening it takes longer than most of them."""
    tab.set_viewport_size({"width": 1366, "height": 800})
    tab.emulate_media(media="null", color_scheme="light")
    tab.goto("/#/")
    expect(tab.locator(".result")).to_have_count(0)
    return tab


@pytest.fixture(scope="module")
def short(api):
    return api.ended(api.submit(SHORT, time_limit=1, max_iterations=200))["id"]


@pytest.fixture(scope="module")
def three_teams(api):
    return api.ended(api.submit(THREE_TEAMS, time_limit=1, max_iterations=200))["id"]


def show(page, job):
    page.goto(f"/#/jobs/{job}")
    expect(page.locator(".overview")).to_be_visible()


def test_a_trade_is_short_only_by_the_work_that_lacks_people(page, short):
    show(page, short)
    expect(page.locator("#short td")).to_have_text(
        ["fitter", "6 h", "1", re.compile("^Busy when"), MARKUP, "3 h", "1", "Nobody is there to do it."]
    )


def test_a_late_order_says_by_how_much_and_leads_to_the_chart(page, short):
    show(page, short)
    expect(page.locator("#late tbody tr")).to_have_text([re.compile(f"tardy3 daysFri 1 Jan 2027Tue 5 Jan.*{MARKUP}")])
    press(page, "tardy")
    expect(page.locator(".details h3")).to_contain_text("Order tardy")


def test_advice_is_asked_for_and_tried(page, short):
    show(page, short)
    press(page, "Ask for advice")
    page.locator(".advice li", has_text='like "a"').get_by_role("button", name="Try it").first.click()
    expect(page.locator(".lead")).to_contain_text("4 of 6")
    expect(page.get_by_role("button", name="Ask for advice")).to_be_visible()


def test_advice_leaves_the_past_frozen(page, api):
    show(page, frozen := api.ended(api.submit(SHORT, time_limit=1, frozen_until="2027-01-04"))["id"])
    press(page, "Ask for advice")
    page.wait_for_url(lambda url: frozen not in url)
    assert api.ended(page.url.rpartition("/")[2])["options"]["frozen_until"] == "2027-01-04"


def test_a_refused_request_says_why_beside_its_button(page, api):
    page.tolerated.append("status of 404")
    show(page, job := api.ended(api.submit(SHORT, time_limit=1, max_iterations=200))["id"])
    api.delete(f"/v1/jobs/{job}")
    press(page, "Ask for advice")
    expect(page.locator("#advice")).to_contain_text("no such job")


def test_a_simple_plan_shows_no_empty_section(page, api):
    show(page, api.ended(api.submit(plan_of(order("only"))))["id"])
    expect(page.locator("#short, #advice, #late, #undone")).to_have_count(0)
    expect(page.get_by_role("button", name=re.compile("Print all|your table|fewer"))).to_have_count(0)


def test_the_first_screen_has_the_cautions_and_the_planners_table(page, api):
    sent = api.post("/v1/jobs", files={"files": ("week.csv", orders_with(Colour=["red"]))})
    show(page, sent.json()["id"])
    expect(page.get_by_role("note")).to_be_in_viewport(ratio=1)
    expect(page.get_by_role("button", name="Download your table")).to_be_in_viewport()
    with page.expect_download() as download:
        press(page, "Download your table, filled in")
    assert download.value.suggested_filename == "week-scheduled.csv"
    assert "Wrenchtime start" in download.value.path().read_text()


def test_each_team_with_work_prints_on_a_light_page_of_its_own(page, three_teams):
    show(page, three_teams)
    page.evaluate("() => { window.print = () => {} }")
    page.emulate_media(color_scheme="dark")
    expect(page.locator("html")).to_have_css("color-scheme", "dark")
    press(page, "Print all teams (2 sheets)")
    page.emulate_media(media="print")
    expect(page.locator("html")).to_have_css("color-scheme", "light")
    assert re.findall(r"Team \w", page.locator("body").inner_text()) == ["Team a", "Team b"]
    assert len(re.findall(rb"/Type /Page\b", page.pdf())) == 2
    assert len(re.findall(rb"/Type /Page\b", page.pdf())) == 1  # the next print is of the chosen team again


def test_a_teams_week_fits_a_phone(page, three_teams):
    page.set_viewport_size({"width": 360, "height": 700})
    show(page, three_teams)
    expect(page.locator(".sheet")).to_contain_text("main gearbox")
    for selector in ("html", ".sheet .scroll"):
        assert page.locator(selector).evaluate("each => each.scrollWidth <= each.clientWidth")
