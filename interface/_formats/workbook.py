"""Rows of cells in an Excel workbook."""

import io
import warnings
import zipfile
from collections.abc import Iterable, Sequence
from typing import Any

import openpyxl
from openpyxl.cell import WriteOnlyCell

from cpdagkit._formats.cells import Row
from cpdagkit._formats.decoding import require_size, respellings
from cpdagkit._formats.source import Source, excerpt
from cpdagkit.spec import GraphError
from cpdagkit.spec.limits import MAX_BYTES

MAX_ROWS = 2**20
# Empty cells take no room in the file, so a few far corners could otherwise fill the memory.
_MAX_CELLS = MAX_BYTES // 8


def read_rows(data: bytes, source: Source) -> list[Row]:
    try:
        _check_archive(data, source)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheets = {sheet.title: _sheet_rows(sheet, source) for sheet in book.worksheets}
    except GraphError:
        raise
    except Exception:
        # zipfile, zlib, the XML parser and openpyxl each report damage with errors of their own.
        message = "this workbook or zip archive is damaged or cut short: save it again, or as CSV"
        raise source.error(None, message) from None
    tables = [title for title, rows in sheets.items() if sum(row.filled > 1 for row in rows[:100]) > 1]
    if len(tables) > 1:
        names = " and ".join(map(excerpt, tables[:2]))
        raise source.error(None, f"the sheets {names} both hold tables: save the graph's sheet on its own")
    return sheets[tables[0]] if tables else max(sheets.values(), key=len, default=[])


def _check_archive(data: bytes, source: Source) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if not any(name.endswith("workbook.xml") for name in archive.namelist()):
            raise source.error(None, f"this is {_other_archive(archive.namelist())}")
        require_size(sum(part.file_size for part in archive.infolist()), source)
        for part in archive.infolist():
            if b"<!ENTITY" in archive.read(part).replace(b"\0", b""):
                raise source.error(None, "XML that declares entities is not read: save the sheet as CSV")


def _other_archive(parts: list[str]) -> str:
    if "format.npy" in parts:
        return "scipy's .npz: save the matrix with scipy.io.mmwrite"
    if parts and all(part.endswith(".npy") for part in parts):
        return "numpy's .npz: save the matrix alone, with numpy.save"
    if "content.xml" in parts or "xl/workbook.bin" in parts:
        return "an OpenDocument file or a binary workbook: save it as .xlsx or .csv"
    return "a zip archive, and no .xlsx workbook: unpack it first"


def _sheet_rows(sheet: Any, source: Source) -> list[Row]:
    # Some programs write wrong dimensions, and openpyxl would drop the cells outside them.
    sheet.reset_dimensions()
    rows, cells = [], 0
    for line, values in enumerate(sheet.iter_rows(values_only=True), 1):
        cells += len(values)
        if cells > _MAX_CELLS or line > MAX_ROWS:
            raise source.too_many(line, "cells", _MAX_CELLS)
        if any(value is not None for value in values):
            rows.append(Row(line, [_text(value, source, line) for value in values]))
    width = max((len(row.cells) for row in rows), default=0)
    if width * len(rows) > _MAX_CELLS:
        raise source.too_many(None, "cells", _MAX_CELLS)
    unified = respellings({cell for row in rows for cell in row.cells})
    for row in rows:
        row.cells[:] = [*map(unified.get, row.cells, row.cells), *[""] * (width - len(row.cells))]
    return rows


def _text(value: object, source: Source, line: int) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if value is None or isinstance(value, str | int | float):
        return "" if value is None else str(value).strip()
    other = "Excel may have made it from another"
    source.guess(
        line, f"the date {value} is taken as a name", other, "format the cell as text, and retype it"
    )
    return str(value)


def write_rows(rows: Iterable[Sequence[str | int]]) -> bytes:
    book, written = openpyxl.Workbook(write_only=True), io.BytesIO()
    sheet = book.create_sheet("graph")
    for row in rows:
        sheet.append([_text_cell(sheet, value) if isinstance(value, str) else value for value in row])
    book.save(written)
    return written.getvalue()


def _text_cell(sheet: Any, text: str) -> Any:
    cell = WriteOnlyCell(sheet, text)
    # Otherwise a leading = makes a formula, and editing 007 makes a number.
    cell.data_type, cell.number_format = "s", "@"
    return cell if text else None
