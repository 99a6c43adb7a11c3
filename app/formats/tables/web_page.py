"""Reads the tables of an HTML page, which is what some systems save under the name .xls."""

import re
from html.parser import HTMLParser

from app.formats.file import File
from app.formats.tables.sheet import Sheet


def is_web_page(text: str) -> bool:
    return re.match(r"\s*<(!doctype html|html|table|meta)", text, re.IGNORECASE) is not None


def read_web_page(text: str, file: File) -> list[Sheet]:
    parser = _Tables()
    parser.feed(text)
    tables = [[[" ".join("".join(cell).split()) for cell in row] for row in rows] for rows in parser.tables]
    return [Sheet(file.name, rows) for rows in tables if rows]


class _Tables(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.tables: list[list[list[list[str]]]] = [[]]
        self.cell: list[str] = []

    def handle_starttag(self, tag: str, attrs: object) -> None:
        if tag == "table":
            self.tables.append([])
        elif tag == "tr":
            self.tables[-1].append([])
        elif tag in ("td", "th") and self.tables[-1]:
            self.cell = []
            self.tables[-1][-1].append(self.cell)
        elif tag == "br":
            self.cell.append(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th", "table"):
            self.cell = []

    def handle_data(self, data: str) -> None:
        self.cell.append(data)
