"""Panels above one another, on one flow axis."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D

from pumpsel.reports.charts.canvas import (
    FAINT,
    FONT_SIZE,
    GRID,
    MARGIN,
    MUTED,
    Canvas,
    text_width,
    tick_labels,
    ticks,
    values,
)

Series = Sequence[float | None]

_LEFT = 48
_LABEL_SIZE = 10
_LABEL_HEIGHT = 12


class Label(NamedTuple):
    flow: float
    value: float
    text: str
    color: str
    bold: bool = False


def highest(*series: Iterable[float | None]) -> float:
    return max((value for each in series for value in each if value is not None), default=0.0)


def lowest(*series: Iterable[float | None]) -> float:
    return min((value for each in series for value in each if value is not None), default=0.0)


def is_known(series: Series) -> bool:
    return any(value is not None for value in series)


class Panel:
    """Its scale starts at zero or below, as pump curves do in the trade."""

    def __init__(self, canvas: Canvas, name: str, height: int, flow: float, low: float, high: float) -> None:
        self.canvas, self.height = canvas, height
        self.left, self.right = _LEFT, canvas.width - MARGIN - 4
        self.flow = flow
        self.flow_ticks = [tick for tick in ticks(0, flow, max(4, canvas.width // 70)) if tick <= flow]
        levels = ticks(min(low, 0), max(high, 0), max(3, height // 36))
        self.low, self.high = levels[0], levels[-1]
        canvas.text(MARGIN, canvas.top + 17, name, color=MUTED)
        canvas.top += 28
        self.top = canvas.top
        self.axes = canvas.box(self.left, self.right, height)
        self.axes.set(xlim=(0, flow), ylim=(self.low, self.high))
        grid = [[(0, level), (flow, level)] for level in levels]
        grid += [[(tick, self.low), (tick, self.high)] for tick in [*self.flow_ticks, flow]]
        grid += [[(0, 0), (flow, 0)], [(0, self.low), (0, self.high)]]
        colors = [GRID] * (len(grid) - 2) + [FAINT] * 2
        lines = LineCollection(grid, colors=colors, linewidths=0.8, zorder=0, clip_on=False)
        self.axes.add_collection(lines, autolim=False)
        for level, label in zip(levels, tick_labels(levels), strict=True):
            canvas.text(self.left - 5, self._y(level) + 4, label, ha="right", color=MUTED, size=_LABEL_SIZE)

    def _x(self, flow: float) -> float:
        return self.left + (self.right - self.left) * flow / self.flow

    def _y(self, value: float) -> float:
        return self.top + self.height * (self.high - value) / (self.high - self.low)

    def line(self, flow: Series, series: Series, **style: Any) -> None:
        self.axes.plot(values(flow), values(series), scalex=False, scaley=False, **style)

    def stretch(self, flow: Series, series: Series, low: float, high: float, **style: Any) -> None:
        """A line between two flows."""
        if flow and (low := max(low, flow[0] or 0)) < (high := min(high, flow[-1] or 0)):
            inside = [low, *(each for each in flow if each and low < each < high), high]
            self.line(inside, np.interp(inside, values(flow), values(series)).tolist(), **style)

    def mark(self, flow: float | None, value: float | None, **style: Any) -> None:
        if flow is not None and value is not None and self.low <= value <= self.high:
            self.line([flow], [value], **{"zorder": 5, "clip_on": False, "linestyle": "none", **style})

    def label_ends(self, labels: Iterable[Label]) -> None:
        """Just past each line's last point. One that must give way moves down, and gets a leader."""
        taken: list[tuple[float, float, float]] = []
        for flow, value, text, color, bold in sorted(labels, key=lambda label: -label.value):
            width, end = (
                text_width(text, _LABEL_SIZE) * (1.12 if bold else 1),
                (self._x(flow), self._y(value)),
            )
            x = min(end[0] + 5, self.canvas.width - 2 - width)
            wanted = end[1] + (13 if x < end[0] else 6)
            above = [other for left, right, other in taken if x < right and left < x + width]
            y = max([wanted, *(other + _LABEL_HEIGHT for other in above)])
            y = min(y, self.top + self.height - 3)
            if any(abs(y - other) < _LABEL_HEIGHT - 1 for other in above):
                continue
            taken.append((x, x + width, y))
            if y > wanted + 4:
                leader = Line2D(
                    [end[0], x - 1], [end[1] + 2, y - 5], color=FAINT, linewidth=0.6, linestyle=":"
                )
                leader.set_transform(self.canvas.pixels)
                self.canvas.figure.add_artist(leader)
            backing = {"facecolor": "white", "edgecolor": "none", "alpha": 0.7, "pad": 0.3}
            weight = "bold" if bold else "normal"
            self.canvas.text(x, y, text, size=_LABEL_SIZE, bbox=backing, color=color, weight=weight)

    def flow_axis(self, name: str | None) -> None:
        """Numbers below this panel, and the axis's name."""
        canvas = self.canvas
        for tick, label in zip(self.flow_ticks, tick_labels(self.flow_ticks), strict=True):
            x = min(self._x(tick), canvas.width - 2 - text_width(label, _LABEL_SIZE) / 2)
            canvas.text(x, canvas.top + 13, label, ha="center", color=MUTED, size=_LABEL_SIZE)
        canvas.top += 14
        if name:
            canvas.text(
                (self.left + self.right) / 2, canvas.top + FONT_SIZE + 3, name, ha="center", color=MUTED
            )
            canvas.top += 18


def head_height(width: int) -> int:
    return round(min(max(0.34 * width, 200), 420))


def minor_height(width: int) -> int:
    return round(min(max(0.1 * width, 70), 120))
