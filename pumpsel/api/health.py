"""Whether the process lives, and whether it can reach its database."""

from flask import Blueprint, Response

from pumpsel.api.context import database
from pumpsel.api.routing import json_answer
from pumpsel.schemas.health import Health, Liveness
from pumpsel.services.startup import is_reachable
from pumpsel.version import __version__

blueprint = Blueprint("health", __name__)


@blueprint.get("/health")
def ready() -> Response:
    if is_reachable(database()):
        return json_answer(Health(status="ok", database="ok", version=__version__), "metric")
    return json_answer(
        Health(status="unavailable", database="unreachable", version=__version__), "metric", 503
    )


@blueprint.get("/health/live")
def live() -> Response:
    return json_answer(Liveness(status="ok", version=__version__), "metric")
