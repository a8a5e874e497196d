"""The calculations as Python functions.

Each takes the body of its route as plain data, returns the answer as plain data, and raises InputError
where the route would give a 422. Stored pumps come from `database_url`, by default PUMPSEL_DATABASE_URL
or the local database; it is opened only if a stored pump is needed.
"""

from functools import lru_cache
from typing import Any

from pumpsel import settings
from pumpsel.schemas.assessment import AssessmentRequest
from pumpsel.schemas.duty import EnergyRequest, OperatingPointRequest, ShortlistRequest
from pumpsel.schemas.system_curve import MinorLossRequest, PressureHeadRequest, SystemCurveRequest
from pumpsel.services import assessment as assessing
from pumpsel.services import energy as costing
from pumpsel.services import operating_point as operating
from pumpsel.services import shortlist as selecting
from pumpsel.services import system_curve as hydraulics
from pumpsel.services.answers import CatalogSource
from pumpsel.services.catalog import packed_catalog
from pumpsel.services.startup import open_database
from pumpsel.store.database import Database

Json = dict[str, Any]


@lru_cache(maxsize=8)
def _database(url: str) -> Database:
    return open_database(url)


def _catalog(url: str | None) -> CatalogSource:
    return lambda: packed_catalog(_database(url or settings.database_url()))


def system_curve(body: Json) -> Json:
    """As POST /api/v1/system-curve."""
    request = SystemCurveRequest.parse(body)
    return hydraulics.system_curve(request).dump(request.units)


def minor_loss(body: Json) -> Json:
    """As POST /api/v1/minor-loss."""
    request = MinorLossRequest.parse(body)
    return hydraulics.minor_loss(request).dump(request.units)


def pressure_head(body: Json) -> Json:
    """As POST /api/v1/pressure-head."""
    request = PressureHeadRequest.parse(body)
    return hydraulics.pressure_head(request).dump(request.units)


def operating_point(body: Json, *, database_url: str | None = None) -> Json:
    """As POST /api/v1/operating-point."""
    request = OperatingPointRequest.parse(body)
    return operating.operating_point(request, _catalog(database_url)).dump(request.units)


def annual_energy(body: Json, *, database_url: str | None = None) -> Json:
    """As POST /api/v1/energy."""
    request = EnergyRequest.parse(body)
    return costing.energy(request, _catalog(database_url)).dump(request.units)


def shortlist(body: Json, *, database_url: str | None = None) -> Json:
    """As POST /api/v1/shortlist."""
    request = ShortlistRequest.parse(body)
    return selecting.shortlist(request, _catalog(database_url)).dump(request.units)


def assessment(body: Json, *, database_url: str | None = None) -> Json:
    """As POST /api/v1/assessment."""
    request = AssessmentRequest.parse(body)
    return assessing.assessment(request, _catalog(database_url)).dump(request.units)
