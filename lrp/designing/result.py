"""The `Study` that `lrp.design` returns."""

import os
from pathlib import Path

from lrp.designing.answers.answers import Answers
from lrp.designing.report.files import save_study


class Study(Answers):
    """The best network for a period, and how it compares. Costs are for the whole period."""

    def __repr__(self) -> str:
        return f"Study(best={self.best}, cost={self.cost:.10g}, {len(self.networks)} networks)"

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the report as .html, the workbook as .xlsx, or the networks and routes as .json."""
        save_study(self, Path(path))
