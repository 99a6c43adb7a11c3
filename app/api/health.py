"""Routes for whatever watches the service."""

from fastapi import APIRouter, HTTPException, Request, Response
from fastapi.responses import PlainTextResponse
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4, generate_latest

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


@router.get("/metrics", response_class=PlainTextResponse)
def metrics(request: Request) -> Response:
    """Counts of jobs, workers and requests, for Prometheus."""
    return Response(generate_latest(request.app.state.metrics), media_type=CONTENT_TYPE_PLAIN_0_0_4)
