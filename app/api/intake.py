"""Turns an upload into what the store keeps. This may run in a helper process, so it imports no HTTP."""

import hashlib

from app.formats.file import File
from app.formats.reading import read_plan
from app.formats.tables.options import TableOptions
from solver import Schedule, admit
from worker.job import Job, JobOptions, pack, unpack

QUICK = 20_000  # bytes


class Submission(TableOptions, JobOptions):
    """How to read a plan, and how to solve it."""


def is_quick(files: list[File]) -> bool:
    """A workbook may unpack, and routines or calendars expand, to far more than their size."""
    content = files[0].content
    plain = len(files) == 1 and len(content) < QUICK and content.lstrip()[:1] in b"{123456789"
    return plain and b"routines" not in content and b"calendars" not in content


def fingerprint(files: list[File], submission: Submission) -> str:
    """Of the files, not of the body: a multipart boundary differs each time."""
    digests = (hashlib.sha256(file.content).digest() for file in files)
    return hashlib.sha256(b"".join([*digests, submission.model_dump_json(exclude_defaults=True).encode()])).hexdigest()


def prepare_job(files: list[File], submission: Submission, baseline: bytes | None) -> tuple[Job, bytes]:
    """Return the job and its packed plan."""
    options = JobOptions(**submission.model_dump(include=set(JobOptions.model_fields)))
    plan, warnings = read_plan(files, submission)
    warnings += admit(plan, options, unpack(Schedule, baseline) if baseline else None)
    return Job(name=plan.name or files[0].name, options=options, warnings=warnings), pack(plan)
