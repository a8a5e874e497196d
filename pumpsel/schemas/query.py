"""Query strings and forms, where every value arrives as text; and the pages that lists come in."""

from typing import Annotated

from pydantic import AfterValidator, ConfigDict, Field

from pumpsel.schemas.base import Answer, Model
from pumpsel.schemas.units import Units

MAX_PAGE = 1_000

Search = Annotated[str, Field(max_length=200), AfterValidator(lambda text: text.replace("\0", " "))]


class Parameters(Model):
    """Reads numbers and booleans from text. A list field takes a parameter that is repeated."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)


class Query(Parameters):
    units: Units = Field("metric", description="How the answer is written.")


class PageQuery(Query):
    limit: int = Field(50, ge=1, le=MAX_PAGE, description="The most items to give.")
    offset: int = Field(0, ge=0, le=2**31 - 1, description="How many items to skip.")


class Page(Answer):
    total: int = Field(description="How many match, on all pages together.")
    limit: int
    offset: int
