"""However a file is mangled, its reader gives an instance or a plan, or says what is wrong.

The profile of Hypothesis sets the seed, and the number of copies that each reader gets.
"""

import contextlib
import tempfile
from pathlib import Path

import pytest
from formats import specimens
from formats.mangling import EDITS, mangled
from hypothesis import given
from hypothesis import strategies as st

import lrp
from lrp.formats.named.catalogue import read_with
from lrp.formats.plans.solution_file import read_solution
from lrp.formats.tables.options import Options

pytestmark = pytest.mark.filterwarnings("ignore::lrp.model.errors.InputWarning")


@contextlib.contextmanager
def saved(files):
    """Yield the path of the one file, or that of the folder if there are several."""
    with tempfile.TemporaryDirectory() as folder:
        for name, data in files.items():
            Path(folder, name).write_bytes(data)
        yield Path(folder, *files) if len(files) == 1 else Path(folder)


def period_in(files, ignore=()):
    has_years = any(name.startswith(("case.xlsx", "depots")) for name in files)
    days = 250 if has_years and "options.yaml" not in files else None
    options = Options(many_days="orders.csv" in files, days_per_year=days, ignore=ignore)
    with saved(files) as path:
        return read_with(path, options).period


@pytest.mark.parametrize("reader", specimens.instances())
def test_a_mangled_instance_is_read_or_refused(reader):
    files, beside = specimens.instances()[reader]
    assert period_in(files | beside).base.customers

    @given(edits=EDITS, ignore=st.sampled_from([(), "*"]))
    def check(edits, ignore):
        try:
            period = period_in(mangled(files, edits) | beside, ignore)
        except lrp.InputError as error:
            assert tempfile.gettempdir() in str(error), "the message names no file"
        else:
            assert period.base.distance_matrix().min() >= 0
            with contextlib.suppress(lrp.InputError):  # a day is checked only when it is built
                assert all(period.instance(day).customers for day in range(len(period.days)))

    check()


@pytest.mark.parametrize("reader", specimens.plans())
def test_a_mangled_plan_is_read_or_refused(reader):
    files, beside = specimens.plans()[reader]
    instance = period_in(beside).base
    with saved(files) as path:
        assert lrp.verify(instance, read_solution(path, instance)[0]).feasible

    @given(edits=EDITS, lenient=st.booleans())
    def check(edits, lenient):
        with saved(mangled(files, edits)) as path:
            try:
                solution, _ = read_solution(path, instance, lenient)
            except lrp.InputError as error:
                assert str(path) in str(error)
            else:
                assert lrp.verify(instance, solution).cost >= 0

    check()


def test_tables_with_no_places_are_refused():
    tables = specimens.IN_A_PLANE | specimens.GRIDS
    for name in ("customers", "depots"):
        tables[name] = tables[name].partition("\n")[0]
    with pytest.raises(lrp.InputError, match="there are no customers below the header"):
        period_in(specimens.in_bytes(specimens.as_csv(tables)))
