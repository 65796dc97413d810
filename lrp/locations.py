"""Where the bundled files and the user's cache are."""

import os
from pathlib import Path

import platformdirs

PACKAGE = Path(__file__).resolve().parent
# A wheel holds the bundled folders inside the package, a checkout beside it.
_ROOT = PACKAGE if (PACKAGE / "conf").is_dir() else PACKAGE.parent
CONF = _ROOT / "conf"
DATA = _ROOT / "data"
EXPERIMENTS = _ROOT / "experiments"


def cache_folder() -> Path:
    """The folder for downloaded instances and compiled kernels."""
    return Path(os.environ.get("LRP_CACHE_DIR") or platformdirs.user_cache_dir("lrp"))


def settings_folder() -> Path:
    """The folder for what the user has told lrp once and for all."""
    return Path(os.environ.get("LRP_CONFIG_DIR") or platformdirs.user_config_dir("lrp"))
