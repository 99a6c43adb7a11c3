"""Turns an upload into what the store keeps. A large one is read in another process, so this imports no HTTP."""

from app.formats.reading import File, read_plan
from solver import admit
from worker.job import Job, JobOptions, pack


def prepare_job(files: list[File], options: JobOptions) -> tuple[Job, bytes]:
    """Return the job and its packed plan."""
    plan, warnings = read_plan(files)
    admit(plan, options)
    return Job(name=plan.name, options=options, warnings=warnings), pack(plan)
