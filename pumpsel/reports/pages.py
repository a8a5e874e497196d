"""A document as HTML and as PDF. Both templates get the same plain text, with every number already written."""

import base64
import re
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
_LONG_WORD = re.compile(r"[^\s\u2e80-\ua4cf\uac00-\ud7af]{21,}")


def html(document: Document) -> bytes:
    return _template().render(_written(document, break_words=False)).encode()


def pdf(document: Document) -> bytes:
    return to_pdf(_written(document, break_words=True))


@cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["base64"] = lambda text: base64.b64encode(text.encode()).decode()
    return environment.get_template("report.html")


def _written(document: Document, break_words: bool) -> Json:
    def clean(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: part if key == "svg" else clean(part) for key, part in value.items()}
        if isinstance(value, list | tuple):
            return list(map(clean, value))
        if not isinstance(value, str):
            return value
        text = words.printable(value).replace("\t", " ")
        # Typst would let a word that is wider than its column run over the next one.
        return (
            _LONG_WORD.sub(lambda word: re.sub(r"(.{4})(?=\w)", "\\1\u200b", word[0]), text)
            if break_words
            else text
        )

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
        case blocks.Picture(kind, series, description):
            return {"type": "picture", "svg": to_svg(kind, series, units, _CHART_WIDTH), "alt": description}
        case blocks.Tiles(tiles):
            return {"type": "tiles", "tiles": [tile._asdict() for tile in tiles]}
        case blocks.Remarks(lines=[]) | blocks.Paragraph(text=""):
            return None
    return {"type": type(block).__name__.lower(), **block._asdict()}


def _table(table: Table) -> Json:
    items = table.items[:MAX_ROWS]
    read = [(column, list(map(column.read, items))) for column in table.columns if column.medium != "sheets"]
    kept = [(column, cells) for column, cells in read if column.always or set(cells) - {None, ""}]
    columns = [column for column, _ in kept]
    texts = [_texts(column, cells) for column, cells in kept]
    written: Json = {"type": "table", "caption": table.caption, "footnote": ""}
    if len(items) < len(table.items):
        written["footnote"] = (
            f"The first {MAX_ROWS} of {len(table.items)} rows; the spreadsheet has them all."
        )
    if table.upright:
        rows = [[column.header, *own] for column, own in zip(columns, texts, strict=True)]
        if len(items) == 1:
            return written | {"type": "facts", "facts": _facts(columns, texts)}
        heads = [
            {"name": name, "unit": "", "numeric": place > 0} for place, name in enumerate(["", *texts[0]])
        ]
        return written | {"columns": heads, "rows": [{"cells": row, "style": ""} for row in rows[1:]]}
    heads = [
        {
            "name": column.name,
            "unit": column.unit or "",
            "numeric": not any(isinstance(c, str) for c in cells),
        }
        for column, cells in kept
    ]
    styles = ["alert" if table.alert(item) else "strong" if table.strong(item) else "" for item in items]
    lines = [
        {"cells": row, "style": style} for row, style in zip(zip(*texts, strict=True), styles, strict=True)
    ]
    return written | {"columns": heads, "rows": lines}


def _facts(columns: Sequence[Column], texts: Sequence[Sequence[str]]) -> list[list[str]]:
    return [
        [column.name, f"{text}\xa0{column.unit}" if column.unit and text != words.UNKNOWN else text]
        for column, [text] in zip(columns, texts, strict=True)
    ]


def _texts(column: Column, cells: Sequence[Cell]) -> list[str]:
    """A column's numbers share their decimals, but one that would read as zero keeps a digit."""
    places = column.places(cells)

    def text(cell: Cell) -> str:
        if isinstance(cell, str):
            return cell
        hidden = cell and not round(cell, places) and abs(cell) > 10 ** -(places + 2)
        return words.number(cell, words.decimals_for(cell, 1) if cell and hidden else places)

    return list(map(text, cells))
