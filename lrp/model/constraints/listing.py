"""The list of all rules."""

from lrp.model.constraints.constraint import Constraint
from lrp.model.constraints.depot_capacity import DepotCapacity
from lrp.model.constraints.distance_limit import DistanceLimit
from lrp.model.constraints.duration_limit import DurationLimit
from lrp.model.constraints.fleet_size import FleetSize
from lrp.model.constraints.forced_depots import ForcedDepots
from lrp.model.constraints.home_depot import HomeDepot
from lrp.model.constraints.missing_roads import MissingRoads
from lrp.model.constraints.open_routes import OpenRoutes
from lrp.model.constraints.route_limit import RouteLimit
from lrp.model.constraints.travel_times import TravelTimes
from lrp.model.constraints.vehicle_capacity import VehicleCapacity

CONSTRAINTS: tuple[Constraint, ...] = (
    VehicleCapacity(),
    DepotCapacity(),
    RouteLimit(),
    ForcedDepots(),
    FleetSize(),
    DurationLimit(),
    TravelTimes(),
    DistanceLimit(),
    HomeDepot(),
    OpenRoutes(),
    MissingRoads(),
)
