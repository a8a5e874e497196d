"""The body of every error (RFC 9457)."""

from pydantic import Field

from pumpsel.schemas.base import Model


class FieldError(Model):
    field: str = Field(description="A dotted path such as system.pipes.0.diameter; empty for the whole body.")
    message: str
    sheet: str | None = Field(None, description="In a file, where the fault lies.")
    row: int | None = None
    column: str | None = None


class Problem(Model):
    type: str
    title: str
    status: int
    detail: str
    request_id: str = Field(description="Also in the X-Request-ID header and in the server's log.")
    errors: list[FieldError] | None = Field(None, description="With status 422, each thing that is wrong.")
