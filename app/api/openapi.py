"""The parts of the OpenAPI document that FastAPI cannot derive, since plans are read by content."""

from typing import Any

from fastapi import FastAPI

from app.api.problems import Problem

EXAMPLE = {
    "teams": [{"id": "mech-1", "skills": ["mechanical"], "available_until": 8760}],
    "orders": [
        {"id": order, "machine": machine, "skill": "mechanical"}
        | {"earliest_start": 0, "latest_end": end, "duration": hours, "penalty": 30 * hours}
        for order, machine, end, hours in [
            ("4001", "crusher-1", 48, 2.5),
            ("4002", "pump-3", 8, 6),
            ("4003", "pump-3", 2, 4),
        ]
    ],
}

FILES = {"type": "array", "items": {"type": "string", "format": "binary"}}

PLAN_BODY = {
    "requestBody": {
        "required": True,
        "content": {
            "application/json": {"schema": {"$ref": "#/components/schemas/Plan"}, "example": EXAMPLE},
            "application/octet-stream": {"schema": {"type": "string", "format": "binary"}},
            "multipart/form-data": {"schema": {"type": "object", "properties": {"files": FILES}}},
        },
    }
}


def complete_document(app: FastAPI) -> None:
    derive = app.openapi

    def document() -> dict[str, Any]:
        derived = derive()
        schema = Problem.model_json_schema(ref_template="#/components/schemas/{model}")
        derived["components"]["schemas"] |= schema.pop("$defs") | {"Problem": schema}
        return derived

    app.openapi = document  # type: ignore[method-assign]
