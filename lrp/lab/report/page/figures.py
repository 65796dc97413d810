"""The figures of a report. Each is as wide as a journal's column, and has no title."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps, ticker
from matplotlib.figure import Figure

from lrp.lab.report.cells import KEYS
from lrp.model.instance import Instance
from lrp.model.solution import Solution
from lrp.showing.maps.picture import literal, plot

_DASHES = ("-", "--", "-.", ":")
_SOONEST = 0.001  # seconds
_MARKERS = "os^Dv"
_WIDTH, _HEIGHT, _LINE = 3.4, 2.4, 0.15  # inches; the last is for a line of the legend
_SHORT_LABEL, _LONGEST_LABEL = 24, 52  # characters that fit into half of the legend, and all of it
_LEGEND: Any = {"frameon": False, "fontsize": "small", "columnspacing": 1, "handletextpad": 0.2}
STYLE: Any = {"font.size": 8, "lines.linewidth": 1.2, "lines.markersize": 4}  # for `rc_context`


def _chart(x: str, y: str) -> Any:
    axes = Figure(figsize=(_WIDTH, _HEIGHT), layout="constrained").subplots()
    axes.set(xlabel=x, ylabel=y)
    axes.grid(alpha=0.3)
    return axes


def _variants(cells: pd.DataFrame) -> Iterator[tuple[int, str, Any]]:
    for number, label in enumerate(cells["variant"].unique()):
        yield number, label, colormaps["tab10"](number % 10)


def _short(label: str, most: int) -> str:
    return label if len(label) <= most else f"{label[: most // 2 - 1]}…{label[-most // 2 :]}"


def _finished(axes: Any, handles: dict[str, Any]) -> Figure:
    # Labels are given here, since a legend drops those that begin with an underscore.
    if handles:
        labels = [" " + literal(_short(label, _LONGEST_LABEL)) for label in handles]
        columns = 2 if max(map(len, handles)) <= _SHORT_LABEL else 1
        axes.figure.set_figheight(_HEIGHT + _LINE * -(-len(labels) // columns))
        axes.figure.legend(
            handles.values(), labels, loc="outside lower center", ncols=columns, **_LEGEND
        )
    return axes.figure


def _seconds_scale(axes: Any) -> None:
    axes.set_xscale("log")
    _plain_ticks(axes.xaxis)


def _plain_ticks(axis: Any) -> None:
    low, high = axis.get_view_interval()
    axis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5) if high < 150 * low else (1,)))
    axis.set_major_formatter("{x:g}")
    axis.set_minor_formatter(ticker.NullFormatter())


def performance_profile(cells: pd.DataFrame) -> Figure:
    """An incomplete cell counts as never within any margin."""
    axes = _chart("mean cost above the best method's (%)", "share of instances")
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
    return runs.merge(whole[[*KEYS, "variant", "reference", "lowest", "mean"]])


def convergence(cells: pd.DataFrame, runs: pd.DataFrame) -> Figure:
    """Each run's clock starts at its first solution, so that no line waits for a construction.

    Gaps are to the best cost of each instance in the experiment. They are never negative, so the
    axis can be logarithmic, and a poor first solution takes little of it.
    """
    axes = _chart("CPU seconds since the first solution", "above the best found (%)")
    runs, handles, ends = _comparable(cells, runs), {}, []
    for number, label, colour in _variants(cells):
        if (own := runs[runs["variant"] == label]).empty:
            continue
        curves = [np.array(curve) for curve in own["curve"]]
        firsts = np.array([curve[0, 0] for curve in curves])
        times = np.geomspace(
            _SOONEST, max(2 * _SOONEST, *(own["cpu_seconds"] - firsts)) * 1.001, 150
        )
        costs = np.array(
            [c[np.searchsorted(c[:, 0] - c[0, 0], times, "right") - 1, 1] for c in curves]
        )
        gaps = pd.DataFrame(100 * (costs / own[["lowest"]].to_numpy() - 1)).clip(0)
        by_seed = gaps.groupby(own["seed"].to_numpy()).mean()
        axes.fill_between(times, by_seed.min(), by_seed.max(), color=colour, alpha=0.18, lw=0)
        style = {"color": colour, "linestyle": _DASHES[number % 4], "marker": "o"}
        name = f"{label} (after {firsts.mean():.2g} s)"
        (handles[name],) = axes.plot(times, gaps.mean(), markevery=[-1], **style)
        ends.append(gaps.mean().iloc[-1])
    if handles:
        _seconds_scale(axes)
    if handles and min(ends) > 0:
        axes.set_yscale("log")
        _plain_ticks(axes.yaxis)
    elif axes.dataLim.y1 > 1:
        axes.set_yscale("symlog", linthresh=0.1)
        axes.set_ylim(bottom=0)
        axes.yaxis.set_major_formatter("{x:g}")
    return _finished(axes, handles)


def spread(cells: pd.DataFrame, runs: pd.DataFrame) -> Figure:
    """Box plots of single runs. The second leaves out what differs between instances."""
    runs, variants = _comparable(cells, runs), list(_variants(cells))
    figure = Figure(figsize=(_WIDTH, 1 + 0.45 * len(variants)), layout="constrained")
    both = figure.subplots(2, 1)
    titles = "gap of each run (%)", "above its seeds' mean (%)"
    for axes, base, title in zip(both, ("reference", "mean"), titles):
        gaps = (100 * (runs["cost"] / runs[base] - 1)).round(7)
        samples = [gaps[runs["variant"] == label].dropna() for _, label, _ in variants]
        style = {"medianprops": {"color": "black"}, "flierprops": {"markersize": 3}}
        boxes = axes.boxplot(samples, orientation="horizontal", patch_artist=True, **style)
        for box, (_, _, colour) in zip(boxes["boxes"], variants):
            box.set(facecolor=colour, alpha=0.7)
        axes.set(xlabel=title)
        axes.grid(alpha=0.3, axis="x")
        labels = [literal(_short(label, _SHORT_LABEL)) for _, label, _ in variants]
        axes.set_yticks(range(1, len(variants) + 1), labels)
        axes.invert_yaxis()
    return figure


def gap_against_time(cells: pd.DataFrame) -> Figure:
    axes, handles = (
        _chart("CPU seconds of a run", "gap (%), mean of seeds"),
        {},
    )
    for number, label, colour in _variants(cells):
        own = cells[(cells["variant"] == label) & (cells["holes"] == 0) & cells["counted"]]
        if len(own):
            seconds, style = (
                own["seconds"].clip(1e-4),
                {"color": colour, "marker": _MARKERS[number % 5]},
            )
            axes.scatter(seconds, own["mean_gap"], s=8, alpha=0.35, linewidths=0, **style)
            handles[label] = axes.scatter(
                seconds.mean(), own["mean_gap"].mean(), s=45, edgecolors="black", zorder=3, **style
            )
    if handles:
        _seconds_scale(axes)
    return _finished(axes, handles)


def routes(instance: Instance, solution: Solution) -> Figure:
    axes = Figure(figsize=(_WIDTH, _WIDTH + _LINE), layout="constrained").subplots()
    figure = plot(instance, solution, axes)
    axes.set_title("")
    axes.legend(loc="upper center", bbox_to_anchor=(0.45, -0.08), ncols=3, **_LEGEND)
    return figure
