"""Tables as people save them, made with other libraries than those that read them."""

import io
from datetime import date, datetime

import openpyxl
import pytest
import xlwt
from odf import opendocument, table, text

from app.formats.file import File
from app.formats.reading import read_plan
from app.formats.tables.options import TableOptions
from solver import InputError

HEADER = ["Order", "Machine", "Skill", "Earliest start", "Latest end", "Duration"]
ROW = ["4001", "pump", "fitter", "2027-01-04", "2027-01-20", "2.5"]


def read(*contents, **options):
    files = [File(None, each.encode()) if isinstance(each, str) else each for each in contents]
    return read_plan([File(None, each) if isinstance(each, bytes) else each for each in files], TableOptions(**options))


def faults(*contents, **options):
    with pytest.raises(InputError) as refusal:
        read(*contents, **options)
    return refusal.value.faults


def csv_of(*rows, separator=";"):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def rows_with(**columns):
    """A header and one row for each value of the columns. `Latest_end` stands for "Latest end"."""
    columns = {name.replace("_", " "): values for name, values in columns.items()}
    usual = dict(zip(HEADER, ROW, strict=True))
    rows = [
        usual | {"Order": f"o{number}"} | dict(zip(columns, values, strict=True))
        for number, values in enumerate(zip(*columns.values(), strict=True))
    ]
    return [list(rows[0]), *(list(row.values()) for row in rows)]


def orders_with(**columns):
    return csv_of(*rows_with(**columns))


def saved(book):
    book.save(content := io.BytesIO())
    return content.getvalue()


def xlsx(edit=lambda book: None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    edit(book)
    return saved(book)


def xls(**sheets):
    book, dated = xlwt.Workbook(), xlwt.easyxf(num_format_str="dd/mm/yyyy hh:mm")
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for number, row in enumerate(rows):
            for column, cell in enumerate(row):
                sheet.write(number, column, cell, *[dated] * isinstance(cell, date))
    return saved(book)


def ods(**sheets):
    def written(cell):
        if isinstance(cell, date | datetime):
            return table.TableCell(valuetype="date", datevalue=cell.isoformat())
        if not isinstance(cell, str):
            return table.TableCell(valuetype="float", value=cell)
        (element := table.TableCell(valuetype="string")).addElement(text.P(text=cell))
        return element

    book = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        book.spreadsheet.addElement(sheet := table.Table(name=name))
        for row in rows:
            sheet.addElement(line := table.TableRow())
            for cell in row:
                line.addElement(written(cell))
    return saved(book)
