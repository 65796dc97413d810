"""A small, sound input for each reader: the files of one folder, as texts or bytes by name."""

import json
from functools import cache

from formats.mangling import workbook_of
from support import ROOT

RELEASES = ROOT / "tests/release"

VRPLIB_END = "DEMAND_SECTION\n1 0\n2 4\n3 5\nDEPOT_SECTION\n1\n-1\nEOF\n"
VRPLIB_POINTS = "NODE_COORD_SECTION\n1 0 0\n2 3 4\n3 2 3\n"
VRPLIB_FLEET = (
    "CAPACITY_SECTION\n1 5\n2 9\nVEHICLES_FIXED_COST_SECTION\n1 100\n2 500\n"
    "VEHICLES_UNIT_DISTANCE_COST_SECTION\n1 100\n2 200\n"
)
SMIO = (
    "NAME : t\nCUSTOMERS : 2\nDEPOTS : 1\nVEHICLE_CAPACITY : 9\nROUTE_FIXED_COST : 2.5\n"
    "DISTANCE_FORMAT : {}\nDEPOT_SECTION\n1 0 0 10 50 3\nCUSTOMER_SECTION\n2 1 1 4\n3 -1 1 4\n{}EOF"
)


def vrplib(kind, weights, body):
    head = f"NAME : instance\nTYPE : {kind}\nDIMENSION : 3\nEDGE_WEIGHT_TYPE : {weights}\n"
    return head + body + VRPLIB_END


def vrplib_matrix(layout, numbers):
    body = f"CAPACITY : 9\nEDGE_WEIGHT_FORMAT : {layout}\nEDGE_WEIGHT_SECTION\n{numbers}\n"
    return vrplib("CVRP", "EXPLICIT", body)


BENCHMARKS = {
    "akca": "2 1 9 2 0\n0 99 1\n1 1 1 4\n2 2 3 5\n3 0 0 10 50 3\n",
    "cordeau 0": "0 3 2 1\n50 9\n0 0 0 0 0 0 0\n1 3 4 2 4 1 1 1\n2 2 3 0 5 1 1 1\n",
    "cordeau 2": "2 3 2 1\n50 9\n1 3 4 2 4 1 1 1\n2 2 3 0 5 1 1 1\n3 0 0 0 0 0 0\n",
    "cordeau 4": "4 3 1 1\n0 9\n0 0 0 0 0 0 0 0 99\n1 3 4 2 4 1 1 1 10 20\n",
    "cordeau 6": (
        "6 3 1 2\n0 9\n0 9\n1 3 4 2 4 1 2 1 2 10 20\n2 0 0 0 0 0 0 0 99\n3 9 9 0 0 0 0 0 99\n"
    ),
    "cordeau without a type": "3 2 1\n50 9\n1 3 4 2 4\n2 2 3 0 5\n3 0 0 0 0\n",
    "prodhon": "2\n1\n\n0 0\n\n3 4\n2 3\n\n9\n\n20\n\n4\n5\n\n70\n\n11\n\n0\n",
    "smio": SMIO.format("COORDS", ""),
    "smio matrix": SMIO.format("FULL_MATRIX", "DISTANCE_SECTION\n0 1 9\n9 0 1\n1 9 0\n"),
    "solomon": (
        "T\nVEHICLE\nNUMBER CAPACITY\n2 50\nCUSTOMER\nCUST NO. X Y DEMAND READY DUE SERVICE\n"
        "0 0 0 0 0 100 0\n1 3 4 10 20 30 5\n"
    ),
    "taillard": "2\n0 0 0 0\n1 3 4 4\n2 2 3 5\n2\n9 11 1.5 0 1\n5 3 1.0 0 1\n",
    "vrplib": vrplib("CVRP", "EUC_2D", "CAPACITY : 9\nDISTANCE : 90\n" + VRPLIB_POINTS),
    "vrplib geo": vrplib("CVRP", "GEO", "CAPACITY : 9\n" + VRPLIB_POINTS),
    "vrplib matrix": vrplib_matrix("FULL_MATRIX", "0 1 2\n1 0 3\n2 3 0"),
    "vrplib triangle": vrplib_matrix("UPPER_ROW", "1 2\n3"),
    "vrplib of 1.0.0": vrplib("HFVRP", "EUC_2D", "VEHICLES : 2\n" + VRPLIB_POINTS + VRPLIB_FLEET),
    "vrplib of pyvrp": vrplib(
        "MTVRPTWR",
        "EUC_2D",
        f"VEHICLES : 2\nSERVICE_TIME : 1\n{VRPLIB_POINTS}{VRPLIB_FLEET}"
        "TIME_WINDOW_SECTION\n1 0 99\n2 10 50\n3 0 60\nRELEASE_TIME_SECTION\n1 0\n2 5\n3 0\n"
        "PRIZE_SECTION\n1 0\n2 50\n3 70\nVEHICLES_DEPOT_SECTION\n1 1\n2 1\n"
        "VEHICLES_RELOAD_DEPOT_SECTION\n1 1\n2 1\nVEHICLES_ALLOWED_CLIENTS_SECTION\n1 2\n2 2 3\n",
    ),
}
SCHNEIDER = {
    "customers": [{"x": 3, "y": 4, "demand": 4, "index": 1}],
    "depots": [{"x": 0, "y": 0, "capacity": 20, "costs": 70}],
    "vehicle_capacity": 9,
    "vehicle_costs": 11,
}
LRPH = {
    "costumer.txt": "id x y demand\n1 3 4 4\n2 2 3 5\n",
    "depot.txt": "1 0 0 20 70\n",
    "vehiculos.txt": "1 9 11\n2 9 11\n3 5 3\n",
}

IN_A_PLANE = {
    "customers": "id,x (km),y (km),demand (kg),pickup (kg)\na,3,4,1,0\nb,6,8,2,1",
    "depots": "id,x (km),y (km)\nD,0,0",
    "vehicles": "id,capacity (kg),cost_per_hour,max_trips\nvan,9,20,2",
}
GRIDS = {
    "distances": "km,D,a,b\nD,0,5,10\na,5,0,5\nb,10,5,0",
    "durations": "id,D,a,b\nD,0,0.1,0.2\na,0.1,0,0.1\nb,0.2,0.1,0",
}
ON_THE_GLOBE = {
    "customers": "id,lat,lon,demand\na,51.1,-1,1\nb,51.2,-1,2",
    "depots": "id,lat,lon\nD,51,-1",
    "vehicles": "id,capacity\nvan,9",
}
PAIRS = {"distances": "from,to,distance (km),duration (min)\nD,a,14,20\nD,b,27,35\na,b,13,18"}
DEPOTS = "id,lat,lon,capacity (t),opening_cost (EUR per year),window\nD,51,-1,9,9000,05:00-22:00"
ONE_DAY = {
    "customers": (
        "id,lat,lon,weight_kg,demand (pallets),service_time (min),window_start,window_end,"
        "release_time\na,51.1,-1,3,1,5,2026-01-05 08:00,2026-01-05 12:00,7:00\nb,51.2,-1,4,2,9,,,"
    ),
    "depots": DEPOTS,
    "vehicles": (
        "id,capacity (kg),capacity (pallets),speed (km/h),Cost (per km),fixed_cost (per month),"
        "shift\nvan,900,4,50,0.8,600,06:00-14:00"
    ),
}
STUDY = {
    "customers": (
        "id,name,lat,lon,service_time (min),window,allowed_vehicles\n"
        "a,Ash,51.1,-1,5,08:00-12:00,van\nb,Box,51.2,-1,9,,"
    ),
    "depots": DEPOTS,
    "vehicles": "id,capacity (kg),cost_per_hour,count,shift,depot\nvan,900,20,2,06:00-14:00,D",
    "orders": "date,customer,demand,unit,window_end\n2026-01-05,a,3,kg,10:00\npeak,b,0.5,t,",
    "days": "date,weight\npeak,3",
    **PAIRS,
}
EXPORT = {
    "orders": "date,customer,lat,lon,weight (kg)\n5.1.2026,a,51.1,-1,3\n6.1.2026,a,51.1,-1,4",
    "depots": DEPOTS,
    "vehicles": "plate,capacity (kg),speed (km/h)\nAB 1,900,50",
}
NEEDING_OPTIONS = {
    "customers": "id,x,y,demand,status,Segment\na,3,4,1,done,A\nb,6,8,2,void,B",
    "depots": "id,x,y,Miete\nD,0,0,900",
    "vehicles": "capacity\n9",
}
OPTIONS_FILE = (
    "columns: {Miete: opening_cost (per year)}\nkeep:\n  - status=done\nignore: [Segment]\n"
    "days_per_year: 250\nencoding: cp1250\nrounding: round\n"
)
OPTIONS_SHEET = "flag,value\ncolumn,Miete=opening_cost\nkeep,status=done\nignore,Segment"

POINTS = [[-1, 51], [-1, 51.1], [-1, 51.2]]
KM = [[0, 14, 27], [14, 0, 13], [27, 13, 0]]
METRES = [[1000 * km for km in row] for row in KM]
SECONDS = [[60 * km for km in row] for row in KM]
REPLIES = {
    "OSRM": {
        "code": "Ok",
        "distances": METRES,
        "durations": SECONDS,
        "sources": [{"location": point, "distance": 4} for point in POINTS],
        "fallback_speed_cells": [],
    },
    "openrouteservice": {
        "distances": KM,
        "durations": SECONDS,
        "metadata": {"query": {"units": "km"}},
        "destinations": [{"location": point, "snapped_distance": 4} for point in POINTS],
    },
    "GraphHopper": {"solution": {"distances": METRES, "times": SECONDS}, "info": {}},
    "Valhalla": {
        "sources_to_targets": [[{"distance": km, "time": 60 * km} for km in row] for row in KM],
        "units": "kilometers",
        "sources": [[{"lon": lon, "lat": lat} for lon, lat in POINTS]],
    },
    "Valhalla in short": {"sources_to_targets": {"distances": KM, "durations": SECONDS}},
}

# Plans for IN_A_PLANE, whose one van may make two trips.
TYPED_PLAN = "route,depot,vehicle,trip,stop,customer\n1,D,van,1,1,a\n,,,2,2,b"
PLANS = {
    "typed table": {"plan.csv": TYPED_PLAN},
    "table with a route in a cell": {"plan.csv": "route,customers\nA,D > a > D > b > D"},
    "VRPLIB .sol": {"plan.sol": "Route #1: 1 0 2\nCost 30.0\n"},
    "SMIO .sol": {
        "plan.sol": "COST : 30\nDEPOTS_OPENED : 1\nROUTES : 1\nDEPOT 1\nROUTE : 2 1 3\nEOF"
    },
}


def as_csv(tables):
    return {f"{name}.csv": text for name, text in tables.items()}


def stored(release, name):
    return {name: (RELEASES / release / "wrote" / name).read_bytes()}


def in_bytes(files):
    return {name: data.encode() if isinstance(data, str) else data for name, data in files.items()}


@cache
def instances():
    """For each reader of instances, the files to be mangled and those that stay beside them."""
    alone = {name: {"case.txt": text} for name, text in BENCHMARKS.items()} | {
        "schneider": {"case.json": json.dumps(SCHNEIDER)},
        "lrph": LRPH,
        "JSON 1": stored("1.0.0", "instance.json"),
        "JSON 2": stored("1.1.0", "instance.json"),
        "JSON 3": stored("1.2.0", "instance.json"),
        "CSV folder": as_csv(ONE_DAY),
        "CSV folder with grids": as_csv(IN_A_PLANE | GRIDS),
        "orders and days": as_csv(STUDY),
        "orders alone": as_csv(EXPORT),
        "workbook": {"case.xlsx": workbook_of(ONE_DAY)},
    }
    beside = {
        "grid": (as_csv(GRIDS), IN_A_PLANE),
        "grid in a workbook": ({"roads.xlsx": workbook_of(GRIDS)}, IN_A_PLANE),
        "pairs": (as_csv(PAIRS), ON_THE_GLOBE),
        "options.yaml": ({"options.yaml": OPTIONS_FILE}, NEEDING_OPTIONS),
        "table of options": ({"options.csv": OPTIONS_SHEET}, NEEDING_OPTIONS),
    }
    for service, reply in REPLIES.items():
        beside[service] = {"reply.json": json.dumps(reply)}, ON_THE_GLOBE
    return {name: (in_bytes(files), {}) for name, files in alone.items()} | {
        name: (in_bytes(files), in_bytes(as_csv(tables)))
        for name, (files, tables) in beside.items()
    }


@cache
def plans():
    """For each reader of plans, the file to be mangled and the files of its instance."""
    found = {name: (files, as_csv(IN_A_PLANE | GRIDS)) for name, files in PLANS.items()}
    found |= {
        "JSON 1": (stored("1.0.0", "solution.json"), stored("1.0.0", "instance.json")),
        "JSON 2": (stored("1.2.0", "solution.json"), stored("1.2.0", "instance.json")),
        "plan.csv": (stored("1.2.0", "plan.csv"), stored("1.2.0", "instance.json")),
        "plan.xlsx": (
            {"plan.xlsx": workbook_of({"stops": TYPED_PLAN})},
            as_csv(IN_A_PLANE | GRIDS),
        ),
    }
    return {name: (in_bytes(plan), in_bytes(files)) for name, (plan, files) in found.items()}
