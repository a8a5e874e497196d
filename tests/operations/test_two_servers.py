"""Two server processes that start at the same moment on one empty database."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest

from tests.support.catalog import CURVE, pump, stored
from tests.support.projects import PROJECTS, SYSTEM, project
from tests.support.server import Server

PUMPS = "/api/v1/pumps"


def test_two_servers_act_as_one(database_url, starter, cli):
    """One test, since the processes are slow to start."""
    with ExitStack() as stack:
        started = [Server(database_url, PUMPSEL_STARTER_CATALOG="true") for _ in range(2)]
        for server in started:
            stack.push(server)
        one, other = (server.ready().http for server in started)
        shipped = starter.get(PUMPS).json["total"]
        assert [http.get(PUMPS).json()["total"] for http in (one, other)] == [shipped, shipped]
        a_change_through_one_is_in_the_others_next_shortlist(one, other)
        writers_on_both_lose_nothing(one, other)
        a_key_holds_on_both_at_once(one, other, cli)
        assert ["Traceback" in server.output() for server in started] == [False, False]
    assert [server.process.returncode for server in started] == [0, 0]


def a_change_through_one_is_in_the_others_next_shortlist(one, other):
    def efficiencies():
        body = {"system": SYSTEM | {"design_flow": 100}, "filter": {"origin": ["manufacturer"]}}
        answer = other.post("/api/v1/shortlist", json=body | {"allow": {"trim": False}}).json()
        return [candidate["duty"]["efficiency_pct"] for candidate in answer["candidates"]]

    assert efficiencies() == []
    address = f"{PUMPS}/{stored(one)}"
    assert efficiencies() == pytest.approx([80])
    one.put(address, json=pump(curves=[CURVE | {"efficiency_pct": [[50, 50], [100, 70], [150, 50]]}]))
    assert efficiencies() == pytest.approx([70])
    one.delete(address)
    assert efficiencies() == []


def writers_on_both_lose_nothing(one, other):
    address = one.post(PROJECTS, json=project(notes="")).headers["Location"]
    marks = [f"m{number}" for number in range(24)]

    def write(http, mark):
        stored(http, mark, manufacturer="Together")
        status = 412
        while status == 412:
            read = http.get(address).json()
            status = http.put(address, json=read | {"notes": f"{read['notes']} {mark}"}).status_code
        assert status == 200

    with ThreadPoolExecutor(6) as pool:
        list(pool.map(write, [one, other] * 12, marks))
    assert sorted(other.get(address).json()["notes"].split()) == sorted(marks)
    pumps = other.get(PUMPS, params={"manufacturer": "Together"}).json()["items"]
    assert sorted(item["model"] for item in pumps) == sorted(marks)


def a_key_holds_on_both_at_once(one, other, cli):
    def statuses(headers):
        return [http.get(PUMPS, headers=headers).status_code for http in (one, other)]

    key = {"Authorization": f"Bearer {cli('keys', 'create', 'north').stdout.strip()}"}
    assert (statuses({}), statuses(key)) == ([401, 401], [200, 200])
    cli("keys", "revoke", 1)
    assert statuses(key) == [401, 401]
