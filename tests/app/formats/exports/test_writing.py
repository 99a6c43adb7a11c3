import csv
import io
from datetime import UTC, datetime, timedelta

import icalendar
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.example import example_plan
from app.formats.exports.selection import Selection
from app.formats.exports.writing import write_plan, write_schedule
from solver import InputError, Schedule
from tests.support.dated_plans import random_dated_plan
from tests.support.plans import order, plan_of, quickly, random_plan, shift_plan, team, worked_example
from tests.support.tables import read

NOW = datetime(2027, 1, 1, tzinfo=UTC)
TRICKY = [
    "=1+1",
    "+1",
    "-1",
    "@a",
    "0042",
    "4001.0",
    "a, b",
    "[x]",
    "<r>x</r>",
    "_x0041_",
    "Total",
    "N/A",
    "--",
    "ç\nx",
]
PLAN = shift_plan(
    order("long", (0, 72), 10, "mill", description="=1+1"),
    order("0042", (168, 200), 2, "pump", description="Inspeção; a, b"),
    order("brief", (0, 1), 2, "pump"),
    timezone="America/Sao_Paulo",
)


def written(format, plan=PLAN, made_at=NOW, **part):
    return write_schedule(plan, quickly(plan), format, Selection(**part), made_at)


def test_csv_has_a_row_for_each_order_and_keeps_formulas_as_text():
    rows = {row["order"]: row for row in csv.DictReader(io.StringIO(written("csv").decode("utf-8-sig")))}
    assert {name: row["status"] for name, row in rows.items()} == {
        "long": "scheduled",
        "0042": "scheduled",
        "brief": "unscheduled",
    }
    assert (rows["long"]["description"], rows["long"]["end_at"]) == ("'=1+1", "2027-01-05T09:00:00-03:00")
    assert (rows["0042"]["description"], rows["brief"]["reason"]) == ("Inspeção; a, b", "window_too_short")


def test_the_workbook_has_real_dates_text_cells_and_weekly_hours():
    book = openpyxl.load_workbook(io.BytesIO(written("xlsx")))
    assert book.sheetnames == ["Summary", "Schedule", "Undone", "Weekly load"]
    sheet = book["Schedule"]
    assert (sheet["D2"].value, sheet["A3"].value) == (datetime(2027, 1, 4, 7), "0042")
    assert (sheet["I2"].value, sheet["I2"].data_type) == ("=1+1", "s")
    assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("B2", "A1:J3")
    assert book["Undone"]["D2"].value == "Window too short"
    assert list(book["Weekly load"].values) == [("Team", "Total hours", "2027-01-04", "2027-01-11"), ("a", 12, 10, 2)]


def test_calendar_events_keep_their_uids_when_work_moves():
    later = shift_plan(order("0042", (336, 400), 2, "pump"), timezone="America/Sao_Paulo")
    before = icalendar.Calendar.from_ical(written("ics", team="a")).events
    replanned = write_schedule(later, quickly(later, quickly(PLAN)), "ics", Selection(), NOW + timedelta(minutes=1))
    (after,) = icalendar.Calendar.from_ical(replanned).events
    assert [event.duration / timedelta(hours=1) for event in before] == [8, 2, 2]
    assert before[0].start == datetime(2027, 1, 4, 10, tzinfo=UTC)
    assert len({event.uid for event in before}) == 3
    assert after.uid == before[2].uid and after.start > before[2].start and after.sequence > before[2].sequence


def events_of(plan, baseline=None, made_at=NOW, **part):
    content = write_schedule(plan, quickly(plan, baseline), "ics", Selection(**part), made_at, baseline)
    return icalendar.Calendar.from_ical(content).events


def test_a_replan_cancels_what_left_a_team_or_the_plan_or_was_shortened_or_is_undone():
    def plan(*orders, start):
        return shift_plan(*orders, teams=[team(name, calendar="usual") for name in "ab"], start=start)

    def of_a(id, hours=1, day="2027-01-20", teams=("a",)):
        return order(id, (day, "2027-01-29"), hours, teams=teams)

    past = order("past", (0, 24), teams=["a"])
    first = plan(past, *map(of_a, ("kept", "left", "undone", "removed")), of_a("long", 9), start="2027-01-04")
    second = plan(of_a("kept"), of_a("left", teams=["b"]), of_a("undone", 999), of_a("long"), start="2027-01-11")
    before = {event.uid: event for event in events_of(first, team="a")}
    of_a, of_b = (events_of(second, quickly(first), NOW + timedelta(days=9), team=name) for name in "ab")
    cancelled = {event["summary"].split()[0]: event for event in of_a if event.get("status") == "CANCELLED"}
    assert cancelled.keys() == {"left", "undone", "removed", "long"}
    for event in cancelled.values():
        assert event.start == before[event.uid].start and event.sequence > before[event.uid].sequence
    assert [(event.uid, event.sequence > cancelled["left"].sequence) for event in of_b] == [
        (cancelled["left"].uid, True)
    ]


@pytest.mark.parametrize(
    "other",
    [
        shift_plan(order("1", (0, 48)), name="South"),
        shift_plan(order("1", (0, 48)), start="2027-01-05"),
        shift_plan(order("1", (0, 48), machine="pump")),
        shift_plan(order("1", (0, 48), description="Grease")),
        shift_plan(order("1", (0, 72))),
    ],
)
def test_another_plans_order_with_the_same_id_is_another_event_unless_it_is_replanned(other):
    plan = shift_plan(order("1", (0, 48)))
    (one,), (again,), (unrelated,), (replanned,) = (
        events_of(*given) for given in ([plan], [plan], [other], [other, quickly(plan)])
    )
    assert one.uid == again.uid == replanned.uid != unrelated.uid


def test_replans_of_the_first_releases_schedules_keep_its_uids():
    plan = shift_plan(order("1", (0, 48)))
    replan = quickly(plan, quickly(plan).model_copy(update={"series": None}))
    assert [event.uid for event in events_of(plan, replan)] == ["d76ee339-dc4a-567b-ac0b-9348e1528634-1"]


def test_an_idle_teams_calendar_still_has_a_component():
    calendar = icalendar.Calendar.from_ical(written("ics", shift_plan(order("brief", (0, 1), 2)), team="a"))
    assert calendar.subcomponents and not calendar.events


def test_calendar_text_is_escaped_as_the_standard_says():
    plan = shift_plan(order("1", (0, 48), description="C:\\New\\n; a,\r\nb"))
    assert rb"SUMMARY:1: C:\\New\\n\; a\,\nb" in written("ics", plan).splitlines()


def test_the_workbook_marks_the_hour_that_comes_twice():
    plan = plan_of(order("a", (2.5, 3.25), 0.75), order("b", (4, 5)), start="2027-10-31", timezone="Europe/Berlin")
    sheet = openpyxl.load_workbook(io.BytesIO(written("xlsx", plan)))["Schedule"]
    shown = [f"{sheet[at].value:%H:%M}{sheet[at].number_format.partition('hh:mm')[2]}" for at in ("D2", "E2", "D3")]
    assert shown == ['02:30" (1st)"', '02:15" (2nd)"', "03:00"]
    assert sheet.column_dimensions["D"].width > len("2027-10-31 02:30 (1st)")


@pytest.mark.parametrize(
    ("part", "orders"),
    [
        ({"team": "a"}, ["long", "0042"]),
        ({"machine": "pump"}, ["0042", "brief"]),
        ({"to": "2027-01-04"}, ["long", "brief"]),
        ({"from": "2027-01-05", "to": "100"}, ["long"]),
    ],
)
def test_filters_choose_a_part(part, orders):
    schedule = Schedule.model_validate_json(written("json", **part))
    assert [row.order for row in [*schedule.assignments, *schedule.unscheduled]] == orders


@pytest.mark.parametrize(("format", "part"), [("ics", {}), ("csv", {"team": "z"}), ("csv", {"to": "2027-01-04"})])
def test_what_a_plan_cannot_give_is_refused(format, part):
    with pytest.raises(InputError):
        written(format, worked_example(), **part)


def test_the_template_reads_back_as_the_example_without_a_warning():
    assert read(write_plan(example_plan(), "xlsx")) == (example_plan(), [])


@settings(max_examples=60)
@given(st.integers(0, 10**9), st.sampled_from([random_plan, random_dated_plan]))
def test_any_plans_workbook_reads_back_as_the_same_plan(seed, generate):
    plan = generate(seed)
    assert read(write_plan(plan, "xlsx")).plan == plan


@pytest.mark.parametrize("text", TRICKY)
def test_awkward_names_and_numbers_survive_a_workbook(text):
    plan = plan_of(
        order(text, (46_391, "2033-01-01T00:00"), 0.1 + 0.2, text, skill=text, description=text),
        order("b", (46_392.5, "2033-01-01T08:00+02:00"), teams=[text]),
        teams=[team(text, skills=[text, "other"])],
        name=text,
        start="2027-01-04",
    )
    assert read(write_plan(plan, "xlsx")).plan == plan
