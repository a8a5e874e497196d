"""The forms in which a catalogue's pumps could be ordered for a duty: published impellers, and trims."""

from dataclasses import dataclass

import numpy as np

from pumpsel.arrays import Bools, Floats, Ints, ratio
from pumpsel.energy.controls import uses_drive
from pumpsel.lazy import lazy
from pumpsel.pumps.catalog import Catalog
from pumpsel.pumps.impellers import SAME_DIAMETER, SMALLEST_ESTIMATE, Impellers
from pumpsel.pumps.plant import Plant, prices
from pumpsel.pumps.point import SLACK, PumpPoint
from pumpsel.pumps.pump_set import FULL_SPEED, PumpSet
from pumpsel.pumps.station import Group, Station
from pumpsel.selection.brief import Brief, Layout
from pumpsel.selection.misses import Misses, Reason


@dataclass(frozen=True)
class Forms:
    """Pumps as they would be ordered, all in one layout."""

    catalog: Catalog
    brief: Brief
    layout: Layout
    impellers: Impellers

    def __len__(self) -> int:
        return len(self.impellers)

    def take(self, which: Ints) -> "Forms":
        return Forms(self.catalog, self.brief, self.layout, self.impellers.take(which))

    @lazy
    def owner(self) -> Ints:
        return self.catalog.owner.take(self.impellers.rows)

    @lazy
    def station(self) -> Station:
        pumps = PumpSet(self.impellers, self.brief.conditions, FULL_SPEED)
        return Station((Group(pumps, self.layout.pumps),), self.layout.series)

    @lazy
    def plant(self) -> Plant:
        brief, catalog = self.brief, self.catalog
        price = self.layout.pumps * prices(catalog, self.impellers.rows)
        if not brief.compare_prices:
            price = price * np.nan
        if currency := brief.usage.tariff.currency:
            usable = catalog.currency.among([currency]) | (catalog.currency.codes < 0)
            price = np.where(usable.take(self.owner), price, np.nan)
        integrated = [catalog.integrated_drive.take(self.owner)]
        return Plant.fitted_out(brief.system, self.station, brief.motor, brief.drive, integrated, price)

    @lazy
    def pump_flow(self) -> Floats:
        """Through each pump at the duty."""
        return self.brief.flow / (1 if self.layout.series else self.layout.pumps)

    @lazy
    def speed(self) -> Floats:
        """At the duty, with all the pumps running."""
        brief, drive = self.brief, self.brief.drive
        if not uses_drive(brief.control):
            return FULL_SPEED
        return self.station.speed_for(brief.flow, brief.head, drive.min_speed, drive.max_speed)[0]

    @lazy
    def duty(self) -> PumpPoint:
        return self.plant.points([self.pump_flow], self.speed, uses_drive(self.brief.control))[0]

    def reach_the_duty(self) -> Bools:
        return self.station.slowed(self.brief.top_speed).reaches(self.brief.flow, self.brief.head)


def reaching(catalog: Catalog, rows: Ints, brief: Brief, layout: Layout, misses: Misses) -> list[Forms]:
    """The published curves that meet the duty, and the smallest trims that do. `rows` are whole families."""
    published = Forms(catalog, brief, layout, Impellers.published(catalog.curves, rows))
    least = catalog.min_impeller.take(published.owner)
    diameter = published.impellers.diameter
    reaches = published.reach_the_duty()
    _note_shortfalls(published, np.flatnonzero(~reaches), misses)
    too_small = diameter < least * (1 - SAME_DIAMETER)
    if len(which := np.flatnonzero(reaches & too_small)):
        misses.add(Reason.BELOW_MIN_IMPELLER, published.owner[which], 1 - diameter[which] / least[which])
    reaches &= ~too_small
    impellers = [Impellers.published(catalog.curves, rows[reaches])]
    if brief.trim_step and reaches.any():
        family = catalog.curves.largest.take(rows)
        follows = np.concatenate([[False], family[1:] == family[:-1]])
        smallest_enough = reaches & ~(follows & np.roll(reaches, 1)) & (diameter > 0)
        which = np.flatnonzero(smallest_enough & (follows | (least < diameter)))
        if len(which):
            impellers.append(_trims(published, rows[which], follows[which], least[which], brief.trim_step))
    return [Forms(catalog, brief, layout, each) for each in impellers if len(each)]


def _note_shortfalls(published: Forms, which: Ints, misses: Misses) -> None:
    """A curve that ends before the duty misses by its flow, or by its head at the end if that is more."""
    if not len(which):
        return
    brief, owner = published.brief, published.owner[which]
    station = published.station.take(which).slowed(brief.top_speed)
    flow_short = 1 - station.last_flow / brief.flow
    head_short = brief.head - station.head(np.minimum(brief.flow, station.last_flow))
    ends = flow_short > SLACK
    misses.add(
        Reason.BEYOND_CURVE,
        owner[ends],
        np.maximum(flow_short, head_short / brief.head)[ends],
        flow_short[ends],
    )
    misses.add(
        Reason.INSUFFICIENT_HEAD, owner[~ends], ratio(head_short, brief.head)[~ends], head_short[~ends]
    )


def _trims(published: Forms, larger: Ints, has_smaller: Bools, least: Floats, step: float) -> Impellers:
    """Bisect whole steps below each of `larger`, down to the next published impeller or the maker's least."""
    catalog, diameters = published.catalog, published.catalog.curves.facts.impeller
    smaller = larger - has_smaller
    largest = diameters.take(catalog.curves.largest.take(larger))
    floor = np.where(
        has_smaller, diameters.take(smaller) * (1 + 3 * SAME_DIAMETER), SMALLEST_ESTIMATE * largest
    )
    # `high` always meets the duty, and starts as the published impeller; `low` is never allowed or enough.
    low = np.ceil(np.fmax(floor, least) * (1 - SAME_DIAMETER) / step) - 1
    uncut = np.ceil(diameters.take(larger) * (1 - 2 * SAME_DIAMETER) / step)
    high = uncut.copy()
    while len(open_ := np.flatnonzero(high - low > 1)):
        middle = (low[open_] + high[open_]) // 2
        cut = Impellers.between(catalog.curves, smaller[open_], larger[open_], middle * step)
        enough = Forms(catalog, published.brief, published.layout, cut).reach_the_duty()
        high[open_[enough]], low[open_[~enough]] = middle[enough], middle[~enough]
    trimmed = high < uncut
    return Impellers.between(catalog.curves, smaller[trimmed], larger[trimmed], high[trimmed] * step)
