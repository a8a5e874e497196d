"""Requests and answers of the catalogue."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from pumpsel.schemas.base import Message, Name, Part, Request, RowId
from pumpsel.schemas.pump import Origin, Pump
from pumpsel.schemas.query import Page, PageQuery, Parameters, Search
from pumpsel.schemas.units import Units

MAX_CHOICES = 100


class EchoedMessage(Part):
    code: str
    message: str


class PumpRequest(Pump, Request):
    """A pump to store. An answer can be sent back as it came."""

    id: RowId | None = Field(None, description="Ignored on create; on replace it must be the path's id.")
    warnings: list[EchoedMessage] = Field([], max_length=10_000, description="Ignored.")


class StoredPump(Pump):
    id: int
    units: Units


class SavedPump(StoredPump):
    warnings: list[Message] = Field(description="Doubts about the curves, which are stored all the same.")


class PumpFilter(Parameters):
    q: Search | None = Field(
        None, description="Words that must all be in the manufacturer, model or type, in any letter case."
    )
    manufacturer: list[Name] = Field([], max_length=MAX_CHOICES, description="Any of these, in any case.")
    model: list[Name] = Field([], max_length=MAX_CHOICES, description="Any of these, in any case.")
    type: list[Name] = Field([], max_length=MAX_CHOICES, description="Any of these, in any case.")
    origin: list[Origin] = Field([], max_length=MAX_CHOICES, description="Any of these.")
    frequency_hz: (
        Annotated[Literal[50, 60], BeforeValidator(lambda text: {"50": 50, "60": 60}.get(text, text))] | None
    ) = None


class PumpQuery(PageQuery, PumpFilter):
    pass


class PumpPage(Page):
    units: Units
    items: list[StoredPump]
