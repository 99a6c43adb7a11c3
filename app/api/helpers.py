"""Heavy work goes to helper processes: in a thread it would hold the GIL for seconds, and stall other clients."""

import gc
import os
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from typing import TypeVar, TypeVarTuple

from anyio import BrokenWorkerProcess, CapacityLimiter, to_process

HELPERS = CapacityLimiter(4)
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
    os.nice(max(NICENESS - os.nice(0), 0))
    return work(*arguments)
