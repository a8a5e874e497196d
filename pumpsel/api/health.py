"""Whether the process lives, and whether it can reach its database."""

from flask import Blueprint

from pumpsel.api.context import database
from pumpsel.services.startup import is_reachable
from pumpsel.version import __version__

blueprint = Blueprint("health", __name__)


@blueprint.get("/health")
def ready() -> tuple[dict[str, str], int]:
    if is_reachable(database()):
        return {"status": "ok", "database": "ok", "version": __version__}, 200
    return {"status": "unavailable", "database": "unreachable", "version": __version__}, 503


@blueprint.get("/health/live")
def live() -> dict[str, str]:
    return {"status": "ok", "version": __version__}
