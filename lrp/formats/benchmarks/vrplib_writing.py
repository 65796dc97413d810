"""Writes an instance as VRPLIB, in the dialect that `vrplib` reads."""

import math
from typing import Any

from lrp.formats.benchmarks.finite_limits import (
    any_window,
    finite_capacity,
    finite_window,
    listed_fleet,
)
from lrp.formats.benchmarks.rows import join_rows
from lrp.formats.benchmarks.vrplib import END_OF_DEPOTS
from lrp.formats.numerals import spell
from lrp.formats.text import MAX_FILE_BYTES
from lrp.model.errors import InputError
from lrp.model.instance import Instance
from lrp.model.items import VehicleType

Sections = dict[str, list[Any]]  # the rows of each section, without their ids
_NODE_BYTES = 4  # the least that a node's number and its tab take in the mean, in a large file


def render(instance: Instance) -> str:
    """The instance as the text of a file. Distances that are not exact become a full matrix."""
    fleet = listed_fleet(instance)
    if not fleet:
        raise InputError("the vrplib format needs a vehicle, and every count is 0")
    is_uniform = _has_plain_fleet(instance)
    explicit = instance.matrix is not None or instance.rounding != "exact"
    kind = "CVRP" if is_uniform else "HFVRP"
    head = {
        "NAME": "instance",
        "COMMENT": "Written by lrp",  # which tells it from the files of release 1.0.0
        "TYPE": f"{kind}TW" if any_window(instance) else kind,
        "DIMENSION": len(instance.places),
        "EDGE_WEIGHT_TYPE": "EXPLICIT" if explicit else "EUC_2D",
    }
    sections: Sections = {}
    if instance.coordinates is not None:
        sections["NODE_COORD"] = instance.coordinates.tolist()
    sections["DEMAND"] = _of_customers(instance, "demand")
    if any(customer.service_time for customer in instance.customers):
        sections["SERVICE_TIME"] = _of_customers(instance, "service_time")
    max_durations = {vehicle.max_duration for vehicle in fleet}
    if math.inf not in max_durations:
        if len(max_durations) == 1:
            head["DISTANCE"] = spell(fleet[0].max_duration)
        else:
            sections["VEHICLES_MAX_DURATION"] = [[vehicle.max_duration] for vehicle in fleet]
    if is_uniform:
        head["CAPACITY"] = spell(finite_capacity(instance, fleet[0]))
    else:
        head["VEHICLES"] = len(fleet)
        sections |= _fleet_sections(instance, fleet)
    sections |= _further_sections(instance, fleet)
    if explicit:
        head["EDGE_WEIGHT_FORMAT"] = "FULL_MATRIX"
    text = "".join(f"{key} : {value}\n" for key, value in head.items())
    for name, rows in sections.items():
        text += f"{name}_SECTION\n" + join_rows([i, *row] for i, row in enumerate(rows, 1))
    if explicit:
        text += "EDGE_WEIGHT_SECTION\n" + join_rows(instance.distance_matrix())
    depots = [*range(1, len(instance.depots) + 1), END_OF_DEPOTS]
    return text + "DEPOT_SECTION\n" + join_rows([depot] for depot in depots) + "EOF\n"


def _has_plain_fleet(instance: Instance) -> bool:
    """Whether the keys CAPACITY and DISTANCE say all that there is to say of the vehicles."""
    first, *others = instance.vehicle_types
    plain = VehicleType(first.capacity, max_duration=first.max_duration, id=first.id)
    return first == plain and not others and "allowed vehicles" not in instance.features


def _of_customers(instance: Instance, field: str) -> list[list[float]]:
    """The rows of a section that gives each customer this field, and each depot 0."""
    values = [getattr(customer, field) for customer in instance.customers]
    return [[value] for value in [0] * len(instance.depots) + values]


def _homes(fleet: list[VehicleType]) -> list[list[int]]:
    return [[int(vehicle.depot or 0) + 1] for vehicle in fleet]


def _fleet_sections(instance: Instance, fleet: list[VehicleType]) -> Sections:
    """The sections with a row for each vehicle. A limit is stated only if all have one."""
    sections: Sections = {
        "CAPACITY": [[finite_capacity(instance, vehicle)] for vehicle in fleet],
        "VEHICLES_FIXED_COST": [[vehicle.fixed_cost] for vehicle in fleet],
        "VEHICLES_UNIT_DISTANCE_COST": [[vehicle.cost_per_distance] for vehicle in fleet],
    }
    if all(vehicle.max_distance < math.inf for vehicle in fleet):
        sections["VEHICLES_MAX_DISTANCE"] = [[vehicle.max_distance] for vehicle in fleet]
    if all(vehicle.depot is not None for vehicle in fleet):
        sections["VEHICLES_DEPOT"] = _homes(fleet)
    return sections


def _further_sections(instance: Instance, fleet: list[VehicleType]) -> Sections:
    """The sections for times, prizes, reloads and allowed clients, as far as they can be stated."""
    sections: Sections = {}
    if any_window(instance):
        sections["TIME_WINDOW"] = [finite_window(place) for place in instance.places]
    if "release times" in instance.features:
        sections["RELEASE_TIME"] = _of_customers(instance, "release_time")
    if all(customer.skip_cost < math.inf for customer in instance.customers):
        sections["PRIZE"] = _of_customers(instance, "skip_cost")
    have_homes = len(instance.depots) == 1 or all(vehicle.depot is not None for vehicle in fleet)
    if have_homes and all(vehicle.max_trips is None for vehicle in fleet):
        sections["VEHICLES_RELOAD_DEPOT"] = _homes(fleet)
    if "allowed vehicles" in instance.features:
        sections["VEHICLES_ALLOWED_CLIENTS"] = _allowed_clients(instance, fleet)
    return sections


def _allowed_clients(instance: Instance, fleet: list[VehicleType]) -> list[list[int]]:
    """The nodes that each vehicle may serve. They are refused if no file could hold them."""
    # Two types may be equal but for the customers that allow them.
    types = enumerate(instance.vehicle_types)
    of_type = {id(vehicle): _clients_of(instance, position) for position, vehicle in types}
    rows = [of_type[id(vehicle)] for vehicle in fleet]
    if sum(map(len, rows)) * _NODE_BYTES > MAX_FILE_BYTES:
        raise InputError(
            "the vrplib format lists the allowed customers for each single vehicle, which is more "
            f"than the limit of {MAX_FILE_BYTES >> 20} MB; write json"
        )
    return rows


def _clients_of(instance: Instance, vehicle_type: int) -> list[int]:
    """The nodes of the customers that allow this vehicle type."""
    return [
        node
        for node, customer in enumerate(instance.customers, len(instance.depots) + 1)
        if customer.allowed_vehicles is None or vehicle_type in customer.allowed_vehicles
    ]
