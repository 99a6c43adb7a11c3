"""Small revisions and advice over HTTP: python -m benchmarks.revise PLAN..."""

import argparse
import random
import time
from pathlib import Path
from statistics import median

from benchmarks.measuring import print_header, print_machine, print_row
from solver import load_kernels
from tests.support.service import Site

WAIT = {"Prefer": "wait=60"}


def timed(api, path, **request):
    """Return the job once it has ended, and the seconds until then."""
    began = time.monotonic()
    job = api.post(path, headers=WAIT, **request).raise_for_status().json()
    while not job["finished_at"]:
        job = api.get(f"/v1/jobs/{job['id']}", headers=WAIT).json()
    return job, time.monotonic() - began


def small_changes(schedule, count):
    """Pin an order an hour later, or take a team away for 8 hours."""
    rows = random.Random(0).sample(schedule["assignments"], 2 * count)
    for row in rows[:count]:
        yield {"orders": [{"id": row["order"], "pinned": {"start": row["start"] + 1}}]}
    for row in rows[count:]:
        yield {"teams": [{"id": row["team"], "unavailable": [{"start": row["start"], "end": row["start"] + 8}]}]}


def measure(api, path, seconds):
    job, took = timed(api, "/v1/jobs", content=path.read_bytes(), params={"advise": True, "time_limit": seconds})
    schedule, summary = api.schedule(job["id"]).json(), job["summary"]

    def revise(change):
        return timed(api, f"/v1/jobs/{job['id']}/revise", json=change, params={"advise": False})

    small = [revise(change) for change in small_changes(schedule, 4)]
    moved = max(child["summary"]["orders_moved"] for child, _ in small)
    shares = [
        (summary["objective"] - revise(piece["change"])[0]["summary"]["objective"]) / piece["saving"]
        for piece in schedule["advice"]
        if piece["saving"] > 0
    ]
    orders = summary["orders_scheduled"] + summary["orders_unscheduled"]
    least = f"{min(shares):.0%}" if shares else "-"
    waits = [wait for _, wait in small]
    print_row(path.stem, median(waits), max(waits), f"{moved / orders:.2%}", took, len(schedule["advice"]), least)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("plans", type=Path, nargs="+")
    parser.add_argument("--seconds", type=float, default=10)
    given = parser.parse_args()
    print_machine()
    load_kernels()
    print_header(
        "plan", "median revision: s", "slowest", "most moved", "s with advice", "pieces", "least share of a saving"
    )
    with Site() as site:
        api = site.serve().ready()
        for path in given.plans:
            measure(api, path, given.seconds)
