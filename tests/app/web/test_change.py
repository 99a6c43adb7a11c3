import pytest
from playwright.sync_api import expect

from tests.support.browser import choose_files, needs_chromium, press, watched_page
from tests.support.plans import order, plan_of, shift_plan, team
from tests.support.tables import csv_of

pytestmark = needs_chromium

WEEK = ("2027-01-04", "2027-01-08")
AWAY = {"start": "2027-01-08", "end": "2027-01-08", "member": 2}
PLAN = shift_plan(
    order("grease", WEEK, 4, "mill", pinned={"team": "mech#1", "start": "2027-01-04T07:00"}),
    order("align", WEEK, 4, "fan", pinned={"team": "mech#2", "start": "2027-01-05T07:00"}),
    order("test", WEEK, 4, "fan", after=["align"]),
    order("weld", WEEK, 4, "tank", skill="welder"),
    teams=[
        team("mech", count=2, calendar="usual", unavailable=[AWAY]),
        team("smith", skills=["welder"], calendar="usual"),
    ],
    machines=[{"id": "mill", "unavailable": [{"start": "2027-01-07", "end": "2027-01-07"}]}],
    timezone="America/Sao_Paulo",
)


def solved(api, plan):
    return api.post("/v1/jobs?time_limit=1", content=plan.model_dump_json(), headers={"Prefer": "wait=60"}).json()["id"]


@pytest.fixture(scope="module")
def job(api):
    return solved(api, PLAN)


@pytest.fixture
def page(browser, api, job):
    with watched_page(browser, str(api.base_url)) as page:
        page.goto(f"/#/jobs/{job}")
        page.locator(".gantt").evaluate("chart => chart.scrollIntoView({ block: 'center' })")
        yield page


def point(page, hour, row):
    box = page.locator(".gantt canvas").bounding_box()
    return box["x"] + 150 + (box["width"] - 150) * hour / 168, box["y"] + 42 + 28 * row


def select(page, name):
    page.locator("#gantt").get_by_role("searchbox").fill(name)
    page.keyboard.press("Enter")


def add(page, form, **fields):
    press(page, form)
    for label, value in fields.items():
        page.locator("form.change").get_by_label(label.replace("_", " ")).first.fill(value)
    press(page, "Add to the changes")


def replan(page, api):
    """Return the new job, its plan, and its assignments by order."""
    page.locator(".tray").get_by_role("button", name="Replan").click()
    expect(page.locator("#moved")).to_be_visible()
    path = f"/v1/jobs/{page.url.rpartition('/')[2]}"
    job, plan, schedule = (api.get(path + part).json() for part in ("", "/plan", "/schedule"))
    return job, plan, {row["order"]: row for row in schedule["assignments"]}


def test_a_drag_shows_each_broken_rule_before_the_drop_and_is_replanned(page, api):
    page.mouse.move(*point(page, 9, 0))
    page.mouse.down()
    for hour, row, words in (
        (9, 2, "smith is not qualified"),
        (22, 0, "outside the working time"),
        (81, 0, "mill cannot be released"),
        (153, 0, "outside its window"),
        (33, 1, "align is pinned"),
        (57, 1, "mech#2 · Wed 6 Jan 2027, 07:00 to 11:00"),
    ):
        page.mouse.move(*point(page, hour, row))
        expect(page.locator(".stage .tip")).to_contain_text(words)
    page.mouse.up()
    expect(page.locator(".changes")).to_contain_text("Move grease")
    _, _, rows = replan(page, api)
    assert (rows["grease"]["team"], rows["grease"]["start"]) == ("mech#2", 55)


def test_a_finger_carries_the_selected_order_to_another_team(page):
    screen = page.context.new_cdp_session(page)
    screen.send("Emulation.setTouchEmulationEnabled", {"enabled": True})
    for path in ([0], [0, 0.3, 0.6, 1]):  # a tap, and then a drag
        for step, row in enumerate(path):
            finger = dict(zip("xy", point(page, 9, row), strict=True))
            screen.send(
                "Input.dispatchTouchEvent", {"type": "touchMove" if step else "touchStart", "touchPoints": [finger]}
            )
        screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    expect(page.locator(".changes")).to_contain_text("Move grease to mech#2")


def test_a_later_replan_keeps_the_past_frozen(page, api, job):
    frozen = api.post(f"/v1/jobs/{job}/revise?frozen_until=2027-01-05", headers={"Prefer": "wait=60"}).json()["id"]
    page.goto(f"/#/jobs/{frozen}")
    expect(page.locator("#replan")).to_contain_text("stays frozen up to 2027-01-05")
    add(page, "Add an urgent order", Order="leak", Hours_of_work="2", Not_before="2027-01-04", Done_by="2027-01-07")
    page.locator(".tray").get_by_role("button", name="Replan").click()
    page.wait_for_url(lambda url: frozen not in url)
    api.ended(child := page.url.rpartition("/")[2])
    assert next(row["start"] for row in api.schedule(child).json()["assignments"] if row["order"] == "leak") >= 48


def test_keys_move_an_order_and_the_list_is_undone_step_by_step_and_outlives_a_reload(page):
    select(page, "grease")
    page.locator(".gantt").focus()
    for key in ("m", "ArrowDown", "Escape", "m", "Shift+ArrowRight", "Enter", "d"):
        page.keyboard.press(key)
    expect(page.locator(".changes")).to_contain_text("grease is done")
    press(page, "Undo")
    page.reload()
    expect(page.locator(".changes")).to_contain_text("Move grease to mech#1 · Tue 5 Jan 2027, 07:00")
    press(page, "Undo")
    expect(page.locator(".changes li")).to_have_count(0)


def test_a_refusal_is_shown_and_the_list_is_kept(page, api):
    page.tolerated.append("status of 422")
    select(page, "test")
    add(page, "Move…", Start="2027-01-04T11:00")
    expect(page.locator(".changes .broken")).to_contain_text("must follow align")
    press(page, "Replan")
    expect(page.locator("#replan .notice")).to_contain_text("align")
    expect(page.locator(".changes li")).to_have_count(1)
    add(page, "Move…", Start="2027-01-11T07:00")
    press(page, "Widen its window")
    assert replan(page, api)[2]["test"]["start"] == 175


def test_all_kinds_of_change_go_in_one_replan_and_earlier_absences_stay(page, api):
    for name, action in (("grease", "Mark done"), ("align", "Unpin"), ("weld", "Pin")):
        select(page, name)
        press(page, action)
    add(page, "Add an urgent order", Order="<b>leak", Hours_of_work="2", Done_by="2027-01-07")
    add(page, "Mark someone absent", First_day="2027-01-06", Last_day="2027-01-06")
    add(page, "Change a head count", Head_count="3")
    page.get_by_label("Freeze work").fill("2027-01-04")
    expect(page.locator(".changes")).to_contain_text("<b>leak")
    _, plan, rows = replan(page, api)
    assert {each["id"] for each in plan["orders"] if each.get("pinned")} == {"weld"}
    assert rows.keys() == {"align", "test", "weld", "<b>leak"}
    assert rows["<b>leak"]["start"] >= 24
    assert plan["teams"][0]["count"] == 3
    assert [each["member"] for each in plan["teams"][0]["unavailable"]] == [2, 1]


def test_a_crew_is_moved_in_a_plan_without_dates(page, api):
    plan = plan_of(order("lift", (0, 50), 2, count=2), teams=[team("a", count=3)])
    page.goto(f"/#/jobs/{solved(api, plan)}")
    expect(page.locator(".lead")).to_contain_text("1 of 1")
    select(page, "lift")
    add(page, "Move…", Start="20.5")
    assert replan(page, api)[2]["lift"]["start"] == 20.5


def test_newer_tables_inherit_the_rest(page, api, job):
    table = csv_of(
        ["Order", "Machine", "Skill", "Duration", "Earliest start", "Latest end"], ["new", "fan", "fitter", "2", *WEEK]
    )
    choose_files(page, orders_csv=table)
    revision, plan, rows = replan(page, api)
    assert (revision["parent"], list(rows), len(plan["teams"])) == (job, ["new"], 2)


def test_the_canvas_follows_the_dark_setting(page):
    red = "document.querySelector('.gantt canvas').getContext('2d').getImageData(1, 1, 1, 1).data[0]"
    page.wait_for_function(f"() => {red} > 200")
    page.emulate_media(color_scheme="dark")
    page.wait_for_function(f"() => {red} < 50")
