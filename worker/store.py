"""Jobs in Redis. This is the only module that knows its keys."""

import socket
import uuid
from collections.abc import Callable
from typing import Any, Literal
from urllib.parse import urlsplit

from redis import Redis, RedisError, WatchError
from redis.backoff import NoBackoff
from redis.client import Pipeline
from redis.retry import Retry
from rq import Queue
from rq.serializers import JSONSerializer

from solver import InputError
from worker.job import Job, Record
from worker.settings import WorkerSettings

QUEUE = "wrenchtime"
TASK = "worker.task.run_job"
JOBS = "wrenchtime:jobs"  # every id, sorted as text and so by age
ACTIVE = "wrenchtime:active"  # the ids of queued and running jobs
WORKERS = "wrenchtime:workers"  # when each worker was last heard from
WORKER_SILENCE = 10  # seconds after which a worker counts as gone

Document = Literal["plan", "schedule", "baseline"]  # a copy, so that a replan outlives the job it came from
DOCUMENTS: tuple[Document, ...] = ("plan", "schedule", "baseline")


def _key(job_id: str, part: str = "record") -> str:
    return f"wrenchtime:job:{job_id}:{part}"


class Change:
    """One job's record, and the writes that take effect with it or not at all."""

    def __init__(self, store: "Store", record: Record, pipeline: Pipeline, leased: bool = False) -> None:
        self.record, self.job, self.leased = record, record.job, leased
        self._store, self._pipeline = store, pipeline

    def put(self, document: Document, packed: bytes) -> None:
        self._pipeline.set(_key(self.job.id, document), packed)

    def renew_lease(self) -> None:
        self._pipeline.set(_key(self.job.id, "lease"), 1, px=int(1000 * self._store.settings.lease_seconds))

    def enqueue(self, at_front: bool = False) -> None:
        self.job.status, self.record.holder, self.record.ticket = "queued", None, uuid.uuid4().hex
        self._store.queue.enqueue_call(
            TASK,
            args=(self.job.id, self.record.ticket),
            job_id=self.record.ticket,
            timeout=-1,
            result_ttl=0,
            failure_ttl=60,
            at_front=at_front,
            pipeline=self._pipeline,
        )

    def write(self) -> None:
        job_id, pipeline = self.job.id, self._pipeline
        pipeline.set(_key(job_id), self.record.model_dump_json())
        if self.job.has_ended:
            pipeline.srem(ACTIVE, job_id)
            for part in ("record", *DOCUMENTS):
                pipeline.pexpire(_key(job_id, part), int(self._store.settings.retention_days * 86_400_000))
        pipeline.execute()


class Store:
    def __init__(self, settings: WorkerSettings) -> None:
        self.settings = settings
        self.redis: Any = Redis.from_url(
            str(settings.redis_url),
            socket_connect_timeout=3,
            socket_timeout=10,
            retry=Retry(NoBackoff(), 0),  # a repeated transaction could take effect twice
        )
        self.queue = Queue(QUEUE, connection=self.redis, serializer=JSONSerializer)

    def require_reachable(self) -> None:
        try:
            self.redis.ping()
        except RedisError as error:
            address = urlsplit(str(self.settings.redis_url))
            place = address.netloc.rpartition("@")[2] or address.path  # without the password
            raise InputError.at(f"Cannot reach Redis at {place}", str(error)) from None

    def submit(self, job: Job, documents: dict[Document, bytes]) -> Job:
        """Store and queue the job in one step."""
        with self.redis.pipeline() as pipeline:
            pipeline.multi()
            change = Change(self, Record(job=job), pipeline)
            for document, packed in documents.items():
                change.put(document, packed)
            change.enqueue()
            pipeline.zadd(JOBS, {job.id: 0}).sadd(ACTIVE, job.id)
            change.write()
        return job

    def change(self, job_id: str, edit: Callable[[Change], bool]) -> Record | None:
        """Apply `edit` atomically, and store the result if it returns true. Return the record, if there is one."""
        while True:
            with self.redis.pipeline() as pipeline:
                pipeline.watch(_key(job_id))
                stored, lease = pipeline.mget(_key(job_id), _key(job_id, "lease"))
                if stored is None:
                    return None
                pipeline.multi()
                change = Change(self, Record.model_validate_json(stored), pipeline, lease is not None)
                try:
                    if edit(change):
                        change.write()
                except WatchError:
                    continue
                return change.record

    def job(self, job_id: str) -> Job | None:
        stored = self.redis.get(_key(job_id))
        return Record.model_validate_json(stored).job if stored else None

    def read(self, job_id: str, document: Document) -> bytes | None:
        packed: bytes | None = self.redis.get(_key(job_id, document))
        return packed

    def newest(self, count: int, before: str | None = None) -> list[Job]:
        """Return up to `count` jobs, newest first, that are older than the id `before`."""
        while True:
            ids = self.redis.zrevrangebylex(JOBS, f"({before}" if before else "+", "-", 0, count)
            stored = self.redis.mget([_key(job_id.decode()) for job_id in ids]) if ids else []
            if all(stored):
                return [Record.model_validate_json(record).job for record in stored]
            self.redis.zrem(JOBS, *(job_id for job_id, record in zip(ids, stored, strict=True) if not record))

    def stop(self, job_id: str) -> Job | None:
        def ask(change: Change) -> bool:
            if change.job.has_ended:
                return False
            change.record.stop_requested = True
            if change.job.status == "queued" and change.job.summary is None:
                change.job.end("cancelled")
            return True

        record = self.change(job_id, ask)
        return record.job if record else None

    def delete(self, job_id: str) -> bool:
        """Forget the job. Its worker, finding no record, lets it go."""
        with self.redis.pipeline() as pipeline:
            pipeline.delete(*(_key(job_id, part) for part in ("record", *DOCUMENTS)))
            return bool(pipeline.zrem(JOBS, job_id).srem(ACTIVE, job_id).execute()[0])

    def active_ids(self) -> list[str]:
        return sorted(job_id.decode() for job_id in self.redis.smembers(ACTIVE))

    def announce_worker(self, name: str, present: bool = True) -> None:
        member = f"{socket.gethostname()} {name}"
        if present:
            time = self.redis.time()[0]
            self.redis.pipeline().zadd(WORKERS, {member: time}).zremrangebyscore(WORKERS, 0, time - 3600).execute()
        else:
            self.redis.zrem(WORKERS, member)

    def count_workers(self, on_this_machine: bool = False) -> int:
        members = self.redis.zrangebyscore(WORKERS, self.redis.time()[0] - WORKER_SILENCE, "+inf")
        return sum(not on_this_machine or name.decode().split()[0] == socket.gethostname() for name in members)
