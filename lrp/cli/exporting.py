"""`lrp export` and `lrp verify`."""

from argparse import Namespace

from lrp.cli.main import DONE, NO_RESULT
from lrp.cli.results import status, stored
from lrp.lab.export import exporting, verifying

_MOST_FAULTS = 20


def export(arguments: Namespace) -> int:
    plan, runs, _ = stored(arguments)
    exporting.export(plan, runs, arguments.out)
    print(
        f"Wrote {arguments.out}, with {len(runs)} runs. Check it with: lrp verify {arguments.out}"
    )
    return status(plan.holes(runs))


def verify(arguments: Namespace) -> int:
    found = list(verifying.verified(arguments.folder))
    faults = list(filter(None, found))
    print(*faults[:_MOST_FAULTS], sep="\n", end="\n" * bool(faults))
    right = f"{len(found) - len(faults)} solutions are feasible and cost what runs.csv says"
    print(f"{right}; {len(faults)} faults" if faults else right)
    return NO_RESULT if faults else DONE
