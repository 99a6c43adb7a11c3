"""Routes that give out a job's plan and schedule."""

import gzip

from fastapi import APIRouter, HTTPException, Response

from app.api.context import TheJob, TheStore, no_such_job
from app.api.problems import documented
from solver import Plan, Schedule

router = APIRouter(responses=documented(404, 422))


@router.get("/jobs/{job_id}/schedule", response_model=Schedule, responses=documented(409))
def get_schedule(job: TheJob, store: TheStore) -> Response:
    """Fetch the best schedule so far."""
    if packed := store.read(job.id, "schedule"):
        return Response(gzip.decompress(packed), media_type="application/json")
    raise HTTPException(
        409, f"There is no schedule{'' if job.has_ended else ' yet'}: the job's status is {job.status}."
    )


@router.get("/jobs/{job_id}/plan", response_model=Plan)
def get_plan(job: TheJob, store: TheStore) -> Response:
    """Fetch the plan as it was understood."""
    if packed := store.read(job.id, "plan"):
        return Response(gzip.decompress(packed), media_type="application/json")
    raise no_such_job()
