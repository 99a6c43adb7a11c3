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
from worker.job import Job, JobOptions

log = logging.getLogger("wrenchtime")
router = APIRouter()


@router.post("/jobs", status_code=202, openapi_extra=PLAN_BODY, responses=documented(422))
async def submit_plan(
    request: Request, response: Response, store: TheStore, options: Annotated[JobOptions, Query()]
) -> Job:
    """Queue a plan. Its format is told by its content, whatever the `Content-Type`."""
    body = await request.body()
    job, plan = await offload(len(body), prepare_job, [File(None, body)], options)
    job = await to_thread.run_sync(lambda: store.submit(job, {"plan": plan}))
    log.info("job=%s queued", job.id)
    response.headers["Location"] = f"/v1/jobs/{job.id}"
    return job
