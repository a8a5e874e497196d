"""Keep what later releases must honor: `python -m tests.contract.freeze openapi|database`."""

import json
import shutil
import tempfile
from pathlib import Path
from unittest import mock

import click

from pumpsel.api.openapi import document
from pumpsel.app import ROUTES, create_app
from pumpsel.version import __version__
from tests.contract.changes import breaking_changes
from tests.support.catalog import CURVE, stored
from tests.support.keys import bearer
from tests.support.projects import create_example_projects

OPENAPI = Path(__file__).with_name("openapi.json")
DATABASES = Path(__file__).with_name("databases")


def served_document():
    return json.loads(json.dumps(document(ROUTES)))


def _write(file, data):
    file.write_text(json.dumps(data, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")
    click.echo(f"Wrote {file}")


@click.group(help=__doc__)
def main():
    pass


@main.command()
@click.option("--unreleased", is_flag=True, help="What breaks was never in a release, so it may.")
def openapi(unreleased):
    """Store the OpenAPI document, unless it breaks the stored one."""
    served = served_document()
    if not unreleased and (changes := breaking_changes(json.loads(OPENAPI.read_bytes()), served)):
        raise click.ClickException("\n".join(["These changes would break clients:", *changes]))
    _write(OPENAPI, served)


@main.command()
def database():
    """Store a small database of this version, with the answers that it gives."""
    DATABASES.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        app = create_app(f"sqlite:///{folder}/pumpsel.db", starter_catalog=False)
        with app.extensions["pumpsel.database"] as made:
            client = app.test_client()
            paths = _fill(client)
            with mock.patch("pumpsel.services.keys.secrets.token_hex", lambda size: "00" * size):
                headers = bearer(made, "local", name="Fixture")
            answers = {path: client.get(path, headers=headers).json for path in paths}
        shutil.copy(made.file, DATABASES / f"{__version__}.db")
    _write(DATABASES / f"{__version__}.json", {"headers": headers, "answers": answers})


def _fill(client):
    """Store one of everything, and give the addresses."""
    trimmed = {"speed_rpm": 2900, "impeller": 150, "head": [[0, 29], [45, 27], [120, 14]], "price": 950}
    trimmed |= {"shaft_power": [[20, 3.6], [60, 5.9], [120, 7.6]], "min_flow": 15}
    details = {
        "type": "end_suction",
        "price": 1200,
        "currency": "EUR",
        "frequency_hz": 50,
        "min_impeller": 140,
    }
    electrical = {"head": [[0, 30], [40, 25], [80, 14]], "input_power_kw": [[0, 0.2], [40, 0.35], [80, 0.42]]}
    pumps = [
        stored(client, "Süd 80-160", curves=[CURVE, trimmed], source="Made up", **details),
        stored(
            client, "Circulator", units="us", curves=[electrical], origin="digitized", integrated_drive=True
        ),
    ]
    client.delete(f"/api/v1/pumps/{stored(client, 'Deleted')}")
    paths = [*(f"/api/v1/pumps/{pump_id}" for pump_id in pumps), *create_example_projects(client)]
    return [*paths, *(f"{path}?units=us" for path in paths)]


if __name__ == "__main__":
    main()
