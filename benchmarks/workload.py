"""The system, the catalogue and the year that the benchmarks share."""

from collections.abc import Iterator
from functools import cache

import numpy as np

from benchmarks import epanet_peer
from benchmarks.harness import best_time
from pumpsel.pumps.catalog import Catalog
from pumpsel.pumps.packed import to_bytes
from pumpsel.schemas.pump import Pump

SYSTEM = {
    "fluid": epanet_peer.WATER,
    "design_flow": 100,
    "static_head": 12,
    "pipes": [{"length": 400, "diameter": 125, "roughness": 0.045, "k": 12}],
}
SHORTLIST = {
    "system": SYSTEM,
    "control": "vfd",
    "profile": {"preset": "blue_angel"},
    "tariff": {"price_per_kwh": 0.15},
}
IMPELLERS = (0.8, 0.87, 0.94, 1.0)
_SHARES = np.linspace(0, 1.6, 10)  # of BEP flow


def curve(flow: float, head: float, efficiency: float, size: float = 1.0, shares=_SHARES) -> dict:
    """Not a parabola, which the solver would settle in one step."""
    flows = flow * size * shares
    return {
        "speed_rpm": 2900,
        "impeller": round(200 * size),
        "head": np.column_stack(
            [flows, head * size**2 * (1.25 - 0.04 * shares - 0.21 * shares**2.7)]
        ).tolist(),
        "efficiency_pct": np.column_stack([flows, efficiency * shares * (2 - shares)]).tolist(),
        "npshr": np.column_stack([flows, 1.5 + 2 * shares**2]).tolist(),
    }


def pumps(curves: int) -> Iterator[dict]:
    """Models of four impellers, from a third to three times the duty's flow and from 20 to 120 m.

    That is a hard catalogue: most of it meets the duty, and so must be sized and costed.
    """
    random = np.random.default_rng(1)
    for number in range(curves // len(IMPELLERS)):
        flow, head = 100 * 3 ** random.uniform(-1, 1), 20 * 6 ** random.uniform()
        efficiency = random.uniform(60, 85)
        family = [curve(flow, head, efficiency, size) for size in IMPELLERS]
        yield {"manufacturer": "Generated", "model": f"G{number}", "curves": family}


@cache
def _entries(curves: int) -> list:
    parsed = map(Pump.parse, pumps(curves))
    return [pump.entry(number, to_bytes(pump.fit())) for number, pump in enumerate(parsed, 1)]


def catalog(curves: int) -> Catalog:
    return Catalog.pack(_entries(curves))


@cache
def _epanet_curves(curves: int) -> tuple[str, list]:
    heads = [each["head"] for pump in pumps(curves) for each in pump["curves"]]
    tallest = max(heads, key=lambda points: points[0][1])
    return epanet_peer.network(SYSTEM, [tallest]), list(map(epanet_peer.as_arrays, heads))


def epanet_operating_points(curves: int) -> tuple[float, list[float]]:
    """Seconds for the bare operating points of these curves, and their flows."""
    text, arrays = _epanet_curves(curves)
    with epanet_peer.opened(text) as project:
        flows = epanet_peer.operating_flows(project, arrays)
        return best_time(lambda: epanet_peer.operating_flows(project, arrays)), flows


YEAR_CURVE = curve(100, 34, 80, shares=np.linspace(0, 1.6, 33))


def epanet_year() -> tuple[float, list[float], float]:
    """Seconds for a year of 8,760 distinct hourly speeds, the flows that they give, and the kWh."""
    speeds = np.random.default_rng(2).uniform(0.62, 0.98, 8760).tolist()
    efficiency = YEAR_CURVE["efficiency_pct"]
    text = epanet_peer.network(SYSTEM, [YEAR_CURVE["head"]], efficiency=efficiency, pattern=speeds)
    with epanet_peer.opened(text) as project:
        flows, powers = epanet_peer.hourly(project, epanet_peer.en.FLOW), epanet_peer.hourly(project)
        return best_time(lambda: epanet_peer.hourly(project)), flows, sum(powers)


def energy_request(flows: list[float]) -> dict:
    return {
        "system": SYSTEM,
        "pumps": [{"curve": YEAR_CURVE}],
        "profile": {"series": {"start": "2026-01-01T00:00", "step_minutes": 60, "flow": flows}},
        "tariff": {"price_per_kwh": 0.15},
    }
