"""The route that accepts a plan."""

from typing import Annotated

from anyio import to_thread
from fastapi import APIRouter, Query, Request, Response

from app.api.callbacks import require_listed
from app.api.context import TheSettings, TheStore, stored_baseline
from app.api.events import Wait
from app.api.helpers import offload
from app.api.intake import Submission, fingerprint, is_quick, prepare_job
from app.api.openapi import PLAN_BODY
from app.api.problems import documented
from app.api.queueing import ANSWERS, IdempotencyKey, answered, queued
from app.formats.file import File
from worker.job import Job
from worker.store import Receipt, Store

router = APIRouter()


@router.post("/jobs", status_code=202, openapi_extra=PLAN_BODY, responses=documented(413, 415, 422, 429) | ANSWERS)
async def submit_plan(
    request: Request,
    response: Response,
    store: TheStore,
    settings: TheSettings,
    submission: Annotated[Submission, Query()],
    wait: Wait,
    idempotency_key: IdempotencyKey = None,
) -> Job:
    """Queue a plan: the body, or the files of a multipart upload. Formats are told by content, not `Content-Type`."""
    require_listed(submission.callback_url, settings)
    async with request.app.state.uploads.received(request) as files:
        receipt = None
        if idempotency_key:
            receipt = Receipt(idempotency_key, await to_thread.run_sync(fingerprint, files, submission))
        job = await to_thread.run_sync(store.repeated, receipt) or await _queue(store, files, submission, receipt)
    return await answered(store, job, wait, response)


async def _queue(store: Store, files: list[File], submission: Submission, receipt: Receipt | None) -> Job:
    baseline = await to_thread.run_sync(stored_baseline, store, submission.baseline)
    if is_quick(files) and not baseline:
        prepared = await to_thread.run_sync(prepare_job, files, submission, baseline)
    else:
        prepared = await offload(prepare_job, files, submission, baseline)
    return await queued(store, prepared, baseline, receipt)
