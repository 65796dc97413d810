"""However a user's tables are mangled, the reader gives an instance or says what is wrong."""

import contextlib
import tempfile
import warnings
from pathlib import Path

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from support import write_files

import lrp
from lrp.formats.named.catalogue import read_with
from lrp.formats.tables.options import Options

DEPOTS = "id,lat,lon,capacity (t),opening_cost (EUR per year),window\nD,51,-1,9,9000,05:00-22:00"
VEHICLES = "id,capacity (kg),cost_per_hour,count,shift,depot\nvan,900,20,2,06:00-14:00,D"
CUSTOMERS = (
    "id,name,lat,lon,service_time (min),window,allowed_vehicles\n"
    "a,Ash,51.1,-1,5,08:00-12:00,van\nb,Box,51.2,-1,9,,"
)
ORDERS = "date,customer,demand,unit,window_end\n2026-01-05,a,3,kg,10:00\npeak,b,0.5,t,"
PAIRS = "from,to,distance (km),duration (min)\nD,a,14,20\nD,b,27,35\na,b,13,18"
FIXTURES = {
    "grids": {
        "customers": "id,x (km),y (km),demand (kg),pickup (kg)\na,3,4,1,0\nb,6,8,2,1",
        "depots": "id,x (km),y (km)\nD,0,0",
        "vehicles": "id,capacity (kg),cost_per_hour,max_trips\nvan,9,20,2",
        "distances": "km,D,a,b\nD,0,5,10\na,5,0,5\nb,10,5,0",
        "durations": "id,D,a,b\nD,0,0.1,0.2\na,0.1,0,0.1\nb,0.2,0.1,0",
    },
    "study": {
        "customers": CUSTOMERS,
        "depots": DEPOTS,
        "vehicles": VEHICLES,
        "orders": ORDERS,
        "days": "date,weight\npeak,3",
        "distances": PAIRS,
    },
    "export": {
        "orders": "date,customer,lat,lon,weight (kg)\n5.1.2026,a,51.1,-1,3\n6.1.2026,a,51.1,-1,4",
        "depots": DEPOTS,
        "vehicles": "plate,capacity (kg),speed (km/h)\nAB 1,900,50",
    },
}
CELLS = ",0,-1,1e400,nan,inf,x,a,D,yes,#N/A,3 kg,5 EUR,25:00,22:00-06:00,2026-01-05,2026-01-05 8:00"
TITLES = "id,lat,date,demand,cost,window_start,unit,Service,x (m),capacity (per week),speed"
TEXTS = st.sampled_from([*CELLS.split(","), *TITLES.split(",")])
EDITS = st.tuples(
    st.sampled_from(["cell", "cell", "column", "row", "no column", "no rows"]),
    st.integers(0, 5),
    st.integers(0, 3),
    st.integers(0, 6),
    TEXTS,
)


def mangled(tables, edits):
    grids = {name: [line.split(",") for line in text.split("\n")] for name, text in tables.items()}
    for kind, table, row, column, text in edits:
        grid = list(grids.values())[table % len(grids)]
        row, column = row % len(grid), column % len(grid[0])
        if kind == "cell":
            grid[row][column] = text
        elif kind == "column":
            for cells in grid[1:]:
                cells[column] = text
        elif kind == "row":
            grid.append(list(grid[row]))
        elif kind == "no rows":
            del grid[row + 1 :]
        elif len(grid[0]) > 1:
            for cells in grid:
                del cells[column]
    return {name: "\n".join(map(",".join, grid)) for name, grid in grids.items()}


def read(tables, **options):
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        options = Options(many_days="orders" in tables, days_per_year=250, **options)
        return read_with(write_files(Path(folder, "data"), **tables), options).period


@pytest.mark.parametrize("name", FIXTURES)
def test_the_tables_are_sound_before_they_are_mangled(name):
    assert read(FIXTURES[name]).base.customers[0].id == "a"


@pytest.mark.parametrize("name", FIXTURES)
@settings(max_examples=150)
@example(edits=[("no rows", 0, 0, 0, ""), ("no rows", 1, 0, 0, "")], ignore=())
@given(edits=st.lists(EDITS, min_size=1, max_size=3), ignore=st.sampled_from([(), "*"]))
def test_mangled_tables_raise_only_our_error(name, edits, ignore):
    with contextlib.suppress(lrp.InputError):
        period = read(mangled(FIXTURES[name], edits), ignore=ignore)
        assert period.base.distance_matrix().min() >= 0
        assert all(period.instance(day).customers for day in range(len(period.days)))
