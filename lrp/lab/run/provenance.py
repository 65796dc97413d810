"""Which code ran, and on what."""

import platform
import subprocess
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path

from lrp.locations import PACKAGE

_LIBRARIES = ("numpy", "numba", "elkai", "pulp", "highspy", "pyvrp")
_COMMAND_SECONDS = 10


def _output(*command: str) -> str:
    with suppress(OSError, subprocess.SubprocessError):
        done = subprocess.run(command, capture_output=True, text=True, timeout=_COMMAND_SECONDS)
        return done.stdout.strip()
    return ""


def cpu_model() -> str:
    """Return the name of this machine's CPU, or failing that of its architecture."""
    with suppress(OSError):
        for line in Path("/proc/cpuinfo").read_text().splitlines():
            if line.startswith("model name"):
                return line.split(":", 1)[1].strip()
    name = ""
    if platform.system() == "Darwin":
        name = _output("sysctl", "-n", "machdep.cpu.brand_string")
    return name or platform.processor() or platform.machine()


@cache
def provenance() -> dict[str, str]:
    """Return the version of lrp, its libraries and the CPU, as a stored run's tags have them."""
    version = metadata.version("lrp")
    if (PACKAGE.parent / ".git").exists():
        version += " " + _output("git", "-C", str(PACKAGE), "describe", "--always", "--dirty")
    libraries = [f"python {platform.python_version()}"]
    for name in _LIBRARIES:
        with suppress(metadata.PackageNotFoundError):
            libraries.append(f"{name} {metadata.version(name)}")
    return {"version": version.strip(), "libraries": ", ".join(libraries), "cpu": cpu_model()}
