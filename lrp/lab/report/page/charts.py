"""The charts of a report. Each is as wide as a journal's column, and has no title."""

import math
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib import colormaps, ticker
from matplotlib.figure import Figure

from lrp.lab.report.cells import KEYS, gap_between
from lrp.lab.report.page.statistics import DECIMALS
from lrp.model.instance import Instance
from lrp.model.solution import Solution
from lrp.showing.maps.picture import literal, plot

_DASHES = ("-", "--", "-.", ":")
_MARKERS = "os^Dv"
_WIDTH = 3.4  # inches
_HEIGHT = 2.4  # inches, without the legend
_LEGEND_LINE = 0.15  # inches
_SHORT_LABEL = 24  # characters that fit into half of the legend
_LONGEST_LABEL = 52  # characters that fit into all of it
_SOONEST = 0.001  # seconds after the first solution at which a curve begins
_CURVE_POINTS = 150
_SHORTEST_RUN = 1e-4  # seconds; a logarithmic axis has no place for zero
_FINELY_TICKED = 150  # the ratio of a logarithmic axis's ends, below which it has ticks at 2 and 5
_WIDEST_LINEAR = 10  # percent of a profile's margin, beyond which its axis is logarithmic
_LEGEND: Any = {"frameon": False, "fontsize": "small", "columnspacing": 1, "handletextpad": 0.2}
STYLE: Any = {"font.size": 8, "lines.linewidth": 1.2, "lines.markersize": 4}  # for `rc_context`


class _Variant(NamedTuple):
    """A variant, and how every chart draws it."""

    label: str
    colour: Any
    dashes: str
    marker: str


def _chart(x_label: str, y_label: str) -> Any:
    axes = Figure(figsize=(_WIDTH, _HEIGHT), layout="constrained").subplots()
    axes.set(xlabel=x_label, ylabel=y_label)
    axes.grid(alpha=0.3)
    return axes


def _variants(cells: pd.DataFrame) -> list[_Variant]:
    colours = colormaps["tab10"]
    return [
        _Variant(
            label,
            colour=colours(number % colours.N),
            dashes=_DASHES[number % len(_DASHES)],
            marker=_MARKERS[number % len(_MARKERS)],
        )
        for number, label in enumerate(cells["variant"].unique())
    ]


def _short(label: str, most: int) -> str:
    return label if len(label) <= most else f"{label[: most // 2 - 1]}…{label[-most // 2 :]}"


def _finished(axes: Any, handles: dict[str, Any]) -> Figure:
    # Labels are given here, since a legend drops those that begin with an underscore.
    if handles:
        labels = [" " + literal(_short(label, _LONGEST_LABEL)) for label in handles]
        columns = 2 if max(map(len, handles)) <= _SHORT_LABEL else 1
        axes.figure.set_figheight(_HEIGHT + _LEGEND_LINE * math.ceil(len(labels) / columns))
        axes.figure.legend(
            handles.values(), labels, loc="outside lower center", ncols=columns, **_LEGEND
        )
    return axes.figure


def _seconds_scale(axes: Any) -> None:
    axes.set_xscale("log")
    _plain_ticks(axes.xaxis)


def _plain_ticks(axis: Any) -> None:
    low, high = axis.get_view_interval()
    axis.set_major_locator(
        ticker.LogLocator(subs=(1, 2, 5) if high < _FINELY_TICKED * low else (1,))
    )
    axis.set_major_formatter("{x:g}")
    axis.set_minor_formatter(ticker.NullFormatter())


def performance_profile(cells: pd.DataFrame) -> Figure:
    """The share of instances on which each variant's mean cost is within a margin of the lowest.

    A cell with a hole counts as never within any margin.
    """
    axes = _chart("mean cost above the best method's (%)", "share of instances")
    lowest = cells.groupby(KEYS)["mean"].transform("min")
    margins = gap_between(cells["mean"], lowest).round(DECIMALS)
    widest = 1.05 * np.nanmax([*margins[np.isfinite(margins)], 0.01])
    handles = {}
    for variant in _variants(cells):
        own = margins[cells["variant"] == variant.label]
        steps = np.unique([0, *own[np.isfinite(own)], widest])
        shares = np.searchsorted(np.sort(own), steps, "right") / len(own)
        (handles[variant.label],) = axes.step(
            steps, shares, where="post", color=variant.colour, linestyle=variant.dashes
        )
    if widest > _WIDEST_LINEAR:  # one poor variant would squeeze the others against the axis
        axes.set_xscale("symlog", linthresh=1)
        axes.xaxis.set_major_formatter("{x:g}")
    axes.set(xlim=(0, widest), ylim=(0, 1.03))
    return _finished(axes, handles)


def _comparable(cells: pd.DataFrame, runs: pd.DataFrame) -> pd.DataFrame:
    """The runs on the instances that are complete for all variants."""
    complete = cells.groupby(KEYS)["best"].transform("count") == cells["variant"].nunique()
    whole = cells[cells["counted"] & complete & (cells["reference"] > 0)]
    return runs.merge(whole[[*KEYS, "variant", "reference", "lowest", "mean"]])


def _costs_at(times: np.ndarray, curve: list[list[float]]) -> np.ndarray:
    """A run's best cost at each of these seconds after its first solution."""
    seconds, costs = np.array(curve).T
    return costs[np.searchsorted(seconds - seconds[0], times, "right") - 1]


def convergence(cells: pd.DataFrame, runs: pd.DataFrame) -> Figure:
    """Each variant's mean gap over time, in a band from its best seed to its worst.

    Each run's clock starts at its first solution, so that no line waits for a construction.
    Gaps are to the best cost of each instance in the experiment. They are never negative, so the
    axis can be logarithmic, and a poor first solution takes little of it.
    """
    axes = _chart("CPU seconds since the first solution", "above the best found (%)")
    runs = _comparable(cells, runs)
    handles = {}
    last_gaps = []
    for variant in _variants(cells):
        own = runs[runs["variant"] == variant.label]
        if own.empty:
            continue
        first_seconds = np.array([curve[0][0] for curve in own["curve"]])
        longest = max(2 * _SOONEST, *(own["cpu_seconds"] - first_seconds))
        # A little beyond the end, so that rounding cannot lose the last improvement.
        times = np.geomspace(_SOONEST, longest * 1.001, _CURVE_POINTS)
        costs = np.array([_costs_at(times, curve) for curve in own["curve"]])
        gaps = pd.DataFrame(100 * (costs / own[["lowest"]].to_numpy() - 1)).clip(0)
        by_seed = gaps.groupby(own["seed"].to_numpy()).mean()
        axes.fill_between(
            times, by_seed.min(), by_seed.max(), color=variant.colour, alpha=0.18, lw=0
        )
        style = {"color": variant.colour, "linestyle": variant.dashes, "marker": "o"}
        name = f"{variant.label} (after {first_seconds.mean():.2g} s)"
        (handles[name],) = axes.plot(times, gaps.mean(), markevery=[-1], **style)
        last_gaps.append(gaps.mean().iloc[-1])
    if handles:
        _seconds_scale(axes)
    if handles and min(last_gaps) > 0:
        axes.set_yscale("log")
        _plain_ticks(axes.yaxis)
    elif axes.dataLim.y1 > 1:
        axes.set_yscale("symlog", linthresh=0.1)
        axes.set_ylim(bottom=0)
        axes.yaxis.set_major_formatter("{x:g}")
    return _finished(axes, handles)


def spread(cells: pd.DataFrame, runs: pd.DataFrame) -> Figure:
    """Two box plots of single runs' gaps. The second leaves out what differs between instances."""
    runs = _comparable(cells, runs)
    variants = _variants(cells)
    labels = [literal(_short(variant.label, _SHORT_LABEL)) for variant in variants]
    figure = Figure(figsize=(_WIDTH, 1 + 0.45 * len(variants)), layout="constrained")
    titles = {"reference": "gap of each run (%)", "mean": "above its seeds' mean (%)"}
    for axes, (base, title) in zip(figure.subplots(2, 1), titles.items()):
        gaps = (100 * (runs["cost"] / runs[base] - 1)).round(DECIMALS)
        samples = [gaps[runs["variant"] == variant.label].dropna() for variant in variants]
        style = {"medianprops": {"color": "black"}, "flierprops": {"markersize": 3}}
        boxes = axes.boxplot(samples, orientation="horizontal", patch_artist=True, **style)
        for box, variant in zip(boxes["boxes"], variants):
            box.set(facecolor=variant.colour, alpha=0.7)
        axes.set(xlabel=title)
        axes.grid(alpha=0.3, axis="x")
        axes.set_yticks(range(1, len(variants) + 1), labels)
        axes.invert_yaxis()
    return figure


def gap_against_time(cells: pd.DataFrame) -> Figure:
    """Each variant's mean gap against its seconds: on each instance, and in the mean over them."""
    axes = _chart("CPU seconds of a run", "gap (%), mean of seeds")
    complete = cells[(cells["holes"] == 0) & cells["counted"]]
    handles = {}
    for variant in _variants(cells):
        own = complete[complete["variant"] == variant.label]
        if own.empty:
            continue
        seconds = own["seconds"].clip(_SHORTEST_RUN)
        style = {"color": variant.colour, "marker": variant.marker}
        axes.scatter(seconds, own["mean_gap"], s=8, alpha=0.35, linewidths=0, **style)
        handles[variant.label] = axes.scatter(
            seconds.mean(), own["mean_gap"].mean(), s=45, edgecolors="black", zorder=3, **style
        )
    if handles:
        _seconds_scale(axes)
    return _finished(axes, handles)


def routes(instance: Instance, solution: Solution) -> Figure:
    """The map of a solution's routes, in the size of the other charts."""
    axes = Figure(figsize=(_WIDTH, _WIDTH + _LEGEND_LINE), layout="constrained").subplots()
    figure = plot(instance, solution, axes)
    axes.set_title("")
    axes.legend(loc="upper center", bbox_to_anchor=(0.45, -0.08), ncols=3, **_LEGEND)
    return figure
