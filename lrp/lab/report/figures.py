"""The charts that compare variants."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps, ticker
from matplotlib.figure import Figure

from lrp.formats.plans.route_map import literal
from lrp.lab.report.cells import KEYS

_DASHES = ("-", "--", "-.", ":")
_SOONEST = 0.001  # seconds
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
        "Performance profile",
        "cost above the best variant's (%), mean of seeds",
        "share of instances",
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


def _comparable(cells: pd.DataFrame, runs: pd.DataFrame) -> pd.DataFrame:
    """The runs on the instances that are complete for all variants."""
    complete = cells.groupby(KEYS)["best"].transform("count") == cells["variant"].nunique()
    whole = cells[cells["counted"] & complete & (cells["reference"] > 0)]
    return runs.merge(whole[[*KEYS, "variant", "reference", "mean"]])


def convergence(cells: pd.DataFrame, runs: pd.DataFrame) -> Figure:
    """A line begins when all of a variant's runs have a solution, and ends with the last run."""
    axes = _chart(
        "Convergence",
        "CPU seconds since the run began",
        "gap of the best so far (%), mean of seeds",
    )
    runs, handles = _comparable(cells, runs), {}
    for number, label, colour in _variants(cells):
        if (own := runs[runs["variant"] == label]).empty:
            continue
        curves = [np.array(curve) for curve in own["curve"]]
        first = max(_SOONEST, *(curve[0, 0] for curve in curves))
        times = np.geomspace(first, max(first, own["cpu_seconds"].max()) * 1.001, 150).clip(first)
        costs = np.array([c[np.searchsorted(c[:, 0], times, "right") - 1, 1] for c in curves])
        gaps = pd.DataFrame(100 * (costs / own[["reference"]].to_numpy() - 1))
        by_seed = gaps.groupby(own["seed"].to_numpy()).mean()
        axes.fill_between(times, by_seed.min(), by_seed.max(), color=colour, alpha=0.18, lw=0)
        style = {"color": colour, "linestyle": _DASHES[number % 4], "marker": "o"}
        (handles[label],) = axes.plot(times, gaps.mean(), markevery=[-1], **style)
    limits = runs["time_limit"].dropna().unique()
    if len(limits) == 1:
        handles["time limit"] = axes.axvline(limits[0], color="grey", linewidth=1)
    if axes.dataLim.y0 >= 0 and axes.dataLim.y1 > 5 * axes.dataLim.y0 > 0:
        axes.set_yscale("log")
        _plain_ticks(axes.yaxis)
    if handles:
        _seconds_scale(axes)
    return _finished(axes, handles)


def spread(cells: pd.DataFrame, runs: pd.DataFrame) -> Figure:
    """Box plots of single runs. The second leaves out what differs between instances."""
    runs, variants = _comparable(cells, runs), list(_variants(cells))
    figure = Figure(figsize=(7.5, max(4.4, 0.25 * len(variants))), layout="constrained")
    both = figure.subplots(1, 2, sharey=True)
    titles = "gap of each run (%)", "each run above its seeds' mean (%)"
    for axes, base, title in zip(both, ("reference", "mean"), titles):
        gaps = (100 * (runs["cost"] / runs[base] - 1)).round(7)
        samples = [gaps[runs["variant"] == label].dropna() for _, label, _ in variants]
        style = {"medianprops": {"color": "black"}, "flierprops": {"markersize": 3}}
        boxes = axes.boxplot(samples, orientation="horizontal", patch_artist=True, **style)
        for box, (_, _, colour) in zip(boxes["boxes"], variants):
            box.set(facecolor=colour, alpha=0.7)
        axes.set(xlabel=title)
        axes.grid(alpha=0.3, axis="x")
    both[0].set_yticks(range(1, len(variants) + 1), [literal(label) for _, label, _ in variants])
    both[0].invert_yaxis()
    figure.suptitle("Spread over seeds")
    return figure


def gap_against_time(cells: pd.DataFrame) -> Figure:
    axes, handles = (
        _chart("Gap against time", "CPU seconds of a run", "gap (%), mean of seeds"),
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
