"""Turns an upload into what the store keeps. A large one is read in another process, so this imports no HTTP."""

from app.formats.file import File
from app.formats.reading import read_plan
from app.formats.tables.options import TableOptions
from solver import Schedule, admit
from worker.job import Job, JobOptions, pack, unpack


class Submission(TableOptions, JobOptions):
    """How to read a plan, and how to solve it."""


def prepare_job(files: list[File], submission: Submission, baseline: bytes | None) -> tuple[Job, bytes]:
    """Return the job and its packed plan."""
    options = JobOptions(**submission.model_dump(include=set(JobOptions.model_fields)))
    plan, warnings = read_plan(files, submission)
    warnings += admit(plan, options, unpack(Schedule, baseline) if baseline else None)
    return Job(name=plan.name or files[0].name, options=options, warnings=warnings), pack(plan)
