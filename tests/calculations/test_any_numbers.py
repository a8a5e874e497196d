"""Requests of the right shape, with numbers from all over their ranges: an answer or a refusal."""

import copy

import numpy as np
import pytest

from pumpsel.api import examples
from tests.support.duties import CURVE, DROOPING, ELECTRICAL, HEAD_ONLY, parabola, scaled

MIXED = [
    {"curve": CURVE, "count": 2},
    {"curve": DROOPING, "variable_speed": False},
    {"curve": ELECTRICAL, "speed_pct": 90},
]
OIL = parabola(
    fluid={"density": 900, "viscosity": 100, "vapor_pressure": 5}, suction={"level": 1}, margin_pct=5
)
POINTS = {"points": [[10, 20], [50, 24], [90, 30]], "design_flow": 80, "loss_factor": 1}
YEAR = {
    "profile": {"bins": [{"flow": 80, "hours": 900}, {"flow_pct": 30, "hours": 10}]},
    "drive": {"min_speed_pct": 30, "max_speed_pct": 100, "price": 10},
    "motor": {"rating": 11, "sizing": "duty", "transmission_efficiency_pct": 95},
    "setpoint_head": 32,
    "speed_efficiency": "sarbu_borza",
}
BODIES = {
    "system-curve": [*examples.SYSTEM_CURVE.values(), {"system": POINTS, "sensitivity": True}],
    "minor-loss": [{"flow": 9, "diameter": 40, "k": 1, "fittings": [{"type": "elbow_90", "count": 1}]}],
    "operating-point": [
        *(
            {"system": system, "pumps": MIXED, "arrangement": how}
            for system in (OIL, POINTS)
            for how in ("parallel", "series")
        ),
        {
            "system": examples.CLOSED_LOOP,
            "pumps": [{"curve": scaled(1, 0.2, 2), "impeller": 190, "stages": 2}],
        },
    ],
    "energy": [
        *examples.ENERGY.values(),
        {"system": OIL, "pumps": [{"curve": CURVE, "count": 2, "speed_pct": 100}], **YEAR},
        {"system": POINTS, "pumps": [{"curve": HEAD_ONLY}, {"curve": DROOPING}], "controls": ["vfd"], **YEAR},
    ],
    "shortlist": [
        *examples.SHORTLIST.values(),
        {"system": OIL, "control": "vfd_constant_pressure", "limit": 2, **YEAR},
    ],
    "assessment": [
        *examples.ASSESSMENT.values(),
        {"flow": 90, "head": 28, "shaft_power": 11, "system": POINTS, "pumps": MIXED},
    ],
}


def places(value):
    """Each number, and each series as a whole, with what holds it."""
    for key, item in value.items() if isinstance(value, dict) else enumerate(value):
        if type(item) in (int, float) or (isinstance(item, list) and item and isinstance(item[0], list)):
            yield value, key
        elif isinstance(item, dict | list):
            yield from places(item)


def disturbed(body, random):
    body = copy.deepcopy(body)
    found = list(places(body))
    for place in random.choice(len(found), random.integers(1, 3)):
        holder, key = found[place]
        factors = random.choice([0, -1, 1], 2, p=[0.08, 0.02, 0.9]) * 10 ** (
            random.choice([0.3, 2, 6, 200], 2, p=[0.4, 0.4, 0.18, 0.02]) * random.uniform(-1, 1, 2)
        )
        with np.errstate(all="ignore"):
            holder[key] = (
                np.array(holder[key]) * (factors if isinstance(holder[key], list) else factors[0])
            ).tolist()
    return body


@pytest.mark.parametrize("route", BODIES)
def test_no_numbers_break_a_calculation(starter, route):
    random, statuses = np.random.default_rng(0), []
    for turn in range(80):
        body = disturbed(BODIES[route][turn % len(BODIES[route])], random)
        statuses.append(starter.post(f"/api/v1/{route}", json=body).status_code)
        assert statuses[-1] in (200, 422), body
    assert statuses.count(200) >= 20
