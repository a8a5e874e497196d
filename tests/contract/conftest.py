import pytest

from pumpsel.app import create_app
from tests.support.projects import create_example_projects


@pytest.fixture
def stocked(starter_url):
    """An app with the starter catalogue, the documented projects and a report: id 1 exists of each kind."""
    app = create_app(starter_url)
    with app.extensions["pumpsel.database"]:
        create_example_projects(app.test_client())
        yield app
