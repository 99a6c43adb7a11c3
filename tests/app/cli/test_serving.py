import signal
import socket

import pytest

from tests.support.plans import crowded_plan
from tests.support.service import eventually, free_port, is_alive, wrenchtime


@pytest.mark.slow
@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_leaves_no_process_behind_and_the_job_for_the_next_start(site, ending):
    api = site.serve(embedded=True)
    job_id = api.submit(crowded_plan(), time_limit=600)
    api.searching(job_id)
    family = site.family(api.process)
    api.process.send_signal(ending)
    assert api.process.wait(60) == 0
    eventually(lambda: not any(map(is_alive, family)), patience=5)
    assert site.serve("--workers", 0, embedded=True).get(f"/v1/jobs/{job_id}").json()["status"] == "queued"


@pytest.mark.slow
def test_the_demo_prints_a_summary_and_a_link_and_keeps_serving(site):
    api = site.serve("--demo")
    link = eventually(lambda: site.log.partition("See it at ")[2].split())[0]
    assert "orders done by" in site.log
    assert api.get(f"/v1/jobs/{link.partition('/#/jobs/')[2]}/schedule").is_success


def test_a_taken_port_gets_one_line(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = wrenchtime("serve", "--port", taken.getsockname()[1], data_dir=tmp_path)
    assert (result.returncode, result.stderr.count("\n")) == (2, 1)
    assert "already in use" in result.stderr


@pytest.mark.parametrize("command", [["serve", "--port", 0], ["worker"]])
def test_an_unreachable_redis_gets_one_line_without_its_password(command):
    result = wrenchtime(*command, redis_url=f"redis://:hunter2@127.0.0.1:{free_port()}")
    assert (result.returncode, result.stderr.count("\n")) == (2, 1)
    assert "Cannot reach Redis" in result.stderr
    assert "hunter2" not in result.stderr
