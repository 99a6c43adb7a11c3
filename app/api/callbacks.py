"""Announces the end of a job to its `callback_url`, as a signed Standard Webhooks message."""

import json
import logging
from contextlib import suppress

import httpx
from anyio import create_task_group, fail_after, sleep, to_thread
from redis import RedisError
from standardwebhooks import Webhook

from app.settings import Settings, origin_of
from solver import InputError
from worker.job import Job, now
from worker.store import Store

PATIENCE = 10  # seconds for an answer
RETRY_AFTER = (1, 5, 30, 120, 600, 1800, 3600, 3 * 3600, 6 * 3600, 12 * 3600)  # seconds, after each failure
LOOK = 0.25  # seconds between looks at the outbox

log = logging.getLogger("wrenchtime")


def require_listed(url: str | None, settings: Settings) -> None:
    if url is not None and origin_of(url) not in settings.callback_origins:
        message = "It should be on an origin that the operator has listed in WRENCHTIME_CALLBACK_ORIGINS."
        raise InputError.at('Parameter "callback_url"', message, field="callback_url")


class Courier:
    def __init__(self, store: Store, settings: Settings) -> None:
        self.store, self.settings = store, settings

    async def run(self) -> None:
        client = httpx.AsyncClient(follow_redirects=False, trust_env=False, timeout=PATIENCE)
        async with client, create_task_group() as deliveries:
            while True:
                with suppress(RedisError):
                    for job_id, failures in await to_thread.run_sync(self.store.take_callbacks, 2 * PATIENCE):
                        deliveries.start_soon(self._deliver, client, job_id, failures)
                await sleep(LOOK)

    async def _deliver(self, client: httpx.AsyncClient, job_id: str, failures: int) -> None:
        with suppress(RedisError):  # it stays in the outbox
            job, retry_after = await to_thread.run_sync(self.store.job, job_id), None
            if job and (failure := await self._post(client, job)):
                retry_after = RETRY_AFTER[failures] if failures < len(RETRY_AFTER) else None
                outlook = f"next try in {retry_after} s" if retry_after else "giving up"
                log.warning("job=%s callback failed: %s; %s", job_id, failure, outlook)
            elif job:
                log.info("job=%s callback delivered", job_id)
            await to_thread.run_sync(self.store.settle_callback, job_id, retry_after)

    async def _post(self, client: httpx.AsyncClient, job: Job) -> str | None:
        """Return what went wrong, if anything did."""
        url, message_id, sent_at = str(job.options.callback_url), f"msg_{job.id}", now()
        if origin_of(url) not in self.settings.callback_origins:
            return "its origin is no longer listed"
        data = job.model_dump(mode="json")
        body = json.dumps({"type": f"job.{job.status}", "timestamp": data["finished_at"], "data": data})
        headers = {
            "Content-Type": "application/json",
            "webhook-id": message_id,
            "webhook-timestamp": str(int(sent_at.timestamp())),
            "webhook-signature": Webhook(self.settings.callback_secret).sign(message_id, sent_at, body),
        }
        try:
            with fail_after(PATIENCE):
                async with client.stream("POST", url, content=body, headers=headers) as answer:
                    return None if answer.is_success else f"status {answer.status_code}"
        except (httpx.HTTPError, httpx.InvalidURL, OSError) as error:
            return type(error).__name__
