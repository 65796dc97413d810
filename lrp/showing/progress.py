"""Shows on the error stream that long work is getting on."""

import sys
import time
from types import TracebackType

from tqdm import tqdm

_BAR = "{percentage:3.0f}%|{bar:20}| {desc}"
_PAUSE = 0.2  # seconds between two lines on a terminal
_LOG_PAUSE = 20  # seconds between two lines in a file


class Bar:
    """A progress bar: one line on a terminal, wiped in the end, or many lines in a file."""

    def __init__(self, quiet: bool = False) -> None:
        self._quiet = quiet
        self._due = 0.0  # when the next line may be shown, by `time.monotonic`
        self._line: tqdm | None = None

    def __enter__(self) -> "Bar":
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self.close()

    def wait(self, seconds: float) -> None:
        """Show nothing for so many seconds."""
        self._due = time.monotonic() + seconds

    def show(self, text: str, share: float | None) -> None:
        """Say what goes on, and what `share` of the work is done, unless that was just said."""
        if self._quiet or time.monotonic() < self._due:
            return
        self.wait(_PAUSE if sys.stderr.isatty() else _LOG_PAUSE)
        if not sys.stderr.isatty():
            print(text if share is None else f"{min(share, 1):.0%}: {text}", file=sys.stderr)
            return
        if self._line is None:
            self._line = tqdm(total=1, bar_format="{desc}", leave=False, dynamic_ncols=True)
        self._line.bar_format = "{desc}" if share is None else _BAR
        self._line.n = min(share or 0, 1)
        self._line.set_description_str(text)

    def start(self, text: str) -> None:
        """Show the first step, without holding back the next line."""
        self.show(text, 0)
        self.wait(0)

    def close(self) -> None:
        """Wipe the line from the terminal."""
        if self._line is not None:
            self._line.close()


def times(gone: float, left: float) -> str:
    """The seconds `gone` and, if they are above 0, those `left`, as words with clock times."""
    forecast = f", about {tqdm.format_interval(left)} left" if left > 0 else ""
    return f"{tqdm.format_interval(gone)} gone{forecast}"
