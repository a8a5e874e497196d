"""The catalogue's routes."""

from flask import Response, url_for

from pumpsel.api import examples
from pumpsel.api.context import database, portal
from pumpsel.api.routing import Routes, json_answer
from pumpsel.schemas.catalog import PumpPage, PumpQuery, PumpRequest, SavedPump, StoredPump
from pumpsel.schemas.query import Query
from pumpsel.services import catalog
from pumpsel.services.keys import Scope

routes = Routes("Catalog")

EXAMPLES = {
    "One curve, metric": {
        "manufacturer": "Example Pumps",
        "model": "EX 80-160",
        "type": "end_suction",
        "frequency_hz": 50,
        "curves": [examples.CURVE],
    },
    "Head alone, US units": {
        "units": "us",
        "manufacturer": "Example Pumps",
        "model": "EX 3x2-8",
        "curves": [{"speed_rpm": 1750, "impeller": "7 1/2 in", "head": [[0, 62], [120, 55], [220, 36]]}],
    },
}


@routes.get("/pumps", Scope.READ)
def list_pumps(query: PumpQuery) -> PumpPage:
    """List pumps.

    Whole pumps, in the order of their ids. Repeat a filter to allow several values.
    """
    return catalog.list_pumps(database(), query)


@routes.post(
    "/pumps",
    Scope.WRITE_CATALOG,
    status=201,
    answer=SavedPump,
    errors=[409],
    examples=EXAMPLES,
    sets_headers={"Location": "The new pump's address."},
)
def create_pump(body: PumpRequest) -> Response:
    """Add a pump.

    No two pumps share a manufacturer and a model: a second is a 409.
    """
    pump = catalog.create_pump(database(), body)
    return json_answer(pump, body.units, 201, {"Location": url_for(".get_pump", pump_id=pump.id)})


@routes.get("/pumps/<id:pump_id>", Scope.READ)
def get_pump(pump_id: int, query: Query) -> StoredPump:
    """Read a pump."""
    return catalog.get_pump(database(), pump_id, query.units)


@routes.put("/pumps/<id:pump_id>", Scope.WRITE_CATALOG, errors=[409], examples=EXAMPLES)
def replace_pump(pump_id: int, body: PumpRequest) -> SavedPump:
    """Replace a pump.

    It keeps its id. Projects that use it follow the change; reports already made do not.
    """
    return catalog.replace_pump(database(), pump_id, body)


@routes.delete("/pumps/<id:pump_id>", Scope.WRITE_CATALOG, errors=[409])
def delete_pump(pump_id: int) -> None:
    """Delete a pump.

    A pump that a project uses is a 409. An id is never used again.
    """
    catalog.delete_pump(database(), portal(), pump_id)
