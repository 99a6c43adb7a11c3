"""Puts the API together."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib.metadata import version

from anyio import create_task_group
from fastapi import Depends, FastAPI
from fastapi.middleware.gzip import GZipMiddleware
from fastapi_offline import FastAPIOffline
from prometheus_client import CollectorRegistry

from app.api import comparing, events, files, health, jobs, preview, results, revise, submit
from app.api.access import guard
from app.api.callbacks import Courier
from app.api.closing import AnswerTheCutOff
from app.api.context import refuse_repeats
from app.api.helpers import start_a_helper
from app.api.metrics import StoreCollector, TimeRequests
from app.api.openapi import complete_document
from app.api.page import add_page
from app.api.problems import documented, handle_errors
from app.api.protocol import AnswerHead, ChooseEncoding, HearOut, JoinLists
from app.api.upload import Uploads
from app.settings import Settings
from worker.store import Store


def create_app(settings: Settings) -> FastAPI:
    app = FastAPIOffline(
        title="Wrenchtime",
        summary="Turns a preventive maintenance plan into a schedule that its teams can carry out.",
        version=version("wrenchtime"),
        redoc_url=None,
        swagger_ui_parameters={"validatorUrl": None, "tryItOutEnabled": True},
        generate_unique_id_function=lambda route: route.name,
        separate_input_output_schemas=False,
        lifespan=_background_work,
    )
    app.state.settings, app.state.store = settings, Store(settings)
    app.state.uploads, app.state.metrics = Uploads(settings.max_body_mb), CollectorRegistry()
    app.state.metrics.register(StoreCollector(app.state.store))
    app.add_middleware(GZipMiddleware, compresslevel=2)
    app.add_middleware(TimeRequests, registry=app.state.metrics)
    for middleware in (ChooseEncoding, JoinLists, AnswerHead, HearOut, AnswerTheCutOff):  # the last is outermost
        app.add_middleware(middleware)
    for routes in (submit, revise, preview, jobs, results, files, comparing, events):
        app.include_router(
            routes.router,
            prefix="/v1",
            tags=["jobs"],
            dependencies=[Depends(guard), Depends(refuse_repeats)],
            responses=documented(401, 403, 503),
        )
    app.include_router(health.router)
    add_page(app)
    handle_errors(app)
    complete_document(app)
    return app


@asynccontextmanager
async def _background_work(app: FastAPI) -> AsyncIterator[None]:
    async with create_task_group() as tasks:
        tasks.start_soon(start_a_helper)
        if app.state.settings.callback_origins:
            tasks.start_soon(Courier(app.state.store, app.state.settings).run)
        yield
        tasks.cancel_scope.cancel()
