"""Which code ran, and on what."""

import platform
import subprocess
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path

from lrp.locations import PACKAGE

_LIBRARIES = ("numpy", "numba", "elkai", "pulp", "highspy", "pyvrp")


def _output(*command: str) -> str:
    with suppress(OSError, subprocess.SubprocessError):
        return subprocess.run(command, capture_output=True, text=True, timeout=10).stdout.strip()
    return ""


def cpu_model() -> str:
    with suppress(OSError):
        for line in Path("/proc/cpuinfo").read_text().splitlines():
            if line.startswith("model name"):
                return line.split(":", 1)[1].strip()
    apple = (
        _output("sysctl", "-n", "machdep.cpu.brand_string") if platform.system() == "Darwin" else ""
    )
    return apple or platform.processor() or platform.machine()


@cache
def provenance() -> dict[str, str]:
    version, libraries = metadata.version("lrp"), [f"python {platform.python_version()}"]
    if (PACKAGE.parent / ".git").exists():
        version += " " + _output("git", "-C", str(PACKAGE), "describe", "--always", "--dirty")
    for name in _LIBRARIES:
        with suppress(metadata.PackageNotFoundError):
            libraries.append(f"{name} {metadata.version(name)}")
    return {"version": version.strip(), "libraries": ", ".join(libraries), "cpu": cpu_model()}
