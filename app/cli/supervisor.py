"""Keeps the processes that `serve` starts alive, and ends them with it."""

import logging
import subprocess
import threading
from types import TracebackType
from typing import NamedTuple, Self

GRACE = 20  # seconds for a process to end by itself

log = logging.getLogger("wrenchtime")


class Child(NamedTuple):
    name: str
    command: list[str]
    environment: dict[str, str] | None = None

    def start(self) -> "subprocess.Popen[bytes]":
        # In its own session it misses Ctrl-C, so that workers can hand their jobs back before the store ends.
        return subprocess.Popen(self.command, env=self.environment, stdin=subprocess.DEVNULL, start_new_session=True)


class Supervisor:
    def __init__(self, *children: Child) -> None:
        self.children = children
        self._ending = threading.Event()
        self._watcher = threading.Thread(target=self._restart_the_dead)

    def __enter__(self) -> Self:
        self.processes = [child.start() for child in self.children]
        self._watcher.start()
        return self

    def __exit__(self, kind: object, error: object, traceback: TracebackType | None) -> None:
        self._ending.set()
        self._watcher.join()
        for process in self.processes:
            process.terminate()
        for process in self.processes:
            try:
                process.wait(GRACE)
            except subprocess.TimeoutExpired:
                process.kill()
                process.wait()

    def _restart_the_dead(self) -> None:
        while not self._ending.wait(1):
            for index, child in enumerate(self.children):
                if (status := self.processes[index].poll()) is not None:
                    log.warning("The %s ended with status %d. Starting it again.", child.name, status)
                    self.processes[index] = child.start()
