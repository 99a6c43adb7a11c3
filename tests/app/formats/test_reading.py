import json

import pytest

from app.formats.file import File
from app.formats.reading import read_plan
from solver import InputError
from tests.support.plans import order, team

BENCHMARK = "2 2 1\n\n1 7 5 0 10 2.5 25 \n2\t7\t9\t0\t4\t1\t40\n\n1 7 0 8760\n"


def read(text):
    return read_plan([File(None, text.encode())]).plan


def plan_json(*orders):
    return json.dumps({"teams": [team("a")], "orders": orders})


def test_benchmark_text_becomes_a_plan():
    plan = read(BENCHMARK)
    assert plan.model_dump()["orders"][0] == order("1", (0, 10), 2.5, "5", skill="7", penalty=25)
    assert (plan.teams[0].skills, plan.teams[0].available_until) == (["7"], 8760)
    assert read("\ufeff" + BENCHMARK.replace("\n", "\r\n")) == plan


def test_an_accent_is_the_same_as_one_letter_or_two():
    assert read(plan_json(order("x", skill="ele\u0301trica"))).orders[0].skill == "elétrica"


def test_a_whole_number_may_have_a_point():
    assert read(plan_json(order("x", priority=2.0))).orders[0].priority == 2


def test_a_number_given_as_an_id_becomes_text():
    assert [each.id for each in read(plan_json(order(4001), order(4002.0))).orders] == ["4001", "4002"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", ["empty"]),
        ('{"teams": [', ["line 1", "cut off"]),
        ('// exported\n{"teams": []}', ["line 1", "not valid JSON"]),
        (plan_json(order("x", duration="2")), ['not the text "2"']),
        (plan_json(order("x", priority=True)), ["whole number"]),
        ('{"teams": [], "teams": []}', ['"teams" is given twice']),
        (plan_json(order("x"), order("x")), ['Order "x", field "id"', "more than once"]),
        (plan_json(order("x", duration=0)), ['Order "x", field "duration"', "greater than 0"]),
        (plan_json(order("x", duration=-1)), ['Order "x", field "duration"']),
        (plan_json(order("x", penalty=float("nan"))), ['Order "x", field "penalty"', "finite"]),
        (plan_json(order("x", (5, 4))), ['Order "x", field "latest_end"', "ends before it starts"]),
        (plan_json(order("x", teams=["b"])), ['Order "x", field "teams"', 'no team "b"']),
        (plan_json(order("x", durration=1)), ['Did you mean "duration"?']),
        (BENCHMARK[:25], ["cut off"]),
        (BENCHMARK + "2 7 0 8760\n", ["line 7", "says 1 teams, but the file lists 2"]),
        (BENCHMARK.replace("2.5", "abc"), ['Order "1", field "duration" (line 3)']),
    ],
)
def test_a_fault_is_named_with_its_place_and_cause(text, words):
    with pytest.raises(InputError) as refusal:
        read(text)
    assert [each for each in words if each not in str(refusal.value)] == [], str(refusal.value)
