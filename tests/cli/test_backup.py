import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from pumpsel.app import create_app
from pumpsel.store import pumps
from tests.support.catalog import stored
from tests.support.keys import bearer

on_sqlite = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)


@on_sqlite
def test_a_backup_taken_during_a_write_restores_what_was_committed(cli, client, database, tmp_path):
    stored(client, "A"), stored(client, "B")
    key = bearer(database)
    before = client.get("/api/v1/pumps", headers=key).json
    with database.writing() as connection:
        pumps.remove(connection, 2, pumps.next_revision(connection))
        assert cli("backup", tmp_path / "copy.db").exit_code == 0
    assert client.get("/api/v1/pumps", headers=key).json["total"] == 1

    # The restore, as docs/storage.md gives it.
    database.close()
    for ending in ("", "-wal", "-shm"):
        Path(f"{database.file}{ending}").unlink(missing_ok=True)
    shutil.copy(tmp_path / "copy.db", database.file)

    restored = create_app(f"sqlite:///{database.file}")
    with restored.extensions["pumpsel.database"]:
        assert restored.test_client().get("/api/v1/pumps", headers=key).json == before
        assert restored.test_client().get("/api/v1/pumps").status_code == 401


@on_sqlite
def test_a_backup_overwrites_nothing_and_makes_no_database(cli, tmp_path):
    assert "There is no database" in cli("backup", tmp_path / "copy.db").stderr
    assert list(tmp_path.iterdir()) == []
    cli("migrate")
    (tmp_path / "copy.db").write_text("earlier")
    assert "exists already" in cli("backup", tmp_path / "copy.db").stderr
    assert (tmp_path / "copy.db").read_text() == "earlier"
    assert "no folder" in cli("backup", tmp_path / "missing" / "copy.db").stderr


@on_sqlite
def test_a_damaged_database_leaves_no_backup(cli, tmp_path):
    cli("migrate")
    with (tmp_path / "pumpsel.db").open("r+b") as file:
        file.seek(3 * 4096)
        file.write(b"\xff" * 4096)
    assert "could not be copied" in cli("backup", tmp_path / "copy.db").stderr
    assert [path.name for path in tmp_path.iterdir()] == ["pumpsel.db"]


@on_sqlite
def test_another_releases_database_is_copied_as_it_is(cli, tmp_path):
    with closing(sqlite3.connect(tmp_path / "pumpsel.db")) as other:
        other.execute("CREATE TABLE later (id)")
    assert cli("backup", tmp_path / "copy.db").exit_code == 0
    with closing(sqlite3.connect(tmp_path / "copy.db")) as copy:
        assert copy.execute("SELECT name FROM sqlite_master").fetchall() == [("later",)]


@pytest.mark.parametrize("database_url", ["postgresql"], indirect=True)
def test_postgresql_is_pointed_to_pg_dump(cli, tmp_path):
    result = cli("backup", tmp_path / "copy.db")
    assert (result.exit_code, "pg_dump" in result.stderr) == (1, True)
