"""No Docker engine is needed: the compose file is linted, and its commands run natively."""

from pathlib import Path

import yaml

from tests.support.plans import worked_example
from tests.support.service import COMMAND, Client, free_port

COMPOSE = yaml.safe_load((Path(__file__).parents[2] / "docker-compose.yml").read_text())
SERVICES = COMPOSE["services"]


def test_only_the_api_is_published_and_only_on_loopback():
    assert {name: each["ports"] for name, each in SERVICES.items() if "ports" in each} == {
        "api": ["127.0.0.1:8000:8000"]
    }


def test_only_the_api_is_outside_the_stores_closed_network():
    assert COMPOSE["networks"] == {"store": {"internal": True}}
    assert [name for name, each in SERVICES.items() if each["networks"] != ["store"]] == ["api"]


def test_every_volume_and_dependency_is_declared():
    assert {volume.split(":")[0] for volume in SERVICES["redis"]["volumes"]} == set(COMPOSE["volumes"])
    assert {name for each in SERVICES.values() for name in each.get("depends_on", ())} == {"redis"}


def test_the_three_services_solve_a_plan(site):
    site.start_redis(*SERVICES["redis"]["command"][1:])
    port = free_port()
    command = [{"0.0.0.0": "127.0.0.1", "8000": port}.get(word, word) for word in SERVICES["api"]["command"]]
    api = Client(port, site.start([*COMMAND, *command])).alive()
    job_id = api.submit(worked_example(), max_iterations=5000)
    assert api.get("/readyz").status_code == 503
    site.start([*COMMAND, *SERVICES["worker"]["command"]])
    assert api.ready().ended(job_id)["summary"]["objective"] == 2
