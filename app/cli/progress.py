"""Solving at a terminal: a progress bar, and Ctrl-C to stop with the best schedule so far."""

import signal
import threading

from rich import progress
from rich.console import Console

from app.cli.advice import lines_of
from solver import Options, Plan, Progress, Schedule, admit, load_kernels, solve
from solver.toolkit import COMPILING, is_compiled, number_text
from worker.memory import kept_for_good


def solve_with_bar(plan: Plan, options: Options, baseline: Schedule | None) -> Schedule:
    console = Console(stderr=True, markup=False, emoji=False, highlight=False, soft_wrap=True)
    if not is_compiled():
        admit(plan, options, baseline)  # before the wait for the compiler
    with kept_for_good():
        load_kernels(on_compile=lambda: console.print(COMPILING))
    interrupted = threading.Event()
    signal.signal(signal.SIGINT, lambda *_: interrupted.set())
    columns = (progress.BarColumn(), progress.TimeElapsedColumn(), progress.TextColumn("{task.description}"))
    with progress.Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("Starting", total=None)

        def show(now: Progress) -> None:
            description = f"{now.phase}: cost {number_text(now.objective)}, at least {number_text(now.lower_bound)}"
            bar.update(task, completed=now.elapsed, total=now.time_limit, description=description)

        schedule = solve(plan, options, baseline=baseline, on_progress=show, should_stop=interrupted.is_set)
    console.print(str(schedule.summary))
    if schedule.advice is not None:
        console.print(*lines_of(schedule.advice), sep="\n")
    return schedule
