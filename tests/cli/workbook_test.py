"""Sheets of workbooks, as openpyxl, XlsxWriter and LibreOffice write them, against CSV files."""

import csv
import datetime
import re
import shutil
import struct
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import h5py
import openpyxl
import pytest
import xlsxwriter
from program import ROOT, run, run_json

Sheets = dict[str, list[list[Any]]]

IDS = ["Zoë", 'Al "B", Jr', "(x", "李 <&>", 'a\\",b', "lone"]
SURVEY: Sheets = {
    "Ties #1": [["from", "to"], IDS[:2], IDS[1:3], [], IDS[2:4], [IDS[0], IDS[2]], IDS[3:5]],
    "People": [
        ["id", "x", "adult", "joined", "note"],
        [IDS[0], 1.234, True, datetime.date(2024, 3, 1), "two\nlines"],
        [IDS[1], 0.1, False, datetime.date(2024, 3, 1), None],
        [IDS[2], -2, True, datetime.datetime(1999, 12, 31, 9, 30), "NA"],
        [IDS[3], 1e-7, True, datetime.date(2024, 2, 29), "_x"],
        [IDS[4], 1250000, False, datetime.date(2024, 2, 29), 7],
        [IDS[5], 0, False, datetime.date(2024, 2, 29), "007"],
    ],
    "Distance": [["from", "to", "value"], [*IDS[:2], 1.125], [*IDS[2:4], 2], [*IDS[4:6], 50]],
}
MODEL = 'edges + triangle + nodecov("x") + nodematch("adult") + edgecov("d")'
PATH: Sheets = {"Ties": [["from", "to"], ["a", "b"], ["b", "c"]]}


def by_openpyxl(sheets: Sheets, change: Callable[[Any], object] = lambda book: None) -> None:
    book = openpyxl.Workbook()
    book.remove(book.worksheets[0])
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    change(book)
    book.save("book.xlsx")


def by_xlsxwriter(sheets: Sheets, **options: bool) -> None:
    with xlsxwriter.Workbook("book.xlsx", {"default_date_format": "d mmm yy", **options}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)


def rewritten(old: str, new: str, part: str = "xl/worksheets/sheet1.xml") -> None:
    """The workbook PATH, with the pattern `old` replaced once in one part."""
    by_xlsxwriter(PATH)
    with zipfile.ZipFile("book.xlsx") as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    parts[part], count = re.subn(old, lambda _: new, parts[part], count=1, flags=re.S)
    assert count == 1
    with zipfile.ZipFile("book.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=6) as archive:
        for name, text in parts.items():
            archive.writestr(name, text)


def refusal(path: str = "book.xlsx", *flags: str) -> str:
    return str(run("stats", path, *flags, "--model", "edges", status=2).stderr)


def stored(name: str, *flags: str) -> list[str]:
    run("fit", *flags, "--model", "edges", "--out", "fit.h5")
    with h5py.File("fit.h5") as file:
        return list(file["network"][name].asstr())


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)


WRITERS: dict[str, Callable[[], object]] = {
    "openpyxl": lambda: by_openpyxl(SURVEY),
    "shared strings": lambda: by_xlsxwriter(SURVEY),
    "inline strings": lambda: by_xlsxwriter(SURVEY, constant_memory=True),
    "dates from 1904": lambda: by_xlsxwriter(SURVEY, date_1904=True),
    # openpyxl's workbook, saved again by LibreOffice Calc 7.4
    "LibreOffice": lambda: shutil.copy(ROOT / "tests/cli/cases/libreoffice.xlsx", "book.xlsx"),
}


@pytest.mark.parametrize("writer", WRITERS)
def test_a_survey_is_read_from_its_sheets(writer: str) -> None:
    WRITERS[writer]()
    files = ("book.xlsx#Ties #1", "--nodes", "book.xlsx#people", "--edgecov", "d=book.xlsx#3")
    x = 2 * 1.234 + 2 * 0.1 + 3 * -2 + 2 * 1e-7 + 1250000
    for flags in ([], ["--decimal", "comma", "--delimiter", "semicolon"]):
        stats = run_json("stats", *files, *flags, "--model", MODEL)
        assert [t["observed"] for t in stats["terms"]] == pytest.approx([5, 1, x, 2, 3.125], 1e-15)
        assert (stats["nodes"], stats["warnings"]) == (6, [])
    assert stored("ids", *files) == IDS
    assert stored("attributes/2", *files)[1:4] == [
        "2024-03-01",
        "1999-12-31 09:30:00",
        "2024-02-29",
    ]
    assert stored("attributes/3", *files) == ["two lines", "", "", "_x", "7", "007"]


@pytest.mark.parametrize(
    "rows",
    [
        [[None, "a", "b", "c"], ["a", None, 1, 0], ["b", 1, None, 1], ["c", 0, 1]],
        [["Who knows whom"], [], ["from", "to"], [1, 2], [2, 30]],
        [[], [None, None, "from", "to"], [None, None, "a", "b"], [None, None, "b", "c"]],
        [["id", "friend1", "friend2"], [1, 2], [2, 1, 3], [3]],
    ],
)
def test_a_sheet_is_read_as_its_csv_export(rows: list[list[Any]]) -> None:
    by_openpyxl({"Net": rows})
    width = max(map(len, rows))
    with open("net.csv", "w", newline="") as file:
        csv.writer(file).writerows(row + [None] * (width - len(row)) for row in rows)
    sheet, text = (run_json("stats", f, "--model", "kstar(1:2)") for f in ("book.xlsx", "net.csv"))
    assert sheet["terms"] == text["terms"]
    assert (sheet["nodes"], sheet["edges"]) == (3, 2)


def test_a_sheet_is_chosen_only_where_there_is_no_doubt() -> None:
    sheets: Sheets = {"Empty": [], **PATH, "Old": [["from", "to"], ["a", "b"]]}
    by_openpyxl(sheets)
    assert "sheets 'Ties' and 'Old'. Name one after the file, as in 'book.xlsx#Ties'" in refusal()
    assert "no sheet 'Tie'. It has 'Empty', 'Ties' and 'Old'" in refusal("book.xlsx#Tie")
    assert "'Empty' is empty" in refusal("book.xlsx#1")
    by_openpyxl(sheets, lambda book: setattr(book["Old"], "sheet_state", "hidden"))
    assert "book.xlsx#Ties: edge list, 3 nodes" in run("stats", "book.xlsx", "--model=edges").stderr
    assert run_json("stats", "book.xlsx#Old", "--model", "edges")["edges"] == 1


def test_a_sheet_of_notes_is_passed_over_with_a_warning() -> None:
    by_openpyxl({"Notes": [["Wave 1"], ["Collected in May"]], **PATH, "Sources": [["Survey"]]})
    stats = run_json("stats", "book.xlsx", "--model", "edges")
    assert stats["edges"] == 2
    assert "as 'book.xlsx#Ties' would" in stats["warnings"][0]


def test_an_output_never_replaces_the_workbook() -> None:
    by_openpyxl(PATH)
    flags = ("--model", "edges", "--out", "book.xlsx", "--overwrite")
    assert "input" in run("fit", "book.xlsx#Ties", *flags, status=2).stderr
    assert zipfile.is_zipfile("book.xlsx")


def test_messages_name_the_sheet_and_the_cell() -> None:
    by_openpyxl({"W": [["from", "to", "weight"], ["a", "b", 1], [], ["b", "c", "many"]]})
    assert "book.xlsx#W:C4: the value 'many' is not a number" in refusal()
    by_openpyxl({"W": [["from", "to", "weight"], ["a", "b", "=1+1"]]})
    assert "book.xlsx#W:C2: the formula has never been calculated" in refusal()


def test_what_the_sheet_does_not_show_gets_a_warning() -> None:
    by_openpyxl(PATH, lambda book: setattr(book["Ties"].row_dimensions[3], "hidden", True))
    assert "1 hidden or filtered row" in run("stats", "book.xlsx", "--model", "edges").stderr
    by_xlsxwriter({"W": [["from", "to", "weight"], ["a", "b", 1], ["b", "c", "=1+1"]]})
    assert "1 formula may never have" in run("stats", "book.xlsx", "--model", "edges").stderr


def test_runs_are_joined_and_references_may_be_left_out() -> None:
    runs = "<r><t>x</t></r><r><t>_x005F_x0041__x000D_y</t></r><rPh><t>no</t></rPh>"
    cells = f'<x:c t="inlineStr"><is>{runs}</is></x:c><c t="str"><f>A1</f><v>b</v></c>'
    rewritten("</sheetData>", f"<row>{cells}</row></sheetData>")
    assert stored("ids", "book.xlsx") == ["a", "b", "c", "x_x0041_ y"]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("<v>2</v>", "<v>99</v>", "book.xlsx#Ties:A2: the cell's text is not in the workbook"),
        (' t="s"><v>2', "><v>two", "book.xlsx#Ties:A2: the cell should hold a number"),
        ('r="B2"', 'r="A2"', "the cell 'A2' is out of place in row 2"),
        ('r="B2"', 'r="XFE2"', "the cell 'XFE2' is out of place"),
        ('<row r="3"', '<row r="1048577"', "the row after row 2"),
        ("</sheetData>.*", "", "is malformed"),
        ("<worksheet", '<!DOCTYPE w [<!ENTITY a "b">]><worksheet', "declares a document type"),
        ("<sheetData>", "<a>" * 200, "nested too deeply"),
    ],
    ids=range(8),
)
def test_a_damaged_sheet_is_refused(old: str, new: str, cause: str) -> None:
    rewritten(old, new)
    assert cause in refusal()


def test_other_archives_and_cut_ones_are_refused() -> None:
    by_openpyxl(PATH)
    Path("cut.xlsx").write_bytes(Path("book.xlsx").read_bytes()[:-40])
    assert "cut.xlsx: the workbook is cut short or damaged" in refusal("cut.xlsx")
    with zipfile.ZipFile("net.zip", "w") as archive:
        archive.writestr("net.csv", "a,b\n")
    assert "unzip the archive" in refusal("net.zip")


def test_what_expands_beyond_reason_is_refused() -> None:
    rewritten("<sheetData>", "<sheetData>" + " " * (65 << 20))
    assert "200 times the workbook" in refusal()
    # The same, with the archive's directory understating the size.
    content = bytearray(Path("book.xlsx").read_bytes())
    size_at = content.rindex(b"xl/worksheets/sheet1.xml") - 22
    for size, cause in [(1000, "longer than the archive says"), (60 << 20, "overlong")]:
        struct.pack_into("<I", content, size_at, size)
        Path("book.xlsx").write_bytes(content)
        assert cause in refusal()

    by_xlsxwriter({"Long": [["x" * 30_000] * 2] * 1500})
    assert "the table expands" in refusal()
    by_xlsxwriter({"Wide": [[None] * 16_383 + [1]] + [[1]] * 5000})
    assert "the table expands" in refusal()
