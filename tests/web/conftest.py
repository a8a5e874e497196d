import pytest

from pumpsel.app import create_app
from tests.support.server import serving
from tests.web.driving import Site


@pytest.fixture
def site(page, console_errors, starter_url):
    """The page on a server of its own, with the starter catalogue. `site.open()` loads it."""
    app = create_app(starter_url)
    with app.extensions["pumpsel.database"] as database, serving(app) as url:
        yield Site(page, url, app.test_client(), database, console_errors)
        # Requests that are under way would log an error when the server goes.
        page.close()
