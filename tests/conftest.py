import os
import shutil

import pytest
from click.testing import CliRunner

from pumpsel.app import create_app
from pumpsel.cli import main
from pumpsel.services.startup import open_database
from tests.support.browser import chromium
from tests.support.duties import Asker
from tests.support.postgres import Postgres
from tests.support.requirements import ROOT, missing


@pytest.fixture(scope="session", autouse=True)
def _own_settings(tmp_path_factory):
    """No test reads the settings, or reaches the database, of whoever runs it."""
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("PUMPSEL_")]:
            patch.delenv(name)
        patch.setenv("PUMPSEL_DATABASE_URL", f"sqlite:///{tmp_path_factory.mktemp('default')}/pumpsel.db")
        patch.setenv("PUMPSEL_STARTER_CATALOG", "false")
        yield


@pytest.fixture(scope="session")
def shared():
    """The folder of other people's curves and files, beside the repository."""
    folder = ROOT.parent / "shared"
    return folder if folder.is_dir() else missing("the reference data in ../shared")


@pytest.fixture(scope="session")
def postgres():
    with Postgres() as server:
        yield server


@pytest.fixture
def sqlite_url(tmp_path):
    return f"sqlite:///{tmp_path}/pumpsel.db"


@pytest.fixture(params=["sqlite", "postgresql"])
def database_url(request):
    """A database with nothing in it, not even tables: once for each kind."""
    if request.param == "sqlite":
        yield request.getfixturevalue("sqlite_url")
        return
    postgres = request.getfixturevalue("postgres")
    url = postgres.new_database()
    yield url
    postgres.drop(url)


@pytest.fixture
def app(database_url):
    app = create_app(database_url)
    with app.extensions["pumpsel.database"]:
        yield app


@pytest.fixture
def database(app):
    return app.extensions["pumpsel.database"]


@pytest.fixture
def client(app):
    return app.test_client()


@pytest.fixture
def cli(database_url):
    """`cli("keys", "list")` runs the command in this process, on the database of `client`."""
    runner = CliRunner(env={"PUMPSEL_DATABASE_URL": database_url}, catch_exceptions=False)
    return lambda *arguments, **options: runner.invoke(main, list(map(str, arguments)), **options)


@pytest.fixture(scope="session")
def calculator(tmp_path_factory):
    """One client for all calculations that store nothing. Its catalogue is empty, and must stay so."""
    app = create_app(f"sqlite:///{tmp_path_factory.mktemp('calculator')}/pumpsel.db")
    with app.extensions["pumpsel.database"]:
        yield app.test_client()


@pytest.fixture(scope="session")
def _starter_file(tmp_path_factory):
    file = tmp_path_factory.mktemp("seeded") / "pumpsel.db"
    open_database(f"sqlite:///{file}", starter_catalog=True).close()
    return file


@pytest.fixture(scope="session")
def copy_of_starter(_starter_file, tmp_path_factory):
    """Each call gives the URL of a new SQLite database with the starter catalogue."""
    return lambda: f"sqlite:///{shutil.copy(_starter_file, tmp_path_factory.mktemp('starter'))}"


@pytest.fixture
def starter_url(copy_of_starter):
    return copy_of_starter()


@pytest.fixture(scope="session")
def starter(copy_of_starter):
    """One client for all calculations on the starter catalogue. Store nothing in it."""
    app = create_app(copy_of_starter())
    with app.extensions["pumpsel.database"]:
        yield app.test_client()


@pytest.fixture(scope="module")
def browser():
    with chromium() as running:
        yield running


@pytest.fixture
def console_errors():
    """What `page` has logged. A test that expects an error, such as a refused request, takes it out."""
    return []


@pytest.fixture
def page(browser, console_errors):
    with browser.new_context(viewport={"width": 1280, "height": 900}) as context:
        context.set_default_timeout(60_000)
        page = context.new_page()
        page.on("console", lambda message: message.type == "error" and console_errors.append(message.text))
        page.on("pageerror", lambda error: console_errors.append(str(error)))
        yield page
    assert console_errors == []


@pytest.fixture(scope="session")
def ask(calculator):
    """`ask("energy", system=…)` is the answer of a calculation, and `ask.refused(…)` its errors."""
    return Asker(calculator)


@pytest.fixture
def shop(sqlite_url):
    """As `ask`, on a catalogue of its own that `shop.store(…)` fills."""
    app = create_app(sqlite_url)
    with app.extensions["pumpsel.database"]:
        yield Asker(app.test_client())
