"""Turns an upload into what the store keeps. A large one is read in another process, so this imports no HTTP."""

from app.formats.reading import File, read_plan
from solver import Schedule, admit
from worker.job import Job, JobOptions, pack, unpack


def prepare_job(files: list[File], options: JobOptions, baseline: bytes | None) -> tuple[Job, bytes]:
    """Return the job and its packed plan."""
    plan, warnings = read_plan(files)
    warnings += admit(plan, options, unpack(Schedule, baseline) if baseline else None)
    return Job(name=plan.name, options=options, warnings=warnings), pack(plan)
