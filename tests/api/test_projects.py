import json
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from pumpsel.app import ROUTES
from pumpsel.store import projects as queries
from pumpsel.store.tables import projects
from tests.support import routes
from tests.support.catalog import CURVE, stored
from tests.support.keys import bearer
from tests.support.projects import PROJECTS, SYSTEM, create_example_projects, project

FULL_DUTY = {
    "name": "Süd <b>",
    "system": {
        "fluid": {"name": "propylene_glycol", "temperature": 41.3, "concentration_pct": 30},
        "design_flow": 88,
        "pressure_difference": 7.25,
        "pipes": [
            {"length": 590.5, "diameter": 12.067, "roughness": 0.0018, "k": 18},
            {"length": 6, "nps": 3, "schedule": "40", "side": "suction", "fittings": [{"type": "elbow_90"}]},
        ],
        "equipment": [{"pressure_drop": 5, "at_flow": 80}, {"kv": 40, "control_valve": True}],
        "suction": {"level": -2},
        "site": {"altitude": 1200, "latitude": 45},
    },
    "pumps": [{"curve": CURVE, "count": 2, "impeller": 170}],
    "profile": {
        "series": {"start": "2026-01-01T00:00", "timezone": "Europe/Rome", "flow": [88, None, 0, 41.7]}
    },
    "tariff": {"price_per_kwh": 0.1, "periods": [{"from": "07:00", "to": "23:00", "price_per_kwh": 0.2}]},
    "motor": {"rating": 7.5},
    "drive": {},
    "economics": {"years": 15},
    "setpoint_head": None,
    "allow": {"trim_step": 0.125},
    "filter": {"origin": ["generic"], "max_speed_rpm": 1800},
    "controls": ["throttle", "vfd"],
}


def create(client, body=None, **options):
    answer = client.post(PROJECTS, json=body or project(), **options)
    assert answer.status_code == 201, answer.text
    return answer.headers["Location"]


def names(client, **query):
    return [item["name"] for item in client.get(PROJECTS, query_string=query).json["items"]]


def at_once(*calls):
    start = threading.Barrier(len(calls))
    with ThreadPoolExecutor(len(calls)) as pool:
        return list(pool.map(lambda call: (start.wait(), call())[1], calls))


def test_a_project_is_created_read_replaced_and_deleted(client):
    created = client.post(PROJECTS, json=project(client="Estates"))
    address = created.headers["Location"]
    assert client.get(address).json == created.json
    replaced = client.put(address, json=project("Other"), headers={"If-Match": created.headers["ETag"]})
    assert (replaced.json["name"], replaced.json["client"], replaced.json["version"]) == ("Other", None, 2)
    assert client.get(address).headers["ETag"] == replaced.headers["ETag"] == '"2"'
    assert client.delete(address).status_code == 204
    again = [client.get(address), client.delete(address), client.put(address, json=project())]
    assert [answer.status_code for answer in again] == [404] * 3
    assert create(client) != address


@pytest.mark.parametrize("units", ["metric", "us"])
def test_duties_come_back_as_given_and_can_be_sent_back_in_either_system(client, database, units):
    address = create(client, {"units": units, "name": "Plant", "duties": [FULL_DUTY]})
    assert client.get(address, query_string={"units": units}).json["duties"] == [FULL_DUTY]
    with database.connect() as connection:
        row = connection.execute(projects.select()).one()
    assert (row.units, json.loads(row.duties)) == (units, [FULL_DUTY])
    for other in ("metric", "us"):
        fetched = client.get(address, query_string={"units": other}).json
        answer = client.put(address, json=fetched).json
        assert answer == fetched | {"version": fetched["version"] + 1, "updated_at": answer["updated_at"]}


def test_quantities_are_converted_from_text_and_between_systems(client):
    system = {"design_flow": "5 L/s", "design_head": 30.48, "fluid": {"temperature": "68 F"}}
    address = create(client, {"name": "Plant", "duties": [{"name": "A", "system": system}]})
    metric, us = (client.get(f"{address}?units={u}").json["duties"][0]["system"] for u in ("metric", "us"))
    assert metric == {"design_flow": 18, "design_head": 30.48, "fluid": {"temperature": 20}}
    assert us == {"design_flow": pytest.approx(79.251616), "design_head": 100, "fluid": {"temperature": 68}}


def test_a_stale_or_unversioned_change_stores_nothing(client):
    address = create(client)
    first = client.get(address).json
    assert client.put(address, json=first | {"name": "Theirs"}).status_code == 200
    refused = [
        client.put(address, json=project("Mine"), headers={"If-Match": '"1"'}),
        client.put(address, json=project("Mine"), headers={"If-Match": ""}),
        client.put(address, json=first | {"name": "Mine"}),
        client.delete(address, headers={"If-Match": '"1"'}),
        client.put(address, json=project("Mine")),
        client.put(address, json=project("Mine", id=9), headers={"If-Match": '"2"'}),
    ]
    assert [answer.status_code for answer in refused] == [412, 412, 412, 412, 428, 422]
    assert names(client) == ["Theirs"]
    for tag in ('W/"2"', '"1", "3"', "*"):
        assert client.put(address, json=first, headers={"If-Match": tag}).status_code == 200


def test_of_several_people_saving_at_once_one_wins(app, client):
    address = create(client)

    def save(name):
        return lambda: app.test_client().put(address, json=project(name), headers={"If-Match": '"1"'})

    answers = at_once(*map(save, "ABCDEF"))
    assert sorted(answer.status_code for answer in answers) == [200] + [412] * 5
    assert [answer.json for answer in answers if answer.status_code == 200] == [client.get(address).json]


def test_a_copy_is_a_project_of_its_own(client):
    pump_id = stored(client)
    address = create(client, project("x" * 200, pump_id, notes="Draft"))
    plain, named = client.post(f"{address}/copy").json, client.post(f"{address}/copy", json={"name": "B"})
    original = client.get(address).json
    assert (plain["name"], plain["notes"]) == ("x" * 193 + " (copy)", "Draft")
    assert (named.status_code, named.json["name"], named.json["duties"]) == (201, "B", original["duties"])
    client.delete(address)
    assert client.get(named.headers["Location"]).json == named.json
    assert client.delete(f"/api/v1/pumps/{pump_id}").status_code == 409


def test_projects_are_listed_latest_first_and_searched(client):
    create(client, project("Größe 5", client="Estates"))
    create(client, project("100% load", notes="For the estates office"))
    create(client, {"name": "Empty"})
    assert names(client) == ["Empty", "100% load", "Größe 5"]
    assert names(client, limit=1, offset=1) == names(client, q="%") == ["100% load"]
    assert names(client, q="ESTATES") == ["100% load", "Größe 5"]
    assert names(client, q="estates GRÖSSE") == ["Größe 5"]
    page = client.get(f"{PROJECTS}?limit=2").json
    assert (page["total"], [item["duty_count"] for item in page["items"]]) == (3, [0, 1])


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"pumps": [{"id": 77}]}, "pumps.0.id"),
        (
            {"pumps": [{"curve": CURVE | {"efficiency_pct": [[50, 0.6], [99, 0.8]]}}]},
            "pumps.0.curve.efficiency_pct",
        ),
        ({"system": SYSTEM | {"fluid": {"temperature": -10}}}, "system.fluid.temperature"),
        ({"units": "us"}, "units"),
        ({"name": " "}, "name"),
    ],
)
def test_a_bad_duty_is_refused_at_its_field(calculator, change, field):
    [good] = project()["duties"]
    answer = calculator.post(PROJECTS, json=project(duties=[good, good | change]))
    assert (answer.status_code, answer.json["errors"][0]["field"]) == (422, f"duties.1.{field}")
    assert names(calculator) == []


def test_a_pump_is_kept_for_as_long_as_a_project_uses_it(client):
    first, second = stored(client, "A"), stored(client, "B")
    address = create(client, project("Plant", first))
    refusal = client.delete(f"/api/v1/pumps/{first}")
    assert (refusal.status_code, 'project 1 ("Plant")' in refusal.json["detail"]) == (409, True)
    client.put(address, json=project("Plant", second, version=1))
    assert [client.delete(f"/api/v1/pumps/{each}").status_code for each in (first, second)] == [204, 409]
    client.delete(address)
    assert client.delete(f"/api/v1/pumps/{second}").status_code == 204


def test_saving_a_project_and_deleting_its_pump_at_once_never_both_succeed(app, client):
    for turn in range(12):
        pump_id = stored(client, f"P{turn}")
        saved, deleted = at_once(
            lambda pump_id=pump_id: app.test_client().post(PROJECTS, json=project("Plant", pump_id)),
            lambda pump_id=pump_id: app.test_client().delete(f"/api/v1/pumps/{pump_id}"),
        )
        assert (saved.status_code, deleted.status_code) in [(201, 409), (422, 204)]


def test_a_pump_cannot_be_deleted_halfway_through_a_projects_saving(app, client, monkeypatch):
    pump_id, add, deletions = stored(client), queries.add, []

    def add_beside_a_deletion(*arguments):
        deletions.append(pool.submit(app.test_client().delete, f"/api/v1/pumps/{pump_id}"))
        with pytest.raises(TimeoutError):
            deletions[0].result(0.3)
        return add(*arguments)

    monkeypatch.setattr(queries, "add", add_beside_a_deletion)
    with ThreadPoolExecutor(1) as pool:
        create(client, project("Plant", pump_id))
    assert deletions[0].result().status_code == 409


def test_one_portal_neither_sees_nor_changes_anothers_on_any_route(client, database):
    north, south = bearer(database, "north"), bearer(database, "south") | {"If-Match": "*"}
    client.environ_base["HTTP_AUTHORIZATION"] = north["Authorization"]
    pump_id = stored(client)
    addresses = [*create_example_projects(client), create(client, project("Secret", pump_id))]
    before = [client.get(address).json for address in addresses]
    del client.environ_base["HTTP_AUTHORIZATION"]

    private = [route for route in ROUTES if route.path.startswith((PROJECTS, "/api/v1/reports"))]
    for route in private:
        if "<" in route.path:
            assert routes.call(client, route, headers=south).status_code == 404, route.path
        elif route.method == "GET":
            assert routes.call(client, route, headers=south).json["total"] == 0, route.path
    assert client.get(f"{PROJECTS}?q=secret", headers=south).json["total"] == 0
    refusal = client.delete(f"/api/v1/pumps/{pump_id}", headers=south)
    assert (refusal.status_code, "Secret" in refusal.text) == (409, False)
    assert [client.get(address, headers=bearer(database, "north")).json for address in addresses] == before


def test_projects_from_before_the_first_key_belong_to_the_portal_local(client, database):
    address = create(client)
    statuses = [
        client.get(address, headers=bearer(database, name)).status_code for name in ("local", "north")
    ]
    assert statuses == [200, 404]
