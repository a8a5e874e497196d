"""Totals across duties. They add only what is known, and only money of one currency."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence

from pumpsel.reports.words import duty_numbers
from pumpsel.schemas.base import Message
from pumpsel.schemas.report import CostTotal, Decision, Totals


def totals(summary: Sequence[Decision]) -> Totals:
    priced: dict[str, list[Decision]] = {}
    for each in summary:
        if each.cost is not None:
            priced.setdefault((each.currency or "").strip().casefold(), []).append(each)
    costs = [
        CostTotal(
            currency=alike[0].currency,
            cost=_sum(each.cost for each in alike),
            savings_cost=_sum(each.savings.cost for each in alike if each.savings),
            duty_count=len(alike),
        )
        for alike in priced.values()
    ]
    warnings = [Message(code="left_out", message=message) for message in _left_out(summary)]
    if len(costs) > 1:
        warnings.append(
            Message(code="mixed_currency", message="Costs in different currencies are not added.")
        )
    return Totals(
        energy_kwh=_sum(each.energy_kwh for each in summary),
        savings_kwh=_sum(each.savings.energy_kwh for each in summary if each.savings),
        co2_kg=_sum(each.co2_kg for each in summary),
        costs=costs,
        warnings=warnings,
    )


def _sum(figures: Iterable[float | None]) -> float | None:
    known = [figure for figure in figures if figure is not None]
    return math.fsum(known) if known else None


def _left_out(summary: Sequence[Decision]) -> Iterator[str]:
    def lacks(figure: str) -> Callable[[Decision], bool]:
        return lambda each: each.energy_kwh is not None and getattr(each, figure) is None

    def lacks_baseline(each: Decision) -> bool:
        return each.savings is not None and each.savings.energy_kwh is None

    reasons: dict[str, Callable[[Decision], bool]] = {
        "All totals leave out {}: no pump qualifies.": lambda each: each.pump is None,
        "All totals leave out {}: energy is unknown.": lambda each: (
            bool(each.pump) and each.energy_kwh is None
        ),
        "The total cost leaves out {}: no energy price is given.": lacks("cost"),
        "The total saving leaves out {}: the baseline's energy is unknown.": lacks_baseline,
    }
    if any(each.co2_kg is not None for each in summary):
        reasons["The total CO₂ leaves out {}: no emission factor is given."] = lacks("co2_kg")
    for words, applies in reasons.items():
        if numbers := [number for number, each in enumerate(summary, 1) if applies(each)]:
            yield words.format(duty_numbers(numbers))
