"""Makes the literature's instances of the latency LRP from those of the CLRP."""

import csv
from dataclasses import replace
from pathlib import Path

from latency import price

import lrp

__all__ = ["adapt_instance", "price"]

with Path(__file__).with_name("published.csv").open(newline="") as file:
    LIMITS = {f"{row['set']}/{row['instance']}": row for row in csv.DictReader(file)}


def adapt_instance(instance):
    """Distances are exact, depots have no capacity or rent, and routes and depots are limited."""
    limits = LIMITS[instance.name]
    vehicle = lrp.VehicleType(instance.vehicle_types[0].capacity, count=int(limits["vehicles"]))
    return replace(
        instance,
        depots=[lrp.Depot(depot.x, depot.y, id=depot.id) for depot in instance.depots],
        vehicle_types=[vehicle],
        max_depots=int(limits["depots"]),
        rounding="exact",
    )
