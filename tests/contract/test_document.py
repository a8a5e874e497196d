"""The served document is sound, its examples work, and the answers keep to it."""

import copy
import os
import random
import re
import subprocess
import sys

import jsonschema_rs
import pytest
import schemathesis

from pumpsel.app import ROUTES
from tests.contract.freeze import served_document
from tests.support import routes
from tests.support.keys import bearer
from tests.support.requirements import ROOT
from tests.support.server import environment, serving

DOCUMENT = served_document()
WITH_BODY = [route for route in ROUTES if route.body]
# For a longer search than CI's: FUZZ_SEED=2 FUZZ_FACTOR=20 pytest tests/contract
SEED, FACTOR = int(os.environ.get("FUZZ_SEED", 1)), int(os.environ.get("FUZZ_FACTOR", 1))
ODD_VALUES = [0, -1, 1e-300, 1e300, 2**63, None, "", "=1+1 {0} %s $a^$ <b>", [], {}]
FACTORS = [1e-9, 1e-6, 1e-3, 0.01, 0.1, 0.5, 2, 10, 100, 1e3, 1e6]


def operation(route):
    return DOCUMENT["paths"][re.sub(r"<id:(\w+)>", r"{\1}", route.path)][route.method.lower()]


def validator(schema):
    return jsonschema_rs.Draft202012Validator(schema | {"components": DOCUMENT["components"]})


def conformance(route):
    """A check that an answer's status, type and body are among those documented."""
    validators = {}
    for status, described in operation(route)["responses"].items():
        described = DOCUMENT["components"]["responses"].get(f"Problem{status}", described)
        for media_type, content in described.get("content", {None: {"schema": {}}}).items():
            validators[int(status), media_type] = validator(content["schema"])

    def check(answer, sent=None):
        assert (answer.status_code, answer.mimetype) in validators, (answer.text, sent)
        if answer.is_json:
            faults = validators[answer.status_code, answer.mimetype].iter_errors(answer.json)
            assert [(fault.instance_path, fault.message[:200]) for fault in faults] == [], sent

    return check


def send(client, route, body):
    return client.open(routes.address(route), method=route.method, json=body, headers={"If-Match": "*"})


def test_the_document_is_served_and_is_valid_openapi_3_1(calculator):
    assert calculator.get("/openapi.json").json == DOCUMENT
    assert DOCUMENT["openapi"] == "3.1.0"
    schemathesis.openapi.from_dict(DOCUMENT).validate()


def test_each_operation_and_schema_has_a_name_of_its_own():
    names = [routes.name(route) for route in ROUTES]
    assert len(set(names)) == len(names)
    assert [routes.name(route) for route in ROUTES if not operation(route)["summary"]] == []
    # Of two classes with one name, pydantic puts the module's path into each.
    assert [name for name in DOCUMENT["components"]["schemas"] if not name.isalnum()] == []


@pytest.mark.parametrize("route", WITH_BODY, ids=routes.name)
def test_each_example_succeeds(stocked, route):
    content = operation(route)["requestBody"]["content"]["application/json"]
    assert content.get("examples"), "a route with a body needs a worked example"
    for example in content["examples"].values():
        validator(content["schema"]).validate(example["value"])
        with send(stocked.test_client(), route, example["value"]) as answer:
            assert answer.status_code == route.status, answer.text
            conformance(route)(answer)


def test_each_thing_that_can_be_read_is_as_documented(stocked):
    for route in ROUTES:
        if route.method == "GET":
            with stocked.test_client().get(routes.address(route)) as answer:
                assert answer.status_code == 200, (route.path, answer.text)
                conformance(route)(answer)


def places(part):
    for key, value in list(part.items() if isinstance(part, dict) else enumerate(part)):
        yield part, key
        if isinstance(value, dict | list):
            yield from places(value)


def spoiled(example, chance):
    body = copy.deepcopy(example)
    for _ in range(chance.randint(1, 3)):
        part, key = chance.choice(list(places(body)) or [({"": 0}, "")])
        luck = chance.random()
        if type(part[key]) in (int, float) and luck < 0.8:
            part[key] = part[key] * chance.choice([0, *FACTORS]) if abs(part[key]) < 1e200 else 0
        elif luck < 0.9:
            del part[key]
        else:
            part[key] = chance.choice(ODD_VALUES)
    return body


@pytest.mark.parametrize("route", WITH_BODY, ids=routes.name)
def test_spoiled_examples_get_a_documented_answer(stocked, route):
    """Bodies that are nearly right reach the calculations, which wholly random ones seldom do."""
    chance, check, client = random.Random(SEED), conformance(route), stocked.test_client()
    examples = list(route.options["examples"].values())
    for _ in range(40 * FACTOR if any(examples) else 1):
        body = spoiled(chance.choice(examples), chance)
        with send(client, route, body) as answer:
            check(answer, body)


def test_schemathesis_finds_no_500_and_no_undocumented_answer(stocked, tmp_path):
    key = bearer(stocked.extensions["pumpsel.database"], "local", requests_per_minute=10**6)
    checks = "not_a_server_error,status_code_conformance,content_type_conformance,"
    checks += "response_headers_conformance,response_schema_conformance"
    options = {"checks": checks, "seed": SEED, "max-examples": 8 * FACTOR, "phases": "examples,fuzzing"}
    options |= {"header": f"Authorization: {key['Authorization']}", "suppress-health-check": "all"}
    options |= {"generation-database": "none", "warnings": "off", "request-timeout": 120}
    with serving(stocked) as url:
        command = [sys.executable, "-m", "schemathesis.cli", "run", f"{url}/openapi.json", "--no-shrink"]
        command += [f"--{name}={value}" for name, value in options.items()]
        run = subprocess.run(
            command, cwd=tmp_path, env=environment(""), capture_output=True, encoding="utf-8"
        )
    assert run.returncode == 0, run.stdout + run.stderr
    assert f"Tested: {len(ROUTES) + 2}" in run.stdout, run.stdout


def request_fields():
    """The name and each choice of type of every field that a JSON body may hold."""
    pending, seen = [route.body.__name__ for route in WITH_BODY], set()
    while pending:
        seen.add(name := pending.pop())
        schema = DOCUMENT["components"]["schemas"][name]
        pending += set(re.findall(r"#/components/schemas/(\w+)", str(schema))) - seen
        for field, described in schema.get("properties", {}).items():
            yield from ((field, choice) for choice in described.get("anyOf", [described]))


def test_every_list_has_a_limit_which_the_docs_state():
    rows = (ROOT / "docs" / "access.md").read_text(encoding="utf-8").partition("## Limits")[2].splitlines()
    lists = {
        (name, kind.get("maxItems", 0)) for name, kind in request_fields() if kind.get("type") == "array"
    }
    assert ("curves", 1000) in lists
    unstated = [
        (name, most)
        for name, most in lists
        if not any(
            f"`{name}`" in row and str(most) in re.findall(r"\d+", row.replace(",", "")) for row in rows
        )
    ]
    assert unstated == [], "give each a max_length, and a row under Limits in docs/access.md"
