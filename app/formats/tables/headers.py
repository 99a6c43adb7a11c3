"""Finds a sheet's header row, and tells from it which table the sheet holds."""

import re
from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice

from app.formats.tables.options import TableOptions
from app.formats.tables.sheet import Sheet, is_blank, text_of
from app.formats.tables.vocabulary import KINDS
from app.formats.tables.words import UNITS, key, keys

TITLE_ROWS = 50  # that may stand above a header
WIDEST = 1000  # columns that are looked at
SUFFIX = re.compile(r"(.{1,100}?)(?:[(\[](.*)[)\]]|[\s_/,-]+(?:in |em )?([^\W_]+)\.?)[\s*:]*", re.DOTALL)
CHOSEN, FIRST, SECOND = range(3)  # how a header came to a field: by the `columns` option, or by the vocabulary
STAND_INS = {"earliest_start": "start_time", "latest_end": "end_time"}  # a lone "Start time" holds the date too

KNOWN = {
    name: {
        header: (field, rank)
        for field, names in kind.headers.items()
        for rank, choice in enumerate(names.split("|"), FIRST)
        for header in keys(choice)
    }
    for name, kind in KINDS.items()
}


@dataclass
class Header:
    kind: str
    index: int  # of its row
    names: list[str]
    candidates: dict[str, list[int]]  # each field's columns: more than one is a fault
    titled: bool  # the sheet is named after the kind

    @property
    def missing(self) -> list[str]:
        return [either for either in KINDS[self.kind].required if not self.candidates.keys() & either.split()]

    @property
    def unused(self) -> list[int]:
        used = {column for columns in self.candidates.values() for column in columns}
        return [column for column in range(len(self.names)) if column not in used]

    @property
    def score(self) -> float:
        return len(self.candidates.keys() - {"note"}) - len(self.missing) / 2 + 1.25 * self.titled

    @property
    def is_convincing(self) -> bool:
        """A sheet of notes or a pivot table may share a word or two with a table."""
        if self.missing:
            return self.titled or (len(self.candidates) >= 3 and len(self.missing) <= 2)
        known = self.candidates.keys() - {"note"}
        return self.titled or len(known) >= 2 or not any(self.names[column] for column in self.unused)


def find_header(sheet: Sheet, options: TableOptions) -> Header | None:
    filled = (index for index, row in enumerate(sheet.rows) if not all(map(is_blank, row)))
    title, headers = key((sheet.name or "").rsplit(".", 1)[0]), []
    for index in islice(filled, TITLE_ROWS):
        names = [text_of(cell) for cell in sheet.rows[index][:WIDEST]]
        for name, kind in KINDS.items():
            if candidates := _candidates(name, names, options):
                headers.append(Header(name, index, names, candidates, title in keys(kind.titles)))
    return max(headers, key=lambda header: header.score, default=None)


def unit_in(header: str) -> str | None:
    """Return the unit of a header like "Duration (min)"."""
    return _parts(header)[2]


def _candidates(kind: str, names: list[str], options: TableOptions) -> dict[str, list[int]]:
    chosen = {
        key(header): (field, CHOSEN)
        for field in KINDS[kind].headers
        if (header := options.header_for.get(f"{kind}.{field}") or options.header_for.get(field))
    }
    found: dict[str, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    for column, name in enumerate(names):
        whole, stem, _ = _parts(name)
        if meaning := chosen.get(whole) or KNOWN[kind].get(whole) or KNOWN[kind].get(stem):
            found[meaning[0]][meaning[1]].append(column)
    if "skill" in found and list(found.get("teams", ())) == [SECOND]:
        del found["teams"]  # beside a skill, "Team" is who has it now
    for field, stand_in in STAND_INS.items():
        if stand_in in found and field not in found:
            found[field] = found.pop(stand_in)
    return {field: ranks[min(ranks)] for field, ranks in found.items()}


@lru_cache(4096)
def _parts(name: str) -> tuple[str, str, str | None]:
    """Return a header's key, its key without a unit or a remark in brackets, and that unit."""
    if match := SUFFIX.fullmatch(name[:200]):
        unit = UNITS.get(key(re.sub("^(in|em) ", "", match[2] or match[3] or "")))
        if unit or match[2]:
            return key(name), key(match[1]), unit
    return key(name), key(name), None
