import importlib
import json
import subprocess
import sys

from pumpsel.app import ROUTES
from tests.contract.freeze import served_document
from tests.support.keys import bearer
from tests.support.server import serving

LOOP = {
    "loop": "closed",
    "design_flow": 20,
    "pipes": [{"length": 180, "diameter": "50 mm", "material": "commercial_steel", "k": 18}],
    "equipment": [{"head": 6}],
}


def test_a_generated_client_runs_a_shortlist(stocked, tmp_path, monkeypatch):
    document = served_document()
    (tmp_path / "openapi.json").write_text(json.dumps(document))
    # The generator reads JSON and text by itself, and must be told that any other answer is a file.
    produced = {kind for route in ROUTES for kind in route.options.get("produces", ())}
    files = [kind for kind in produced if not kind.startswith(("text/", "application/json"))]
    settings = {"post_hooks": [], "content_type_overrides": dict.fromkeys(files, "application/octet-stream")}
    (tmp_path / "settings.json").write_text(json.dumps(settings))
    options = "--path openapi.json --config settings.json --meta none --output-path made --fail-on-warning"
    command = [sys.executable, "-m", "openapi_python_client", "generate", *options.split()]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
    assert run.returncode == 0, run.stdout + run.stderr

    monkeypatch.syspath_prepend(tmp_path)
    made, models = map(importlib.import_module, ("made", "made.models"))
    described = document["paths"]["/api/v1/shortlist"]["post"]
    shortlist = importlib.import_module(f"made.api.{described['tags'][0].lower()}.{described['operationId']}")
    reference = described["requestBody"]["content"]["application/json"]["schema"]["$ref"]
    request = getattr(models, reference.rpartition("/")[2])
    body = {"system": LOOP, "tariff": {"price_per_kwh": 0.15}}
    key = bearer(stocked.extensions["pumpsel.database"])

    with serving(stocked) as url:
        token = key["Authorization"].split()[1]
        with made.AuthenticatedClient(url, token, httpx_args={"trust_env": False}) as client:
            answer = shortlist.sync(client=client, body=request.from_dict(body))
            refusal = shortlist.sync(client=client, body=request.from_dict(body | {"limit": -1}))

    plain = stocked.test_client().post("/api/v1/shortlist", json=body, headers=key).json
    assert answer.candidates[0].cost > 0
    assert answer.to_dict() == plain
    assert (refusal.status, refusal.errors[0].field) == (422, "limit")
