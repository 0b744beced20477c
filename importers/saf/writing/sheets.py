"""The sheets of a SAF workbook while they are filled, and the file that they become."""

import io
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

from importers.files.xlsx_text import for_cell
from importers.sap2000.reading import Remarks, tidy

Cells = dict[str, str | float | None]
"""One row, by its headers."""


def joined(values: Iterable[float]) -> str:
    return "; ".join(f"{round(value, 6) + 0.0:.12g}" for value in values)


@dataclass(frozen=True)
class SafSheets:
    model: Cells
    rows: dict[str, list[Cells]] = field(default_factory=lambda: defaultdict(list))
    lost: Remarks = field(default_factory=Remarks)  # what the format cannot hold

    def add(self, sheet: str, name: str, cells: Cells) -> None:
        self.rows[sheet].append({"Name": name, **cells})

    def add_numbered(self, sheet: str, prefix: str, cells: Cells) -> None:
        self.add(sheet, f"{prefix}{len(self.rows[sheet]) + 1}", cells)

    def content(self) -> bytes:
        tables: dict[str, list[list[str | float | None]]] = {
            "Project": [["Name", self.model["Name"]]],
            "Model": [[key, value] for key, value in self.model.items()],
        }
        for name, rows in self.rows.items():
            headers = list(dict.fromkeys(header for row in rows for header in row))
            tables[name] = [[*headers], *([row.get(header) for header in headers] for row in rows)]
        book = Workbook(write_only=True)
        for name, table in tables.items():
            sheet = book.create_sheet(name)
            for row in table:
                cells = []
                for value in row:
                    if isinstance(value, str):
                        cells.append(WriteOnlyCell(sheet))
                        cells[-1].value = for_cell(ILLEGAL_CHARACTERS_RE.sub(" ", value))
                        cells[-1].data_type = "s"  # a name that begins with = is no formula
                    else:
                        cells.append(WriteOnlyCell(sheet, None if value is None else tidy(value)))
                sheet.append(cells)
        book.save(stream := io.BytesIO())
        return stream.getvalue()
