import pytest

from pumpsel.app import create_app


@pytest.fixture(scope="module")
def api(copy_of_starter):
    """A client with a starter catalogue of its own, to store things in."""
    app = create_app(copy_of_starter())
    with app.extensions["pumpsel.database"]:
        yield app.test_client()
