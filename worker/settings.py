"""What a worker reads from `WRENCHTIME_*` environment variables."""

from pydantic import Field, field_validator
from pydantic_settings import BaseSettings, SettingsConfigDict
from redis.connection import parse_url


class WorkerSettings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="WRENCHTIME_", env_ignore_empty=True)

    redis_url: str | None = Field(None, repr=False)
    retention_days: float = Field(90, gt=0, le=36_500)
    lease_seconds: float = Field(15, ge=1, le=3600)
    max_queue: int = Field(1000, ge=1)

    @field_validator("redis_url")
    @classmethod
    def _is_a_redis_url(cls, url: str | None) -> str | None:
        if url:
            parse_url(url)  # type: ignore[no-untyped-call]
        return url
