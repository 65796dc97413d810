"""The charts that compare variants."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps, ticker
from matplotlib.figure import Figure

from lrp.formats.plans.route_map import literal
from lrp.lab.report.tables import KEYS

_DASHES = ("-", "--", "-.", ":")
_SOONEST = 0.005  # seconds
_MARKERS = "os^Dv"


def _chart(title: str, x: str, y: str) -> Any:
    axes = Figure(figsize=(7.5, 4.4), layout="constrained").subplots()
    axes.set(title=title, xlabel=x, ylabel=y)
    axes.grid(alpha=0.3)
    return axes


def _variants(cells: pd.DataFrame) -> Iterator[tuple[int, str, Any]]:
    for number, label in enumerate(cells["variant"].unique()):
        yield number, label, colormaps["tab10"](number % 10)


def _finished(axes: Any, handles: dict[str, Any]) -> Figure:
    # Labels are given here, since a legend drops those that begin with an underscore.
    if handles:
        labels = [" " + literal(label) for label in handles]
        size = "small" if len(handles) <= 16 else "xx-small"
        axes.figure.legend(
            handles.values(), labels, loc="outside right upper", frameon=False, fontsize=size
        )
    return axes.figure


def _seconds_scale(axes: Any) -> None:
    axes.set_xscale("log")
    _plain_ticks(axes.xaxis)


def _plain_ticks(axis: Any) -> None:
    low, high = axis.get_view_interval()
    axis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5) if high < 2000 * low else (1,)))
    axis.set_major_formatter("{x:g}")
    axis.set_minor_formatter(ticker.NullFormatter())


def performance_profile(cells: pd.DataFrame) -> Figure:
    """An incomplete cell counts as never within any margin."""
    axes = _chart(
        "Performance profile", "mean cost above the best variant's (%)", "share of instances"
    )
    lowest = cells.groupby(KEYS)["mean"].transform("min")
    margins = (100 * (cells["mean"] / lowest - 1)).mask(cells["mean"] == lowest, 0.0).round(7)
    widest, handles = 1.05 * np.nanmax([*margins[np.isfinite(margins)], 0.01]), {}
    for number, label, colour in _variants(cells):
        own = margins[cells["variant"] == label]
        steps = np.unique([0, *own[np.isfinite(own)], widest])
        shares = np.searchsorted(np.sort(own), steps, "right") / len(own)
        (handles[label],) = axes.step(
            steps, shares, where="post", color=colour, linestyle=_DASHES[number % 4]
        )
    if widest > 10:  # one poor variant would squeeze the others against the axis
        axes.set_xscale("symlog", linthresh=1)
        axes.xaxis.set_major_formatter("{x:g}")
    axes.set(xlim=(0, widest), ylim=(0, 1.03))
    return _finished(axes, handles)


def convergence(cells: pd.DataFrame, runs: pd.DataFrame) -> Figure:
    """On the instances that are complete for all variants."""
    axes = _chart(
        "Convergence", "CPU seconds since the first solution", "mean gap of the best so far (%)"
    )
    whole = cells[
        cells["counted"]
        & (cells.groupby(KEYS)["holes"].transform("sum") == 0)
        & (cells["reference"] > 0)
    ]
    runs, handles = runs.merge(whole[[*KEYS, "variant", "reference"]]), {}
    for number, label, colour in _variants(cells):
        own = runs[runs["variant"] == label]
        if len(own):
            curves = [np.array(curve) for curve in own["curve"]]
            longest = (own["cpu_seconds"] - [curve[0, 0] for curve in curves]).max()
            times = np.geomspace(_SOONEST, max(_SOONEST, longest) * 1.001, 150)
            gaps = [
                100 * (c[np.searchsorted(c[:, 0] - c[0, 0], times, "right") - 1, 1] / reference - 1)
                for c, reference in zip(curves, own["reference"])
            ]
            (handles[label],) = axes.plot(
                times,
                np.mean(gaps, axis=0),
                color=colour,
                linestyle=_DASHES[number % 4],
                marker="o",
                markevery=[-1],
            )
    if axes.dataLim.y0 >= 0 and axes.dataLim.y1 > 5 * axes.dataLim.y0 > 0:
        axes.set_yscale("log")
        _plain_ticks(axes.yaxis)
    if handles:
        _seconds_scale(axes)
    return _finished(axes, handles)


def gap_against_time(cells: pd.DataFrame) -> Figure:
    axes, handles = (
        _chart("Gap against time", "CPU seconds of a run", "gap of the mean cost (%)"),
        {},
    )
    for number, label, colour in _variants(cells):
        own = cells[(cells["variant"] == label) & (cells["holes"] == 0) & cells["counted"]]
        if len(own):
            seconds, style = (
                own["seconds"].clip(1e-4),
                {"color": colour, "marker": _MARKERS[number % 5]},
            )
            axes.scatter(seconds, own["mean_gap"], s=14, alpha=0.35, linewidths=0, **style)
            handles[label] = axes.scatter(
                seconds.mean(), own["mean_gap"].mean(), s=90, edgecolors="black", zorder=3, **style
            )
    if handles:
        _seconds_scale(axes)
    return _finished(axes, handles)
