import math

import numpy as np
import pytest
from fluids.pump import specific_speed as fluids_specific_speed

from pumpsel.pumps.achievable import achievable_efficiency, eu_efficiency, measur_efficiency, specific_speed

GPM = 6.30902e-5


def at_us_specific_speed(gpm, n_s, pump_type="end_suction"):
    return measur_efficiency(gpm * GPM, 100 * 0.3048, n_s * 100**0.75 / gpm**0.5, pump_type).typical


def test_specific_speed_agrees_with_fluids_on_arrays():
    flow, head, speed = np.random.default_rng(1).uniform((1e-3, 2, 700), (1, 200, 3600), (50, 3)).T
    expected = [fluids_specific_speed(*duty) for duty in zip(flow, head, speed, strict=True)]
    assert specific_speed(flow, head, speed) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("pump_type", "speed_rpm", "stages", "c_minimum", "c_benchmark"),
    [
        ("end_suction", 1450, 1, 128.07, 124.85),
        ("end_suction", 2900, 1, 130.27, 127.06),
        ("in_line", 1450, 1, 132.30, 128.98),
        ("in_line", 2900, 1, 133.69, 129.83),
        ("multistage", 2900, 3, 133.95, 130.37),
    ],
)
def test_each_eu_class_differs_from_the_worked_example_by_its_constant(
    pump_type, speed_rpm, stages, c_minimum, c_benchmark
):
    same_specific_speed = 50 * stages * (speed_rpm / 2900) ** (4 / 3)
    typical, best, _ = eu_efficiency(100 / 3600, same_specific_speed, speed_rpm, pump_type, stages)
    assert 100 * typical == pytest.approx(74.62 + 130.27 - c_minimum, abs=0.005)
    assert 100 * best == pytest.approx(74.62 + 130.27 - c_benchmark, abs=0.005)


def test_measur_loses_the_published_points_at_a_specific_speed_of_1000():
    lost = at_us_specific_speed(800, 2530) - at_us_specific_speed(800, 1000)
    assert 100 * lost == pytest.approx(2.72438, abs=0.02)


@pytest.mark.parametrize(
    ("pump_type", "gpm"),
    [("end_suction", 1030), ("end_suction", 5000), ("split_case", 9000), ("multistage", 890)],
)
def test_measur_fits_meet_where_one_takes_over_from_another(pump_type, gpm):
    below, above = (at_us_specific_speed(gpm + step, 2000, pump_type) for step in (-1, 1))
    assert below == pytest.approx(above, abs=0.007)


@pytest.mark.parametrize(
    ("flow_m3h", "head", "speed_rpm", "pump_type", "stages", "method"),
    [
        (6, 10, 2900, None, 1, "end-suction pumps, based on Regulation"),
        (100, 50, 3500, "in_line", 1, "in-line pumps, based on Regulation"),
        (10, 80, 2900, "borehole", 8, "multistage pumps, based on Regulation"),
        (200, 150, 2900, "multistage", 3, "multistage pumps, based on the US DOE"),
        (900, 80, 1450, "end_suction", 1, "end-suction pumps, based on the US DOE"),
        (300, 10, 960, None, 1, "end-suction pumps, based on the US DOE"),
        (300, 30, 1450, "split_case", 1, "split-case pumps, based on the US DOE"),
    ],
)
def test_the_formula_in_range_is_used_and_named(flow_m3h, head, speed_rpm, pump_type, stages, method):
    found = achievable_efficiency(flow_m3h / 3600, head, speed_rpm, pump_type, stages)
    assert found.method.startswith(method)


@pytest.mark.parametrize(
    ("flow_m3h", "head", "speed_rpm"),
    [(5, 10, 2900), (10, 130, 2900), (3000, 3, 1450), (0, 10, 2900), (50, -1, 2900), (50, 20, math.nan)],
)
def test_outside_both_formulas_nothing_is_claimed(flow_m3h, head, speed_rpm):
    assert achievable_efficiency(flow_m3h / 3600, head, speed_rpm) is None


@pytest.mark.parametrize("pump_type", ["end_suction", "in_line", "multistage", "split_case"])
def test_whatever_is_answered_is_a_credible_efficiency(pump_type):
    duties = np.exp(
        np.random.default_rng(2).uniform(np.log((1e-4, 0.5, 300)), np.log((10, 500, 5000)), (4000, 3))
    )
    answers = [found for duty in duties.tolist() if (found := achievable_efficiency(*duty, pump_type))]
    assert len(answers) > 100
    assert all(0.2 <= typical < best < 0.94 for typical, best, _ in answers)
