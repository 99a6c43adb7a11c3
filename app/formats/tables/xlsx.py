"""What an xlsx sheet shows and its values alone do not tell: errors, midnights, units and leading zeros."""

import re
from collections.abc import Callable, Iterator
from datetime import date, datetime, time
from functools import partial
from xml.etree import ElementTree
from zipfile import ZipFile

from xlsxwriter.utility import xl_cell_to_rowcol

from app.formats.tables.sheet import MAX_CELLS, Broken, Cell, Sheet, text_of
from app.formats.tables.words import UNITS
from solver import InputError

DATE_AND_TIME = "22"  # the one built-in format that shows both
FILLED = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]+)(\d+)"[^>]*+(?<!/)>')
ERROR = re.compile(rb'<c ([^>]*\bt="e"[^>]*)>(?:<f[^>]*/>|<f.*?</f>)?<v>([^<]*)')
UNCALCULATED = re.compile(rb'<c ((?![^>]*t="str")[^>]*)><f[^>]*>([^<]*)</f>(?:<v ?/>|<v></v>)?</c>')


class Xlsx:
    def __init__(self, archive: ZipFile) -> None:
        self.archive = archive
        targets = {link.get("Id"): link.get("Target", "") for link in self._all("_rels/workbook.xml.rels", "*")}
        self.paths = {
            sheet.get("name"): next(targets[link] for name, link in sheet.items() if name.endswith("}id"))
            for sheet in self._all("workbook.xml", "{*}sheets/*")
        }
        codes = {each.get("numFmtId"): each.get("formatCode", "") for each in self._all("styles.xml", "{*}numFmts/*")}
        codes[DATE_AND_TIME] = "h:mm"
        self.formats = [codes.get(style.get("numFmtId"), "") for style in self._all("styles.xml", "{*}cellXfs/*")]

    def markup(self, name: str) -> bytes:
        """Return a sheet's XML, unless its cells are so far apart that the space between would fill the memory."""
        path = self.paths[name]
        markup = self.archive.read(path[1:] if path.startswith("/") else f"xl/{path}")
        columns, first, last = set(), 0, 0
        for cell in FILLED.finditer(markup):
            columns.add(cell[1])
            first, last = first or int(cell[2]), max(last, int(cell[2]))
        right = max(columns, key=lambda column: (len(column), column), default=b"A").decode()
        if (last - first + 1) * (xl_cell_to_rowcol(f"{right}1")[1] + 1) > MAX_CELLS:
            message = f"It reaches to {right}{last}, past the limit of {MAX_CELLS:,} cells. Is there a stray value?"
            raise InputError([Sheet(name, []).fault(message)])
        return markup

    def restore(self, sheet: Sheet, markup: bytes) -> None:
        for pattern, sign, cause in (
            (ERROR, b't="e"', "is an error, where a value should be"),
            (UNCALCULATED, b"<f", "is a formula that was never calculated. Open the workbook and save it"),
        ):
            for match in pattern.finditer(markup) if sign in markup else ():
                for row, column in _cell(sheet, match[1]):
                    row[column] = Broken(match[2].decode(), cause)
        has_times = any(datetime in map(type, row) for row in sheet.rows)  # without any, midnights are plain dates
        repairs: dict[bytes, Callable[[Cell], Cell]] = {}
        for style, code in enumerate(self.formats):
            if re.fullmatch("00+", code):
                repairs[b"%d" % style] = partial(_padded, len(code))
            elif unit := re.fullmatch(r'[#0,. \\]+" ?([a-z]+)\.?"', code.lower()):
                if UNITS.get(unit[1]) in ("second", "minute", "day"):
                    repairs[b"%d" % style] = partial(_with_unit, unit[1])
            elif has_times and "h:" in code.lower():
                repairs[b"%d" % style] = _as_midnight
        for match in re.finditer(rb'<c ([^>]*\bs="(%b)"[^>]*)>' % b"|".join(repairs), markup) if repairs else ():
            for row, column in _cell(sheet, match[1]):
                row[column] = repairs[match[2]](row[column])

    def _all(self, part: str, path: str) -> list[ElementTree.Element]:
        if f"xl/{part}" not in self.archive.namelist():
            return []
        return ElementTree.fromstring(self.archive.read(f"xl/{part}")).findall(path)


def _cell(sheet: Sheet, attributes: bytes) -> Iterator[tuple[list[Cell], int]]:
    """Yield the row and the place in it of the cell with these attributes, if the sheet has it."""
    if reference := re.search(rb'\br="(\w+)"', attributes):
        row, column = xl_cell_to_rowcol(reference[1].decode())
        row, column = row + 1 - sheet.first_row, column - sheet.first_column
        if 0 <= row < len(sheet.rows) and 0 <= column < len(sheet.rows[row]):
            yield sheet.rows[row], column


def _padded(digits: int, cell: Cell) -> Cell:
    return f"{int(cell):0{digits}}" if type(cell) in (int, float) and cell == int(cell) else cell


def _with_unit(unit: str, cell: Cell) -> Cell:
    return f"{text_of(cell)} {unit}" if type(cell) in (int, float) else cell


def _as_midnight(cell: Cell) -> Cell:
    return datetime.combine(cell, time()) if type(cell) is date else cell
