"""Real processes on loopback, started for a test and ended by id."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import httpx
import psutil
import redis

from worker.embedded import server_program

COMMAND = [sys.executable, "-m", "app"]
OTHER_REDIS = os.environ.get("TEST_REDIS_SERVER")  # a server program to test in place of the embedded store


def clean_environment(**settings):
    kept = {name: to for name, to in os.environ.items() if not name.startswith("WRENCHTIME_") or "CACHE" in name}
    return kept | {f"WRENCHTIME_{name.upper()}": str(value) for name, value in settings.items()}


def wrenchtime(*arguments, **settings):
    command = [*COMMAND, *map(str, arguments)]
    return subprocess.run(command, env=clean_environment(**settings), capture_output=True, text=True, timeout=120)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def eventually(probe, patience=60):
    """Return the probe's first true answer. The patience only keeps a broken test from hanging."""
    deadline = time.monotonic() + patience
    while time.monotonic() < deadline:
        with suppress(httpx.TransportError, redis.RedisError, psutil.NoSuchProcess):
            if answer := probe():
                return answer
        time.sleep(0.03)
    raise TimeoutError("It never happened.")


def is_alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


class Client(httpx.Client):
    def __init__(self, port, process):
        super().__init__(base_url=f"http://127.0.0.1:{port}", timeout=60, trust_env=False)
        self.port, self.process = port, process

    def alive(self):
        eventually(lambda: self.get("/healthz").is_success)
        return self

    def ready(self):
        eventually(lambda: self.get("/readyz").is_success)
        return self

    def submit(self, plan, **options):
        answer = self.post("/v1/jobs", content=plan.model_dump_json(), params=options)
        assert answer.status_code == 202, answer.text
        return answer.json()["id"]

    def job_when(self, job_id, condition):
        def probe():
            answer = self.get(f"/v1/jobs/{job_id}")
            return answer.is_success and condition(answer.json()) and answer.json()

        return eventually(probe)

    def ended(self, job_id):
        return self.job_when(job_id, lambda job: job["finished_at"])

    def searching(self, job_id):
        return self.job_when(job_id, lambda job: job["status"] == "running" and job["summary"])

    def searched_for(self, job_id, seconds):
        return self.job_when(job_id, lambda job: job["progress"] and job["progress"]["elapsed"] > seconds)

    def schedule(self, job_id, **parameters):
        return self.get(f"/v1/jobs/{job_id}/schedule", params=parameters)


class Site:
    """A folder, and the processes that use it."""

    def __enter__(self):
        self.folder = Path(tempfile.mkdtemp(prefix="wrenchtime-"))
        self.settings = {"data_dir": self.folder}
        self.started = []
        self.redis_port = free_port()
        return self

    def __exit__(self, *_):
        self.kill_all()
        print(self.log)
        shutil.rmtree(self.folder, ignore_errors=True)

    @property
    def log(self):
        (self.folder / "log").touch()
        return (self.folder / "log").read_text()

    def start(self, command, **settings):
        with open(self.folder / "log", "ab") as log:
            words, environment = list(map(str, command)), clean_environment(**self.settings | settings)
            process = psutil.Popen(words, env=environment, stdin=subprocess.DEVNULL, stdout=log, stderr=log)
        self.started.append(process)
        return process

    def start_redis(self, *flags):
        durable = ["--appendonly", "yes", "--appendfsync", "always", "--dir", self.folder]
        listening = ["--bind", "127.0.0.1", "--port", self.redis_port]
        process = self.start([OTHER_REDIS or server_program(), *listening, *durable, *flags])
        self.settings["redis_url"] = f"redis://127.0.0.1:{self.redis_port}"
        self.redis = redis.Redis(host="127.0.0.1", port=self.redis_port)
        eventually(lambda: self.redis.dbsize() >= 0)
        return process

    def serve(self, *flags, embedded=not OTHER_REDIS, **settings):
        if not embedded and "redis_url" not in self.settings:
            self.start_redis()
        port = free_port()
        return Client(port, self.start([*COMMAND, "serve", "--port", port, *flags], **settings)).alive()

    def start_worker(self, **settings):
        return self.start([*COMMAND, "worker"], **settings)

    def family(self, process):
        """Return the process's descendants, and remember them in case they outlive it."""
        descendants = process.children(recursive=True) if is_alive(process) else []
        self.started += descendants
        return descendants

    def workers(self, api):
        return [
            child
            for child in self.family(api.process)
            if "worker" in child.cmdline() and child.ppid() == api.process.pid
        ]

    def store(self, api):
        return next(child for child in self.family(api.process) if "-server" in child.name())

    def solving(self, worker):
        """Return the child that the worker has forked for its job."""
        return eventually(lambda: [child for child in self.family(worker) if is_alive(child)])[0]

    def kill_all(self):
        for process in list(self.started):
            with suppress(psutil.NoSuchProcess):
                self.family(process)
        for process in self.started:
            with suppress(psutil.NoSuchProcess):
                process.kill()
        eventually(lambda: not any(map(is_alive, self.started)))
