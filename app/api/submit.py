"""The route that accepts a plan."""

import logging
from typing import Annotated

from anyio import to_thread
from fastapi import APIRouter, Query, Request, Response

from app.api.context import LARGE, TheSettings, TheStore, offload
from app.api.intake import Submission, prepare_job
from app.api.openapi import PLAN_BODY
from app.api.problems import documented
from app.api.upload import receive_files
from app.formats.tables.workbook import is_workbook
from solver import InputError
from worker.job import Job
from worker.store import Document, Store

log = logging.getLogger("wrenchtime")
router = APIRouter()


@router.post("/jobs", status_code=202, openapi_extra=PLAN_BODY, responses=documented(413, 415, 422))
async def submit_plan(
    request: Request,
    response: Response,
    store: TheStore,
    settings: TheSettings,
    options: Annotated[Submission, Query()],
) -> Job:
    """Queue a plan. Its format is told by its content, whatever the `Content-Type`."""
    files = await receive_files(request, settings.max_body_mb)
    baseline = await to_thread.run_sync(_baseline, store, options.baseline) if options.baseline else None
    size = sum(LARGE if is_workbook(file.content) else len(file.content) for file in files) + len(baseline or b"")
    job, plan = await offload(size, prepare_job, files, options, baseline)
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
