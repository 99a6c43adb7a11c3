"""The wait that a user feels, beside another checkout's: python -m benchmarks.wait CHECKOUT PLANT LARGE_PLAN"""

import argparse
import os
import resource
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from contextlib import chdir, contextmanager, redirect_stdout
from datetime import datetime
from pathlib import Path
from statistics import median
from unittest.mock import patch

from app.cli.files import open_plan
from benchmarks.measuring import command_cost, print_header, print_machine, print_row
from tests.support.service import Site

HERE = Path(__file__).parents[1]
WAIT = {"Prefer": "wait=600"}
TIME_LIMIT = 5  # seconds, too few to prove the large plan
STOPS = (0, 2, 4)  # seconds after a job has started
WORKBOOK = """
import gc, sys, time
from datetime import datetime
from pathlib import Path
from app.cli.files import open_plan, open_schedule
from app.formats.exports.selection import Selection
from app.formats.exports.writing import write_schedule

gc.set_threshold(100_000)
plan, schedule = open_plan([Path(sys.argv[1])]), open_schedule(Path(sys.argv[2]))
began, spent = time.monotonic(), time.process_time()
write_schedule(plan, schedule, "xlsx", Selection(), datetime.now())
print(time.monotonic() - began, time.process_time() - spent)
"""


@contextmanager
def running_in(checkout):
    """Processes that start meanwhile run this checkout, with its bytecode cached as that of an installation is."""
    with chdir(checkout), patch.dict(os.environ, PYTHONPATH=str(checkout), PYTHONDONTWRITEBYTECODE=""):
        yield


def timed_command(name, *arguments):
    def spent():
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    before = spent()
    yield name, command_cost(*arguments)[0]
    yield f"{name}, CPU", spent() - before


def command_line(given):
    command_cost("solve", given.plant)  # which compiles, if need be
    yield from timed_command("the plant, command line", "solve", given.plant)
    yield from timed_command("the plant as JSON, command line", "solve", given.folder / "plant.json")


def around_the_search(given):
    arguments = ("solve", given.large, "--time-limit", 0.001, "-o", given.folder / "schedule.json")
    yield from timed_command("the large plan, around the search", *arguments)


def workbook(given):
    if not (schedule := given.folder / "schedule.json").exists():
        command_cost("solve", given.large, "--time-limit", 0.001, "-o", schedule)
    seconds = subprocess.check_output([sys.executable, "-c", WORKBOOK, given.large, schedule]).split()
    yield from zip(("its workbook", "its workbook, CPU"), map(float, seconds), strict=True)


@contextmanager
def service():
    with redirect_stdout(None), Site() as site:  # which prints its log
        yield site.serve().ready()


def submit(api, plan, headers=None, **options):
    return api.post("/v1/jobs", content=plan.read_bytes(), headers=headers, params=options).raise_for_status().json()


def over_http(given):
    with service() as api:
        for is_warm in (False, True):
            began, job = time.monotonic(), submit(api, given.plant, WAIT)
            api.schedule(job["id"]).raise_for_status()
            assert job["summary"]["stop_reason"] == "optimal"
            if is_warm:
                yield "the plant, over HTTP", time.monotonic() - began


def punctuality(given):
    """Both figures include the report, the check and the storing of the result."""
    with service() as api:
        job = submit(api, given.large, WAIT, time_limit=TIME_LIMIT)
        took = datetime.fromisoformat(job["finished_at"]) - datetime.fromisoformat(job["started_at"])
        yield "the large plan, from its time limit to the job's end", took.total_seconds() - TIME_LIMIT
        for seconds in STOPS:
            job = api.job_when(submit(api, given.large, time_limit=600)["id"], lambda job: job["started_at"])
            time.sleep(seconds)
            began = time.monotonic()
            api.post(f"/v1/jobs/{job['id']}/stop")
            api.ended(job["id"])
            yield f"from a stop after {seconds} s to the job's end", time.monotonic() - began


MEASURES = {each.__name__: each for each in (command_line, over_http, around_the_search, workbook, punctuality)}


def compare(measure, given):
    there, here = defaultdict(list), defaultdict(list)
    repeats = given.repeats if measure in (command_line, over_http) else 1
    for checkout, figures in [(given.checkout, there), (HERE, here)] * repeats:  # in turn, as a machine's pace drifts
        with running_in(checkout):
            for name, seconds in measure(given):
                figures[name].append(seconds)
    for name in here:
        print_row(name, before := median(there[name]), now := median(here[name]), now / before)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("checkout", "plant", "large"):
        parser.add_argument(name, type=lambda path: Path(path).resolve())
    parser.add_argument("--repeats", type=int, default=5, help="of the plant's runs, whose median counts")
    parser.add_argument("--only", nargs="+", choices=MEASURES, default=MEASURES)
    given = parser.parse_args()
    print_machine()
    print_header("what", "the other's seconds", "ours", "ratio")
    with tempfile.TemporaryDirectory() as folder:
        given.folder = Path(folder)
        (given.folder / "plant.json").write_text(open_plan([given.plant]).model_dump_json())
        for name in given.only:
            compare(MEASURES[name], given)
