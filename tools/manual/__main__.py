"""`make results`, which takes output_dir= and tracking.uri=."""

import sys
from pathlib import Path

from lrp.formats.saving import save_all
from lrp.lab.data.references import lower_bounds
from lrp.lab.plan import overrides
from lrp.lab.store.database import Store
from lrp.model.errors import InputError
from tools.manual.bounds import lower_bounds_file
from tools.manual.pages import pages
from tools.manual.result_files import exports, kept


def _write(files: dict[Path, str]) -> None:
    changed = {
        path: text
        for path, text in files.items()
        if not path.exists() or path.read_bytes() != text.encode()
    }
    save_all(changed)
    for path in changed:
        print(f"Wrote {path}")


def main(words: list[str]) -> None:
    """Keep what the store has of the bundled experiments, and write the bounds and the docs."""
    values = overrides.single(words, ("output_dir", "tracking.uri"))
    folder = Path(values.get("output_dir") or "outputs")
    uri = values.get("tracking.uri")
    if words or (folder / "mlflow.db").exists():
        _write(exports(Store(folder, uri, create=False)))
    _write(lower_bounds_file())
    # The tables mark what lies below the bounds that were just written.
    lower_bounds.cache_clear()
    kept.cache_clear()
    _write(pages())


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        raise SystemExit(2) from None
