"""Reports that a construction ran out of time."""

from lrp.toolkit.context import Context


def note_cut_off(context: Context) -> None:
    """Set the fact `cut_off` to 1 if the time limit has come. A construction calls this last."""
    if context.expired():
        context.findings.cut_off = 1
