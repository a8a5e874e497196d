import json
import logging
import socket
from urllib.parse import urlsplit

import httpx
import pytest

from pumpsel.api.inputs import MAX_JSON_BYTES, MAX_UPLOAD_BYTES
from pumpsel.app import ROUTES
from pumpsel.schemas.json_text import MAX_FIELDS, MAX_LISTS_AND_OBJECTS, MAX_VALUES
from tests.support import routes
from tests.support.catalog import pump
from tests.support.server import serving

PUMPS = "/api/v1/pumps"
WITH_BODY = [route for route in ROUTES if route.body]


def post(client, text, path=PUMPS, method="POST"):
    return client.open(path, method=method, data=text, content_type="application/json")


def problem(answer, status):
    assert (answer.status_code, answer.content_type) == (status, "application/problem+json"), answer.text
    assert (answer.json["status"], answer.json["request_id"]) == (status, answer.headers["X-Request-ID"])
    return answer.json


@pytest.mark.parametrize(
    "text",
    [b"", b"{", b'{"a": 1,}', b"{'a': 1}", b"\xff\xfe", b'"\\ud800"', b"{} {}", b'{"a": NaN', b"[" * 5000],
)
def test_broken_json_is_a_400(calculator, text):
    assert "Not valid JSON" in problem(post(calculator, text), 400)["detail"]


@pytest.mark.parametrize("number", ["NaN", "Infinity", "-Infinity", "1e999", "9" * 400, "true", '"9"'])
def test_an_unusable_number_is_a_422_at_its_field(calculator, number):
    body = pump(price="HERE", curves=[{"head": [[0, 40], [50, "HERE"]]}])
    errors = problem(post(calculator, json.dumps(body).replace('"HERE"', number)), 422)["errors"]
    assert {error["field"] for error in errors} == {"price", "curves.0.head.1.1"}


@pytest.mark.parametrize("route", WITH_BODY, ids=routes.name)
def test_every_route_refuses_what_is_not_its_body(calculator, route):
    path = routes.address(route)
    for text in ("null", "[]", "3", '"a"', "[" * 500 + "]" * 500):
        assert problem(post(calculator, text, path, route.method), 422)["errors"][0]["field"] == ""
    unknown = problem(post(calculator, '{"nonsense": 1}', path, route.method), 422)
    assert "nonsense" in [error["field"] for error in unknown["errors"]]
    problem(calculator.open(path, method=route.method, data="{}", content_type="text/plain"), 415)


def test_a_byte_order_mark_is_taken(client):
    assert post(client, json.dumps(pump()).encode("utf-8-sig")).status_code == 201


def test_a_query_on_a_route_that_has_none_is_refused_not_ignored(calculator):
    assert problem(calculator.post(f"{PUMPS}?units=us", json=pump()), 422)["errors"][0]["field"] == "units"


@pytest.mark.parametrize("path", ["/nothing", f"{PUMPS}/0", f"{PUMPS}/x", f"{PUMPS}/{10**30}", f"{PUMPS}/7"])
def test_what_is_not_there_is_a_404(calculator, path):
    problem(calculator.get(path), 404)


def test_a_wrong_method_is_told_the_right_ones(calculator):
    answer = calculator.patch(PUMPS)
    assert "POST" in problem(answer, 405)["detail"]
    assert {"GET", "POST"} <= set(answer.allow)


def test_a_failure_is_logged_under_its_request_id_and_not_shown(calculator, monkeypatch, caplog):
    monkeypatch.setattr("pumpsel.services.catalog.list_pumps", lambda *_: {}["inner detail"])
    with caplog.at_level(logging.ERROR):
        body = problem(calculator.get(PUMPS), 500)
    assert "inner detail" not in str(body)
    assert body["request_id"] in caplog.text
    assert "inner detail" in caplog.text


def test_a_body_at_the_size_limit_is_read_and_one_past_it_is_not(calculator):
    assert (
        problem(post(calculator, b"{}".ljust(MAX_JSON_BYTES)), 422)["errors"][0]["message"] == "is required"
    )
    assert "16 MiB" in problem(post(calculator, b"{}".ljust(MAX_JSON_BYTES + 1)), 413)["detail"]


def test_a_body_of_too_many_parts_is_refused_before_it_is_parsed(calculator):
    for part, limit in ((b'"a":1,', MAX_FIELDS), (b"[],", MAX_LISTS_AND_OBJECTS), (b"1,", MAX_VALUES)):
        assert f"{limit:,}" in problem(post(calculator, part * (limit + 1)), 422)["detail"]


@pytest.mark.parametrize("value", ["1", f"[{'NaN, ' * 200}1]"], ids=["unknown", "not finite"])
def test_a_refusal_does_not_repeat_a_huge_name(calculator, value):
    answer = post(calculator, f'{{"{"k" * 100_000}": {value}}}')
    assert (answer.status_code, len(answer.data) < 20_000) == (422, True)


def test_at_most_a_hundred_faults_are_listed(calculator):
    body = pump(**{f"field_{number}": 1 for number in range(500)})
    assert len(problem(calculator.post(PUMPS, json=body), 422)["errors"]) == 100


def test_the_real_server_refuses_an_oversized_body_unread_and_a_chunked_one_too(calculator):
    with serving(calculator.application) as url:
        chunks = iter([b"{}", b" " * MAX_JSON_BYTES])
        chunked = httpx.post(
            url + PUMPS,
            content=chunks,
            headers={"Content-Type": "application/json"},
            trust_env=False,
            timeout=60,
        )
        with socket.create_connection(("127.0.0.1", urlsplit(url).port), 60) as connection:
            connection.sendall(
                f"POST {PUMPS} HTTP/1.1\r\nContent-Length: {2 * MAX_UPLOAD_BYTES}\r\n\r\n".encode()
            )
            with connection.makefile("rb") as answer:
                head, _, body = answer.read().partition(b"\r\n\r\n")
    assert (chunked.status_code, chunked.json()["status"]) == (413, 413)
    assert b"application/problem+json" in head
    assert (json.loads(body)["status"], "64 MiB" in json.loads(body)["detail"]) == (413, True)
