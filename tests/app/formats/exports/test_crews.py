import csv
import io
from datetime import UTC, datetime

import icalendar
import openpyxl
import pytest

from app.formats.exports.selection import Selection
from app.formats.exports.timeline import timeline_of
from app.formats.exports.writing import write_schedule
from solver import Plan, Schedule

LIFT = [{"skill": "fitter", "count": 2}, {"skill": "crane"}]
CREW = ["mech#1", "mech#2", "crane"]
PLAN = Plan(
    start="2027-01-04",
    end="2027-01-10",
    teams=[{"id": "mech", "skills": ["fitter"], "count": 3}, {"id": "crane", "skills": ["crane"]}],
    machines=[{"id": "mill", "capacity": 2}],
    shutdowns=[{"id": "stop", "start": "2027-01-03", "end": "2027-01-05", "machines": ["mill"]}],
    orders=[
        {"id": "lift", "needs": LIFT, "duration": 12, "work_order": "=W", "due": "2027-01-01"},
        {"id": "fit", "skill": "fitter", "duration": 2, "machine": "mill", "after": ["lift"], "shutdown": True},
        {"id": "weld", "skill": "welder", "count": 2, "duration": 1, "due": "2027-01-08"},
    ],
)
SCHEDULE = Schedule(
    summary={"objective": 24, "lower_bound": 24, "gap": 0, "penalty": 20, "unavoidable_penalty": 20}
    | {"teams_used": 4, "orders_scheduled": 2, "orders_unscheduled": 1, "stop_reason": "optimal"}
    | {"orders_late": 1, "lateness": 180, "machine_stops": 1},
    assignments=[
        {"order": "lift", "team": "mech#1", "crew": CREW, "start": 0, "end": 12},
        {"order": "fit", "team": "mech#3", "machine": "mill", "start": 12, "end": 14},
    ],
    unscheduled=[{"order": "weld", "reason": "no_qualified_team", "message": "No welder."}],
    moved=[{"order": "lift", "previous_team": "mech#3", "previous_crew": ["mech#3", *CREW[1:]], "previous_start": 0}],
)


def written(format, **part):
    return write_schedule(PLAN, SCHEDULE, format, Selection(**part), datetime(2027, 1, 1, tzinfo=UTC))


def test_csv_ends_with_the_crew_the_work_order_and_lateness():
    header, lift, fit, weld = csv.reader(io.StringIO(written("csv").decode()))
    assert header[16:] == ["description", "crew", "crew_size", "work_order", "due", "days_late"]
    assert lift[2:4] + lift[17:] == ["mech#1", "", ", ".join(CREW), "3", "'=W", "2027-01-02T00:00:00+00:00", "2.5"]
    assert (fit[17:], weld[18]) == (["", "1", "", "", ""], "2")


def test_the_workbook_shows_crews_and_counts_each_members_hours():
    book = openpyxl.load_workbook(io.BytesIO(written("xlsx")))
    lift, undone = (dict(zip(*list(book[title].values)[:2], strict=True)) for title in ("Schedule", "Undone"))
    assert (lift["Team or crew"], lift["Skill"], lift["Work order"]) == (", ".join(CREW), "2 x fitter, crane", "=W")
    assert (lift["Due"], lift["Days late"], undone["Crew size"]) == (datetime(2027, 1, 1), 2.5, 2)
    hours = {row[0]: row[1] for row in list(book["Weekly load"].values)[1:]}
    assert hours == dict.fromkeys(CREW, 12) | {"mech#3": 2}
    assert {("Orders late", 1), ("Machine stops", 1)} <= {row[:2] for row in book["Summary"].values}
    assert (book["Moved"]["B2"].value, book["Moved"]["D2"].value) == ("mech#3, mech#2, crane", ", ".join(CREW))


def test_an_event_names_its_crew_and_has_no_place_without_a_machine():
    (event,) = icalendar.Calendar.from_ical(written("ics", team="crane")).events
    assert event["description"] == "Crew: mech#1, mech#2, crane\nWork order: =W"
    assert "location" not in event


@pytest.mark.parametrize(("team", "orders"), [("mech#2", ["lift"]), ("mech#3", ["fit"]), ("mech", ["lift", "fit"])])
def test_a_teams_part_holds_its_crews_work_and_a_bare_id_stands_for_all_members(team, orders):
    assert [row.order for row in Schedule.model_validate_json(written("json", team=team)).assignments] == orders


def test_the_timeline_has_what_an_order_uses_and_no_more():
    timeline = timeline_of(PLAN).model_dump()
    lift, fit, _ = timeline["orders"]
    assert (lift["machine"], lift["crew_size"], lift["needs"], lift["due"]) == (None, 3, LIFT, -48)
    assert fit["after"] == [{"order": "lift", "type": "FS", "lag": 0}]
    assert not fit.keys() & {"crew_size", "needs", "due", "work_order"}
    assert timeline["machines"] == [{"id": "mill", "unavailable": [], "capacity": 2}]
    assert timeline["shutdowns"] == [{"id": "stop", "start": 0, "end": 48, "machines": ["mill"]}]
