"""From forms that meet the duty to those that may be offered, each with its place in the ranking."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pumpsel.arrays import Bools, Floats, Ints, ratio, run_starts, spread
from pumpsel.energy.controls import uses_drive
from pumpsel.energy.year import Usage, Year
from pumpsel.pumps.catalog import Catalog
from pumpsel.pumps.curve import UNUSABLE
from pumpsel.pumps.point import PREFERRED_REGION, SLACK, Region, below_min_flow, region
from pumpsel.selection.brief import Brief
from pumpsel.selection.floor import energy_floor
from pumpsel.selection.forms import Forms, reaching
from pumpsel.selection.misses import Misses, Reason

RANKING_FLOWS = 48  # a longer profile is ranked on this many bands
RUNNERS_UP = 5  # computed exactly too, since ranking on bands may have misplaced them
_FIRST_ROUND = 400
_POINTS_AT_ONCE = 1 << 14  # so that the arrays stay in the processor's cache


class Scored(NamedTuple):
    """Enough of each form to rank it, and to build it again."""

    pump: Ints
    layout: Ints  # its place in `Brief.layouts`
    larger: Ints
    smaller: Ints
    diameter: Floats
    unmet_hours: Floats
    figure: Floats  # that it is ranked by; lower is better
    energy_kwh: Floats

    @classmethod
    def joined(cls, parts: list["Scored"]) -> "Scored":
        nothing = cls(*[np.empty(0, dtype=np.intp)] * len(cls._fields))
        return cls(*map(np.concatenate, zip(nothing, *parts, strict=True)))

    def take(self, which: Ints | Bools | slice) -> "Scored":
        return Scored(*(values[which] for values in self))

    def to_beat(self, place: int) -> float:
        """The figure of the pump that stands at `place`, counting from zero; infinite if there is none."""
        ranked = ((self.unmet_hours == 0) & ~np.isnan(self.figure)).nonzero()[0]
        if len(ranked) <= place:
            return np.inf
        pump = self.pump.take(ranked)
        best = np.full(pump.max() + 1, np.inf)
        np.minimum.at(best, pump, self.figure.take(ranked))
        return float(np.partition(best, place)[place]) if len(best) > place else np.inf


def screen(catalog: Catalog, rows: Ints, brief: Brief, misses: Misses) -> Scored:
    """Every form of the curves `rows` that passes all checks."""
    usage = replace(brief.usage, profile=brief.usage.profile.coarse(RANKING_FLOWS))
    found = []
    for layout in brief.layouts:
        parts = [
            scored
            for forms in reaching(catalog, rows, brief, layout, misses)
            for scored in _score_contenders(forms.take(_acceptable(forms, misses)), usage, misses)
        ]
        found.append(Scored.joined(parts))
        if brief.trim_step and not uses_drive(brief.control):
            found[-1] = _smallest_of_each_family(catalog, found[-1])
    return Scored.joined(found)


def _acceptable(forms: Forms, misses: Misses) -> Ints:
    """Those that may run at the duty."""
    brief, flow, size = forms.brief, forms.pump_flow, len(forms)
    station = forms.station.slowed(forms.speed)
    pumps, passed = station.groups[0].pumps, np.ones(size, dtype=bool)

    def check(
        reason: Reason, fails: Bools, share: Floats | float = np.nan, detail: Floats | None = None
    ) -> None:
        if len(which := np.flatnonzero(passed & fails)):
            passed[which] = False
            shown = None if detail is None else spread(detail, size)[which]
            misses.add(reason, forms.owner[which], spread(share, size)[which], shown)

    if uses_drive(brief.control):
        # At the end of its curve with head to spare: the duty itself lies beyond it.
        spare = 1 - ratio(brief.head, station.head(brief.flow))
        check(Reason.BEYOND_CURVE, (flow >= pumps.last_flow * (1 - SLACK)) & (spare > SLACK), spare)
    check(Reason.BELOW_CURVE, flow < pumps.first_flow * (1 - SLACK), 1 - ratio(flow, pumps.first_flow))
    bep_ratio = flow / pumps.bep_flow
    if brief.worst_region < Region.OUTSIDE:
        check(Reason.OUTSIDE_REGION, below_min_flow(pumps, flow), 1 - ratio(flow, pumps.min_flow), bep_ratio)
    if brief.worst_region == Region.PREFERRED:
        off = np.maximum(1 - bep_ratio / PREFERRED_REGION[0], bep_ratio / PREFERRED_REGION[1] - 1)
        check(Reason.OUTSIDE_REGION, region(pumps, flow) > Region.PREFERRED.value, off, bep_ratio)
        check(Reason.NO_EFFICIENCY_DATA, np.isnan(bep_ratio))
    mismatch = forms.impellers.highest(forms.catalog.curves.facts.mismatch)
    check(Reason.INCONSISTENT_CURVE, mismatch > UNUSABLE, detail=mismatch)
    check(Reason.VISCOSITY_OUT_OF_RANGE, pumps.beyond_viscosity_method)
    return np.flatnonzero(passed)


def _score_contenders(forms: Forms, usage: Usage, misses: Misses) -> Iterator[Scored]:
    """Solving a drive's speed at every flow is the costly part, so forms that cannot win are spared it."""
    floor = energy_floor(forms, usage) if len(forms) > _FIRST_ROUND else None
    if floor is None:
        yield from _score(forms, np.arange(len(forms)), usage, misses)
        return
    catalog, wanted = forms.catalog, forms.brief.limit + RUNNERS_UP
    # Real pumps, generic ones on offer and generic ones for the benchmark each have a list of their own.
    league = catalog.origin.among(["generic"]) * (1 + forms.brief.filter.offered_by(catalog))
    league = league.take(forms.owner)
    for number in np.bincount(league).nonzero()[0]:
        rivals = (league == number).nonzero()[0]
        if len(rivals) > _FIRST_ROUND:
            rivals = rivals[floor[rivals].argpartition(_FIRST_ROUND)]
        first, rest = (
            Scored.joined(list(_score(forms, rivals[:_FIRST_ROUND], usage, misses))),
            rivals[_FIRST_ROUND:],
        )
        beaten = floor[rest] > first.to_beat(wanted)
        yield first
        yield from _score(forms, rest[~beaten], usage, misses)
        yield _unranked(forms.take(rest[beaten]))


def _unranked(forms: Forms) -> Scored:
    never = np.full(len(forms), np.inf)
    return _scored(forms, never, never, never)


def _score(forms: Forms, which: Ints, usage: Usage, misses: Misses) -> Iterator[Scored]:
    at_once = max(1, _POINTS_AT_ONCE // len(usage.profile.flow))
    for start in range(0, len(which), at_once):
        some = forms.take(which[start : start + at_once])
        year = Year(some.plant, forms.brief.control, usage)
        scored = scores(some, year)
        if forms.brief.system.suction:
            short, available = npsh_shortfall(some, year), usage.system.npsh_available(forms.brief.flow)
            fails = short > 0
            misses.add(
                Reason.NPSH_MARGIN,
                some.owner[fails],
                (short / (short + np.maximum(available, 1e-9)))[fails],
                short[fails],
            )
            scored = scored.take(~fails)
        yield scored


def npsh_shortfall(forms: Forms, year: Year) -> Floats:
    """The worst, at the duty or at any flow of the profile."""
    system, worst = forms.brief.system, year.most(year.running.npsh_shortfall)
    if system.suction is None:
        return worst
    needed = np.fmax(system.suction.needed(forms.duty.npshr_bound) * (1 - SLACK), 0)
    return np.asarray(np.fmax(worst, needed - system.npsh_available(forms.brief.flow)))


def scores(forms: Forms, year: Year) -> Scored:
    brief = forms.brief
    if brief.rank_by == "efficiency":
        figure = -ratio(forms.duty.hydraulic_power, forms.duty.input_power)
    elif brief.rank_by == "bep":
        figure = np.abs(forms.duty.bep_ratio - 1)
    else:
        figure = year.energy_kwh if brief.rank_by == "energy" else year.life_cycle_cost
    return _scored(forms, year.unmet_hours, figure, year.energy_kwh)


def _scored(forms: Forms, unmet_hours: Floats, figure: Floats, energy_kwh: Floats) -> Scored:
    impellers, layout = forms.impellers, np.full(len(forms), forms.brief.layouts.index(forms.layout))
    rows = impellers.rows, impellers.terms[-1].rows
    return Scored(forms.owner, layout, *rows, impellers.diameter, unmet_hours, figure, energy_kwh)


def _smallest_of_each_family(catalog: Catalog, scored: Scored) -> Scored:
    """At a fixed speed a pump is ordered with the smallest impeller that serves duty and profile."""
    family = catalog.curves.largest.take(scored.larger)
    order = np.lexsort((scored.diameter, scored.unmet_hours > 0, family))
    return scored.take(order[run_starts(family[order])])
