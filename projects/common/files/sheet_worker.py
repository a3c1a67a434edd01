"""This script turns a workbook on standard input into JSON on standard output.

It has a process of its own because calamine lays out a whole sheet in memory. One cell in the far corner of a tiny
file asks for gigabytes, and the failure to get them ends the process.
"""

import io
import json
import sys
from contextlib import suppress

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

MAX_MEMORY_BYTES = 900 * 2**20
UNREADABLE = 3


def main(max_cells: int) -> int:
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (MAX_MEMORY_BYTES, MAX_MEMORY_BYTES))
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
        for info in sorted(book.sheets_metadata, key=lambda info: info.visible != SheetVisibleEnum.Visible):
            if info.typ != SheetTypeEnum.WorkSheet:
                continue
            sheet = book.get_sheet_by_name(info.name)
            max_cells -= sheet.height * sheet.width
            if max_cells < 0:
                return 1
            if sheet.start:
                print(json.dumps([info.name, sheet.start[0] + 1, sheet.to_python()], default=str))
    except MemoryError:
        return 1
    except BaseException as error:  # A panic in calamine is no Exception.
        return 1 if "limit exceeded" in str(error) else UNREADABLE
    return 0


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1])))
