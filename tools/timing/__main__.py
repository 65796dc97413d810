"""Reads the command line, and prints one measure."""

import argparse
import sys
from collections.abc import Sequence

from lrp.cli.main import BAD_INPUT, DONE
from lrp.lab.run.provenance import cpu_model
from lrp.model.errors import InputError
from tools.timing import measures
from tools.timing.commits import checked_out

_USUAL_COMMIT = "3cfc72f"
_MEASURES = {
    "scale": measures.scale,
    "compiling": measures.compiling,
    "lab": measures.lab,
    "release": measures.release,
}


def main(words: Sequence[str] | None = None) -> int:
    """Print the lines of the measure that is asked for, and return the exit status."""
    parser = argparse.ArgumentParser(
        prog="python -m tools.timing", description="Time an earlier commit beside today's code."
    )
    parser.add_argument("what", choices=_MEASURES)
    parser.add_argument(
        "--against", metavar="COMMIT", default=_USUAL_COMMIT, help="default: %(default)s"
    )
    arguments = parser.parse_args(words)
    try:
        with checked_out(arguments.against) as earlier:
            if arguments.what != "release":  # whose output is a CSV file
                print(cpu_model())
            for line in _MEASURES[arguments.what](earlier):
                print(line, flush=True)
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        return BAD_INPUT
    return DONE


if __name__ == "__main__":
    sys.exit(main())
