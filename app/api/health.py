"""Routes for whatever watches the service."""

from fastapi import APIRouter, HTTPException

from app.api.context import TheStore
from app.api.problems import documented

router = APIRouter(tags=["health"])


@router.get("/healthz")
async def alive() -> dict[str, str]:
    """The API is running."""
    return {"status": "alive"}


@router.get("/readyz", responses=documented(503))
def ready(store: TheStore) -> dict[str, str | int]:
    """The store answers, and at least one worker has loaded the solver."""
    if workers := store.count_workers():
        return {"status": "ready", "workers": workers}
    raise HTTPException(503, "No worker is ready. One may still be compiling the solver.", {"Retry-After": "2"})
