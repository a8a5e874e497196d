"""Whatever the bytes, a reader gives a result or a refusal that says something."""

import json
import os
import random
import re

import pytest

from tests.files.test_curve_forms import FORMS, IMPELLERS, MODELS
from tests.files.test_epanet import FOUR_POINTS, network
from tests.files.test_flow_logs import FORMS as LOGS
from tests.support.catalog import pump
from tests.support.files import SAMPLES, upload

CASES = int(os.environ.get("FUZZ_CASES", 500))
PIECES = [
    *",;\t\n\r\"' -.%/:[]{}()\0°Ø²٣",
    *(
        "1e308",
        "1e-320",
        "-1",
        "0",
        "9" * 30,
        "nan",
        "inf",
        "1,500",
        "\n\n",
        "X,Y",
        "Q",
        "H (m)",
        "Head",
        "Flow",
    ),
    *(
        "Model",
        "0 mm",
        "200 mm",
        "2900 rpm",
        "0 stages",
        "Impeller",
        "Speed",
        "P1 (W)",
        "Eff",
        "hours",
        "Time",
    ),
    *("2026-10-25 02:00", "31/12/99", "24:00", "+14:00", "CET", "null", "[]", "true", "\\ud800", "[PUMPS]"),
]
CURVES = [
    *FORMS.values(),
    *IMPELLERS.values(),
    *MODELS.values(),
    *[
        network(FOUR_POINTS, more="E 50 60", energy="Pump P Effic E"),
        network([(100, 50)]),
        json.dumps([pump()]),
    ]
    * 3,
    *[path.read_bytes() for path in sorted(SAMPLES.glob("export-*"))] * 3,
    *["200_1_head,,all_1_npsh,,200_1_power\nX,Y,X,Y,X,Y\n0,40,9,2,0,6\n100,30,90,4,100,10"] * 3,
    *["Q m3/h,H m,P1 kW,P2 kW,Eta1 %,Eta2 %\n0,40,7,6,0,0\n50,37,9,8,55,62\n100,30,11.3,10.2,72,80"] * 5,
]
TABLES = [
    "Flow (m3/h),Hours\n100,2190\n50,6570",
    "Flow %,Time %\n100,25\n50,75",
    "Time (h),Q l/s\n0,1\n1,2\n3,4",
]
BOTH = {"flow_unit": "m3/h", "decimal": "comma", "skip_invalid": "true", "encoding": "cp1250", "sheet": "1"}
ROUTES = {
    "pumps/import": (
        CURVES,
        BOTH | {"head_unit": "ft", "columns": "flow,head", "speed_rpm": 1450, "model": "M"},
    ),
    "profiles/parse": (
        [*LOGS.values(), *TABLES * 3],
        BOTH
        | {"timezone": "Europe/Rome", "columns": "time,flow", "step_minutes": 7, "date_order": "year_first"},
    ),
}


def damaged(sample, rng):
    data = sample.encode() if isinstance(sample, str) else sample
    if rng.random() < 0.03:
        return rng.randbytes(rng.randrange(200))
    parts = re.split(rb"([,;\t\n ])", data)
    for _ in range(rng.choice([1, 1, 2, 3, 8])):
        at, piece = rng.randrange(len(parts) + 1), rng.choice(PIECES).encode()
        copied = parts[rng.randrange(len(parts) + 1) :][: rng.randrange(12)]
        parts[at : at + rng.choice([0, 1, 1, 1, 2, 9])] = rng.choice(
            [[piece], [piece], [], copied, [rng.randbytes(1)]]
        )
    return b"".join(parts)


@pytest.mark.parametrize("route", ROUTES)
def test_any_bytes_give_a_result_or_a_clear_refusal(calculator, route):
    samples, choices = ROUTES[route]
    # A workbook takes a process to open, so it is drawn less often.
    weights = [0.2 if sample[:2] in (b"PK", b"\xd0\xcf") else 1 for sample in samples]
    statuses = []
    for seed in range(CASES):
        rng = random.Random(seed)
        data = damaged(rng.choices(samples, weights)[0], rng)
        options = {name: value for name, value in choices.items() if rng.random() < 0.15}
        answer = upload(
            calculator, route, data, **options, **({"dry_run": True} if "import" in route else {})
        )
        statuses.append(answer.status_code)
        assert answer.status_code in (200, 422), (seed, data[:300], options)
        if answer.status_code == 422:
            assert all(error["field"] and len(error["message"]) > 5 for error in answer.json["errors"]), seed
    assert 0.1 < statuses.count(200) / CASES < 0.9
