"""Keeps the processes that `serve` starts alive, and ends them with it."""

import logging
import subprocess
import threading
import time
from collections.abc import Callable
from types import TracebackType
from typing import NamedTuple, Self

GRACE = 20  # seconds for a process to end by itself
STEADY = 10  # seconds of life that show a process can start: what ended it then is no reason to wait
PAUSES = (0, 0, 2, 4, 8, 15, 30)  # seconds before a new start, by the number of ends in a row

log = logging.getLogger("wrenchtime")


class Child(NamedTuple):
    name: str
    command: list[str]
    environment: dict[str, str] | None = None
    advice: Callable[[], str] = lambda: "The lines above may say why."

    def start(self) -> "subprocess.Popen[bytes]":
        # In its own session it misses Ctrl-C, so that workers can hand their jobs back before the store ends.
        # With SIGXFSZ still ignored, a limit on file sizes is an error that it logs, and not a silent death.
        return subprocess.Popen(
            self.command, env=self.environment, stdin=subprocess.DEVNULL, start_new_session=True, restore_signals=False
        )


class Supervisor:
    def __init__(self, *children: Child) -> None:
        self.children = children
        self._ending = threading.Event()
        self._watchers = [threading.Thread(target=self._keep_alive, args=(index,)) for index in range(len(children))]

    def __enter__(self) -> Self:
        self.processes = [child.start() for child in self.children]
        for watcher in self._watchers:
            watcher.start()
        return self

    def __exit__(self, kind: object, error: object, traceback: TracebackType | None) -> None:
        self._ending.set()
        for watcher in self._watchers:
            watcher.join()
        for process in self.processes:
            process.terminate()
        for process in self.processes:
            try:
                process.wait(GRACE)
            except subprocess.TimeoutExpired:
                process.kill()
                process.wait()

    def _keep_alive(self, index: int) -> None:
        child, ends, started = self.children[index], 0, time.monotonic()
        while not self._ending.wait(1):
            if (status := self.processes[index].poll()) is None:
                continue
            ends = ends + 1 if time.monotonic() - started < STEADY else 1
            if pause := PAUSES[min(ends, len(PAUSES)) - 1]:
                message = "The %s keeps failing: %d times in a row, now with status %d. %s Trying again in %d s."
                log.error(message, child.name, ends, status, child.advice(), pause)
            else:
                log.warning("The %s ended with status %d. Starting it again. %s", child.name, status, child.advice())
            if self._ending.wait(pause):
                return
            started = time.monotonic()
            try:
                self.processes[index] = child.start()
            except OSError as error:
                log.error("Cannot start the %s: %s.", child.name, error)
