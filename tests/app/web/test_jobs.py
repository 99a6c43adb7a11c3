import pytest
from playwright.sync_api import expect

from tests.support.browser import needs_chromium, press
from tests.support.plans import crowded_plan, order, plan_of

pytestmark = [needs_chromium, pytest.mark.slow]

MARKUP = "<img src=x onerror=alert(1)>"


@pytest.fixture
def family(api, request):
    """A job that leaves an order undone, and its revision with a second team."""
    plan = plan_of(order("x", (0, 4), 4, penalty=20), order("y", (0, 4), 4, description=MARKUP))
    parent = api.ended(api.submit(plan, name=request.node.name))["id"]
    child = api.post(f"/v1/jobs/{parent}/revise", json={"teams": [{"id": "a", "count": 2}]}).json()["id"]
    return parent, api.ended(child)["id"]


def test_a_revision_opens_with_what_changed_and_leads_back(page, family):
    page.goto(f"/#/jobs/{family[1]}")
    verdict = page.locator(".verdict")
    expect(verdict).to_contain_text("Better: cost 11 → 2; orders undone 1 → 0.")
    expect(verdict).to_contain_text("Worse: teams used 1 → 2")
    expect(verdict).to_contain_text("Changed: 1 order newly done.")
    page.get_by_role("link", name="Back to the plan before").click()
    expect(page.locator(".lead")).to_contain_text("1 of 2 orders")


def test_two_jobs_are_found_by_name_and_compared(page, family):
    page.get_by_label("Find a job by name").fill("FOUND_BY_NAME")
    expect(rows := page.locator("#recent tbody tr")).to_have_count(2)
    expect(page.locator("#recent td.number")).to_have_text(["2", "11"])
    for row in rows.all():
        row.get_by_role("checkbox").check()
    press(page, "Compare the two")
    expect(page.locator("#newly_done td")).to_have_text(["y", MARKUP, "Undone", "a#2 · hour 0"])
    expect(page.locator("#trades")).to_contain_text("4 → 8")


def test_a_job_is_renamed_and_deleted_only_when_confirmed(page, api, family):
    page.goto(f"/#/jobs/{family[0]}")
    press(page, "Rename")
    page.get_by_label("Name", exact=True).fill(MARKUP)
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", level=1)).to_have_text(MARKUP)
    for name in ("Delete", "Keep", "Delete"):
        press(page, name)
    assert api.get(f"/v1/jobs/{family[0]}").json()["name"] == MARKUP
    press(page, "Delete for good")
    expect(page.locator("#recent")).to_be_visible()
    assert api.get(f"/v1/jobs/{family[0]}").status_code == 404

    page.tolerated.append("404")
    page.goto(f"/#/jobs/{family[1]}")
    expect(page.locator(".lead")).to_contain_text("2 of 2 orders")


def test_a_job_without_a_schedule_offers_its_plan_and_another_try(page, api):
    long = [api.submit(crowded_plan(), time_limit=60) for _ in range(4)]
    api.post(f"/v1/jobs/{(job := api.submit(plan_of(order('x')), time_limit=60, name='Again'))}/stop")
    for each in long:
        api.delete(f"/v1/jobs/{each}")
    page.goto(f"/#/jobs/{job}")
    with page.expect_download() as download:
        press(page, "Download its plan")
    assert download.value.path().read_bytes().startswith(b"PK")
    press(page, "Try again")
    expect(page.locator(".lead")).to_contain_text("1 of 1 order")
    expect(page.get_by_role("heading", level=1)).to_have_text("Again")
