"""However a plan's tables are spoilt, the answer is a plan that can be used, or faults."""

import csv
import io
import os
import random
from contextlib import suppress

from hypothesis import given, settings
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from app.formats.exports.timeline import timeline_of
from app.formats.exports.writing import write_plan
from solver import InputError, Options, admit
from tests.support.dated_plans import random_dated_plan
from tests.support.tables import read

ODD = [
    *(
        "",
        " ",
        "-",
        "*",
        "0",
        "-1",
        "1e999",
        "nan",
        "9" * 50,
        "x" * 300,
        "[]",
        "[[1]]",
        '["a", null]',
        "²",
        "٣",
        "Total",
    ),
    *("0001-01-01", "9999-12-31", "9999-12-31 23:59+00:00", "2027-01-04 10:00+99", "1899-01-01", "24:00", "1.2.3"),
    *("mon-", "99999 years", "0 days", "Team", "Start", "Duration (", "Unit", "Location", "End time", "a\nb", "1,234"),
]


def spoilt_tables(seed):
    chance, book = random.Random(seed), io.BytesIO(write_plan(random_dated_plan(seed), "xlsx"))
    book = CalamineWorkbook.from_filelike(book)
    tables = [book.get_sheet_by_name(name).to_python() for name in book.sheet_names if chance.random() < 0.85]
    for _ in range(chance.randint(1, 3) if tables else 0):
        row = chance.choice(chance.choice(tables))
        row[chance.randrange(len(row))] = chance.choice(ODD)
    for rows in tables:
        csv.writer(text := io.StringIO()).writerows(rows)
        yield text.getvalue()


@settings(max_examples=15 * int(os.environ.get("TEST_EXAMPLES", "10")))
@given(st.integers(0, 10**9))
def test_a_spoilt_table_never_crashes_the_reader(seed):
    with suppress(InputError):
        plan = read(*spoilt_tables(seed)).plan
        admit(plan, Options())
        assert len(timeline_of(plan).orders) >= len(plan.orders)
