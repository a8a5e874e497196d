import csv

import pytest

from pumpsel import settings
from pumpsel.schemas.catalog import PumpQuery
from pumpsel.services.catalog import delete_pump, list_pumps
from pumpsel.services.startup import open_database


def total(url, **options):
    with open_database(url, **options) as database:
        return list_pumps(database, PumpQuery(origin=["generic"], limit=1)).total


def test_a_new_database_gets_every_pump_once_and_deleted_ones_stay_deleted(database_url):
    with (settings.shipped("seed_data") / "generic_pumps.csv").open(encoding="utf-8-sig") as file:
        shipped = len({row["model"] for row in csv.DictReader(file)})
    assert total(database_url, starter_catalog=True) == shipped
    with open_database(database_url) as database:
        delete_pump(database, "local", 1)
    assert total(database_url, starter_catalog=True) == shipped - 1


def test_once_left_out_it_stays_out(cli, database_url, monkeypatch):
    monkeypatch.delenv("PUMPSEL_STARTER_CATALOG")
    assert cli("migrate", "--no-starter-catalog").exit_code == 0
    assert total(database_url) == 0


def test_a_setting_that_is_neither_true_nor_false_is_refused(sqlite_url, monkeypatch):
    monkeypatch.setenv("PUMPSEL_STARTER_CATALOG", "flase")
    with pytest.raises(settings.SetupError, match="true or false"):
        open_database(sqlite_url)
