"""The route that accepts a plan."""

import logging
from typing import Annotated

from anyio import to_thread
from fastapi import APIRouter, Query, Request, Response

from app.api.context import TheStore, offload
from app.api.intake import prepare_job
from app.api.openapi import PLAN_BODY
from app.api.problems import documented
from app.formats.reading import File
from solver import InputError
from worker.job import Job, JobOptions
from worker.store import Document, Store

log = logging.getLogger("wrenchtime")
router = APIRouter()


@router.post("/jobs", status_code=202, openapi_extra=PLAN_BODY, responses=documented(422))
async def submit_plan(
    request: Request, response: Response, store: TheStore, options: Annotated[JobOptions, Query()]
) -> Job:
    """Queue a plan. Its format is told by its content, whatever the `Content-Type`."""
    body = await request.body()
    baseline = await to_thread.run_sync(_baseline, store, options.baseline) if options.baseline else None
    job, plan = await offload(len(body) + len(baseline or b""), prepare_job, [File(None, body)], options, baseline)
    documents: dict[Document, bytes] = {"plan": plan, "baseline": baseline} if baseline else {"plan": plan}
    job = await to_thread.run_sync(store.submit, job, documents)
    log.info("job=%s queued", job.id)
    response.headers["Location"] = f"/v1/jobs/{job.id}"
    return job


def _baseline(store: Store, job_id: str) -> bytes:
    job = store.job(job_id)
    if job and job.has_ended and (schedule := store.read(job_id, "schedule")):
        return schedule
    cause = "There is no such job." if not job else "It has no schedule." if job.has_ended else "It has not ended yet."
    raise InputError.at('Parameter "baseline"', f"{cause} Give the id of a finished job.", field="baseline")
