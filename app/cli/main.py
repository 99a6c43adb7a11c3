"""The commands. Each imports what it needs when it runs, so that all of them start quickly."""

import gc
import logging
import sys
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Argument, Option

import solver
from app.cli.files import open_plan, open_schedule, output_format, write
from solver import InputError, Options
from solver.model.faults import Model, validate

cli = typer.Typer(
    help="Turns a preventive maintenance plan into a schedule that its teams can carry out.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)

PlanFiles = Annotated[list[Path], Argument(metavar="PLAN...", help="The plan's file, or - for standard input.")]
Output = Annotated[
    Path | None, Option("--output", "-o", help="Its extension sets the format. Default: JSON on stdout.")
]


def _flag(name: str) -> Any:
    return Option(help=Options.model_fields[name].description)


Baseline = Annotated[Path | None, Option(help="To replan: the earlier schedule, as JSON.")]
FrozenUntil = Annotated[str | None, _flag("frozen_until")]


@cli.command()
def solve(
    plan_files: PlanFiles,
    output: Output = None,
    time_limit: Annotated[float | None, _flag("time_limit")] = None,
    algorithm: Annotated[str, _flag("algorithm")] = "vns",
    seed: Annotated[int, _flag("seed")] = 0,
    max_iterations: Annotated[int | None, _flag("max_iterations")] = None,
    threads: Annotated[int | None, _flag("threads")] = None,
    baseline: Baseline = None,
    frozen_until: FrozenUntil = None,
) -> None:
    """Schedule a plan, without a server. Ctrl-C stops early with the best schedule so far."""
    from app.cli.progress import solve_with_bar

    limits = {"time_limit": time_limit, "max_iterations": max_iterations, "threads": threads}
    options = _from_flags(Options, algorithm=algorithm, seed=seed, frozen_until=frozen_until, **limits)
    output_format(output, ("json",), plan_files)
    write(
        solve_with_bar(open_plan(plan_files), options, open_schedule(baseline) if baseline else None)
        .model_dump_json()
        .encode(),
        output,
    )


@cli.command()
def check(
    plan_files: PlanFiles,
    schedule_file: Annotated[Path, Argument(metavar="SCHEDULE", help="A JSON schedule.")],
    baseline: Baseline = None,
    frozen_until: FrozenUntil = None,
) -> None:
    """List the rules that a schedule breaks, and exit with 1 if there are any."""
    options, before = _from_flags(Options, frozen_until=frozen_until), open_schedule(baseline) if baseline else None
    violations = solver.check(open_plan(plan_files), open_schedule(schedule_file), options, baseline=before)
    print("\n".join(map(str, violations)) or "The schedule is valid.")
    raise typer.Exit(1 if violations else 0)


@cli.command()
def convert(plan_files: PlanFiles, output: Output = None) -> None:
    """Write the plan as it was understood."""
    output_format(output, ("json",), plan_files)
    write(open_plan(plan_files).model_dump_json(indent=2).encode(), output)


@cli.command()
def serve(
    host: Annotated[str, Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[int, Option(min=0, max=65535, help="0 picks a free port.")] = 8000,
    workers: Annotated[int, Option(min=0, max=256, help="Workers to start here.")] = 1,
    demo: Annotated[bool, Option("--demo", help="Also submit the bundled example.")] = False,
) -> None:
    """Run the API, workers and, unless WRENCHTIME_REDIS_URL is set, an embedded store."""
    from app.cli import serving
    from app.settings import read_settings

    _start_log()
    serving.serve(read_settings(), host, port, workers, demo)


@cli.command()
def worker(supervisor: Annotated[int | None, Option(hidden=True)] = None) -> None:
    """Run one worker on the Redis at WRENCHTIME_REDIS_URL."""
    from app.settings import read_settings
    from worker.process import work
    from worker.store import Store

    _start_log()
    settings = read_settings()
    if not settings.redis_url:
        raise InputError.at("WRENCHTIME_REDIS_URL", "It is not set. Give it the server's Redis: redis://HOST:6379.")
    store = Store(settings)
    store.require_reachable()
    work(store, supervisor)


def _from_flags(model: type[Model], **flags: Any) -> Model:
    try:
        return validate(model, flags)
    except InputError as error:
        for fault in error.faults:
            fault.place = f"Option --{str(fault.field).partition('.')[0].replace('_', '-')}"
        raise


def _start_log() -> None:
    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s", level=logging.WARNING)
    logging.getLogger("wrenchtime").setLevel(logging.INFO)


def main() -> None:
    gc.set_threshold(100_000)  # plans and schedules are many small objects, and none of them is garbage
    try:
        cli(prog_name="wrenchtime")
    except InputError as error:
        print(error, file=sys.stderr)
        sys.exit(2)
