"""Phrases that summaries and reports share."""


def counted(count: float, noun: str) -> str:
    """The number with its noun, as in "2 days"."""
    return f"1 {noun}" if count == 1 else f"{count:,.10g} {noun}s"
