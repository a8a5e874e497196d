"""Pumps at any impeller diameter, on water and at their published speed."""

from dataclasses import dataclass, replace
from functools import reduce
from typing import NamedTuple

import numpy as np

from pumpsel.arrays import Bools, Floats, Ints, pick
from pumpsel.lazy import lazy
from pumpsel.pumps.achievable import specific_speed
from pumpsel.pumps.packed import Curves

SMALLEST_ESTIMATE = 0.75  # of the largest published diameter
SAME_DIAMETER = 1e-6  # a relative difference that is only rounding
_ONE = np.ones(1)


class Term(NamedTuple):
    """A published curve's part in a pump: it is read at flow / `stretch`, and weighted."""

    rows: Ints
    stretch: Floats = _ONE
    head: Floats = _ONE
    power: Floats = _ONE
    share: Floats = _ONE


@dataclass(frozen=True)
class Impellers:
    """Each pump is one published curve, scaled, or a blend of two. The larger one's term comes first."""

    curves: Curves
    terms: tuple[Term, ...]
    trimmed_to: Floats | None = None
    stage_factor: float = 1.0

    @classmethod
    def published(cls, curves: Curves, rows: Ints) -> "Impellers":
        return cls(curves, (Term(rows),))

    @classmethod
    def by_affinity(cls, curves: Curves, rows: Ints, size: Floats) -> "Impellers":
        """At a share of the published diameter: Q ∝ d, H ∝ d², P ∝ d³."""
        return cls(curves, (Term(rows, size, size**2, size**3),), curves.facts.impeller.take(rows) * size)

    @classmethod
    def between(cls, curves: Curves, smaller: Ints, larger: Ints, diameter: Floats) -> "Impellers":
        """At a diameter between two published ones; where both rows are the same, that curve by affinity.

        Head is weighted by D², and power by D³. Each neighbour is stretched along the flow axis as the
        ends of the two curves suggest: fully for a family that follows the affinity laws, which is then
        reproduced exactly, and not at all for one whose curves all end at the same flow.
        """
        facts = curves.facts
        span = facts.impeller.take(larger) / facts.impeller.take(smaller)
        size = diameter / facts.impeller.take(smaller)
        size[np.isnan(size)] = 1
        alone = smaller == larger
        if alone.all() and (size == 1).all():
            return cls.published(curves, larger)
        if alone.all():
            return replace(cls.by_affinity(curves, larger, size), trimmed_to=diameter)
        span[alone] = 2.0
        growth = np.minimum(np.maximum(facts.last_flow.take(larger) / facts.last_flow.take(smaller), 1), span)
        place = np.log(size) / np.log(span)
        share, head, power = (np.where(alone, 1.0, (size**n - 1) / (span**n - 1)) for n in (1, 2, 3))
        scale = np.where(alone, size, 1.0)
        terms = (
            Term(larger, scale * growth ** (place - 1), head * scale**2, power * scale**3, share),
            Term(smaller, scale * growth**place, 1 - head, 1 - power, 1 - share),
        )
        return cls(curves, terms, diameter)

    @classmethod
    def in_family(cls, curves: Curves, family: Ints, diameter: Floats) -> "Impellers":
        """At diameters up to the largest of `family`, the rows of one pump by rising diameter."""
        published = curves.facts.impeller.take(family)
        larger = np.minimum(published.searchsorted(diameter * (1 - SAME_DIAMETER)), len(family) - 1)
        exact = diameter >= published[larger] * (1 - SAME_DIAMETER)
        smaller = np.where(exact, larger, np.maximum(larger - 1, 0))
        return cls.between(
            curves, family[smaller], family[larger], np.where(exact, published[larger], diameter)
        )

    def __len__(self) -> int:
        return len(self.rows)

    def take(self, which: Ints | None) -> "Impellers":
        if which is None or (len(self) == 1 and len(which)):
            return self
        if self.as_published:
            return Impellers(self.curves, (Term(self.rows.take(which)),))
        terms = tuple(Term(*[pick(values, which) for values in term]) for term in self.terms)
        diameter = None if self.trimmed_to is None else pick(self.trimmed_to, which)
        return Impellers(self.curves, terms, diameter, self.stage_factor)

    def scaled(self, head: float, power: float) -> "Impellers":
        terms = tuple(term._replace(head=term.head * head, power=term.power * power) for term in self.terms)
        return replace(self, terms=terms)

    def with_stages(self, factor: float) -> "Impellers":
        return replace(self.scaled(factor, factor), stage_factor=factor)

    @property
    def rows(self) -> Ints:
        """The published curve that each pump would be cut from."""
        return self.terms[0].rows

    @property
    def as_published(self) -> bool:
        return self.terms[0].head is _ONE

    def head(self, flow: Floats) -> Floats:
        if self.as_published:
            return self.curves.head(self.rows, flow)
        return reduce(np.add, [t.head * self.curves.head(t.rows, flow / t.stretch) for t in self.terms])

    def power(self, flow: Floats) -> Floats:
        """Shaft power, or electrical input where the curve is `electrical`."""
        if self.as_published:
            return self.curves.power(self.rows, flow)
        power: Floats = reduce(
            np.add, [t.power * self.curves.power(t.rows, flow / t.stretch) for t in self.terms]
        )
        if len(self.terms) > 1:
            unlike = self.curves.facts.electrical.take(self.terms[1].rows) != self.electrical
            if unlike.any():
                return np.where(unlike, np.nan, power)
        return power

    def motor_efficiency(self, flow: Floats) -> Floats:
        """Of the pump's own motor, where its curve gives both powers."""
        return self.curves.motor_efficiency(self.rows, flow / self.terms[0].stretch)

    def npshr(self, flow: Floats) -> Floats:
        """Read at the flow itself, since a trim leaves the impeller's eye alone."""
        npshr, facts = self.curves.npshr, self.curves.facts
        value = npshr(self.rows, flow)
        if len(self.terms) > 1:
            # Beyond the smaller impeller's data, its difference from the larger one is kept.
            other = self.terms[1]
            within = np.fmin(
                np.fmax(flow, facts.npshr_from.take(other.rows)), facts.npshr_to.take(other.rows)
            )
            value = value + other.share * (npshr(other.rows, within) - npshr(self.rows, within))
        return value

    def _flows(self, fact: Floats) -> list[Floats]:
        if self.as_published:
            return [fact.take(self.rows)]
        return [fact.take(term.rows) * term.stretch for term in self.terms]

    def highest(self, fact: Floats) -> Floats:
        """The larger of a fact's values on the curves that make each pump."""
        return reduce(np.fmax, [fact.take(term.rows) for term in self.terms])

    @lazy
    def diameter(self) -> Floats:
        return self.curves.facts.impeller.take(self.rows) if self.trimmed_to is None else self.trimmed_to

    @lazy
    def estimated(self) -> Bools:
        """Whether the pump is below its smallest published diameter."""
        return self.diameter < self.curves.facts.impeller.take(self.terms[-1].rows) * (1 - SAME_DIAMETER)

    @lazy
    def speed_rpm(self) -> Floats:
        return self.curves.facts.speed_rpm.take(self.rows)

    @lazy
    def stages(self) -> Floats:
        return self.curves.facts.stages.take(self.rows) * self.stage_factor

    @lazy
    def electrical(self) -> Bools:
        return self.curves.facts.electrical.take(self.rows) > 0

    @lazy
    def first_flow(self) -> Floats:
        return reduce(np.maximum, self._flows(self.curves.facts.first_flow))

    @lazy
    def last_flow(self) -> Floats:
        return reduce(np.minimum, self._flows(self.curves.facts.last_flow))

    @lazy
    def falls_from(self) -> Floats:
        return np.minimum(reduce(np.maximum, self._flows(self.curves.facts.falls_from)), self.last_flow)

    @lazy
    def powered_flows(self) -> tuple[Floats, Floats]:
        """Between these, both head and power are published."""
        facts = self.curves.facts
        low = reduce(np.maximum, self._flows(facts.power_from), self.first_flow)
        return low, reduce(np.minimum, self._flows(facts.power_to))

    @lazy
    def bep_flow(self) -> Floats:
        flows = self._flows(self.curves.facts.bep_flow)
        if self.as_published:
            return flows[0]
        blend = reduce(np.add, [term.share * flow for term, flow in zip(self.terms, flows, strict=True)])
        return np.asarray(np.minimum(blend, self.last_flow))

    @lazy
    def bep_head(self) -> Floats:
        return self.head(self.bep_flow)

    @lazy
    def suction_specific_speed(self) -> Floats:
        """At the BEP of the family's largest impeller, if its NPSHr is published there."""
        facts, rows = self.curves.facts, self.curves.largest.take(self.rows)
        flow = facts.bep_flow.take(rows)
        npshr = self.curves.npshr(rows, flow)
        known = (flow >= facts.npshr_from.take(rows)) & (flow <= facts.npshr_to.take(rows)) & (npshr > 0)
        return specific_speed(flow, np.where(known, npshr, np.nan), self.speed_rpm)

    @lazy
    def peak_power_flows(self) -> list[Floats]:
        """Power is highest at one of these."""
        peaks = self._flows(self.curves.facts.peak_power_flow)
        return [self.last_flow, *(np.minimum(flow, self.last_flow) for flow in peaks)]
