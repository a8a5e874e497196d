import pytest

from tests.support.catalog import CURVE, pump, stored

PUMPS = "/api/v1/pumps"


def models(client, **query):
    answer = client.get(PUMPS, query_string=query)
    assert answer.status_code == 200, answer.text
    return [item["model"] for item in answer.json["items"]]


def test_a_pump_is_created_read_replaced_and_deleted(client):
    created = client.post(PUMPS, json=pump(price=900, currency="EUR"))
    address = created.headers["Location"]
    assert (created.status_code, address) == (201, f"{PUMPS}/{created.json['id']}")
    assert client.get(address).json | {"warnings": []} == created.json
    assert client.put(address, json=pump("B")).json["id"] == created.json["id"]
    assert (client.get(address).json["model"], client.get(address).json["price"]) == ("B", None)
    assert client.delete(address).status_code == 204
    again = [client.get(address), client.delete(address), client.put(address, json=pump())]
    assert [answer.status_code for answer in again] == [404] * 3


@pytest.mark.parametrize("units", ["metric", "us"])
def test_points_come_back_as_given_and_can_be_sent_back_in_either_system(client, units):
    curve = {"impeller": 6.875, "min_flow": 11, "head": [[88, 97.3], [0, 131.7], [141.123456789, 50.1]]}
    address = f"{PUMPS}/{stored(client, units=units, curves=[curve], min_impeller=5.5)}"
    fetched = client.get(address, query_string={"units": units}).json
    assert {name: fetched["curves"][0][name] for name in curve} == curve
    for other in ("metric", "us"):
        document = client.get(address, query_string={"units": other}).json
        answer = client.put(address, json=document).json
        assert answer == document | {"warnings": []}
        assert client.put(address, json=answer).status_code == 200


def test_us_units_are_converted(client):
    fetched = client.get(f"{PUMPS}/{stored(client)}?units=us").json
    assert fetched["units"] == "us"
    assert fetched["curves"][0]["head"][2] == pytest.approx([440.28675, 98.425197])


def test_a_name_is_stored_once(client):
    first, second = stored(client, "A"), stored(client, "B")
    for answer in (client.post(PUMPS, json=pump("A")), client.put(f"{PUMPS}/{second}", json=pump("A"))):
        assert answer.status_code == 409
        assert f"pump {first}" in answer.json["detail"]
    assert models(client) == ["A", "B"]


def test_a_document_cannot_replace_another_pump_by_mistake(client):
    first, second = stored(client, "A"), stored(client, "B")
    answer = client.put(f"{PUMPS}/{second}", json=pump("C", id=first))
    assert (answer.status_code, answer.json["errors"][0]["field"]) == (422, "id")


def test_an_id_is_never_used_again(client):
    first = stored(client)
    client.delete(f"{PUMPS}/{first}")
    assert stored(client) > first


def test_an_impossible_curve_is_refused_at_its_field(client):
    impossible = {"impeller": 150, "head": CURVE["head"], "shaft_power": [[50, 1], [100, 1.2], [150, 1.3]]}
    answer = client.post(PUMPS, json=pump(curves=[CURVE, impossible]))
    assert (answer.status_code, answer.json["errors"][0]["field"]) == (422, "curves.1.shaft_power")
    assert models(client) == []


@pytest.mark.parametrize(("excess", "effect"), [(1.02, None), (1.1, "higher power"), (1.3, "left out")])
def test_efficiency_and_power_that_disagree_are_warned_of(client, excess, effect):
    points = [(50, 37.5, 0.6), (100, 30, 0.8), (150, 17.5, 0.6)]
    power = [[flow, excess * 998.2 * 9.80665 * flow / 3.6e6 * head / eta] for flow, head, eta in points]
    warnings = client.post(PUMPS, json=pump(curves=[CURVE | {"shaft_power": power}])).json["warnings"]
    assert [warning["code"] for warning in warnings] == (["inconsistent_curve"] if effect else [])
    assert all(effect in w["message"] and "curves.0 (174 mm)" in w["message"] for w in warnings)


def test_pages_cover_the_catalogue_once(client):
    for model in "ABCDE":
        stored(client, model)
    assert [models(client, limit=2, offset=start) for start in (0, 2, 4, 6)] == [
        ["A", "B"],
        ["C", "D"],
        ["E"],
        [],
    ]
    assert client.get(f"{PUMPS}?limit=2&offset=6").json["total"] == 5


def test_filters_combine_and_ignore_letter_case(client):
    stored(client, "A", manufacturer="Süd", type="in_line", frequency_hz=50)
    stored(client, "B", manufacturer="Süd", type="multistage", frequency_hz=60, origin="digitized")
    stored(client, "C", manufacturer="Nord", type="in_line")
    assert models(client, manufacturer="SÜD") == ["A", "B"]
    assert models(client, manufacturer=["süd", "nord"], type="In_Line") == ["A", "C"]
    assert models(client, frequency_hz=60) == models(client, origin="digitized") == ["B"]
    assert models(client, model="c") == ["C"]
    assert models(client, manufacturer="", q="") == ["A", "B", "C"]
    assert client.get(f"{PUMPS}?type=in_line&limit=1").json["total"] == 2


def test_search_takes_every_character_as_text(client):
    names = ["100% duty", "a_b", "axb", "back\\slash", "a/b", "O'Neil; --", "Größe 5"]
    for name in names:
        stored(client, name)
    for search, found in {"%": 0, "a_b": 1, "\\": 3, "/": 4, "'neil;": 5, "5 GRÖSSE example": 6}.items():
        assert models(client, q=search) == [names[found]]
    assert models(client, q="none\0such") == []


@pytest.mark.parametrize(
    "query",
    ["limit=0", "limit=1001", "limit=x", "offset=-1", f"offset={10**30}", "units=si", "maker=x", "model=%00"],
)
def test_a_bad_parameter_is_named(calculator, query):
    answer = calculator.get(f"{PUMPS}?{query}")
    assert answer.status_code == 422
    assert answer.json["errors"][0]["field"].startswith(query.partition("=")[0])
