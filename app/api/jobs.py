"""Routes that list, show, stop and delete jobs."""

from typing import Annotated

from fastapi import APIRouter, Query, Response
from pydantic import BaseModel, Field

from app.api.context import TheJob, TheStore, no_such_job
from app.api.events import Wait, waited_for
from app.api.problems import documented
from worker.job import Job

router = APIRouter(responses=documented(422))


class JobPage(BaseModel):
    jobs: list[Job]
    next_cursor: str | None = Field(description="Pass it as `cursor` for the next page. Null on the last.")


@router.get("/jobs")
def list_jobs(store: TheStore, limit: Annotated[int, Query(ge=1, le=200)] = 50, cursor: str | None = None) -> JobPage:
    """List jobs, newest first."""
    jobs = store.newest(limit + 1, cursor)
    return JobPage(jobs=jobs[:limit], next_cursor=jobs[limit - 1].id if len(jobs) > limit else None)


@router.get("/jobs/{job_id}", responses=documented(404))
async def get_job(job: TheJob, store: TheStore, wait: Wait, response: Response) -> Job:
    """Poll a job."""
    return await waited_for(store, job, wait, response)


@router.post("/jobs/{job_id}/stop", responses=documented(404))
def stop_job(job_id: str, store: TheStore) -> Job:
    """A running job soon succeeds with its best schedule, a queued one is cancelled, a finished one is unchanged."""
    if job := store.stop(job_id):
        return job
    raise no_such_job()


@router.delete("/jobs/{job_id}", status_code=204, responses=documented(404))
def delete_job(job_id: str, store: TheStore) -> None:
    """Stop a job and forget it."""
    if not store.delete(job_id):
        raise no_such_job()
