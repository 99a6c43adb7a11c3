import re
from typing import get_args

import pytest
from playwright.sync_api import expect

from solver.model.schedule import Reason
from tests.support.browser import choose_files, needs_chromium, press, watched_page
from tests.support.plans import crowded_plan, order, plan_of, shift_plan, worked_example
from tests.support.tables import orders_with

pytestmark = [needs_chromium, pytest.mark.slow]

MARKUP = "<img src=x onerror=alert(1)>"
ORDERS = [
    order("grease", ("2027-01-12", "2027-01-12"), 7, "mill", description=MARKUP, penalty=50),
    order("reline", ("2027-01-12", "2027-01-12"), 6, "mill"),
    order("inspect", ("2027-01-19", "2027-01-22"), 8, "pump"),
]
PLAN = shift_plan(*ORDERS, timezone="America/Sao_Paulo", name=MARKUP)


@pytest.fixture
def result(page):
    choose_files(page, plan_json=PLAN.model_dump_json())
    expect(page.locator(".lead")).to_be_visible()
    return page


def test_a_result_opens_with_a_sentence_and_has_a_link_in_the_list(result):
    expect(result.locator(".lead")).to_contain_text("2 of 3 orders (66.6%) with 1 team. No better schedule")
    link = result.url
    result.get_by_role("link", name="New plan").click()
    result.get_by_role("link", name=MARKUP).first.click()
    expect(result.get_by_role("heading", level=1)).to_have_text(MARKUP)
    assert result.url == link
    assert result.locator("main img").count() == 0


def test_search_shows_an_order_in_the_plans_zone(result):
    result.get_by_role("searchbox").fill("GREA")
    result.keyboard.press("Enter")
    expect(result.locator(".details")).to_contain_text("Tue 12 Jan 2027, 07:00 to 14:00")
    expect(result.locator(".details h3")).to_have_text(f"Order grease: {MARKUP}")


def test_the_keyboard_leads_from_the_map_to_a_week_and_its_orders(result):
    result.locator(".map td").first.focus()
    for key in ("ArrowRight", "ArrowRight"):
        result.keyboard.press(key)
    expect(result.locator(".readout")).to_contain_text("Week of Mon 18 Jan 2027: 8 of 40 hours")
    result.keyboard.press("Enter")
    expect(result.locator(".caption")).to_contain_text("Mon 18 Jan 2027 – Sun 24 Jan 2027")
    result.keyboard.press("ArrowRight")
    expect(result.locator(".details h3")).to_have_text("Order inspect")
    result.emulate_media(media="print")
    assert re.findall(r"Team a|inspect|grease|Downloads", result.locator("body").inner_text()) == ["Team a", "inspect"]


def test_an_undone_order_leads_to_what_blocks_it(result):
    result.locator("#undone").get_by_role("button", name="reline").click()
    expect(result.locator(".details")).to_contain_text("The machine is busy")
    result.locator(".details").get_by_role("button", name="grease").click()
    expect(result.locator(".details h3")).to_contain_text("Order grease")


@pytest.mark.parametrize(
    ("label", "opening"), [("Workbook", b"PK"), ("CSV", b"order,"), ("Calendar", b"BEGIN:VCAL"), ("JSON", b'{"summary')]
)
def test_each_format_downloads(result, label, opening):
    with result.expect_download() as download:
        press(result, label)
    assert download.value.path().read_bytes().startswith(opening)


def test_a_replan_shows_what_moved(result):
    urgent = order("urgent", ("2027-01-19", "2027-01-19"), 8, "fan", penalty=99)
    choose_files(result, plan_json=shift_plan(*ORDERS, urgent, timezone="America/Sao_Paulo").model_dump_json())
    result.get_by_label("Freeze work").fill("2027-01-15")
    press(result, "Replan")
    expect(result.locator("#moved tbody tr")).to_have_text([re.compile("inspect.*Tue 19 Jan.*Wed 20 Jan")])


def test_a_running_job_has_a_live_chart_and_stops_with_its_best(page):
    page.get_by_text("Options").click()
    page.get_by_label("Seconds to search").fill("600")
    choose_files(page, plan_json=crowded_plan().model_dump_json())
    expect(page.locator(".chart canvas")).to_be_visible()
    expect(page.locator("#progress")).to_contain_text(re.compile("[1-9] of 600 s"))
    press(page, "Stop and keep the best")
    expect(page.locator(".lead")).to_contain_text("stopped early")
    expect(page.locator(".caption")).to_contain_text("Week 1")


def test_the_faults_of_a_plan_are_listed(page):
    page.tolerated.append("status of 422")
    choose_files(page, plan_json=PLAN.model_dump_json().replace('"duration":7.0', '"duration":0'))
    expect(page.get_by_role("alert").get_by_role("listitem")).to_contain_text('Order "grease", field "duration"')


def test_cautions_are_in_sight_and_the_planners_table_comes_back(page):
    choose_files(page, week_csv=orders_with(Colour=["red"]))
    press(page, "Goal")
    press(page, "Make the schedule")
    expect(page.locator(".lead")).to_be_visible()
    expect(page.get_by_role("note").get_by_text("assumed").first).to_be_visible()
    expect(page.get_by_text('"Colour"')).to_be_hidden()
    with page.expect_download() as download:
        press(page, "Your table, filled in")
    assert download.value.suggested_filename == "week-scheduled.csv"
    assert ";red;2027-01-04" in download.value.path().read_text()


def test_a_plan_that_is_no_table_offers_none(result):
    expect(result.get_by_role("button", name="Your table")).to_have_count(0)


def test_the_example_runs_in_one_click(page):
    press(page, "Try the example")
    expect(page.locator("#undone summary")).to_have_count(len(get_args(Reason)))


def test_a_plan_without_work_and_an_unknown_job_say_so(page):
    choose_files(page, plan_json=plan_of().model_dump_json())
    expect(page.locator(".lead")).to_have_text("The plan has no orders.")
    page.tolerated.append("status of 404")
    page.goto("/#/jobs/nothing")
    expect(page.get_by_role("alert")).to_contain_text("no such job")


def test_an_outage_is_shown_and_waited_out(page):
    page.tolerated.append("ERR_INTERNET_DISCONNECTED")
    expect(page.locator("#new")).to_be_visible()
    page.context.set_offline(True)
    choose_files(page, plan_json=worked_example().model_dump_json())
    expect(page.locator("#offline")).to_be_visible()
    page.context.set_offline(False)
    expect(page.locator(".lead")).to_contain_text("6 of 6")
    expect(page.locator("#offline")).to_be_hidden()


def test_a_key_is_asked_for_once(browser, site):
    with watched_page(browser, str(site.serve("--workers", 0, api_keys="right").base_url)) as page:
        page.tolerated.append("status of 401")
        for key, note in (("wrong", "will remember"), ("right", "not accepted")):
            expect(page.get_by_role("dialog")).to_contain_text(note)
            page.get_by_label("API key").fill(key)
            press(page, "Continue")
        expect(page.get_by_text("No jobs yet.")).to_be_visible()
        page.reload()
        choose_files(page, plan_json=worked_example().model_dump_json())
        press(page, "Cancel")
        expect(page.get_by_text("cancelled before")).to_be_visible()
        press(page, "Forget my key")
        expect(page.get_by_role("dialog")).to_contain_text("will remember")


def test_the_page_allows_no_inline_or_foreign_script(api):
    assert "default-src 'none'; script-src 'self';" in api.get("/").headers["Content-Security-Policy"]
