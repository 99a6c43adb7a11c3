"""Heavy work goes to helper processes: in a thread it would hold the GIL for seconds, and stall other clients."""

import gc
import os
import resource
import sys
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from typing import TypeVar, TypeVarTuple

from anyio import BrokenWorkerProcess, CapacityLimiter, to_process

HELPERS = CapacityLimiter(4)
MEMORY = 6 * 2**30  # bytes for each: the backstop for a file that slips past the stated limits
NICENESS = 5  # answering comes first

Result = TypeVar("Result")
Arguments = TypeVarTuple("Arguments")


async def offload(work: Callable[[*Arguments], Result], *arguments: *Arguments) -> Result:
    return await to_process.run_sync(_in_helper, work, arguments, cancellable=True, limiter=HELPERS)


async def start_a_helper() -> None:
    """So that the first upload does not wait for one."""
    with suppress(BrokenWorkerProcess):
        await offload(_import_the_work)


def _import_the_work() -> None:
    for module in ("app.api.intake", "app.api.documents"):
        import_module(module)


def _in_helper(work: Callable[[*Arguments], Result], arguments: tuple[*Arguments]) -> Result:
    gc.set_threshold(100_000)  # plans and schedules are many small objects, and none of them is garbage
    if sys.platform == "linux" and resource.getrlimit(resource.RLIMIT_DATA)[0] == resource.RLIM_INFINITY:
        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))
    os.nice(max(NICENESS - os.nice(0), 0))
    return work(*arguments)
