"""Alembic's entry point. pumpsel hands in a connection; the `alembic` command opens its own."""

from alembic import context
from sqlalchemy import Connection

from pumpsel.settings import database_url
from pumpsel.store.database import Database
from pumpsel.store.tables import metadata


def run(connection: Connection) -> None:
    context.configure(connection=connection, target_metadata=metadata, render_as_batch=True)
    context.run_migrations()


if given := context.config.attributes.get("connection"):
    run(given)
else:
    with Database(database_url()) as database, database.altering() as own:
        run(own)
