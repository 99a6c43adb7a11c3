"""The same table, however it is saved."""

import io
import zipfile
from datetime import date, datetime

import pytest

from app.formats.file import File
from tests.support.plans import worked_example
from tests.support.tables import HEADER, ROW, csv_of, faults, ods, orders_with, read, rows_with, xls, xlsx

ROWS = [
    [*HEADER, "Descrição"],
    ["0042", "bomba", "mecânica", "2027-01-04", "2027-01-20", "2.5", "Inspeção – já"],
    ["4001", "britador", "elétrica", "2027-01-05 07:30", "2027-01-21 00:00", "3", "Óleo"],
    ["4002", "britador", "elétrica", "2027-01-05 07:30", "2027-01-21 15:00", "3", "Óleo"],
]
CLEAN = csv_of(*ROWS, separator=",")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "text", [CLEAN, "1 1 1\n1 aço 5 0 10 2 25\n1 aço 0 8760\n", worked_example().model_dump_json(indent=1)]
)
def test_encodings_and_line_ends_change_nothing(text, encoding, line_end):
    assert read(text.replace("\n", line_end).encode(encoding)).plan == read(text).plan


@pytest.mark.parametrize(
    ("encoding", "description"),
    [
        ("cp1252", "Ölwechsel für Förderband, 20 °C, 5 m³"),
        ("cp1252", "é"),
        ("cp1250", "Przegląd łożysk, wymiana części i pomiar drgań"),
        ("cp1250", "Výměna těsnění čerpadla a měření vibrací"),
        ("cp1251", "Замена масла и проверка подшипников насоса"),
    ],
)
def test_a_windows_code_page_is_told_and_named(encoding, description):
    plan, warnings = read(orders_with(Description=[description]).encode(encoding))
    assert plan.orders[0].description == description
    assert encoding[2:] in warnings[0]


def test_a_stray_byte_in_utf8_is_not_taken_for_a_code_page():
    assert faults(CLEAN.encode() + b"4003,v\xe1lvula\n")[0].line == 5


@pytest.mark.parametrize("separator", [";", "\t", "|", ", "])
def test_separators_change_nothing(separator):
    assert read(csv_of(*ROWS, separator=separator)).plan == read(CLEAN).plan


def test_titles_empty_rows_repeated_headers_and_totals_are_skipped_and_listed():
    rows = [["Plano anual, 2027"], [], *ROWS[:2], [""] * 7, ROWS[0], *ROWS[2:], ["Total", "", "", "", "", "8.5"]]
    plan, warnings = read(csv_of(*rows, ["Exported on 2026-12-01"]))
    assert plan == read(CLEAN).plan
    assert "Rows 1, 6, 9 and 10 skipped" in warnings[0]


@pytest.mark.parametrize(
    "footer", ["**,,elétrica,,,8.5", "Gerado em:,24/12/2026", "Number of Records:,3", "3 records", ",,,,,8.5"]
)
def test_a_footer_is_skipped(footer):
    assert read(f"{CLEAN}{footer}\n").plan == read(CLEAN).plan


def test_an_incomplete_order_is_no_total_whatever_its_name():
    assert faults(f"{CLEAN}4003,SUMP-1,,,,2\n")[0].row == 5


def test_rows_inside_a_stray_quote_earn_a_warning():
    assert "stray" in read(orders_with(Description=['"Valve 2 inch', 'Pipe 3"'])).warnings[0]


def test_padding_with_zero_bytes_changes_nothing():
    assert read(CLEAN.replace("bomba", "bomba\0\0") + "\x1a").plan == read(CLEAN).plan


def test_an_order_called_total_is_an_order():
    assert [order.id for order in read(orders_with(Order=["1", "Total"])).plan.orders] == ["1", "Total"]


@pytest.mark.parametrize("save", [xlsx, xls, ods])
def test_a_workbook_with_real_dates_and_numbers_gives_the_same_plan(save):
    rows = [ROWS[0], *([*row[:3], *map(datetime.fromisoformat, row[3:5]), float(row[5]), row[6]] for row in ROWS[2:])]
    rows[1][0] = 4001
    assert read(save(Sheet1=[["A title"], [], *rows])).plan == read(csv_of(ROWS[0], *ROWS[2:])).plan


def test_a_date_cell_is_a_whole_day_and_a_midnight_cell_an_instant():
    ends = [date(2027, 1, 9), datetime(2027, 1, 9), datetime(2027, 1, 9, 15)]
    assert [order.latest_end for order in read(xlsx(Orders=rows_with(Latest_end=ends))).plan.orders] == ends


def test_a_web_page_saved_as_xls_is_read():
    rows = "".join(f"<tr>{''.join(f'<td><b>{cell}</b></td>' for cell in row)}</tr>" for row in ROWS)
    assert read(File("list.xls", f"<html><table>{rows}</table></html>".encode())).plan == read(CLEAN).plan


def test_what_a_cells_format_shows_and_merged_cells_are_kept():
    def edit(book):
        book["Orders"]["A2"].number_format = "000000"
        book["Orders"]["F2"].number_format = '0 "min"'
        book["Orders"].merge_cells("B2:B3")

    orders = read(xlsx(edit, Orders=rows_with(Order=[42, 43], Duration=[90, 2]))).plan.orders
    assert [(order.id, order.machine, order.duration) for order in orders] == [
        ("000042", "pump", 1.5),
        ("43", "pump", 2),
    ]


def test_an_error_or_an_uncalculated_formula_is_no_empty_cell():
    found = faults(xlsx(Orders=rows_with(Penalty=["#REF!", "=2*3"])))
    assert [(fault.row, fault.column, fault.value) for fault in found] == [
        (2, "Penalty", "#REF!"),
        (3, "Penalty", "2*3"),
    ]


def test_other_sheets_are_ignored_with_a_warning():
    notes = [["Date", "Author", "Change"], ["2027-01-01", "planning", "first issue"]]
    plan, warnings = read(xlsx(Notes=notes, Orders=ROWS))
    assert (plan, warnings[0]) == (read(CLEAN).plan, 'Sheet "Notes" holds no known table, and was ignored.')


def test_a_workbook_that_unpacks_past_the_limit_is_refused():
    with zipfile.ZipFile(bomb := io.BytesIO(), "w") as archive:
        archive.writestr("xl/workbook.xml", "")
        archive.filelist[0].file_size = 2**30
    assert "limit is 500 MB" in faults(bomb.getvalue())[0].message


def test_an_ods_cell_that_repeats_past_the_limit_is_refused():
    cell = '<table:table-cell table:number-columns-repeated="90" office:value-type="float" office:value="1"/>'
    with zipfile.ZipFile(bomb := io.BytesIO(), "w") as archive:
        archive.writestr("content.xml", f'<table:table><table:table-row table:number-rows-repeated="1000000">{cell}')
    assert "30,000,000 cells" in faults(bomb.getvalue())[0].message


def test_a_stray_cell_in_the_far_corner_is_refused():
    content = xlsx(lambda book: book["Orders"].cell(1_000_000, 16_000, "x"), Orders=ROWS)
    assert "stray" in faults(content)[0].message


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (xlsx(Orders=ROWS)[:2000], "damaged or cut off"),
        (b"%PDF-1.7\x00\x01\xff\x00 and so on", "neither a workbook nor text"),
        ("just some words\n", "no header"),
        (csv_of(HEADER), "no rows"),
        (csv_of(HEADER, [*ROW[:5], "2,5"], separator=","), "more values than the header"),
        (csv_of(HEADER, ['"4001', *ROW[1:]], ROW), "quotation mark"),
        (CLEAN[:-8], "cut off"),
    ],
    ids=lambda value: "" if len(value) > 30 else None,
)
def test_a_broken_file_gets_its_cause(content, words):
    assert words in faults(content)[0].message
