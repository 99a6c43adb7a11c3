"""Submits the bundled example over HTTP, as any client would."""

import logging

import httpx

from app.example import example_plan
from worker.job import Job

log = logging.getLogger("wrenchtime")


def run_demo(url: str, keys: list[str]) -> None:
    headers = {"Prefer": "wait=30"} | ({"Authorization": f"Bearer {keys[0]}"} if keys else {})
    try:
        with httpx.Client(base_url=url, headers=headers, timeout=60, trust_env=False) as client:
            answer = client.post("/v1/jobs", content=example_plan().model_dump_json())
            while not (job := Job.model_validate_json(answer.raise_for_status().content)).has_ended:
                answer = client.get(f"/v1/jobs/{job.id}")
    except httpx.HTTPError as error:
        log.error("The example was not solved: %s", error)
        return
    print(f"\n{job.name}\n{job.error or job.summary}\nSee it at {url}/#/jobs/{job.id}\n", flush=True)
