"""Typst, which sets the PDF and turns a chart into pixels."""

import json
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Literal

import typst

_PIXELS_PER_POINT = 2


@cache
def _fonts() -> typst.Fonts:
    """DejaVu Sans comes with matplotlib; the system's fonts fill in the scripts that it lacks."""
    shipped = Path(str(files("matplotlib"))) / "mpl-data" / "fonts" / "ttf"
    return typst.Fonts(include_embedded_fonts=False, font_paths=[shipped])


def _compile(template: str, data: object, form: Literal["pdf", "png"]) -> bytes:
    """`data` goes in as JSON, so no text in it is ever read as markup."""
    source = (files(__package__) / "templates" / template).read_bytes()
    inputs = {"data": json.dumps(data, ensure_ascii=False)}
    ppi = 72.0 * _PIXELS_PER_POINT
    made = typst.compile(source, font_paths=_fonts(), sys_inputs=inputs, format=form, ppi=ppi)
    assert isinstance(made, bytes)
    return made


def to_pdf(document: object) -> bytes:
    return _compile("report.typ", document, "pdf")


def to_png(svg: str, width: int) -> bytes:
    return _compile("picture.typ", {"svg": svg, "width": width}, "png")
