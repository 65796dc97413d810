"""How much memory a process uses, in megabytes of a million bytes."""

from contextlib import suppress
from pathlib import Path

import psutil

MEGABYTE = 1e6


def peak_megabytes() -> float:
    """Return the most memory that this process has held so far.

    getrusage would count the parent's memory before the fork.
    """
    status = Path("/proc/self/status")
    if status.exists():
        kibibytes = int(status.read_text().split("VmHWM:")[1].split()[0])
        return kibibytes * 1024 / MEGABYTE
    memory = psutil.Process().memory_info()
    return getattr(memory, "peak_wset", memory.rss) / MEGABYTE


def megabytes_with_children(pid: int) -> float:
    """Return the memory that a process and all its children hold now; 0 if one has just ended."""
    with suppress(psutil.Error):
        parent = psutil.Process(pid)
        processes = [parent, *parent.children(recursive=True)]
        return sum(process.memory_info().rss for process in processes) / MEGABYTE
    return 0.0
