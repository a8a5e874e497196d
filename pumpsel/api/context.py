"""What a route knows beyond its arguments."""

from flask import current_app, g

from pumpsel.pumps.catalog import Catalog
from pumpsel.services.catalog import packed_catalog
from pumpsel.services.keys import Caller
from pumpsel.store.database import Database


def database() -> Database:
    found: Database = current_app.extensions["pumpsel.database"]
    return found


def current_catalog() -> Catalog:
    return packed_catalog(database())


def portal() -> str:
    """Whose projects and reports this request may reach."""
    caller: Caller = g.caller
    return caller.portal
