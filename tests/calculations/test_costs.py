"""Metered series, tariffs, economics and sensitivity."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from tests.support.duties import CLOSED_LOOP, CONSTANT_LOSSES, CURVE, bins, codes, parabola, scaled, shaft_kw

ECONOMICS = {"years": 15, "discount_rate_pct": 6, "escalation_pct": 2}
DAY_AND_NIGHT = {"price_per_kwh": 0.08, "periods": [{"from": "07:00", "to": "23:00", "price_per_kwh": 0.2}]}


def energy(ask, profile, **more):
    body = {"system": parabola(10), "pumps": [{"curve": CURVE}], "controls": ["throttle", "vfd"]}
    return ask("energy", profile=profile, **body | CONSTANT_LOSSES | more)


def metered(flows, start="2026-01-01T00:00", step_minutes=60, timezone="UTC"):
    return {"series": {"start": start, "step_minutes": step_minutes, "timezone": timezone, "flow": flows}}


def test_payback_present_value_and_life_cycle_cost(ask):
    economics = ECONOMICS | {"installation_cost": 500, "maintenance_per_year": 100}
    pumps = [{"curve": CURVE | {"price": 10_000}}]
    answer = energy(ask, bins((50, 4000)), pumps=pumps, tariff={"price_per_kwh": 0.15}, economics=economics)
    year = answer["controls"]["vfd"]
    assert (year["savings"]["payback_years"], year["savings"]["npv"]) == approx((0.7917, 39363), rel=2e-4)
    assert year["life_cycle_cost"] == approx(13_500 + (year["cost"] + 100) * 11.1796, rel=1e-5)
    assert sum(year["life_cycle"].values()) == approx(year["life_cycle_cost"])
    assert answer["verdict"]["drive_pays"] is True


def test_a_drive_that_saves_too_little_does_not_pay(ask):
    answer = energy(ask, bins((50, 100)), tariff={"price_per_kwh": 0.15}, economics=ECONOMICS)
    verdict = answer["verdict"]
    assert verdict["savings"]["cost"] > 0
    assert (verdict["drive_pays"], verdict["best_control"]) == (False, "throttle")


def test_what_has_no_price_has_no_life_cycle_cost_or_payback(ask):
    answer = energy(ask, bins((50, 4000)), tariff={"price_per_kwh": 0.15}, economics=ECONOMICS, drive={})
    year = answer["controls"]["vfd"]
    assert [year["life_cycle_cost"], year["savings"]["payback_years"], year["savings"]["npv"]] == [None] * 3
    assert "the drive's price" in answer["verdict"]["message"]


def test_an_hourly_year_with_day_prices_and_a_demand_charge(ask):
    flows = ([40] * 7 + [90] * 16 + [40]) * 365
    answer = energy(ask, metered(flows), tariff=DAY_AND_NIGHT | {"demand_charge_per_kw_month": 9})
    year = answer["controls"]["throttle"]
    assert year["cost"] == approx(
        (365 * (8 * 0.08 * shaft_kw(40) + 16 * 0.2 * shaft_kw(90)) + 108 * shaft_kw(90)) / 0.9
    )
    assert year["cost"] == approx(16121, rel=1e-4)
    assert sum(month["cost"] for month in year["months"]) == approx(year["cost"])
    assert "annualized" not in codes(answer)


def test_one_week_is_scaled_to_a_year(ask):
    answer = energy(ask, metered(([40] * 7 + [90] * 16 + [40]) * 7))
    year = answer["controls"]["throttle"]
    assert year["energy_kwh"] == approx(90590, rel=1e-4)
    assert [month["hours"] for month in year["months"]] == [168]
    assert "annualized" in codes(answer)


@pytest.mark.parametrize(
    ("start", "hours"), [("2026-01-01T00:00", 8760), ("2028-01-01T00:00", 8784), ("2026-06-10T06:00", 8760)]
)
def test_a_constant_series_equals_one_bin(ask, start, hours):
    terms = {"tariff": {"price_per_kwh": 0.1, "demand_charge_per_kw_month": 7}, "controls": None}
    series = energy(ask, metered([62.5] * hours * 4, start, 15, "Europe/Rome"), **terms)
    for name, year in energy(ask, bins((62.5, hours)), **terms)["controls"].items():
        for figure in ("energy_kwh", "cost", "peak_input_power_kw", "volume_m3"):
            assert series["controls"][name][figure] == approx(year[figure])
    assert "annualized" not in codes(series)


def test_366_days_without_a_leap_day_are_more_than_a_year(ask):
    answer = energy(ask, metered([50] * 366, step_minutes=1440))
    assert answer["controls"]["throttle"]["energy_kwh"] == approx(8760 * shaft_kw(50) / 0.9)


PERIODS = [
    {"days": ["sat", "sun"], "price_per_kwh": 0.05},
    {"months": [12, 1, 2, 3], "from": "16:20", "to": "19:00", "price_per_kwh": 0.4},
    {"from": "22:00", "to": "02:30", "price_per_kwh": -0.01},
]


@pytest.mark.parametrize(
    ("timezone", "start", "step"),
    [
        ("Europe/London", "2028-02-20T00:00", 60),
        ("America/Santiago", "2026-03-20T05:10", 45),
        ("Australia/Lord_Howe", "2026-09-15T00:00", 1440),
        ("Asia/Kathmandu", "2026-12-01T00:00+00:00", 5),
    ],
)
def test_a_series_is_priced_as_a_minute_by_minute_calendar_would(ask, timezone, start, step):
    random = np.random.default_rng(step)
    flows = random.choice([0, 30, 60, 90, np.nan], 50 * 1440 // step)
    first = pd.Timestamp(start)
    clock = pd.date_range(
        first.tz_convert(timezone) if first.tz else first.tz_localize(timezone),
        periods=len(flows) * step,
        freq="min",
    )
    minute = clock.hour * 60 + clock.minute
    times = [
        clock.day_of_week >= 5,
        clock.month.isin([12, 1, 2, 3]) & (minute >= 980) & (minute < 1140),
        (minute >= 1320) | (minute < 150),
    ]
    kwh = pd.Series(np.where(flows == 0, 0, shaft_kw(np.where(flows == 0, 1, flows)) / 0.9).repeat(step) / 60)
    cost = kwh * np.select(times, [0.05, 0.4, -0.01], 0.15)
    given = [None if np.isnan(flow) else flow for flow in flows.tolist()]
    answer = energy(
        ask, metered(given, start, step, timezone), tariff={"price_per_kwh": 0.15, "periods": PERIODS}
    )
    year, month = answer["controls"]["throttle"], (clock.year * 100 + clock.month).to_numpy()
    assert [item["cost"] for item in year["months"]] == approx(cost.groupby(month).sum().tolist())
    assert [item["gap_hours"] for item in year["months"]] == approx(
        (kwh.isna().groupby(month).sum() / 60).tolist()
    )
    assert (year["energy_kwh"], year["cost"]) == approx((kwh.mean() * 60 * 8760, cost.mean() * 60 * 8760))


def test_a_month_without_readings_is_unknown_not_free(ask):
    answer = energy(
        ask,
        metered([50] * 31 + [None] * 28 + [80] * 31, step_minutes=1440),
        tariff={"price_per_kwh": 0, "demand_charge_per_kw_month": 1},
    )
    year = answer["controls"]["throttle"]
    assert [month["energy_kwh"] is None for month in year["months"]] == [False, True, False]
    assert year["cost"] == approx(6 * (shaft_kw(50) + shaft_kw(80)) / 0.9)


def test_three_years_at_five_minutes_come_as_months_and_a_few_dozen_bins(ask):
    flows = np.random.default_rng(1).uniform(10, 100, 1096 * 288).round(2)
    answer = energy(ask, metered(flows.tolist(), step_minutes=5, timezone="Europe/Berlin"))
    year = answer["controls"]["throttle"]
    assert (len(year["months"]), len(year["bins"]) < 40) == (36, True)
    assert year["energy_kwh"] == approx(shaft_kw(flows).mean() / 0.9 * 8760, rel=1e-4)
    assert sum(point["hours"] * point["input_power_kw"] for point in year["bins"]) == approx(
        year["energy_kwh"]
    )
    duration = {point["exceeded_pct"]: point["flow"] for point in answer["flow_duration"]}
    assert [duration[pct] for pct in (0, 25, 100)] == approx(
        np.percentile(flows, [100, 75, 0]).tolist(), abs=0.011
    )


def test_sensitivity_cases_equal_the_changed_requests(ask):
    terms = {
        "system": CLOSED_LOOP,
        "pumps": [{"curve": scaled(1, 0.2, 1.8)}],
        "tariff": {"price_per_kwh": 0.15},
    }
    profile = {"preset": "blue_angel"}
    found = energy(ask, profile, **terms, economics=ECONOMICS, sensitivity=True)["sensitivity"]
    cases = {case["case"]: case["controls"]["vfd"] for case in found["cases"]}
    changes = {
        "aged_pipes": {"system": CLOSED_LOOP | {"pipes": [CLOSED_LOOP["pipes"][0] | {"roughness": 0.135}]}},
        "k_low": {"system": CLOSED_LOOP | {"pipes": [CLOSED_LOOP["pipes"][0] | {"k": 14.4}]}},
        "curve_low": {"pumps": [{"curve": scaled(1, 0.2, 1.8 * 0.95, 0.95)}]},
        "price_high": {"tariff": {"price_per_kwh": 0.18}},
    }
    for name, change in changes.items():
        year = energy(ask, profile, **terms | change)["controls"]["vfd"]
        assert (cases[name]["cost"], cases[name]["savings_cost"]) == approx(
            (year["cost"], year["savings"]["cost"])
        )
    span = found["controls"]["vfd"]["savings_cost"]
    assert (span["low"], span["high"]) == approx((0.8 * span["base"], 1.2 * span["base"]))
    assert (found["dominant_factor"], found["verdict_holds"]) == ("energy_price", True)
    assert "not confidence intervals" in found["message"]


def test_a_marginal_drive_does_not_hold_in_every_case(ask):
    answer = energy(
        ask, bins((50, 300)), tariff={"price_per_kwh": 0.15}, economics=ECONOMICS, sensitivity=True
    )
    assert (answer["verdict"]["drive_pays"], answer["sensitivity"]["verdict_holds"]) == (True, False)
