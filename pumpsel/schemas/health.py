"""The answers of the health checks."""

from typing import Literal

from pumpsel.schemas.base import Answer


class Liveness(Answer):
    status: Literal["ok"]
    version: str


class Health(Answer):
    status: Literal["ok", "unavailable"]
    database: Literal["ok", "unreachable"]
    version: str
