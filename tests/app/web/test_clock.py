import pytest

from tests.support.browser import needs_chromium

pytestmark = [needs_chromium, pytest.mark.slow]

TIMES = """async ([timeline, hours]) => {
  const { clockOf } = await import("/static/scripts/common/clock.js");
  return hours.map(clockOf(timeline).time);
}"""


@pytest.mark.parametrize(
    ("zone", "start", "times"),
    [
        ("Europe/Berlin", "2027-10-31T00:00+02:00", {1: "01:00", 2.5: "02:30 (1st)", 3: "02:00 (2nd)", 4: "03:00"}),
        ("Europe/Berlin", "2027-03-28T00:00+01:00", {1.5: "01:30", 2.5: "03:30"}),
        ("Australia/Lord_Howe", "2027-04-04T00:00+11:00", {1: "01:00", 1.5: "01:30 (1st)", 2: "01:30 (2nd)"}),
    ],
)
def test_only_the_times_that_come_twice_are_marked(page, zone, start, times):
    assert page.evaluate(TIMES, [{"start_at": start, "timezone": zone}, list(times)]) == list(times.values())
