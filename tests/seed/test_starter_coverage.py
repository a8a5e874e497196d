from itertools import product

import numpy as np
import pytest
from scipy.stats.qmc import Halton

from pumpsel.app import create_app

FLOWS, HEADS = (3, 1000), (5, 100)
# Even on log scales, but not a grid, which could fall into step with the catalogue's own.
_SPREAD = Halton(2, scramble=False).random(301)[1:]
_LOW, _HIGH = np.array([FLOWS, HEADS]).T
DUTIES = [*product(FLOWS, HEADS), *(_LOW * (_HIGH / _LOW) ** _SPREAD).tolist()]


@pytest.fixture(scope="module")
def shortlist(tmp_path_factory):
    app = create_app(f"sqlite:///{tmp_path_factory.mktemp('starter')}/pumpsel.db", starter_catalog=True)
    client = app.test_client()

    def post(flow, head, **options):
        system = {"static_head": 0, "design_flow": flow, "design_head": head}
        response = client.post("/api/v1/shortlist", json={"system": system, **options})
        assert response.status_code == 200, response.json
        return response.json

    with app.extensions["pumpsel.database"]:
        yield post


@pytest.mark.parametrize("frequency", [50, 60])
def test_every_duty_finds_a_pump_and_nine_in_ten_are_in_the_preferred_region(shortlist, frequency):
    preferred = 0
    for flow, head in DUTIES:
        candidates = shortlist(flow, head, filter={"frequency_hz": frequency}, limit=1)["candidates"]
        assert candidates, f"no pump for {flow:.1f} m³/h at {head:.1f} m"
        best = candidates[0]
        assert best["pump"]["model"].endswith(f"{frequency}Hz")
        assert best["unmet_hours"] == 0
        preferred += best["duty"]["region"] == "preferred"
    assert preferred / len(DUTIES) >= 0.9


def test_a_result_that_rests_on_a_generic_pump_says_so(shortlist):
    answer = shortlist(20, 44.4)
    assert answer["candidates"]
    for result in (answer, *answer["candidates"]):
        assert "generic_curve" in [warning["code"] for warning in result["warnings"]]
    assert {candidate["pump"]["origin"] for candidate in answer["candidates"]} == {"generic"}
