"""A report's figures as a file."""

import orjson

from pumpsel.reports import pages, sheets
from pumpsel.reports.contents import document
from pumpsel.reports.words import Json

MEDIA_TYPES = {
    "pdf": "application/pdf",
    "html": "text/html",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv",
    "json": "application/json",
}
_WRITERS = {"pdf": pages.pdf, "html": pages.html, "xlsx": sheets.xlsx, "csv": sheets.csv}


def write(report: Json, ending: str) -> bytes:
    if ending == "json":
        return orjson.dumps(report, option=orjson.OPT_INDENT_2)
    return _WRITERS[ending](document(report))
