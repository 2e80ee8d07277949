"""Tables in a workbook, on which users' text is never taken for a formula, a link or markup."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime
from typing import Any

from xlsxwriter import Workbook  # type: ignore[import-untyped]

Value = str | float | date | None
WIDEST_COLUMN = 70
HEADER = {"bold": True, "font_color": "#FFFFFF", "bg_color": "#1F3A5F"}


class Sheets:
    def __init__(self, book: Workbook) -> None:
        self.book = book
        self._heading = book.add_format(HEADER)
        self._formats: dict[type, Any] = {
            kind: book.add_format({"num_format": shown, "align": "left"})
            for kind, shown in ((datetime, "yyyy-mm-dd hh:mm"), (date, "yyyy-mm-dd"), (float, "#,##0.0"), (int, "0"))
        }

    def table(
        self, name: str, titles: Sequence[str], rows: Iterable[Sequence[Value]], fills: Mapping[str, str] | None = None
    ) -> Any:
        """A new sheet with a header that stays in view. `fills` gives the colour of cells that hold certain words."""
        sheet = self.book.add_worksheet(name)
        filled: dict[Value, Any] = {word: self.book.add_format({"bg_color": f}) for word, f in (fills or {}).items()}
        widths, number = [len(title) + 2 for title in titles], 0
        for column, title in enumerate(titles):
            self._write(sheet, 0, column, title, self._heading)
        for number, row in enumerate(rows, start=1):
            for column, value in enumerate(row):
                if value not in (None, ""):
                    self._write(sheet, number, column, value, self._formats.get(type(value), filled.get(value)))
                    widths[column] = max(widths[column], 12 if isinstance(value, float) else len(str(value)))
        for column, width in enumerate(widths):
            sheet.set_column(column, column, min(width, WIDEST_COLUMN) + 2)
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, number, len(titles) - 1)
        return sheet

    def _write(self, sheet: Any, row: int, column: int, value: Value, style: Any) -> None:
        if isinstance(value, date):
            sheet.write_datetime(row, column, value, style)
        elif not isinstance(value, str):
            sheet.write_number(row, column, value, style)
        else:
            write_text(sheet, row, column, value, style)


def write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    if text.startswith("<r>"):  # XlsxWriter would pass it on as its own markup
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], *filter(None, [style]))
    else:
        sheet.write_string(row, column, text, style)
