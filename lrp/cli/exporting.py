"""`lrp export` and `lrp verify`, which write and check an experiment's folder for a referee."""

from argparse import Namespace

from lrp.cli.main import DONE, NO_RESULT
from lrp.cli.results import status, stored
from lrp.lab.export import exporting, verifying

_MOST_FAULTS = 20  # that are listed


def export(arguments: Namespace) -> int:
    """Write a stored experiment into a new folder."""
    plan, runs, _ = stored(arguments)
    exporting.export(plan, runs, arguments.out)
    print(
        f"Wrote {arguments.out}, with {len(runs)} runs. Check it with: lrp verify {arguments.out}"
    )
    return status(plan.holes(runs))


def verify(arguments: Namespace) -> int:
    """Price every solution of an export again, and print the faults."""
    found = list(verifying.verified(arguments.folder))
    faults = list(filter(None, found))
    for fault in faults[:_MOST_FAULTS]:
        print(fault)
    right = f"{len(found) - len(faults)} solutions are feasible and cost what runs.csv says"
    print(f"{right}; {len(faults)} faults" if faults else right)
    return NO_RESULT if faults else DONE
