"""Fetches a benchmark file from its pinned commit or from a mirror, and checks it."""

import hashlib
import os
import time
from http import HTTPStatus
from pathlib import Path
from urllib.parse import quote, urlparse
from urllib.request import url2pathname

from lrp.formats.text import located
from lrp.locations import cache_folder
from lrp.model.errors import InputError

UPSTREAM = "https://raw.githubusercontent.com"
MIRROR_SETTING = "LRP_DATA_MIRROR"
_TIMEOUT_SECONDS = (10, 30)  # to connect, and between two pieces of the reply
_PAUSES = (0.5, 1.5)  # seconds before each further try


def fetch(relative: str, sha256: str) -> Path:
    """The checked local copy of `<repo>/<commit>/<path>`."""
    cached = cache_folder() / "instances" / relative
    source = os.environ.get(MIRROR_SETTING) or UPSTREAM
    if source.startswith(("http://", "https://")):
        if not _is_intact(cached, sha256):
            _download(f"{source.rstrip('/')}/{quote(relative)}", sha256, cached)
        return cached

    folder = url2pathname(urlparse(source).path) if source.startswith("file:") else source
    path = Path(folder).expanduser() / relative
    if not path.is_file():
        if _is_intact(cached, sha256):
            return cached
        raise InputError(
            f"{path} is not in the mirror. Add it, or unset {MIRROR_SETTING} to download it."
        )
    if not _is_intact(path, sha256):
        raise _mismatch(path, sha256)
    return path


def _is_intact(path: Path, sha256: str) -> bool:
    if not path.is_file():
        return False
    with located(path):
        return hashlib.sha256(path.read_bytes()).hexdigest() == sha256


def _mismatch(source: object, sha256: str) -> InputError:
    return InputError(
        f"{source} has the wrong checksum: the manifest expects SHA-256 {sha256}. "
        "The file is damaged, or is another version."
    )


def _download(url: str, sha256: str, target: Path) -> None:
    import pooch
    import requests

    pooch.get_logger().setLevel("WARNING")
    with located(f"cannot write to {target.parent}"):
        target.parent.mkdir(parents=True, exist_ok=True)
    downloader = pooch.HTTPDownloader(timeout=_TIMEOUT_SECONDS)
    for pause in (*_PAUSES, None):
        try:
            pooch.retrieve(
                url,
                f"sha256:{sha256}",
                fname=target.name,
                path=target.parent,
                downloader=downloader,
            )
            return
        except requests.RequestException as error:
            cause, may_pass = _cause(error)
        except OSError as error:
            raise InputError(f"cannot write {target}: {error.strerror}") from None
        except ValueError:
            raise _mismatch(url, sha256) from None
        if pause is None or not may_pass:
            raise InputError(
                f"cannot download {url} ({cause}). "
                f"Set {MIRROR_SETTING} to a folder or URL that holds the files, "
                "or try `make demo`, which needs no download."
            )
        time.sleep(pause)


def _cause(error: Exception) -> tuple[str, bool]:
    """Why a download has failed, and whether another try may help."""
    import requests

    response = getattr(error, "response", None)
    if status := getattr(response, "status_code", None):
        is_busy = status in (HTTPStatus.REQUEST_TIMEOUT, HTTPStatus.TOO_MANY_REQUESTS)
        return f"HTTP {status}", is_busy or status >= HTTPStatus.INTERNAL_SERVER_ERROR
    if isinstance(error, requests.ConnectTimeout):
        return "no connection", False
    if "timed out" in str(error):
        _, silence = _TIMEOUT_SECONDS
        return f"the server is too slow: it sent nothing for {silence} s", True
    if "Max retries" in str(error):
        return "no connection", True
    return "the reply broke off", True
