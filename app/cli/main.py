"""The commands. Each imports what it needs when it runs, so that all of them start quickly."""

import atexit
import gc
import logging
import sys
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path
from typing import Annotated, Literal

import typer
from typer import Argument, Option

import solver
from app.cli.files import (
    open_intake,
    open_plan,
    open_schedule,
    output_format,
    read_with_notes,
    show_cautions,
    source_for,
    write,
)
from app.cli.flags import from_flags, with_flags
from app.formats.exports.selection import Selection
from app.formats.exports.source_table import write_source
from app.formats.exports.writing import PlanFormat, ScheduleFormat, require_writable, write_plan, write_schedule
from app.formats.source import Source
from app.formats.tables.options import TableOptions
from solver import InputError, Options, Plan, Schedule
from worker.memory import kept_for_good

cli = typer.Typer(
    help="Turns a preventive maintenance plan into a schedule that its teams can carry out.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)

PlanFiles = Annotated[list[Path], Argument(metavar="PLAN...", help="The plan's files, or - for standard input.")]
ScheduleFile = Annotated[Path, Argument(metavar="SCHEDULE", help="A JSON schedule.")]
Output = Annotated[
    Path | None, Option("--output", "-o", help="Its extension sets the format. Default: JSON on stdout.")
]
Baseline = Annotated[Path | None, Option(help="To replan: the earlier schedule, as JSON.")]
AsSource = Annotated[
    bool, Option("--source", help="Write the table of orders as it was sent, with the schedule added.")
]


def _show_version(asked: bool) -> None:
    if asked:
        print(version("wrenchtime"))
        raise typer.Exit


@cli.callback()
def _before_any_command(
    _: Annotated[bool, Option("--version", help="Show the version and exit.", callback=_show_version)] = False,
) -> None:
    pass


@cli.command()
@with_flags
def solve(
    plan_files: PlanFiles,
    output: Output = None,
    baseline: Baseline = None,
    source: AsSource = False,
    *,
    options: Options,
    tables: TableOptions,
) -> None:
    """Schedule a plan, without a server. Ctrl-C stops early with the best schedule so far."""
    from app.cli.progress import solve_with_bar

    format = output_format(output, ScheduleFormat, plan_files)
    with kept_for_good():
        plan = read_with_notes(intake := open_intake(plan_files, tables))
    table, before = source_for(intake, output) if source else None, open_schedule(baseline) if baseline else None
    require_writable(plan, format)
    intake.require_the_teams_of(before, plan)
    schedule = solve_with_bar(plan, options, before)
    _write_result(plan, schedule, table or format, Selection(), output, before)
    show_cautions(intake.cautions + schedule.warnings)


@cli.command()
@with_flags
def inspect(plan_files: PlanFiles, baseline: Baseline = None, *, options: Options, tables: TableOptions) -> None:
    """Say how the files are understood and what must still be answered, without solving."""
    from app.cli.inspecting import lines_of
    from app.preview.previewing import preview

    found = preview(open_intake(plan_files, tables), options, open_schedule(baseline) if baseline else None)
    write(found.model_dump_json(indent=2).encode(), None)
    sys.stdout.flush()
    print(*lines_of(found), sep="\n", file=sys.stderr)


@cli.command()
@with_flags
def check(
    plan_files: PlanFiles,
    schedule_file: ScheduleFile,
    baseline: Baseline = None,
    frozen_until: Annotated[str | None, Option(help="As the replan was given it.")] = None,
    *,
    tables: TableOptions,
) -> None:
    """List the rules that a schedule breaks, and exit with 1 if there are any."""
    options, before = from_flags(Options, frozen_until=frozen_until), open_schedule(baseline) if baseline else None
    violations = solver.check(open_plan(plan_files, tables), open_schedule(schedule_file), options, baseline=before)
    print("\n".join(map(str, violations)) or "The schedule is valid.")
    raise typer.Exit(1 if violations else 0)


@cli.command()
@with_flags
def export(
    plan_files: PlanFiles,
    schedule_file: ScheduleFile,
    output: Output = None,
    source: AsSource = False,
    *,
    part: Selection,
    tables: TableOptions,
) -> None:
    """Write a schedule, or a part of it, in another format."""
    format = output_format(output, ScheduleFormat, [*plan_files, schedule_file])
    plan = read_with_notes(intake := open_intake(plan_files, tables))
    table, schedule = source_for(intake, output) if source else None, open_schedule(schedule_file)
    if violations := solver.check(plan, schedule):
        raise InputError.at("The schedule", f"It is not one of this plan. {violations[0]}")
    _write_result(plan, schedule, table or format, part, output)
    show_cautions(intake.cautions + schedule.warnings)


def _write_result(
    plan: Plan,
    schedule: Schedule,
    form: Source | str,
    part: Selection,
    output: Path | None,
    baseline: Schedule | None = None,
) -> None:
    if isinstance(form, Source):
        write(write_source(form, plan, schedule, part, datetime.now(UTC)).content, output, end=b"")
    else:
        write(write_schedule(plan, schedule, form, part, datetime.now(UTC), baseline), output)


@cli.command()
def compare(
    one: Annotated[Path, Argument(metavar="SCHEDULE", help="A JSON schedule.")],
    other: Annotated[Path, Argument(metavar="SCHEDULE", help="The one whose differences from it are listed.")],
    output: Annotated[
        Path | None, Option("--output", "-o", help="A JSON file for all of it. Omitted: a pipe gets it.")
    ] = None,
) -> None:
    """Show two schedules' figures side by side, and the orders that differ."""
    from app.cli.comparing import lines_of

    output_format(output, Literal["json"], [one, other])
    comparison = solver.compare(open_schedule(one), open_schedule(other))
    if output or not sys.stdout.isatty():
        write(comparison.model_dump_json().encode(), output)
    print(*lines_of(comparison, (str(one), str(other))), sep="\n", file=sys.stderr)


@cli.command()
@with_flags
def convert(plan_files: PlanFiles, output: Output = None, *, tables: TableOptions) -> None:
    """Write the plan as it was understood, as JSON or as a workbook."""
    format = output_format(output, PlanFormat, plan_files)
    write(write_plan(open_plan(plan_files, tables), format), output)


@cli.command()
def example(output: Output = None) -> None:
    """Write the generated example plan. As a workbook, it is the template."""
    from app.example import example_plan

    write(write_plan(example_plan(), output_format(output, PlanFormat, [])), output)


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


class OneLine(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return " | ".join(super().format(record).splitlines())


def _start_log() -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(OneLine("%(asctime)s %(levelname)s %(message)s"))
    logging.basicConfig(handlers=[handler], level=logging.WARNING)
    logging.getLogger("wrenchtime").setLevel(logging.INFO)


def main() -> None:
    gc.set_threshold(100_000)  # plans and schedules are many small objects, and none of them is garbage
    atexit.register(gc.freeze)  # nor is it worth sweeping on the way out
    try:
        cli(prog_name="wrenchtime")
    except InputError as error:
        print(error, file=sys.stderr)
        sys.exit(2)
