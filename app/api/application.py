"""Puts the API together."""

from importlib.metadata import version

from fastapi import FastAPI
from fastapi_offline import FastAPIOffline

from app.api import health, jobs, results, submit
from app.api.openapi import complete_document
from app.api.problems import documented, handle_errors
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
    )
    app.state.settings, app.state.store = settings, Store(settings)
    for routes in (submit, jobs, results):
        app.include_router(routes.router, prefix="/v1", tags=["jobs"], responses=documented(503))
    app.include_router(health.router)
    handle_errors(app)
    complete_document(app)
    return app
