"""The tariff, and the terms of a life-cycle cost."""

import math
from typing import Annotated, Literal, get_args

from pydantic import Field

from pumpsel.energy import economics, tariff
from pumpsel.schemas import units as u
from pumpsel.schemas.base import Currency, Money, Part
from pumpsel.schemas.quantities import Quantity, Whole

MAX_PERIODS = 100

Day = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
# Spot prices do go below zero.
Price = Annotated[float, Field(ge=-1e6, le=1e6)]
ClockTime = Annotated[str, Field(pattern=r"^(([01]?[0-9]|2[0-3]):[0-5][0-9]|24:00)$", examples=["07:00"])]
RatePct = Annotated[float, Quantity(u.PERCENT, -50, 100)]


def _minutes(clock: str) -> int:
    hours, minutes = clock.split(":")
    return 60 * int(hours) + int(minutes)


class Period(Part):
    """A price at some local times. `to` before `from` runs across midnight; days are calendar days."""

    days: list[Day] | None = Field(None, min_length=1, max_length=7, description="Default: every day.")
    months: list[Annotated[int, Whole(1, 12)]] | None = Field(None, min_length=1, max_length=12)
    start: ClockTime = Field("00:00", alias="from")
    to: ClockTime = "24:00"
    price_per_kwh: Price

    def build(self) -> tariff.Period:
        return tariff.Period(
            price=self.price_per_kwh,
            weekdays=tuple(map(get_args(Day).index, self.days or get_args(Day))),
            months=tuple(self.months or range(1, 13)),
            start_minute=_minutes(self.start),
            end_minute=_minutes(self.to),
        )


class Tariff(Part):
    price_per_kwh: Annotated[float, Field(ge=0, le=1e6)] | None = Field(
        None, description="Outside the periods. Without it, costs are null."
    )
    currency: Currency | None = None
    co2_kg_per_kwh: float | None = Field(None, ge=0, le=5)
    demand_charge_per_kw_month: float = Field(0.0, ge=0, le=1e9, description="On each month's peak.")
    periods: list[Period] = Field([], max_length=MAX_PERIODS, description="The first that matches wins.")

    def build(self) -> tariff.Tariff:
        return tariff.Tariff(
            price=math.nan if self.price_per_kwh is None else self.price_per_kwh,
            currency=self.currency,
            co2=math.nan if self.co2_kg_per_kwh is None else self.co2_kg_per_kwh,
            demand_charge=self.demand_charge_per_kw_month,
            periods=tuple(period.build() for period in self.periods),
        )


class Economics(Part):
    years: Annotated[int, Whole(1, 100)]
    discount_rate_pct: RatePct = 0.0
    escalation_pct: RatePct = Field(0.0, description="Of every yearly cost.")
    installation_cost: Money = Field(0.0, description="Of the whole station.")
    maintenance_per_year: Money = Field(0.0, description="Of the whole station.")

    def build(self) -> economics.Economics:
        return economics.Economics(
            years=self.years,
            discount_rate=self.discount_rate_pct / 100,
            escalation=self.escalation_pct / 100,
            installation=self.installation_cost,
            maintenance=self.maintenance_per_year,
        )
