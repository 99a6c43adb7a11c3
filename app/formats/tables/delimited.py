"""Reads CSV text, with whichever separator makes a header of it."""

import csv
import io
import re
from contextlib import suppress

from app.formats.file import File
from app.formats.tables.headers import find_header
from app.formats.tables.options import TableOptions
from app.formats.tables.sheet import Sheet
from solver import InputError
from solver.model.limits import MAX_ORDERS

SEPARATORS = ",;\t|"
OPENING = 50_000  # characters in which to look for the header
MAX_ROWS = 2 * MAX_ORDERS
MAX_CELLS = 30_000_000


def read_delimited(text: str, file: File, options: TableOptions) -> Sheet:
    def fit(separator: str) -> float:
        with suppress(csv.Error):
            rows = list(csv.reader(io.StringIO(text[:OPENING]), delimiter=separator, skipinitialspace=True))
            if header := find_header(Sheet(file.name, rows, separator), options):
                return header.score
        return -99

    sheet = Sheet(file.name, [], max(SEPARATORS, key=fit), ends_abruptly=not text.endswith("\n"))
    separator = str(sheet.separator)
    if text.count("\n") > MAX_ROWS or text.count(separator) > MAX_CELLS:
        raise InputError([sheet.fault(f"It is past the limit of {MAX_ROWS:,} rows or {MAX_CELLS:,} cells.")])
    try:
        _split(text, sheet)
    except csv.Error:
        try:
            _split(re.sub(f'" +(?=[{re.escape(separator)}\n])', '"', text), sheet)
        except csv.Error:
            message = 'A quotation mark is not closed, or text follows it. Inside a quoted value, write it twice: "".'
            raise InputError([sheet.fault(message, len(sheet.rows))]) from None
    if '="' in text:  # how exports keep Excel from dropping leading zeros
        sheet.rows = [[re.sub(r'^="(\d+)"$', r"\1", cell) for cell in row] for row in sheet.rows]
    return sheet


def _split(text: str, sheet: Sheet) -> None:
    sheet.rows = []
    sheet.rows.extend(csv.reader(io.StringIO(text), delimiter=str(sheet.separator), skipinitialspace=True, strict=True))
