"""The report's charts, as SVG images that can stand in a page."""

import base64
import io
import warnings
from itertools import cycle
from typing import Any

from matplotlib import rc_context
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from lrp.designing.answers.answers import Answers
from lrp.designing.answers.operations import use_of
from lrp.designing.racing.comparing import DISTINCT
from lrp.showing.maps.map_data import COLOURS

# A user's ids are never read as formulas.
_STYLE: Any = {
    "text.parse_math": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "font.size": 11,
}
_SIZE = (5.2, 3.3)  # inches, so that the labels can still be read on a phone
_MOST_JOINED = 30  # days whose points a line joins
_MOST_IN_LEGEND = 12  # depots
_WIDEST_DAY = 14  # characters of a day's label
_WIDEST_DEPOT = 20  # characters of a depot's id
SMOOTHED_DAYS = 10  # with more days than can be joined, a line is the mean of so many


def charts(study: Answers) -> dict[str, str]:
    """The data URL of each chart, by the name that the page has for it."""
    with rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        return {"by_size": _data_url(_by_size(study)), "use": _data_url(_use(study))}


def is_smoothed(study: Answers) -> bool:
    """Whether the chart of use has a moving mean, since a line through every day would hide all."""
    return len(study.outcome.results.period.days) > _MOST_JOINED


def _data_url(figure: Figure) -> str:
    content = io.BytesIO()
    figure.savefig(content, format="svg", metadata={"Date": None})
    return "data:image/svg+xml;base64," + base64.b64encode(content.getvalue()).decode()


def _by_size(study: Answers) -> Figure:
    """How many percent dearer than the best network the best of each size is."""
    figure = Figure(_SIZE, layout="constrained")
    axes = figure.subplots()
    best = study.networks[study.networks["best_of_size"]].sort_values("size")
    scale = 100 / (study.costs.sum() or 1)
    errors = DISTINCT * scale * best["difference_error"].fillna(0)
    axes.errorbar(
        best["size"], scale * best["difference"], errors, fmt="o-", color=COLOURS[0], capsize=4
    )
    # A network that does not serve the same days as the best has no cost to show.
    for size in best["size"][best["difference"].isna()]:
        place = axes.get_xaxis_transform()
        axes.text(size, 0.5, "fails", transform=place, color=COLOURS[3], ha="center")
    axes.set(xticks=list(best["size"]), xlabel="number of depots", ylabel="cost above the best")
    axes.set_xlim(best["size"].min() - 0.5, best["size"].max() + 0.5)
    axes.yaxis.set_major_formatter(PercentFormatter())
    axes.grid(axis="y", alpha=0.3)
    return figure


def _use(study: Answers) -> Figure:
    """Each depot's share of its capacity; or its load, unless all have a capacity."""
    figure = Figure(_SIZE, layout="constrained")
    axes = figure.subplots()
    period, table = study.outcome.results.period, study.depot_days
    labels = [day.label for day in period.days]
    use = use_of(table)
    limited = use.notna().all()
    shown = 100 * use if limited else table["load"]

    def day_at(position: float, _: float) -> str:
        return labels[int(position)][:_WIDEST_DAY] if 0 <= position < len(labels) else ""

    lines = []
    for depot, colour in zip(study.best, cycle(COLOURS)):
        rows = table["depot"] == depot
        daily = shown[rows].set_axis(table["date"][rows]).reindex(labels).reset_index(drop=True)
        if is_smoothed(study):
            axes.plot(daily, ".", color=colour, markersize=2.5, alpha=0.5)
            smoothed = daily.rolling(SMOOTHED_DAYS, min_periods=1, center=True).mean()
            lines += axes.plot(smoothed, color=colour)
        else:
            lines += axes.plot(daily, "o-", color=colour, linewidth=0.9)
    if limited:
        axes.axhline(100, color="black", linewidth=0.8, linestyle=":")
        axes.yaxis.set_major_formatter(PercentFormatter())
    axes.set_ylim(bottom=0)
    axes.set_ylabel("share of capacity" if limited else f"load {period.base.units.get('load', '')}")
    axes.xaxis.set_major_locator(MaxNLocator(3, integer=True, min_n_ticks=1))
    axes.xaxis.set_major_formatter(day_at)
    if len(lines) <= _MOST_IN_LEGEND:
        figure.legend(
            lines,
            [name[:_WIDEST_DEPOT] for name in study.best],
            loc="outside upper center",
            ncols=4,
            frameon=False,
            fontsize=10,
            columnspacing=1,
            handlelength=1.2,
        )
    return figure
