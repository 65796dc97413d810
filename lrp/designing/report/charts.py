"""The report's charts, as SVG images that can stand in a page."""

import base64
import io
import warnings
from typing import Any

from matplotlib import rc_context
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from lrp.designing.answers.answers import Answers
from lrp.designing.answers.operations import use_of
from lrp.showing.maps.map_data import COLOURS

# A user's ids are never read as formulas.
_STYLE: Any = {
    "text.parse_math": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "font.size": 11,
}
_SIZE = (5.2, 3.3)  # inches, so that the labels can still be read on a phone
_MOST_JOINED, _MOST_IN_LEGEND = 30, 12  # days whose points a line joins; depots
SMOOTHED_DAYS = 10  # with more days than can be joined, a line is the mean of so many


def charts(study: Answers) -> dict[str, str]:
    """The data address of each chart."""
    with rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        return {draw.__name__.strip("_"): _address(draw(study)) for draw in (_by_size, _use)}


def is_smoothed(study: Answers) -> bool:
    """Whether the chart of use has a moving mean, since a line through every day would hide all."""
    return len(study.outcome.results.period.days) > _MOST_JOINED


def _address(figure: Figure) -> str:
    figure.savefig(content := io.BytesIO(), format="svg", metadata={"Date": None})
    return "data:image/svg+xml;base64," + base64.b64encode(content.getvalue()).decode()


def _by_size(study: Answers) -> Figure:
    axes = (figure := Figure(_SIZE, layout="constrained")).subplots()
    best = study.networks[study.networks["best_of_size"]].sort_values("size")
    scale = 100 / (study.costs.sum() or 1)
    errors = 2 * scale * best["difference_error"].fillna(0)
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
    axes = (figure := Figure(_SIZE, layout="constrained")).subplots()
    period, table = study.outcome.results.period, study.depot_days
    use, labels = use_of(table), [day.label for day in period.days]
    shown = 100 * use if (limited := use.notna().all()) else table["load"]
    lines = []
    for rank, depot in enumerate(study.best):
        own = shown[table["depot"] == depot].set_axis(table["date"][table["depot"] == depot])
        daily = own.reindex(labels).reset_index(drop=True)
        colour = COLOURS[rank % len(COLOURS)]
        if is_smoothed(study):
            axes.plot(daily, ".", color=colour, markersize=2.5, alpha=0.5)
            lines += axes.plot(daily.rolling(SMOOTHED_DAYS, 1, center=True).mean(), color=colour)
        else:
            lines += axes.plot(daily, "o-", color=colour, linewidth=0.9)
    if limited:
        axes.axhline(100, color="black", linewidth=0.8, linestyle=":")
        axes.yaxis.set_major_formatter(PercentFormatter())
    axes.set_ylim(bottom=0)
    axes.set_ylabel("share of capacity" if limited else f"load {period.base.units.get('load', '')}")
    axes.xaxis.set_major_locator(MaxNLocator(3, integer=True, min_n_ticks=1))
    axes.xaxis.set_major_formatter(lambda x, _: labels[int(x)][:14] if 0 <= x < len(labels) else "")
    if len(lines) <= _MOST_IN_LEGEND:
        figure.legend(
            lines,
            [name[:20] for name in study.best],
            loc="outside upper center",
            ncols=4,
            frameon=False,
            fontsize=10,
            columnspacing=1,
            handlelength=1.2,
        )
    return figure
