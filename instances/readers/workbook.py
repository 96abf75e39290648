"""An xlsx workbook to rows of cells, through openpyxl.

A formula gives its saved result. A formula with no saved result is refused. So is a result of 0 in
a workbook that is marked for recalculation, since XlsxWriter saves 0 for every formula. A merged
cell counts in each of its rows, and a merged number in each column too. Hidden rows are read.
"""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any

from instances import limits
from instances.errors import InputError, quoted
from instances.readers.request import Request
from instances.readers.rows import HEAD, WORKBOOK, Grid, Row, Stored, tidy

_MERGED = re.compile(rb"""mergeCell\s+ref=["']([A-Z]{1,3}[0-9]{1,7}:[A-Z]{1,3}[0-9]{1,7})""")
# openpyxl's own flag is true unless a workbook denies it.
_STALE = re.compile(
    rb"""calcPr[^<>]*(fullCalcOnLoad=.(1|true)|calc(OnSave|Completed)=.(0|false))"""
)
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')  # in a number format


def read_workbook(content: bytes, request: Request, is_header: Callable[[Row], bool]) -> Grid:
    """The sheet that was asked for, or else the only one with anything, or with a known header."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            stale = _inspect(content)
            reader = _open(content, computed=False)
            sheet = _choose(reader.wb, request, is_header)
            rows = list(_rows(sheet, lambda: _open(content, computed=True).wb[sheet.title], stale))
            parts = {it.name: link.target for it, link in reader.parser.find_sheets()}
            _spread_merged_cells(reader.archive.read(parts[sheet.title]), rows)
    except (InputError, MemoryError):
        raise
    except Exception:  # openpyxl lets through whatever an unusual part makes it raise
        raise InputError(
            "not a readable xlsx workbook; open it in a spreadsheet program, and save it as CSV "
            "or as a plain Excel workbook, not as Strict Open XML"
        ) from None
    return Grid(rows, WORKBOOK)


def _inspect(content: bytes) -> bool:
    """Whether the workbook says that its formulas are yet to be calculated.

    An archive that would swell is refused. zipfile unpacks no more than an entry declares.
    """
    stale = False
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if "[Content_Types].xml" not in archive.namelist():
            raise InputError("the file is a zip archive but not an xlsx workbook; save it as one")
        size = sum(entry.file_size for entry in archive.infolist())
        limits.enforce(size, limits.MAX_WORKBOOK_BYTES, "bytes in an unpacked workbook")
        for entry in archive.infolist():
            with archive.open(entry) as stream:
                part = stream.read(entry.file_size)
            if b"<!ENTITY" in part.replace(b"\0", b""):
                raise InputError("the workbook declares XML entities, which no spreadsheet does")
            stale = stale or (b"calcPr" in part and bool(_STALE.search(part)))
    return stale


def _open(content: bytes, *, computed: bool) -> Any:
    """What `load_workbook` runs. It knows the part of the archive that holds each sheet."""
    from openpyxl.reader.excel import ExcelReader

    reader = ExcelReader(io.BytesIO(content), read_only=True, data_only=computed, keep_links=False)
    reader.read()
    return reader


def _choose(book: Any, request: Request, is_header: Callable[[Row], bool]) -> Any:
    sheets = book.worksheets
    names = ", ".join(quoted(sheet.title) for sheet in sheets[:12])
    if request.sheet is not None:
        wanted = str(request.sheet).strip().casefold()
        named = [it for it in sheets if it.title.strip().casefold() == wanted]
        named += [it for number, it in enumerate(sheets, 1) if str(number) == wanted]
        if not named:
            raise InputError(f"--sheet: there is no sheet {quoted(request.sheet)}, only {names}")
        return named[0]
    heads = [(sheet, list(islice(_rows(sheet, None), HEAD))) for sheet in sheets]
    used = [sheet for sheet, head in heads if head]
    if len(used) <= 1:
        return (used or sheets)[0]
    tables = [sheet for sheet, head in heads if any(map(is_header, head))]
    if len(tables) != 1:
        raise InputError(f"the workbook has the sheets {names}; choose one with --sheet")
    request.notes.append(f"read sheet {quoted(tables[0].title)}; --sheet chooses another")
    return tables[0]


def _rows(sheet: Any, open_results: Callable[[], Any] | None, stale: bool = False) -> Iterator[Row]:
    """The rows of a sheet. With `open_results`, a formula gives way to its saved result.

    In a `stale` workbook, 0 is what a library saves in place of a result.
    """
    results: Iterator[tuple[int, Any]] | None = None
    letters = 0
    for line, cells in _cells(sheet):
        if open_results and any(cell.data_type == "f" for cell in cells):
            results = results or _cells(open_results())
            computed = next(row for at, row in results if at == line)
            for formula, result in zip(cells, computed, strict=True):
                missing = result.value is None or (stale and result.value == 0)
                if formula.data_type == "f" and missing and result.data_type == "n":
                    raise InputError(
                        f"cell {formula.coordinate}: the formula has no saved result; "
                        "open the workbook in a spreadsheet program, recalculate it and save it"
                    )
            cells = computed
        texts = [_text(cell) for cell in cells]
        letters += sum(map(len, texts))  # one shared text may fill every cell
        limits.enforce(letters, limits.MAX_WORKBOOK_BYTES, "bytes in an unpacked workbook")
        if any(texts):
            yield Row(line, texts)


def _cells(sheet: Any) -> Iterator[tuple[int, Any]]:
    sheet.reset_dimensions()  # some programs state too few rows, and the rest would be lost
    count = 0
    for line, cells in enumerate(sheet.iter_rows(), 1):
        count += len(cells) or 16  # an empty row is dearer than a cell
        limits.enforce(count, limits.MAX_CELLS, "cells in a table")
        if cells:
            yield line, cells


def _text(cell: Any) -> str:
    if (value := cell.value) is None:
        return ""
    if type(value) in (int, float):
        if "%" in (shown := cell.number_format or "") and "%" in _LITERAL.sub("", shown):
            return f"{100 * value:.12g}%"  # as a CSV would have it
        return Stored(repr(value).removesuffix(".0"))
    return tidy(str(value))


def _spread_merged_cells(xml: bytes, rows: list[Row]) -> None:
    """Repeat a merged cell down its rows, and a merged number across its columns as well."""
    from openpyxl.worksheet.cell_range import CellRange

    areas = [CellRange(it.decode()) for it in _MERGED.findall(xml)]  # a read-only sheet has none
    count = sum(area.size["rows"] * area.size["columns"] for area in areas)
    limits.enforce(count, limits.MAX_CELLS, "cells in a table")
    by_line = dict(rows)
    for area in areas:
        first = area.min_col - 1
        value = Row(0, by_line.get(area.min_row, [])).cell(first)
        end = area.max_col if isinstance(value, Stored) else first + 1
        for line in range(area.min_row, area.max_row + 1) if value else ():
            if (cells := by_line.get(line)) is not None:
                count += max(0, end - len(cells))
                limits.enforce(count, limits.MAX_CELLS, "cells in a table")
                cells += [""] * (end - len(cells))
                cells[first:end] = [value] * (end - first)
