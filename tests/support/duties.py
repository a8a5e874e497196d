"""A pump and systems with closed forms, and a short way to ask for a calculation."""

import numpy as np

WATER = {"density": 1000, "viscosity": 1.0}
WEIGHT = 1000 * 9.80665
CLOSED_LOOP = {
    "fluid": {"density": 998, "viscosity": 1.002},
    "loop": "closed",
    "design_flow": 20,
    "pipes": [{"length": 180, "diameter": 50, "roughness": 0.045, "k": 18}],
    "equipment": [{"head": 6}],
}
CONSTANT_LOSSES = {"motor": {"efficiency_pct": 90}, "drive": {"efficiency_pct": 96, "price": 3000}}


def head(flow, speed=1.0):
    return 40 * speed**2 - 0.001 * flow**2


def efficiency(flow):
    """80 % at 100 m³/h."""
    return 0.8 * flow / 100 * (2 - flow / 100)


def shaft_kw(flow, speed=1.0):
    return WEIGHT * flow / 3600 * head(flow, speed) / efficiency(flow / speed) / 1000


def series(function, flows=range(0, 151, 10)):
    return [[float(flow), float(function(flow))] for flow in flows]


HEAD_ONLY = {"head": series(head)}
CURVE = HEAD_ONLY | {
    "speed_rpm": 2900,
    "impeller": 200,
    "efficiency_pct": series(lambda q: 100 * efficiency(q)),
}
ELECTRICAL = HEAD_ONLY | {"input_power_kw": series(lambda q: 0.9982 * shaft_kw(max(q, 1e-9)) / 0.9)}
DROOPING = {
    "head": series(lambda q: 30 + 0.1 * q - 0.002 * q**2, range(0, 101, 5)),
    "efficiency_pct": series(lambda q: 70 * q / 60 * (2 - q / 60), range(0, 101, 5)),
}


def scaled(size, flow=1.0, lift=1.0, best=1.0, **more):
    """CURVE with its impeller at `size` by affinity, and its flows, heads and efficiencies scaled."""
    return {
        "speed_rpm": 2900,
        "impeller": round(200 * size, 6),
        "head": (np.array(CURVE["head"]) * (flow * size, lift * size**2)).tolist(),
        "efficiency_pct": (np.array(CURVE["efficiency_pct"]) * (flow * size, best)).tolist(),
        **more,
    }


def parabola(static=20, design_head=30, design_flow=100, **more):
    return {
        "fluid": WATER,
        "static_head": static,
        "design_flow": design_flow,
        "design_head": design_head,
        **more,
    }


def bins(*pairs):
    return {"bins": [{"flow": flow, "hours": hours} for flow, hours in pairs]}


def codes(answer):
    return {warning["code"] for warning in answer["warnings"]}


class Asker:
    def __init__(self, client):
        self.client = client

    def __call__(self, route, **body):
        answer = self.client.post(f"/api/v1/{route}", json=body)
        assert answer.status_code == 200, answer.text
        return answer.json

    def refused(self, route, **body):
        """The messages of a 422, by field."""
        answer = self.client.post(f"/api/v1/{route}", json=body)
        assert answer.status_code == 422, answer.text
        return {error["field"]: error["message"] for error in answer.json["errors"]}

    def store(self, model, *curves, **more):
        answer = self.client.post(
            "/api/v1/pumps", json={"manufacturer": "Example", "model": model, "curves": curves, **more}
        )
        assert answer.status_code == 201, answer.text
        return answer.json["id"]
