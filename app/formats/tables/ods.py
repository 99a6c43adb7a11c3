"""Measures an ods workbook before it is read: a few bytes of it can repeat a cell millions of times."""

import re

TAG = re.compile(rb"<(?:\w+:)?(table|table-row|(?:covered-)?table-cell)(?=[\s/>])([^>]*)>")
REPEATS = re.compile(rb"""number-(?:rows|columns)-repeated\s*=\s*["'](\d{1,12})""")


def count_cells(markup: bytes) -> int:
    """Count each sheet up to its last row and column that hold a value."""
    total = rows = columns = height = width = 0
    for tag in TAG.finditer(markup):
        repeats = int(match[1]) if (match := REPEATS.search(tag[2])) else 1
        if tag[1] == b"table":
            total, rows, height, width = total + height * width, 0, 0, 0
        elif tag[1] == b"table-row":
            rows, columns = rows + repeats, 0
        else:
            columns += repeats
            if b"value" in tag[2]:
                height, width = rows, max(width, columns)
    return total + height * width
