"""Opening the database, and getting ready for the first request."""

from pumpsel import settings
from pumpsel.store import pumps
from pumpsel.store.database import Database, DatabaseUnavailableError
from pumpsel.store.schema import migrate


def open_database(url: str | None = None, *, starter_catalog: bool | None = None) -> Database:
    """The database, migrated, and seeded if it is new. What is None is taken from the environment."""
    database = Database(url or settings.database_url())
    try:
        migrate(database)
    except BaseException:
        database.close()
        raise
    return database


def is_reachable(database: Database) -> bool:
    try:
        with database.connect() as connection:
            pumps.revision(connection)
    except DatabaseUnavailableError:
        return False
    return True
