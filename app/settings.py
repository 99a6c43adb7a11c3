"""What the service reads from `WRENCHTIME_*` environment variables."""

import os
from pathlib import Path

from pydantic import Field, ValidationError

from solver import Fault, InputError
from worker.settings import WorkerSettings


def _user_data_dir() -> Path:
    return Path(os.environ.get("XDG_DATA_HOME") or "~/.local/share", "wrenchtime")


class Settings(WorkerSettings):
    data_dir: Path = Field(default_factory=_user_data_dir)
    max_body_mb: int = Field(256, ge=1)


def read_settings() -> Settings:
    try:
        return Settings()
    except ValidationError as error:
        faults = [
            Fault(place=f"WRENCHTIME_{str(each['loc'][0]).upper()}", message=each["msg"].removeprefix("Value error, "))
            for each in error.errors()
        ]
        raise InputError(faults) from None
