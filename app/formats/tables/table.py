"""A sheet whose header is known: its columns by field, and its rows of data."""

from collections.abc import Iterator
from typing import Any

from xlsxwriter.utility import xl_col_to_name

from app.formats.tables.headers import Header, find_header
from app.formats.tables.options import TableOptions
from app.formats.tables.sheet import Cell, Sheet, is_blank, text_of
from app.formats.tables.vocabulary import KINDS, TOTALS
from app.formats.tables.words import key
from solver import Fault, InputError
from solver.model.faults import Faults, quote, quote_all, suggest

SUMMED = {"duration", "penalty", "cost", "unit"}  # all that a totals row without a label has


class Table:
    def __init__(self, sheet: Sheet, header: Header, faults: Faults, warnings: list[str]) -> None:
        self.sheet, self.header, self.kind = sheet, header, header.kind
        self.columns = {field: columns[0] for field, columns in header.candidates.items()}
        self.indices: list[int] = []  # of the rows of data
        skipped = [index for index in range(header.index) if not _is_empty(sheet.rows[index])]
        self._sort_rows(skipped, faults)
        if skipped:
            numbers = quote_all([sheet.first_row + index for index in skipped], 20).replace('"', "")
            rows = "Row" if len(skipped) == 1 else "Rows"
            warnings.append(f"{sheet.place}: {rows} {numbers} skipped, as titles, totals or notes.")
        if ignored := list(self._ignored()):
            warnings.append(f"{sheet.place}: Ignored the column{'s' * (len(ignored) > 1)} {quote_all(ignored, 100)}.")

    def cells(self, field: str) -> list[Cell]:
        rows, column = self.sheet.rows, self.columns.get(field)
        return [""] * len(self.indices) if column is None else [rows[index][column] for index in self.indices]

    def title(self, field: str) -> str:
        return self.header.names[self.columns[field]] if field in self.columns else ""

    def fault(self, number: int, cell: str | None, message: str, **details: Any) -> Fault:
        """Place a fault in one of the rows of data, counted from 0, and in the column of the field `cell`."""
        index = self.indices[number]
        if cell in self.columns:
            details["value"] = text_of(self.sheet.rows[index][self.columns[cell]])[:200]
        return self.sheet.fault(message, index, self.title(cell or "") or None, **{"field": cell} | details)

    def _sort_rows(self, skipped: list[int], faults: Faults) -> None:
        sheet, heading = self.sheet, self.sheet.rows[self.header.index]
        needed = [
            next(self.columns[field] for field in either.split() if field in self.columns)
            for either in KINDS[self.kind].required
        ]
        named = max(column + 1 for column, name in enumerate(heading) if not is_blank(name))
        last = next(index for index in reversed(range(len(sheet.rows))) if not _is_empty(sheet.rows[index]))
        cut_off = sheet.ends_abruptly and len(sheet.rows[last]) < named == len(sheet.rows[last - 1])
        for index in range(self.header.index + 1, last + 1):
            row = sheet.rows[index]
            row += [""] * (len(heading) - len(row))
            complete = not any(map(is_blank, map(row.__getitem__, needed)))
            if (not complete or row[needed[0]] == row[needed[-1]] or "--" in str(row[needed[0]])) and _is_empty(row):
                continue
            if row == heading or (not complete and self._is_remark(row, index >= last - 5)):
                skipped.append(index)
            elif sheet.separator and len(row) > len(heading) and not _is_empty(row[len(heading) :]):
                message = f"It has more values than the header. Put those with a {quote(sheet.separator)} in quotes."
                faults.add(sheet.fault(message, index, value=sheet.separator.join(row)[:200]))
            elif cut_off and index == last:
                faults.add(sheet.fault("The file seems cut off here. If it is whole, end it with a line break.", index))
            else:
                self.indices.append(index)

    def _is_remark(self, row: list[Cell], near_the_end: bool) -> bool:
        filled = [text_of(cell) for cell in row if not is_blank(cell)]
        fields = {field for field, column in self.columns.items() if not is_blank(row[column])}
        if len(fields - SUMMED) <= 2 and any(key(text).startswith(TOTALS) for text in filled[:2]):
            return True
        is_note = len(filled) == 1 and (filled[0].startswith("#") or (near_the_end and filled[0].count(" ") > 1))
        return is_note or (near_the_end and fields <= SUMMED)

    def _ignored(self) -> Iterator[str]:
        for column in self.header.unused:
            if name := self.header.names[column]:
                yield name
            elif any(not is_blank(self.sheet.rows[index][column]) for index in self.indices):
                yield xl_col_to_name(self.sheet.first_column + column)


def find_tables(sheets: list[Sheet], options: TableOptions, faults: Faults, warnings: list[str]) -> list[Table]:
    found = [(sheet, find_header(sheet, options)) for sheet in sheets if not all(map(_is_empty, sheet.rows))]
    has_work = any(header and header.is_convincing and header.kind in ("orders", "routines") for _, header in found)
    tables = []
    for sheet, header in found:
        if has_work and not sheet.separator and not (header and header.is_convincing):
            warnings.append(f"{sheet.place} holds no known table, and was ignored.")
        elif header is None:
            faults.add(sheet.fault(f'It has no header of a known table. {_needs("orders")} See the option "columns".'))
        elif wrong := list(_header_faults(sheet, header)):
            faults.add(*wrong)
        else:
            tables.append(Table(sheet, header, faults, warnings))
    names = [name for _, header in found if header for name in header.names]
    for name in options.header_for.values():
        if key(name) not in map(key, names):
            message = f"No table has a column {quote(name)}.{suggest(name, names)}"
            faults.add(Fault(place='Option "columns"', message=message, field="columns"))
    if len(tables) < len(found) and faults.total:
        raise faults.error()
    if not has_work:
        raise InputError.at("The plan", f"It has no table of orders or routines. {_needs('orders')}")
    return tables


def _header_faults(sheet: Sheet, header: Header) -> Iterator[Fault]:
    unused = [name for column in header.unused if (name := header.names[column])]
    for either in header.missing:
        field = either.split()[0]
        others = f" It does not know {quote_all(unused, 8)}." if unused else ""
        advice = f'Add one, or name it in the option "columns": {field}=HEADER.'
        message = f"This table of {header.kind} has no column for {quote(field)}.{others} {advice}"
        yield sheet.fault(message, header.index, field=field)
    for field, columns in header.candidates.items():
        if len(columns) > 1 and field != "note":
            names = [header.names[column] for column in columns]
            advice = f'Remove one, or choose in the option "columns": {field}={quote(names[0])[1:-1]}.'
            yield sheet.fault(f"{quote_all(names)} could each be {quote(field)}. {advice}", header.index, field=field)


def _needs(kind: str) -> str:
    return f"A table of {kind} has the columns {', '.join(either.split()[0] for either in KINDS[kind].required)}."


def _is_empty(row: list[Cell]) -> bool:
    """A ruled line of dashes counts as empty too."""
    return all(type(cell) is str and (not cell.strip() or not cell.strip(" -=:")) for cell in row)
