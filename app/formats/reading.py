"""The one way in for a plan: tells formats apart by their content."""

from collections.abc import Sequence
from typing import NamedTuple

from app.formats.benchmark import is_benchmark, read_benchmark
from app.formats.json_text import parse_json
from app.formats.text import decode
from solver import InputError, Plan, Schedule
from solver.model.faults import quote, validate


class File(NamedTuple):
    name: str | None
    content: bytes

    @property
    def place(self) -> str:
        return f"File {quote(self.name)}" if self.name else "The plan"


class Reading(NamedTuple):
    plan: Plan
    warnings: list[str]


def read_plan(files: Sequence[File]) -> Reading:
    if len(files) != 1:
        raise InputError.at("The plan", f"It should be one file, not {len(files)}.")
    file = files[0]
    text = decode(file.content, file.place).replace("\r\n", "\n")
    if text.lstrip()[:1] in ("{", "["):
        return Reading(validate(Plan, parse_json(text, file.place)), [])
    if is_benchmark(text):
        return Reading(read_benchmark(text, file.place), [])
    raise InputError.at(file.place, "It is neither JSON nor benchmark text." if text.strip() else "It is empty.")


def read_schedule(file: File) -> Schedule:
    return validate(Schedule, parse_json(decode(file.content, file.place), file.place))
