"""What a route knows beyond its arguments."""

from flask import current_app, g

from pumpsel.services.keys import Caller
from pumpsel.store.database import Database


def database() -> Database:
    found: Database = current_app.extensions["pumpsel.database"]
    return found


def portal() -> str:
    """Whose projects and reports this request may reach."""
    caller: Caller = g.caller
    return caller.portal
