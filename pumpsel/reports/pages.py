"""A document as HTML and as PDF. Both templates get the same text, with every number already written."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import jinja2

from pumpsel.reports import blocks, words
from pumpsel.reports.blocks import Block, Cell, Column, Document, Table
from pumpsel.reports.charts import to_svg
from pumpsel.reports.typesetter import to_pdf
from pumpsel.reports.words import Json
from pumpsel.schemas.units import Units

MAX_ROWS = 120
_CHART_WIDTH = 700


def html(document: Document) -> bytes:
    return _template().render(_written(document)).encode()


def pdf(document: Document) -> bytes:
    return to_pdf(_written(document))


@cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )

    return environment.get_template("report.html")


def _written(document: Document) -> Json:
    def clean(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: part if key == "svg" else clean(part) for key, part in value.items()}
        if isinstance(value, list | tuple):
            return list(map(clean, value))
        return words.printable(value).replace("\t", " ") if isinstance(value, str) else value

    sections = [
        [written for block in section.blocks if (written := _block(block, document.units))]
        for section in document.sections
    ]
    title = words.one_line(document.title)
    heading = {"title": title, "kind": document.kind, "details": document.details, "sections": sections}
    return {
        **clean(heading),
        "plain_title": title,
        "short_title": title if len(title) <= 40 else f"{title[:38]}…",
        "paper": "us-letter" if document.units == "us" else "a4",
        "date": document.created_at.timetuple()[:3],
    }


def _block(block: Block, units: Units) -> Json | None:
    match block:
        case Table():
            return _table(block) if block.items and block.medium != "sheets" else None
        case blocks.Picture(kind, series):
            return {"type": "picture", "svg": to_svg(kind, series, units, _CHART_WIDTH)}
        case blocks.Tiles(tiles):
            return {"type": "tiles", "tiles": [tile._asdict() for tile in tiles]}
        case blocks.Remarks(lines=[]) | blocks.Paragraph(text=""):
            return None
    return {"type": type(block).__name__.lower(), **block._asdict()}


def _table(table: Table) -> Json | None:
    items = table.items[:MAX_ROWS]
    columns = [column for column in table.columns if _is_shown(column, items)]
    texts = [_texts(column, items) for column in columns]
    if table.upright:
        facts = [
            [column.name, f"{text}\xa0{column.unit}" if column.unit and text != words.UNKNOWN else text]
            for column, [text] in zip(columns, texts, strict=True)
        ]
        return {"type": "facts", "caption": table.caption, "facts": facts} if facts else None
    heads = [
        {
            "name": column.name,
            "unit": column.unit or "",
            "numeric": not any(isinstance(column.read(item), str) for item in items),
        }
        for column in columns
    ]
    rows = [
        {"cells": cells, "strong": table.strong(item), "alert": table.alert(item)}
        for item, cells in zip(items, zip(*texts, strict=True), strict=True)
    ]
    footnote = f"The first {MAX_ROWS} of {len(table.items)} rows; the spreadsheet has them all."
    cut = len(items) < len(table.items)
    return {
        "type": "table",
        "caption": table.caption,
        "columns": heads,
        "rows": rows,
        "footnote": footnote * cut,
    }


def _is_shown(column: Column, items: Sequence[Any]) -> bool:
    if column.medium == "sheets":
        return False
    nothing = {None, "", 0} if column.shown == "if_not_zero" else {None, ""}
    cells = {column.read(item) for item in items if column.instead(item) is None}
    return column.shown == "always" or not cells <= nothing


def _texts(column: Column, items: Sequence[Any]) -> list[str]:
    """A column's numbers share their decimals, but one that would read as zero keeps a digit."""
    places = column.places(map(column.read, items))

    def text(cell: Cell) -> str:
        if isinstance(cell, str):
            return cell
        hidden = cell and not round(cell, places) and abs(cell) > 10 ** -(places + 2)
        return words.number(cell, words.decimals_for(cell, 1) if cell and hidden else places)

    return [text(column.read(item)) if (other := column.instead(item)) is None else other for item in items]
