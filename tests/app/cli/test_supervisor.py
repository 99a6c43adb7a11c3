import time

import pytest

from app.cli import supervisor
from app.cli.supervisor import Child, Supervisor
from tests.support.service import eventually


@pytest.mark.slow
def test_a_child_that_keeps_failing_is_reported_and_started_ever_more_slowly(caplog):
    with Supervisor(Child("worker", ["false"], advice=lambda: "Mend it.")):
        eventually(lambda: "keeps failing: 4 times in a row, now with status 1. Mend it." in caplog.text)
        leaving = time.monotonic()
    assert time.monotonic() - leaving < 3
    assert [record.levelname for record in caplog.records] == ["WARNING", "WARNING", "ERROR", "ERROR"]
    assert caplog.records[3].created - caplog.records[2].created > 2


@pytest.mark.slow
def test_a_child_that_had_started_well_is_started_again_at_once_however_often_it_dies(caplog, monkeypatch):
    monkeypatch.setattr(supervisor, "STEADY", 0.5)
    with Supervisor(Child("worker", ["sleep", "0.6"])):
        eventually(lambda: len(caplog.records) >= 3)
    assert {record.levelname for record in caplog.records} == {"WARNING"}
