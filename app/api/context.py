"""What routes share: the store, and a place for heavy work."""

from collections.abc import Callable
from typing import Annotated, TypeVar, TypeVarTuple

from anyio import to_process, to_thread
from fastapi import Depends, HTTPException, Request

from app.settings import Settings
from worker.job import Job
from worker.store import Store

LARGE = 20_000  # bytes of input that are too slow to handle in a thread

Result = TypeVar("Result")
Arguments = TypeVarTuple("Arguments")


async def _store(request: Request) -> Store:
    store: Store = request.app.state.store
    return store


async def _settings(request: Request) -> Settings:
    settings: Settings = request.app.state.settings
    return settings


TheStore = Annotated[Store, Depends(_store)]
TheSettings = Annotated[Settings, Depends(_settings)]


def no_such_job() -> HTTPException:
    return HTTPException(404, "There is no such job. It may have been deleted, or have expired.")


def _job(job_id: str, store: TheStore) -> Job:
    if job := store.job(job_id):
        return job
    raise no_such_job()


TheJob = Annotated[Job, Depends(_job)]


async def offload(size: int, work: Callable[[*Arguments], Result], *arguments: *Arguments) -> Result:
    """Do work on `size` bytes without stalling other clients: a large input would hold the GIL for seconds."""
    if size < LARGE:
        return await to_thread.run_sync(work, *arguments)
    return await to_process.run_sync(work, *arguments, cancellable=True)
